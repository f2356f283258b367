//! When a node sends an awareness message, how large it is and how urgent.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Point};
use streetlink_radio::{Broadcast, Category, CongestionControl, Handling, Nanos};

use super::density::Density;
use crate::scenario::{SECOND, TICK, nanos};
use crate::{Awareness, Scenario, Stream};

/// Messages are spaced this much more or less than their period, so that nodes drift past each other.
const JITTER: f64 = 0.05;

/// A CAM is due when the vehicle has turned, moved or changed its speed by more (ETSI EN 302 637-2).
const CAM_TURN_DEG: f64 = 4.0;
const CAM_MOVE_M: f64 = 4.0;
const CAM_SPEED_CHANGE_MPS: f64 = 0.5;
/// After such a CAM, so many more follow at its interval.
const CAM_REPEATS: u8 = 3;
/// The sizes in bytes and their shares in percent, as measured on the cars of Volkswagen and of Renault (Molina-Masegosa et al. 2020).
const CAM_SIZES: [&[(u32, u32)]; 2] = [
    &[(200, 33), (300, 29), (360, 14), (455, 24)],
    &[(200, 25), (330, 16), (480, 31), (600, 26), (LARGEST_CAM_BYTES, 1)],
];
pub(super) const LARGEST_CAM_BYTES: u32 = 800;

/// Of a BSM, and of one with the certificate, which is attached once this time has passed.
pub(super) const BSM_BYTES: [u32; 2] = [180, 250];
const CERTIFICATE_NS: Nanos = 450_000_000;
/// Braking harder than 0.4 g is a critical event.
const HARD_BRAKING_MPS2: f64 = 0.4 * 9.81;
/// SAE's power control, in dB under the radio's full power. The target falls from that to the least between two busy ratios.
const FIRST_POWER_DB: f32 = -5.0;
const LEAST_POWER_DB: f32 = -10.0;
const POWER_BUSY_RATIOS: [f32; 2] = [0.5, 0.8];

/// What a node knows when its timer rings.
pub(crate) struct Moment {
    pub(crate) now: Nanos,
    pub(crate) position: Point,
    pub(crate) velocity: Point,
    /// From its radio: the load, and the gap that congestion control keeps between frames.
    pub(crate) busy_ratio: f32,
    pub(crate) least_interval: Nanos,
}

pub(crate) struct Message {
    pub(crate) bytes: u32,
    pub(crate) handling: Handling,
}

/// What a vehicle remembers of its last message.
#[derive(Clone, Copy, Default)]
struct Last {
    /// `None` before the first.
    time: Option<Nanos>,
    position: Point,
    velocity: Point,
    /// The interval of the last CAM that a movement caused, and how many more follow at it.
    cam_interval: Nanos,
    cam_repeats: u8,
    certificate: Option<Nanos>,
    busy_ratio: f32,
    power_db: Option<f32>,
}

pub(crate) struct Broadcasters<'a> {
    scenario: &'a Scenario<'a>,
    /// A reservation or a gate keeps exact time, so messages that meet one do too.
    has_jitter: bool,
    last: Vec<Last>,
    /// Under SAE's congestion control.
    density: Option<Density>,
    rng: Xoshiro256PlusPlus,
}

impl<'a> Broadcasters<'a> {
    pub(crate) fn new(scenario: &'a Scenario<'a>) -> Self {
        let (radio, count) =
            (scenario.links.settings(), if scenario.awareness == Awareness::Off { 0 } else { scenario.nodes.len() });
        let is_gated = matches!(radio.control(), CongestionControl::Reactive | CongestionControl::Adaptive);
        Self {
            scenario,
            has_jitter: radio.access.sidelink().is_none() && !is_gated,
            last: vec![Last::default(); count],
            density: (count > 0 && radio.control() == CongestionControl::Sae).then(|| Density::new(count)),
            rng: Stream::Awareness.rng(scenario.seed),
        }
    }

    /// Of a node's timer, if it has one.
    fn rate_hz(&self, node: NodeId) -> Option<f64> {
        match self.scenario.awareness {
            _ if node >= self.scenario.first_unit() => {
                self.scenario.links.unit_broadcast().map(|broadcast| broadcast.rate_hz)
            }
            Awareness::Off => None,
            Awareness::Periodic { rate_hz, .. } => Some(rate_hz),
            Awareness::Cam | Awareness::Bsm => Some((SECOND / TICK) as f64),
        }
    }

    /// Whether a node sends nearly every time that its timer rings.
    pub(crate) fn mostly_sends(&self, node: NodeId) -> bool {
        self.scenario.awareness != Awareness::Cam
            && self.density.as_ref().is_none_or(|density| density.interval(node).is_none())
    }

    /// For a node that has just come, the time until its timer first rings.
    pub(crate) fn start(&mut self, node: NodeId) -> Option<Nanos> {
        let rate_hz = self.rate_hz(node)?;
        self.last.get_mut(node.index()).into_iter().for_each(|last| *last = Last::default());
        Some(nanos(self.rng.random_range(0.0..1.0) / rate_hz))
    }

    /// Every 100 ms.
    pub(crate) fn follow(&mut self, present: impl Iterator<Item = NodeId> + Clone, gone: &[NodeId], now: Nanos) {
        self.density.iter_mut().for_each(|density| density.count(present.clone(), gone, now));
    }

    pub(crate) fn heard(
        &mut self,
        sender: NodeId,
        receivers: impl Iterator<Item = NodeId>,
        motions: &[[Point; 2]],
        now: Nanos,
    ) {
        if let Some(density) = self.density.as_mut().filter(|_| sender < self.scenario.first_unit()) {
            density.heard(sender, receivers, motions, now);
        }
    }

