//! A box of longitudes and latitudes, and how lines are cut to it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Bounds, InputError, LonLat, Point, Projection, Remedy};

pub(crate) const DEGREE_M: f64 = 111_000.0;

/// In degrees. An area astride the date line has its `east` below its `west`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Area {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
}

impl Area {
    /// The remedy for every map that is too large, which the window answers by asking for an area.
    #[deprecated = "use `Remedy::CutArea`"]
    pub const REMEDY: &str = Remedy::CutArea.wording();

    /// The smallest one round points that lie within half the globe. `None` if there are none.
    pub fn around(points: impl IntoIterator<Item = LonLat>) -> Option<Self> {
        let mut points = points.into_iter().peekable();
        let first = *points.peek()?;
        let bounds = crate::Bounds::of(points.map(|at| Point::new(wrapped(at.lon - first.lon), at.lat)))?;
        let [west, east] = [bounds.min.x, bounds.max.x].map(|offset| wrapped(first.lon + offset));
        Some(Self { west, south: bounds.min.y, east, north: bounds.max.y })
    }

    /// What is wrong with it, if anything.
    pub fn fault(self) -> Option<&'static str> {
        let corners = [LonLat { lon: self.west, lat: self.south }, LonLat { lon: self.east, lat: self.north }];
        if !corners.into_iter().all(LonLat::is_on_earth) {
            Some("longitudes lie between -180 and 180, and latitudes between -90 and 90")
        } else if self.south >= self.north {
            Some("south must be less than north")
        } else if self.west == self.east || self.west > self.east && self.width() > 10.0 {
            Some("west must be less than east")
        } else {
            None
        }
    }

    pub fn contains(self, at: LonLat) -> bool {
        self.unit_from_geo(at).abs().max_element() <= 1.0
    }

    pub fn padded(self, margin_m: f64) -> Self {
        let north = margin_m / DEGREE_M;
        let east = (north / self.south.abs().max(self.north.abs()).to_radians().cos().max(0.01))
            .min((360.0 - self.width()) / 2.0);
        Self { west: self.west - east, south: self.south - north, east: self.east + east, north: self.north + north }
    }

    pub(crate) fn clip(self, line: &[(i64, LonLat)], new_key: &mut impl FnMut() -> i64) -> Vec<Vec<(i64, LonLat)>> {
        clip(line, new_key, |from, to| self.shares_inside(from, to))
    }

    /// The error for an area with none of a map's streets in it. `map` is where the map lies.
    pub(crate) fn missed(self, file: &str, map: Option<Self>) -> InputError {
        let swapped = Self { west: self.south, south: self.west, east: self.north, north: self.east };
        let remedy = match map {
            Some(map) if map.overlaps(self) => "Choose a larger area".to_owned(),
            Some(map) if map.overlaps(swapped) => format!("Its axes look swapped: write {swapped}, longitudes first"),
            Some(map) => format!("Give west,south,east,north in degrees, within {map:.3}"),
            None => "Give west,south,east,north in degrees".to_owned(),
        };
        InputError::new(file, format!("no street of the map lies in the area {self}"), remedy)
    }

    fn overlaps(self, other: Self) -> bool {
        let apart = wrapped(self.middle_lon() - other.middle_lon()).abs();
        apart <= (self.width() + other.width()) / 2.0 && self.south <= other.north && other.south <= self.north
    }

    fn shares_inside(self, from: LonLat, to: LonLat) -> Option<[f64; 2]> {
        let square = crate::Bounds { min: Point::NEG_ONE, max: Point::ONE };
        crate::geometry::shares_within(square, [from, to].map(|at| self.unit_from_geo(at)))
    }

    /// The area is the square from -1 to 1.
    fn unit_from_geo(self, at: LonLat) -> Point {
        let offset = Point::new(wrapped(at.lon - self.middle_lon()), at.lat - self.south.midpoint(self.north));
        2.0 * offset / Point::new(self.width(), self.north - self.south)
    }

    fn width(self) -> f64 {
        if self.west <= self.east { self.east - self.west } else { self.east - self.west + 360.0 }
    }

    fn middle_lon(self) -> f64 {
        self.west + self.width() / 2.0
    }
}

