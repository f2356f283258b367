//! Explains a street or a junction.

use egui::{Align2, FontId, Rect, Sense, Stroke, Ui, vec2};
use streetlink_mapdata::{JunctionId, RoadClass, StreetGraph, StreetId, compass};
use streetlink_protocols::{KnownPath, Mastership};
use streetlink_report::format::{MISSING, counted, distance, percent};
use streetlink_report::tables::{Row, Table};
use streetlink_study::results::StreetResult;

use super::journey::vehicle;
use super::link::link_ui;
use super::table::table_ui;
use crate::gui::focus::{Focus, Selection, Tool};
use crate::gui::map::link_state;
use crate::gui::scene::Scene;
use crate::gui::theme;

/// A dead end this near to the edge of the map, or one of a main road, is taken for a place where the extract cuts a street off.
const EDGE_M: f64 = 100.0;

pub(super) fn details_ui(ui: &mut Ui, scene: &Scene, focus: &mut Focus) {
    match focus.selection {
        Some(Selection::Street(street)) => _ = street_ui(ui, scene, focus, street),
        Some(Selection::Junction(junction)) => junction_ui(ui, scene, focus, junction),
        Some(Selection::Link(ends)) => link_ui(ui, scene, ends, &mut focus.link_heights_m),
        Some(Selection::Packet(_) | Selection::Unit(_) | Selection::Spot(_)) | None => {
            theme::headline_ui(
                ui,
                "Click a street for its outages, or a junction for its links and its master's table.",
            );
            if ui.button("Measure the link between two points").clicked() {
                focus.take_tool(Tool::Link);
            }
        }
    }
}

fn street_name(graph: &StreetGraph, street: StreetId) -> &str {
    graph.street(street).name.as_deref().unwrap_or("Unnamed street")
}

fn state(is_up: bool) -> &'static str {
    if is_up { "up" } else { "down" }
}

