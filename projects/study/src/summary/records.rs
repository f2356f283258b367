//! The record of each run and each packet.

use streetlink_sim::{Books, Fate, LossCause, PacketRecord};

use super::Summary;
use super::figures::figures;
use crate::results::{PacketFate, Run, SentPacket};

/// A stored packet takes about 70 bytes for each protocol.
const MOST_FATES: usize = 2_000_000;

impl Summary<'_> {
    pub(super) fn runs(&self) -> Vec<Run> {
        let study = &self.inputs.study;
        let run = |protocol: usize, (books, seed): (&Books, u32)| {
            let figures = figures(&[books], |_| true);
            Run {
                sweep_value: None,
                units: self.inputs.units.len(),
                protocol: study.label_of(&study.protocols[protocol]),
                seed,
                sent: figures.sent,
                reachable: books.packets.iter().filter(|record| record.planned.reachable).count() as u64,
                delivered: figures.delivered,
                delivered_of_reachable: figures.delivered_of_reachable.mean,
                duplicates: figures.duplicates,
                hops: figures.hops.mean,
                delay_ms: figures.delay_ms.mean,
                bytes_on_air: books.bytes_on_air.values().sum(),
                losses: LossCause::LIST.iter().map(|cause| figures.losses.get(cause).copied().unwrap_or(0)).collect(),
            }
        };
        let of_protocol = |protocol| self.books(protocol).into_iter().zip(1..).map(move |seed| run(protocol, seed));
        (0..study.protocols.len()).flat_map(of_protocol).collect()
    }

    pub(super) fn packets(&self, warnings: &mut Vec<String>) -> Vec<SentPacket> {
        let (study, mut packets) = (&self.inputs.study, Vec::new());
        for (outcome, seed) in self.seeds.iter().zip(1..) {
            let Some(first) = outcome.protocols.first() else { break };
            if (packets.len() + first.packets.len()) * study.protocols.len() > MOST_FATES {
                warnings.push(format!(
                    "The list of single packets stops before seed {seed}, for its size. All figures are of all seeds."
                ));
                break;
            }
            let name = |node| outcome.names.get(&node).cloned().unwrap_or_default();
            packets.extend(first.packets.iter().enumerate().map(|(index, PacketRecord { planned, .. })| SentPacket {
                seed,
                time_s: (planned.time as f64 / 1e3 - 1e6 * study.warmup_s).round() / 1e6,
                source: name(planned.source),
                destination: name(planned.destination),
                distance_m: planned.distance_m.map(|metres| (10.0 * metres).round() / 10.0),
                reachable: planned.reachable,
                fates: outcome.protocols.iter().map(|books| fate(books.packets[index].fate)).collect(),
            }));
        }
        packets
    }
}

fn fate(fate: Fate) -> PacketFate {
    match fate {
        Fate::Delivered { delay_ns, hops } => PacketFate::Delivered(hops, delay_ns as f64 / 1e6),
        Fate::Lost { cause, position } => PacketFate::Lost(cause, (position * 10.0).round() / 10.0),
    }
}
