//! Holds `Street` against a plain twin: the published formulas in double precision, link by link, over every building and
//! every corner of the map, with no index and no early exit. It shares only the map's own geometry.

use std::f64::consts::PI;
use std::sync::Arc;

use fearless_simd::dispatch;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{
    Bounds, Building, BuildingHeight, Grid, LonLat, NodeId, Place, Point, RoadTraits, Source, StreetMap, Wood,
};

use super::footprints::Footprints;
use super::open_loss::Ends;
use crate::spatial::blocks::Blocks;
use crate::*;

const WAVELENGTH_M: f64 = 0.299_792_458 / 5.9;

struct House {
    walls: Vec<[Point; 2]>,
    bounds: Bounds,
    span_m: [f64; 2],
}

struct Twin<'a> {
    links: &'a Links,
    houses: Vec<House>,
}

fn los_db(distance_m: f64, heights_m: [f64; 2]) -> f64 {
    let product_m2 = (heights_m[0] - 0.23) * (heights_m[1] - 0.23);
    let ratio = distance_m.max(1.0) * WAVELENGTH_M / (4.0 * product_m2);
    (20.0 * (WAVELENGTH_M.powi(2) / (8.0 * PI * product_m2)).log10()).abs()
        + 6.0
        + if ratio <= 1.0 { 20.0 } else { 40.0 } * ratio.log10()
}

/// P.526's construction, over edges that are each a distance from the start and a height above the line.
fn edge_db(edges: &[(f64, f64)], length_m: f64) -> f64 {
    let parameter =
        |(at_m, height_m): (f64, f64)| height_m * (2.0 * length_m / (WAVELENGTH_M * at_m * (length_m - at_m))).sqrt();
    let most = |value: &dyn Fn((f64, f64)) -> f64| edges.iter().copied().map(value).fold(f64::MIN, f64::max);
    let (up, down) = (most(&|edge| edge.1 / edge.0), most(&|edge| edge.1 / (length_m - edge.0)));
    let peak_m = down * length_m / (up + down);
    let parameter = if up > 0.0 { parameter((peak_m, up * peak_m)) } else { most(&parameter) };
    if parameter > -0.78 {
        6.9 + 20.0 * (((parameter - 0.1).powi(2) + 1.0).sqrt() + parameter - 0.1).log10()
    } else {
        0.0
    }
}

fn mangel_db(sender_m: f64, receiver_m: f64, [own_m, other_m]: [f64; 2], heights_m: [f64; 2]) -> f64 {
    let beyond = (receiver_m * WAVELENGTH_M / (4.0 * heights_m[0] * heights_m[1])).max(1.0);
    3.75 + 26.9
        * (sender_m.powf(0.957) / (own_m / 2.0 * other_m).powf(0.81) * 4.0 * PI * receiver_m * beyond / WAVELENGTH_M)
            .log10()
}

impl House {
    /// The shares of the line at which it crosses the walls, in order.
    fn crossings(&self, from: Point, to: Point) -> Vec<f64> {
        let share = |&[start, end]: &[Point; 2]| {
            let across = (to - from).perp_dot(end - start);
            let [own, others] = [end - start, to - from].map(|along| (start - from).perp_dot(along) / across);
            ((0.0..1.0).contains(&own) && (0.0..1.0).contains(&others)).then_some(own)
        };
        let is_near = self.bounds.intersects(Bounds { min: from.min(to), max: from.max(to) });
        let mut shares: Vec<f64> = self.walls.iter().take_while(|_| is_near).filter_map(share).collect();
        shares.sort_by(f64::total_cmp);
        shares
    }

    fn contains(&self, at: Point) -> bool {
        self.bounds.contains(at) && self.crossings(at, at + Point::new(977.0, 1013.0)).len() % 2 == 1
    }
}

impl<'a> Twin<'a> {
    fn new(links: &'a Links) -> Self {
        let landscape = links.obstruction.landscape();
        let house = |building: &Building| {
            let (height, bounds) = (building.height()?, Bounds::of(building.rings().flatten())?);
            let ground_m = landscape.ground_m(bounds.centre());
            let highest_m = building.rings().flatten().map(|at| landscape.ground_m(at)).fold(ground_m, f64::max);
            let base_m = if height.base_m > 0.0 { ground_m + height.base_m } else { f64::MIN };
            let walls = building.rings().flat_map(|ring| ring.array_windows().copied().collect::<Vec<_>>()).collect();
            Some(House {
                walls,
                bounds,
                span_m: [base_m, (ground_m + height.top_m).max(highest_m + height.top_m.min(2.5))],
            })
        };
        Self { links, houses: links.map().buildings.iter().filter_map(house).collect() }
    }