/// The parts of a line that lie inside. Where it crosses the edge, it gets a node with a key from `new_key`. `inside` says
/// between which shares of its length a segment is inside.
pub(crate) fn clip<I: IntoIterator<Item = [f64; 2]>>(
    line: &[(i64, LonLat)],
    new_key: &mut impl FnMut() -> i64,
    inside: impl Fn(LonLat, LonLat) -> I,
) -> Vec<Vec<(i64, LonLat)>> {
    let (mut parts, mut is_open): (Vec<Vec<_>>, _) = (Vec::new(), false);
    for pair in line.windows(2) {
        let (from, to, was_open) = (pair[0].1, pair[1].1, std::mem::take(&mut is_open));
        for [enters, leaves] in inside(from, to) {
            let mut node_at = |share: f64| match share {
                0.0 => pair[0],
                1.0 => pair[1],
                _ => {
                    let lon = wrapped(from.lon + share * wrapped(to.lon - from.lon));
                    (new_key(), LonLat { lon, lat: from.lat + share * (to.lat - from.lat) })
                }
            };
            match parts.last_mut().filter(|_| was_open && enters == 0.0) {
                Some(part) => part.push(node_at(leaves)),
                None => parts.push(vec![node_at(enters), node_at(leaves)]),
            }
            is_open = leaves == 1.0;
        }
    }
    parts
}

pub(crate) fn wrapped(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 { degrees } else { (degrees + 180.0).rem_euclid(360.0) - 180.0 }
}

impl Projection {
    /// The box round the corners of `bounds`, to about a metre.
    pub fn area_of(&self, Bounds { min, max }: Bounds) -> Option<Area> {
        let corners = [min, max, min.with_x(max.x), min.with_y(max.y)];
        let area = Area::around(corners.into_iter().filter_map(|corner| self.geo_from_local(corner)))?;
        let [west, south, east, north] =
            [area.west, area.south, area.east, area.north].map(|degrees| (degrees * 1e5).round() / 1e5);
        Some(Area { west, south, east, north })
    }
}

impl FromStr for Area {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const FORM: &str = "write west,south,east,north in degrees, such as 24.93,60.16,24.96,60.18";
        let numbers: Option<Vec<f64>> = text.split(',').map(crate::parse_number).collect();
        let Some(&[west, south, east, north]) = numbers.as_deref() else { return Err(FORM.to_owned()) };
        let area = Self { west, south, east, north };
        area.fault().map_or(Ok(area), |fault| Err(format!("{fault}; {FORM}")))
    }
}

impl fmt::Display for Area {
    /// A precision applies to each number.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (comma, number) in [("", self.west), (",", self.south), (",", self.east), (",", self.north)] {
            formatter.write_str(comma)?;
            number.fmt(formatter)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn line_that_leaves_and_returns_is_cut_at_the_edges() {
        let area: Area = "0,0,2,2".parse().unwrap();
        let line = [(1, -1.0, 1.0), (2, 1.0, 1.0), (3, 1.0, 3.0), (4, 1.5, 3.0), (5, 1.5, -1.0)];
        let parts = area.clip(&line.map(|(key, lon, lat)| (key, LonLat { lon, lat })), &mut || 0);
        let parts: Vec<Vec<_>> =
            parts.iter().map(|part| part.iter().map(|(key, at)| (*key, at.lon, at.lat)).collect()).collect();
        assert_eq!(parts, [vec![(0, 0.0, 1.0), (2, 1.0, 1.0), (0, 1.0, 2.0)], vec![(0, 1.5, 2.0), (0, 1.5, 0.0)]]);
    }

    #[test]
    fn area_may_straddle_the_date_line_but_not_be_back_to_front() {
        let fiji: Area = "179.9,-17,-179.9,-16".parse().unwrap();
        assert_eq!([179.95, -179.95, 0.0].map(|lon| fiji.contains(LonLat { lon, lat: -16.5 })), [true, true, false]);
        for text in ["25,60,24,61", "24,61,25,60", "24,60,25", "24,60,25,NaN", "24,60,25,91"] {
            assert!(text.parse::<Area>().is_err(), "{text}");
        }
    }
}
