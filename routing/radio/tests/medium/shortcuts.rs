//! What makes the medium fast, held against what it stands in for.

use std::ops::Range;

use rand::RngExt;
use streetlink_mapdata::{Source, StreetMap};

use super::*;

const SECOND: Nanos = 1_000_000 * MICRO;

/// The centre of Helsinki, and about 500 places on its streets.
pub(super) fn town() -> (Arc<StreetMap>, Vec<Place>) {
    let source = Source::from_bytes("sample", streetlink_resources::SAMPLE_MAPS[0].pbf).unwrap();
    let map = Arc::new(StreetMap::read(source, &Default::default()).unwrap());
    let samples = map.graph.streets.iter().flat_map(|street| &street.samples);
    let places = samples.step_by(2).map(|sample| sample.place).collect();
    (map, places)
}

/// Every node broadcasts so many frames, at a rate.
fn broadcast<'a>(links: &'a Links, far_field: FarField, places: &[Place], rate_hz: u64, frames: usize) -> Bench<'a> {
    broadcast_on(Bench::new(links, far_field, &vec![0.0; places.len()]), places, rate_hz, frames)
}

fn broadcast_on<'a>(mut bench: Bench<'a>, places: &[Place], rate_hz: u64, frames: usize) -> Bench<'a> {
    let (mut rng, mut time, mut tick, count) = (Xoshiro256PlusPlus::seed_from_u64(7), 0, 0, places.len() as u32);
    for node in (0..count).map(|step| step * 7919 % count).cycle().take(frames * places.len()) {
        time += rng.random_range(0..2 * SECOND / rate_hz / Nanos::from(count));
        if time >= tick {
            bench.run_until(time);
            bench.medium.move_nodes(&mut (0..).map(NodeId).zip(places.iter().copied()));
            tick += SECOND / 10;
        }
        bench.send(time, node, None);
    }
    bench.finish()
}

/// By how much the busy ratio differs from that with every signal sensed, and by what share the receptions do.
fn errors(obstacles: Obstacles, far_field: FarField, rate_hz: u64, frames: usize) -> [f64; 2] {
    let (map, places) = town();
    let links = Links::new(map, RadioSettings { obstacles, ..RadioSettings::default() });
    let [exact, quick] = [FarField::Sensed, far_field].map(|far_field| {
        let bench = broadcast(&links, far_field, &places, rate_hz, frames);
        let receptions: usize = bench.aired.iter().map(|(_, _, decoded)| decoded.len()).sum();
        [bench.medium.busy_s() * rate_hz as f64 / (frames * places.len()) as f64, receptions as f64]
    });
    [(quick[0] - exact[0]).abs(), (quick[1] / exact[1] - 1.0).abs()]
}

#[test]
fn far_field_hardly_matters_to_carrier_sense_among_buildings() {
    for (far_field, rate_hz) in [(FarField::Interferes, 10), (FarField::Sparse, 30)] {
        let errors = errors(Obstacles::Buildings, far_field, rate_hz, 15);
        assert!(errors.iter().all(|&error| error < 0.005), "{far_field:?}: {errors:?}");
    }
}

/// At 3 Hz the channel is just too quiet for that. At 10 Hz, a fifth of the receptions would be lost without it.
#[test]
fn near_field_widens_before_a_loaded_channel_in_the_open_goes_wrong() {
    for (rate_hz, frames) in [(3, 10), (10, 60)] {
        let errors = errors(Obstacles::Off, FarField::Sparse, rate_hz, frames);
        assert!(errors.iter().all(|&error| error < 0.02), "{rate_hz} Hz: {errors:?}");
    }
}

#[test]
fn same_gain_for_every_node_equals_that_much_more_power() {
    let (map, places) = town();
    let [usual, loud] = [20.0, 29.0]
        .map(|tx_power_dbm| Links::new(map.clone(), RadioSettings { tx_power_dbm, ..RadioSettings::default() }));
    let [by_gain, by_power] = [(&usual, 9.0), (&loud, 0.0)].map(|(links, gain_db)| {
        let gains_db = vec![gain_db; places.len()];
        let bench = Bench::with_gains(links, FarField::Sparse, &vec![0.0; places.len()], &gains_db);
        let bench = broadcast_on(bench, &places, 30, 10);
        [bench.medium.busy_s(), bench.aired.iter().map(|(_, _, decoded)| decoded.len() as f64).sum()]
    });
    assert!((0..2).all(|index| (by_gain[index] / by_power[index] - 1.0).abs() < 0.005), "{by_gain:?} {by_power:?}");
}

#[test]
fn processor_without_wide_vectors_gives_the_same_receptions() {
    let (map, places) = town();
    let usual = RadioSettings::default();
    let faded = RadioSettings { fading: Fading::Nakagami { m: 3.0 }, obstacles: Obstacles::Off, ..usual };
    for settings in [usual, faded, RadioSettings { propagation: Propagation::Urban3gpp, ..usual }] {
        let links = [Links::new(map.clone(), settings), Links::new(map.clone(), settings).with_baseline_instructions()];
        let [best, baseline] = links.each_ref().map(|links| broadcast(links, FarField::Interferes, &places, 10, 3));
        assert!(best.aired == baseline.aired && best.medium.busy_s() == baseline.medium.busy_s(), "{settings:?}");
    }
}

/// Nodes that drive to and fro on a road. Some come late and some leave early, so that the blocks are sorted anew while
/// frames are on the air.
struct Road {
    /// Where each node starts, its speed, and when it exists.
    nodes: Vec<(f64, f64, Range<Nanos>)>,
}

