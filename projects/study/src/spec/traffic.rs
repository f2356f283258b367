//! Where a study's vehicles come from.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use streetlink_traffic::{CountPeriod, CountedTraffic, RandomWaypoint, TraceFile, Word};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Written", into = "Written")]
pub enum Traffic {
    Generated {
        /// On the road at any time. `None` is as many as suit the map.
        vehicles: Option<u32>,
        /// Whether vehicles drive on for the whole run, instead of parking and being replaced.
        roaming: bool,
    },
    RandomWaypoint(RandomWaypoint),
    Trace(Box<TraceFile>),
    /// A study file writes it as `Generated(counts: "counts.csv")`.
    Counted(CountedTraffic),
}

impl Traffic {
    pub const fn generated(vehicles: Option<u32>) -> Self {
        Self::Generated { vehicles, roaming: false }
    }

    pub fn trace(file: TraceFile) -> Self {
        Self::Trace(Box::new(file))
    }

    /// The number of vehicles of generated traffic, with counts or without.
    pub fn generated_vehicles(&mut self) -> Option<&mut Option<u32>> {
        match self {
            Self::Generated { vehicles, .. } | Self::Counted(CountedTraffic { vehicles, .. }) => Some(vehicles),
            Self::RandomWaypoint(_) | Self::Trace(_) => None,
        }
    }
}

/// As a study file has it.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "Traffic")]
enum Written {
    Generated {
        #[serde(default)]
        vehicles: Option<u32>,
        #[serde(default)]
        roaming: bool,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        counts: Option<PathBuf>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        hour: Option<u32>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        hour_share: Option<f64>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        period: Option<CountPeriod>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        column: Option<Word>,
    },
    RandomWaypoint(RandomWaypoint),
    Trace(Box<TraceFile>),
}

impl TryFrom<Written> for Traffic {
    type Error = &'static str;

    fn try_from(written: Written) -> Result<Self, Self::Error> {
        match written {
            Written::Generated {
                vehicles,
                roaming,
                counts: None,
                hour: None,
                hour_share: None,
                period: None,
                column: None,
            } => Ok(Self::Generated { vehicles, roaming }),
            Written::Generated { vehicles, roaming: false, counts: Some(counts), hour, hour_share, period, column } => {
                Ok(Self::Counted(CountedTraffic { counts, hour, hour_share, period, column, vehicles }))
            }
            Written::Generated { counts: None, .. } => {
                Err("`hour`, `hour_share`, `period` and `column` go with `counts`")
            }
            Written::Generated { .. } => Err("`roaming` does not go with `counts`, which decide where trips end"),
            Written::RandomWaypoint(waypoint) => Ok(Self::RandomWaypoint(waypoint)),
            Written::Trace(trace) => Ok(Self::Trace(trace)),
        }
    }
}

impl From<Traffic> for Written {
    fn from(traffic: Traffic) -> Self {
        match traffic {
            Traffic::Generated { vehicles, roaming } => Self::Generated {
                vehicles,
                roaming,
                counts: None,
                hour: None,
                hour_share: None,
                period: None,
                column: None,
            },
            Traffic::Counted(CountedTraffic { counts, hour, hour_share, period, column, vehicles }) => {
                Self::Generated { vehicles, roaming: false, counts: Some(counts), hour, hour_share, period, column }
            }
            Traffic::RandomWaypoint(waypoint) => Self::RandomWaypoint(waypoint),
            Traffic::Trace(trace) => Self::Trace(trace),
        }
    }
}
