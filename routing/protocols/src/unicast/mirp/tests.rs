use std::time::Duration;

use streetlink_mapdata::{Point, StreetId, StreetMap};

use super::table::Entry;
use super::*;
use crate::api::test_bench::{Actions, Bench, OWN, PACKET, map_of, sent, street_at};
use crate::shared::route::Leg;
use crate::{Action, DropReason, Message as _};

/// A street east through junctions at x = 0, 400 and 800, with the packet's target 200 m along the last stretch, and a
/// way round the north of the first block.
fn town() -> StreetMap {
    map_of(&[
        &[(0.0, 0.0), (400.0, 0.0)],
        &[(400.0, 0.0), (800.0, 0.0)],
        &[(800.0, 0.0), (1200.0, 0.0)],
        &[(0.0, 0.0), (0.0, 400.0)],
        &[(0.0, 400.0), (400.0, 400.0)],
        &[(400.0, 400.0), (400.0, 0.0)],
    ])
}

fn junction(x: f64, y: f64) -> JunctionId {
    town().graph.nearest_junction(Point::new(x, y)).unwrap().0
}

fn street(x: f64, y: f64) -> StreetId {
    street_at(&town(), x, y)
}

fn published() -> Params {
    Params { form: crate::Form::Published, ..Params::default() }
}

/// A node that has just arrived at a place.
fn node_at(params: Params, x: f64, y: f64) -> (Bench<Mirp>, Actions<Mirp>) {
    let mut bench = Bench::new(params, x, y);
    (bench.map, bench.now) = (town(), Duration::from_secs(10));
    let started = bench.call(Mirp::start);
    (bench, started)
}

/// A node that has just claimed the junction at a place, and what it then did.
fn master_at(params: Params, x: f64, y: f64) -> (Bench<Mirp>, Actions<Mirp>) {
    let (mut bench, started) = node_at(params, x, y);
    let claimed = bench.wait(&started);
    (bench, claimed)
}

fn is_master(bench: &mut Bench<Mirp>) -> bool {
    bench.beliefs().iter().any(|belief| matches!(belief, Belief::Junction { is_master: true, .. }))
}

fn believes_up(bench: &mut Bench<Mirp>, street: StreetId) -> bool {
    bench.beliefs().contains(&Belief::Street { street, is_up: true })
}

fn messages(actions: &Actions<Mirp>) -> Vec<Message> {
    actions.iter().filter_map(|action| sent(std::slice::from_ref(action))).map(|(_, message)| message).collect()
}

fn kinds(actions: &Actions<Mirp>) -> Vec<&'static str> {
    messages(actions).iter().map(Message::kind).collect()
}

fn flight_of(actions: &Actions<Mirp>) -> Flight {
    messages(actions)
        .into_iter()
        .find_map(|message| if let Message::Travelling(flight) = message { Some(flight) } else { None })
        .unwrap()
}

fn streets_of(actions: &Actions<Mirp>) -> Vec<StreetId> {
    flight_of(actions).legs.iter().map(|leg| leg.street).collect()
}

/// A request or a reply that left the master at `from` along a street, and has 100 m of it to go.
fn link_state(cargo: Cargo, from: JunctionId, street: StreetId) -> Message {
    let leg = Leg::leaving(&town().graph, from, street);
    let (next_junction, last_junction) = (leg.end(&town().graph), Some(from));
    Message::Travelling(Flight {
        tag: Tag::Control(NodeId(7), street.0),
        cargo,
        hops: 2,
        legs: [leg].into(),
        at_m: 300.0,
        next_junction,
        last_junction,
        is_from_master: false,
    })
}

fn entry(junction: JunctionId, path: &[StreetId], time: Duration) -> Entry {
    Entry { junction, path: path.into(), time }
}

/// The packet as a source at `x` on the first street sends it.
fn data_from(params: Params, x: f64) -> Message {
    sent(&node_at(params, x, 0.0).0.originate(PACKET)).unwrap().1
}

