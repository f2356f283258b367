//! Which layers are shown, and the bar above the map that chooses them.

use std::sync::Arc;

use egui::{Button, Checkbox, Slider, Ui};
use streetlink_sim::LossCause;
use streetlink_study::Results;
use streetlink_study::results::Plan;

use super::context::MapContext;
use super::decisions::StreetShares;
use super::{backbone, hazard, references, totals};
use crate::gui::command::Command;
use crate::gui::focus::{Focus, Tool};
use crate::gui::question::{Question, Tab};
use crate::gui::scene::Planned;
use crate::gui::scene::Scene;
use crate::gui::theme;

/// The layers that would hide each other, of which one is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    LinkStates,
    Reliability,
    Partitions,
    Losses,
    Load,
    Awareness,
    Beliefs,
    Coverage,
    Backbone,
    Warning,
    Heard,
    Counts,
    Alternatives,
    Services,
}

const SUBJECTS: [(Subject, &str, &str); 14] = [
    (
        Subject::LinkStates,
        "Link states",
        "A street is up while one group of linked vehicles is in radio contact with all of it.",
    ),
    (Subject::Reliability, "Reliability", "The share of the measured time that each street is up."),
    (Subject::Partitions, "Partitions", "The groups of vehicles that reach each other."),
    (Subject::Losses, "Losses", "Where a protocol loses packets, by cause."),
    (
        Subject::Load,
        "Channel load",
        "The share of the time that a radio finds the channel busy: the channel busy ratio (CBR).",
    ),
    (
        Subject::Awareness,
        "Awareness",
        "Where awareness fails: the share of the messages from each place that vehicles near by miss.",
    ),
    (Subject::Beliefs, "Beliefs", "What MIRP's or RIVER's vehicles believe of each street, beside its true state."),
    (
        Subject::Coverage,
        "Coverage",
        "The share of each street's vehicles that the units cover, with those of the plan.",
    ),
    (
        Subject::Alternatives,
        "Each alternative",
        "The streets and the units of one alternative, or its difference from another.",
    ),
    (Subject::Services, "Pass or fail", "Where the safety services pass and fail."),
    (Subject::Backbone, "Backbone", "VSR's dominators, and the clusters round them."),
    (Subject::Warning, "Warning", "How a hazard warning spreads, and whom it misses."),
    (Subject::Counts, "Counts", "How well the traffic meets each count, by the GEH statistic. Under 5 is good."),
    (Subject::Heard, "Heard", "The share of the chosen unit's messages that a vehicle receives."),
];

impl Subject {
    /// Why a scene cannot show it.
    fn lack(self, scene: &Scene) -> Option<&'static str> {
        let protocols = &scene.playback.protocols;
        match self {
            Self::LinkStates | Self::Reliability | Self::Beliefs if !scene.map().has_streets() => {
                Some("This map has no streets.")
            }
            Self::Losses if protocols.is_empty() => Some("Run the study first."),
            Self::Load if totals::load(scene, 0).is_empty() => scene.unrecorded().or(Some("Run the study first.")),
            Self::Beliefs if protocols.iter().all(|protocol| protocol.beliefs.is_empty()) => {
                scene.unrecorded().or(Some("Run the study with MIRP or RIVER first."))
            }
            _ => None,
        }
    }

    /// Whether it helps to answer a question.
    fn belongs_to(self, question: Question) -> bool {
        let own: &[Self] = match question {
            Question::Reach => &[Self::LinkStates, Self::Reliability, Self::Partitions, Self::Counts],
            Question::Choice => &[
                Self::LinkStates,
                Self::Losses,
                Self::Load,
                Self::Awareness,
                Self::Beliefs,
                Self::Backbone,
                Self::Warning,
            ],
            Question::Build | Question::HandIn => {
                &[Self::Reliability, Self::Coverage, Self::Alternatives, Self::Services]
            }
            Question::Sure => &[Self::Reliability, Self::Coverage, Self::Alternatives, Self::Counts],
        };
        self == Self::Heard || own.contains(&self)
    }

    pub(super) fn title(self) -> &'static str {
        SUBJECTS.iter().find(|(subject, ..)| *subject == self).map_or("", |(_, title, _)| title)
    }

    pub(super) fn is_of_a_protocol(self) -> bool {
        matches!(self, Self::Losses | Self::Load | Self::Beliefs | Self::Backbone)
    }

    /// Whether it shows another time than the timeline's, or a sum over all.
    fn is_timeless(self) -> bool {
        matches!(
            self,
            Self::Losses
                | Self::Load
                | Self::Awareness
                | Self::Coverage
                | Self::Warning
                | Self::Heard
                | Self::Counts
                | Self::Alternatives
                | Self::Services
        )
    }
}

