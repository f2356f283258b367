//! A digital elevation model (DEM) on the plane of a map: its files joined, their voids filled, and their sense checked.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::files;
use super::raster::Raster;
use crate::{Bounds, InputError, LonLat, Point, Polyline, Projection, Remedy, StreetMap};

/// Terrain is kept this far round the streets.
const MARGIN_M: f64 = 1000.0;
/// No land lies lower than the shore of the Dead Sea, or higher than Mount Everest.
const POSSIBLE_M: std::ops::RangeInclusive<f32> = -450.0..=8900.0;
/// Files mark voids with such values without saying so, or with any that is deeper than the sea.
const UNDECLARED_VOIDS: [f32; 3] = [-9999.0, 32767.0, 65535.0];
const DEEPEST_M: f32 = -11_000.0;
/// With a smaller share of the streets covered, a warning says so.
const WHOLLY_COVERED: f64 = 0.98;
/// Hardly any street is steeper than this. If a larger share of them seems to be, the heights are in a smaller unit than metres.
const STEEPEST_STREET: f64 = 0.25;
const MOST_STEEP: f64 = 0.02;
/// The grid that stands in for voids has at most so many cells along a side.
const FILL_CELLS: f64 = 400.0;

#[derive(Debug)]
#[doc(alias = "DEM", alias = "SRTM", alias = "GeoTIFF")]
pub struct Terrain {
    plane: Projection,
    bounds: Bounds,
    /// The finest first.
    rasters: Vec<Raster>,
    cell_m: f64,
    fill: Fill,
    /// What a user should know of the files.
    pub warnings: Vec<String>,
}

/// A coarse grid without voids, for wherever no file has a height.
#[derive(Debug, Default)]
struct Fill {
    step_m: f64,
    size: [usize; 2],
    values: Vec<f64>,
}

impl StreetMap {
    /// Lays the map on the terrain of these files. With none, it stays flat.
    pub fn with_terrain(mut self, files: &[PathBuf]) -> Result<Self, InputError> {
        self.whole_scenery.take();
        if files.is_empty() {
            self.terrain = None;
            return Ok(self);
        }
        let samples = self.graph.streets.iter().flat_map(|street| &street.samples);
        let places: Vec<Point> = samples.map(|sample| sample.place.position).collect();
        self.terrain = Terrain::open(files, self.projection.as_ref(), &places)?;
        if let Some(terrain) = &mut self.terrain {
            let open =
                self.network.roads.iter().filter(|road| !road.traits.underground && road.traits.bridge_layer == 0);
            terrain.check_slopes(open.map(|road| &road.line));
        }
        Ok(self)
    }
}

impl Terrain {
    /// The terrain round some places of a plane. `None` without files.
    pub fn open(files: &[PathBuf], plane: Option<&Projection>, places: &[Point]) -> Result<Option<Self>, InputError> {
        let Some(first) = files.first() else { return Ok(None) };
        let Some((plane, bounds)) = plane.zip(Bounds::of(places.iter().copied())) else {
            let problem = "the map has no place on Earth, so terrain cannot be laid under it";
            return Err(InputError::new(first.display(), problem, Remedy::LeaveTerrainOut));
        };
        let bounds = bounds.padded(MARGIN_M);
        let lattice =
            (0..81).map(|at| bounds.min + bounds.size() * Point::new(f64::from(at % 9), f64::from(at / 9)) / 8.0);
        let wanted: Vec<LonLat> = lattice.filter_map(|point| plane.geo_from_local(point)).collect();
        let tested = places.iter().step_by(places.len().div_ceil(2000));
        let tested: Vec<LonLat> = tested.filter_map(|&point| plane.geo_from_local(point)).collect();
        let covers =
            |raster: &Raster, at: LonLat| raster.georeference.cell_at(at).and_then(|cell| raster.at(cell)).is_some();

        let (mut rasters, mut warnings, mut misses) = (Vec::new(), Vec::new(), Vec::new());
        for file in files {
            let before = (rasters.len(), misses.len());
            for (name, mut raster) in files::read(file, &wanted)? {
                clear_impossible_heights(&name, &mut raster)?;
                if raster.values.iter().all(|value| value.is_nan()) {
                    misses.push(miss(&name, &raster, plane.origin()));
                    continue;
                }
                warnings.extend(raster.may_be_in_feet.then(|| format!(
                    "The terrain {name} measures distances in feet and names no unit for its heights. They are read as \
                     metres; if they are feet, convert them with `gdal_translate -ot Float32 -scale 0 1 0 0.3048`."
                )));
                rasters.push((name, raster));
            }
            // An archive may hold more tiles than the map needs.
            misses.truncate(before.1 + usize::from(rasters.len() == before.0));
        }
        let covered = tested.iter().filter(|&&at| rasters.iter().any(|(_, raster)| covers(raster, at))).count();
        if covered == 0 {
            let beside = rasters.first().map(|(name, raster)| miss(name, raster, plane.origin()));
            return misses.into_iter().chain(beside).next().map_or(Ok(None), Err);
        }
        warnings.extend(misses.iter().map(|miss| format!("{} is not used: {}.", miss.file, miss.problem)));
        let share = covered as f64 / tested.len() as f64;
        if share < WHOLLY_COVERED {
            warnings.push(format!(
                "The terrain has no heights under {:.0}% of the map. There the nearest known height is carried on, so hills \
                 are missed. Add the tiles that are lacking.",
                100.0 * (1.0 - share)
            ));
        }
        let mut rasters: Vec<Raster> = rasters.into_iter().map(|(_, raster)| raster).collect();
        rasters.sort_by(|one, other| cell_m(one, plane).total_cmp(&cell_m(other, plane)));
        // The coarsest file that is needed decides how much the roads are smoothed.
        let needed = tested.iter().filter_map(|&at| rasters.iter().position(|raster| covers(raster, at))).max();
        let cell_m = cell_m(&rasters[needed.unwrap_or(0)], plane);
        let mut terrain = Self { plane: plane.clone(), bounds, rasters, cell_m, fill: Fill::default(), warnings };
        terrain.fill = Fill::of(&terrain);
        Ok(Some(terrain))
    }

