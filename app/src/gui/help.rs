//! The window's help: the manual's glossary, with a search field.

use egui::{Context, Label, RichText, ScrollArea, TextEdit, Ui, vec2};

use super::{dialogs, theme};

const GLOSSARY: &str = include_str!("../../../docs/glossary.md");
const WIDTH: f32 = 820.0;
/// Of the first two columns. The meaning has the rest.
const COLUMN_WIDTHS: [f32; 2] = [150.0, 240.0];
/// What the dialog needs of the window's height beside its list.
const FRAME_HEIGHT: f32 = 280.0;

/// Streetlink's word, the field's, and their meaning.
type Row = [&'static str; 3];

/// One table of the glossary.
struct Topic {
    title: &'static str,
    rows: Vec<Row>,
}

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
            let limits = "models IEEE 802.11p. Its radio is an assumption until it is calibrated on a drive test";
            theme::note_ui(ui, &format!("Streetlink {version} {limits}."));
        };
        dialogs::question_ui(context, "What the words mean", body_ui, &[("Close", ())]).is_none()
    }
}

/// With the rows that hold `search`, in any case of letters.
fn topics(search: &str) -> Vec<Topic> {
    let search = search.trim().to_lowercase();
    let row =
        |line: &'static str| Row::try_from(line.trim_matches('|').split('|').map(str::trim).collect::<Vec<_>>()).ok();
    let topic = |section: &'static str| {
        // A table starts with its header and a rule.
        let rows = section.lines().filter(|line| line.starts_with('|')).skip(2).filter_map(row);
        let rows: Vec<Row> = rows.filter(|row| row.iter().any(|cell| cell.to_lowercase().contains(&search))).collect();
        Some(Topic { title: section.lines().next()?, rows }).filter(|topic| !topic.rows.is_empty())
    };
    GLOSSARY.split("\n## ").skip(1).filter_map(topic).collect()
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

    #[test]
    fn every_row_of_the_manuals_glossary_is_shown_and_has_no_markup() {
        let rows: Vec<Row> = topics("").into_iter().flat_map(|topic| topic.rows).collect();
        let written = GLOSSARY.lines().filter(|line| line.starts_with("| ") && !line.starts_with("| In Streetlink"));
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
