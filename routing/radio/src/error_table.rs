//! A user's own error model: the share of frames that is lost at each SINR.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Points of an SINR in dB and the share that is lost there, joined by straight lines. Under the first, every frame is lost,
/// so one point is a threshold. It holds for frames of any size.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<(f64, f64)>", into = "Vec<(f64, f64)>")]
#[doc(alias = "PER", alias = "BLER")]
pub struct ErrorTable {
    /// An array keeps the settings `Copy`.
    points: [(f64, f64); Self::MOST_POINTS],
    count: usize,
}

impl ErrorTable {
    pub const MOST_POINTS: usize = 32;

    pub fn points(&self) -> &[(f64, f64)] {
        &self.points[..self.count]
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn loss_at(&self, sinr_db: f64) -> f64 {
        let points = self.points();
        match points.split_at(points.partition_point(|point| point.0 <= sinr_db)) {
            ([], _) => 1.0,
            ([.., last], []) => last.1,
            ([.., below], [above, ..]) => below.1 + (above.1 - below.1) * (sinr_db - below.0) / (above.0 - below.0),
        }
    }

    /// The least SINR at which no more than this share is lost. Infinite if more are lost at any.
    pub(crate) fn sinr_db_at(&self, loss: f64) -> f64 {
        let points = self.points();
        match points.split_at(points.partition_point(|point| point.1 > loss)) {
            (_, []) => f64::INFINITY,
            ([], [first, ..]) => first.0,
            ([.., below], [above, ..]) => below.0 + (above.0 - below.0) * (below.1 - loss) / (below.1 - above.1),
        }
    }
}

impl TryFrom<Vec<(f64, f64)>> for ErrorTable {
    type Error = String;

    fn try_from(points: Vec<(f64, f64)>) -> Result<Self, String> {
        let is_possible = |(sinr_db, loss): &(f64, f64)| (-20.0..=60.0).contains(sinr_db) && (0.0..=1.0).contains(loss);
        if points.len() > Self::MOST_POINTS {
            return Err(format!("the error table has {} points, and at most {} fit", points.len(), Self::MOST_POINTS));
        } else if let Some(point) = points.iter().find(|point| !is_possible(point)) {
            return Err(format!(
                "{point:?} in the error table is not an SINR from -20 to 60 dB and a lost share from 0 to 1"
            ));
        } else if let Some([one, next]) = points.array_windows().find(|[one, next]| next.0 < one.0 || next.1 > one.1) {
            return Err(format!(
                "in the error table the SINR must rise and the loss fall, but {next:?} follows {one:?}"
            ));
        }
        let mut table = Self { count: points.len(), ..Self::default() };
        table.points[..points.len()].copy_from_slice(&points);
        Ok(table)
    }
}

impl From<ErrorTable> for Vec<(f64, f64)> {
    fn from(table: ErrorTable) -> Self {
        table.points().to_vec()
    }
}

impl fmt::Debug for ErrorTable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.points().fmt(formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn table_is_joined_by_straight_lines_and_read_backward_too() {
        let table = ErrorTable::try_from(vec![(2.0, 0.8), (4.0, 0.4), (8.0, 0.1)]).unwrap();
        assert_eq!([1.9, 2.0, 6.0, 50.0].map(|sinr_db| table.loss_at(sinr_db)), [1.0, 0.8, 0.25, 0.1]);
        assert_eq!([0.9, 0.25, 0.05].map(|loss| table.sinr_db_at(loss)), [2.0, 6.0, f64::INFINITY]);
        for wrong in
            [vec![(2.0, 40.0)], vec![(4.0, 0.5), (2.0, 0.1)], vec![(2.0, 0.1), (4.0, 0.5)], vec![(0.0, 0.0); 33]]
        {
            assert!(ErrorTable::try_from(wrong).is_err());
        }
    }
}
