//! Sortable tables of streets, voids, sites and failing approaches. A row leads to the map, and a click on the map to its row.

use egui::{Align2, FontId, Rect, ScrollArea, Sense, Ui, vec2};
use streetlink_report::format::{MISSING, distance, percent};
use streetlink_report::safety;
use streetlink_study::Study;
use streetlink_study::results::{ApproachResult, Plan, StreetResult};

use crate::gui::focus::{Focus, Selection};
use crate::gui::question::Tab;
use crate::gui::scene::Scene;
use crate::gui::target::Target;
use crate::gui::theme;

const ROW_HEIGHT: f32 = 22.0;
const FIGURE_WIDTH: f32 = 78.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Kind {
    #[default]
    Streets,
    Voids,
    Sites,
    Approaches,
}

/// With its title, those of its columns, and what it says while it is empty. It is sorted by its last column at first.
const KINDS: [(Kind, &str, [&str; 4], &str); 4] = [
    (Kind::Streets, "Streets", ["Street", "Length", "Time up", "Down"], "This map has no streets."),
    (Kind::Voids, "Voids", ["Void on", "Length", "Time void", "Void"], "No street is ever out of reach."),
    (Kind::Sites, "Sites", ["Site", "Status", "Mast", "Adds"], "The study has no roadside units and no plan."),
    (
        Kind::Approaches,
        "Failing approaches",
        ["Approach", "Needed", "Cure", "Short by"],
        "No approach fails. They are checked in a run that asks for signal information, under Services.",
    ),
];

/// Each figure with its text.
type Row = (Target, [(f64, String); 3]);

#[derive(Default)]
pub(super) struct Lists {
    kind: Kind,
    /// What the rows are of.
    key: Option<(Kind, u64, Option<u64>, usize)>,
    rows: Vec<Row>,
    /// The column, and whether it falls.
    order: (usize, bool),
    chosen: Option<usize>,
}

fn metres(length_m: f64) -> (f64, String) {
    (length_m, distance(length_m))
}

fn street_rows(scene: &Scene, is_of_voids: bool) -> Vec<Row> {
    let lost = |street: &StreetResult| match is_of_voids {
        true => street.void_ratios.iter().sum::<f64>() / street.void_ratios.len().max(1) as f64,
        false => 1.0 - street.reliability,
    };
    let row = |(target, parts): (Target, Vec<&StreetResult>)| {
        let (length_m, lost_m) = parts
            .iter()
            .fold((0.0, 0.0), |sum, street| (sum.0 + street.length_m, sum.1 + lost(street) * street.length_m));
        let share = if is_of_voids { lost_m / length_m } else { 1.0 - lost_m / length_m };
        (!is_of_voids || lost_m > 0.0).then(|| (target, [metres(length_m), (share, percent(share)), metres(lost_m)]))
    };
    Target::streets(scene).into_iter().filter_map(row).collect()
}

fn site_rows(study: &Study, scene: &Scene, plan: Option<&Plan>) -> Vec<Row> {
    let row = |target: Target| {
        let unit = if let Selection::Unit(index) = target.selection { study.roadside.units.get(index) } else { None };
        let is_planned = unit.is_none_or(|unit| unit.planned);
        let height_m =
            unit.map_or(plan.and_then(|plan| plan.height_m), |unit| unit.height_m).unwrap_or(study.roadside.height_m);
        let gain = plan.and_then(|plan| {
            let index = plan.sites.iter().position(|site| target.distance_m(site.position) < 0.5)?;
            Some(
                plan.sites[index].coverage
                    - plan.sites[..index].last().map_or(plan.existing_coverage, |site| site.coverage),
            )
        });
        let gain = gain.map_or((-1.0, MISSING.to_owned()), |gain| (gain, format!("{:.1} points", 100.0 * gain)));
        (
            target,
            [
                (is_planned.into(), if is_planned { "planned" } else { "existing" }.to_owned()),
                (height_m, format!("{height_m} m")),
                gain,
            ],
        )
    };
    Target::sites(study, scene, plan).into_iter().map(row).collect()
}

fn approach_row((index, own): (usize, &ApproachResult)) -> Option<Row> {
    let name = format!("{}. {}", safety::approach_number(index), safety::approach_title(own));
    let target = Target { name, selection: Selection::Spot(*own.line.last()?), lines: vec![own.line.clone()] };
    Some((
        target,
        [
            metres(own.needed_m),
            (own.cure_height_m.unwrap_or(f64::INFINITY), safety::cure(own)),
            metres(own.needed_m - own.reached_m),
        ],
    ))
}

