//! Lays out the report's tables.

use std::borrow::Cow;

use egui::{Align, ScrollArea, Sense, TextStyle, Ui, vec2};
use streetlink_report::tables::Table;

use crate::gui::theme;

/// Figures get the width that they need, and the labels the rest. Where that is too much, intervals go
/// under their figures, or labels above their rows, or both. A table that still does not fit scrolls sideways.
pub(super) fn table_ui(ui: &mut Ui, table: &Table) {
    const GAP: f32 = 10.0;
    const LEAST_FIGURE_WIDTH: f32 = 52.0;
    const LEAST_LABEL_WIDTH: f32 = 92.0;
    let colours = theme::colours(ui);
    let font = egui::FontId::new(13.0, TextStyle::Body.resolve(ui.style()).family);
    let width_of = |text: &str| ui.painter().layout_no_wrap(text.to_owned(), font.clone(), colours.ink).size().x;
    let figure_widths = |table: &Table| -> Vec<f32> {
        let column_width = |column: usize| {
            let cells = table.rows.iter().map(|row| row.cells[column - 1].as_str());
            cells.chain(table.columns[column].split(' ')).map(width_of).fold(LEAST_FIGURE_WIDTH, f32::max).ceil() + GAP
        };
        (1..table.columns.len()).map(column_width).collect()
    };
    let whole_width = ui.available_width() - 2.0;
    let spare_width = |widths: &[f32]| whole_width - widths.iter().sum::<f32>();
    let longest_word = table.rows.iter().flat_map(|row| row.label.split(' ')).map(width_of).fold(0.0, f32::max);
    let has_room_for_labels = |widths: &[f32]| spare_width(widths) >= LEAST_LABEL_WIDTH.max(longest_word + GAP);
    let (mut table, mut widths) = (Cow::Borrowed(table), figure_widths(table));
    if !has_room_for_labels(&widths) {
        let mut split = Table::clone(&table);
        split.rows.iter_mut().flat_map(|row| &mut row.cells).for_each(|cell| {
            *cell = cell.replace(" ±", "\n±").replace(" (", "\n(").replace(": ", ":\n").replace(" to tell", "\nto tell")
        });
        let split_widths = figure_widths(&split);
        if has_room_for_labels(&split_widths) || spare_width(&widths) < 0.0 {
            (table, widths) = (Cow::Owned(split), split_widths);
        }
    }
    let is_stacked = !has_room_for_labels(&widths);
    widths.insert(0, spare_width(&widths).max(0.0));

    let row_ui = |ui: &mut Ui, cells: Vec<&String>, help: &str, colour| {
        let layout = |(index, (text, width)): (usize, (&&String, &f32))| {
            let width = if index == 0 && is_stacked { whole_width } else { *width - GAP / 2.0 };
            let mut job = egui::text::LayoutJob::simple((*text).clone(), font.clone(), colour, width);
            job.halign = if index == 0 { Align::LEFT } else { Align::RIGHT };
            ui.painter().layout_job(job)
        };
        let galleys: Vec<_> = cells.iter().zip(&widths).enumerate().map(layout).collect();
        let above = if is_stacked && !cells[0].is_empty() { galleys[0].size().y } else { 0.0 };
        let height =
            above + galleys.iter().skip(is_stacked.into()).map(|galley| galley.size().y).fold(0.0, f32::max) + 7.0;
        let (rect, response) = ui.allocate_exact_size(vec2(widths.iter().sum(), height), Sense::hover());
        if help == streetlink_report::alternatives::RECOMMENDED {
            ui.painter().rect_filled(rect, 0.0, colours.tint);
        }
        let mut right = rect.left();
        for (index, (galley, width)) in galleys.into_iter().zip(&widths).enumerate() {
            right += width;
            let x = if index == 0 { rect.left() } else { right };
            let y = if index == 0 && is_stacked {
                rect.top() + 3.0
            } else {
                rect.center().y + (above - galley.size().y) / 2.0
            };
            ui.painter().galley(egui::pos2(x, y), galley, colour);
        }
        ui.painter().hline(
            rect.x_range(),
            rect.bottom() - 0.5,
            (1.0, if colour == colours.ink { colours.rule } else { colour }),
        );
        let spoken = || cells.iter().map(|cell| cell.as_str()).collect::<Vec<_>>().join("; ");
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, spoken()));
        if !help.is_empty() {
            response.on_hover_text(help);
        }
    };
    ui.add_space(4.0);
    ScrollArea::horizontal().id_salt(ui.next_auto_id()).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        row_ui(ui, table.columns.iter().collect(), "", colours.accent);
        for row in &table.rows {
            row_ui(ui, [&row.label].into_iter().chain(&row.cells).collect(), row.help, colours.ink);
        }
    });
}
