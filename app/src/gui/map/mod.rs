//! The map in the middle of the window, or two that move together, with the choice of layers above and the legend below.

mod backbone;
mod camera;
mod captions;
mod context;
mod corridor;
mod counts;
mod decisions;
mod drives;
mod ground;
mod hazard;
mod heard;
mod highway;
mod layers;
mod legend;
mod mesh_cache;
mod names;
mod pen;
mod picture;
mod references;
mod replay;
mod sketch;
mod stack;
mod streets;
mod tiles;
mod tools;
mod totals;
mod units;
mod vehicles;
mod viewport;

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Align, ComboBox, Layout, Panel, Rect, Ui, UiBuilder, vec2};
use streetlink_mapdata::{Bounds, Point};
use streetlink_report::{findings, plans};
use streetlink_resources::OSM_CREDIT;

pub(super) use self::context::MapContext;
use self::corridor::CorridorView;
pub(super) use self::drives::DriveMaps;
use self::layers::{Layers, Subject};
use self::picture::Picture;
use self::references::ReferenceMeshes;
pub(super) use self::sketch::{Sketch, sketch_ui};
use self::stack::{Pane, Stack};
pub(super) use self::streets::link_state;
use self::tiles::TileLayer;
use self::tools::UnderPointer;
use self::viewport::{Handling, Viewport};
use super::command::Command;
use super::focus::{Focus, Selection, Tool};
use super::home::Home;
use super::question::Question;
use super::scene::Scene;
use super::theme;

#[derive(Default)]
pub(super) struct MapView {
    layers: Layers,
    viewport: Viewport,
    stack: Stack,
    references: ReferenceMeshes,
    corridor: CorridorView,
    tiles: Option<TileLayer>,
    /// Of two maps, the one that the pointer moves.
    leader: usize,
    /// Where the next frame's picture is to be saved.
    pub(super) picture_for: Option<PathBuf>,
}

impl MapView {
    pub(super) fn fit_next_frame(&mut self) {
        self.viewport.fit_next_frame();
    }