impl Lists {
    /// The `plan` comes with a number that no other has.
    pub(super) fn lists_ui(
        &mut self,
        ui: &mut Ui,
        study: &Study,
        scene: &Scene,
        plan: Option<(u64, &Plan)>,
        focus: &mut Focus,
    ) {
        ui.horizontal(|ui| {
            KINDS.iter().for_each(|&(kind, title, ..)| _ = ui.selectable_value(&mut self.kind, kind, title))
        });
        let key = (self.kind, scene.id, plan.map(|(id, _)| id), focus.alternative);
        if let old = self.key.replace(key)
            && old != Some(key)
        {
            self.rows = match self.kind {
                Kind::Streets | Kind::Voids => street_rows(scene, self.kind == Kind::Voids),
                Kind::Sites => site_rows(study, scene, plan.map(|(_, plan)| plan)),
                Kind::Approaches => safety::failing_approaches(scene.results_of(focus.alternative))
                    .into_iter()
                    .enumerate()
                    .filter_map(approach_row)
                    .collect(),
            };
            self.sort(if old.is_some_and(|old| old.0 == self.kind) { self.order } else { (3, true) });
        }
        let (.., columns, lack) = KINDS[self.kind as usize];
        if self.rows.is_empty() {
            return theme::note_ui(ui, lack);
        }
        ui.horizontal(|ui| {
            theme::note_ui(
                ui,
                if matches!(self.kind, Kind::Streets | Kind::Voids) {
                    "The last column is what is lost of it, on average."
                } else {
                    "Click a row to see it on the map, or the map to find its row."
                },
            );
            if focus.selection.is_some_and(|own| !matches!(own, Selection::Spot(_)))
                && ui.small_button("Explain").clicked()
            {
                focus.open(Tab::Details);
            }
        });
        // The scroll bar has room at the right.
        let width = ui.available_width() - 14.0;
        self.head_ui(ui, columns, width);
        let mut scroll = ScrollArea::vertical().id_salt(("list", self.kind as usize)).auto_shrink(false);
        if let Some((at, reach_m)) = focus.clicked {
            let near = self
                .rows
                .iter()
                .enumerate()
                .map(|(index, (target, _))| (target.distance_m(at), index))
                .filter(|(away_m, _)| *away_m <= reach_m);
            self.chosen = near.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, index)| index);
            let most = (self.rows.len() as f32 * ROW_HEIGHT - ui.available_height()).max(0.0);
            scroll = self.chosen.into_iter().fold(scroll, |scroll, index| {
                scroll.vertical_scroll_offset((index.saturating_sub(3) as f32 * ROW_HEIGHT).min(most))
            });
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        scroll.show_rows(ui, ROW_HEIGHT, self.rows.len(), |ui, shown| {
            for index in shown {
                if row_ui(ui, &self.rows[index], width, self.chosen == Some(index)) {
                    self.chosen = Some(index);
                    self.rows[index].0.show(focus, scene);
                }
            }
        });
    }

    fn sort(&mut self, (column, falls): (usize, bool)) {
        (self.order, self.chosen) = ((column, falls), None);
        self.rows.sort_by(|one, other| {
            let order = column
                .checked_sub(1)
                .map_or_else(|| one.0.name.cmp(&other.0.name), |own| one.1[own].0.total_cmp(&other.1[own].0));
            if falls { order.reverse() } else { order }
        });
    }

    fn head_ui(&mut self, ui: &mut Ui, columns: [&str; 4], width: f32) {
        let (row, colours) = (ui.allocate_space(vec2(width, ROW_HEIGHT)).1, theme::colours(ui));
        for (column, title) in columns.into_iter().enumerate() {
            let (cell, is_sorted) = (cell_of(row, column), self.order.0 == column);
            let response = ui
                .interact(cell, ui.make_persistent_id(title), Sense::click())
                .on_hover_cursor(egui::CursorIcon::PointingHand);
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Sort by {title}")));
            let text = write(ui, row, column, title, colours.accent);
            if is_sorted {
                let (middle, tip) = (text.center_top() - vec2(0.0, 2.0), if self.order.1 { 2.0 } else { -2.0 });
                ui.painter().add(egui::Shape::convex_polygon(
                    vec![middle + vec2(-4.0, -tip), middle + vec2(4.0, -tip), middle + vec2(0.0, tip)],
                    colours.accent,
                    egui::Stroke::NONE,
                ));
            }
            if response.clicked() {
                self.sort((column, if is_sorted { !self.order.1 } else { column > 0 }));
            }
        }
        ui.painter().hline(row.x_range(), row.bottom(), (1.0, colours.accent));
    }
}

fn cell_of(row: Rect, column: usize) -> Rect {
    let right = row.right() - FIGURE_WIDTH * (3 - column) as f32;
    Rect::from_x_y_ranges(if column == 0 { row.left() } else { right - FIGURE_WIDTH }..=right, row.y_range())
}

fn write(ui: &Ui, row: Rect, column: usize, text: &str, colour: egui::Color32) -> Rect {
    let cell = cell_of(row, column);
    let mut job = egui::text::LayoutJob::simple_singleline(text.to_owned(), FontId::proportional(13.0), colour);
    job.wrap = egui::text::TextWrapping::truncate_at_width(cell.width());
    let galley = ui.painter().layout_job(job);
    let rect = if column == 0 { Align2::LEFT_CENTER } else { Align2::RIGHT_CENTER }
        .align_size_within_rect(galley.size(), cell);
    ui.painter().galley(rect.min, galley, colour);
    rect
}

/// Says whether it is clicked.
fn row_ui(ui: &mut Ui, (target, figures): &Row, width: f32, is_chosen: bool) -> bool {
    let ((row, response), colours) =
        (ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::click()), theme::colours(ui));
    if is_chosen || response.hovered() {
        ui.painter().rect_filled(row, 0.0, if is_chosen { ui.visuals().selection.bg_fill } else { colours.tint });
    }
    let cells = [target.name.as_str(), &figures[0].1, &figures[1].1, &figures[2].1];
    cells.iter().enumerate().for_each(|(column, text)| _ = write(ui, row, column, text, colours.ink));
    response.widget_info(|| egui::WidgetInfo::selected(egui::Role::Button, true, is_chosen, cells.join("; ")));
    response.on_hover_text(&target.name).clicked()
}
