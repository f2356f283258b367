//! Draws the report's charts.

use egui::{Align2, Color32, FontId, Rect, Sense, Shape, Stroke, Ui, vec2};
use egui_plot::{GridInput, GridMark, HoverPosition, Line, LineStyle, Plot, PlotPoint};
use streetlink_report::curves::{Chart, Curve, CurvePoint, Fates};
use streetlink_report::format::percent;
use streetlink_report::palette;
use streetlink_study::Results;

use crate::gui::marker::{self, Marker};
use crate::gui::theme;

fn marks(places: Vec<f64>) -> impl Fn(GridInput) -> Vec<GridMark> {
    let step_size = places.array_windows().map(|[one, next]| next - one).fold(0.0, f64::max);
    move |_| places.iter().map(|&value| GridMark { value, step_size }).collect()
}

pub(super) fn chart_ui(ui: &mut Ui, title: &str, chart: &Chart) {
    theme::heading_ui(ui, title);
    let colours = theme::colours(ui);
    let marker = |curve: &Curve| curve.series.map(|index| Marker::of_series(index, colours));
    let stroke = |curve: &Curve| Stroke::new(1.8, marker(curve).map_or(colours.muted, |marker| marker.fill));
    ui.horizontal_wrapped(|ui| {
        for curve in &chart.curves {
            marker::entry_ui(ui, &curve.label, 22.0, |ends| {
                let middle = marker(curve).map(|marker| marker.at(ends[0].lerp(ends[1], 0.5)));
                let line = marker::line(&ends, stroke(curve), curve.series.is_none());
                line.into_iter().filter(|_| curve.points.len() > 1).chain(middle).collect()
            });
        }
        if chart.target.is_some() {
            marker::entry_ui(ui, "Target", 22.0, |ends| marker::line(&ends, Stroke::new(1.0, colours.ink), false));
        }
    });
    // The last label is centred on its tick, and needs room beyond it.
    let last = chart.ticks.last().map_or(String::new(), |(_, label)| label.clone());
    let label_width =
        ui.painter().layout_no_wrap(last, egui::TextStyle::Body.resolve(ui.style()), colours.ink).size().x;
    let share = f64::from(0.8 * label_width / ui.available_width()).clamp(0.04, 0.2);
    let (span, margin) = (chart.span, share * (chart.span[1] - chart.span[0]));
    let tick =
        |mark: GridMark| chart.ticks.iter().find(|(place, _)| *place == mark.value).map(|(_, label)| label.clone());
    let hover = |position: &HoverPosition<'_>| match position {
        HoverPosition::NearDataPoint { plot_name, position, .. } => Some(format!("{plot_name}: {:.1}%", position.y)),
        HoverPosition::Elsewhere { .. } => None,
    };
    let plot = Plot::new(title)
        .height(215.0)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_drag(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .show_crosshair(false)
        .show_background(false)
        .grid_color(colours.rule)
        .grid_spacing(8.0..=20.0)
        .x_grid_spacer(marks(chart.ticks.iter().map(|(place, _)| *place).collect()))
        .y_grid_spacer(marks(vec![0.0, 25.0, 50.0, 75.0, 100.0]))
        .custom_x_axes(vec![
            egui_plot::AxisHints::new_x()
                .label(chart.quantity.as_str())
                .label_spacing(10.0..=20.0)
                .formatter(move |mark, _| tick(mark).unwrap_or_default()),
        ])
        .custom_y_axes(vec![
            egui_plot::AxisHints::new_y()
                .min_thickness(40.0)
                .label_spacing(5.0..=10.0)
                .formatter(|mark, _| format!("{}%", mark.value)),
        ])
        .label_formatter(hover);
    let at = |point: &CurvePoint, share: f64| PlotPoint::new(point.x, 100.0 * share);
    let drawn = plot.show(ui, |plot| {
        plot.set_plot_bounds_x(span[0] - margin..=span[1] + margin);
        plot.set_plot_bounds_y(-5.0..=106.0);
        if let Some(target) = chart.target {
            plot.hline(egui_plot::HLine::new("Target", 100.0 * target).stroke((1.0, colours.ink)));
        }
        for curve in &chart.curves {
            let points: Vec<[f64; 2]> = curve.points.iter().map(|point| [point.x, 100.0 * point.y]).collect();
            let style = if curve.series.is_some() { LineStyle::Solid } else { LineStyle::Dashed { length: 6.0 } };
            plot.line(Line::new(&curve.label, points).stroke(stroke(curve)).style(style).allow_band(false));
        }
    });
    // The plot's own markers are not those of the legend and the map.
    for (curve, marker) in chart.curves.iter().filter_map(|curve| Some((curve, marker(curve)?))) {
        for point in curve.marked() {
            let [low, middle, high] =
                [point.low, point.y, point.high].map(|share| drawn.transform.position_from_point(&at(point, share)));
            ui.painter().line_segment([low, high], (1.0, marker.fill.gamma_multiply(0.6)));
            ui.painter().add(marker.at(middle));
        }
    }
}

pub(super) fn fates_ui(ui: &mut Ui, results: &Results, fates: &Fates) {
    let colours = theme::colours(ui);
    ui.horizontal_wrapped(|ui| {
        for (label, colour) in fates.kinds.iter().copied().map(palette::fate) {
            let square =
                |[left, right]: [egui::Pos2; 2]| Rect::from_center_size(left.lerp(right, 0.5), vec2(11.0, 11.0));
            marker::entry_ui(ui, label, 11.0, |ends| {
                vec![Shape::rect_filled(square(ends), 1.0, theme::colour(colour))]
            });
        }
    });
    for (result, parts) in results.protocols.iter().zip(&fates.bars) {
        ui.spacing_mut().item_spacing.y = 2.0;
        theme::note_ui(ui, &result.label);
        let (bar, _) = ui.allocate_exact_size(vec2(ui.available_width(), 22.0), Sense::hover());
        for (&kind, &(start, share)) in fates.kinds.iter().zip(parts).filter(|(_, (_, share))| *share > 0.0) {
            let (label, colour) = palette::fate(kind);
            let [left, right] = [start, start + share].map(|share| bar.left() + share as f32 * bar.width());
            let part = Rect::from_x_y_ranges(left..=right, bar.y_range());
            ui.painter().rect(part, 0.0, theme::colour(colour), (0.5, colours.paper), egui::StrokeKind::Inside);
            let (font, ink) =
                (FontId::proportional(12.5), if colour[1] < 120 { Color32::WHITE } else { Color32::BLACK });
            let fits = |text: &String| {
                ui.painter().layout_no_wrap(text.clone(), font.clone(), ink).size().x + 4.0 < part.width()
            };
            let whole = format!("{label} {}", percent(share));
            if let Some(text) = [whole.clone(), percent(share)].into_iter().find(fits) {
                ui.painter().text(part.center(), Align2::CENTER_CENTER, text, font, ink);
            }
            ui.interact(part, ui.make_persistent_id((bar.top() as i32, label)), Sense::hover()).on_hover_text(whole);
        }
    }
    ui.spacing_mut().item_spacing.y = 6.0;
}
