//! Which vehicles have a radio: at the study's rate, or at that of their type.

use streetlink_mapdata::InputError;
use streetlink_mapdata::gis::listed;
use streetlink_sim::{equip, equip_each};

use crate::inputs::vehicles::Vehicles;
use crate::{Inputs, Study};

impl Study {
    /// Of a vehicle type. Its own name counts before one that ends in `*`, and of those the longest.
    pub fn equipped_of(&self, kind: &str) -> f64 {
        let fitting = self.equipped_types.iter().filter(|(name, _)| stands_for(name, kind));
        fitting.max_by_key(|(name, _)| (!name.ends_with('*'), name.len())).map_or(self.equipped, |(_, rate)| *rate)
    }

    /// A type that is misspelt would leave its vehicles at another rate.
    pub(crate) fn check_types(&self, vehicles: &Vehicles, origin: &str) -> Result<(), InputError> {
        let kinds: Vec<&String> = vehicles.trace().iter().flat_map(|trace| trace.vehicle_types.keys()).collect();
        let Some(name) = self.equipped_types.keys().find(|name| !kinds.iter().any(|kind| stands_for(name, kind)))
        else {
            return Ok(());
        };
        let remedy = match kinds.is_empty() {
            true => "The trace names no types. Export it with them, or leave their rates out".to_owned(),
            false => format!("Its types are {}", listed(&kinds, 20)),
        };
        Err(InputError::new(
            origin,
            format!("no vehicle in the trace has the type `{}`", InputError::excerpt(name)),
            remedy,
        ))
    }
}

fn stands_for(name: &str, kind: &str) -> bool {
    let (name, kind) = (name.to_lowercase(), kind.to_lowercase());
    name.strip_suffix('*').map_or(name == kind, |start| kind.starts_with(start))
}

impl Inputs {
    /// Whether each of the tracks of a seed has a radio.
    pub(crate) fn equip(&self, tracks: usize, seed: u32) -> Vec<bool> {
        match &self.fleet.vehicles {
            Vehicles::Traced(.., kinds) => equip_each(kinds.iter().map(|kind| self.study.equipped_of(kind)), seed),
            _ => equip(tracks, self.study.equipped, seed),
        }
    }
}
