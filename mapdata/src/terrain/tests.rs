use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use tiff::encoder::{TiffEncoder, colortype};
use tiff::tags::Tag;

use crate::*;

const ORIGIN: LonLat = LonLat { lon: 9.0, lat: 48.5 };

fn plane() -> Projection {
    Projection::centred_on(ORIGIN).unwrap()
}

fn town(ways: &[Way]) -> StreetMap {
    let mut map = StreetMap::new(ways, &[], Vec::new());
    map.projection = Some(plane());
    map
}

fn way(points: &[(f64, f64)], bridge_layer: u8) -> Way {
    let points: Vec<Point> = points.iter().copied().map(Point::from).collect();
    Way::through(&points, RoadTraits { bridge_layer, ..RoadTraits::default() })
}

/// Streets 150 m apart, over 1,200 m each way.
fn grid() -> Vec<Way> {
    let lines = || (-4..=4).map(|line| 150.0 * f64::from(line));
    let ways = |at: f64| [lines().map(|x| (x, at)).collect::<Vec<_>>(), lines().map(|y| (at, y)).collect()];
    lines().flat_map(ways).map(|points| way(&points, 0)).collect()
}

/// A tile of 3 seconds of arc, which is void beyond 3 km from the origin.
fn hgt(west: f64, height_m: impl Fn(Point) -> f64) -> Vec<u8> {
    let plane = plane();
    let post = |index: u32| {
        let at = LonLat { lon: west + f64::from(index % 1201) / 1200.0, lat: 49.0 - f64::from(index / 1201) / 1200.0 };
        let is_near = (at.lon - ORIGIN.lon).abs() < 0.04 && (at.lat - ORIGIN.lat).abs() < 0.03;
        if is_near { height_m(plane.local_from_geo(at).unwrap()).round() as i16 } else { i16::MIN }
    };
    (0..1201 * 1201).flat_map(|index| post(index).to_be_bytes()).collect()
}

/// 160 cells of 30 m each way in UTM zone 32, whose central meridian passes through the origin.
fn geotiff(folder: &Path, more_keys: &[u16], mut height: impl FnMut(Point) -> f64) -> PathBuf {
    // The northing of the origin, by GDAL. Lengths on the central meridian are 0.9996 of the true ones.
    const NORTHING_M: f64 = 5_371_875.58;
    let cell = |index: u32| Point::new(f64::from(index % 160) - 79.5, 79.5 - f64::from(index / 160)) * 30.0 / 0.9996;
    let values: Vec<f32> = (0..160 * 160).map(|index| height(cell(index)) as f32).collect();
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap();
    let mut image = encoder.new_image::<colortype::Gray32Float>(160, 160).unwrap();
    let keys = [&[1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, 32632], more_keys].concat();
    image.encoder().write_tag(Tag::GeoKeyDirectoryTag, &keys[..]).unwrap();
    image.encoder().write_tag(Tag::ModelPixelScaleTag, &[30.0, 30.0, 0.0][..]).unwrap();
    image
        .encoder()
        .write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, 497_600.0, NORTHING_M + 2400.0, 0.0][..])
        .unwrap();
    image.encoder().write_tag(Tag::GdalNodata, "-1").unwrap();
    image.rows_per_strip(7).unwrap();
    image.write_data(&values).unwrap();
    write(folder, "terrain.tif", bytes.get_ref())
}

fn write(folder: &Path, name: &str, bytes: &[u8]) -> PathBuf {
    std::fs::write(folder.join(name), bytes).unwrap();
    folder.join(name)
}

fn slope_m(at: Point) -> f64 {
    400.0 + 0.06 * at.x - 0.03 * at.y
}

#[test]
fn same_slope_is_read_from_two_srtm_tiles_one_zipped_and_from_projected_geotiffs_in_metres_and_feet() {
    let folder = tempfile::tempdir().unwrap();
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    archive.start_file("srtm/N48E008.hgt", stored).unwrap();
    archive.write_all(&hgt(8.0, slope_m)).unwrap();
    let zipped = write(folder.path(), "west.zip", archive.finish().unwrap().get_ref());
    let check = |files: &[PathBuf], tolerance_m: f64| {
        let terrain = town(&grid()).with_terrain(files).unwrap().terrain.unwrap();
        for at in [(-500.0, 310.0), (0.0, 0.0), (3.0, -77.0), (588.0, 600.0)].map(Point::from) {
            assert!((terrain.height_m(at) - slope_m(at)).abs() < tolerance_m, "{files:?} at {at}");
        }
        assert!(files.iter().all(|file| is_terrain_file(file)) && terrain.warnings.is_empty());
    };
    check(&[zipped, write(folder.path(), "n48e009.hgt", &hgt(9.0, slope_m))], 0.5);
    check(&[geotiff(folder.path(), &[], slope_m)], 0.1);
    check(&[geotiff(folder.path(), &[4099, 0, 1, 9002], |at| slope_m(at) / 0.3048)], 0.1);
    check(&[geotiff(folder.path(), &[], |at| if at.length() < 35.0 { -1.0 } else { slope_m(at) })], 2.0);
}