/// Puts the flight among `actions` on the air, and lets its retry timer run out.
fn go_unanswered(bench: &mut Bench<Mirp>, actions: &Actions<Mirp>) -> Actions<Mirp> {
    let waiting = bench.call(|mirp, node| mirp.broadcast_done(node, &Message::Travelling(flight_of(actions))));
    bench.wait(&waiting)
}

#[test]
fn slave_that_hears_no_master_claims_the_junction_and_asks_after_its_streets() {
    let (mut bench, claimed) = master_at(Params::default(), 5.0, 0.0);
    assert_eq!(kinds(&claimed), ["master at junction", "link state request", "link state request"]);
    assert!(is_master(&mut bench));
    assert_eq!(node_at(Params::default(), 200.0, 0.0).0.beliefs(), [], "a street node has no junction");
}

#[test]
fn slave_that_hears_its_master_waits_again_whichever_message_shows_it() {
    let (_, claimed) = master_at(Params::default(), 0.0, 0.0);
    for message in messages(&claimed) {
        let (mut bench, started) = node_at(Params::default(), 5.0, 0.0);
        bench.now += Duration::from_secs(1);
        bench.hear(1, None, message);
        bench.now -= Duration::from_secs(1);
        let postponed = bench.wait(&started);
        assert!(!is_master(&mut bench));
        bench.wait(&postponed);
        assert!(is_master(&mut bench));
    }
}

#[test]
fn master_leaving_junction_hands_its_table_to_the_slave_that_answers() {
    let (mut old, _) = master_at(Params::default(), 0.0, 0.0);
    old.hear(7, None, link_state(Cargo::Request, junction(400.0, 0.0), street(200.0, 0.0)));
    old.position = Point::new(40.0, 0.0);
    let advert = sent(&old.ring(Timer::Look)).unwrap().1;
    assert_eq!((&advert, is_master(&mut old)), (&Message::LeavingMaster { junction: junction(0.0, 0.0) }, false));

    let (mut new, _) = node_at(Params::default(), 0.0, 5.0);
    new.now += Duration::from_secs(1);
    let contending = new.hear(1, None, advert);
    assert!(
        matches!(contending[..], [Action::SetTimer(delay, _)] if delay == Duration::from_millis(10)),
        "a hundredth of its stay"
    );
    let (to, ack) = sent(&new.wait(&contending)).unwrap();
    assert!(to.is_none() && is_master(&mut new) && !believes_up(&mut new, street(200.0, 0.0)));

    let (to, exchange) = sent(&old.hear(2, None, ack)).unwrap();
    new.hear(1, Some(OWN), exchange);
    assert!(to == Some(NodeId(2)) && believes_up(&mut new, street(200.0, 0.0)));
}

#[test]
fn slave_that_hears_another_succeed_stays_a_slave() {
    let (mut bench, _) = node_at(Params::default(), 0.0, 5.0);
    let contending = bench.hear(1, None, Message::LeavingMaster { junction: junction(0.0, 0.0) });
    bench.hear(2, None, Message::LeavingMasterAck { junction: junction(0.0, 0.0) });
    assert!(bench.wait(&contending).is_empty() && !is_master(&mut bench));
}

#[test]
fn older_master_recalls_a_second_one_once_and_that_one_steps_down() {
    let (mut older, _) = master_at(Params::default(), 0.0, 0.0);
    let (mut younger, started) = node_at(Params::default(), 5.0, 0.0);
    younger.now += Duration::from_secs(5);
    let claims = messages(&younger.wait(&started));
    let recalls: Vec<_> = claims.into_iter().filter_map(|claim| sent(&older.hear(2, None, claim))).collect();
    assert!(matches!(recalls[..], [(Some(NodeId(2)), Message::Recall { .. })]));
    younger.hear(1, Some(OWN), recalls[0].1.clone());
    assert_eq!((is_master(&mut older), is_master(&mut younger)), (true, false));
}

#[test]
fn older_master_answers_a_recall_with_its_own_and_a_younger_yields_to_an_advert() {
    let (mut bench, _) = master_at(Params::default(), 0.0, 0.0);
    let junction = junction(0.0, 0.0);
    assert_eq!(
        kinds(&bench.hear(2, Some(OWN), Message::Recall { junction, since: Duration::from_secs(99) })),
        ["master recall"]
    );
    assert!(
        messages(&bench.hear(3, None, Message::MasterAtJunction { junction, since: Duration::ZERO })).is_empty()
            && !is_master(&mut bench)
    );
}

