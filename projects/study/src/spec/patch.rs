//! Changes some keys of a section of a study, by the text that they would have in a study file.

use std::fmt;

use ron::value::RawValue;
use serde::de::{self, DeserializeOwned, MapAccess};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use super::parse::options;

/// Keys with their values. The section keeps its others.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Patch(Vec<(String, String)>);

impl Patch {
    /// Every key that a section writes.
    pub fn of(section: &impl Serialize) -> Self {
        options().to_string(section).ok().and_then(|text| options().from_str(&text).ok()).unwrap_or_default()
    }

    /// The keys of `changed` that differ from those of `base`.
    pub fn between<T: Serialize>(base: &T, changed: &T) -> Self {
        let (base, mut changed) = (Self::of(base), Self::of(changed));
        // Only an empty list is left unwritten.
        let emptied = base.0.iter().filter(|(key, value)| value.starts_with('[') && changed.get(key).is_none());
        let emptied: Vec<_> = emptied.map(|(key, _)| (key.clone(), "[]".to_owned())).collect();
        changed.0.retain(|entry| !base.0.contains(entry));
        changed.0.extend(emptied);
        changed
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(key, _)| key.as_str())
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|(own, _)| own == key).map(|(_, value)| value.as_str())
    }

    pub fn with(mut self, key: &str, value: &str) -> Self {
        self.0.retain(|(own, _)| own != key);
        self.0.push((key.to_owned(), value.to_owned()));
        self
    }

    pub(crate) fn applied<T: Serialize + DeserializeOwned>(&self, section: &T) -> Result<T, ron::Error> {
        let whole = self.0.iter().fold(Self::of(section), |whole, (key, value)| whole.with(key, value));
        options().from_str(&whole.to_string()).map_err(|error| error.code)
    }
}

impl fmt::Display for Patch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries: Vec<String> = self.0.iter().map(|(key, value)| format!("{key}: {value}")).collect();
        write!(formatter, "({})", entries.join(", "))
    }
}

impl Serialize for Patch {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_ron(&self.to_string()).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Patch {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // A section may be written with its name, as in `Plan(..)`.
        let written = <Box<RawValue>>::deserialize(deserializer)?;
        let text = written.trim().get_ron().trim_start_matches(char::is_alphabetic);
        let mut reader = ron::Deserializer::from_str_with_options(text, &options()).map_err(de::Error::custom)?;
        (&mut reader).deserialize_struct("", &[], Entries).map_err(de::Error::custom)
    }
}

struct Entries;

#[derive(Deserialize)]
#[serde(field_identifier)]
enum Key {
    Any(String),
}

impl<'de> de::Visitor<'de> for Entries {
    type Value = Patch;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("keys and values in brackets")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Patch, A::Error> {
        let mut patch = Patch::default();
        while let Some((Key::Any(key), value)) = entries.next_entry::<Key, Box<RawValue>>()? {
            if patch.get(&key).is_some() {
                return Err(de::Error::custom(format!("`{key}` is given twice")));
            }
            patch.0.push((key, value.trim().get_ron().to_owned()));
        }
        Ok(patch)
    }
}
