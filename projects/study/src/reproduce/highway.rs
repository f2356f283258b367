//! The experiments on highways.

use streetlink_radio::Propagation;

use super::{Claim, Figure, Lab};
use crate::MapSource;

pub(super) fn partitions(lab: &Lab<'_>) -> Option<Vec<Claim>> {
    let count = |oncoming: bool, range_m: f64| {
        let results = lab.run(|study| {
            if let MapSource::Highway(highway) = &mut study.map {
                highway.oncoming = oncoming;
            }
            study.radio.propagation = Propagation::Disk { range_m };
        });
        Some([Figure::new("partitions", results?.connectivity.partitions)])
    };
    Some(vec![
        Claim::new(
            "At 250 m, one direction falls into about 7 partitions",
            count(false, 250.0)?,
            "the interval meets 6 to 8",
            |ours| ours[0].meets(6.0, 8.0),
        ),
        Claim::new("With oncoming traffic, about 2", count(true, 250.0)?, "the interval meets 1.5 to 2.5", |ours| {
            ours[0].meets(1.5, 2.5)
        }),
        Claim::new(
            "At 400 m, both directions together are not partitioned",
            count(true, 400.0)?,
            "the mean is under 1.25",
            |ours| ours[0].mean() < 1.25,
        ),
    ])
}
