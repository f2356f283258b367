//! The window's help: the manual's glossary, with a search field.

use egui::{Context, Label, RichText, ScrollArea, TextEdit, Ui, vec2};

use super::glossary::{Topic, topics};
use super::{dialogs, theme};

const WIDTH: f32 = 820.0;
/// Of the first two columns. The meaning has the rest.
const COLUMN_WIDTHS: [f32; 2] = [150.0, 240.0];
/// What the dialog needs of the window's height beside its list.
const FRAME_HEIGHT: f32 = 280.0;

#[derive(Default)]
pub(super) struct Help {
    search: String,
}

impl Help {
    /// Says whether it stays open.
    pub(super) fn help_ui(&mut self, context: &Context) -> bool {
        let body_ui = |ui: &mut Ui| {
            ui.set_width(WIDTH);
            let field = TextEdit::singleline(&mut self.search).hint_text("Search, such as PDR or penetration");
            let field = ui.add(field.desired_width(f32::INFINITY));
            field.widget_info(|| egui::WidgetInfo::labeled(egui::Role::TextInput, true, "Search the words"));
            if ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
            let muted = theme::colours(ui).muted;
            row_ui(ui, ["In Streetlink", "In the field", "Meaning"].map(|title| RichText::new(title).color(muted)));
            let height = (context.content_rect().height() - FRAME_HEIGHT).min(620.0);
            ui.allocate_ui(vec2(WIDTH, height), |ui| {
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| topics_ui(ui, &topics(&self.search)));
            });
            ui.separator();
            let version = env!("CARGO_PKG_VERSION");
            theme::note_ui(
                ui,
                &format!("Streetlink {version}. Point at any of these words in the window for its meaning."),
            );
        };
        dialogs::question_ui(context, "What the words mean", body_ui, &[("Close", ())]).is_none()
    }
}

fn topics_ui(ui: &mut Ui, topics: &[Topic]) {
    for topic in topics {
        theme::title_ui(ui, topic.title);
        topic.rows.iter().for_each(|row| row_ui(ui, row.map(RichText::new)));
        ui.add_space(4.0);
    }
    if topics.is_empty() {
        theme::note_ui(ui, "The glossary does not have that word.");
    }
}

fn row_ui(ui: &mut Ui, cells: [RichText; 3]) {
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 16.0;
        for (column, text) in cells.into_iter().enumerate() {
            let width = COLUMN_WIDTHS.get(column).copied().unwrap_or(ui.available_width() - 12.0);
            ui.allocate_ui(vec2(width, 0.0), |ui| {
                ui.set_width(width);
                ui.add(Label::new(text.size(13.0)).wrap().selectable(true));
            });
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gui::glossary::{Row, TEXT};

    #[test]
    fn every_row_of_the_manuals_glossary_is_shown_and_has_no_markup() {
        let rows: Vec<Row> = topics("").into_iter().flat_map(|topic| topic.rows).collect();
        let written = TEXT.lines().filter(|line| line.starts_with("| ") && !line.starts_with("| In Streetlink"));
        assert_eq!(rows.len(), written.count());
        assert!(rows.iter().flatten().all(|cell| !cell.is_empty() && !cell.contains(['`', '*', '['])));
    }

    #[test]
    fn each_term_of_the_field_leads_to_the_products_word() {
        for (term, word) in [
            ("vanet", "vehicle network"),
            ("V2X", "vehicle network"),
            ("RSU", "roadside unit, unit"),
            ("PDR", "delivered, delivery"),
            ("NLOS", "blocked"),
            ("DCF", "access"),
            ("CBR", "channel load, busy ratio"),
            (" penetration ", "equipment rate"),
        ] {
            assert_eq!(topics(term)[0].rows[0][0], word);
        }
    }
}