pub(super) struct Layers {
    /// It is kept while a scene cannot show it, for the next that can.
    wanted: Subject,
    ticked: Overlays,
    pub(super) opacities: Opacities,
    pub(super) hidden_causes: Vec<LossCause>,
    /// The plan, while it fits the map.
    pub(super) planned: Option<Arc<Planned>>,
    newest_plan: Option<u64>,
    question: Question,
    /// The layer of the last frame's page.
    followed: Option<Subject>,
    /// The chosen unit, while the map shows where it is heard.
    pub(super) unit: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Opacities {
    pub(super) base: f32,
    pub(super) subject: f32,
    pub(super) voids: f32,
    pub(super) vehicles: f32,
}

#[derive(Clone, Copy)]
pub(super) struct Overlays {
    pub(super) junctions: bool,
    pub(super) voids: bool,
    pub(super) vehicles: bool,
    pub(super) links: bool,
    pub(super) roles: bool,
    pub(super) names: bool,
}

impl Default for Layers {
    fn default() -> Self {
        let ticked = Overlays { junctions: true, voids: true, vehicles: true, links: false, roles: false, names: true };
        Self {
            wanted: Subject::LinkStates,
            ticked,
            opacities: Opacities { base: 1.0, subject: 1.0, voids: 0.6, vehicles: 1.0 },
            hidden_causes: Vec::new(),
            planned: None,
            newest_plan: None,
            question: Question::default(),
            followed: None,
            unit: None,
        }
    }
}

impl Layers {
    /// A new plan is shown at once.
    pub(super) fn take_plan(&mut self, planned: Option<Arc<Planned>>) {
        if planned.as_ref().is_some_and(|planned| self.newest_plan.replace(planned.id) != Some(planned.id)) {
            self.wanted = Subject::Coverage;
        }
        self.planned = planned;
    }

    /// A page that has a layer of its own brings it up, when it is opened and when that layer first has something to show.
    pub(super) fn follow(&mut self, scene: &Scene, focus: &mut Focus) {
        self.question = focus.question();
        let own: &[Subject] = match focus.tab() {
            Tab::Protocols => &[Subject::Losses],
            Tab::Radios => &[Subject::Awareness, Subject::LinkStates],
            Tab::Hazard => &[Subject::Warning],
            Tab::Plan | Tab::Units => &[Subject::Coverage],
            Tab::Alternatives => &[Subject::Alternatives],
            Tab::Services => &[Subject::Services],
            Tab::Assumptions | Tab::Report => &[Subject::Alternatives, Subject::Coverage],
            _ => &[],
        };
        let own = own.iter().copied().find(|own| self.can_show(*own, scene));
        if std::mem::replace(&mut self.followed, own) != own {
            own.into_iter().for_each(|own| self.choose(own, scene, focus));
        }
    }

    /// The plan whose coverage is shown.
    pub(super) fn shown_plan(&self, scene: &Scene) -> Option<&Plan> {
        self.planned
            .as_ref()
            .filter(|_| self.subject(scene) == Subject::Coverage)
            .map(|planned| planned.proposal.plan())
    }

