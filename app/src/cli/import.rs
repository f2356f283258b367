//! The options that say how to read a map or a trace, which `run`, `plan` and `inspect` share.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use streetlink_mapdata::{Area, InputError};
use streetlink_study::{Study, Traffic};
use streetlink_traffic::{Axes, Columns, Coordinates, DateOrder, LengthUnit, Setdest, TimeUnit, TraceFile, Word};

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Reading the map")]
pub(super) struct MapArguments {
    /// Cut the map and the trace to a box (west,south,east,north in degrees), or to the polygons of a GIS file
    #[arg(long, value_name = "W,S,E,N|FILE", allow_hyphen_values = true, value_parser = part)]
    area: Option<Part>,
    /// Of those polygons, only the one with this name
    #[arg(long, value_name = "NAME")]
    district: Option<String>,
    /// The .poly.xml with a SUMO network's buildings [default: the one beside it]
    #[arg(long, value_name = "FILE")]
    buildings: Option<PathBuf>,
    #[command(flatten)]
    gis_arguments: GisArguments,
}

#[derive(Clone, PartialEq)]
enum Part {
    Box(Area),
    File(PathBuf),
}

fn part(text: &str) -> Result<Part, String> {
    let is_file = std::path::Path::new(text).exists() || !text.contains(',') && text.contains(char::is_alphabetic);
    if is_file { Ok(Part::File(text.into())) } else { text.parse().map(Part::Box) }
}

#[derive(clap::Args, Default, PartialEq)]
pub(super) struct GisArguments {
    /// The coordinate system of the GIS files and tables of sites or counts that name none, such as EPSG:25832
    #[arg(long, value_name = "CODE")]
    crs: Option<String>,
    /// The layer or sheet to take from a GIS file that has several
    #[arg(long, value_name = "NAME")]
    layer: Option<String>,
}

impl GisArguments {
    pub(super) fn apply(&self, study: &mut Study) {
        study.gis.crs = self.crs.clone().or(study.gis.crs.take());
        study.gis.layer = self.layer.clone().or(study.gis.layer.take());
    }
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Reading the trace (by default, all is found from the file and the map)")]
pub(super) struct TraceArguments {
    /// The SUMO network that places an x/y trace on Earth; also the map, unless there is another
    #[arg(long, value_name = "FILE")]
    net: Option<PathBuf>,
    /// Start at this time: seconds, 16:30:00 or "2026-03-14 16:30"
    #[arg(long, value_name = "TIME")]
    from: Option<String>,
    /// End at this time
    #[arg(long, value_name = "TIME")]
    to: Option<String>,
    /// A table's columns by title or number, such as vehicle=bus,time=2,lon=3,lat=4; also date, position and type
    #[arg(long, value_name = "ROLE=COLUMN,…")]
    columns: Option<Columns>,
    /// Which coordinate stands first in the file
    #[arg(long, value_parser = one_of(["lon-lat", "lat-lon"], [Axes::LonLat, Axes::LatLon]))]
    axes: Option<Axes>,
    /// What the coordinates are
    #[arg(long, value_name = "UNIT", value_parser = one_of(["degrees", "metres"], [Coordinates::Degrees, Coordinates::Metres]))]
    coordinates: Option<Coordinates>,
    /// How to read a date such as 03/04/2026
    #[arg(long, value_name = "ORDER", value_parser = one_of(["day-first", "month-first", "year-first"], [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst]))]
    dates: Option<DateOrder>,
    /// The zone of times that name none, such as Europe/Helsinki or +02:00
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true)]
    time_zone: Option<String>,
    /// The unit of a table's times, where they are plain numbers
    #[arg(long, value_name = "UNIT", value_parser = one_of(["s", "ms", "us", "ns", "min", "h"], TimeUnit::ALL))]
    time_unit: Option<TimeUnit>,
    /// The frames in a second, where a table's times count frames
    #[arg(long, value_name = "HZ", conflicts_with = "time_unit")]
    frame_rate: Option<f64>,
    /// The unit of a table's x and y
    #[arg(long, value_name = "UNIT", value_parser = one_of(["m", "ft", "cm", "km"], LengthUnit::ALL))]
    length_unit: Option<LengthUnit>,
    /// The seconds between the points of a trip that is one row
    #[arg(long, value_name = "S")]
    interval: Option<f64>,
    /// A vehicle that is not heard of for more seconds is absent meanwhile
    #[arg(long, value_name = "S")]
    max_gap: Option<f64>,
    /// What the point of an ns-2 setdest is; SUMO's traceExporter writes positions
    #[arg(long, value_name = "MEANING", value_parser = one_of(["destination", "position"], [Setdest::Destination, Setdest::Position]))]
    setdest: Option<Setdest>,
    /// The activity file of an ns-2 trace
    #[arg(long, value_name = "FILE")]
    activity: Option<PathBuf>,
}

pub(super) fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    words: [&'static str; N],
    values: [T; N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(words).map(move |word| values[words.iter().position(|other| *other == word).unwrap_or(0)])
}

impl MapArguments {
    pub(super) fn apply(&self, study: &mut Study) {
        match self.area.clone() {
            Some(Part::Box(area)) => (study.area, study.boundary, study.district) = (Some(area), None, None),
            Some(Part::File(file)) => (study.area, study.boundary, study.district) = (None, Some(file), None),
            None => {}
        }
        study.district = self.district.clone().or(study.district.take());
        self.gis_arguments.apply(study);
        study.buildings = self.buildings.clone().or(study.buildings.take());
    }
}

impl TraceArguments {
    /// They override what the study says of its trace.
    pub(super) fn apply(&self, study: &mut Study) -> Result<(), InputError> {
        let Traffic::Trace(trace) = &mut study.traffic else {
            let problem = "options such as --net and --from say how to read a trace, and there is none";
            let error = InputError::new(super::OPTIONS, problem, "Give a trace, or leave them out");
            return if *self == Self::default() { Ok(()) } else { Err(error) };
        };
        let old = std::mem::take(&mut **trace);
        **trace = TraceFile {
            file: old.file,
            net: self.net.clone().or(old.net),
            activity: self.activity.clone().or(old.activity),
            from: self.from.clone().map(Word).or(old.from),
            to: self.to.clone().map(Word).or(old.to),
            columns: self.columns.clone().unwrap_or(old.columns),
            coordinates: self.coordinates.or(old.coordinates),
            axes: self.axes.or(old.axes),
            dates: self.dates.or(old.dates),
            time_zone: self.time_zone.clone().or(old.time_zone),
            interval_s: self.interval.or(old.interval_s),
            max_gap_s: self.max_gap.or(old.max_gap_s),
            setdest: self.setdest.or(old.setdest),
            time_unit: self.time_unit.or(old.time_unit),
            frame_rate_hz: self.frame_rate.or(old.frame_rate_hz.filter(|_| self.time_unit.is_none())),
            length_unit: self.length_unit.or(old.length_unit),
        };
        Ok(())
    }
}
