//! When each packet could have arrived at the earliest, if vehicles carry it: the ground truth for a deadline.
//!
//! At each tick, every node of a partition gets all the packets that any of them has. A node that leaves loses its own.

use fixedbitset::FixedBitSet;
use streetlink_mapdata::NodeId;
use streetlink_radio::{Nanos, Positions};

use crate::partitions::Partitions;
use crate::scenario::{Mobility, TICK, nanos};
use crate::{KeepGoing, PlannedPacket, Reaches, Scenario};

/// So many packets spread together, which takes half a kilobyte for each node.
const BATCH: usize = 4096;

/// Marks as reachable the packets for which a chain of contacts exists within the deadline, and gives each packet's shortest
/// wait for one, in seconds. `packets` are in order of time, and marked if they are reachable at once. `None` if cancelled.
#[doc(alias = "temporal reachability", alias = "journey")]
pub fn reach_within(
    scenario: &Scenario<'_>,
    packets: &mut [PlannedPacket],
    deadline_s: f64,
    keep_going: KeepGoing<'_>,
) -> Option<Vec<Option<f64>>> {
    let mut waits_s: Vec<Option<f64>> = packets.iter().map(|packet| packet.reachable.then_some(0.0)).collect();
    let is_open = |&index: &usize| !packets[index].reachable && packets[index].distance_m.is_some();
    let open: Vec<usize> = (0..packets.len()).filter(is_open).collect();
    for batch in open.chunks(BATCH) {
        let spreading: Vec<PlannedPacket> = batch.iter().map(|&index| packets[index]).collect();
        for (&index, wait) in batch.iter().zip(spread(scenario, &spreading, nanos(deadline_s), keep_going)?) {
            (packets[index].reachable, waits_s[index]) = (wait.is_some(), wait.map(|wait| wait as f64 / 1e9));
        }
    }
    Some(waits_s)
}

fn spread(
    scenario: &Scenario<'_>,
    packets: &[PlannedPacket],
    deadline: Nanos,
    keep_going: KeepGoing<'_>,
) -> Option<Vec<Option<Nanos>>> {
    let (reaches, count) = (Reaches::in_scenario(scenario), scenario.nodes.len());
    let (mut mobility, mut positions) = (Mobility::new(scenario), Positions::new(scenario.links.range_m()));
    let units = scenario.first_unit().index()..count;
    // By node, the packets that it has.
    let mut copies = vec![FixedBitSet::new(); count];
    let (mut waits, mut under_way, mut sent, mut tick) = (vec![None; packets.len()], Vec::new(), 0, 0);
    while sent < packets.len() || !under_way.is_empty() {
        keep_going().then_some(())?;
        tick = if under_way.is_empty() { packets[sent].time / TICK * TICK } else { tick + TICK };
        positions.update(mobility.places(tick));
        mobility.gone.iter().for_each(|node| copies[node.index()] = FixedBitSet::new());
        while let Some(packet) = packets.get(sent).filter(|packet| packet.time < tick + TICK) {
            copies[packet.source.index()].grow_and_insert(sent);
            under_way.push(sent);
            sent += 1;
        }
        // A partition is named after one of its nodes, which collects the packets and hands them out again.
        let partitions = Partitions::new(scenario.links, &reaches, &positions, count).labels;
        let members = || positions.nodes().map(NodeId::index).map(|node| (node, partitions[node] as usize));
        for is_collecting in [true, false] {
            for pair in members().filter(|(node, head)| node != head) {
                let Ok([own, head]) = copies.get_disjoint_mut(pair.into()) else { continue };
                if is_collecting { head.union_with(own) } else { own.clone_from(head) }
            }
        }
        under_way.retain(|&index| {
            let PlannedPacket { time, destination, .. } = packets[index];
            let mut ends =
                if reaches.is_unit(destination) { units.clone() } else { destination.index()..destination.index() + 1 };
            waits[index] = ends.any(|end| copies[end].contains(index)).then(|| tick.saturating_sub(time));
            waits[index].is_none() && tick + TICK <= time + deadline
        });
    }
    Some(waits)
}
