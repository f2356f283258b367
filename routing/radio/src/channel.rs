//! What is on the air, and what each receiver makes of it.
//!
//! A transmission is two passes over its footprint: one adds its power at every receiver, and one takes it away.

use std::collections::VecDeque;

use rand::RngExt;
use rand_distr::{Distribution, Gamma};
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place};

use crate::footprints::{Footprints, Horizon};
use crate::phy::Decoder;
use crate::{Access, Fading, FarField, Links, Nanos, Positions, linear};

/// A receiver locks on to a preamble only at this SINR (4 dB) or more, as in ns-3.
pub(crate) const LOCK_SINR: f64 = 2.511_886;
/// How long it takes to notice a signal. Frames that start closer together compete for the receiver.
pub(crate) const DETECTION_NS: Nanos = 4_000;

/// Who got a frame.
#[derive(Debug, Default)]
pub struct Reception {
    pub decoded: Vec<NodeId>,
    /// Nodes that are linked to the sender but lost the frame, to interference, fading or their own transmission.
    pub missed: Vec<NodeId>,
    /// Nodes that locked on to the frame and failed to decode it.
    pub(crate) garbled: Vec<NodeId>,
}

/// A slot in the table of transmissions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TransmissionId(u32);

#[derive(Clone, Copy, Default, PartialEq)]
enum Activity {
    #[default]
    Listening,
    Sending,
    Locked(TransmissionId),
}

#[derive(Clone, Copy, Default)]
struct Receiver {
    total_mw: f64,
    /// The largest `total_mw` since it locked on.
    peak_mw: f64,
    signal_mw: f32,
    activity: Activity,
    busy: bool,
}

#[derive(Default)]
struct Transmission {
    sender: Option<NodeId>,
    start: Nanos,
    nodes: Vec<NodeId>,
    means_mw: Vec<f32>,
    powers_mw: Vec<f32>,
}

/// A recent transmission, for the far field.
struct Logged {
    place: Place,
    start: Nanos,
    end: Nanos,
}

pub(crate) struct Channel<'a> {
    links: &'a Links,
    pub(crate) positions: Positions,
    footprints: Footprints,
    receivers: Vec<Receiver>,
    transmissions: Vec<Transmission>,
    free: Vec<TransmissionId>,
    log: VecDeque<Logged>,
    longest_ns: Nanos,
    /// Scratch: the senders whose far field may reach the receivers of the frame that is ending.
    far_senders: Vec<Place>,
    /// The most that they can add at any of those receivers.
    far_bound_mw: f64,
    fading: Option<Gamma<f32>>,
    rng: Xoshiro256PlusPlus,
    is_ideal: bool,
    sensitivity_mw: f32,
    busy_mw: f64,
    noise_mw: f64,
    /// The nodes whose channel turned busy in the last `begin`, or idle in the last `end`.
    pub(crate) turned: Vec<NodeId>,
}

impl<'a> Channel<'a> {
    pub(crate) fn new(links: &'a Links, node_count: usize, far_field: FarField, rng: Xoshiro256PlusPlus) -> Self {
        let settings = links.settings();
        Self {
            links,
            positions: Positions::new(links.range_m()),
            footprints: Footprints::new(node_count, Horizon::new(links, far_field)),
            receivers: vec![Receiver::default(); node_count],
            transmissions: Vec::new(),
            free: Vec::new(),
            log: VecDeque::new(),
            longest_ns: 0,
            far_senders: Vec::new(),
            far_bound_mw: 0.0,
            fading: match settings.fading {
                Fading::Off => None,
                Fading::Nakagami { m } => Gamma::new(m as f32, 1.0 / m as f32).ok(),
            },
            rng,
            is_ideal: settings.access == Access::Ideal,
            sensitivity_mw: linear(settings.sensitivity_dbm) as f32,
            busy_mw: linear(settings.busy_dbm()),
            noise_mw: linear(settings.noise_dbm),
            turned: Vec::new(),
        }
    }