#[test]
fn terrain_that_misses_the_map_is_damaged_or_cannot_be_in_metres_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let open = |file: PathBuf| town(&grid()).with_terrain(&[file]).map(|map| map.terrain.unwrap().warnings.concat());
    let (tile, at) = (hgt(9.0, slope_m), folder.path());
    assert!(open(write(at, "N47E009.hgt", &tile)).unwrap_err().remedy.contains("N48E009"));
    assert!(open(write(at, "hills.hgt", &tile)).unwrap_err().remedy.contains("its name"));
    assert!(open(write(at, "N48E009.hgt", &tile[..9999])).unwrap_err().problem.contains("cut short"));
    assert!(open(write(at, "N48E009.hgt", &tile)).unwrap().contains("no heights under 4"));
    assert!(open(geotiff(at, &[], |at| 100.0 * slope_m(at))).unwrap_err().problem.contains("cannot be in metres"));
    assert!(open(geotiff(at, &[], |at| 10.0 * slope_m(at))).unwrap().contains("steeper"));
    let whole = std::fs::read(geotiff(at, &[], slope_m)).unwrap();
    for length in (1..whole.len()).step_by(4999) {
        assert!(open(write(at, "cut.tif", &whole[..length])).is_err());
    }
}

/// The most that the ground rises over the line between the road's surface at two points.
fn crest_m(landscape: &Landscape, from: Point, to: Point) -> f64 {
    let [start_m, end_m] = [from, to].map(|at| landscape.surface_m(at));
    landscape.samples(from, to).map(|at| at.ground_m - start_m - (end_m - start_m) * at.share).fold(0.0, f64::max)
}

#[test]
fn noise_and_roofs_leave_even_streets_straight_and_a_real_hill_stays() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1));
    let hill_m = |at: Point| 20.0 * (-(at.x / 150.0).powi(2)).exp();
    for (ways, has_hill) in [(grid(), false), (vec![way(&[(-600.0, 0.0), (600.0, 0.0)], 0)], false), (grid(), true)] {
        let mut noise_m = || rng.random_range(-4.0..4.0) + if rng.random_bool(0.03) { 12.0 } else { 0.0 };
        let file = geotiff(folder.path(), &[], |at| slope_m(at) + noise_m() + f64::from(has_hill) * hill_m(at));
        let landscape = Landscape::new(Arc::new(town(&ways).with_terrain(&[file]).unwrap()));
        for way in ways.iter().step_by(2) {
            let in_lane = |x: f64| Point::new(x, way.nodes[0].1.y + 1.75);
            if has_hill {
                assert!((crest_m(&landscape, in_lane(-400.0), in_lane(400.0)) - 20.0).abs() < 5.0);
                continue;
            }
            for x in (-600..=100).step_by(50).map(f64::from) {
                let crest_m = crest_m(&landscape, in_lane(x), in_lane(x + 500.0));
                assert!(crest_m < 0.4, "{crest_m} m from {}", in_lane(x));
            }
        }
    }
}

#[test]
fn bridge_spans_a_valley_and_rises_over_a_road_and_over_a_lower_bridge() {
    let folder = tempfile::tempdir().unwrap();
    let valley = geotiff(folder.path(), &[], |at| 300.0 - 40.0 * (1.0 - at.x.abs() / 150.0).max(0.0));
    let road = [
        way(&[(-900.0, 0.0), (-180.0, 0.0)], 0),
        way(&[(-180.0, 0.0), (180.0, 0.0)], 1),
        way(&[(180.0, 0.0), (900.0, 0.0)], 0),
    ];
    let landscape = Landscape::new(Arc::new(town(&road).with_terrain(&[valley]).unwrap()));
    assert!((landscape.surface_m(Point::ZERO) - 300.0).abs() < 0.5 && landscape.ground_m(Point::ZERO) < 266.0);

    let stack = [
        way(&[(0.0, -99.0), (0.0, 99.0)], 0),
        way(&[(-99.0, 0.0), (99.0, 0.0)], 1),
        way(&[(50.0, -99.0), (50.0, 99.0)], 2),
    ];
    let landscape = Landscape::new(Arc::new(town(&stack)));
    assert_eq!([(0.0, 50.0), (-50.0, 0.0), (50.0, 50.0)].map(|at| landscape.surface_m(at.into())), [0.0, 6.0, 12.0]);
}

#[test]
fn wood_has_its_depth_but_no_trees_on_a_road_or_in_a_clearing() {
    let ring = |half: f64| {
        [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)].map(|at| half * Point::from(at)).into()
    };
    let mut map = town(&[way(&[(-600.0, 200.0), (600.0, 200.0)], 0)]);
    map.woods.extend(Wood::new(vec![ring(300.0), ring(100.0)]));
    let landscape = Landscape::new(Arc::new(map));
    let depth_m = |y: f64| {
        let samples = landscape.samples(Point::new(-500.0, y), Point::new(500.0, y));
        samples.filter(|at| at.is_wooded).map(|at| at.length_m).sum::<f64>()
    };
    assert!((depth_m(-200.0) - 600.0).abs() < 15.0 && (depth_m(0.0) - 400.0).abs() < 25.0 && depth_m(201.75) == 0.0);
    assert!(!landscape.is_bare_between(Point::new(-400.0, 0.0), Point::new(-250.0, 0.0)));
    assert!(landscape.is_bare_between(Point::new(-800.0, 0.0), Point::new(-600.0, 0.0)));
}
