//! How the base map looks at each scale. The window and the reports both draw by it, and it is pale so that results stand out.

use streetlink_mapdata::{Feature, FeatureKind, Level, NamedPlace, PlaceSize, Point, Polyline, RoadClass};

use crate::palette::Rgb;

const LANE_M: f64 = 3.3;
/// In pixels: between two arrows along a one-way road, and the least width of a road that has any.
const ARROW_SPACING: f64 = 110.0;
const ARROW_ROOM: f64 = 3.2;
/// At fewer pixels for each metre, roads are plain lines.
const LEAST_SCALE_OF_CASINGS: f64 = 0.3;

/// From the ground up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    Green,
    Relief,
    Water,
    Ways,
    Casings,
    Roads,
    BridgeCasings,
    Bridges,
}

impl Pass {
    pub const UNDER_BUILDINGS: [Self; 4] = [Self::Green, Self::Relief, Self::Water, Self::Ways];
    pub const OVER_BUILDINGS: [Self; 4] = [Self::Casings, Self::Roads, Self::BridgeCasings, Self::Bridges];

    pub fn draws(self, kind: FeatureKind) -> bool {
        let own: &[Self] = match kind {
            FeatureKind::Park | FeatureKind::Wood | FeatureKind::Square => &[Self::Green],
            FeatureKind::Shade(_) => &[Self::Relief],
            FeatureKind::Water | FeatureKind::River | FeatureKind::Stream | FeatureKind::Coast => &[Self::Water],
            FeatureKind::Rail | FeatureKind::PedestrianStreet => &[Self::Ways],
            FeatureKind::Road { level: Level::Tunnel, .. } => &[Self::Casings],
            FeatureKind::Road { level: Level::Ground, .. } => &[Self::Casings, Self::Roads],
            FeatureKind::Road { level: Level::Bridge, .. } => &[Self::BridgeCasings, Self::Bridges],
        };
        own.contains(&self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    /// On a light and on a dark ground.
    pub colours: [Rgb; 2],
    pub opacity: f32,
    /// In pixels. `None` fills an area.
    pub width: Option<f64>,
    pub is_dashed: bool,
}

const WATER: [Rgb; 2] = [[200, 221, 234], [22, 40, 56]];
pub const ARROW: [Rgb; 2] = [[140, 145, 152], [130, 138, 148]];
pub const PLACE_NAME: [Rgb; 2] = [[96, 88, 112], [176, 168, 196]];

fn road_width(lanes: u8, scale: f64) -> f64 {
    // Few different widths make a short drawing.
    (2.0 * f64::from(lanes) * LANE_M * scale).round() / 2.0
}

/// `None` where it is left out. `scale` is in pixels for each metre.
pub fn look(kind: FeatureKind, pass: Pass, scale: f64) -> Option<Look> {
    let area = |colours| Look { colours, opacity: 1.0, width: None, is_dashed: false };
    let line = |colours, least: f64, width_m: f64| Look { width: Some(least.max(width_m * scale)), ..area(colours) };
    Some(match Some(kind).filter(|&kind| pass.draws(kind))? {
        FeatureKind::Park => area([[222, 234, 212], [25, 38, 30]]),
        FeatureKind::Wood => area([[213, 227, 205], [24, 36, 28]]),
        FeatureKind::Square => area([[235, 233, 232], [30, 33, 39]]),
        // The shades lie over each other. Each has a colour of its own, which keeps them apart in a drawing.
        FeatureKind::Shade(shade) => {
            Look { opacity: 0.05, ..area([[50, 55, 70 + shade % 32], [170, 180, 200 + shade % 32]]) }
        }
        FeatureKind::Water => area(WATER),
        FeatureKind::River => line(WATER, 2.0, 10.0),
        FeatureKind::Coast => line(WATER, 3.0, 0.0),
        FeatureKind::Stream if scale > 0.08 => line(WATER, 1.0, 3.0),
        FeatureKind::Rail => Look { is_dashed: scale > 0.9, ..line([[178, 174, 182], [72, 72, 84]], 0.7, 1.2) },
        FeatureKind::PedestrianStreet if scale > 0.15 => line([[228, 225, 225], [36, 39, 46]], 1.0, 6.0),
        FeatureKind::Stream | FeatureKind::PedestrianStreet => return None,
        FeatureKind::Road { class, lanes, level, .. } => {
            let rank = usize::from(class >= RoadClass::Tertiary) + usize::from(class >= RoadClass::Primary);
            let (width, is_cased) =
                (road_width(lanes, scale).max([0.7, 1.3, 2.0][rank]), scale >= LEAST_SCALE_OF_CASINGS);
            let edge = if level == Level::Bridge {
                [[112, 116, 124], [128, 136, 146]]
            } else {
                [[190, 191, 194], [72, 78, 87]]
            };
            let fill =
                [[[255, 255, 255], [42, 47, 54]], [[255, 255, 255], [52, 58, 66]], [[253, 244, 216], [74, 70, 58]]]
                    [rank];
            match pass {
                _ if level == Level::Tunnel => Look { is_dashed: true, ..line(edge, width.min(3.0), 0.0) },
                Pass::Casings | Pass::BridgeCasings => line(edge, width + if is_cased { 1.6 } else { 0.0 }, 0.0),
                _ if is_cased => line(fill, width, 0.0),
                _ => return None,
            }
        }
    })
}

/// The chevrons along a one-way road, each as three points on the map.
pub fn arrows(feature: &Feature, pass: Pass, scale: f64) -> Vec<[Point; 3]> {
    let FeatureKind::Road { lanes, is_one_way: true, .. } = feature.kind else { return Vec::new() };
    let has_room = |points: &&Vec<Point>| {
        points.len() > 1 && matches!(pass, Pass::Roads | Pass::Bridges) && road_width(lanes, scale) >= ARROW_ROOM
    };
    let Some(line) = feature.parts.first().filter(has_room).map(|points| Polyline::new(points.clone())) else {
        return Vec::new();
    };
    let (count, size_m) = (
        (line.length_m() * scale / ARROW_SPACING + 0.6).floor(),
        (0.45 * road_width(lanes, scale)).clamp(2.0, 4.5) / scale,
    );
    let arrow = |index: u32| {
        let (at, along) = line.at(line.length_m() * (f64::from(index) + 0.5) / count);
        [at - size_m * (along - along.perp()), at, at - size_m * (along + along.perp())]
    };
    (0..count as u32).map(arrow).collect()
}

/// The size of its name in pixels. `None` if the view is too wide for it.
pub fn name_size(place: &NamedPlace, scale: f64) -> Option<f64> {
    match place.size {
        PlaceSize::Town => Some(16.0),
        PlaceSize::District => (scale > 0.012).then_some(13.5),
        PlaceSize::Neighbourhood => (scale > 0.12).then_some(12.5),
    }
}

/// How strongly a result is drawn along a street, as a share of its full width, so that side streets do not drown the main roads. `top` is the highest
/// class of the map.
pub fn weight(class: RoadClass, top: RoadClass) -> f32 {
    match class {
        _ if top < RoadClass::Tertiary || class >= top.min(RoadClass::Secondary) => 1.0,
        RoadClass::Tertiary => 0.8,
        _ => 0.55,
    }
}