    /// The longer side of a cell of its files.
    pub fn cell_m(&self) -> f64 {
        self.cell_m
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// As the files give it, noise included.
    pub fn height_m(&self, point: Point) -> f64 {
        self.measured_m(point).unwrap_or_else(|| self.fill.at(point - self.bounds.min))
    }

    fn measured_m(&self, point: Point) -> Option<f64> {
        let at = self.plane.geo_from_local(point)?;
        self.rasters.iter().find_map(|raster| raster.at(raster.georeference.cell_at(at)?))
    }

    /// [`Self::height_m`] for many points of a small square. It projects only the corners.
    pub(super) fn within(&self, square: Bounds) -> impl Fn(Point) -> f64 {
        let corners =
            [Point::ZERO, Point::X, Point::Y].map(|step| self.plane.geo_from_local(square.min + step * square.size()));
        let cells = |raster: &Raster| {
            let [origin, east, north] = corners.map(|at| raster.georeference.cell_at(at?));
            Some([origin?, east? - origin?, north? - origin?])
        };
        let frames: Vec<_> = self.rasters.iter().filter_map(|raster| Some((raster, cells(raster)?))).collect();
        move |point| {
            let share = (point - square.min) / square.size();
            let measured = frames
                .iter()
                .find_map(|(raster, [origin, east, north])| raster.at(*origin + *east * share.x + *north * share.y));
            measured.unwrap_or_else(|| self.fill.at(point - self.bounds.min))
        }
    }

    /// `roads` are those that lie on the ground.
    fn check_slopes<'a>(&mut self, roads: impl Iterator<Item = &'a Polyline>) {
        let long = roads.filter(|line| line.length_m() >= 50.0_f64.max(3.0 * self.cell_m)).take(5000);
        let rise_m = |line: &Polyline| self.height_m(line.at(line.length_m()).0) - self.height_m(line.at(0.0).0);
        let slopes: Vec<f64> = long.map(|line| rise_m(line).abs() / line.length_m()).collect();
        let steep = slopes.iter().filter(|&&slope| slope > STEEPEST_STREET).count();
        if steep > 1 && steep as f64 > MOST_STEEP * slopes.len() as f64 {
            self.warnings.push(format!(
                "On this terrain {}% of the streets are steeper than {:.0}%. Check that its heights are in metres, and not \
                 in feet or decimetres.",
                100 * steep / slopes.len(),
                100.0 * STEEPEST_STREET
            ));
        }
    }
}

fn cell_m(raster: &Raster, plane: &Projection) -> f64 {
    let cell = |point| raster.georeference.cell_at(plane.geo_from_local(point)?);
    let side_m = |step: Point| Some(100.0 / cell(100.0 * step)?.distance(cell(Point::ZERO)?));
    [Point::X, Point::Y].into_iter().filter_map(side_m).fold(0.0, f64::max)
}

