//! Tables as people and loggers save them: what traces, logs, lists of sites and traffic counts have in common.

pub mod cells;
mod place;
mod repeats;
mod rows;
mod sample;
pub mod stamp;
pub mod titles;

use serde::{Deserialize, Serialize};

pub use self::place::{Cells, PlaceColumns};
pub use self::rows::{RowContent, Rows};
pub use self::sample::Sample;
use crate::Remedy;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Coordinates {
    Degrees,
    Metres,
}

/// Which coordinate stands first in the file. For metres, longitude is x.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Axes {
    LonLat,
    LatLon,
}

impl Axes {
    pub fn other(self) -> Self {
        if self == Self::LonLat { Self::LatLon } else { Self::LonLat }
    }

    /// For a trace that seems to have them in this order.
    pub fn remedy(self) -> Remedy {
        match self {
            Self::LonLat => Remedy::ReadLongitudeFirst,
            Self::LatLon => Remedy::ReadLatitudeFirst,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
    /// For a year of two digits, as in 26/03/14.
    YearFirst,
}

/// The lower one of an even number.
pub fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