fn table(columns: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Table {
    let row = |mut cells: Vec<String>| Row { label: cells.remove(0), help: "", cells };
    Table {
        columns: columns.iter().map(|&column| column.to_owned()).collect(),
        rows: rows.into_iter().map(row).collect(),
    }
}

fn street_ui(ui: &mut Ui, scene: &Scene, focus: &mut Focus, id: StreetId) -> Option<()> {
    let (graph, playback, results) = (&scene.map().graph, &scene.playback, &scene.results);
    let (street, second) =
        (results.layers.as_ref()?.streets.get(id.index())?, playback.second_at(focus.timeline.time_s));
    let is_up = playback.snapshots.get(second)?.up[id.index()];
    ui.heading(street_name(graph, id));
    let is_namesake = |other: &&StreetResult| street.name.is_some() && other.name == street.name;
    let parts: Vec<&StreetResult> = results.layers.as_ref()?.streets.iter().filter(is_namesake).collect();
    if parts.len() > 1 {
        let [length_m, up_m] =
            parts.iter().fold([0.0; 2], |[all, up], part| [all + part.length_m, up + part.length_m * part.reliability]);
        ui.label(format!(
            "Its {} parts, {} in all, are up {} of the time on average.",
            parts.len(),
            distance(length_m),
            percent(up_m / length_m)
        ));
    }
    theme::title_ui(ui, &format!("The marked part: {}, {} now", distance(street.length_m), state(is_up)));
    let outages = match street.mean_outage_s.filter(|_| street.reliability > 0.0) {
        Some(mean_s) => {
            format!(" Its outages last {mean_s:.0} s on average, and {} s at most.", street.longest_outage_s)
        }
        None => String::new(),
    };
    let over = counted(results.setup.seeds.into(), "seed");
    theme::headline_ui(ui, &format!("Up {} of the time, over {over}.{outages}", percent(street.reliability)));
    why_down(scene, id).iter().for_each(|why| _ = ui.label(why));
    if street.length_m > 1000.0 {
        theme::note_ui(ui, "One gap anywhere takes the whole length down.");
    }
    theme::title_ui(ui, "Up and down in the first seed");
    strip_ui(ui, scene, focus, id);

    let spans = playback.outages(id);
    if !spans.is_empty() {
        let row =
            |span: &std::ops::Range<usize>| vec![format!("{} to {} s", span.start, span.end), span.len().to_string()];
        table_ui(ui, &table(&["Outage", "Seconds"], spans.iter().map(row)));
    }
    let believed = results.protocols.iter().zip(&playback.protocols).filter_map(|(result, protocol)| {
        let beliefs = protocol.beliefs.get(second)?;
        let belief = beliefs.known[id.index()].then(|| beliefs.up[id.index()]);
        let verdict = belief.map_or(MISSING, |belief| if belief == is_up { "right" } else { "wrong" });
        Some([result.label.as_str(), belief.map_or("unknown", state), verdict].map(str::to_owned).into())
    });
    Some(table(&["Its state now", "Is believed", "That is"], believed))
        .filter(|table| !table.rows.is_empty())
        .inspect(|table| table_ui(ui, table));
    ui.add_space(4.0);
    theme::title_ui(ui, "Its ends");
    for end in graph.street(id).ends {
        if ui.link(graph.junction_name(end)).clicked() {
            focus.select(Selection::Junction(end), scene);
        }
    }
    Some(())
}

/// From the seconds of the first seed in which it is down.
fn why_down(scene: &Scene, id: StreetId) -> Option<String> {
    let first = scene.loaded.basemap.first_samples[id.index()];
    let samples = first..first + scene.map().graph.street(id).samples.len();
    let down = scene.playback.snapshots.iter().filter(|snapshot| !snapshot.up[id.index()]);
    let has_void: Vec<bool> = down.map(|snapshot| samples.clone().any(|sample| snapshot.void[sample])).collect();
    let void = has_void.iter().filter(|&&is| is).count() as f64 / has_void.first().map(|_| has_void.len())? as f64;
    let (map, street) = (scene.map(), scene.map().graph.street(id));
    let in_tunnel = street.samples.iter().filter(|sample| sample.place.tunnel.is_some()).count();
    if in_tunnel > 0 {
        let what = if in_tunnel == street.samples.len() { "it" } else { "a part of it" };
        return Some(format!(
            "Why: {what} lies in a tunnel. No signal is taken to enter or leave one, so the vehicles inside are cut off from those outside."
        ));
    }
    let more = if scene.study.equipped < 1.0 { "More equipped vehicles" } else { "Heavier traffic" };
    let (share, cause) = match void >= 0.5 {
        true => (
            void,
            format!("a part of it is out of reach of every equipped vehicle. {more} or a roadside unit would help"),
        ),
        false => (
            1.0 - void,
            "the vehicles along it form groups that cannot reach each other. A roadside unit in the gap would help"
                .to_owned(),
        ),
    };
    let is_at_the_edge = |end: &JunctionId| {
        let (end, inner) = (map.graph.junction(*end), map.bounds().map(|bounds| bounds.padded(-EDGE_M)));
        end.streets.len() == 1
            && (street.class >= RoadClass::Tertiary || inner.is_some_and(|inner| !inner.contains(end.position)))
    };
    let edge = match scene.study.map.is_real() && street.ends.iter().any(is_at_the_edge) {
        true => " It seems to run off the map, whose traffic ends there, so the real street may do better.",
        false => "",
    };
    Some(format!("Why: for {} of the time that it is down in the first seed, {cause}.{edge}", percent(share)))
}

/// Up on the upper row and down on the lower. A click or a drag sets the time.
fn strip_ui(ui: &mut Ui, scene: &Scene, focus: &mut Focus, id: StreetId) {
    let (colours, seconds) = (theme::colours(ui), scene.playback.snapshots.len() as f32);
    let (whole, response) = ui.allocate_exact_size(vec2(ui.available_width(), 58.0), Sense::click_and_drag());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Timeline of the street"));
    let strip = Rect::from_min_max(whole.min + vec2(42.0, 0.0), whole.max - vec2(2.0, 18.0));
    let x = |time_s: f32| strip.left() + strip.width() * time_s / seconds;
    let text = |at, align, text: &str| ui.painter().text(at, align, text, FontId::proportional(12.5), colours.muted);
    let row = |is_up: bool| if is_up { strip.top()..=strip.center().y } else { strip.center().y..=strip.bottom() };
    ui.painter().rect_filled(strip, 0.0, colours.tint);
    let mut start = 0;
    for outage in scene.playback.outages(id).into_iter().chain(std::iter::once(seconds as usize..seconds as usize)) {
        for (span, is_up) in
            [(start..outage.start, true), (outage.clone(), false)].into_iter().filter(|(span, _)| !span.is_empty())
        {
            let part = Rect::from_x_y_ranges(x(span.start as f32)..=x(span.end as f32), row(is_up));
            ui.painter().rect_filled(part, 0.0, colours.of_data(link_state(is_up).colour));
        }
        start = outage.end;
    }
    text(whole.min + vec2(0.0, 10.0), Align2::LEFT_CENTER, "Up");
    text(whole.min + vec2(0.0, 30.0), Align2::LEFT_CENTER, "Down");
    text(strip.left_bottom() + vec2(0.0, 3.0), Align2::LEFT_TOP, "0");
    text(strip.right_bottom() + vec2(0.0, 3.0), Align2::RIGHT_TOP, &format!("{seconds} s"));
    ui.painter().vline(x(focus.timeline.time_s as f32), strip.y_range().expand(3.0), Stroke::new(2.0, colours.ink));
    if let Some(pointer) = response.interact_pointer_pos() {
        focus.timeline.stop_at(f64::from(seconds * (pointer.x - strip.left()) / strip.width()));
    }
}

fn junction_ui(ui: &mut Ui, scene: &Scene, focus: &Focus, id: JunctionId) {
    let (graph, playback) = (&scene.map().graph, &scene.playback);
    let (junction, second) = (graph.junction(id), playback.second_at(focus.timeline.time_s));
    let (Some(layers), Some(snapshot)) = (&scene.results.layers, playback.snapshots.get(second)) else { return };
    ui.heading(graph.junction_name(id));
    let up = junction.streets.iter().filter(|street| snapshot.up[street.index()]).count();
    let lights = if junction.signalised { " It has traffic lights." } else { "" };
    theme::headline_ui(ui, &format!("Streets up now: {up} of {}.{lights}", junction.streets.len()));
    let link = |&street: &StreetId| {
        let (result, line) = (&layers.streets[street.index()], &graph.street(street).line);
        let name = format!(
            "{}, {}",
            street_name(graph, street),
            compass(line.at(line.length_m() / 2.0).0 - junction.position)
        );
        vec![
            name,
            distance(result.length_m),
            state(snapshot.up[street.index()]).to_owned(),
            percent(result.reliability),
        ]
    };
    table_ui(ui, &table(&["Link", "Length", "Now", "Reliability"], junction.streets.iter().map(link)));

    let with_masters = scene
        .results
        .protocols
        .iter()
        .zip(&playback.protocols)
        .filter(|(_, protocol)| !protocol.recording.roles.is_empty())
        .filter(|(result, _)| result.masters.is_some());
    for (result, protocol) in with_masters.clone() {
        ui.add_space(8.0);
        let masters = protocol.recording.roles.get(second).into_iter().flat_map(|roles| &roles.masters);
        let masters: Vec<_> = masters.filter(|(_, office)| office.junction == id).collect();
        if masters.is_empty() {
            theme::title_ui(ui, &format!("{} has no master here now", result.label));
            theme::note_ui(ui, "A master is a vehicle at a junction that tests its streets and directs packets.");
        }
        for (node, office) in masters {
            theme::title_ui(ui, &format!("{}'s master is {}", result.label, vehicle(scene, *node)));
            ui.push_id((&result.label, node), |ui| master_ui(ui, graph, office));
        }
    }
    if with_masters.count() == 0 {
        theme::note_ui(ui, "Run the study with MIRP to see this junction's master and its table.");
    }
}

fn master_ui(ui: &mut Ui, graph: &StreetGraph, office: &Mastership) {
    let mut paths: Vec<&KnownPath> = office.table.iter().collect();
    paths.sort_by_key(|path| (path.streets.len(), path.to));
    let row = |path: &KnownPath| {
        vec![graph.junction_name(path.to), path.streets.len().to_string(), format!("{:.1}", path.age_s)]
    };
    if paths.is_empty() {
        theme::note_ui(ui, "Its table is empty: no other junction has answered lately.");
    } else {
        theme::note_ui(ui, "Its table lists the junctions that it knows a working way to. The map marks those ways.");
        table_ui(ui, &table(&["To", "Streets", "Age, s"], paths.into_iter().map(row)));
    }
}
