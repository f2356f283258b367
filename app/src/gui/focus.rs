//! What the user is looking at, which the map and the panel beside it share.

use streetlink_mapdata::{Bounds, JunctionId, Point, StreetId};
use streetlink_sim::Journey;

use super::question::{Question, Tab};
use super::scene::Scene;
use super::timeline::Timeline;

/// A replay takes this many steps in a second, however long they took.
const STEPS_PER_S: f32 = 1.6;
/// That of a warning takes this long.
const WARNING_REPLAY_S: f32 = 5.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Selection {
    Street(StreetId),
    Junction(JunctionId),
    Link([Point; 2]),
    /// A place that was found or listed, and has no details.
    Spot(Point),
    /// An index into the journeys of every protocol.
    Packet(usize),
    /// An index into the study's roadside units.
    Unit(usize),
}

/// What a click on the map does.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Tool {
    #[default]
    Explain,
    Link,
    Corridor,
    Flow,
    Area,
    Unit,
    HazardArea,
    Hazard,
}

/// The hazard warning that the map shows.
pub(super) struct WarningFocus {
    /// The scheme of the map, and of the second one beside it.
    pub(super) schemes: [usize; 2],
    pub(super) number: usize,
    /// The share of its time that has been replayed.
    pub(super) replayed: f32,
    pub(super) is_replaying: bool,
}

impl Default for WarningFocus {
    fn default() -> Self {
        Self { schemes: [0, 1], number: 0, replayed: 1.0, is_replaying: false }
    }
}

#[derive(Default)]
pub(super) struct Focus {
    pub(super) selection: Option<Selection>,
    /// These two change only through [`Self::open`].
    question: Question,
    tab: Tab,
    pub(super) tool: Tool,
    /// The first of the two points that the tool needs.
    pub(super) first_point: Option<Point>,
    /// Of the antennas at the ends of a link. `None` is that of a vehicle.
    pub(super) link_heights_m: [Option<f64>; 2],
    /// Of the area that is being drawn.
    pub(super) corners: Vec<Point>,
    /// The ends of the route that the corridor view shows.
    pub(super) corridor: Option<[Point; 2]>,
    pub(super) warning: WarningFocus,
    /// The roadside unit under the pointer, which a drag moves.
    pub(super) held_unit: Option<usize>,
    /// The protocol of the map, and of the second one beside it.
    pub(super) protocols: [usize; 2],
    pub(super) is_split: bool,
    /// The row of the decision that the map and the services show, and the one that the map holds it against.
    pub(super) alternative: usize,
    pub(super) baseline: Option<usize>,
    pub(super) timeline: Timeline,
    /// How many steps of the packet are shown.
    pub(super) replayed: f32,
    pub(super) is_replaying: bool,
    /// Where the map was clicked in the last frame, and how near to that a thing must be to be meant, in metres.
    pub(super) clicked: Option<(Point, f64)>,
    /// For the map to go to.
    pub(super) wanted_view: Option<Bounds>,
}

impl Focus {
    pub(super) fn question(&self) -> Question {
        self.question
    }

    pub(super) fn tab(&self) -> Tab {
        self.tab
    }

    /// Goes to the question of that page too, and leaves behind what belongs to the last one.
    pub(super) fn open(&mut self, tab: Tab) {
        self.tab = tab;
        if let Some(question) = tab.question().filter(|question| *question != self.question) {
            self.selection.take_if(|selection| {
                matches!(selection, Selection::Packet(_) | Selection::Link(_)) && tab != Tab::Packets
            });
            self.take_tool(Tool::Explain);
            (self.question, self.is_split) = (question, false);
        }
    }

    pub(super) fn take_tool(&mut self, tool: Tool) {
        (self.tool, self.first_point, self.corners) = (tool, None, Vec::new());
    }

    /// The protocol of each map.
    pub(super) fn shown_protocols(&self) -> &[usize] {
        &self.protocols[..1 + usize::from(self.is_split)]
    }

