//! Which columns of a table hold the position.

use super::cells::{self, Kind};
use super::sample::Sample;
use super::titles::{self, Role};
use super::{Axes, Coordinates, median};
use crate::{InputError, Point, Remedy};

const REMEDY: Remedy = Remedy::NamePositionColumns;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cells {
    /// From left to right.
    Pair([usize; 2]),
    Point(usize),
    /// A whole trip.
    List(usize),
}

#[derive(Clone, Copy)]
pub struct PlaceColumns {
    pub cells: Cells,
    /// As far as the titles say.
    pub axes: Option<Axes>,
    pub coordinates: Option<Coordinates>,
    /// In metres, the unit of length that a title names. The points are not converted.
    pub unit_m: Option<f64>,
    /// To degrees, for a title such as `latitudeE7`.
    scale: f64,
    /// Whether each of a pair is followed by a column of N and S, or E and W.
    has_hemispheres: bool,
    /// Whether 6010.5 is 60° 10.5', as in NMEA.
    has_minutes: bool,
}

impl PlaceColumns {
    fn of(cells: Cells) -> Self {
        Self {
            cells,
            axes: None,
            coordinates: None,
            unit_m: None,
            scale: 1.0,
            has_hemispheres: false,
            has_minutes: false,
        }
    }

    /// `named` are the columns that the user gives for the position, the longitude and the latitude. `fit` gives the share of
    /// some pairs of degrees that lie on the map, in the better of the two orders.
    pub fn find(sample: &Sample, named: [Option<usize>; 3], fit: &dyn Fn(&[Point]) -> f64) -> Result<Self, InputError> {
        let mut found = Self::find_cells(sample, named, fit)?;
        let Cells::Pair(pair) = found.cells else { return Ok(found) };
        let (title, lengths) = (
            &sample.titles[pair[0]],
            [("ft feet", 0.3048), ("km", 1e3), ("cm", 0.01), ("mm", 1e-3), ("m metres meters", 1.0)],
        );
        found.unit_m = titles::unit(title, &lengths).filter(|_| found.coordinates.is_none());
        found.scale = titles::unit(title, &[("e5", 1e-5), ("e6", 1e-6), ("e7", 1e-7)]).unwrap_or(1.0);
        found.has_hemispheres = pair.iter().all(|column| sample.holds_only(column + 1, &["n", "s", "e", "w"]));
        if found.has_hemispheres {
            let is_latitude_first = sample.holds_only(pair[0] + 1, &["n", "s"]);
            found.axes = Some(if is_latitude_first { Axes::LatLon } else { Axes::LonLat });
            found.has_minutes = pair.iter().flat_map(|&column| sample.numbers(column)).any(|number| number > 180.0);
        }
        Ok(found)
    }

    fn find_cells(
        sample: &Sample,
        [position, lon, lat]: [Option<usize>; 3],
        fit: &dyn Fn(&[Point]) -> f64,
    ) -> Result<Self, InputError> {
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
            let mut numeric = columns.iter().copied().filter(|&column| sample.kinds[column] == Kind::Number);
            let best = numeric.next().or(columns.first().copied())?;
            // That of a depot or a destination hardly changes.
            Some(
                numeric
                    .find(|&other| {
                        sample.distinct(other) > 4 * sample.distinct(best) + 4 && !is_bare(&sample.titles[best])
                    })
                    .unwrap_or(best),
            )
        };
        if let Some(column) = position {
            return Ok(in_one(column));
        }
        match [lon, lat] {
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
            None => Ok(Self::of(Cells::Pair(untitled_pair(sample, fit)?))),
        }
    }

    pub fn in_unit(self, unit_m: Option<f64>) -> Self {
        Self { unit_m, ..self }
    }

    pub fn columns(self) -> Vec<usize> {
        match self.cells {
            Cells::Pair(columns) => columns.into(),
            Cells::Point(column) | Cells::List(column) => vec![column],
        }
    }

    /// In the order of the file. A list gives none.
    #[inline]
    pub fn point<'a>(self, cell: impl Fn(usize) -> &'a str) -> Option<Point> {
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

fn is_bare(title: &str) -> bool {
    titles::words(title).len() == 1
}

/// Degrees have many decimals and hardly vary. Of more than two such columns, the map chooses.
fn untitled_pair(sample: &Sample, fit_of_degrees: &dyn Fn(&[Point]) -> f64) -> Result<[usize; 2], InputError> {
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
        fit_of_degrees(&rows.filter_map(|row| place.point(|column| &row[column])).collect::<Vec<_>>())
    };
    let fitting: Vec<&[usize; 2]> = pairs.iter().filter(|pair| pairs.len() == 1 || fit(pair) > 0.6).collect();
    match fitting[..] {
        [pair] => Ok(*pair),
        _ if pairs.is_empty() => Err(sample.fault("no two columns look like a longitude and a latitude", REMEDY)),
        _ => {
            let labels: Vec<String> = candidates.iter().map(|&column| sample.label(column)).collect();
            Err(sample.fault(&format!("any two of the columns {} could be the position", labels.join(", ")), REMEDY))
        }
    }
}