    fn line_m(&self, ends: [Point; 2], heights_m: [f64; 2]) -> impl Fn(f64) -> f64 {
        let [start_m, end_m] =
            [0, 1].map(|end| self.links.obstruction.landscape().surface_m(ends[end]) + heights_m[end]);
        move |share| start_m + (end_m - start_m) * share
    }

    /// The loss to the terrain, that to woods, and the terrain's edges.
    fn ground(&self, [from, to]: [Point; 2], heights_m: [f64; 2]) -> (f64, f64, Vec<(f64, f64)>) {
        let (line_m, length_m) = (self.line_m([from, to], heights_m), from.distance(to).max(1.0));
        let samples: Vec<_> = self.links.obstruction.landscape().samples(from, to).collect();
        let edges = samples.iter().map(|at| (at.share * length_m, at.ground_m - line_m(at.share)));
        let edges: Vec<_> = edges.filter(|_| self.links.map().terrain.is_some()).collect();
        let flat: Vec<_> = (1..400)
            .map(|step| f64::from(step) / 400.0)
            .map(|share| (share * length_m, -heights_m[0] - (heights_m[1] - heights_m[0]) * share))
            .collect();
        let corrected_db = |loss_db: f64| loss_db + (1.0 - (-loss_db / 6.0).exp()) * (10.0 + 0.02 * length_m / 1000.0);
        let in_trees = samples
            .iter()
            .filter(|at| at.is_wooded && (0.0..=Wood::HEIGHT_M).contains(&(line_m(at.share) - at.ground_m)));
        let woods_db = 34.1 * (1.0 - (-in_trees.map(|at| at.length_m).sum::<f64>() * 0.57 / 34.1).exp());
        ((corrected_db(edge_db(&edges, length_m)) - corrected_db(edge_db(&flat, length_m))).max(0.0), woods_db, edges)
    }

    fn direct_db(&self, [from, to]: [Point; 2], heights_m: [f64; 2]) -> f64 {
        let (line_m, length_m) = (self.line_m([from, to], heights_m), from.distance(to));
        let (mut roofs, mut walls, mut inside_m) = (Vec::new(), 0.0, 0.0);
        for house in &self.houses {
            let (shares, is_level) =
                (house.crossings(from, to), |share| (house.span_m[0]..house.span_m[1]).contains(&line_m(share)));
            let under_roof = shares.iter().filter(|&&share| line_m(share) >= house.span_m[0]);
            roofs.extend(under_roof.map(|&share| (share * length_m, house.span_m[1] - line_m(share))));
            walls += shares.iter().filter(|&&share| is_level(share)).count() as f64;
            let stops = [&[0.0], &shares[..], &[1.0]].concat();
            for [start, end] in
                stops.array_windows().skip(usize::from(shares.is_empty() || !house.contains(from))).step_by(2)
            {
                let level =
                    (0..2000).filter(|&step| is_level(start + (end - start) * (f64::from(step) + 0.5) / 2000.0));
                inside_m += length_m * (end - start) * level.count() as f64 / 2000.0;
            }
        }
        let (terrain_db, woods_db, hills) = self.ground([from, to], heights_m);
        let with_hills_db = edge_db(&[&roofs[..], &hills].concat(), length_m) - edge_db(&hills, length_m);
        let over_db = with_hills_db.max(edge_db(&roofs, length_m) - terrain_db).max(0.0);
        terrain_db + woods_db + if walls > 0.0 { over_db.min(9.0 * walls + 0.4 * inside_m) } else { over_db }
    }

