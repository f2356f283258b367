//! Sets a parameter by its name: of a study's protocols, location service or warning schemes, or of its radio, messages, units or margins.

use serde::Serialize;
use serde::de::DeserializeOwned;
use streetlink_mapdata::InputError;
use streetlink_protocols::Value;

use crate::{Patch, SafetyService, Section, Study, nearest};

impl Study {
    /// `path` is `greedy.anticipation`, or `beacon_interval_s` for everything that has it. `origin` names it in messages.
    pub fn set_parameter(&mut self, path: &str, text: &str, origin: &str) -> Result<(), InputError> {
        let (owner, key) = path.split_once('.').map_or((None, path), |(owner, key)| (Some(owner), key));
        let refuse = |remedy| InputError::new(origin, format!("`{text}` is no value for `{path}`"), remedy);
        match owner {
            Some("radio") => {
                let before = self.clone();
                match self.fields_of(Section::Sidelink).into_iter().find(|field| field.key == key) {
                    Some(field) => set(field.value, text).map_err(refuse)?,
                    None => set_key(&mut self.radio, (path, key), text, origin)?,
                }
                self.follow(&before);
                return Ok(());
            }
            Some("awareness") => {
                let field = self.fields_of(Section::Awareness).into_iter().find(|field| field.key == key);
                let remedy = "Only `--awareness periodic` has parameters, which are rate_hz and bytes";
                let field =
                    field.ok_or_else(|| InputError::new(origin, format!("there is no parameter `{path}`"), remedy))?;
                return set(field.value, text).map_err(refuse);
            }
            Some("measuring") => return set_key(&mut self.measuring, (path, key), text, origin),
            Some("roadside") => return set_key(&mut self.roadside, (path, key), text, origin),
            Some("sensitivity") => return set_key(&mut self.sensitivity, (path, key), text, origin),
            Some("plan") => return set_key(&mut self.plan, (path, key), text, origin),
            // These take a text, which a shell leaves without its quotes.
            Some("costs") if key == "currency" => {
                return set_key(self.costs.get_or_insert_default(), (path, key), &format!("{text:?}"), origin);
            }
            Some("report") => return set_key(&mut self.report, (path, key), &format!("{text:?}"), origin),
            Some("costs") => return set_key(self.costs.get_or_insert_default(), (path, key), text, origin),
            None if let Some(field) = self.fields_of(Section::Carrying).into_iter().find(|field| field.key == key) => {
                return set(field.value, text).map_err(refuse);
            }
            _ => {}
        }
        let mut services = std::mem::take(&mut self.services);
        let outcome = self.set_in_entries(&mut services, (path, text), origin);
        self.services = services;
        outcome
    }

    fn set_in_entries(
        &mut self,
        services: &mut [SafetyService],
        (path, text): (&str, &str),
        origin: &str,
    ) -> Result<(), InputError> {
        let (owner, key) = path.split_once('.').map_or((None, path), |(owner, key)| (Some(owner), key));
        let refuse = |remedy| InputError::new(origin, format!("`{text}` is no value for `{path}`"), remedy);
        let mut owners = self.parameters();
        owners.extend(services.iter_mut().map(|service| (service.name(), service.fields())));
        owners.retain(|(_, fields)| !fields.is_empty());
        let names: Vec<&str> = owners.iter().map(|(name, _)| *name).collect();
        if let Some(owner) = owner.filter(|owner| names.iter().all(|name| !name.eq_ignore_ascii_case(owner))) {
            let remedy = format!(
                "Choose it with --protocols, --location, --geocast or --services first. The study has {}",
                names.join(", ")
            );
            return Err(InputError::new(origin, format!("the study has no `{owner}` with parameters"), remedy));
        }
        let named = owners.into_iter().filter(|(name, _)| owner.is_none_or(|owner| name.eq_ignore_ascii_case(owner)));
        let (wanted, others): (Vec<_>, Vec<_>) =
            named.flat_map(|(_, fields)| fields).partition(|field| field.key == key);
        if wanted.is_empty() {
            let mut keys: Vec<&str> = others.iter().map(|field| field.key).collect();
            keys.sort_unstable();
            keys.dedup();
            return Err(InputError::new(origin, format!("there is no parameter `{path}`"), nearest(key, &keys)));
        }
        wanted.into_iter().try_for_each(|field| set(field.value, text).map_err(refuse))
    }
}

/// Gives one key of a section the value that `text` would give it in a study file.
fn set_key<T: Serialize + DeserializeOwned>(
    section: &mut T,
    (path, key): (&str, &str),
    text: &str,
    origin: &str,
) -> Result<(), InputError> {
    let own = Patch::of(section);
    *section = Patch::default().with(key, text).applied(section).map_err(|error| match error {
        ron::Error::NoSuchStructField { expected, found, .. } if found == key => {
            InputError::new(origin, format!("there is no parameter `{path}`"), nearest(key, expected))
        }
        _ => {
            let remedy = match error {
                ron::Error::NoSuchEnumVariant { .. } | ron::Error::NoSuchStructField { .. } => complaint(error).1,
                ron::Error::Message(rule) => format!("Mind that {rule}"),
                _ => format!("Write it as in a study file, where it is now `{key}: {}`", own.get(key).unwrap_or("…")),
            };
            InputError::new(origin, format!("`{text}` is no value for `{path}`"), remedy)
        }
    })?;
    Ok(())
}

/// The problem and the remedy of a patch that does not fit its section.
pub(super) fn complaint(error: ron::Error) -> (String, String) {
    match error {
        ron::Error::NoSuchStructField { expected, found, .. } => {
            (format!("there is no key `{found}`"), nearest(&found, expected))
        }
        ron::Error::NoSuchEnumVariant { expected, found, .. } => {
            (format!("`{found}` is not a choice"), nearest(&found, expected))
        }
        other => (format!("a value is not understood ({other})"), "Write it as in the study itself".to_owned()),
    }
}

/// The error is the remedy.
fn set(value: Value<'_>, text: &str) -> Result<(), String> {
    match value {
        Value::Number(number, _) => *number = text.parse().map_err(|_| "Give a number, such as 0.5")?,
        Value::Count(count, _) => *count = text.parse().map_err(|_| "Give a whole number, from 0 up")?,
        Value::Switch(is_on) => *is_on = text.parse().map_err(|_| "Give true or false")?,
        Value::Choice(choice) => {
            let option = choice.options().iter().position(|option| option.eq_ignore_ascii_case(text));
            choice.select(option.ok_or_else(|| nearest(text, choice.options()))?);
        }
    }
    Ok(())
}
