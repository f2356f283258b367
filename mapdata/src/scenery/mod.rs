//! What a base map shows besides buildings: water, parks, rail, place names and the relief. No figure depends on it.

pub(crate) mod coast;
mod relief;

use geo::{Coord, LineString, Polygon, Simplify, TriangulateEarcut};
use serde::{Deserialize, Serialize};

use crate::{Bounds, Point, RoadClass, StreetMap};

/// Outlines are kept to this, which no map shows.
const DETAIL_M: f64 = 0.5;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Scenery {
    pub features: Vec<Feature>,
    /// The largest first.
    pub places: Vec<NamedPlace>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Feature {
    pub kind: FeatureKind,
    /// One line, or for an area its outline and then its holes.
    pub parts: Vec<Vec<Point>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FeatureKind {
    Park,
    Wood,
    /// The slopes that are at least so dark under a sun in the north-west, from 0 up.
    Shade(u8),
    Water,
    Square,
    River,
    Stream,
    /// Where the sea cannot be filled in.
    Coast,
    Rail,
    PedestrianStreet,
    /// A one-way road runs in the direction of its points.
    Road {
        class: RoadClass,
        lanes: u8,
        is_one_way: bool,
        level: Level,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Level {
    Tunnel,
    Ground,
    Bridge,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedPlace {
    pub name: String,
    pub size: PlaceSize,
    pub position: Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PlaceSize {
    Town,
    /// A village or a suburb.
    District,
    Neighbourhood,
}

impl FeatureKind {
    pub fn is_area(self) -> bool {
        matches!(self, Self::Park | Self::Wood | Self::Shade(_) | Self::Water | Self::Square)
    }
}

fn points_of(line: &LineString, detail_m: f64) -> Vec<Point> {
    line.simplify(detail_m).coords().map(|at| (Point::new(at.x, at.y) * 10.0).round() / 10.0).collect()
}

fn line_of(points: &[Point]) -> LineString {
    points.iter().map(|at| Coord::from(at.to_array())).collect()
}

impl Feature {
    pub(crate) fn area(kind: FeatureKind, polygon: &Polygon) -> Option<Self> {
        Self::area_to(DETAIL_M, kind, polygon)
    }

    /// `None` if nothing is left of it at that detail.
    fn area_to(detail_m: f64, kind: FeatureKind, polygon: &Polygon) -> Option<Self> {
        let ring = |ring: &LineString| Some(points_of(ring, detail_m)).filter(|points| points.len() > 3);
        Some(Self {
            kind,
            parts: [ring(polygon.exterior())?].into_iter().chain(polygon.interiors().iter().filter_map(ring)).collect(),
        })
    }

    pub(crate) fn line(kind: FeatureKind, points: &[Point]) -> Self {
        Self { kind, parts: vec![points_of(&line_of(points), DETAIL_M)] }
    }

    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::of(self.parts.first()?.iter().copied())
    }

    /// None for a line.
    pub fn triangles(&self) -> Vec<[Point; 3]> {
        let Some((outline, holes)) = self.parts.split_first().filter(|_| self.kind.is_area()) else {
            return Vec::new();
        };
        let triangles =
            Polygon::new(line_of(outline), holes.iter().map(|hole| line_of(hole)).collect()).earcut_triangles();
        triangles.into_iter().map(|triangle| triangle.to_array().map(|corner| Point::new(corner.x, corner.y))).collect()
    }
}

impl StreetMap {
    /// Its own scenery, with its roads and the shading of its terrain.
    pub fn whole_scenery(&self) -> &Scenery {
        self.whole_scenery.get_or_init(|| self.complete_scenery())
    }

    fn complete_scenery(&self) -> Scenery {
        let roads = self.network.roads.iter().map(|road| {
            let (traits, mut points) = (&road.traits, road.line.points().to_vec());
            if traits.lanes_forward == 0 {
                points.reverse();
            }
            let level = if traits.underground {
                Level::Tunnel
            } else if traits.bridge_layer > 0 {
                Level::Bridge
            } else {
                Level::Ground
            };
            let (lanes, is_one_way) = (
                traits.lanes_forward.saturating_add(traits.lanes_backward),
                traits.lanes_forward.min(traits.lanes_backward) == 0,
            );
            Feature::line(FeatureKind::Road { class: traits.class, lanes, is_one_way, level }, &points)
        });
        let shades = self
            .terrain
            .iter()
            .flat_map(|terrain| relief::shades(terrain.bounds(), terrain.cell_m(), |at| terrain.height_m(at)));
        Scenery {
            features: self.scenery.features.iter().cloned().chain(shades).chain(roads).collect(),
            places: self.scenery.places.clone(),
        }
    }
}