    pub(super) fn map_ui(&mut self, ui: &mut Ui, scene: &Arc<Scene>, focus: &mut Focus, mut context: MapContext<'_>) {
        let frame = theme::panel(ui);
        self.layers.take_plan(context.planned.take());
        self.layers.follow(scene, focus);
        focus.clicked = None;
        if self.layers.subject(scene) == Subject::Warning {
            hazard::follow_timeline(scene, focus);
        }
        let unit = if let Some(Selection::Unit(index)) = focus.selection { Some(index) } else { None };
        self.layers.unit = unit.filter(|&index| index < context.study.roadside.units.len());
        Panel::top("layers")
            .frame(frame)
            .resizable(false)
            .show(ui, |ui| self.layers.bar_ui(ui, scene, focus, &mut context));
        if let Some(ends) = focus.corridor {
            let height = ui.available_height() * if scene.whole_highway().is_some() { 0.58 } else { 0.42 };
            Panel::bottom("corridor")
                .frame(frame)
                .resizable(false)
                .exact_size(height)
                .show(ui, |ui| self.corridor.corridor_ui(ui, scene, ends, focus));
        }
        let path = self.picture_for.take();
        let mut picture = path.is_some().then(|| Picture::start(ui, ui.available_rect_before_wrap()));
        Panel::bottom("legend").frame(frame).resizable(false).show(ui, |ui| {
            // Most legends take two rows, and the map should not jump between them.
            ui.set_min_height(if ui.available_width() < 900.0 { 34.0 } else { 16.0 });
            let (painter, rect) = (ui.painter().clone(), ui.max_rect().expand(8.0));
            Picture::catch(picture.as_mut(), &painter, rect, || {
                legend::legend_ui(ui, &mut self.layers, scene, focus, (&self.stack, context.references))
            });
        });
        let whole = ui.available_rect_before_wrap();
        let (left, right) = whole.split_left_right_at_fraction(0.5);
        let rects = if focus.is_split {
            vec![left.shrink2(vec2(1.0, 0.0)), right.shrink2(vec2(1.0, 0.0))]
        } else {
            vec![whole]
        };
        ui.painter().rect_filled(whole, 0.0, theme::colours(ui).muted);
        let pointer = ui.input(|input| {
            input.pointer.hover_pos().filter(|_| !input.pointer.any_down() && !input.pointer.any_released())
        });
        self.leader = pointer
            .and_then(|at| rects.iter().position(|rect| rect.contains(at)))
            .unwrap_or(self.leader.min(rects.len() - 1));
        self.viewport.prepare(
            scene.map().projection.as_ref(),
            || extent(scene),
            rects[0].size(),
            focus.wanted_view.take(),
        );

        let [has_tiles, is_dead] = self.keep_tiles_up(ui, scene, context.home).map(|is| is && picture.is_none());
        let tile_credit = self.tiles.as_ref().filter(|_| has_tiles).map(|tiles| tiles.settings.credit.clone());
        let mut credits: Vec<String> =
            scene.map().is_from_osm.then(|| OSM_CREDIT.to_owned()).into_iter().chain(tile_credit).collect();
        credits.dedup();
        for (index, &rect) in rects.iter().enumerate() {
            let ui = &mut ui.new_child(UiBuilder::new().id_salt(index).max_rect(rect));
            let handling = Handling {
                tiles: self.tiles.as_mut().map(|tiles| tiles as _),
                is_follower: index != self.leader,
                is_drawing: focus.tool == Tool::Area || focus.held_unit.is_some(),
            };
            self.viewport.show(ui, handling, |ui, response, camera| {
                let canvas = (&ui.painter().with_clip_rect(camera.rect), camera);
                let pointer = response.hover_pos().filter(|_| !response.dragged() && picture.is_none());
                let (plan, alternative) = (self.layers.shown_plan(scene), self.layers.shown_alternative(scene, focus));
                let is_of_units =
                    matches!(self.layers.subject(scene), Subject::Coverage | Subject::Alternatives | Subject::Services);
                let mut losses = None;
                Picture::catch(picture.as_mut(), canvas.0, camera.rect, || {
                    if path.is_some() {
                        canvas.0.rect_filled(camera.rect, 0.0, theme::colours(ui).ground);
                    }
                    losses = self.stack.paint(canvas, scene, &self.layers, focus, Pane { index, has_tiles, pointer });
                    self.references.paint(canvas, context.references);
                    if focus.corridor.is_some() && scene.whole_highway().is_none() {
                        self.corridor.paint_route(canvas);
                    }
                    match alternative.filter(|_| focus.tool != Tool::Unit) {
                        Some(own) => {
                            units::paint_alternative(canvas, own, self.layers.subject(scene) != Subject::Services)
                        }
                        None => units::paint(canvas, scene, context.study, plan, focus),
                    }
                    // A warning is shown in the area that it ran with.
                    let is_warning = self.layers.subject(scene) == Subject::Warning;
                    let study = if is_warning { &scene.study } else { &*context.study };
                    let is_crowded = focus.question() != Question::Choice
                        || self.layers.subject(scene) == Subject::Backbone && focus.tool == Tool::Explain;
                    if let Some(own) =
                        study.hazard.as_ref().filter(|_| !is_crowded && focus.journey(scene, 0).is_none())
                    {
                        hazard::paint_area(canvas, scene, own, !is_warning);
                    }
                    tools::paint_marks(canvas, scene, Some(&context.study.flows).filter(|_| !is_of_units), focus);
                    captions::paint_scale_and_credit(canvas, &credits.join(", "));
                    scene.map().projection.iter().for_each(|_| captions::paint_north(canvas));
                });
                pointer.into_iter().for_each(|pointer| captions::paint_coordinates(canvas, scene.map(), pointer));
                if let Some(at) = response.interact_pointer_pos().filter(|_| response.clicked()) {
                    focus.clicked = Some((camera.map_from_screen(at), tools::REACH * 1.5 / camera.points_per_m()));
                }
                if units::handle(canvas, response, scene, focus, &mut context).is_none() {
                    let (subject, shares) = (self.layers.subject(scene), self.layers.shares(scene, focus));
                    let under_pointer = UnderPointer {
                        scene,
                        losses,
                        shares,
                        tells_streets: !matches!(
                            subject,
                            Subject::Losses | Subject::Heard | Subject::Counts | Subject::Services | Subject::Warning
                        ),
                    };
                    tools::use_tool(canvas, response, under_pointer, focus, &mut context);
                }
            });
            let dead = self.tiles.as_ref().filter(|_| is_dead).and_then(|tiles| tiles.settings.host());
            let dead = dead.map(|host| format!("No tiles come from {host}, so the map is drawn without them."));
            let status = context.status.map(str::to_owned).or(dead).filter(|_| index == 0);
            floating_ui(ui, rect, |ui| self.notes_ui(ui, scene, focus, index, status));
            if let Some(picture) = &mut picture {
                let heading = format!("{}: {}", context.study.title(), self.description(scene, focus, index));
                let of_plan = self.layers.shown_plan(scene).and_then(|plan| plans::findings(plan).into_iter().next());
                let results = self.layers.shown_alternative(scene, focus).unwrap_or(&scene.results);
                picture.title(
                    ui,
                    [rect.left(), rect.width()],
                    [&heading, &of_plan.unwrap_or_else(|| findings::setup(results))],
                );
            }
        }
        context.commands.extend(picture.zip(path).map(|(picture, path)| Command::WritePicture(picture.finish(), path)));
    }