    fn corner_db(&self, ends: [Point; 2], heights_m: [f64; 2]) -> f64 {
        let (corners, grounded) = (self.links.obstruction.corners().unwrap(), || {
            self.houses.iter().filter(|house| house.span_m[0] == f64::MIN)
        });
        let outlooks = ends.map(|end| corners.outlook(end).unwrap());
        let widths_m = outlooks.map(|outlook| 10_f64.powf(outlook.log_width_m.into()));
        let by_way_of = |&(corner, suburb_db): &(Point, f32)| {
            let mut added_db = f64::from(suburb_db);
            outlooks.iter().all(|outlook| outlook.eye.distance(corner) <= 400.0).then_some(())?;
            for eye in outlooks.map(|outlook| outlook.eye) {
                grounded().all(|house| house.crossings(eye, corner).is_empty()).then_some(())?;
                let (terrain_db, woods_db, _) = self.ground([eye, corner], [1.5; 2]);
                added_db += Some(terrain_db + woods_db).filter(|loss_db| *loss_db <= 20.0)?;
            }
            let [one_m, other_m] = ends.map(|end| end.distance(corner).max(1.0));
            let there_db = mangel_db(one_m, other_m, widths_m, heights_m);
            let square_db = there_db.midpoint(mangel_db(other_m, one_m, [widths_m[1], widths_m[0]], heights_m));
            let [there, on] = [corner - ends[0], ends[1] - corner];
            let itu_db = |turn_deg: f64| {
                (7.18 * turn_deg.max(1.0).log10() + 0.97 * 5.9_f64.log10() + 6.1)
                    * (1.0 - (-3.72e-5 * turn_deg * one_m * other_m).exp())
            };
            let (straight_db, turn_deg) =
                (los_db(one_m + other_m, heights_m), there.perp_dot(on).abs().atan2(there.dot(on)).to_degrees());
            Some(straight_db + (square_db - straight_db).max(0.0) * itu_db(turn_deg) / itu_db(90.0) + added_db)
        };
        let is_indoors = grounded().any(|house| ends.iter().any(|&end| house.contains(end)));
        corners.all.iter().filter(|_| !is_indoors).filter_map(by_way_of).fold(f64::INFINITY, f64::min)
    }

    /// The power with one seed's draws, and whether it comes round a corner. Powers far under `least_dbm` are not worked out.
    fn power_dbm(&self, places: [Place; 2], antennas: [Antenna; 2], least_dbm: f64) -> (f64, bool) {
        let (open, ends) = (&self.links.open, places.map(|place| place.position));
        let [own, other] = [0, 1].map(|end| (open.key(ends[end]), open.terms(antennas[end])));
        let (distance_m, heights_m) = (ends[0].distance(ends[1]), antennas.map(|antenna| antenna.height_m));
        let drawn = open.draw(own, &Ends::new([other]), [(distance_m * distance_m) as f32]);
        let sent_dbm = 20.0 + antennas[0].gain_db + antennas[1].gain_db + 4.0 * f64::from(drawn.shadows[0]);
        let open_db =
            los_db(distance_m.hypot(heights_m[0] - heights_m[1]), heights_m) + f64::from(drawn.blocking_db[0]);
        if places.iter().any(|place| place.tunnel.is_some()) || sent_dbm - open_db < least_dbm - 1.0 {
            return (if places[0].tunnel == places[1].tunnel { sent_dbm - open_db } else { f64::MIN }, false);
        }
        let direct_db = open_db + self.direct_db(ends, heights_m);
        let corner_db = if direct_db > open_db { self.corner_db(ends, heights_m).max(open_db) } else { direct_db };
        (sent_dbm - direct_db.min(corner_db), corner_db < direct_db)
    }
}

/// Hills of 25 m, about 1 km apart, in the tile that holds the map.
fn on_hills(map: StreetMap) -> StreetMap {
    let (folder, LonLat { lon, lat }) = (tempfile::tempdir().unwrap(), map.projection.as_ref().unwrap().origin());
    let post = |index: i32| {
        (30.0 + 25.0 * (f64::from(index % 1201) / 3.5).sin() * (f64::from(index / 1201) / 2.0).cos()) as i16
    };
    let file = folder.path().join(format!("N{:02}E{:03}.hgt", lat.floor(), lon.floor()));
    std::fs::write(&file, (0..1201 * 1201).flat_map(|index| post(index).to_be_bytes()).collect::<Vec<u8>>()).unwrap();
    map.with_terrain(&[file]).unwrap()
}

