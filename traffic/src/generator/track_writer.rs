//! Turns the generator's steps into tracks.

use streetlink_mapdata::Place;

use crate::{Fix, Track};

/// A fix between whole seconds is kept only if the vehicle is this far from where it would be without it.
const TOLERANCE_M: f64 = 0.5;

#[derive(Default)]
pub(super) struct TrackWriter {
    legs: Vec<Vec<Fix>>,
    /// For each of the generator's slots, the serial number of its vehicle and the index of that vehicle's leg.
    current: Vec<Option<(usize, usize)>>,
}

impl TrackWriter {
    /// `vehicles` holds the serial number and the place of the vehicle in each slot.
    pub(super) fn record(&mut self, time_s: f64, vehicles: impl ExactSizeIterator<Item = Option<(usize, Place)>>) {
        self.current.resize(vehicles.len(), None);
        for (current, vehicle) in self.current.iter_mut().zip(vehicles) {
            let Some((new_serial, place)) = vehicle else { continue };
            let fix = Fix { time_s, place };
            match *current {
                Some((serial, leg)) if serial == new_serial => extend(&mut self.legs[leg], fix),
                ended => {
                    // The vehicle whose trip has ended stays until now, so that the count has no dip between steps.
                    if let Some(leg) = ended.map(|(_, leg)| &mut self.legs[leg]) {
                        let last = leg[leg.len() - 1];
                        leg.push(Fix { time_s: (last.time_s + super::STEP_S).next_down(), ..last });
                    }
                    *current = Some((new_serial, self.legs.len()));
                    self.legs.push(vec![fix]);
                }
            }
        }
    }

    /// The slots have changed places. `order` has the old slot of each.
    pub(super) fn regroup(&mut self, order: &[usize]) {
        self.current = order.iter().map(|&old| self.current.get(old).copied().flatten()).collect();
    }

    pub(super) fn finish(self) -> Vec<Track> {
        let track = |(index, mut leg): (usize, Vec<Fix>)| {
            leg.shrink_to_fit();
            Track { name: index.to_string(), legs: vec![leg] }
        };
        self.legs.into_iter().enumerate().map(track).collect()
    }
}

fn extend(leg: &mut Vec<Fix>, fix: Fix) {
    if let [.., before, middle] = leg[..]
        && middle.time_s.fract() != 0.0
        && before.place.tunnel == fix.place.tunnel
        && middle.place.position.distance(before.place.position.midpoint(fix.place.position)) < TOLERANCE_M
    {
        leg.pop();
    }
    leg.push(fix);
}
