//! The buildings of a SUMO polygon file.

use std::path::{Path, PathBuf};

use geo::{Area, BoundingRect, Intersects, Polygon};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{Envelope, RTree, RTreeObject};

use crate::buildings::BuildingTraits;
use crate::input::xml::{self, GO_ON, Step};
use crate::{InputError, LonLat, Point, Source, SumoFrame, osm};

/// No more buildings are tried as the one round a courtyard.
const MOST_NEIGHBOURS: usize = 200;

/// A building in the coordinates that the map is drafted in: degrees, or x and y if the network has no projection.
pub(super) struct Outline {
    pub(super) shape: Polygon,
    pub(super) traits: BuildingTraits,
}

#[derive(Default)]
pub(super) struct Polygons {
    pub(super) buildings: Vec<Outline>,
    /// Water, parks, land use and the like.
    pub(super) others: u64,
    /// Buildings with no closed outline, or with no place on the network.
    pub(super) unusable: u64,
}

impl Polygons {
    pub(super) fn read(&mut self, source: Source, network: &SumoFrame) -> Result<(), InputError> {
        let mut frame = network.clone();
        // The shape of the open polygon, whether that is in degrees, and its kind of building.
        let mut open: Option<(Vec<Point>, bool, Option<String>)> = None;
        // The tags that polyconvert has copied to it.
        let mut tags: Vec<[String; 2]> = Vec::new();
        xml::walk(source, |step| {
            match step {
                Step::Open(element) if element.name() == "location" => {
                    let own = SumoFrame::of_location(element)?;
                    // SUMO draws the numbers as they stand, but a file that knows its place may be from another network.
                    if own.is_on_earth() && network.is_on_earth() {
                        frame = own;
                    }
                }
                Step::Open(element) if element.name() == "poly" => {
                    let [shape, kind, geo, fill] = element.attributes(["shape", "type", "geo", "fill"])?;
                    let kind = kind.get().unwrap_or_default().to_ascii_lowercase();
                    let building = kind.strip_prefix("building").filter(|rest| !rest.starts_with(':'));
                    let building = building.map(|rest| rest.trim_start_matches('.').to_owned());
                    let mut shape = super::shape(&shape)?;
                    // Neither closed nor filled, it is a line: what is left of a building at the edge of an extract.
                    if shape.first() != shape.last() && fill.get().is_some() && !fill.is_true() {
                        shape.clear();
                    }
                    tags.clear();
                    open = Some((shape, geo.is_true(), building));
                }
                Step::Open(element) if element.name() == "param" => {
                    let [key, value] = element.attributes(["key", "value"])?;
                    // polyconvert writes one polygon for each type that an object has, so only `building` ones count.
                    if let Some((_, _, Some(building))) = open.as_mut().filter(|_| key.get() == Some("building")) {
                        *building = value.get().unwrap_or_default().to_owned();
                    } else if open.is_some()
                        && key.get().is_some_and(|key| key.contains("height") || key.contains("level"))
                    {
                        tags.push([key, value].map(|text| text.get().unwrap_or_default().to_owned()));
                    }
                }
                Step::Close { name: "poly", .. } => {
                    let building = open.take().and_then(|(shape, is_geo, kind)| {
                        let (kind, others) = (kind?, tags.iter().map(|[key, value]| (key.as_str(), value.as_str())));
                        let tags: Vec<(&str, &str)> = others.chain([("building", kind.as_str())]).collect();
                        Some((shape, is_geo, osm::Tags(&tags).building()?))
                    });
                    match building {
                        Some((shape, is_geo, traits)) => self.add(&shape, is_geo, traits, &frame),
                        None => self.others += 1,
                    }
                }
                _ => {}
            }
            GO_ON
        })
    }

    /// polyconvert writes the inner ring of a building as another building. What stands in that courtyard is a building again.
    pub(super) fn make_courtyards(&mut self) {
        let boxed = |(outline, index): (&Outline, usize)| {
            let bounds = outline.shape.bounding_rect()?;
            Some(GeomWithData::new(Rectangle::from_corners(bounds.min().into(), bounds.max().into()), index))
        };
        let boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>> =
            RTree::bulk_load(self.buildings.iter().zip(0..).filter_map(boxed).collect());
        let areas: Vec<f64> = self.buildings.iter().map(|outline| outline.shape.unsigned_area()).collect();
        let mut parents = vec![None; areas.len()];
        for inner in &boxes {
            let corners = || self.buildings[inner.data].shape.exterior().coords();
            let near = boxes.locate_in_envelope_intersecting(inner.envelope()).take(MOST_NEIGHBOURS);
            let larger = near.filter(|outer| {
                0.95 * areas[outer.data] > areas[inner.data] && outer.envelope().contains_envelope(&inner.envelope())
            });
            let around = larger
                .map(|outer| outer.data)
                .filter(|&outer| corners().all(|corner| self.buildings[outer].shape.intersects(corner)));
            parents[inner.data] = around.min_by(|&one, &other| areas[one].total_cmp(&areas[other]));
        }
        let is_courtyard =
            |index: usize| std::iter::successors(parents[index], |&outer| parents[outer]).count() % 2 == 1;
        for (inner, outer) in
            (0..areas.len()).filter(|&index| is_courtyard(index)).filter_map(|index| Some((index, parents[index]?)))
        {
            let ring = self.buildings[inner].shape.exterior().clone();
            let outer = &mut self.buildings[outer].shape;
            if !outer.interiors().contains(&ring) {
                outer.interiors_push(ring);
            }
        }
        let mut indices = 0..;
        self.buildings.retain(|_| !indices.next().is_some_and(is_courtyard));
    }

    fn add(&mut self, shape: &[Point], is_geo: bool, traits: BuildingTraits, frame: &SumoFrame) {
        let corner = |&point: &Point| match (is_geo, frame.is_on_earth()) {
            (true, true) => LonLat { lon: point.x, lat: point.y }.is_on_earth().then_some(point),
            (true, false) => None,
            (false, true) => frame.geo_from_xy(point).map(|at| Point::new(at.lon, at.lat)),
            (false, false) => Some(point),
        };
        let is_area = shape.len() > 2 + usize::from(shape.first() == shape.last());
        match shape.iter().map(corner).collect::<Option<Vec<Point>>>().filter(|_| is_area) {
            Some(corners) => self.buildings.push(Outline {
                shape: Polygon::new(corners.iter().map(Point::to_array).collect(), Vec::new()),
                traits,
            }),
            None => self.unusable += 1,
        }
    }
}

/// The polygon file with the network's name, or the only one in a folder that has only one network.
pub(super) fn beside(network: &Path) -> Option<PathBuf> {
    let folder = network.parent().filter(|folder| folder != &Path::new("")).unwrap_or(Path::new("."));
    let mut names: Vec<String> =
        folder.read_dir().ok()?.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect();
    names.sort();
    let stem = |name: &'_ str, ending: &str| {
        let name = name.to_lowercase();
        name.trim_end_matches(".gz").trim_end_matches(".bz2").strip_suffix(ending).map(str::to_owned)
    };
    let own = stem(network.file_name()?.to_str()?, ".net.xml");
    let polygons: Vec<&String> = names.iter().filter(|name| stem(name, ".poly.xml").is_some()).collect();
    let is_alone = names.iter().filter_map(|name| stem(name, ".net.xml")).all(|other| Some(other) == own);
    let namesake = polygons.iter().find(|name| stem(name, ".poly.xml") == own);
    Some(network.with_file_name(namesake.or(polygons.first().filter(|_| is_alone && polygons.len() == 1))?))
}
