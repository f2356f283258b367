//! Between longitude and latitude and the local plane.

use std::str::FromStr;

use proj4rs::Proj;
use proj4rs::adaptors::transform_vertex_2d;
use serde::{Deserialize, Serialize};

use crate::Point;

/// A WGS 84 position in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct LonLat {
    pub lon: f64,
    pub lat: f64,
}

impl LonLat {
    pub fn is_on_earth(self) -> bool {
        self.lon.abs() <= 180.0 && self.lat.abs() <= 90.0
    }

    /// The median of each axis: stray points do not move it, and it stays among points astride the date line.
    pub fn median(points: impl IntoIterator<Item = Self>) -> Option<Self> {
        let (mut lons, mut lats): (Vec<f64>, Vec<f64>) = points.into_iter().map(|point| (point.lon, point.lat)).unzip();
        let middle = lons.len().checked_sub(1)? / 2;
        let median = |values: &mut [f64]| *values.select_nth_unstable_by(middle, f64::total_cmp).1;
        Some(Self { lon: median(&mut lons), lat: median(&mut lats) })
    }
}

impl FromStr for LonLat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parse =
            |(lon, lat): (&str, &str)| Some(Self { lon: lon.trim().parse().ok()?, lat: lat.trim().parse().ok()? });
        let point = text.split_once(',').and_then(parse).filter(|point| point.is_on_earth());
        point.ok_or_else(|| "write longitude,latitude in degrees, such as 24.9414,60.1699".to_owned())
    }
}

/// A transverse Mercator projection centred on a map. Within 90 km of the centre, lengths are true to 0.01%.
#[derive(Clone, Debug)]
pub struct Projection {
    origin: LonLat,
    globe: Proj,
    plane: Proj,
}

impl Projection {
    /// `None` if `origin` is not on the Earth.
    pub fn centred_on(origin: LonLat) -> Option<Self> {
        let plane = format!("+proj=tmerc +lon_0={} +lat_0={} +k=1 +ellps=WGS84", origin.lon, origin.lat);
        let globe = Proj::from_proj_string("+proj=longlat +ellps=WGS84").ok()?;
        origin.is_on_earth().then_some(Self { origin, globe, plane: Proj::from_proj_string(&plane).ok()? })
    }

    pub fn origin(&self) -> LonLat {
        self.origin
    }

    /// `None` for a position too far round the globe to have a place on this plane.
    pub fn local_from_geo(&self, position: LonLat) -> Option<Point> {
        let radians = (position.lon.to_radians(), position.lat.to_radians());
        transform_vertex_2d(&self.globe, &self.plane, radians).ok().map(Point::from).filter(|point| point.is_finite())
    }

    pub fn geo_from_local(&self, position: Point) -> Option<LonLat> {
        let (lon, lat) = transform_vertex_2d(&self.plane, &self.globe, position.into()).ok()?;
        Some(LonLat { lon: lon.to_degrees(), lat: lat.to_degrees() })
    }
}

#[cfg(test)]
mod tests {
    use geo::{Distance, Geodesic};

    use super::*;

    #[test]
    fn lengths_equal_geodesics_at_any_latitude_and_across_the_date_line() {
        for (lon, lat) in [(24.9, 60.2), (-43.2, -22.9), (15.6, 78.2), (0.0, 0.0), (179.99, -16.8)] {
            let projection = Projection::centred_on(LonLat { lon, lat }).unwrap();
            let ends = [(lon - 0.1, lat - 0.05), ((lon + 180.2) % 360.0 - 180.0, lat + 0.08)];
            let [from, to] = ends.map(|(lon, lat)| projection.local_from_geo(LonLat { lon, lat }).unwrap());
            let geodesic_m = Geodesic.distance(ends[0].into(), ends[1].into());
            assert!((from.distance(to) / geodesic_m - 1.0).abs() < 1e-5, "{lon} {lat}");
            let back = projection.geo_from_local(to).unwrap();
            assert!((back.lon - ends[1].0).abs() + (back.lat - ends[1].1).abs() < 1e-8);
        }
    }
}