    /// What one map shows, for the title of a picture.
    fn description(&self, scene: &Scene, focus: &Focus, pane: usize) -> String {
        let protocol = scene.results.protocols.get(focus.protocols[pane]).map_or("", |result| &result.label);
        let subject = self.layers.subject(scene);
        let title = subject.title().to_lowercase();
        match (focus.journey(scene, 0), subject) {
            (Some(journey), _) => format!("packet {} under {protocol}", journey.number + 1),
            (None, Subject::Losses | Subject::Load) if !protocol.is_empty() => format!("{title} of {protocol}"),
            (None, Subject::Warning) => {
                let scheme =
                    scene.results.hazard.as_ref().and_then(|hazard| hazard.schemes.get(focus.warning.schemes[pane]));
                format!("warning {} by {}", focus.warning.number + 1, scheme.map_or("", |scheme| &scheme.label))
            }
            (None, Subject::Beliefs | Subject::Backbone) => {
                format!("{title} of {protocol} at {:.0} s", focus.timeline.time_s.floor())
            }
            (None, Subject::LinkStates | Subject::Partitions) => {
                format!("{title} at {:.0} s", focus.timeline.time_s.floor())
            }
            (None, Subject::Heard) => {
                let unit = self.layers.unit.and_then(|index| Some(scene.study.roadside.units.get(index)?.title(index)));
                format!("where {} is heard", unit.unwrap_or_default())
            }
            (None, Subject::Alternatives | Subject::Services) if let Some(decision) = &scene.decision => {
                let name = |row: usize| decision.rows.get(row).map_or("", |row| &row.name);
                match (subject, focus.baseline) {
                    (Subject::Services, _) => format!("safety services with “{}”", name(focus.alternative)),
                    (_, Some(row)) => format!("“{}” against “{}”", name(focus.alternative), name(row)),
                    (_, None) => name(focus.alternative).to_owned(),
                }
            }
            (None, Subject::Services) => "safety services".to_owned(),
            (None, _) => title,
        }
    }