#[test]
fn footprints_and_ground_truth_equal_the_twin_in_real_towns_flat_and_on_hills() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    for (sample, is_hilly) in
        streetlink_resources::SAMPLE_MAPS.iter().flat_map(|sample| [(sample, false), (sample, true)])
    {
        let map = StreetMap::read(Source::from_bytes("map", sample.pbf).unwrap(), &Default::default()).unwrap();
        let map = Arc::new(if is_hilly { on_hills(map) } else { map });
        // Beside the centre lines, and some far enough to stand in a building.
        let mut scatter = |place: Place| {
            let reach_m = if rng.random_bool(0.1) { 25.0 } else { 4.0 };
            Place { position: place.position + reach_m * (2.0 * Point::new(rng.random(), rng.random()) - 1.0), ..place }
        };
        let samples = map.graph.streets.iter().flat_map(|street| &street.samples).step_by(2);
        let mut places: Vec<Place> = samples.map(|sample| scatter(sample.place)).collect();
        places.sort_by_cached_key(|_| rng.random::<u32>());
        // The last tenth are units, on masts up to above the roofs and with antennas and powers of their own.
        let first_unit = places.len() - places.len() / 10;
        let mut mast = |_| {
            (
                Antenna { height_m: rng.random_range(2.0..30.0), gain_db: rng.random_range(-2.0..6.0) },
                rng.random_range(-6.0..8.0),
            )
        };
        let (units, gains_db): (Vec<Antenna>, Vec<f64>) = (first_unit..places.len()).map(&mut mast).unzip();
        let settings = RadioSettings::standard();
        let links = Links::new(map, settings).retuned(settings, &units).for_seed(5);
        let radio = |node: usize| match node.checked_sub(first_unit) {
            Some(unit) => (units[unit], gains_db[unit], links.unit_reach(unit, gains_db[unit])),
            None => (settings.antenna(), 0.0, links.reach(0.0)),
        };

        let (mut positions, mut blocks) = (Positions::new(300.0), Blocks::new(places.len()));
        positions.update((0..).map(NodeId).zip(places.iter().copied()));
        blocks.sort(&positions, std::iter::empty());
        blocks.follow(&positions);
        let (mut footprints, mut footprint) =
            (Footprints::new(&links, places.len(), FarField::Sparse.limits(&settings), &mut rng), Vec::new());
        footprints.set_gains(&gains_db);
        footprints.forget(&blocks);
        let (twin, floor_dbm) = (Twin::new(&links), decibels(footprints.horizon.near.power_mw));
        let [mut reached, mut turned, mut wrong, mut disputed] = [0; 4];
        for sender in (0..places.len()).step_by(37) {
            dispatch!(links.level, simd => footprints.of(simd, NodeId::new(sender), &blocks, &positions, &mut footprint));
            let (antenna, gain_db, reach) = radio(sender);
            for node in (0..places.len()).filter(|&node| node != sender) {
                let ((block, lane), other) = (blocks.slot(NodeId::new(node)).unwrap(), radio(node));
                let found = footprint.iter().find(|powers| powers.block as usize == block);
                let found_dbm = decibels(found.map_or(0.0, |powers| powers.powers_mw[lane]).into());
                let (power_dbm, turns) =
                    twin.power_dbm([places[sender], places[node]], [antenna, other.0], floor_dbm - gain_db.max(0.0));
                reached += usize::from(power_dbm + gain_db >= floor_dbm);
                turned += usize::from(power_dbm + gain_db >= floor_dbm && turns);
                wrong += usize::from((found_dbm.max(floor_dbm) - (power_dbm + gain_db).max(floor_dbm)).abs() > 0.03);

                let is_linked = links.seen_from(places[sender]).links(places[node], [&reach, &other.2]);
                assert_eq!(is_linked, links.seen_from(places[node]).links(places[sender], [&other.2, &reach]));
                disputed += usize::from(is_linked != (power_dbm + gain_db.min(other.1) >= -88.0));
                // Packets meet the same links, as long as the sender is not the louder end.
                disputed += usize::from(
                    gain_db <= other.1 && is_linked != found.is_some_and(|powers| powers.linked >> lane & 1 == 1),
                );
            }
        }
        let counts = format!(
            "{} hilly {is_hilly}: {reached} reached, {turned} turned, {wrong} wrong, {disputed} disputed",
            sample.name
        );
        assert!(reached > 500 && turned > 50 && wrong + disputed <= reached / 1000, "{counts}");
    }
}

