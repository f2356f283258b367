//! The list of the recorded packets.

use egui::{Align2, Button, FontId, ScrollArea, Sense, Ui, vec2};
use streetlink_report::format::{MISSING, count, counted, distance, milliseconds};
use streetlink_sim::{Fate, Journey, LossCause};

use crate::gui::focus::{Focus, Selection};
use crate::gui::marker::Marker;
use crate::gui::scene::Scene;
use crate::gui::{form, theme};

const ROW_HEIGHT: f32 = 22.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum PacketFilter {
    #[default]
    All,
    Delivered,
    Lost,
    LostThoughReachable,
    LostTo(LossCause),
}

impl PacketFilter {
    fn title(self) -> &'static str {
        match self {
            Self::All => "Any",
            Self::Delivered => "Delivered",
            Self::Lost => "Lost",
            Self::LostThoughReachable => "Lost, though reachable",
            Self::LostTo(cause) => cause.title(),
        }
    }

    /// The indices of the journeys that pass.
    pub(super) fn apply(self, journeys: &[Journey]) -> Vec<usize> {
        let passes = |journey: &Journey| match (self, journey.record.fate) {
            (Self::All, _) | (Self::Delivered, Fate::Delivered { .. }) | (Self::Lost, Fate::Lost { .. }) => true,
            (Self::LostThoughReachable, Fate::Lost { .. }) => journey.record.planned.reachable,
            (Self::LostTo(wanted), Fate::Lost { cause, .. }) => cause == wanted,
            _ => false,
        };
        (0..journeys.len()).filter(|&index| passes(&journeys[index])).collect()
    }
}

pub(super) fn fate_text(fate: Fate) -> String {
    match fate {
        Fate::Delivered { delay_ns, hops } => {
            format!("Delivered: {}, {}", counted(hops.into(), "hop"), milliseconds(delay_ns))
        }
        Fate::Lost { cause, .. } => format!("Lost: {}", cause.title().to_lowercase()),
    }
}

pub(super) fn packets_ui(ui: &mut Ui, scene: &Scene, focus: &mut Focus, filter: &mut PacketFilter) {
    let results = &scene.results.protocols;
    form::combo_ui(ui, "Protocol", &results[focus.protocols[0]].label, |ui| {
        results
            .iter()
            .enumerate()
            .for_each(|(index, result)| _ = ui.selectable_value(&mut focus.protocols[0], index, &result.label));
    });
    let journeys = &scene.playback.protocols[focus.protocols[0]].recording.journeys;
    form::combo_ui(ui, "Fate", filter.title(), |ui| {
        let kinds = [PacketFilter::All, PacketFilter::Delivered, PacketFilter::Lost, PacketFilter::LostThoughReachable];
        for kind in kinds.into_iter().chain(
            LossCause::LIST.iter().copied().map(PacketFilter::LostTo).filter(|kind| !kind.apply(journeys).is_empty()),
        ) {
            let number = count(kind.apply(journeys).len() as u64);
            let row = ui.add(Button::selectable(kind == *filter, kind.title()).right_text(number));
            *filter = if row.clicked() { kind } else { *filter };
        }
    });
    let shown = filter.apply(journeys);
    let all = counted(journeys.len() as u64, "recorded packet");
    theme::note_ui(
        ui,
        &format!("{} of the {all} of the first seed. Click one to replay it.", count(shown.len() as u64)),
    );
    ui.spacing_mut().item_spacing.y = 0.0;
    row_ui(ui, ["Packet", "Sent, s", "Distance", "Fate"], None);
    ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, shown.len(), |ui, rows| {
        for &index in &shown[rows] {
            let (number, record) = (journeys[index].number + 1, journeys[index].record);
            let sent = format!("{:.1}", scene.playback.time_s(record.planned.time));
            let apart = record.planned.distance_m.map_or(MISSING.to_owned(), distance);
            if row_ui(ui, [&number.to_string(), &sent, &apart, &fate_text(record.fate)], Some(record.fate)) {
                focus.select(Selection::Packet(index), scene);
            }
        }
    });
}

/// The heading has no fate. Says whether the row is clicked.
fn row_ui(ui: &mut Ui, cells: [&str; 4], fate: Option<Fate>) -> bool {
    let colours = theme::colours(ui);
    let (rect, response) = ui.allocate_exact_size(
        vec2(ui.available_width(), ROW_HEIGHT),
        if fate.is_some() { Sense::click() } else { Sense::hover() },
    );
    if fate.is_some() && (response.hovered() || response.has_focus()) {
        ui.painter().rect_filled(rect, 2.0, colours.tint);
    }
    let (ink, rule) = if fate.is_some() { (colours.ink, colours.rule) } else { (colours.accent, colours.accent) };
    for (cell, x) in cells.into_iter().zip([42.0, 98.0, 164.0, 196.0]) {
        let align = if x < 190.0 { Align2::RIGHT_CENTER } else { Align2::LEFT_CENTER };
        ui.painter().text(rect.left_center() + vec2(x, 0.0), align, cell, FontId::proportional(13.0), ink);
    }
    if let Some(Fate::Lost { cause, .. }) = fate {
        ui.painter().add(Marker::of_loss(cause, colours).at(rect.left_center() + vec2(184.0, 0.0)));
    }
    ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, (1.0, rule));
    response
        .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Packet {}", cells.join("; "))));
    response.clicked()
}
