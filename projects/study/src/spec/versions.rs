//! The defaults in which version 2 differs from version 1.
//!
//! A file is read with those of version 1. In one of version 2, each of these keys that it leaves out is then set anew.

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};

use crate::Study;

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
    radio: RadioKeys,
    roadside: RoadsideKeys,
    protocols: Given,
}

#[derive(Default, Deserialize)]
#[serde(default, rename = "Radio")]
struct RadioKeys {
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
    pub(super) fn fill_in(&self, study: &mut Study) {
        let (usual, given, radio) = (Study::new(), &self.radio, &mut study.radio);
        given.sensitivity_dbm.or(&mut radio.sensitivity_dbm, usual.radio.sensitivity_dbm);
        given.antenna_gain_dbi.or(&mut radio.antenna_gain_dbi, usual.radio.antenna_gain_dbi);
        given.cable_loss_db.or(&mut radio.cable_loss_db, usual.radio.cable_loss_db);
        given.propagation.or(&mut radio.propagation, usual.radio.propagation);
        given.shadowing.or(&mut radio.shadowing, usual.radio.shadowing);
        self.roadside.height_m.or(&mut study.roadside.height_m, usual.roadside.height_m);
        self.protocols.or(&mut study.protocols, usual.protocols);
    }
}
