//! The importer on the embedded extracts.

use rand::{RngExt, SeedableRng};
use streetlink_mapdata::{InputError, Source, StreetMap};
use streetlink_resources::SAMPLE_MAPS;

fn read(bytes: &[u8]) -> Result<StreetMap, InputError> {
    StreetMap::read(Source::from_bytes("map.pbf", bytes)?, &Default::default())
}

#[test]
fn streets_start_at_their_junctions_and_hold_most_of_the_road() {
    for sample in &SAMPLE_MAPS {
        let map = read(sample.pbf).unwrap();
        for street in &map.graph.streets {
            for (end, offset_m) in street.ends.iter().zip([0.0, street.line.length_m()]) {
                assert!(map.graph.junctions[end.index()].position.distance(street.line.at(offset_m).0) <= 60.0);
            }
        }
        let streets_m: f64 = map.graph.streets.iter().map(|street| street.line.length_m()).sum();
        assert!((0.8..=1.0).contains(&(streets_m / map.network.length_m())));
        assert!(map.is_built_up());
    }
}

#[test]
fn cut_file_is_refused_by_name() {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(3);
    let whole = SAMPLE_MAPS[1].pbf;
    for length in (0..40).map(|_| rng.random_range(0..whole.len())).chain([1, 20, whole.len() - 1]) {
        assert_eq!(read(&whole[..length]).unwrap_err().file, "map.pbf");
    }
}
