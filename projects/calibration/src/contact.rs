//! A message that a vehicle received.

use streetlink_mapdata::Point;

#[derive(Clone, Copy)]
pub(crate) struct Contact {
    pub(crate) time_s: f64,
    pub(crate) position: Point,
    pub(crate) power_dbm: Option<f64>,
    pub(crate) counter: Option<f64>,
}
