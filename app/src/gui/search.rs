//! Finds a street, a junction, a place, a unit or coordinates on the map.

use egui::{Align2, Area, Button, Context, Id, Key, Modifiers, Order, TextEdit, vec2};
use streetlink_mapdata::{JunctionId, LonLat, Point, StreetMap};
use streetlink_study::Study;
use streetlink_study::results::Plan;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::focus::Selection;
use super::scene::Scene;
use super::target::Target;
use super::theme;

const MOST_FOUND: usize = 10;
/// Coordinates may lie this far outside the streets.
const REACH_M: f64 = 2000.0;

pub(super) struct Search {
    /// Each with its kind, and its name as it is compared.
    targets: Vec<(Target, &'static str, String)>,
    /// The id of the map that they are on.
    pub(super) basemap: u64,
    text: String,
    chosen: usize,
    /// Whether the click that opened it may still be among the events.
    is_new: bool,
}

/// Without capitals and accents.
fn plain(text: &str) -> String {
    text.nfd()
        .filter(|&letter| !is_combining_mark(letter))
        .flat_map(char::to_lowercase)
        .collect::<String>()
        .replace('ß', "ss")
}

/// Two numbers in either order, with or without the points of the compass. On a map with no place on Earth they are metres.
fn coordinates(text: &str, map: &StreetMap) -> Option<Point> {
    let (mut numbers, text) = (
        Vec::<f64>::new(),
        text.to_uppercase()
            .replace('−', "-")
            .replace('°', " ")
            .replace('N', " N ")
            .replace('E', " E ")
            .replace('S', " S ")
            .replace('W', " W "),
    );
    for word in text.split([' ', ',', ';']).filter(|word| !["", "N", "E"].contains(word)) {
        match word {
            "S" | "W" => *numbers.last_mut()? *= -1.0,
            _ => numbers.push(word.parse().ok()?),
        }
    }
    let ([first, second], reach) = (numbers.try_into().ok()?, map.bounds()?.padded(REACH_M));
    let places = match &map.projection {
        Some(plane) => [(second, first), (first, second)].map(|(lon, lat)| {
            Some(LonLat { lon, lat }).filter(|at| at.is_on_earth()).and_then(|at| plane.local_from_geo(at))
        }),
        None => [Some(Point::new(first, second)), None],
    };
    places.into_iter().flatten().find(|&at| reach.contains(at))
}

impl Search {
    pub(super) fn new(study: &Study, scene: &Scene, plan: Option<&Plan>) -> Self {
        let graph = &scene.map().graph;
        let streets = Target::streets(scene)
            .into_iter()
            .filter(|(_, parts)| parts[0].name.is_some())
            .map(|(street, _)| (street, "street"));
        let places =
            scene.map().scenery.places.iter().map(|place| {
                (Target::at(place.name.clone(), Selection::Spot(place.position), place.position), "place")
            });
        let crossings = (0..graph.junctions.len()).map(JunctionId::new).filter(|&id| graph.junction(id).is_crossing());
        let junctions = crossings.map(|id| {
            (Target::at(graph.junction_name(id), Selection::Junction(id), graph.junction(id).position), "junction")
        });
        let all = streets
            .chain(places)
            .chain(Target::sites(study, scene, plan).into_iter().map(|site| (site, "unit")))
            .chain(junctions);
        let targets = all
            .map(|(target, kind)| (plain(&target.name), target, kind))
            .map(|(name, target, kind)| (target, kind, name))
            .collect();
        Self { targets, basemap: scene.loaded.basemap.id, text: String::new(), chosen: 0, is_new: true }
    }

    /// Those whose names have all the words. One that starts with them comes before the others of its kind.
    fn found(&self, map: &StreetMap) -> Vec<(Target, &'static str)> {
        let wanted = plain(self.text.trim());
        let words: Vec<&str> = wanted.split([' ', '/', ',', '&']).filter(|word| !word.is_empty()).collect();
        let mut fitting: Vec<_> = self
            .targets
            .iter()
            .filter(|(.., name)| !words.is_empty() && words.iter().all(|word| name.contains(word)))
            .collect();
        fitting.sort_by_key(|(_, kind, name)| (*kind == "junction", *name != wanted, !name.starts_with(&wanted)));
        let spot = coordinates(&self.text, map)
            .map(|at| (Target::at(map.name_of(at), Selection::Spot(at), at), "coordinates"));
        spot.into_iter()
            .chain(fitting.into_iter().map(|(target, kind, _)| (target.clone(), *kind)))
            .take(MOST_FOUND)
            .collect()
    }

    /// `None` while it is open, and then what was chosen, if anything.
    pub(super) fn answer_ui(&mut self, context: &Context, map: &StreetMap) -> Option<Option<Target>> {
        let [up, down, enter, escape] = [Key::ArrowUp, Key::ArrowDown, Key::Enter, Key::Escape]
            .map(|key| context.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        let mut answer = escape.then_some(None);
        let area = Area::new(Id::unique("search"))
            .order(Order::Foreground)
            .anchor(Align2::CENTER_TOP, vec2(-60.0, 100.0))
            .show(context, |ui| {
                theme::card(ui).inner_margin(10).show(ui, |ui| {
                    ui.set_width(380.0);
                    let label = ui.label("Find on the map");
                    let field = ui.add(
                        TextEdit::singleline(&mut self.text)
                            .hint_text("A street, two streets, a place, a unit or coordinates")
                            .desired_width(f32::INFINITY),
                    );
                    let field = field.labelled_by(label.id);
                    field.request_focus();
                    let found = self.found(map);
                    self.chosen = if field.changed() {
                        0
                    } else {
                        (self.chosen + usize::from(down)).saturating_sub(up.into()).min(found.len().saturating_sub(1))
                    };
                    if found.is_empty() && !self.text.trim().is_empty() {
                        theme::note_ui(ui, "Nothing on this map has that name or those coordinates.");
                    }
                    for (index, (target, kind)) in found.into_iter().enumerate() {
                        let row = Button::selectable(index == self.chosen, &target.name)
                            .right_text(egui::RichText::new(kind).small().weak())
                            .truncate();
                        if ui.add_sized([ui.available_width(), 22.0], row).clicked() || enter && index == self.chosen {
                            answer = Some(Some(target));
                        }
                    }
                });
            });
        let is_pressed = !std::mem::take(&mut self.is_new) && context.input(|input| input.pointer.any_pressed());
        answer.or((is_pressed && !area.response.contains_pointer()).then_some(None))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coordinates_are_found_in_either_order_and_only_near_the_map() {
        let map = Study::default().load_map().unwrap();
        let at = map.projection.as_ref().unwrap().local_from_geo(LonLat { lon: 24.945, lat: 60.17 });
        for text in ["60.17, 24.945", "24.945 60.17", "60.17000° N, 24.94500° E", "60.17n 24.945e"] {
            assert_eq!(coordinates(text, &map), at, "{text}");
        }
        assert!(
            ["60.17 S, 24.945 E", "48.1, 11.5", "60.17", "S", "nan nan", "Kaivokatu 3"]
                .iter()
                .all(|text| coordinates(text, &map).is_none())
        );
    }
}
