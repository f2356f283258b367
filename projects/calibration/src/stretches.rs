//! Counts what was sent and what arrived along each drive.

use streetlink_mapdata::Point;

use crate::drives::{Contact, Drive};
use crate::ground::Ground;
use crate::rate::{SAME_MESSAGE_S, is_coarse, quantile};
use crate::track::{Leg, MOVING_MPS};

/// Silence counts out to this distance from a unit, or to so many times that of the farthest contact.
const LEAST_REACH_M: f64 = 1000.0;
const BEYOND_CONTACT: f64 = 1.25;
/// A logger writes its rows no later than this.
const LATEST_S: f64 = 1.5;
/// A larger share of rows that the rate has no room for is worth a warning.
const NOTABLE_EXCESS: f64 = 0.03;

pub(crate) struct Stretch {
    pub(crate) unit: usize,
    pub(crate) drive: usize,
    pub(crate) position: Point,
    pub(crate) distance_m: f64,
    pub(crate) sent: u32,
    pub(crate) received: u32,
    /// Of those that were received with one.
    pub(crate) powers_dbm: Vec<f64>,
    /// Whether it lies beyond the known track, where the vehicle is only taken to have driven.
    pub(crate) is_assumed: bool,
}

pub(crate) struct Counted {
    /// Those of one drive and one unit are in the order of time.
    pub(crate) stretches: Vec<Stretch>,
    /// How far from a unit they go.
    pub(crate) reach_m: f64,
}

pub(crate) fn count(drives: &[Drive], rate_hz: f64, ground: &Ground, warnings: &mut Vec<String>) -> Counted {
    let all = drives.iter().flat_map(|drive| &drive.contacts);
    let distances_m =
        all.flat_map(|(&unit, contacts)| contacts.iter().map(move |own| ground.distance_m(unit, own.position)));
    let reach_m = (BEYOND_CONTACT * quantile(distances_m, 0.999).unwrap_or(0.0) / 50.0).ceil() * 50.0;
    let (reach_m, mut stretches) = (reach_m.max(LEAST_REACH_M), Vec::new());
    for (index, drive) in drives.iter().enumerate() {
        let legs = driven_on(drive, ground, reach_m);
        for (&unit, contacts) in &drive.contacts {
            let times_s = sending_times(contacts, rate_hz);
            let excess = times_s.iter().filter(|time_s| time_s.is_none()).count();
            if excess as f64 > NOTABLE_EXCESS * contacts.len() as f64 {
                warnings.push(format!(
                    "{} has {excess} rows from {} beyond {rate_hz} a second, and they are left out. If it logs several kinds \
                     of message, keep one kind, or reception looks better than it is.",
                    drive.name, ground.units[unit].name
                ));
            }
            let heard: Vec<_> =
                times_s.iter().zip(contacts).filter_map(|(time_s, own)| Some(((*time_s)?, own.power_dbm))).collect();
            for (known, whole) in drive.legs.iter().zip(&legs) {
                let pass = Pass { unit, drive: index, known, whole, heard: &heard, rate_hz, ground, reach_m };
                // A visit without any contact may have been made while the logger or the unit was off.
                let visits = pass.stretches();
                let visits = visits
                    .split(Option::is_none)
                    .filter(|visit| visit.iter().flatten().any(|(own, _)| own.received > 0));
                let counted = visits.flatten().flatten().filter(|(_, is_counted)| *is_counted);
                stretches.extend(counted.map(|(own, _)| Stretch { powers_dbm: own.powers_dbm.clone(), ..*own }));
            }
        }
    }
    Counted { stretches, reach_m }
}

