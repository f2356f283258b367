//! Draws the user's own GIS layers.

use std::collections::BTreeMap;

use egui::{Color32, Painter, Pos2, Slider, Stroke, Ui};

use super::camera::Camera;
use super::mesh_cache::MeshCache;
use crate::gui::command::Command;
use crate::gui::dialogs::Purpose;
use crate::gui::form;
use crate::gui::marker::{Figure, Marker};
use crate::gui::reference::Reference;
use crate::gui::theme::{self, Colours};

/// None of them is a colour of a result.
const LOOKS: [(Figure, [u8; 3]); 3] =
    [(Figure::Up, [124, 62, 160]), (Figure::Square, [120, 84, 48]), (Figure::Diamond, [90, 96, 104])];

pub(super) fn marker(index: usize, colours: &Colours) -> Marker {
    let (figure, colour) = LOOKS[index % LOOKS.len()];
    Marker { figure, radius: 4.2, fill: colours.of_data(colour), outline: Color32::WHITE }
}

#[derive(Default)]
pub(super) struct ReferenceMeshes(BTreeMap<u64, MeshCache>);

impl ReferenceMeshes {
    pub(super) fn paint(&mut self, (painter, camera): (&Painter, &Camera), references: &[Reference]) {
        self.0.retain(|id, _| references.iter().any(|own| own.id == *id));
        for (index, own) in references.iter().enumerate() {
            let (mut painter, marker, mut stamp) =
                (painter.clone(), marker(index, theme::colours(painter.ctx())), None);
            painter.multiply_opacity(own.opacity);
            self.0.entry(own.id).or_default().paint((&painter, camera), &own.patches, index, |pen, shape| {
                match own.shapes[shape][..] {
                    [point] => {
                        let stamp = stamp.get_or_insert_with(|| {
                            pen.cut_stamp(marker.scaled(pen.camera.line_scale().max(0.6)).at(Pos2::ZERO))
                        });
                        pen.stamp(stamp, point);
                    }
                    ref line => pen.line(line, Stroke::new(1.8 / pen.camera.line_scale().min(1.0), marker.fill), false),
                }
            });
        }
    }
}

/// Their part of the list of layers.
pub(super) fn list_ui(ui: &mut Ui, references: &mut Vec<Reference>, commands: &mut Vec<Command>) {
    references.retain_mut(|own| {
        let row_ui = |ui: &mut Ui| {
            ui.add(
                Slider::new(&mut own.opacity, 0.0..=1.0)
                    .show_value(false)
                    .smart_aim(false)
                    .text(format!("of {}", own.name)),
            );
            !form::remove_ui(ui, &format!("Remove {}", own.name))
        };
        ui.horizontal(row_ui).inner
    });
    if ui.button("Add a GIS layer…").on_hover_text("It is only drawn, until you close this map.").clicked() {
        commands.push(Command::Ask(Purpose::Reference));
        ui.close();
    }
}
