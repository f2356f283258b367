//! The findings, the comparison table and the export.

use std::path::Path;

use egui::{Align, Button, Layout, RichText, ScrollArea, Sense, TextStyle, Ui, vec2};
use streetlink_report::findings;
use streetlink_report::tables::{self, Table};

use super::dialogs::Purpose;
use super::job::Scene;
use super::theme;
use super::workbench::Command;

pub(super) fn results_ui(
    ui: &mut Ui,
    scene: &Scene,
    is_stale: bool,
    report: Option<&Path>,
    commands: &mut Vec<Command>,
) {
    let results = &scene.finished.results;
    ui.horizontal(|ui| {
        ui.heading("Results");
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let export = ui
                .add_enabled(scene.is_full_run, Button::new("Export report…"))
                .on_disabled_hover_text("Press Run first.");
            commands.extend(export.clicked().then_some(Command::Ask(Purpose::Export)));
        });
    });
    ui.separator();
    if is_stale {
        theme::warning_ui(
            ui,
            "The study has changed since these results and overlays were made. Press Run to bring them up to date.",
        );
    }
    if let Some(report) = report {
        theme::note_ui(ui, &format!("Saved {}", report.display()));
    }
    // New results start at the top.
    ScrollArea::vertical().id_salt((&results.setup.study, scene.is_full_run)).auto_shrink(false).show(ui, |ui| {
        theme::note_ui(ui, &findings::setup(results));
        let mut findings = findings::all(results).into_iter();
        let headline = if scene.is_full_run {
            findings.next()
        } else {
            Some("This is a first look at one seed. Press Run to compare the protocols.".to_owned())
        };
        if let Some(headline) = headline {
            theme::callout_ui(ui, theme::TINT, RichText::new(headline).size(15.0));
        }
        results.warnings.iter().for_each(|warning| theme::warning_ui(ui, warning));
        if let Some(table) = tables::comparison(results) {
            table_ui(ui, &table);
            theme::note_ui(ui, &findings::interval_note(results));
        }
        findings.for_each(|finding| _ = ui.label(finding));
        let main = [
            tables::losses(results),
            tables::by_distance(results).into_iter().next(),
            tables::differences(results),
            tables::awareness(results),
        ];
        let more = [tables::connectivity(results)]
            .into_iter()
            .chain(tables::beliefs(results))
            .chain(tables::bytes_on_air(results));
        main.into_iter().flatten().chain(more).for_each(|table| table_ui(ui, &table));
    });
}

/// Figures get the width that they need, and the labels the rest. A table that still does not fit scrolls sideways.
fn table_ui(ui: &mut Ui, table: &Table) {
    const GAP: f32 = 14.0;
    const LEAST_FIGURE_WIDTH: f32 = 52.0;
    const LEAST_LABEL_WIDTH: f32 = 110.0;
    let font = egui::FontId::new(13.5, TextStyle::Body.resolve(ui.style()).family);
    let width_of = |text: &str| ui.painter().layout_no_wrap(text.to_owned(), font.clone(), theme::INK).size().x;
    let column_width = |column: usize| {
        let cells = table.rows.iter().map(|row| row.cells[column - 1].as_str());
        cells.chain(table.columns[column].split(' ')).map(width_of).fold(LEAST_FIGURE_WIDTH, f32::max).ceil() + GAP
    };
    let mut widths: Vec<f32> = (1..table.columns.len()).map(column_width).collect();
    widths.insert(0, (ui.available_width() - 2.0 - widths.iter().sum::<f32>()).max(LEAST_LABEL_WIDTH));

    let row_ui = |ui: &mut Ui, cells: Vec<&String>, help: &str, colour| {
        let layout = |(index, (text, width)): (usize, (&&String, &f32))| {
            let mut job = egui::text::LayoutJob::simple((*text).clone(), font.clone(), colour, *width - GAP / 2.0);
            job.halign = if index == 0 { Align::LEFT } else { Align::RIGHT };
            ui.painter().layout_job(job)
        };
        let galleys: Vec<_> = cells.iter().zip(&widths).enumerate().map(layout).collect();
        let height = galleys.iter().map(|galley| galley.size().y).fold(0.0, f32::max) + 7.0;
        let (rect, response) = ui.allocate_exact_size(vec2(widths.iter().sum(), height), Sense::hover());
        let mut right = rect.left();
        for (index, (galley, width)) in galleys.into_iter().zip(&widths).enumerate() {
            right += width;
            let x = if index == 0 { rect.left() } else { right };
            ui.painter().galley(egui::pos2(x, rect.center().y - galley.size().y / 2.0), galley, colour);
        }
        ui.painter().hline(
            rect.x_range(),
            rect.bottom() - 0.5,
            (1.0, if colour == theme::INK { theme::RULE } else { colour }),
        );
        let spoken = || cells.iter().map(|cell| cell.as_str()).collect::<Vec<_>>().join("; ");
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, spoken()));
        if !help.is_empty() {
            response.on_hover_text(help);
        }
    };
    ui.add_space(4.0);
    ScrollArea::horizontal().id_salt(&table.columns[0]).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        row_ui(ui, table.columns.iter().collect(), "", theme::ACCENT);
        for row in &table.rows {
            row_ui(ui, [&row.label].into_iter().chain(&row.cells).collect(), row.help, theme::INK);
        }
    });
}
