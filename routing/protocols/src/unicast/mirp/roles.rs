//! Street node, slave and master: election, recall and handover (§3.1.1, §3.1.3, §5.3).

use std::time::Duration;

use rand::RngExt;
use streetlink_mapdata::{JunctionId, NodeId};

use super::table::{Entry, Table, horizon};
use super::{Message, Mirp, Timer};
use crate::{Action, Node};

/// A node looks where it is at least this often, and at most as often as it could reach or leave a junction.
const LOOK_S: (f64, f64) = (0.2, 5.0);
const FASTEST_MPS: f64 = 40.0;
/// A slave claims a junction after a silence of this many advert intervals.
const SILENCE_INTERVALS: std::ops::Range<f64> = 1.2..1.6;
/// A slave offers to succeed a leaving master after its time at the junction divided by this (equation 5.1).
const SOJOURN_DIVISOR: u32 = 100;
/// A master sends one recall in this time, however often it hears a rival.
const RECALL_PAUSE: Duration = Duration::from_millis(200);

#[derive(Debug, Default)]
pub(super) enum Role {
    #[default]
    Street,
    Slave(Slave),
    Master(Master),
}

#[derive(Debug)]
pub(super) struct Slave {
    pub(super) junction: JunctionId,
    entered: Duration,
    pub(super) has_heard_master: bool,
    /// When it will claim the junction if it hears no master.
    claims_at: Duration,
    /// When it will answer a leaving master.
    succeeds_at: Option<Duration>,
}

#[derive(Debug)]
pub(super) struct Master {
    pub(super) junction: JunctionId,
    entered: Duration,
    since: Duration,
    pub(super) table: Table,
    /// When it last sent anything that shows it to its slaves.
    pub(super) shown: Option<Duration>,
    /// When it last asked after all its streets.
    pub(super) refreshed: Option<Duration>,
    recalled: Option<Duration>,
}

impl Role {
    pub(super) fn junction(&self) -> Option<JunctionId> {
        match self {
            Self::Street => None,
            Self::Slave(Slave { junction, .. }) | Self::Master(Master { junction, .. }) => Some(*junction),
        }
    }
}

fn silence(node: &mut Node<'_, Mirp>) -> Duration {
    Duration::from_secs_f64(node.params.advert_interval_s * node.rng.random_range(SILENCE_INTERVALS))
}

impl Mirp {
    /// Takes up the role that goes with the node's position.
    pub(super) fn look(&mut self, node: &mut Node<'_, Self>) {
        let Some((nearest, distance_m)) = node.map.graph.nearest_junction(node.position) else { return };
        let to_edge_m = distance_m - node.params.junction_radius_m;
        let wait_s = if to_edge_m > 0.0 { to_edge_m / FASTEST_MPS } else { 0.0 };
        let wait_s = wait_s.clamp(LOOK_S.0, LOOK_S.1) * node.rng.random_range(0.9..1.1);
        node.set_timer(Duration::from_secs_f64(wait_s), Timer::Look);

        let junction = (to_edge_m <= 0.0).then_some(nearest);
        if junction == self.role.junction() {
            return;
        }
        if let Role::Master(master) = self.change_role(Role::Street) {
            node.broadcast(Message::LeavingMaster { junction: master.junction });
            self.bequest = Some((master.junction, master.table));
        }
        if let Some(junction) = junction {
            self.become_slave(node, junction, node.now, false);
        }
    }

    /// Timers of the old role are ignored from here on.
    fn change_role(&mut self, role: Role) -> Role {
        self.term += 1;
        std::mem::replace(&mut self.role, role)
    }

    fn become_slave(
        &mut self,
        node: &mut Node<'_, Self>,
        junction: JunctionId,
        entered: Duration,
        has_heard_master: bool,
    ) {
        let wait = silence(node);
        self.change_role(Role::Slave(Slave {
            junction,
            entered,
            has_heard_master,
            claims_at: node.now + wait,
            succeeds_at: None,
        }));
        node.set_timer(wait, Timer::MasterAtJunction(self.term));
    }

