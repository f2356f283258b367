//! The five questions that the window answers, and the pages of each.

use egui::{Button, RichText, Ui, vec2};
use streetlink_study::{Study, Swept};

use super::theme;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Question {
    #[default]
    Reach,
    Choice,
    Build,
    Sure,
    HandIn,
}

/// A page of the panel on the right.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Tab {
    #[default]
    Streets,
    Sweep,
    Protocols,
    Radios,
    Packets,
    Hazard,
    Plan,
    Alternatives,
    Services,
    Units,
    Assumptions,
    Calibration,
    Report,
    /// These two go with every question.
    Lists,
    Details,
}

impl Question {
    pub(super) const ALL: [Self; 5] = [Self::Reach, Self::Choice, Self::Build, Self::Sure, Self::HandIn];

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Reach => "Will vehicles reach each other?",
            Self::Choice => "Which protocol, which radio?",
            Self::Build => "What should we build?",
            Self::Sure => "How sure is that?",
            Self::HandIn => "What do I hand in?",
        }
    }

    pub(super) fn tabs(self) -> &'static [(Tab, &'static str)] {
        match self {
            Self::Reach => &[(Tab::Streets, "Streets"), (Tab::Sweep, "Sweep")],
            Self::Choice => &[
                (Tab::Protocols, "Protocols"),
                (Tab::Packets, "Packets"),
                (Tab::Radios, "Radios"),
                (Tab::Hazard, "Hazard"),
            ],
            Self::Build => &[
                (Tab::Plan, "Plan"),
                (Tab::Alternatives, "Alternatives"),
                (Tab::Services, "Services"),
                (Tab::Units, "Own units"),
            ],
            Self::Sure => &[(Tab::Assumptions, "Assumptions"), (Tab::Calibration, "Drive test")],
            Self::HandIn => &[(Tab::Report, "Report")],
        }
    }

    /// Gives the first page of the question that is clicked.
    pub(super) fn bar_ui(self, ui: &mut Ui) -> Option<Tab> {
        let (colours, mut clicked) = (theme::colours(ui), None);
        ui.horizontal(|ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding) = (4.0, vec2(13.0, 5.0));
            for (question, number) in Self::ALL.into_iter().zip(1..) {
                let colour = if question == self { colours.accent } else { colours.ink };
                let text = RichText::new(format!("{number}  {}", question.title())).size(15.0).color(colour);
                let button = ui.add(Button::selectable(question == self, text));
                button.widget_info(|| {
                    egui::WidgetInfo::selected(egui::Role::Button, true, question == self, question.title())
                });
                clicked = button.clicked().then(|| question.tabs()[0].0).or(clicked);
            }
        });
        clicked
    }
}

impl Tab {
    pub(super) fn question(self) -> Option<Question> {
        Question::ALL.into_iter().find(|question| question.tabs().iter().any(|(tab, _)| *tab == self))
    }

    /// The page that answers what a study adds to the usual comparison, if it adds anything.
    pub(super) fn of(study: &Study) -> Option<Self> {
        match &study.sweep {
            _ if !study.alternatives.is_empty() => Some(Self::Alternatives),
            Some(sweep) if sweep.over == Swept::Profile => Some(Self::Radios),
            Some(_) => Some(Self::Sweep),
            None => None,
        }
    }
}