#[test]
fn request_is_answered_with_the_table_less_what_the_asker_cannot_use() {
    let (mut bench, _) = master_at(Params { table_hops: 2, ..Params::default() }, 400.0, 0.0);
    let (west, east) = (street(200.0, 0.0), street(600.0, 0.0));
    let beyond = entry(junction(1200.0, 0.0), &[street(1000.0, 0.0)], bench.now);
    let received = bench.hear(7, None, link_state(Cargo::Reply([beyond].into()), junction(800.0, 0.0), east));
    assert!(kinds(&received) == ["receive advert"] && believes_up(&mut bench, street(1000.0, 0.0)));

    let reply = flight_of(&bench.hear(7, None, link_state(Cargo::Request, junction(0.0, 0.0), west)));
    assert_eq!(reply.cargo, Cargo::Reply([entry(junction(800.0, 0.0), &[east], bench.now)].into()));
    assert_eq!((reply.tag, reply.next_junction), (Tag::Control(NodeId(7), west.0), Some(junction(0.0, 0.0))));
}

#[test]
fn street_that_stops_answering_expires_and_is_then_asked_after_at_every_advert() {
    let (mut bench, mut actions) =
        master_at(Params { refresh_interval_s: 60.0, link_lifetime_s: 2.5, ..Params::default() }, 1200.0, 0.0);
    bench.hear(7, None, link_state(Cargo::Reply([].into()), junction(800.0, 0.0), street(1000.0, 0.0)));
    let seconds = [(); 4].map(|()| {
        actions = bench.wait(&actions);
        (believes_up(&mut bench, street(1000.0, 0.0)), kinds(&actions)[0])
    });
    assert_eq!(seconds, [[(true, "master at junction"); 2], [(false, "link state request"); 2]].concat()[..]);
}

#[test]
fn only_nodes_farther_along_the_packets_own_street_contend() {
    let contends = |x, y| !node_at(published(), x, y).0.hear(1, None, data_from(published(), 150.0)).is_empty();
    assert_eq!(
        [(300.0, 3.0), (100.0, 0.0), (400.0, 100.0), (450.0, 0.0)].map(|(x, y)| contends(x, y)),
        [true, false, false, false]
    );
}

#[test]
fn contender_forwards_unless_another_is_first_or_the_packet_is_received() {
    let winner = Flight { hops: 2, ..flight_of(&node_at(published(), 300.0, 0.0).0.originate(PACKET)) };
    let received = Message::Received { tag: PACKET.id.into(), copy: None };
    for (other, forwards) in [(None, true), (Some(Message::Travelling(winner)), false), (Some(received), false)] {
        let (mut bench, _) = node_at(published(), 200.0, 0.0);
        let contending = bench.hear(1, None, data_from(published(), 100.0));
        other.map(|other| bench.hear(2, None, other));
        assert_eq!(kinds(&bench.wait(&contending)) == ["data"], forwards);
    }
}

#[test]
fn slave_relays_for_its_own_junction_after_the_time_that_its_master_needs() {
    let (mut bench, _) = node_at(published(), 395.0, 0.0);
    let contending = bench.hear(1, None, data_from(published(), 150.0));
    // Twice the junction's radius over the range, times T.
    assert!(matches!(contending[..], [Action::SetTimer(delay, _)] if delay.as_micros().abs_diff(4000) <= 1));
    assert_eq!(flight_of(&bench.wait(&contending)).next_junction, Some(junction(400.0, 0.0)));
}

#[test]
fn slave_hands_its_own_packet_to_its_master() {
    let flight = flight_of(&node_at(published(), 5.0, 0.0).0.originate(PACKET));
    assert_eq!(flight.next_junction, Some(junction(0.0, 0.0)));
}

