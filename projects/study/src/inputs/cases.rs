//! The cases of a sensitivity analysis: the study at the cautious and at the favourable end of each of its margins.

use streetlink_radio::{Links, RadioSettings};

use crate::results::{Assumption, Sensitivity};
use crate::{Inputs, Margins, Traffic};

/// A study with one assumption changed.
pub struct Case {
    pub links: Links,
    /// On the road at once.
    pub vehicles: usize,
}

impl Inputs {
    /// Those of the radio, and those of the traffic unless that is a trace.
    pub fn cases(&self) -> Vec<Sensitivity<Case>> {
        let (margins, radio, vehicles) = (&self.study.sensitivity, self.study.radio, self.most_vehicles_at_once());
        let with_loss = |more_db: f64| {
            let settings = RadioSettings { extra_loss_db: radio.extra_loss_db + more_db, ..radio };
            Case { links: self.links.retuned(settings, self.links.unit_antennas()), vehicles }
        };
        let of_radio = (margins.radio_db > 0.0).then(|| Sensitivity {
            assumption: Assumption::Radio,
            by: margins.radio_db,
            calibrated: !margins.calibrated_on.is_empty(),
            cautious: with_loss(margins.radio_db),
            favourable: with_loss(-margins.radio_db),
        });
        let (factor, is_counted) = self.traffic_margin();
        let room = self.fleet.vehicles.room(self.study.traffic_s()).filter(|_| factor > 1.0);
        let of_traffic = room.map(|room| {
            let with_traffic = |factor: f64| Case {
                links: (*self.links).clone(),
                vehicles: ((vehicles as f64 * factor).round() as usize).clamp(1, room.max(1)),
            };
            Sensitivity {
                assumption: Assumption::Traffic,
                by: factor,
                calibrated: is_counted,
                cautious: with_traffic(1.0 / factor),
                favourable: with_traffic(factor),
            }
        });
        of_radio.into_iter().chain(of_traffic).collect()
    }

    /// The factor, and whether counts have narrowed it. One that the study has changed stays, as does that of a number of its own.
    fn traffic_margin(&self) -> (f64, bool) {
        let own = self.study.sensitivity.traffic_factor;
        let is_open = own == Margins::default().traffic_factor
            && matches!(&self.asked().traffic, Traffic::Counted(counted) if counted.vehicles.is_none());
        self.count_fit().filter(|fit| is_open && fit.margin < own).map_or((own, false), |fit| (fit.margin, true))
    }

    /// If the heavier traffic of the favourable case had to be cut down.
    pub fn case_warning(&self) -> Option<String> {
        let wanted = (self.most_vehicles_at_once() as f64 * self.traffic_margin().0).round() as usize;
        let room = self.fleet.vehicles.room(self.study.traffic_s()).filter(|&room| room < wanted)?;
        Some(format!("There is no room for {wanted} vehicles, so the figures for heavier traffic are those of {room}."))
    }
}
