//! Which columns of a table hold the position.

use streetlink_mapdata::{InputError, Point, Remedy, StreetMap};

use super::cells::{self, Kind};
use super::sample::Sample;
use super::titles::{self, Role};
use crate::trace::cleaning::median;
use crate::trace::placement::fit_of_degrees;
use crate::trace::{Axes, Columns, Coordinates};

const REMEDY: Remedy = Remedy::NamePositionColumns;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cells {
    /// From left to right.
    Pair([usize; 2]),
    Point(usize),
    /// A whole trip.
    List(usize),
}

#[derive(Clone, Copy)]
pub(super) struct PlaceColumns {
    pub(super) cells: Cells,
    /// As far as the titles say.
    pub(super) axes: Option<Axes>,
    pub(super) coordinates: Option<Coordinates>,
    /// To metres or degrees, from the unit in a title.
    scale: f64,
    /// Whether each of a pair is followed by a column of N and S, or E and W.
    has_hemispheres: bool,
    /// Whether 6010.5 is 60° 10.5', as in NMEA.
    has_minutes: bool,
}

impl PlaceColumns {
    fn of(cells: Cells) -> Self {
        Self { cells, axes: None, coordinates: None, scale: 1.0, has_hemispheres: false, has_minutes: false }
    }

    pub(super) fn find(sample: &Sample, named: &Columns, map: &StreetMap) -> Result<Self, InputError> {
        let mut found = Self::find_cells(sample, named, map)?;
        let Cells::Pair(pair) = found.cells else { return Ok(found) };
        let units = [("ft feet", 0.3048), ("km", 1e3), ("e5", 1e-5), ("e6", 1e-6), ("e7", 1e-7)];
        found.scale = titles::unit(&sample.titles[pair[0]], &units).unwrap_or(1.0);
        found.has_hemispheres = pair.iter().all(|column| sample.holds_only(column + 1, &["n", "s", "e", "w"]));
        if found.has_hemispheres {
            let is_latitude_first = sample.holds_only(pair[0] + 1, &["n", "s"]);
            found.axes = Some(if is_latitude_first { Axes::LatLon } else { Axes::LonLat });
            found.has_minutes = pair.iter().flat_map(|&column| sample.numbers(column)).any(|number| number > 180.0);
        }
        Ok(found)
    }

    fn find_cells(sample: &Sample, named: &Columns, map: &StreetMap) -> Result<Self, InputError> {
        let in_one = |column: usize| {
            let cells = if sample.kinds[column] == Kind::List { Cells::List(column) } else { Cells::Point(column) };
            Self::of(cells)
        };
        let in_two = |lon: usize, lat: usize, coordinates| Self {
            axes: Some(if lon < lat { Axes::LonLat } else { Axes::LatLon }),
            coordinates,
            ..Self::of(Cells::Pair([lon.min(lat), lon.max(lat)]))
        };
        // A column that is only damaged is still the one meant, and its rows say what is wrong.
        let titled = |role| {
            let columns = sample.titled(role);
            columns.iter().find(|&&column| sample.kinds[column] == Kind::Number).or(columns.first()).copied()
        };
        if let Some(column) = sample.named(named.position.as_ref())? {
            return Ok(in_one(column));
        }
        match [sample.named(named.lon.as_ref())?, sample.named(named.lat.as_ref())?] {
            [None, None] => {}
            [lon, lat] => {
                let pair =
                    lon.or(titled(Role::Lon)).or(titled(Role::X)).zip(lat.or(titled(Role::Lat)).or(titled(Role::Y)));
                let pair = pair.filter(|(lon, lat)| lon != lat).map(|(lon, lat)| in_two(lon, lat, None));
                return pair.ok_or_else(|| sample.fault("the longitude and the latitude need a column each", REMEDY));
            }
        }
        let degrees = titled(Role::Lon).zip(titled(Role::Lat)).filter(|(lon, lat)| lon != lat);
        let stated = degrees.map(|(lon, lat)| in_two(lon, lat, Some(Coordinates::Degrees)));
        let whole = || sample.of_kind(Kind::List).chain(sample.of_kind(Kind::Point)).next().map(in_one);
        match stated.or_else(|| titled(Role::X).zip(titled(Role::Y)).map(|(x, y)| in_two(x, y, None))).or_else(whole) {
            Some(found) => Ok(found),
            None => Ok(Self::of(Cells::Pair(untitled_pair(sample, map)?))),
        }
    }

    pub(super) fn columns(self) -> Vec<usize> {
        match self.cells {
            Cells::Pair(columns) => columns.into(),
            Cells::Point(column) | Cells::List(column) => vec![column],
        }
    }

    /// In the order of the file. A list gives none.
    #[inline]
    pub(super) fn point<'a>(self, cell: impl Fn(usize) -> &'a str) -> Option<Point> {
        match self.cells {
            Cells::Pair(pair) => {
                let [first, second] = pair.map(|column| {
                    let number = cells::coordinate(cell(column))?;
                    let size = if self.has_minutes { (number / 100.0).trunc() + number % 100.0 / 60.0 } else { number };
                    let is_negative = self.has_hemispheres && cell(column + 1).contains(['S', 's', 'W', 'w']);
                    Some(if is_negative { -size.abs() } else { size } * self.scale).filter(|value| value.abs() < 1e10)
                });
                Some(Point::new(first?, second?))
            }
            Cells::Point(column) => cells::point(cell(column)),
            Cells::List(_) => None,
        }
    }
}

/// Degrees have many decimals and hardly vary. Of more than two such columns, the map chooses.
fn untitled_pair(sample: &Sample, map: &StreetMap) -> Result<[usize; 2], InputError> {
    let is_like_degrees = |&column: &usize| {
        let numbers = sample.numbers(column);
        let middle = median(numbers.clone()).unwrap_or(f64::INFINITY);
        let spread = median(numbers.iter().map(|number| (number - middle).abs()).collect());
        let is_fine = sample.cells(column).any(|cell| cells::decimals(cell) >= 4);
        is_fine && middle.abs() <= 180.0 && middle != 0.0 && spread.is_some_and(|spread| spread < 1.0)
    };
    let candidates: Vec<usize> = sample.of_kind(Kind::Number).filter(is_like_degrees).take(8).collect();
    let pairs: Vec<[usize; 2]> = candidates
        .iter()
        .flat_map(|&one| candidates.iter().filter(move |&&other| other > one).map(move |&other| [one, other]))
        .collect();
    let fit = |pair: &[usize; 2]| {
        let place = PlaceColumns::of(Cells::Pair(*pair));
        let rows = sample.rows.iter().step_by(sample.rows.len().div_ceil(100).max(1));
        fit_of_degrees(&rows.filter_map(|row| place.point(|column| &row[column])).collect::<Vec<_>>(), map)
    };
    let fitting: Vec<&[usize; 2]> = pairs.iter().filter(|pair| pairs.len() == 1 || fit(pair) > 0.6).collect();
    match fitting[..] {
        [pair] => Ok(*pair),
        _ if pairs.is_empty() => Err(sample.fault("no two columns look like a longitude and a latitude", REMEDY)),
        _ => {
            let labels: Vec<String> = candidates.iter().map(|&column| sample.label(column).0).collect();
            Err(sample.fault(&format!("any two of the columns {} could be the position", labels.join(", ")), REMEDY))
        }
    }
}
