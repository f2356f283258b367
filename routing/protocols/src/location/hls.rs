//! The hierarchical location service (Füßler 2007, §3.2).
//!
//! On each level, a node's id picks one *responsible cell* in the region that it is in, and whoever is in that cell
//! serves its position. A request visits the cells that the node would have picked in the asker's regions, from the
//! smallest up, and so meets a server in the first region that holds both.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::NodeId;

use super::fields::{lookup_fields, server_fields};
use super::{Fix, Locator, Message, Parcel, SERVER_LIFETIMES, Square, Timer, own_fix, post_to_node};
pub use crate::api::errand::{Record, Request};
use crate::api::parameters::choice;
use crate::shared::flooding;
use crate::shared::memory::Expiring;
use crate::{Field, Node, Parameters, Tag};

/// A cellcast is relayed within its cell, since buildings may part that, unless so many others have relayed it.
const DUPLICATES: u32 = 2;
const CELLCAST_WAIT: Duration = Duration::from_millis(60);
/// How often a temporary server tries to hand its records over.
const HANDOVER_INTERVAL: Duration = Duration::from_secs(5);
const MOST_RECORDS_IN_A_PARCEL: usize = 64;
/// A request is given up after so many stops.
const MOST_STEPS: u32 = 32;

choice! {
    Updates {
        /// Every server knows the position.
        Direct,
        /// A server above the first level knows only the region on the level below.
        Indirect,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Hls")]
pub struct Params {
    pub updates: Updates,
    pub handovers: bool,
    pub server_answers: bool,
    pub cell_m: f64,
    pub update_distance_m: f64,
    pub refresh_s: f64,
    pub timeout_s: f64,
    pub retries: u32,
    pub cache_s: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            updates: Updates::Direct,
            handovers: true,
            server_answers: false,
            cell_m: 0.0,
            update_distance_m: 100.0,
            refresh_s: 15.0,
            timeout_s: 2.0,
            retries: 2,
            cache_s: 5.0,
        }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let mut fields = vec![
            Field::choice(
                "updates",
                &mut self.updates,
                "Whether far servers are told the position, or only the region.",
            ),
            Field::switch(
                "handovers",
                &mut self.handovers,
                "A server that leaves its cell sends its records back to it.",
            ),
            Field::switch(
                "server_answers",
                &mut self.server_answers,
                "The server answers with what it has, instead of passing the request on to the vehicle.",
            ),
        ];
        fields.extend(server_fields([
            &mut self.cell_m,
            &mut self.update_distance_m,
            &mut self.refresh_s,
            &mut self.timeout_s,
        ]));
        fields.extend(lookup_fields(&mut self.cache_s, &mut self.retries));
        fields
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellAnswer {
    request: Request,
    record: Record,
}

impl Request {
    pub(super) fn tag(&self) -> Tag {
        self.part(0)
    }

    /// A locator's other tags are below 2^31.
    fn part(&self, part: u32) -> Tag {
        Tag::Control(self.asker.node, self.number.wrapping_mul(2 * MOST_STEPS) | (2 * self.step + part) | 1 << 31)
    }
}

impl CellAnswer {
    /// All answers to one cellcast are one flood.
    pub(super) fn tag(&self) -> Tag {
        self.request.part(1)
    }
}

#[derive(Default)]
pub(super) struct State {
    /// By node and level, each with the time from which it may be handed over.
    records: Expiring<(NodeId, u32), (Record, Duration)>,
    /// By level from 1, what its responsible cell was last told.
    told: Vec<Fix>,
    /// Those whose cellcast waits for an answer.
    asking: Vec<Request>,
}

impl Locator {
    pub(super) fn keep_cells_up(&mut self, node: &mut Node<'_, Self>, params: &Params) {
        let (grid, own) = (&node.params.grid, own_fix(node));
        for level in 1..=grid.top {
            let is_exact = level == 1 || params.updates == Updates::Direct;
            let region = grid.square_at(if is_exact { level } else { level - 1 }, own.position);
            let is_current = |told: &Fix| {
                (own.time - told.time).as_secs_f64() < params.refresh_s
                    && grid.holds(region, told.position)
                    && !(is_exact && told.position.distance(own.position) >= params.update_distance_m)
            };
            match self.hls.told.get_mut(level as usize - 1) {
                Some(told) if is_current(told) => continue,
                Some(told) => *told = own,
                None => self.hls.told.push(own),
            }
            let fix = if is_exact { own } else { Fix { position: grid.centre(region), ..own } };
            let cell = grid.responsible_cell(node.id, grid.square_at(level, own.position));
            self.post_to_square(
                node,
                cell,
                Parcel::Records { records: vec![Record { fix, level, cell }], is_handover: false },
            );
        }
        if params.handovers {
            self.hand_over(node);
        }
    }

    fn hand_over(&mut self, node: &mut Node<'_, Self>) {
        let own_cell = node.params.grid.square_at(0, node.position);
        let strays =
            self.hls.records.values(node.now).filter(|(record, due)| record.cell != own_cell && *due <= node.now);
        let mut strays: Vec<Record> = strays.map(|(record, _)| *record).collect();
        strays.sort_by_key(|record| record.cell);
        strays.iter().for_each(|record| self.hls.records.remove(&(record.fix.node, record.level)));
        for records in
            strays.chunk_by(|one, next| one.cell == next.cell).flat_map(|cell| cell.chunks(MOST_RECORDS_IN_A_PARCEL))
        {
            self.post_to_square(
                node,
                records[0].cell,
                Parcel::Records { records: records.to_vec(), is_handover: true },
            );
        }
    }

    /// Outside their cell, the node is their temporary server.
    pub(super) fn store(&mut self, node: &Node<'_, Self>, params: &Params, records: Vec<Record>) {
        for record in records {
            let key = (record.fix.node, record.level);
            if self.hls.records.get(&key, node.now).is_none_or(|(known, _)| known.fix.time <= record.fix.time) {
                let due = if node.params.grid.holds(record.cell, node.position) {
                    node.now
                } else {
                    node.now + HANDOVER_INTERVAL
                };
                let until = record.fix.time + Duration::from_secs_f64(SERVER_LIFETIMES * params.refresh_s);
                self.hls.records.set(key, (record, due), node.now, until);
            }
        }
    }

    pub(super) fn send_request(&mut self, node: &mut Node<'_, Self>, tag: Tag, sought: NodeId) {
        let Tag::Control(_, number) = tag else { return };
        let asker = own_fix(node);
        self.climb(
            node,
            Request { asker, sought, number, step: 0, climbed: 0, cell: None, followed: None, is_descending: false },
        );
    }

    fn climb(&mut self, node: &mut Node<'_, Self>, request: Request) {
        let grid = &node.params.grid;
        let candidate = |level| grid.responsible_cell(request.sought, grid.square_at(level, request.asker.position));
        let mut way = (1..=grid.top).map(candidate).chain(grid.neighbours(candidate(grid.top)));
        if let Some(cell) = way.nth(request.climbed as usize) {
            self.send_to_cell(node, cell, Request { climbed: request.climbed + 1, is_descending: false, ..request });
        }
    }

    fn send_to_cell(&mut self, node: &mut Node<'_, Self>, cell: Square, request: Request) {
        if request.step + 2 < MOST_STEPS {
            self.post_to_square(
                node,
                cell,
                Parcel::Request(Request { step: request.step + 1, cell: Some(cell), ..request }),
            );
        }
    }

    /// The newest record that takes a request farther than the last one did.
    fn record_for(&self, node: &Node<'_, Self>, request: &Request) -> Option<Record> {
        let records =
            (1..=node.params.grid.top).filter_map(|level| self.hls.records.get(&(request.sought, level), node.now));
        let is_indirect = node.params.has_indirect_updates();
        let helps = |record: &Record| match request.followed {
            Some((_, level)) if request.is_descending => record.level < level,
            Some((time, level)) => {
                record.fix.time > time || is_indirect && record.fix.time == time && record.level > level
            }
            None => true,
        };
        records
            .map(|(record, _)| *record)
            .filter(helps)
            .max_by_key(|record| (record.fix.time, std::cmp::Reverse(record.level)))
    }

    /// A request has reached its cell or the node that is sought, or can get no nearer.
    pub(super) fn visit(&mut self, node: &mut Node<'_, Self>, params: &Params, request: Request) {
        if !self.floods.hear(node, request.tag(), 0) {
            return;
        }
        if request.sought == node.id {
            self.answer(node, request.asker, own_fix(node));
        } else if let Some(record) = self.record_for(node, &request) {
            self.follow(node, params, request, record);
        } else if request.cell.is_none() {
            self.climb(node, request);
        } else {
            self.hls.asking.push(request);
            node.broadcast(Message::Cellcast(request));
            node.set_timer(CELLCAST_WAIT, Timer::NoServer(request.tag()));
        }
    }

    fn follow(
        &mut self,
        node: &mut Node<'_, Self>,
        params: &Params,
        request: Request,
        Record { fix, level, .. }: Record,
    ) {
        let (grid, request) =
            (&node.params.grid, Request { followed: Some((fix.time, level)), is_descending: false, ..request });
        if level > 1 && params.updates == Updates::Indirect {
            let cell = grid.responsible_cell(fix.node, grid.square_at(level - 1, fix.position));
            self.send_to_cell(node, cell, Request { is_descending: true, ..request });
        } else if params.server_answers {
            self.answer(node, request.asker, fix);
        } else if request.step + 1 < MOST_STEPS {
            post_to_node(node, fix, Parcel::Request(Request { step: request.step + 1, cell: None, ..request }));
        }
    }

    fn relay_in_cell(&mut self, node: &mut Node<'_, Self>, tag: Tag, message: Message) {
        let delay = flooding::jitter(node, flooding::DEFAULT_JITTER_MS);
        self.floods.relay(node, (tag, message), delay, Timer::Relay(tag));
    }

    pub(super) fn on_cellcast(&mut self, node: &mut Node<'_, Self>, request: Request) {
        if !self.floods.hear(node, request.tag(), DUPLICATES) {
            return;
        }
        if request.sought == node.id {
            self.answer(node, request.asker, own_fix(node));
        } else if let Some(record) = self.record_for(node, &request) {
            let answer = CellAnswer { request, record };
            if self.floods.hear(node, answer.tag(), 0) {
                self.relay_in_cell(node, answer.tag(), Message::CellAnswer(answer));
            }
        } else if request.cell.is_some_and(|cell| node.params.grid.holds(cell, node.position)) {
            self.relay_in_cell(node, request.tag(), Message::Cellcast(request));
        }
    }

    pub(super) fn on_cell_answer(&mut self, node: &mut Node<'_, Self>, params: &Params, answer: CellAnswer) {
        let is_first = self.floods.hear(node, answer.tag(), DUPLICATES);
        if let Some(request) = self.take_asking(answer.request.tag()) {
            self.follow(node, params, request, answer.record);
        } else if is_first && answer.request.cell.is_some_and(|cell| node.params.grid.holds(cell, node.position)) {
            self.relay_in_cell(node, answer.tag(), Message::CellAnswer(answer));
        }
    }

    pub(super) fn on_no_server(&mut self, node: &mut Node<'_, Self>, tag: Tag) {
        self.take_asking(tag).into_iter().for_each(|request| self.climb(node, request));
    }

    fn take_asking(&mut self, tag: Tag) -> Option<Request> {
        let index = self.hls.asking.iter().position(|request| request.tag() == tag)?;
        Some(self.hls.asking.swap_remove(index))
    }
}
