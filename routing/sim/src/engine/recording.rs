//! The event loop's part in a recording.

use fixedbitset::FixedBitSet;
use streetlink_mapdata::NodeId;
use streetlink_protocols::{Packet, Protocol};
use streetlink_radio::Nanos;

use super::Engine;
use crate::recording::{JourneyRecorder, LoadMeter, Recorder};
use crate::scenario::{SECOND, TICK};
use crate::{Event, PlannedPacket, Roles};

impl<P: Protocol> Engine<'_, P> {
    /// Records the first `seconds` of the measured time, if there are any.
    #[inline(never)]
    pub(super) fn recorded(self, packets: &[PlannedPacket], seconds: usize) -> Self {
        let recorder = (seconds > 0).then(|| Recorder {
            journey_recorder: JourneyRecorder::new(packets, self.measured.start + seconds as u64 * SECOND, P::FLOODS),
            meter: LoadMeter::default(),
            coordinators: FixedBitSet::with_capacity(self.residents.len()),
            roles: Vec::new(),
            seconds,
        });
        Self { recorder, ..self }
    }

    /// Roles are taken at the same ticks as the ground truth is surveyed.
    #[inline(never)]
    pub(super) fn record_tick(&mut self) {
        let Some(mut recorder) = self.recorder.take() else { return };
        self.mobility.gone.iter().for_each(|node| recorder.coordinators.remove(node.index()));
        if self.measured.contains(&self.now) {
            recorder.meter.open_tick(self.now, self.mobility.present.iter().map(|(_, motion)| motion.place.position));
        }
        let second = recorder.roles.len();
        if second < recorder.seconds && self.measured.start + second as u64 * SECOND < self.now + TICK {
            let mut roles =
                Roles { coordinators: recorder.coordinators.ones().map(NodeId::new).collect(), ..Roles::default() };
            for index in 0..self.mobility.present.len() {
                let id = self.mobility.present[index].0;
                self.enter(id, |protocol, node| {
                    roles.masters.extend(protocol.mastership(node).map(|office| (id, office)));
                    roles.standings.extend(protocol.backbone_role(node).map(|role| (id, role)));
                });
            }
            recorder.roles.push(roles);
        }
        self.recorder = Some(recorder);
    }

    /// Nothing happens on the channel before `time`.
    #[inline]
    pub(super) fn record_load_until(&mut self, time: Nanos) {
        while let Some(recorder) = &mut self.recorder
            && recorder.meter.is_due(time)
        {
            let present = self.medium.busy_shares().filter(|(node, _)| self.is_resident[node.index()]);
            recorder.meter.sample(present.map(|(node, share)| (self.motions[node.index()][0], share)));
        }
    }

    pub(super) fn record_step(&mut self, node: NodeId, held: &Packet, event: Event) {
        if let Some(recorder) = &mut self.recorder {
            recorder.journey_recorder.note((self.now, self.medium.positions()), node, held, event);
        }
    }
}