#[test]
fn master_sends_a_packet_round_a_broken_street_to_the_nearest_junction_that_it_knows() {
    let (mut bench, _) = master_at(published(), 0.0, 0.0);
    assert!(bench.originate(PACKET).contains(&Action::Drop(PACKET, DropReason::NoRoute)));
    let way_round = [street(0.0, 200.0), street(200.0, 400.0), street(400.0, 200.0)];
    let known = [
        entry(junction(400.0, 400.0), &way_round[1..2], bench.now),
        entry(junction(400.0, 0.0), &way_round[1..], bench.now),
    ];
    bench.hear(7, None, link_state(Cargo::Reply(known.into()), junction(0.0, 400.0), way_round[0]));
    assert_eq!(streets_of(&bench.originate(Packet { id: crate::PacketId(2), ..PACKET })), way_round);
}

#[test]
fn data_from_the_next_master_confirms_the_street_between() {
    let (mut bench, _) = master_at(Params::default(), 400.0, 0.0);
    let flight = flight_of(&master_at(Params::default(), 0.0, 0.0).0.originate(PACKET));
    assert_eq!(
        streets_of(&bench.hear(1, None, Message::Travelling(flight))),
        [street(600.0, 0.0), street(1000.0, 0.0)]
    );
    assert!(believes_up(&mut bench, street(200.0, 0.0)));
}

#[test]
fn packet_passes_an_empty_junction_to_a_node_on_its_next_street() {
    let (mut bench, _) = node_at(Params::default(), 480.0, 0.0);
    let contending = bench.hear(1, None, data_from(Params::default(), 300.0));
    assert_eq!(flight_of(&bench.wait(&contending)).next_junction, Some(junction(800.0, 0.0)));
}

#[test]
fn unanswered_source_retries_and_makes_its_last_try_toward_the_other_end() {
    let (mut bench, _) = node_at(published(), 100.0, 0.0);
    let mut actions = bench.originate(PACKET);
    let mut junctions = Vec::new();
    while !kinds(&actions).is_empty() {
        junctions.push(flight_of(&actions).next_junction.unwrap());
        actions = go_unanswered(&mut bench, &actions);
    }
    assert_eq!(junctions[..3], [junction(400.0, 0.0), junction(400.0, 0.0), junction(0.0, 0.0)]);
    assert_eq!(actions, [Action::Drop(PACKET, DropReason::NoAnswer)]);

    let (mut bench, _) = node_at(Params { retries: 0, ..published() }, 100.0, 0.0);
    let offered = bench.originate(PACKET);
    assert_eq!(go_unanswered(&mut bench, &offered), [Action::Drop(PACKET, DropReason::NoAnswer)]);
}

#[test]
fn node_that_has_passed_a_packet_on_answers_a_retry_with_a_receive_advert() {
    let (mut bench, _) = node_at(published(), 300.0, 0.0);
    let contending = bench.hear(1, None, data_from(published(), 100.0));
    let forwarded = bench.wait(&contending);
    bench.call(|mirp, node| mirp.broadcast_done(node, &messages(&forwarded)[0]));
    assert_eq!(kinds(&bench.hear(1, None, data_from(published(), 100.0))), ["receive advert"]);
}

#[test]
fn destination_delivers_from_any_street_and_says_so() {
    let packet = Packet { destination: OWN, ..PACKET };
    let message =
        sent(&node_at(published(), 100.0, 0.0).0.originate(Packet { destination: NodeId(5), ..packet })).unwrap().1;
    let Message::Travelling(flight) = message else { panic!() };
    let flight = Flight { cargo: Cargo::Data(packet, Plan::default()), ..flight };
    let actions = node_at(published(), 0.0, 100.0).0.hear(1, None, Message::Travelling(flight));
    assert_eq!((&actions[0], kinds(&actions)), (&Action::Deliver(packet), vec!["receive advert"]));
}

#[test]
fn contender_that_a_master_behind_it_overtakes_contends_again() {
    let (mut bench, _) = node_at(Params::default(), 500.0, 0.0);
    let first = data_from(Params::default(), 300.0);
    bench.hear(1, None, first.clone());
    let passed_on = sent(&master_at(Params::default(), 400.0, 0.0).0.hear(1, None, first)).unwrap().1;
    let contending = bench.hear(2, None, passed_on);
    assert_eq!(flight_of(&bench.wait(&contending)).hops, 3);
}

