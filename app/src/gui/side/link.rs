//! Explains the link between two points: its way, its budget, and a view from the side.

use egui::{Align2, FontId, Mesh, Pos2, Rect, Sense, Shape, Stroke, Ui, pos2, vec2};
use streetlink_mapdata::Point;
use streetlink_protocols::Field;
use streetlink_radio::SideView;
use streetlink_report::format::{distance, number};
use streetlink_report::links;
use streetlink_study::HEIGHTS_M;

use crate::gui::scene::Scene;
use crate::gui::{form, marker, theme};

pub(super) fn link_ui(ui: &mut Ui, scene: &Scene, ends: [Point; 2], heights_m: &mut [Option<f64>; 2]) {
    let (radio_links, radio) = (&scene.playback.links, scene.playback.links.settings());
    let path = scene.signal_path(ends, *heights_m);
    let reception_ratio = path.reception_ratio(&radio_links.reception_curve(path.shadowing_db), 0.0);
    ui.heading("Link budget");
    let margin_db = path.budget.rx_dbm - radio.sensitivity_dbm;
    let verdict = match path.budget.linked {
        true => format!("Linked, with {margin_db:.1} dB to spare."),
        false if margin_db < -40.0 => "Not linked: no usable signal gets through.".to_owned(),
        false => format!("Not linked: the signal is {:.1} dB too weak.", margin_db.abs()),
    };
    theme::headline_ui(ui, &format!("{verdict} {}.", links::title(&path, reception_ratio)));
    for (end, _) in ["A", "B"].into_iter().zip(ends).filter(|(_, at)| scene.map().walls.depth_at(*at) > 0) {
        theme::warning_ui(ui, &format!("{end} lies inside a building, where no vehicle is."));
    }
    side_view_ui(ui, &radio_links.side_view(ends, &path));
    for (key, height_m) in ["height_at_A_m", "height_at_B_m"].into_iter().zip(heights_m) {
        let mut own_m = height_m.unwrap_or(radio.antenna_height_m);
        form::field_ui(ui, Field::number(key, &mut own_m, HEIGHTS_M, "Of the antenna above the ground."));
        *height_m = Some(own_m).filter(|&own_m| own_m != radio.antenna_height_m);
    }
    let mut facts = links::budget(&path, radio.tx_power_dbm, radio.sensitivity_dbm);
    facts.iter_mut().for_each(|(_, value)| *value = value.replace('-', "−"));
    theme::heading_ui(ui, "From A to B");
    theme::facts_ui(ui, &facts);
}

fn side_view_ui(ui: &mut Ui, view: &SideView) {
    let (colours, [low_m, high_m]) = (theme::colours(ui), view.span_m());
    let (whole, response) = ui.allocate_exact_size(vec2(ui.available_width(), 170.0), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Side view of the link"));
    let (frame, painter) =
        (Rect::from_min_max(whole.min + vec2(52.0, 12.0), whole.max - vec2(8.0, 28.0)), ui.painter());
    let floor = frame.bottom() + 8.0;
    let screen = |[along_m, up_m]: [f64; 2]| {
        frame.lerp_inside(
            [along_m / view.length_m.max(1e-9), (high_m - up_m) / (high_m - low_m)].map(|share| share as f32),
        )
    };
    for (boxes, colour) in [(&view.woods, links::WOOD), (&view.buildings, links::BUILDING)] {
        for [one, other] in boxes.iter().map(|corners| corners.map(screen)) {
            painter.rect_filled(Rect::from_two_pos(one, other).expand2(vec2(0.4, 0.0)), 0.0, theme::colour(colour));
        }
    }
    let mut ground = Mesh::default();
    for (index, at) in (0..).zip(view.ground.iter().map(|&point| screen(point))) {
        [at, pos2(at.x, floor)].into_iter().for_each(|at| ground.colored_vertex(at, theme::colour(links::GROUND)));
        (2 * index..2 * index + 2)
            .filter(|&last| last > 1)
            .for_each(|last| ground.add_triangle(last - 2, last - 1, last));
    }
    painter.add(ground);
    let signal = Stroke::new(2.0, colours.of_data(links::SIGNAL));
    painter.line(view.way.iter().map(|&point| screen(point)).collect(), signal);
    let text =
        |at: Pos2, align, text: &str| _ = painter.text(at, align, text, FontId::proportional(12.5), colours.muted);
    let ends = [
        (0.0, "A".to_owned(), Align2::LEFT_TOP),
        (view.length_m, format!("B, {}", distance(view.length_m)), Align2::RIGHT_TOP),
    ];
    for (at_m, label, align) in ends {
        let mast = [view.ground_at(at_m), view.way_at(at_m)].map(|up_m| screen([at_m, up_m]));
        painter.line_segment(mast, (2.5, colours.ink));
        text(pos2(mast[0].x, floor + 3.0), align, &label);
    }
    view.corner_m
        .iter()
        .for_each(|&at_m| _ = painter.circle_filled(screen([at_m, view.way_at(at_m)]), 4.0, signal.color));
    for up_m in [low_m, high_m] {
        text(screen([0.0, up_m]) - vec2(8.0, 0.0), Align2::RIGHT_CENTER, &format!("{} m", number(up_m, 0)));
    }
    ui.horizontal(|ui| {
        marker::entry_ui(ui, "Signal", 22.0, |ends| marker::line(&ends, signal, false));
        if view.corner_m.is_some() {
            marker::entry_ui(ui, "Corner", 8.0, |[left, right]| {
                vec![Shape::circle_filled(left.lerp(right, 0.5), 4.0, signal.color)]
            });
        }
        let kinds = [("Building", &view.buildings, links::BUILDING), ("Wood", &view.woods, links::WOOD)];
        for (label, _, colour) in kinds.into_iter().filter(|(_, boxes, _)| !boxes.is_empty()) {
            marker::entry_ui(ui, label, 11.0, |ends| {
                marker::line(&ends, Stroke::new(11.0, theme::colour(colour)), false)
            });
        }
    });
}
