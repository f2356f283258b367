//! The defaults that depend on other keys: on the version, the profile and the access technology.
//!
//! A file is read with the defaults of version 1. Each of these keys that it leaves out is then set anew.

use ron::Value;
use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};

use streetlink_protocols::Value as Setting;
use streetlink_radio::Access;

use super::sidelink;
use crate::{MapSource, Study};

/// Whether a key is in the file, whatever its value.
#[derive(Default)]
struct Given(bool);

impl<'de> Deserialize<'de> for Given {
    fn deserialize<D: Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
        IgnoredAny::deserialize(value).map(|_| Self(true))
    }
}

impl Given {
    fn or<T>(&self, value: &mut T, default: T) {
        if !self.0 {
            *value = default;
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default, rename = "Study")]
pub(super) struct GivenKeys {
    map: Given,
    radio: RadioKeys,
    roadside: RoadsideKeys,
    protocols: Given,
    awareness: Given,
}

/// The entries that have timers, without their names.
#[derive(Default, Deserialize)]
#[serde(default, rename = "Study")]
pub(super) struct GivenEntries {
    protocols: Vec<Value>,
    location: Option<Value>,
    hazard: Option<HazardEntries>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename = "Hazard")]
struct HazardEntries {
    schemes: Vec<Value>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename = "Radio")]
struct RadioKeys {
    access: Option<Value>,
    edca: Given,
    congestion_control: Given,
    tx_power_dbm: Given,
    sensitivity_dbm: Given,
    antenna_gain_dbi: Given,
    cable_loss_db: Given,
    propagation: Given,
    shadowing: Given,
}

#[derive(Default, Deserialize)]
#[serde(default, rename = "Roadside")]
struct RoadsideKeys {
    height_m: Given,
}

impl GivenKeys {
    /// A trace for which no map is named runs on its own network, or else on a plane.
    pub(super) fn leave_the_sample(&self, study: &mut Study) {
        if let Some(trace) = study.trace_file().filter(|_| !self.map.0) {
            let scenario = trace.file.to_str().filter(|name| name.ends_with("cfg")).map(|_| trace.file.clone());
            study.map = scenario.or(trace.net.clone()).map_or(MapSource::Plane, MapSource::File);
        }
    }

    pub(super) fn fill_in(&self, study: &mut Study) {
        let (usual, given, radio) = (Study::new(), &self.radio, &mut study.radio);
        if study.version > 1 {
            given.edca.or(&mut radio.edca, usual.radio.edca);
            given.antenna_gain_dbi.or(&mut radio.antenna_gain_dbi, usual.radio.antenna_gain_dbi);
            given.cable_loss_db.or(&mut radio.cable_loss_db, usual.radio.cable_loss_db);
            given.propagation.or(&mut radio.propagation, usual.radio.propagation);
            given.shadowing.or(&mut radio.shadowing, usual.radio.shadowing);
            self.roadside.height_m.or(&mut study.roadside.height_m, usual.roadside.height_m);
            self.protocols.or(&mut study.protocols, usual.protocols);
        }
        if let Some(profile) = study.profile {
            let own = profile.radio(*radio);
            radio.access = given.access.as_ref().map_or(own.access, |keys| filled_in(radio.access, keys, own.access));
            given.edca.or(&mut radio.edca, own.edca);
            given.congestion_control.or(&mut radio.congestion_control, own.congestion_control);
            given.tx_power_dbm.or(&mut radio.tx_power_dbm, own.tx_power_dbm);
            self.awareness.or(&mut study.awareness, profile.awareness());
        }
        if study.version > 1 || study.profile.is_some() || radio.access.sidelink().is_some() {
            given.sensitivity_dbm.or(&mut radio.sensitivity_dbm, radio.access.usual_sensitivity_dbm());
        }
    }
}

fn has_key(entry: &Value, key: &str) -> bool {
    matches!(entry, Value::Map(keys) if keys.get(&key.into()).is_some())
}

/// An `access` that names only some `keys`, with the rest from a profile's if that is of the same technology.
fn filled_in(mut access: Access, keys: &Value, mut usual: Access) -> Access {
    if access.name() == usual.name() {
        for (field, default) in sidelink::fields(&mut access).into_iter().zip(sidelink::fields(&mut usual)) {
            match (field.value, default.value) {
                _ if has_key(keys, field.key) => {}
                (Setting::Number(value, _), Setting::Number(default, _)) => *value = *default,
                (Setting::Count(value, _), Setting::Count(default, _)) => *value = *default,
                (Setting::Switch(value), Setting::Switch(default)) => *value = *default,
                _ => {}
            }
        }
    }
    access
}

impl GivenEntries {
    pub(super) fn fill_in(&self, study: &mut Study) {
        let protocols = (0..study.protocols.len()).map(|index| self.protocols.get(index));
        let schemes = self.hazard.iter().flat_map(|hazard| &hazard.schemes).map(Some);
        let entries: Vec<Option<&Value>> = protocols.chain([self.location.as_ref()]).chain(schemes).collect();
        study.suit_timers(|index, key| entries.get(index).copied().flatten().is_some_and(|entry| has_key(entry, key)));
    }
}