    fn become_master(&mut self, node: &mut Node<'_, Self>, by_handover: bool) {
        let Role::Slave(Slave { junction, entered, .. }) = self.role else { return };
        let (table, shown) = (Table::default(), by_handover.then_some(node.now));
        self.change_role(Role::Master(Master {
            junction,
            entered,
            since: node.now,
            table,
            shown,
            refreshed: None,
            recalled: None,
        }));
        node.actions.push(Action::BecomeMaster { junction, by_handover });
    }

    /// A slave that has heard no master claims the junction; a master shows itself and asks after its streets.
    pub(super) fn on_master_timer(&mut self, node: &mut Node<'_, Self>) {
        if let Role::Slave(slave) = &self.role {
            if slave.claims_at > node.now {
                return node.set_timer(slave.claims_at - node.now, Timer::MasterAtJunction(self.term));
            }
            self.become_master(node, false);
        }
        let interval = Duration::from_secs_f64(node.params.advert_interval_s);
        let is_new = matches!(&self.role, Role::Master(master) if master.shown.is_none());
        if !is_new {
            self.ask_after_streets(node);
        }
        let Role::Master(master) = &mut self.role else { return };
        if master.shown.is_none_or(|shown| shown + interval / 10 < node.now) {
            master.shown = Some(node.now);
            node.broadcast(Message::MasterAtJunction { junction: master.junction, since: master.since });
        }
        if is_new {
            self.ask_after_streets(node);
        }
        node.set_timer(interval, Timer::MasterAtJunction(self.term));
    }

    /// A master of `junction` has shown itself, with the start of its term if the message tells it.
    pub(super) fn on_master_heard(
        &mut self,
        node: &mut Node<'_, Self>,
        from: NodeId,
        junction: JunctionId,
        since: Option<Duration>,
        is_recall: bool,
    ) {
        match &mut self.role {
            Role::Slave(slave) if slave.junction == junction => {
                (slave.has_heard_master, slave.succeeds_at) = (true, None);
                slave.claims_at = slave.claims_at.max(node.now + silence(node));
            }
            Role::Master(master) if master.junction == junction => {
                if since.is_some_and(|since| (since, from) < (master.since, node.id)) {
                    let entered = master.entered;
                    self.become_slave(node, junction, entered, true);
                } else if is_recall || master.recalled.is_none_or(|recalled| recalled + RECALL_PAUSE <= node.now) {
                    master.recalled = Some(node.now);
                    node.unicast(from, Message::Recall { junction, since: master.since });
                }
            }
            _ => {}
        }
    }

    pub(super) fn on_master_leaving(&mut self, node: &mut Node<'_, Self>, junction: JunctionId) {
        if let Role::Slave(slave) = &mut self.role
            && slave.junction == junction
        {
            // The latest to arrive is likely to stay the longest.
            let wait = (node.now - slave.entered) / SOJOURN_DIVISOR;
            (slave.has_heard_master, slave.succeeds_at) = (false, Some(node.now + wait));
            slave.claims_at = slave.claims_at.max(node.now + silence(node));
            node.set_timer(wait, Timer::NewMaster(self.term));
        }
    }

    pub(super) fn on_succession_timer(&mut self, node: &mut Node<'_, Self>) {
        if let Role::Slave(Slave { junction, succeeds_at: Some(due), .. }) = self.role
            && due <= node.now
        {
            self.become_master(node, true);
            node.broadcast(Message::LeavingMasterAck { junction });
            node.set_timer(Duration::from_secs_f64(node.params.advert_interval_s), Timer::MasterAtJunction(self.term));
        }
    }

    pub(super) fn on_successor(&mut self, node: &mut Node<'_, Self>, from: NodeId, junction: JunctionId) {
        if let Some((_, table)) = self.bequest.take_if(|(left, _)| *left == junction) {
            node.unicast(
                from,
                Message::Exchange { junction, entries: table.shared(horizon(node.now, node.params), |_| true) },
            );
        }
        self.on_master_heard(node, from, junction, None, false);
    }

    pub(super) fn on_exchange(&mut self, node: &Node<'_, Self>, junction: JunctionId, entries: &[Entry]) {
        if let Role::Master(master) = &mut self.role
            && master.junction == junction
        {
            entries.iter().for_each(|entry| master.table.learn(entry.clone(), horizon(node.now, node.params)));
        }
    }
}