/// Each leg, with how the vehicle is taken to have come and gone.
fn driven_on(drive: &Drive, ground: &Ground, reach_m: f64) -> Vec<Leg> {
    let extend = |(index, leg): (usize, &Leg)| {
        let [before, after] = [false, true].map(|is_last| {
            let end_s = leg.end(is_last).time_s;
            let neighbour = drive.legs.get(if is_last { index + 1 } else { index.wrapping_sub(1) });
            let most_s = neighbour.map_or(f64::INFINITY, |other| (other.end(!is_last).time_s - end_s).abs() / 2.0);
            let apart_s =
                |contacts: &[Contact]| contacts.iter().map(|own| (own.time_s - end_s).abs()).fold(f64::MAX, f64::min);
            let (&unit, _) = drive.contacts.iter().min_by(|one, other| apart_s(one.1).total_cmp(&apart_s(other.1)))?;
            leg.driven_on(is_last, ground.units[unit].position, reach_m, most_s).filter(|_| !drive.has_own_track)
        });
        Leg(before.into_iter().chain(leg.0.iter().copied()).chain(after).collect())
    };
    drive.legs.iter().enumerate().map(extend).collect()
}

/// Puts each contact on its own beat of the rate, which undoes jitter and coarse clocks. `None` for a row too many.
fn sending_times<'a>(contacts: &'a [Contact], rate_hz: f64) -> Vec<Option<f64>> {
    let (start_s, is_coarse, mut last) = (contacts[0].time_s, is_coarse(contacts), None::<(f64, &Contact)>);
    let beat_of = |contact: &'a Contact| {
        let Contact { time_s, counter, .. } = *contact;
        let is_repeated = last.is_some_and(|(_, last)| match counter.zip(last.counter) {
            Some((own, other)) => own == other && time_s - last.time_s < 0.5 / rate_hz,
            None => !is_coarse && time_s - last.time_s < SAME_MESSAGE_S,
        });
        let beat = ((time_s - start_s) * rate_hz).round().max(last.map_or(0.0, |(beat, _)| beat + 1.0));
        let sent_s = Some(start_s + beat / rate_hz)
            .filter(|sent_s| !is_repeated && sent_s - time_s < LATEST_S.max(1.0 / rate_hz))?;
        last = Some((beat, contact));
        Some(sent_s)
    };
    contacts.iter().map(beat_of).collect()
}

/// One leg of a drive, as one unit sees it.
struct Pass<'a> {
    unit: usize,
    drive: usize,
    /// The leg as far as it is known, and with its assumed ends.
    known: &'a Leg,
    whole: &'a Leg,
    /// The time and the power of each message that arrived.
    heard: &'a [(f64, Option<f64>)],
    rate_hz: f64,
    ground: &'a Ground,
    reach_m: f64,
}

impl Pass<'_> {
    /// Each with whether it counts. `None` where the vehicle is out of reach.
    fn stretches(&self) -> Vec<Option<(Stretch, bool)>> {
        let (sent, map) = (self.rate_hz.round().max(1.0), &self.ground.map);
        // The edges of the stretches lie between the beats.
        let (origin_s, length_s) = (self.heard[0].0 - 0.5 / self.rate_hz, sent / self.rate_hz);
        let [first, last] = [false, true].map(|is_last| (self.whole.end(is_last).time_s - origin_s) / length_s);
        let stretch = |step: i64| {
            let [start_s, middle_s, end_s] = [0.0, 0.5, 1.0].map(|part| origin_s + (step as f64 + part) * length_s);
            let position = self.whole.at(middle_s);
            let distance_m = Some(self.ground.distance_m(self.unit, position)).filter(|&own_m| own_m < self.reach_m)?;
            let [from, to] = [start_s, end_s].map(|edge_s| self.heard.partition_point(|(time_s, _)| *time_s < edge_s));
            let is_moving = self.whole.at(start_s).distance(self.whole.at(end_s)) > MOVING_MPS * length_s;
            let stretch = Stretch {
                unit: self.unit,
                drive: self.drive,
                position,
                distance_m,
                sent: sent as u32,
                received: (to - from).min(sent as usize) as u32,
                powers_dbm: self.heard[from..to].iter().filter_map(|(_, power_dbm)| *power_dbm).collect(),
                is_assumed: !self.known.holds(middle_s) && from == to,
            };
            // A place inside a building is an error of the receiver, or of the straight line through a silence.
            Some((stretch, is_moving && map.walls.depth_at(position) == 0))
        };
        (first.ceil() as i64..last.floor() as i64).map(stretch).collect()
    }
}
