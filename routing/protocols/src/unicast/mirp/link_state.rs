//! How masters learn which streets work: requests to the next junctions, and replies with their tables (§3.1.3).

use std::time::Duration;

use smallvec::smallvec;
use streetlink_mapdata::StreetId;

use super::roles::Role;
use super::table::{Entry, horizon};
use super::{Cargo, Flight, Message, Mirp};
use crate::shared::route::Leg;
use crate::{Node, Tag};

impl Mirp {
    /// Asks after the streets that are not known to work, and after all of them when a refresh is due.
    pub(super) fn ask_after_streets(&mut self, node: &mut Node<'_, Self>) {
        let Role::Master(master) = &mut self.role else { return };
        let (graph, horizon, junction) = (&node.map.graph, horizon(node.now, node.params), master.junction);
        master.table.drop_expired(horizon);
        let is_refresh = master
            .refreshed
            .is_none_or(|time| time + Duration::from_secs_f64(node.params.refresh_interval_s) <= node.now);
        if is_refresh {
            master.refreshed = Some(node.now);
        }
        let is_due = |&street: &StreetId| {
            graph.street(street).far_end(junction) != junction && (is_refresh || !master.table.is_up(street, horizon))
        };
        for street in graph.junction(junction).streets.iter().copied().filter(is_due).collect::<Vec<_>>() {
            let tag = node.next_tag(&mut self.requests);
            self.launch(node, tag, Cargo::Request, 0, Leg::leaving(graph, junction, street));
        }
    }

    /// A request or a reply has reached the master that it was for.
    pub(super) fn on_link_state(&mut self, node: &mut Node<'_, Self>, flight: &Flight) {
        let (Role::Master(master), Some(&leg), Some(neighbour)) =
            (&mut self.role, flight.legs.first(), flight.last_junction)
        else {
            return;
        };
        let horizon = horizon(node.now, node.params);
        master.table.learn(Entry { junction: neighbour, path: smallvec![leg.street], time: node.now }, horizon);
        if let Cargo::Reply(entries) = &flight.cargo {
            for entry in entries.iter().filter(|entry| entry.junction != master.junction && entry.junction != neighbour)
            {
                let path = [leg.street].into_iter().chain(entry.path.iter().copied()).collect();
                master.table.learn(Entry { path, ..*entry }, horizon);
            }
            node.broadcast(Message::Received { tag: flight.tag, copy: None });
        } else {
            let is_useful =
                |entry: &Entry| entry.path.len() < node.params.table_hops as usize && !entry.path.contains(&leg.street);
            let reply = Cargo::Reply(master.table.shared(horizon, is_useful));
            // With the same tag and more hops, the reply also silences those who still contend for the request.
            self.launch(node, flight.tag, reply, flight.hops, leg.reversed());
        }
    }

    fn launch(&mut self, node: &mut Node<'_, Self>, tag: Tag, cargo: Cargo, hops: u32, leg: Leg) {
        let graph = &node.map.graph;
        let (last_junction, next_junction) = (leg.start(graph), leg.end(graph));
        let at_m = leg.project(graph, node.position).0;
        self.offer(
            node,
            Flight { tag, cargo, hops, legs: [leg].into(), at_m, next_junction, last_junction, is_from_master: true },
            0,
        );
    }
}
