//! Draws the maps, each with its legend, scale and credit.

mod decisions;
mod ground;
mod names;
mod themes;

use std::fmt::Write;

use streetlink_mapdata::{Bounds, NamedPlace, Point, RoadClass, Scenery};
use streetlink_resources::OSM_CREDIT;
use streetlink_study::results::{Layers, StreetResult};
use streetlink_study::{PlacedUnit, Results};

pub(crate) use self::decisions::{approaches, crossings, difference, shares};
pub(crate) use self::themes::{awareness, counts, hazard, plan, reliability, worst};
use crate::basemap::{self, Pass};
use crate::format;
use crate::palette::{INK, RELIABILITY_BANDS, Rgb, band_of, css};
use crate::svg::{Font, Legend, Svg, WIDTH};

/// The least and the greatest height of a map.
const HEIGHTS: (f64, f64) = (240.0, 900.0);
const MARGIN: f64 = 36.0;
const LARGE_MAP_M: f64 = 6000.0;
/// Path coordinates are whole numbers of this fraction of a pixel, which is short to write and still sharp when zoomed.
const STEPS_PER_PIXEL: f64 = 10.0;
const GROUND: Rgb = [247, 246, 242];
const BUILDING: Rgb = [220, 217, 210];
pub(crate) const ROAD: Rgb = [160, 165, 173];
const VOID: Rgb = [204, 121, 167];
const WHITE: Rgb = [255; 3];

/// The longest round distance up to `most_m`, and its label.
pub fn scale_bar(most_m: f64) -> (f64, String) {
    let length_m = format::round_step(most_m.max(1.0));
    (length_m, format::distance(length_m))
}

pub(crate) struct Map<'a> {
    streets: &'a [StreetResult],
    places: Vec<NamedPlace>,
    is_on_earth: bool,
    needs_credit: bool,
    view: Bounds,
    pixels_per_m: f64,
    svg: Svg,
    legend: Legend,
    /// The pins so far, which go on top, and their places.
    pins: Svg,
    taken: Vec<Point>,
    /// Where other symbols are, which a name must not cover.
    marked: Vec<Point>,
}

impl<'a> Map<'a> {
    /// With the ground and the buildings. `focus` is a part of the map to fill the page with.
    fn new(results: &'a Results, focus: Option<Bounds>) -> Option<Self> {
        Self::within(results, focus, Point::new(WIDTH, HEIGHTS.1))
    }

    /// The same, as wide as `room` and at most as high.
    fn within(results: &'a Results, focus: Option<Bounds>, room: Point) -> Option<Self> {
        let layers = results.layers.as_ref()?;
        let units = results.setup.units.iter().map(|unit| &unit.position);
        let all =
            Bounds::of(layers.streets.iter().flat_map(|street| &street.points).chain(units).copied())?.padded(10.0);
        let bounds = focus.map_or(all, |focus| Bounds { min: focus.min.max(all.min), max: focus.max.min(all.max) });
        let map = Self::framed(
            (bounds, room),
            layers.buildings.iter().flatten().map(Vec::as_slice),
            layers.scenery.as_ref().unwrap_or(&Scenery::default()),
            results.setup.map_is_real,
        );
        Some(Self { streets: &layers.streets, is_on_earth: layers.origin.is_some(), ..map })
    }

