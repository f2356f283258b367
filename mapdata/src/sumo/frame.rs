//! Where the x and y of a SUMO network lie on Earth, from its `<location>`.

use std::ops::ControlFlow;
use std::path::Path;

use proj4rs::Proj;
use proj4rs::adaptors::transform_vertex_2d;

use crate::input::xml::{self, Attribute, Element, Fault, GO_ON, Step};
use crate::{Area, InputError, LonLat, Point, Source, SumoConfig, parse_number};

/// What UTM adds to a northing south of the equator, where the projection says `+south`.
const FALSE_NORTHING_M: f64 = 1e7;
/// A network lies this near to the data that it was made from.
const ORIGIN_MARGIN_M: f64 = 20_000.0;

#[derive(Clone, Debug, Default)]
pub struct SumoFrame {
    /// What was added to the projected coordinates.
    pub(super) offset: Point,
    projection: Option<SumoProjection>,
    /// Why a projection that the file names is not used.
    pub(super) flaw: Option<String>,
}

#[derive(Clone, Debug)]
enum SumoProjection {
    /// netconvert's `--simple-projection`.
    Simple,
    Proj {
        plane: Box<Proj>,
        globe: Box<Proj>,
    },
}

impl SumoFrame {
    /// Of a network, or of the network of a scenario.
    pub fn open(path: &Path) -> Result<Self, InputError> {
        let (network, _) = SumoConfig::network_of(Source::open(path)?)?;
        let mut frame = Self::default();
        xml::walk(network, |step| match step {
            Step::Open(element) if element.name() == "location" => {
                frame = Self::of_location(element)?;
                Ok(ControlFlow::Break(()))
            }
            _ => GO_ON,
        })?;
        Ok(frame)
    }

    /// Plain UTM coordinates, in the zone of a place.
    pub fn utm_at(at: LonLat) -> Self {
        let code = if at.lat < 0.0 { 32701 } else { 32601 } + ((at.lon + 180.0) / 6.0) as u32 % 60;
        Self { projection: SumoProjection::parse(&format!("EPSG:{code}")), ..Self::default() }
    }

    pub(super) fn of_location(location: Element<'_>) -> Result<Self, Fault> {
        let [offset, parameter, converted, original] =
            location.attributes(["netOffset", "projParameter", "convBoundary", "origBoundary"])?;
        let offset = if offset.get().is_some() { offset.parsed("a pair x,y", super::point)? } else { Point::ZERO };
        let parameter = parameter.get().map(str::trim).filter(|parameter| !matches!(*parameter, "" | "!" | "."));
        let mut frame = Self { offset, projection: parameter.and_then(SumoProjection::parse), flaw: None };
        if let Some(parameter) = parameter.filter(|_| frame.projection.is_none()) {
            frame.flaw = Some(format!("its projection `{}` is not known", InputError::excerpt(parameter)));
        } else if let Some((converted, original)) = parameter.and(boundary(&converted).zip(boundary(&original))) {
            frame.check(
                Point::new(converted.west.midpoint(converted.east), converted.south.midpoint(converted.north)),
                original,
            );
        }
        Ok(frame)
    }

    /// Holds the middle of the network against the degrees that it was made from.
    ///
    /// netconvert writes southern UTM without `+south` and with negative northings, which needs nothing. Other tools
    /// leave `+south` out of the name but not out of the numbers, or the reverse.
    fn check(&mut self, middle: Point, original: Area) {
        if original.fault().is_some() {
            return;
        }
        let (written, near) = (self.offset, original.padded(ORIGIN_MARGIN_M));
        for northing_m in [0.0, FALSE_NORTHING_M, -FALSE_NORTHING_M] {
            self.offset = written + Point::Y * northing_m;
            if self.geo_from_xy(middle).is_some_and(|at| near.contains(at)) {
                return;
            }
        }
        self.offset = written;
        self.flaw = Some("its netOffset and projParameter lead far from its origBoundary".to_owned());
    }

    pub fn is_on_earth(&self) -> bool {
        self.projection.is_some()
    }

    /// `None` for a network with no projection.
    pub fn geo_from_xy(&self, xy: Point) -> Option<LonLat> {
        let projected = xy - self.offset;
        let at = match self.projection.as_ref()? {
            SumoProjection::Simple => {
                let lat = projected.y / 111_136.0;
                LonLat { lon: projected.x / 111_320.0 / lat.to_radians().cos(), lat }
            }
            SumoProjection::Proj { plane, globe } => {
                let (lon, lat) = transform_vertex_2d(plane, globe, projected.into()).ok()?;
                LonLat { lon: lon.to_degrees(), lat: lat.to_degrees() }
            }
        };
        at.is_on_earth().then_some(at)
    }
}

fn boundary(attribute: &Attribute<'_>) -> Option<Area> {
    match attribute.get()?.split(',').map(parse_number).collect::<Option<Vec<f64>>>()?[..] {
        [west, south, east, north] => Some(Area { west, south, east, north }),
        _ => None,
    }
}

impl SumoProjection {
    fn parse(parameter: &str) -> Option<Self> {
        if parameter == "-" {
            return Some(Self::Simple);
        }
        // Heights do not matter, and their grids are not at hand.
        let is_needed = |word: &&str| !["+geoidgrids", "+vunits", "+type"].iter().any(|key| word.starts_with(key));
        let words: Vec<&str> = parameter.split_whitespace().filter(is_needed).collect();
        let plane = Proj::from_proj_string(&utm_of_epsg(parameter).unwrap_or(words.join(" "))).ok()?;
        let globe = Proj::from_proj_string("+proj=longlat +datum=WGS84").ok()?;
        (plane.has_inverse() && !plane.is_latlong()).then(|| Self::Proj { plane: plane.into(), globe: globe.into() })
    }
}

/// The EPSG codes of the UTM zones on WGS 84 and ETRS89.
fn utm_of_epsg(parameter: &str) -> Option<String> {
    let code: u32 = parameter.to_ascii_lowercase().split_once("epsg:")?.1.split(' ').next()?.parse().ok()?;
    let south = match code / 100 {
        326 | 258 => "",
        327 => "+south",
        _ => return None,
    };
    Some(format!("+proj=utm +zone={} +datum=WGS84 {south}", code % 100))
}