    /// The results of the alternative that is shown.
    pub(super) fn shown_alternative<'a>(&self, scene: &'a Scene, focus: &Focus) -> Option<&'a Results> {
        let is_shown = matches!(self.subject(scene), Subject::Alternatives | Subject::Services)
            && focus.journey(scene, 0).is_none();
        scene.decision.as_ref().filter(|_| is_shown).map(|_| scene.results_of(focus.alternative))
    }

    /// Those that colour the streets, unless their states do.
    pub(super) fn shares<'a>(&'a self, scene: &'a Scene, focus: &Focus) -> Option<StreetShares<'a>> {
        match (self.subject(scene), &self.planned) {
            (Subject::Alternatives, _) => StreetShares::of_alternative(scene, focus),
            (Subject::Coverage, Some(planned)) => {
                Some(StreetShares::of_coverage(planned.id, &planned.proposal.plan().street_coverage))
            }
            (Subject::Coverage, None) => {
                Some(StreetShares::of_coverage(scene.id, &scene.results.coverage.as_ref()?.by_street))
            }
            _ => None,
        }
    }

    /// Some subjects have no place in the bar until there is something to show.
    fn is_offered(&self, subject: Subject, scene: &Scene) -> bool {
        match subject {
            _ if !subject.belongs_to(self.question) => false,
            Subject::Coverage => self.planned.is_some() || scene.is_full_run() && scene.results.coverage.is_some(),
            Subject::Alternatives => scene.decision.is_some() && scene.map().has_streets(),
            Subject::Services => {
                [&scene.results].into_iter().chain(&scene.results.alternatives).any(|own| !own.services.is_empty())
            }
            Subject::Counts => scene.results.counts.is_some(),
            Subject::Awareness => streetlink_report::awareness::failures(&scene.results).is_some(),
            Subject::Heard => self.unit.is_some() && scene.map().has_streets(),
            Subject::Backbone => scene.playback.protocols.iter().any(backbone::is_built_by),
            Subject::Warning => scene.playback.spreads.iter().any(|spreads| !spreads.is_empty()),
            _ => true,
        }
    }

    fn can_show(&self, subject: Subject, scene: &Scene) -> bool {
        subject.lack(scene).is_none() && self.is_offered(subject, scene)
    }

    pub(super) fn subject(&self, scene: &Scene) -> Subject {
        let subjects = [Subject::Heard, self.wanted, Subject::LinkStates, Subject::Reliability];
        subjects.into_iter().find(|subject| self.can_show(*subject, scene)).unwrap_or(Subject::Partitions)
    }

    /// Those that are ticked and go with a subject, or without one with a packet. What is of one instant would mislead
    /// beside a sum over all seeds.
    pub(super) fn overlays(&self, scene: &Scene, subject: Option<Subject>) -> Overlays {
        let is_sum = subject.is_some_and(Subject::is_timeless);
        Overlays {
            junctions: matches!(subject, Some(Subject::LinkStates | Subject::Reliability | Subject::Beliefs)),
            voids: self.ticked.voids && scene.map().has_streets() && !is_sum && subject != Some(Subject::Backbone),
            vehicles: self.ticked.vehicles
                && !is_sum
                && !matches!(subject, Some(Subject::Partitions | Subject::Backbone)),
            links: self.ticked.links && !is_sum,
            roles: self.ticked.roles && !is_sum,
            ..self.ticked
        }
    }

    /// Whether any protocol of the scene has coordinators, and masters.
    pub(super) fn roles_in(scene: &Scene) -> [bool; 2] {
        let results = &scene.results.protocols;
        [
            results.iter().any(|result| result.junction_detection.is_some()),
            results.iter().any(|result| result.masters.is_some()),
        ]
    }

    pub(super) fn bar_ui(&mut self, ui: &mut Ui, scene: &Scene, focus: &mut Focus, context: &mut MapContext<'_>) {
        let offered = SUBJECTS.iter().filter(|(subject, ..)| self.is_offered(*subject, scene)).count();
        let is_wide = ui.available_width()
            > if self.question == Question::Choice { 450.0 } else { 350.0 } + 85.0 * offered as f32;
        ui.horizontal_wrapped(|ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) =
                (2.0, if is_wide { 7.0 } else { 5.0 });
            self.subjects_ui(ui, scene, focus);
            if is_wide {
                _ = ui.separator()
            } else {
                ui.end_row()
            }
            ui.spacing_mut().item_spacing.x = 6.0;
            theme::menu_ui(ui, "Overlays", true, |ui| self.overlays_ui(ui, scene, focus, context));
            context.commands.extend(
                ui.button("Find…")
                    .on_hover_text("A street, a junction, a place, a unit or coordinates (Ctrl+F)")
                    .clicked()
                    .then_some(Command::Find),
            );
            let link = ui.add(Button::new("Link budget").selected(focus.tool == Tool::Link));
            if link.on_hover_text("Click two points for the way that a signal takes between them.").clicked() {
                focus.take_tool(if focus.tool == Tool::Link { Tool::Explain } else { Tool::Link });
            }
            let is_open = focus.corridor.is_some() || focus.tool == Tool::Corridor;
            let corridor = ui.add_enabled(scene.map().has_streets(), Button::new("Corridor").selected(is_open));
            if corridor
                .on_hover_text("Position against time along a route, with its vehicles, partitions and voids.")
                .clicked()
            {
                focus.corridor = scene.whole_highway().filter(|_| !is_open);
                focus.take_tool(if is_open || focus.corridor.is_some() { Tool::Explain } else { Tool::Corridor });
            }
            if self.question != Question::Choice {
                return;
            }
            let is_warning = self.subject(scene) == Subject::Warning;
            let choices = if is_warning { scene.playback.spreads.len() } else { scene.playback.protocols.len() };
            let split =
                ui.add_enabled(choices > 1 || focus.is_split, Button::new("Side by side").selected(focus.is_split));
            let split = split
                .on_hover_text("Two protocols on linked maps.")
                .on_disabled_hover_text("Run the study with two protocols first.");
            if split.clicked() {
                focus.toggle_split(scene);
                if focus.is_split && !self.wanted.is_of_a_protocol() && !is_warning {
                    self.wanted = Subject::Losses;
                }
            }
        });
    }

    fn subjects_ui(&mut self, ui: &mut Ui, scene: &Scene, focus: &mut Focus) {
        let is_replaying = focus.journey(scene, 0).is_some();
        for (subject, label, help) in SUBJECTS {
            if !self.is_offered(subject, scene) {
                continue;
            }
            let (lack, is_shown) = (subject.lack(scene), self.subject(scene) == subject && !is_replaying);
            let button = ui.add_enabled(lack.is_none(), Button::selectable(is_shown, label));
            if button
                .on_hover_text(help)
                .on_disabled_hover_text(format!("{help} {}", lack.unwrap_or_default()))
                .clicked()
                && subject != Subject::Heard
            {
                focus.selection.take_if(|_| is_replaying || self.unit.is_some());
                self.choose(subject, scene, focus);
            }
        }
    }

    /// Goes to a warning or a protocol that the subject can show.
    fn choose(&mut self, subject: Subject, scene: &Scene, focus: &mut Focus) {
        self.wanted = subject;
        if subject == Subject::Warning {
            focus.wanted_view = hazard::extent(scene);
            hazard::go_to_warning(scene, focus, focus.warning.number);
        }
        let has_it = |&index: &usize| match subject {
            Subject::Beliefs => !scene.playback.protocols[index].beliefs.is_empty(),
            Subject::Backbone => backbone::is_built_by(&scene.playback.protocols[index]),
            _ => false,
        };
        let fitting = || (0..scene.playback.protocols.len()).filter(has_it);
        if fitting().next().is_some() && !focus.shown_protocols().iter().all(has_it) {
            focus.protocols = [fitting().next(), fitting().next_back()].map(Option::unwrap_or_default);
        }
    }

    fn overlays_ui(&mut self, ui: &mut Ui, scene: &Scene, focus: &Focus, context: &mut MapContext<'_>) {
        ui.spacing_mut().item_spacing.y = 6.0;
        let has_streets = scene.map().has_streets();
        let is_instant = focus.journey(scene, 0).is_some() || !self.subject(scene).is_timeless();
        let overlays = [
            (
                &mut self.ticked.voids,
                has_streets && is_instant,
                "Voids",
                "Stretches of street that no equipped vehicle reaches.",
            ),
            (&mut self.ticked.vehicles, is_instant, "Vehicles", "The traffic of the first seed."),
            (
                &mut self.ticked.links,
                is_instant,
                "Radio links",
                "Between vehicles whose signal reaches the sensitivity.",
            ),
            (
                &mut self.ticked.roles,
                is_instant && Self::roles_in(scene).contains(&true),
                "Masters and coordinators",
                "Of MIRP and GPCR, once they have run.",
            ),
            (
                &mut self.ticked.names,
                has_streets,
                "Street names",
                "With those of places, where there is room for them.",
            ),
        ];
        for (is_on, is_possible, label, help) in overlays {
            ui.add_enabled(is_possible, Checkbox::new(is_on, label)).on_hover_text(help).on_disabled_hover_text(help);
        }
        ui.separator();
        theme::note_ui(ui, "Opacity");
        let (title, Opacities { base, subject, voids, vehicles }) = (self.subject(scene).title(), &mut self.opacities);
        for (opacity, label) in [
            (vehicles, "the vehicles"),
            (subject, &*title.to_lowercase()),
            (voids, "the voids"),
            (base, "the base map"),
        ] {
            ui.add(Slider::new(opacity, 0.0..=1.0).show_value(false).smart_aim(false).text(format!("of {label}")));
        }
        references::list_ui(ui, context.references, context.commands);
        if ui.button("Map tiles…").clicked() {
            context.commands.push(Command::Tiles);
            ui.close();
        }
    }
}