    pub(crate) fn move_nodes(&mut self, places: impl Iterator<Item = Option<Place>>) {
        self.positions.update(places);
        self.footprints.forget();
    }

    pub(crate) fn is_sending(&self, node: NodeId) -> bool {
        self.receivers[node.index()].activity == Activity::Sending
    }

    pub(crate) fn begin(&mut self, sender: NodeId, now: Nanos, airtime_ns: Nanos) -> TransmissionId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.transmissions.push(Transmission::default());
            TransmissionId(self.transmissions.len() as u32 - 1)
        });
        let (nodes, means_mw) = self.footprints.of(sender, self.links, &self.positions);
        let transmission = &mut self.transmissions[id.0 as usize];
        (transmission.sender, transmission.start) = (Some(sender), now);
        nodes.clone_into(&mut transmission.nodes);
        means_mw.clone_into(&mut transmission.means_mw);
        means_mw.clone_into(&mut transmission.powers_mw);
        if let Some(gain) = &self.fading {
            transmission.powers_mw.iter_mut().for_each(|power_mw| *power_mw *= gain.sample(&mut self.rng));
        }
        self.turned.clear();
        if !self.is_ideal {
            self.add_power(id, sender, now);
            self.remember(sender, now, airtime_ns);
        }
        id
    }

    fn add_power(&mut self, id: TransmissionId, sender: NodeId, now: Nanos) {
        let own = &mut self.receivers[sender.index()];
        own.activity = Activity::Sending;
        if !std::mem::replace(&mut own.busy, true) {
            self.turned.push(sender);
        }
        let transmission = &self.transmissions[id.0 as usize];
        for (&node, &power_mw) in transmission.nodes.iter().zip(&transmission.powers_mw) {
            let receiver = &mut self.receivers[node.index()];
            receiver.total_mw += f64::from(power_mw);
            let total_mw = receiver.total_mw;
            let stands_out =
                |signal_mw: f32| f64::from(signal_mw) >= LOCK_SINR * (self.noise_mw + total_mw - f64::from(signal_mw));
            if let Activity::Locked(other) = receiver.activity {
                receiver.peak_mw = receiver.peak_mw.max(total_mw);
                if !stands_out(receiver.signal_mw) && now - self.transmissions[other.0 as usize].start <= DETECTION_NS {
                    receiver.activity = Activity::Listening;
                }
            }
            if power_mw >= self.sensitivity_mw && receiver.activity == Activity::Listening && stands_out(power_mw) {
                (receiver.activity, receiver.signal_mw, receiver.peak_mw) = (Activity::Locked(id), power_mw, total_mw);
            }
            if !receiver.busy && (total_mw >= self.busy_mw || receiver.activity != Activity::Listening) {
                receiver.busy = true;
                self.turned.push(node);
            }
        }
    }

    fn remember(&mut self, sender: NodeId, now: Nanos, airtime_ns: Nanos) {
        let horizon = self.footprints.horizon;
        if let Some(place) = self.positions.place(sender).filter(|_| horizon.near.reach_m < horizon.cut_off.reach_m) {
            self.longest_ns = self.longest_ns.max(airtime_ns);
            while self.log.pop_front_if(|logged| logged.end + self.longest_ns < now).is_some() {}
            self.log.push_back(Logged { place, start: now, end: now + airtime_ns });
        }
    }

    /// Ends a transmission of `bytes`, and says in `reception` who got it.
    pub(crate) fn end(
        &mut self,
        id: TransmissionId,
        now: Nanos,
        decoder: &Decoder,
        bytes: u32,
        reception: &mut Reception,
    ) {
        reception.decoded.clear();
        reception.missed.clear();
        reception.garbled.clear();
        self.turned.clear();
        let transmission = std::mem::take(&mut self.transmissions[id.0 as usize]);
        if !self.is_ideal {
            self.find_far_senders(&transmission, now);
        }
        for ((&node, &power_mw), &mean_mw) in
            transmission.nodes.iter().zip(&transmission.powers_mw).zip(&transmission.means_mw)
        {
            let is_decoded = if self.is_ideal {
                power_mw >= self.sensitivity_mw
            } else {
                let was_locked = self.remove_power(node, power_mw, Activity::Locked(id));
                let is_decoded = was_locked && self.decodes(node, decoder, bytes);
                if was_locked && !is_decoded {
                    reception.garbled.push(node);
                }
                is_decoded
            };
            if is_decoded {
                reception.decoded.push(node);
            } else if mean_mw >= self.sensitivity_mw {
                reception.missed.push(node);
            }
        }
        if let Some(sender) = transmission.sender {
            self.remove_power(sender, 0.0, Activity::Sending);
        }
        self.transmissions[id.0 as usize] = transmission;
        self.free.push(id);
    }

    /// Takes a signal away at a node, and ends the node's activity if it is `ending`. Says whether it was.
    #[inline]
    fn remove_power(&mut self, node: NodeId, power_mw: f32, ending: Activity) -> bool {
        let receiver = &mut self.receivers[node.index()];
        receiver.total_mw -= f64::from(power_mw);
        let ends = receiver.activity == ending;
        if ends {
            receiver.activity = Activity::Listening;
        }
        if receiver.busy && receiver.total_mw < self.busy_mw && receiver.activity == Activity::Listening {
            receiver.busy = false;
            self.turned.push(node);
        }
        ends
    }

    fn find_far_senders(&mut self, transmission: &Transmission, now: Nanos) {
        self.far_senders.clear();
        self.far_bound_mw = 0.0;
        let Some(own) = transmission.sender.and_then(|sender| self.positions.place(sender)) else { return };
        let horizon = self.footprints.horizon;
        let farthest_receiver_m = if self.fading.is_some() { horizon.near.reach_m } else { self.links.range_m() };
        for logged in self
            .log
            .iter()
            .filter(|logged| logged.start < now && logged.end > transmission.start && logged.place != own)
        {
            let nearest_m = (logged.place.position.distance(own.position) - farthest_receiver_m).max(0.0);
            if nearest_m <= horizon.cut_off.reach_m {
                self.far_senders.push(logged.place);
                self.far_bound_mw += self.links.path_loss.power_mw(nearest_m * nearest_m).min(horizon.near.power_mw);
            }
        }
    }

    /// Judges a frame by its worst SINR.
    fn decodes(&mut self, node: NodeId, decoder: &Decoder, bytes: u32) -> bool {
        let receiver = self.receivers[node.index()];
        let signal_mw = f64::from(receiver.signal_mw);
        let near_mw = self.noise_mw + (receiver.peak_mw - signal_mw).max(0.0);
        if signal_mw >= decoder.certain_sinr * (near_mw + self.far_bound_mw) {
            return true;
        }
        // The far field's rays are cast only if its bounds leave the outcome open.
        let draw = self.rng.random::<f64>();
        let survives = |far_mw: f64| draw < decoder.chance(signal_mw / (near_mw + far_mw), bytes);
        survives(self.far_bound_mw) || survives(0.0) && survives(self.far_power_mw(node))
    }

    fn far_power_mw(&self, node: NodeId) -> f64 {
        let Some(place) = self.positions.place(node).filter(|_| !self.far_senders.is_empty()) else { return 0.0 };
        let (viewpoint, horizon) = (self.links.seen_from(place), self.footprints.horizon);
        let power_mw = |sender: &Place| {
            let distance_m = sender.position.distance(place.position);
            if distance_m > horizon.cut_off.reach_m {
                return None;
            }
            let open_mw = self.links.path_loss.power_mw(distance_m * distance_m);
            let power_mw = f64::from(viewpoint.shadowed_mw(*sender, open_mw as f32, &horizon.cut_off)?);
            (power_mw < horizon.near.power_mw).then_some(power_mw)
        };
        self.far_senders.iter().filter_map(power_mw).sum()
    }
}