/// A few heights that no land has are voids. Many mean that the file is not in metres.
fn clear_impossible_heights(name: &str, raster: &mut Raster) -> Result<(), InputError> {
    let (mut possible, mut impossible, mut extreme) = (0_usize, 0_usize, 0.0_f32);
    for value in raster.values.iter_mut().filter(|value| !value.is_nan()) {
        if POSSIBLE_M.contains(value) {
            possible += 1;
            continue;
        }
        // Some models have the bed of the sea, which lies under its surface.
        let is_sea = (DEEPEST_M..0.0).contains(value) && !UNDECLARED_VOIDS.contains(value);
        let is_void = UNDECLARED_VOIDS.contains(value) || !(DEEPEST_M..1e20).contains(value);
        if !is_sea && !is_void {
            (impossible, extreme) = (impossible + 1, if value.abs() > extreme.abs() { *value } else { extreme });
        }
        *value = if is_sea { 0.0 } else { f32::NAN };
    }
    if 100 * impossible > possible {
        let problem = format!("its heights reach {extreme:.0}, so they cannot be in metres");
        let remedy = "Convert them to metres, as `gdal_translate -ot Float32 -scale 0 1 0 0.3048` does for feet";
        return Err(InputError::new(name, problem, remedy));
    }
    Ok(())
}

fn miss(name: &str, raster: &Raster, map: LonLat) -> InputError {
    let place = |at: LonLat| format!("{:.2},{:.2}", at.lon, at.lat);
    let own =
        raster.georeference.centre().map(|at| format!("its middle is at {}, and ", place(at))).unwrap_or_default();
    let letter = |degrees: f64, letters: [char; 2]| letters[usize::from(degrees < 0.0)];
    let tile = format!(
        "{}{:02}{}{:03}",
        letter(map.lat, ['N', 'S']),
        map.lat.floor().abs(),
        letter(map.lon, ['E', 'W']),
        map.lon.floor().abs()
    );
    let problem = format!("the terrain has no heights under the map: {own}the map's middle is at {}", place(map));
    InputError::new(name, problem, format!("Give terrain of the map's place, such as the SRTM tile {tile}.hgt"))
}

impl Fill {
    fn of(terrain: &Terrain) -> Self {
        let step_m = (terrain.bounds.size().max_element() / FILL_CELLS).max(30.0);
        let size = (terrain.bounds.size() / step_m).to_array().map(|steps| steps as usize + 2);
        let point =
            |index: usize| terrain.bounds.min + step_m * Point::new((index % size[0]) as f64, (index / size[0]) as f64);
        let mut values: Vec<Option<f64>> =
            (0..size[0] * size[1]).map(|index| terrain.measured_m(point(index))).collect();
        let neighbours = |index: usize| {
            let (column, row) = (index % size[0], index / size[0]);
            let steps = [
                (column > 0, -1),
                (column + 1 < size[0], 1),
                (row > 0, -(size[0] as isize)),
                (row + 1 < size[1], size[0] as isize),
            ];
            steps.into_iter().filter(|(exists, _)| *exists).map(move |(_, step)| index.wrapping_add_signed(step))
        };
        // Each void takes the mean of its known neighbours, from the edge inward.
        let mut known: VecDeque<usize> = (0..values.len()).filter(|&index| values[index].is_some()).collect();
        while let Some(index) = known.pop_front() {
            for void in neighbours(index) {
                if values[void].is_none() {
                    let (sum, count) = neighbours(void)
                        .filter_map(|other| values[other])
                        .fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
                    values[void] = Some(sum / count);
                    known.push_back(void);
                }
            }
        }
        // A file that is smaller than a step may have been missed altogether.
        let any_m = terrain
            .rasters
            .iter()
            .flat_map(|raster| &raster.values)
            .find(|value| !value.is_nan())
            .map_or(0.0, |&value| value.into());
        Self { step_m, size, values: values.into_iter().map(|value| value.unwrap_or(any_m)).collect() }
    }

    /// `offset` is from the south-west corner.
    fn at(&self, offset: Point) -> f64 {
        let at = (offset / self.step_m).clamp(Point::ZERO, Point::from(self.size.map(|count| count as f64 - 1.001)));
        let (index, share) = (at.y as usize * self.size[0] + at.x as usize, at - at.floor());
        let [south, north] = [index, index + self.size[0]]
            .map(|west| self.values[west] + (self.values[west + 1] - self.values[west]) * share.x);
        south + (north - south) * share.y
    }
}
