//! What a study or the command line can say about a trace. Whatever it leaves out is found from the file.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, de};
pub use streetlink_mapdata::table::{Axes, Coordinates, DateOrder};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TraceFile {
    /// Or a folder of GPS files.
    pub file: PathBuf,
    /// The SUMO network that places x and y on Earth.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub net: Option<PathBuf>,
    /// Says when each node of an ns-2 trace exists.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub activity: Option<PathBuf>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub from: Option<Word>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<Word>,
    #[serde(default, skip_serializing_if = "Columns::is_empty")]
    pub columns: Columns,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coordinates: Option<Coordinates>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub axes: Option<Axes>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dates: Option<DateOrder>,
    /// Of the times that name none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time_zone: Option<String>,
    /// Between the points of a trip that is one row.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub interval_s: Option<f64>,
    /// A vehicle that is not heard of for longer is absent meanwhile.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_gap_s: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub setdest: Option<Setdest>,
    /// Of a table's times, where they are plain numbers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time_unit: Option<TimeUnit>,
    /// For a table whose times count the frames of a video. It overrides `time_unit`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frame_rate_hz: Option<f64>,
    /// Of a table's x and y.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub length_unit: Option<LengthUnit>,
}

impl TraceFile {
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    /// How many of a table's units of time make a second, if that is given.
    pub(super) fn times_per_s(&self) -> Option<f64> {
        self.frame_rate_hz.or(self.time_unit.map(TimeUnit::per_s))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TimeUnit {
    Seconds,
    Milliseconds,
    Microseconds,
    Nanoseconds,
    Minutes,
    Hours,
}

impl TimeUnit {
    pub const ALL: [Self; 6] =
        [Self::Seconds, Self::Milliseconds, Self::Microseconds, Self::Nanoseconds, Self::Minutes, Self::Hours];

    pub(super) fn per_s(self) -> f64 {
        [1.0, 1e3, 1e6, 1e9, 1.0 / 60.0, 1.0 / 3600.0][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["seconds", "milliseconds", "microseconds", "nanoseconds", "minutes", "hours"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LengthUnit {
    Metres,
    Feet,
    Centimetres,
    Kilometres,
}

impl LengthUnit {
    pub const ALL: [Self; 4] = [Self::Metres, Self::Feet, Self::Centimetres, Self::Kilometres];

    pub(super) fn metres(self) -> f64 {
        [1.0, 0.3048, 0.01, 1e3][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["metres", "feet", "centimetres", "kilometres"][self as usize]
    }
}

/// Each is a title, or a number from 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Columns {
    /// `none` makes each file one vehicle.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vehicle: Option<Word>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<Word>,
    /// Where it stands apart from the time of day.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<Word>,
    #[serde(alias = "x", skip_serializing_if = "Option::is_none")]
    pub lon: Option<Word>,
    #[serde(alias = "y", skip_serializing_if = "Option::is_none")]
    pub lat: Option<Word>,
    /// Both coordinates in one cell, or a list of points.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<Word>,
    /// The type of the vehicle, such as `bus`.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub kind: Option<Word>,
}

impl Columns {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Those that make a fix, each with its key.
    pub fn roles(&mut self) -> [(&'static str, &mut Option<Word>); 6] {
        let [roles @ .., _] = self.all_roles();
        roles
    }

    /// The same, and the type.
    pub fn all_roles(&mut self) -> [(&'static str, &mut Option<Word>); 7] {
        [
            ("vehicle", &mut self.vehicle),
            ("time", &mut self.time),
            ("date", &mut self.date),
            ("lon", &mut self.lon),
            ("lat", &mut self.lat),
            ("position", &mut self.position),
            ("type", &mut self.kind),
        ]
    }
}

impl FromStr for Columns {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "write ROLE=COLUMN, such as vehicle=bus,time=2; the roles are vehicle, time, date, lon, lat, position and type";
        let mut columns = Self::default();
        for pair in text.split(',') {
            let (key, column) = pair.split_once('=').ok_or(FORM)?;
            let key = match key.trim() {
                "x" => "lon",
                "y" => "lat",
                key => key,
            };
            *columns.all_roles().into_iter().find(|(role, _)| *role == key).ok_or(FORM)?.1 = Some(column.trim().into());
        }
        Ok(columns)
    }
}

/// What the point of an ns-2 `setdest` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Setdest {
    /// Where the node drives to, as ns-2 reads it.
    Destination,
    /// Where the vehicle is at that time, as SUMO's traceExporter writes it.
    Position,
}

/// A text that a study may also write as a bare number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Word(pub String);

impl Word {
    pub(super) fn text(word: &Option<Self>) -> Option<&str> {
        word.as_ref().map(|Self(text)| text.as_str())
    }
}

impl From<&str> for Word {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl<'de> Deserialize<'de> for Word {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(WordVisitor).map(Self)
    }
}

struct WordVisitor;

impl de::Visitor<'_> for WordVisitor {
    type Value = String;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a number or a text in quotes")
    }

    fn visit_str<E>(self, text: &str) -> Result<String, E> {
        Ok(text.to_owned())
    }

    fn visit_u64<E>(self, number: u64) -> Result<String, E> {
        Ok(number.to_string())
    }

    fn visit_i64<E>(self, number: i64) -> Result<String, E> {
        Ok(number.to_string())
    }

    fn visit_f64<E>(self, number: f64) -> Result<String, E> {
        Ok(number.to_string())
    }
}