    /// A node's timer rings. Gives the message that is due, if any, and the time until it rings again.
    pub(crate) fn ring(&mut self, node: NodeId, moment: &Moment) -> Option<(Option<Message>, Nanos)> {
        let rate_hz = self.rate_hz(node)?;
        let periodic = |category| Handling { interval: Some(nanos(1.0 / rate_hz)), ..Handling::once(category) };
        let is_cam = self.scenario.awareness == Awareness::Cam;
        let periods = if self.has_jitter && !is_cam { self.rng.random_range(1.0 - JITTER..1.0 + JITTER) } else { 1.0 };
        let delay = nanos(periods / rate_hz);
        if node >= self.scenario.first_unit() {
            let Broadcast { bytes, .. } = self.scenario.links.unit_broadcast()?;
            return Some((Some(Message { bytes, handling: periodic(Category::Video) }), delay));
        }

        let last = &mut self.last[node.index()];
        last.busy_ratio = last.busy_ratio.midpoint(moment.busy_ratio);
        let (elapsed, slowed) =
            (last.time.map(|time| moment.now - time), self.density.as_ref().and_then(|density| density.interval(node)));
        // The time that SAE's rate control still asks for. Less than the jitter does not count.
        let remaining = elapsed.zip(slowed).map(|(elapsed, slowed)| slowed.saturating_sub(elapsed));
        let remaining = remaining.filter(|&remaining| remaining as f64 > JITTER * TICK as f64);
        let (bytes, category, is_urgent) = match self.scenario.awareness {
            Awareness::Off => return None,
            Awareness::Periodic { .. } if let Some(remaining) = remaining => return Some((None, delay.min(remaining))),
            Awareness::Periodic { bytes, .. } => (bytes, Category::BestEffort, false),
            Awareness::Cam if remaining.is_some() || !last.is_cam_due(moment) => return Some((None, delay)),
            Awareness::Cam => {
                let size =
                    CAM_SIZES[node.index() % CAM_SIZES.len()].choose_weighted(&mut self.rng, |(_, percent)| *percent);
                (size.ok()?.0, Category::BestEffort, false)
            }
            Awareness::Bsm => {
                let before = moment.now.checked_sub(SECOND).and_then(|time| self.scenario.motion(node, time));
                let is_critical = before
                    .is_some_and(|before| before.velocity.length() - moment.velocity.length() > HARD_BRAKING_MPS2);
                let is_urgent =
                    is_critical || remaining.is_some() && self.rng.random::<f64>() < last.chance_of_correction(moment);
                if let Some(remaining) = remaining.filter(|_| !is_urgent) {
                    return Some((None, delay.min(remaining)));
                }
                let has_certificate = last.certificate.is_none_or(|time| moment.now - time >= CERTIFICATE_NS);
                last.certificate = if has_certificate { Some(moment.now) } else { last.certificate };
                (
                    BSM_BYTES[usize::from(has_certificate)],
                    if is_critical { Category::Voice } else { Category::Video },
                    is_urgent,
                )
            }
        };
        (last.time, last.position, last.velocity) = (Some(moment.now), moment.position, moment.velocity);
        let power_share = if self.density.is_some() && !is_urgent { last.next_power_share() } else { 1.0 };
        Some((Some(Message { bytes, handling: Handling { power_share, ..periodic(category) } }), delay))
    }
}

impl Last {
    fn is_cam_due(&mut self, moment: &Moment) -> bool {
        let Some(elapsed) = self.time.map(|time| moment.now - time) else { return true };
        let is_moving = moment.velocity.length_squared().min(self.velocity.length_squared()) > 0.0;
        let has_changed = is_moving && self.velocity.angle_to(moment.velocity).abs() > CAM_TURN_DEG.to_radians()
            || moment.position.distance(self.position) > CAM_MOVE_M
            || (moment.velocity.length() - self.velocity.length()).abs() > CAM_SPEED_CHANGE_MPS;
        if elapsed < moment.least_interval.clamp(TICK, SECOND) {
            return false;
        } else if has_changed {
            (self.cam_interval, self.cam_repeats) = (elapsed, CAM_REPEATS);
            return true;
        }
        let is_due = elapsed >= if self.cam_repeats > 0 { self.cam_interval } else { SECOND };
        self.cam_repeats -= u8::from(is_due && self.cam_repeats > 0);
        is_due
    }

    /// That a BSM goes early, by the tracking error: how far the vehicle is from where its last message would put it.
    fn chance_of_correction(&self, moment: &Moment) -> f64 {
        // Positions are those at the start of a tick.
        let elapsed_s = self.time.map_or(0, |time| moment.now / TICK - time / TICK) as f64 * TICK as f64 / 1e9;
        match moment.position.distance(self.position + self.velocity * elapsed_s) {
            ..0.2 => 0.0,
            0.5.. => 1.0,
            error_m => 1.0 - (-75.0 * (error_m - 0.2).powi(2)).exp(),
        }
    }

    fn next_power_share(&mut self) -> f32 {
        let [low, high] = POWER_BUSY_RATIOS;
        let target_db = LEAST_POWER_DB * ((self.busy_ratio - low) / (high - low)).clamp(0.0, 1.0);
        let power_db = *self.power_db.insert(self.power_db.unwrap_or(FIRST_POWER_DB).midpoint(target_db));
        // The last hundredth of a decibel is not worth a weakened footprint.
        if power_db > -0.01 { 1.0 } else { 10_f32.powf(power_db / 10.0) }
    }
}