    /// Whether tiles are to be seen, and whether their server seems dead.
    fn keep_tiles_up(&mut self, ui: &Ui, scene: &Scene, home: &Home) -> [bool; 2] {
        let settings = &home.preferences.tiles;
        let is_wanted = settings.is_on && settings.host().is_some() && scene.map().projection.is_some();
        self.tiles.take_if(|tiles| !is_wanted || tiles.settings != *settings);
        let connect = || TileLayer::new(ui, settings.clone(), home.cache.as_deref());
        if is_wanted { self.tiles.get_or_insert_with(connect).poll(ui) } else { [false; 2] }
    }

    /// The protocol of one map, and whatever the user should know or do next.
    fn notes_ui(&self, ui: &mut Ui, scene: &Scene, focus: &mut Focus, pane: usize, status: Option<String>) {
        let (results, subject, card) =
            (&scene.results.protocols, self.layers.subject(scene), theme::card(ui).inner_margin(6));
        let is_replaying = focus.journey(scene, 0).is_some();
        if subject == Subject::Warning && !is_replaying {
            card.show(ui, |ui| hazard::replay_ui(ui, scene, focus, pane));
        } else if let Some(decision) = self.layers.shown_alternative(scene, focus).and(scene.decision.as_ref()) {
            card.show(ui, |ui| decisions::choice_ui(ui, decision, focus, subject == Subject::Alternatives));
        } else if let Some(result) =
            results.get(focus.protocols[pane]).filter(|_| subject.is_of_a_protocol() || focus.is_split || is_replaying)
        {
            card.show(ui, |ui| {
                let before = focus.protocols;
                let combo =
                    ComboBox::from_id_salt("protocol").selected_text(&result.label).truncate().show_ui(ui, |ui| {
                        results.iter().enumerate().for_each(|(index, result)| {
                            _ = ui.selectable_value(&mut focus.protocols[pane], index, &result.label)
                        });
                    });
                combo.response.widget_info(|| {
                    egui::WidgetInfo::labeled(egui::Role::ComboBox, true, format!("Protocol of map {}", pane + 1))
                });
                if focus.protocols != before {
                    focus.frame_packet(scene);
                }
                if subject == Subject::Beliefs && result.beliefs.is_none() && !is_replaying {
                    theme::note_ui(ui, "It holds no beliefs about streets.");
                }
                if subject == Subject::Backbone
                    && !is_replaying
                    && !backbone::is_built_by(&scene.playback.protocols[focus.protocols[pane]])
                {
                    theme::note_ui(ui, "It builds no backbone.");
                }
            });
        }
        if let Some(hint) = tools::hint(focus).filter(|_| pane == 0) {
            let row_ui = |ui: &mut Ui| {
                (ui.label(hint), ui.small_button(if focus.tool == Tool::Unit { "Done" } else { "Cancel" }).clicked()).1
            };
            if card.fill(theme::colours(ui).tint).show(ui, |ui| ui.horizontal(row_ui).inner).inner {
                focus.take_tool(Tool::Explain);
            }
        }
        status.into_iter().for_each(|status| _ = card.show(ui, |ui| theme::note_ui(ui, &status)));
    }
}

fn floating_ui(ui: &mut Ui, map: Rect, content_ui: impl FnOnce(&mut Ui)) {
    let room = Rect::from_min_max(map.min + vec2(10.0, 10.0), map.max - vec2(56.0, 10.0));
    content_ui(
        &mut ui.new_child(UiBuilder::new().id_salt("floating").max_rect(room).layout(Layout::top_down(Align::LEFT))),
    );
}

/// The streets, or on a plane the traffic.
fn extent(scene: &Scene) -> Bounds {
    let fixes =
        || scene.playback.vehicles.iter().flat_map(|vehicle| vehicle.track.fixes()).map(|fix| fix.place.position);
    scene.loaded.basemap.bounds.or_else(|| Bounds::of(fixes())).unwrap_or(Bounds { min: Point::ZERO, max: Point::ZERO })
}