    pub(super) fn toggle_split(&mut self, scene: &Scene) {
        self.is_split = !self.is_split;
        if self.protocols[0] == self.protocols[1] {
            self.protocols[1] = (self.protocols[0] + 1) % scene.playback.protocols.len().max(1);
        }
        self.frame_packet(scene);
    }

    pub(super) fn journey<'a>(&self, scene: &'a Scene, protocol: usize) -> Option<&'a Journey> {
        let Some(Selection::Packet(index)) = self.selection else { return None };
        scene.playback.protocols.get(protocol)?.recording.journeys.get(index)
    }

    pub(super) fn select(&mut self, selection: Selection, scene: &Scene) {
        self.selection = Some(selection);
        self.open(match selection {
            Selection::Packet(_) => Tab::Packets,
            Selection::Spot(_) => self.tab,
            Selection::Street(_) | Selection::Junction(_) | Selection::Unit(_) if self.tab == Tab::Lists => Tab::Lists,
            _ => Tab::Details,
        });
        if let Some(journey) = self.journey(scene, self.protocols[0]) {
            self.timeline.stop_at(scene.playback.time_s(journey.record.planned.time));
            (self.replayed, self.is_replaying) = (0.0, true);
            self.frame_packet(scene);
        }
    }

    /// Brings all of the packet's way into view.
    pub(super) fn frame_packet(&mut self, scene: &Scene) {
        let journeys = self.shown_protocols().iter().filter_map(|&protocol| self.journey(scene, protocol));
        let points = |journey: &Journey| {
            journey
                .steps
                .iter()
                .map(|step| step.position)
                .chain([journey.origin])
                .chain(journey.target)
                .collect::<Vec<_>>()
        };
        self.wanted_view =
            Bounds::of(journeys.flat_map(points)).map(|bounds| bounds.padded(40.0 + 0.1 * bounds.size().max_element()));
    }

    /// Of the longer of the journeys that are shown.
    pub(super) fn replay_length(&self, scene: &Scene) -> f32 {
        let journeys = self.shown_protocols().iter().filter_map(|&protocol| self.journey(scene, protocol));
        journeys.map(|journey| journey.steps.len()).max().unwrap_or(0) as f32
    }

    pub(super) fn advance_replay(&mut self, scene: &Scene, elapsed_s: f32) {
        if self.warning.is_replaying {
            self.warning.replayed = (self.warning.replayed + elapsed_s / WARNING_REPLAY_S).min(1.0);
            self.warning.is_replaying = self.warning.replayed < 1.0;
        }
        if self.is_replaying {
            let length = self.replay_length(scene);
            self.replayed = (self.replayed + STEPS_PER_S.max(length / 20.0) * elapsed_s).min(length);
            self.is_replaying = self.replayed < length;
        }
    }

    /// Lets go of whatever means nothing in a scene that has taken the place of another.
    pub(super) fn change_scene(&mut self, scene: &Scene, is_same_map: bool) {
        self.selection.take_if(|selection| !is_same_map || matches!(selection, Selection::Packet(_)));
        self.first_point.take_if(|_| !is_same_map);
        self.corners.retain(|_| is_same_map);
        if !is_same_map {
            self.corridor = scene.whole_highway();
        }
        let (count, spreads) = (scene.playback.protocols.len(), &scene.playback.spreads);
        if let Some(first) = spreads.first() {
            self.warning.schemes = self.warning.schemes.map(|scheme| scheme.min(spreads.len() - 1));
            self.warning.number = self.warning.number.min(first.len().saturating_sub(1));
        }
        self.is_split &= count.max(spreads.len()) > 1;
        if count > 0 && (self.protocols.iter().any(|&index| index >= count) || self.protocols[0] == self.protocols[1]) {
            self.protocols = [0, count - 1];
        }
    }
}
