//! Counts what was sent and what arrived along each drive.

use streetlink_mapdata::Point;

use crate::contact::Contact;
use crate::drives::{Drive, Track};
use crate::ground::Ground;
use crate::notes::Notes;
use crate::quantile::quantile;
use crate::rate::{SAME_MESSAGE_S, is_coarse};
use crate::track::{Leg, MOVING_MPS};

/// Silence counts out to this distance from a unit, or to so many times that of the farthest contact.
const LEAST_REACH_M: f64 = 1000.0;
const BEYOND_CONTACT: f64 = 1.25;
/// A vehicle that has come this much nearer again is no longer on its way out.
const TURNING_BACK_M: f64 = 30.0;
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

pub(crate) fn share_received<'a>(stretches: impl IntoIterator<Item = &'a Stretch>) -> f64 {
    let add =
        |[received, sent]: [f64; 2], own: &Stretch| [received + f64::from(own.received), sent + f64::from(own.sent)];
    let [received, sent] = stretches.into_iter().fold([0.0; 2], add);
    received / sent
}

pub(crate) struct Counted {
    /// Those of one drive and one unit are in the order of time.
    pub(crate) stretches: Vec<Stretch>,
    /// How far from a unit they go.
    pub(crate) reach_m: f64,
}

pub(crate) fn count(drives: &[Drive], rate_hz: f64, ground: &Ground, notes: &mut Notes) -> Counted {
    let all = drives.iter().flat_map(|drive| &drive.contacts);
    let distances_m =
        all.flat_map(|(&unit, contacts)| contacts.iter().map(move |own| ground.distance_m(unit, own.position)));
    let reach_m = (BEYOND_CONTACT * quantile(distances_m, 0.999).unwrap_or(0.0) / 50.0).ceil() * 50.0;
    let (reach_m, mut stretches) = (reach_m.max(LEAST_REACH_M), Vec::new());
    for (index, drive) in drives.iter().enumerate() {
        let legs = driven_on(drive, ground, reach_m);
        for (&unit, contacts) in &drive.contacts {
            let is_coarse = is_coarse(contacts);
            let times_s = sending_times(contacts, rate_hz, is_coarse);
            let is_extra = |row: &usize| {
                times_s[*row].is_none() && (contacts[*row].time_s > contacts[row - 1].time_s || is_coarse)
            };
            let excess = (1..contacts.len()).filter(is_extra).count();
            if excess as f64 > NOTABLE_EXCESS * contacts.len() as f64 {
                notes.doubts.push(format!(
                    "{} has {excess} rows from {} beyond {rate_hz} a second, and they are left out. If it logs several \
                     senders or kinds of message, keep one. If its rows come in bursts, give the rate.",
                    drive.name, ground.units[unit].name
                ));
            }
            let heard: Vec<_> =
                times_s.iter().zip(contacts).filter_map(|(time_s, own)| Some(((*time_s)?, own.power_dbm))).collect();
            let pass =
                |(known, whole)| Pass { unit, drive: index, known, whole, heard: &heard, rate_hz, ground, reach_m };
            let mut steps: Vec<Step> = drive.legs.iter().zip(&legs).map(pass).flat_map(|pass| pass.visits()).collect();
            if matches!(drive.track, Track::Traced(_)) {
                keep_logged(&mut steps, neighbours_s(drive, unit, drives));
            }
            stretches.extend(steps.into_iter().filter(|step| step.is_counted).map(|step| step.stretch));
        }
    }
    Counted { stretches, reach_m }
}

/// The times halfway to the logs before and after a drive that have its track and this unit.
fn neighbours_s(drive: &Drive, unit: usize, drives: &[Drive]) -> [f64; 2] {
    let span_s = |drive: &Drive| drive.contacts.get(&unit).map(|all| [all[0].time_s, all[all.len() - 1].time_s]);
    let [first_s, last_s] = span_s(drive).unwrap_or_default();
    let others = || drives.iter().filter(|other| other.track == drive.track).filter_map(span_s);
    let before_s = others().filter(|[_, end_s]| *end_s < first_s).map(|[_, end_s]| end_s.midpoint(first_s));
    let after_s = others().filter(|[start_s, _]| *start_s > last_s).map(|[start_s, _]| start_s.midpoint(last_s));
    [before_s.fold(f64::MIN, f64::max), after_s.fold(f64::MAX, f64::min)]
}

/// A logger is known to be on only between its first and its last contact. It is taken to be on for the approach before
/// them and the way out after them too, as far as no other log has those.
fn keep_logged(steps: &mut Vec<Step>, [from_s, to_s]: [f64; 2]) {
    steps.retain(|step| (from_s..to_s).contains(&step.time_s));
    for _ in 0..2 {
        let last = steps.iter().rposition(|step| step.stretch.received > 0).unwrap_or(0);
        let mut farthest_m: f64 = 0.0;
        let is_on_its_way_out = |step: &&Step| {
            farthest_m = farthest_m.max(step.stretch.distance_m);
            step.stretch.distance_m > farthest_m - TURNING_BACK_M
        };
        steps.truncate(last + steps.iter().skip(last).take_while(is_on_its_way_out).count());
        steps.reverse();
    }
}

/// Each leg, with how the vehicle is taken to have come and gone.
fn driven_on(drive: &Drive, ground: &Ground, reach_m: f64) -> Vec<Leg> {
    let extend = |(index, leg): (usize, &Leg)| {
        let [before, after] = [false, true].map(|is_last| {
            if drive.track != Track::Contacts {
                return None;
            }
            let end_s = leg.end(is_last).time_s;
            let neighbour = drive.legs.get(if is_last { index + 1 } else { index.wrapping_sub(1) });
            let most_s = neighbour.map_or(f64::INFINITY, |other| (other.end(!is_last).time_s - end_s).abs() / 2.0);
            let apart_s =
                |contacts: &[Contact]| contacts.iter().map(|own| (own.time_s - end_s).abs()).fold(f64::MAX, f64::min);
            let (&unit, _) = drive.contacts.iter().min_by(|one, other| apart_s(one.1).total_cmp(&apart_s(other.1)))?;
            leg.driven_on(is_last, ground.units[unit].position, reach_m, most_s)
        });
        Leg(before.into_iter().chain(leg.0.iter().copied()).chain(after).collect())
    };
    drive.legs.iter().enumerate().map(extend).collect()
}

/// Puts each contact on its own beat of the rate, which undoes jitter and coarse clocks. `None` for a row too many.
fn sending_times<'a>(contacts: &'a [Contact], rate_hz: f64, is_coarse: bool) -> Vec<Option<f64>> {
    let (start_s, mut last) = (contacts[0].time_s, None::<(f64, &Contact)>);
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

struct Step {
    stretch: Stretch,
    time_s: f64,
    is_counted: bool,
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
    /// The steps of the visits within reach in which the unit was heard. During another, it may have been off.
    fn visits(&self) -> Vec<Step> {
        let sent = self.rate_hz.round().max(1.0);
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
            Some(Step { stretch, time_s: middle_s, is_counted: is_moving && self.ground.is_in_the_open(position) })
        };
        let mut steps: Vec<Option<Step>> = (first.ceil() as i64..last.floor() as i64).map(stretch).collect();
        let has_contact = |visit: &&mut [Option<Step>]| visit.iter().flatten().any(|step| step.stretch.received > 0);
        steps.split_mut(Option::is_none).filter(has_contact).flatten().filter_map(Option::take).collect()
    }
}