fn path(map: StreetMap, settings: RadioSettings, ends: [(f64, f64); 2], heights_m: [f64; 2]) -> SignalPath {
    let antennas = heights_m.map(|height_m| Antenna { height_m, gain_db: 0.0 });
    Links::new(Arc::new(map), settings).path(ends.map(|end| Place::surface(end.into())), antennas)
}

fn street_with(height: BuildingHeight) -> StreetMap {
    let house = Building::solid(&[(-45.0, -99.0), (-39.0, -99.0), (-39.0, 99.0), (-45.0, 99.0)].map(Point::from));
    let street =
        streetlink_mapdata::Way::through(&[(-400.0, 0.0), (400.0, 0.0)].map(Point::from), RoadTraits::default());
    StreetMap::new(&[street], &[], vec![house.with_height(height)])
}

#[test]
fn signal_passes_under_a_skyway_and_over_a_garage_and_through_a_house() {
    let across = |[base_m, top_m]: [f64; 2], settings, mast_m| {
        let path = path(
            street_with(BuildingHeight { base_m, top_m, is_guessed: false }),
            settings,
            [(-60.0, 0.0), (60.0, 0.0)],
            [mast_m, 1.5],
        );
        (path.path, (10.0 * path.buildings_loss_db).round() / 10.0)
    };
    let street = RadioSettings::standard();
    assert_eq!(
        [street, RadioSettings::default()].map(|radio| across([7.0, 11.0], radio, 1.5)),
        [(Way::LineOfSight, 0.0); 2]
    );
    assert_eq!(across([0.0, 2.5], street, 10.0), (Way::LineOfSight, 0.0));
    // The steepest lines rise 1 in 15 and 1 in 99, and meet at a diffraction parameter of 1.78.
    assert_eq!(across([0.0, 2.5], street, 1.5), (Way::OverBuildings, 18.1));
    assert_eq!(across([0.0, 18.0], street, 10.0), (Way::ThroughBuildings, 20.4));
    assert_eq!(across([7.0, 30.0], street, 10.0), (Way::ThroughBuildings, 20.4));
}

#[test]
fn right_angle_costs_what_mangel_measured_among_buildings_or_corridors_and_a_second_corner_is_too_much() {
    let town = |buildings| Grid { block_m: 150.0, buildings, ..Grid::default() }.map();
    let radio = RadioSettings { vehicle_blocking: VehicleBlocking::Off, ..RadioSettings::standard() };
    let corridors = RadioSettings { obstacles: Obstacles::Corridors { width_m: 20.0 }, ..radio };
    for (has_buildings, radio) in [(true, radio), (false, corridors)] {
        let turned = path(town(has_buildings), radio, [(200.0, 300.0), (300.0, 400.0)], [1.5; 2]);
        assert!(
            turned.corner == Some(Point::splat(300.0))
                && (turned.loss_db - mangel_db(100.0, 100.0, [20.0; 2], [1.5; 2])).abs() < 0.01
        );
        assert!(path(town(has_buildings), radio, [(225.0, 300.0), (225.0, 450.0)], [1.5; 2]).loss_db > 140.0);
    }
}

#[test]
fn share_of_seeds_in_which_a_link_is_up_is_its_reception_ratio_and_gives_the_stated_distances() {
    let links = Links::new(Arc::default(), RadioSettings { access: Access::Ideal, ..RadioSettings::standard() });
    let (antenna, from) = (links.settings().antenna(), Place::surface(Point::ZERO));
    let distances = links.reception_distances(antenna, 0.0);
    for (distance_m, wanted) in [(distances.most_m, 0.9), (distances.half_m, 0.5)] {
        let to = Place::surface(Point::X * distance_m);
        let up =
            (0..20_000).filter(|&seed| links.for_seed(seed).seen_from(from).is_linked(to)).count() as f64 / 20_000.0;
        let stated = links.heard_at(Point::ZERO, antenna, 0.0, [to].into_iter())[0];
        assert!((up - wanted).abs() < 0.012 && (stated - wanted).abs() < 0.003, "{up} and {stated} at {distance_m} m");
    }
}