#[test]
fn master_keeps_its_queued_reply_when_a_relay_of_the_request_gets_the_channel_first() {
    let (mut bench, _) = master_at(Params::default(), 400.0, 0.0);
    let Message::Travelling(request) = link_state(Cargo::Request, junction(0.0, 0.0), street(200.0, 0.0)) else {
        panic!()
    };
    assert_eq!(kinds(&bench.hear(1, None, Message::Travelling(request.clone()))), ["link state reply"]);
    assert_eq!(bench.hear(2, None, Message::Travelling(Flight { hops: 3, ..request })), []);
}

#[test]
fn slave_that_relays_its_masters_packet_does_not_hand_it_back() {
    let directed = sent(&master_at(Params::default(), 0.0, 0.0).0.originate(PACKET)).unwrap().1;
    let (mut bench, _) = node_at(Params::default(), 15.0, 0.0);
    let contending = bench.hear(1, None, directed);
    assert_eq!(flight_of(&bench.wait(&contending)).next_junction, Some(junction(400.0, 0.0)));
}

#[test]
fn holder_is_relieved_by_a_copy_ahead_of_it_but_not_by_a_laggard_or_anothers_advert() {
    let copy_at =
        |x| Message::Travelling(Flight { hops: 5, ..flight_of(&node_at(published(), x, 0.0).0.originate(PACKET)) });
    let advert = |sender| Message::Received { tag: PACKET.id.into(), copy: Some((sender, 1)) };
    for (heard, retries) in
        [(copy_at(300.0), false), (copy_at(150.0), true), (advert(OWN), false), (advert(NodeId(8)), true)]
    {
        let (mut bench, _) = node_at(published(), 200.0, 0.0);
        let offer = sent(&bench.originate(PACKET)).unwrap().1;
        let waiting = bench.call(|mirp, node| mirp.broadcast_done(node, &offer));
        bench.hear(1, None, heard);
        assert_eq!(kinds(&bench.wait(&waiting)) == ["data"], retries);
    }
}

#[test]
fn vehicle_that_returns_as_a_master_uses_no_tag_of_its_earlier_requests() {
    let tags = |after_s: u64| {
        let mut bench = Bench::<Mirp>::new(Params::default(), 400.0, 0.0);
        (bench.map, bench.now) = (town(), Duration::from_secs(after_s));
        bench.call(Mirp::start);
        messages(&bench.pass(5.0)).iter().filter_map(crate::Message::tag).collect::<Vec<_>>()
    };
    let (first, again) = (tags(0), tags(6));
    assert!(first.len() > 3 && again.len() > 3 && again.iter().all(|tag| !first.contains(tag)));
}

#[test]
fn master_sends_its_last_retry_another_way_only_in_the_extended_form() {
    for (params, streets) in [
        (Params::default(), 2..9),
        (Params { pass_empty_junctions: false, ..Params::default() }, 2..9),
        (published(), 1..2),
    ] {
        let (mut bench, _) = master_at(params, 400.0, 0.0);
        let entry = |x, y, via: (f64, f64)| Entry {
            junction: junction(x, y),
            path: smallvec::smallvec![street(via.0, via.1)],
            time: bench.now,
        };
        let entries = [entry(800.0, 0.0, (600.0, 0.0)), entry(400.0, 400.0, (400.0, 200.0))].into();
        bench.hear(1, Some(OWN), Message::Exchange { junction: junction(400.0, 0.0), entries });
        let (mut actions, mut tried) =
            (bench.originate(Packet { target: (1000.0, 500.0).into(), ..PACKET }), Vec::new());
        while !kinds(&actions).is_empty() {
            tried.push(flight_of(&actions).legs[0].street);
            actions = go_unanswered(&mut bench, &actions);
        }
        tried.dedup();
        assert!(streets.contains(&tried.len()), "{tried:?}");
    }
}
