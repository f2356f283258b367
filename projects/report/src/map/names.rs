//! Writes the names of places and of the most important streets, wherever there is room.

use std::collections::BTreeMap;

use streetlink_mapdata::{Bounds, Point, Polyline};
use streetlink_study::results::StreetResult;

use super::{GROUND, Map};
use crate::basemap;
use crate::palette::css;
use crate::svg::{Font, Svg};

const FONT: Font = Font::new(11.5);
/// A map has one name for so many square pixels.
const ROOM_PER_NAME: f64 = 14_000.0;
/// From the street to the middle of its name, and from a name to anything else.
const BESIDE: f64 = 10.0;
const APART: f64 = 15.0;
/// So many stretches of each street are tried, the longest first.
const TRIES: usize = 12;

impl Map<'_> {
    pub(super) fn write_names(&mut self) {
        let mut by_name: BTreeMap<&str, Vec<&StreetResult>> = BTreeMap::new();
        let in_view = self
            .streets
            .iter()
            .filter(|street| street.points.len() > 1 && street.points.iter().any(|&at| self.view.contains(at)));
        in_view
            .filter_map(|street| Some((street.name.as_deref()?, street)))
            .for_each(|(name, street)| by_name.entry(name).or_default().push(street));
        let length_m = |streets: &[&StreetResult]| streets.iter().map(|street| street.length_m).sum::<f64>();
        let weight = |streets: &[&StreetResult]| {
            streets.iter().map(|street| street.length_m * f64::from(1 + street.class as u8).powi(2)).sum::<f64>()
        };
        let mut named: Vec<_> = by_name
            .into_iter()
            .filter(|(name, streets)| length_m(streets) * self.pixels_per_m >= 0.7 * FONT.width(name))
            .collect();
        named.sort_by(|one, other| weight(&other.1).total_cmp(&weight(&one.1)));

        // The foot of the map has the scale and the credit.
        let inside = Bounds { min: Point::splat(10.0), max: Point::new(self.svg.width - 10.0, self.svg.height - 42.0) };
        let (mut used, mut left) =
            ([&self.taken[..], &self.marked].concat(), (self.svg.width * self.svg.height / ROOM_PER_NAME) as usize);
        let (places, scale) = (std::mem::take(&mut self.places), self.pixels_per_m);
        let sized = places.iter().filter_map(|place| {
            Some((place, Font::new(basemap::name_size(place, scale)?).bold().coloured(basemap::PLACE_NAME[0])))
        });
        // They leave most of the room to the streets.
        let least_left = left * 2 / 3;
        for (place, font) in sized {
            let (middle, width) = (self.page_from_map(place.position), font.width(&place.name));
            let spots = spots(middle, Point::X, width);
            if left > least_left
                && spots
                    .clone()
                    .all(|spot| inside.contains(spot) && used.iter().all(|other| other.distance(spot) > 1.4 * APART))
            {
                used.extend(spots);
                left -= 1;
                self.svg.place(&label(&place.name, font), middle.to_array(), 1.0);
            }
        }
        for (name, mut streets) in named {
            streets.sort_by(|one, other| other.length_m.total_cmp(&one.length_m));
            let width = FONT.width(name);
            let places = streets.iter().take(TRIES).flat_map(|street| self.beside(street, width));
            let spots = |&(middle, along): &(Point, Point)| spots(middle, along, width);
            let is_free = |spot: Point| inside.contains(spot) && used.iter().all(|other| other.distance(spot) > APART);
            let Some(place) = places.into_iter().find(|place| left > 0 && spots(place).all(is_free)) else { continue };
            used.extend(spots(&place));
            left -= 1;
            self.svg.place_turned(&label(name, FONT), place.0.to_array(), place.1.to_angle().to_degrees());
        }
    }

    /// On the page, to either side of the middle of a street: where a name would be, and the direction in which it reads.
    fn beside(&self, street: &StreetResult, width: f64) -> [(Point, Point); 2] {
        let line = Polyline::new(street.points.iter().map(|&at| self.page_from_map(at)).collect());
        let half = line.length_m() / 2.0;
        let [from, to] = [-1.0, 1.0].map(|side| line.at(half + side * half.min(width / 2.0)).0);
        let along = (to - from).normalize_or(Point::X);
        let along = if along.x < -0.05 || along.x <= 0.05 && along.y > 0.0 { -along } else { along };
        [-BESIDE, BESIDE].map(|side| (from.midpoint(to) + side * along.perp(), along))
    }
}

/// Points along a name, which nothing else may come near.
fn spots(middle: Point, along: Point, width: f64) -> impl Iterator<Item = Point> + Clone {
    let steps = (width / APART).ceil().max(1.0);
    (0..=steps as u32).map(move |step| middle + along * width * (f64::from(step) / steps - 0.5))
}

/// Round the origin, on a backing.
fn label(name: &str, font: Font) -> Svg {
    let (mut label, [width, height]) = (Svg::default(), [font.width(name) + 4.0, font.size + 1.5]);
    let [left, top] = [-width / 2.0, -height / 2.0];
    label.add(format_args!(r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" rx="4" fill="{}" fill-opacity="0.8"/>"#, css(GROUND)));
    label.text([0.0, 0.35 * font.size], name, font.aligned(0.5));
    label
}
