//! The first rows of a table, with what each column is used for.

use egui::{Grid, RichText, ScrollArea, Ui};
use streetlink_traffic::{Columns, TableHead};

use super::choices::role_label;
use crate::gui::theme;

const CELL_LETTERS: usize = 34;

pub(super) fn rows_ui(ui: &mut Ui, head: &TableHead, used: Option<&Columns>, shown_rows: usize) {
    let mut used = used.cloned().unwrap_or_default();
    let is_read = used.time.is_some();
    let roles = used.all_roles();
    let role_of =
        |label| roles.iter().find(|(_, column)| column.as_ref() == Some(label)).map(|(role, _)| role_label(role));
    let roles: Vec<Option<&str>> = head.labels.iter().map(role_of).collect();
    ScrollArea::horizontal().auto_shrink([false, true]).show(ui, |ui| {
        Grid::new("first rows").striped(true).spacing([22.0, 2.0]).min_row_height(17.0).show(ui, |ui| {
            for role in &roles {
                ui.label(
                    RichText::new(role.unwrap_or(if is_read { "not used" } else { "" }))
                        .small()
                        .color(if role.is_some() { theme::colours(ui).accent } else { theme::colours(ui).muted }),
                );
            }
            ui.end_row();
            head.labels.iter().for_each(|label| _ = ui.label(super::choices::column_label(label)));
            ui.end_row();
            for row in head.rows.iter().take(shown_rows) {
                for (cell, role) in row.iter().zip(&roles) {
                    let shown: String =
                        cell.chars().take(CELL_LETTERS).chain(cell.chars().nth(CELL_LETTERS).map(|_| '…')).collect();
                    ui.label(RichText::new(shown).small().color(if role.is_some() {
                        theme::colours(ui).ink
                    } else {
                        theme::colours(ui).muted
                    }));
                }
                ui.end_row();
            }
        });
        ui.add_space(6.0);
    });
}