impl Road {
    /// Ticks are short and nodes fast, so that many frames straddle a move.
    const TICK: Nanos = 2000 * MICRO;
    const END: Nanos = SECOND / 2;
    /// These stay throughout.
    const SENDERS: u32 = 40;

    fn new(rng: &mut Xoshiro256PlusPlus) -> Self {
        let node = |index: u32| {
            let life = match index {
                ..Self::SENDERS => 0..Nanos::MAX,
                _ => rng.random_range(0..Self::END / 2)..rng.random_range(Self::END / 2..Self::END),
            };
            (rng.random_range(0.0..2500.0), rng.random_range(-1000.0..1000.0), life)
        };
        Self { nodes: (0..2 * Self::SENDERS).map(node).collect() }
    }

    fn places(&self, time: Nanos) -> impl Iterator<Item = (NodeId, Place)> {
        let tick = time / Self::TICK * Self::TICK;
        let present = (0..).zip(&self.nodes).filter(move |(_, (_, _, life))| life.contains(&tick));
        present.map(move |(node, (x, speed, _))| {
            (NodeId(node), Place::surface(Point::new(x + speed * tick as f64 / 1e9, f64::from(node % 6))))
        })
    }

    fn place(&self, node: u32, time: Nanos) -> Place {
        self.places(time).find(|(other, _)| other.0 == node).unwrap().1
    }
}

/// The twin sums every signal at every node in double precision, with no cut-off, no blocks and no order of events.
#[test]
fn busy_time_receptions_and_their_tally_equal_plain_sums_while_nodes_move_come_and_go() {
    let (links, mut rng) = (links(RadioSettings::default()), Xoshiro256PlusPlus::seed_from_u64(5));
    let road = Road::new(&mut rng);
    let mut medium = Bench::new(&links, FarField::Sensed, &vec![0.0; road.nodes.len()]).medium;
    let (mut tally, mut expected_tally) = (DistanceTally::new(50.0, 8), [[0; 2]; 8]);
    let (mut reception, mut frames) = (Reception::default(), Vec::new());
    for now in (0..Road::END + SECOND / 10).step_by(250 * MICRO as usize) {
        while let Some(end) = medium.next_event().filter(|&time| time < now) {
            let Some(Outcome::Aired { sender, .. }) = medium.step(&mut reception) else { continue };
            let decoded: Vec<NodeId> = reception.decoded().collect();
            medium.count(sender, &reception, &mut tally);
            for (node, place) in road.places(end).filter(|(node, _)| *node != sender) {
                let bin = place.position.distance(road.place(sender.0, end).position) / 50.0;
                if let Some([offered, received]) = expected_tally.get_mut(bin as usize) {
                    (*offered, *received) = (*offered + 1, *received + u64::from(decoded.contains(&node)));
                }
            }
            frames.push((end - AIRTIME..end, sender, decoded));
        }
        if now.is_multiple_of(Road::TICK) {
            medium.move_nodes(&mut road.places(now));
        }
        if now < Road::END {
            let frame = Frame { to: None, bytes: 300, payload: 0 };
            medium.send(NodeId(rng.random_range(0..Road::SENDERS)), frame, now).unwrap();
        }
    }
    assert_eq!(tally.bins().collect::<Vec<_>>(), expected_tally);

    let milliwatts = |dbm: f64| 10f64.powf(dbm / 10.0);
    let mut signals = vec![Vec::new(); road.nodes.len()];
    for (span, sender, decoded) in &frames {
        let from = road.place(sender.0, span.start);
        for (node, place) in road.places(span.start) {
            let power_mw = if node == *sender { 1e3 } else { milliwatts(links.budget(from, place).rx_dbm) };
            signals[node.index()].push((span.clone(), power_mw, decoded.contains(&node)));
        }
    }
    let (mut busy_ns, mut judged) = (0, [0; 2]);
    for signals in &signals {
        let overlapping = |span: Range<Nanos>| {
            let rest = &signals[signals.partition_point(|(other, ..)| other.end <= span.start)..];
            rest.iter().take_while(move |(other, ..)| other.start < span.end)
        };
        let total_mw = |time: Nanos| overlapping(time..time + 1).map(|(_, power_mw, _)| power_mw).sum::<f64>();
        let mut edges: Vec<Nanos> = signals.iter().flat_map(|(span, ..)| [span.start, span.end]).collect();
        edges.sort_unstable();
        let busy = edges.windows(2).filter(|pair| total_mw(pair[0]) >= milliwatts(-85.0));
        busy_ns += busy.map(|pair| pair[1] - pair[0]).sum::<Nanos>();
        for (span, power_mw, is_decoded) in signals.iter().filter(|(_, power_mw, _)| *power_mw < 1e3) {
            let starts = overlapping(span.clone()).map(|(other, ..)| other.start.max(span.start));
            let others_mw = starts.map(total_mw).fold(0.0, f64::max) - power_mw;
            let sinr = power_mw / (others_mw + milliwatts(-97.0));
            // In between it is up to chance, or to which frame came first.
            if *power_mw < milliwatts(-82.001) || sinr < milliwatts(3.0) {
                assert!(!is_decoded, "{span:?}: SINR {sinr}");
                judged[0] += usize::from(*power_mw > milliwatts(-82.0));
            } else if *power_mw > milliwatts(-81.999) && sinr > milliwatts(10.0) && others_mw < milliwatts(-82.0) {
                assert!(is_decoded, "{span:?}: SINR {sinr}");
                judged[1] += 1;
            }
        }
    }
    assert!(judged.iter().all(|&count| count > 1000), "{judged:?}");
    let ratio = medium.busy_s() / (busy_ns as f64 / 1e9);
    assert!((0.9999..=1.0).contains(&ratio), "{ratio}");
}
