//! Each loss has the cause that was seen, and each loop is found.

use streetlink_mapdata::Source;
use streetlink_protocols::{Parameters, Value};
use streetlink_traffic::Generator;

use super::*;

/// Traffic that comes and goes in the middle of Helsinki, among its buildings.
fn helsinki(vehicles: usize, radio: RadioSettings) -> (Links, Vec<Track>) {
    let source = Source::from_bytes("sample", streetlink_resources::SAMPLE_MAPS[0].pbf).unwrap();
    let map = Arc::new(StreetMap::read(source, &Default::default()).unwrap());
    let tracks = Generator::new(&map).generate(vehicles, 40.0, Stream::Traffic.rng(1), &|| true).unwrap().tracks;
    (Links::new(map, radio).for_seed(1), tracks)
}

fn count(books: &Books, cause: LossCause) -> usize {
    fates(books).into_iter().filter(|fate| *fate == Err(cause)).count()
}

#[test]
fn perfect_channel_is_never_blamed_by_any_protocol_with_or_without_carrying() {
    let (links, tracks) = helsinki(120, RadioSettings { access: Access::Ideal, ..RadioSettings::standard() });
    let scenario = scenario(&links, &tracks);
    let flows = RandomFlows { pairs: 100, packets: 3, ..RandomFlows::default() }.draw(&scenario);
    for protocol in ProtocolSpec::choices() {
        let (books, name) = (run(&scenario, &flows, &protocol), protocol.choice_name());
        let (carried, _) = run_carrying(&scenario, &flows[..20], (&protocol, Services::default(), within(3.0)));
        assert_eq!([&books, &carried].map(|books| count(books, LossCause::Channel)), [0; 2], "{name}");
    }
    // Under MIRP, a vehicle that has dealt with a packet answers for it when it comes back, and nobody gives it up.
    let many = RandomFlows { pairs: 1000, packets: 1, ..RandomFlows::default() }.draw(&scenario);
    let books = run(&scenario, &many, &named("mirp"));
    assert!(count(&books, LossCause::Suppressed) > 0 && count(&books, LossCause::Channel) == 0);
}

#[test]
fn no_protocol_circles_up_to_a_high_hop_limit_and_the_loops_are_booked_as_such() {
    let (links, tracks) = helsinki(200, RadioSettings { access: Access::Ideal, ..RadioSettings::default() });
    let scenario = Scenario { hop_limit: 2000, duration_s: 5.0, ..scenario(&links, &tracks) };
    let flows = RandomFlows { pairs: 100, packets: 1, ..RandomFlows::default() }.draw(&scenario);
    for protocol in ProtocolSpec::all() {
        let (books, name) = (run(&scenario, &flows, &protocol), protocol.name());
        let most_bytes = books.packets.iter().map(|record| record.bytes_on_air).max().unwrap();
        assert!(count(&books, LossCause::HopLimit) == 0 && most_bytes < 700 * 350, "{name}: {most_bytes}");
        assert!(!["gpsr", "gpcr", "river", "star"].contains(&name) || count(&books, LossCause::Loop) > 0, "{name}");
    }
}

#[test]
fn packet_that_circles_up_to_the_hop_limit_is_lost_to_a_loop_and_one_on_a_long_way_is_not() {
    let (links, tracks) = helsinki(200, RadioSettings { access: Access::Ideal, ..RadioSettings::default() });
    let scenario = Scenario { duration_s: 5.0, ..scenario(&links, &tracks) };
    let flows = RandomFlows { pairs: 100, packets: 1, ..RandomFlows::default() }.draw(&scenario);
    let [short, long] =
        [64, 2000].map(|hop_limit| fates(&run(&Scenario { hop_limit, ..scenario.clone() }, &flows, &named("gpsr"))));
    let with = |fate| short.iter().zip(&long).filter(move |(short, _)| **short == Err(fate)).map(|(_, long)| *long);
    assert!(with(LossCause::Loop).any(|fate| fate == Err(LossCause::Loop)));
    assert!(with(LossCause::HopLimit).any(|fate| fate.is_ok_and(|hops| hops > 64)));
}

/// With the fourth power of the disk, 6 dB above the sensitivity are 177 m.
#[test]
fn link_margin_passes_over_a_weak_neighbour_unless_there_is_no_other() {
    let street = Way::through(&[Point::X * -100.0, Point::X * 900.0], RoadTraits::default());
    let links = Links::new(Arc::new(StreetMap::new(&[street], &[], Vec::new())), disk(Access::Ieee80211p));
    let mut tried = 0;
    for plain in ProtocolSpec::all() {
        let mut careful = plain.clone();
        let field = careful.fields().into_iter().find(|field| field.key == "link_margin_db");
        let Some(Value::Number(margin_db, _)) = field.map(|field| field.value) else { continue };
        *margin_db = 6.0;
        let hops = |xs: &[f64], protocol| fates(&run(&scenario(&links, &line(xs)), &[flow(0, 1, 1)], protocol))[0];
        let (both, weak) = ([0.0, 450.0, 150.0, 240.0, 300.0], [0.0, 450.0, 240.0]);
        assert_eq!(
            [hops(&both, &plain), hops(&both, &careful), hops(&weak, &careful)],
            [Ok(2), Ok(3), Ok(2)],
            "{}",
            plain.name()
        );
        assert_eq!(
            (careful.extensions().len(), careful.form_label()),
            (plain.extensions().len() + 1, Some("extended"))
        );
        tried += 1;
    }
    assert_eq!(tried, 7);
}
