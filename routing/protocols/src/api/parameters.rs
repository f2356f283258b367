//! Parameters that describe themselves, so that the study file can check them and the window can edit them.

use std::ops::RangeInclusive;

pub trait Parameters {
    fn fields(&mut self) -> Vec<Field<'_>>;

    /// What these settings make a protocol do that its paper does not have, each as a clause such as "it reads the map".
    fn extensions(&self) -> Vec<&'static str> {
        Vec::new()
    }
}

/// The clauses that hold, for [`Parameters::extensions`].
pub(crate) fn in_use<const COUNT: usize>(extensions: [(bool, &'static str); COUNT]) -> Vec<&'static str> {
    extensions.into_iter().filter(|(is_on, _)| *is_on).map(|(_, clause)| clause).collect()
}

pub struct Field<'a> {
    /// Its key in the study file, which ends in its unit.
    pub key: &'static str,
    pub help: &'static str,
    pub value: Value<'a>,
}

pub enum Value<'a> {
    Number(&'a mut f64, RangeInclusive<f64>),
    Count(&'a mut u32, RangeInclusive<u32>),
    Switch(&'a mut bool),
    Choice(&'a mut dyn Choice),
}

impl<'a> Field<'a> {
    pub fn number(key: &'static str, value: &'a mut f64, range: RangeInclusive<f64>, help: &'static str) -> Self {
        Self { key, help, value: Value::Number(value, range) }
    }

    pub fn count(key: &'static str, value: &'a mut u32, range: RangeInclusive<u32>, help: &'static str) -> Self {
        Self { key, help, value: Value::Count(value, range) }
    }

    pub fn switch(key: &'static str, value: &'a mut bool, help: &'static str) -> Self {
        Self { key, help, value: Value::Switch(value) }
    }

    pub fn choice(key: &'static str, value: &'a mut dyn Choice, help: &'static str) -> Self {
        Self { key, help, value: Value::Choice(value) }
    }
}

impl Value<'_> {
    /// As the study file writes it.
    pub fn text(&self) -> String {
        match self {
            Self::Number(value, _) => value.to_string(),
            Self::Count(value, _) => value.to_string(),
            Self::Switch(value) => value.to_string(),
            Self::Choice(choice) => choice.options()[choice.selected()].to_owned(),
        }
    }
}

/// One of a few named options.
pub trait Choice {
    fn options(&self) -> &'static [&'static str];
    fn selected(&self) -> usize;
    fn select(&mut self, option: usize);
}

/// Defines an enum of plain variants that is a [`Choice`].
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $crate::Choice for $name {
            fn options(&self) -> &'static [&'static str] {
                &[$(stringify!($variant)),*]
            }

            fn selected(&self) -> usize {
                *self as usize
            }

            fn select(&mut self, option: usize) {
                *self = [$(Self::$variant),*].get(option).copied().unwrap_or(*self);
            }
        }
    };
}
pub(crate) use choice;

choice! {
    /// Of a protocol that goes beyond its paper by default.
    Form {
        /// With Streetlink's extensions, as far as their own parameters leave them on.
        Extended,
        /// With none of them.
        Published,
    }
}

impl Form {
    pub(crate) fn field(&mut self) -> Field<'_> {
        Field::choice("form", self, "With Streetlink's extensions, or as its paper has it.")
    }
}
