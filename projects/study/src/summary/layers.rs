//! The ground truth street by street.

use streetlink_mapdata::{Point, Projection, Street, StreetMap};
use streetlink_sim::{StreetTally, Truth};

use crate::results::statistics::ratio;
use crate::results::{Layers, StreetResult};

pub(crate) fn layers(map: &StreetMap, truth: &Truth) -> Layers {
    let share = |seconds: u64| seconds as f64 / truth.seconds.max(1) as f64;
    let street = |(street, tally, void_s): (&Street, &StreetTally, &[u64])| StreetResult {
        name: street.name.as_deref().map(str::to_owned),
        class: street.class,
        length_m: street.line.length_m(),
        points: to_decimetres(street.line.points()),
        reliability: share(tally.up_s),
        mean_outage_s: ratio((truth.seconds - tally.up_s) as f64, tally.outages as f64),
        longest_outage_s: tally.longest_outage_s,
        void_ratios: void_s.iter().map(|&seconds| (1e4 * share(seconds)).round() / 1e4).collect(),
    };
    let blocking = map.buildings.iter().filter(|building| building.blocks_radio);
    Layers {
        origin: map.projection.as_ref().map(Projection::origin),
        streets: by_street(map, truth).map(street).collect(),
        buildings: blocking.map(|building| building.rings().map(|ring| to_decimetres(&ring)).collect()).collect(),
        scenery: map.projection.as_ref().map(|_| map.whole_scenery().clone()),
    }
}

/// The shares of street length and time that are up, and that are void.
pub(crate) fn up_and_void_ratios(map: &StreetMap, truth: &Truth) -> [Option<f64>; 2] {
    let (mut up, mut void, mut all) = (0.0, 0.0, 0.0);
    for (street, tally, void_s) in by_street(map, truth) {
        up += street.line.length_m() * tally.up_s as f64;
        all += street.line.length_m() * truth.seconds as f64;
        for (sample, &seconds) in void_s.iter().enumerate() {
            let (from_m, to_m) = street.stretch_m(sample);
            void += (to_m - from_m) * seconds as f64;
        }
    }
    [ratio(up, all), ratio(void, all)]
}

fn by_street<'a>(
    map: &'a StreetMap,
    truth: &'a Truth,
) -> impl Iterator<Item = (&'a Street, &'a StreetTally, &'a [u64])> {
    map.graph
        .streets
        .iter()
        .zip(&truth.streets)
        .scan(&truth.void_s[..], |rest, (street, tally)| Some((street, tally, rest.split_off(..street.samples.len())?)))
}

fn to_decimetres(points: &[Point]) -> Vec<Point> {
    points.iter().map(|point| (*point * 10.0).round() / 10.0).collect()
}