    /// A part of the Earth, without results.
    pub(crate) fn blank<'b>(
        bounds: Bounds,
        buildings: impl Iterator<Item = &'b [Point]>,
        scenery: &Scenery,
        needs_credit: bool,
    ) -> Self {
        Self::framed((bounds, Point::new(WIDTH, HEIGHTS.1)), buildings, scenery, needs_credit)
    }

    fn framed<'b>(
        (bounds, room): (Bounds, Point),
        buildings: impl Iterator<Item = &'b [Point]>,
        scenery: &Scenery,
        needs_credit: bool,
    ) -> Self {
        let margin = MARGIN * room.y / HEIGHTS.1;
        let pixels_per_m = ((room - 2.0 * margin) / bounds.size().max(Point::ONE)).min_element();
        let size = Point::new(room.x, (bounds.size().y * pixels_per_m + 2.0 * margin).max(HEIGHTS.0).round());
        let view = Bounds {
            min: bounds.centre() - size / 2.0 / pixels_per_m,
            max: bounds.centre() + size / 2.0 / pixels_per_m,
        };
        let mut map = Self {
            streets: &[],
            places: scenery.places.clone(),
            is_on_earth: true,
            needs_credit,
            view,
            pixels_per_m,
            svg: Svg::new(size.x, size.y),
            legend: Legend::new(room.x),
            pins: Svg::default(),
            taken: Vec::new(),
            marked: Vec::new(),
        };
        map.svg.rect([0.0, 0.0, size.x, size.y], GROUND);
        map.draw_scenery(scenery, Pass::UNDER_BUILDINGS);
        let is_visible = |ring: &&[Point]| {
            Bounds::of(ring.iter().copied()).is_some_and(|ring| ring.size().max_element() * pixels_per_m > 1.2)
        };
        let buildings = map.path(buildings.filter(is_visible));
        map.svg.add(format_args!(
            r#"<path transform="scale({})" fill="{}" fill-rule="evenodd" d="{buildings}"/>"#,
            1.0 / STEPS_PER_PIXEL,
            css(BUILDING)
        ));
        map.draw_scenery(scenery, Pass::OVER_BUILDINGS);
        map
    }

    fn page_from_map(&self, point: Point) -> Point {
        Point::new(point.x - self.view.min.x, self.view.max.y - point.y) * self.pixels_per_m
    }

    fn path<'b>(&self, lines: impl Iterator<Item = &'b [Point]>) -> String {
        let mut path = String::new();
        for line in
            lines.filter(|line| Bounds::of(line.iter().copied()).is_some_and(|bounds| bounds.intersects(self.view)))
        {
            let mut points: Vec<Point> =
                line.iter().map(|&point| (self.page_from_map(point) * STEPS_PER_PIXEL).round()).collect();
            // A third of a pixel is not seen.
            let last = points.last().copied();
            points.dedup_by(|next, kept| next.distance(*kept) < STEPS_PER_PIXEL / 3.0 && Some(*next) != last);
            if let [first, _, ..] = points[..] {
                let _ = write!(path, "M{} {}l", first.x, first.y);
                for step in points.windows(2).map(|pair| pair[1] - pair[0]) {
                    let _ = write!(path, "{} {} ", step.x, step.y);
                }
            }
        }
        path
    }

    /// Lines on a large map are drawn thinner than in its legend.
    pub(crate) fn lines<'b>(
        &mut self,
        label: &str,
        lines: impl Iterator<Item = &'b [Point]>,
        (colour, width, is_dashed): (Rgb, f64, bool),
    ) {
        self.stroke(lines, (colour, width, is_dashed));
        self.legend.add(label, 26.0, |svg, [left, middle]| {
            svg.stroke(&format!("M{left:.1} {middle}h26"), colour, width, is_dashed)
        });
    }

    fn stroke<'b>(&mut self, lines: impl Iterator<Item = &'b [Point]>, (colour, width, is_dashed): (Rgb, f64, bool)) {
        let (mut layer, thinning) = (Svg::default(), (2.0 * self.pixels_per_m).sqrt().clamp(0.35, 1.0));
        layer.stroke(&self.path(lines), colour, width * thinning * STEPS_PER_PIXEL, is_dashed);
        self.svg.place(&layer, [0.0; 2], 1.0 / STEPS_PER_PIXEL);
    }

    /// The streets that have a share, in the bands of that share.
    fn bands(&mut self, title: &str, share: impl Fn(usize) -> Option<f64>, has_lengths: bool) {
        let streets = self.streets;
        let length_m: f64 = streets.iter().map(|street| street.length_m).sum();
        let top = streets.iter().map(|street| street.class).max().unwrap_or(RoadClass::Residential);
        self.legend.add(title, 0.0, |_, _| ());
        for (index, band) in RELIABILITY_BANDS.iter().enumerate().rev() {
            let members = || {
                streets
                    .iter()
                    .enumerate()
                    .filter(|(street, _)| share(*street).map(band_of) == Some(index))
                    .map(|(_, street)| street)
            };
            let part = format::percent(members().fold(0.0, |sum, street| sum + street.length_m) / length_m);
            let label = if has_lengths { format!("{} ({part} of length)", band.label) } else { band.label.to_owned() };
            self.lines(&label, std::iter::empty(), (band.colour, band.width.into(), band.dashed));
            let mut weights: Vec<f32> = members().map(|street| basemap::weight(street.class, top)).collect();
            weights.sort_by(f32::total_cmp);
            weights.dedup();
            for weight in weights {
                let own = members().filter(|street| basemap::weight(street.class, top) == weight);
                self.stroke(
                    own.map(|street| &street.points[..]),
                    (band.colour, (weight * band.width).into(), band.dashed),
                );
            }
        }
    }

    pub(crate) fn units<'b>(&mut self, units: impl Iterator<Item = &'b PlacedUnit>) {
        let units: Vec<Point> = units.map(|unit| self.page_from_map(unit.position)).collect();
        let symbol = |svg: &mut Svg, [x, y]: [f64; 2]| {
            svg.add(format_args!(r##"<path transform="translate({x:.1} {y:.1})" d="M0-8L8 0L0 8L-8 0z" fill="{}" stroke="#fff" stroke-width="1.5"/>"##, css(INK)));
        };
        units.iter().for_each(|at| symbol(&mut self.pins, at.to_array()));
        self.marked.extend(&units);
        if !units.is_empty() {
            self.legend.add("Roadside unit", 16.0, |svg, [left, middle]| symbol(svg, [left + 8.0, middle]));
        }
    }

    /// Larger and darker for a larger share.
    pub(crate) fn dots(&mut self, title: &str, shares: &[(Point, f64)]) {
        self.legend.add(title, 0.0, |_, _| ());
        for (index, band) in RELIABILITY_BANDS.iter().enumerate().rev() {
            let dot = |svg: &mut Svg, [x, y]: [f64; 2]| {
                svg.add(format_args!(
                    r#"<circle cx="{x:.1}" cy="{y:.1}" r="{}" fill="{}"/>"#,
                    band.width,
                    css(band.colour)
                ));
            };
            for (position, _) in shares.iter().filter(|(_, share)| band_of(*share) == index) {
                let at = self.page_from_map(*position);
                dot(&mut self.svg, at.to_array());
            }
            self.legend.add(band.label, 10.0, |svg, [left, middle]| dot(svg, [left + 5.0, middle]));
        }
    }

    /// A pin that would hide another steps aside, on a line. One that finds no room, or has no text, is a dot.
    fn pins(&mut self, label: &str, pins: &[(String, Point)], fill: Rgb) {
        let ink = if fill == WHITE { INK } else { WHITE };
        let disc = |svg: &mut Svg, at: Point, text: &str, dot: f64| {
            let radius = if text.is_empty() { dot } else { 8.0 + text.len().max(2) as f64 };
            svg.add(format_args!(
                r#"<circle cx="{:.1}" cy="{:.1}" r="{radius}" fill="{}" stroke="{}" stroke-width="1.2"/>"#,
                at.x,
                at.y,
                css(fill),
                css(ink)
            ));
            svg.text([at.x, at.y + 4.2], text, Font::new(12.0).bold().aligned(0.5).coloured(ink));
        };
        for (text, position) in pins {
            let site = self.page_from_map(*position);
            if text.is_empty() {
                disc(&mut self.pins, site, text, if pins.len() > 100 { 3.5 } else { 6.0 });
                continue;
            }
            let mut places = [site].into_iter().chain(
                (0..8).map(|step| site + 25.0 * Point::from_angle(f64::from(step) * std::f64::consts::FRAC_PI_4)),
            );
            let at = places.find(|at| self.taken.iter().all(|other| other.distance(*at) > 20.0));
            if at != Some(site) {
                at.into_iter().for_each(|at| {
                    self.svg.stroke(&format!("M{:.1} {:.1}L{:.1} {:.1}", site.x, site.y, at.x, at.y), INK, 1.2, false)
                });
                disc(&mut self.svg, site, "", 3.0);
            }
            at.into_iter().for_each(|at| disc(&mut self.pins, at, text, 3.0));
            self.taken.extend(at);
        }
        if let Some((first, _)) = pins.first() {
            self.legend.add(label, 20.0, |svg, [left, middle]| disc(svg, Point::new(left + 10.0, middle), first, 4.5));
        }
    }

    pub(crate) fn finish(mut self) -> Svg {
        self.write_names();
        let (width, height, font) = (self.svg.width, self.svg.height, Font::new(13.0));
        let ((scale_m, scale), svg) = (scale_bar(width / 5.5 / self.pixels_per_m), &mut self.svg);
        svg.place(&self.pins, [0.0; 2], 1.0);
        svg.rect([8.0, height - 40.0, scale_m * self.pixels_per_m + 12.0, 32.0], GROUND);
        svg.stroke(&format!("M14 {}v6h{:.1}v-6", height - 20.0, scale_m * self.pixels_per_m), INK, 1.5, false);
        svg.text([19.0, height - 22.0], &scale, font);
        if self.is_on_earth {
            svg.add(format_args!(r#"<path d="M{} 14l7 22l-7-6l-7 6z" fill="{}"/>"#, width - 24.0, css(INK)));
            svg.text([width - 24.0, 52.0], "N", font.aligned(0.5));
        }
        if self.needs_credit {
            svg.rect(
                [width - font.width(OSM_CREDIT) - 16.0, height - 26.0, font.width(OSM_CREDIT) + 16.0, 26.0],
                GROUND,
            );
            svg.text([width - 8.0, height - 9.0], OSM_CREDIT, font.aligned(1.0));
        }
        let mut cut = Svg::new(width, height);
        cut.place_cut(svg, [0.0; 2]);
        self.legend.over(&cut)
    }
}

/// Where most of the streets are, if that is a small part of a map that is too large to read.
pub(crate) fn core(layers: &Layers) -> Option<Bounds> {
    let starts = || layers.streets.iter().filter_map(|street| street.points.first());
    let [[west, east], [south, north]] = [0, 1].map(|axis| {
        let mut places: Vec<f64> = starts().map(|point| point[axis]).collect();
        places.sort_by(f64::total_cmp);
        [15, 85].map(|percent| places.get(places.len() * percent / 100).copied().unwrap_or_default())
    });
    let (core, whole_m) = (
        Bounds { min: Point::new(west, south), max: Point::new(east, north) },
        Bounds::of(starts().copied())?.size().max_element(),
    );
    (whole_m > LARGE_MAP_M && whole_m > 2.0 * core.size().max_element()).then_some(core)
}
