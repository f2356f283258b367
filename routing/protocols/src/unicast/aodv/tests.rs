//! Node 0 between a source, 7, which it hears through 1, and the destination, 99, which it hears through 2.

use super::*;
use crate::Action;
use crate::api::test_bench::{Actions, Bench, OWN, PACKET, next_hop};

const SOURCE: NodeId = NodeId(7);
const DESTINATION: NodeId = PACKET.destination;
const REQUEST: Request = Request {
    originator: SOURCE,
    originator_sequence: 3,
    id: 1,
    destination: DESTINATION,
    destination_sequence: None,
    hops: 1,
    ttl: 5,
    is_destination_only: false,
    wants_gratuitous_reply: false,
};
const REPLY: Reply = Reply {
    originator: SOURCE,
    destination: DESTINATION,
    sequence: 10,
    hops: 2,
    relays: 0,
    lifetime: Duration::from_secs(6),
    wants_ack: false,
};
const DATA: Message = Message::Data { packet: PACKET, source: SOURCE };

fn bench(params: Params) -> Bench<Aodv> {
    Bench::new(Params { jitter_ms: 0.0, ..params }, 0.0, 0.0)
}

/// On the route that [`REQUEST`] and [`REPLY`] set up.
fn relay(params: Params) -> Bench<Aodv> {
    let mut bench = bench(params);
    bench.hear(1, None, Message::Request(REQUEST));
    bench.hear(2, Some(OWN), Message::Reply(REPLY));
    bench
}

fn sends(actions: &Actions<Aodv>) -> Vec<(Option<u32>, Message)> {
    let send = |action: &Action<Message, Timer>| match action {
        Action::Send { to, message } => Some((to.map(|to| to.0), message.clone())),
        Action::SetTimer(_, Timer::Broadcast(request)) => Some((None, Message::Request(*request))),
        _ => None,
    };
    actions.iter().filter_map(send).collect()
}

fn request(actions: &Actions<Aodv>) -> Option<Request> {
    sends(actions)
        .into_iter()
        .find_map(|(_, message)| if let Message::Request(request) = message { Some(request) } else { None })
}

fn error(unreachable: &[(u32, Option<u32>)], is_repaired: bool) -> Message {
    Message::Error {
        unreachable: unreachable.iter().map(|&(node, sequence)| (NodeId(node), sequence)).collect(),
        is_repaired,
    }
}

#[test]
fn rings_grow_then_the_widest_search_backs_off_and_the_packet_is_given_up() {
    let mut bench = bench(Params::default());
    let (mut actions, mut searches) = (bench.originate(PACKET), Vec::new());
    while let Some(request) = request(&actions) {
        searches.push((request.ttl, bench.now.as_millis()));
        actions = bench.wait(&actions);
    }
    assert_eq!(searches, [(1, 0), (3, 240), (5, 640), (7, 1200), (35, 1920), (35, 4720), (35, 10_320)]);
    assert_eq!(actions, [Action::Drop(PACKET, DropReason::NoRoute)]);
}

#[test]
fn reply_releases_all_waiting_packets_and_a_full_buffer_takes_no_more() {
    let mut bench = bench(Params { buffer_packets: 2, ..Params::default() });
    let first = bench.originate(PACKET);
    assert_eq!(
        (bench.originate(PACKET), bench.originate(PACKET)),
        (vec![Action::Hold(PACKET)], vec![Action::Drop(PACKET, DropReason::BufferFull)])
    );
    let released = sends(&bench.hear(2, Some(OWN), Message::Reply(Reply { originator: OWN, ..REPLY })));
    assert_eq!(released, vec![(Some(2), Message::Data { packet: PACKET.hopped(), source: OWN }); 2]);
    assert_eq!(bench.wait(&first), []);
}

#[test]
fn request_is_relayed_once_while_it_has_hops_left() {
    let mut bench = bench(Params::default());
    assert_eq!(request(&bench.hear(1, None, Message::Request(REQUEST))), Some(Request { hops: 2, ttl: 4, ..REQUEST }));
    assert_eq!(bench.hear(3, None, Message::Request(REQUEST)), []);
    assert_eq!(bench.hear(1, None, Message::Request(Request { id: 2, ttl: 1, ..REQUEST })), []);
}

#[test]
fn destination_answers_with_at_least_the_sequence_number_asked_for() {
    let asked = Request { destination: OWN, destination_sequence: Some(8), ..REQUEST };
    let answer = Reply { destination: OWN, sequence: 8, hops: 0, ..REPLY };
    assert_eq!(
        sends(&bench(Params::default()).hear(1, None, Message::Request(asked))),
        [(Some(1), Message::Reply(answer))]
    );
}

#[test]
fn reply_goes_back_along_the_reverse_route_and_data_along_the_forward_one() {
    let mut bench = bench(Params::default());
    bench.hear(1, None, Message::Request(REQUEST));
    assert_eq!(
        sends(&bench.hear(2, Some(OWN), Message::Reply(REPLY))),
        [(Some(1), Message::Reply(Reply { hops: 3, relays: 1, ..REPLY }))]
    );
    assert_eq!(next_hop(&bench.hear(1, Some(OWN), DATA)), Some(2));
    assert_eq!(bench.hear(1, Some(NodeId(5)), DATA), []);
}

#[test]
fn route_changes_only_for_a_fresher_one_or_an_equally_fresh_shorter_one() {
    for (sequence, hops, next) in [(9, 0, 2), (10, 2, 2), (10, 1, 3), (11, 9, 3)] {
        let mut bench = relay(Params::default());
        bench.hear(3, Some(OWN), Message::Reply(Reply { sequence, hops, ..REPLY }));
        assert_eq!(next_hop(&bench.hear(1, Some(OWN), DATA)), Some(next));
    }
}

#[test]
fn relay_answers_for_the_destination_if_its_route_is_fresh_enough_and_that_is_allowed() {
    let other = Request { originator: NodeId(8), destination_sequence: Some(10), ..REQUEST };
    let answers = |request| sends(&relay(Params::default()).hear(4, None, Message::Request(request)));
    assert_eq!(answers(other), [(Some(4), Message::Reply(Reply { originator: NodeId(8), hops: 3, ..REPLY }))]);
    for refused in [Request { destination_sequence: Some(11), ..other }, Request { is_destination_only: true, ..other }]
    {
        assert!(matches!(answers(refused)[..], [(None, Message::Request(_))]));
    }
    let gratuitous = answers(Request { wants_gratuitous_reply: true, ..other });
    assert!(matches!(
        gratuitous[1],
        (Some(2), Message::Reply(Reply { originator: DESTINATION, destination: NodeId(8), hops: 2, .. }))
    ));
}

#[test]
fn use_keeps_a_route_alive_and_data_for_an_expired_one_brings_an_error() {
    let mut bench = relay(Params::default());
    for (seconds, next) in [(5, Some(2)), (7, Some(2))] {
        bench.now = Duration::from_secs(seconds);
        assert_eq!(next_hop(&bench.hear(1, Some(OWN), DATA)), next);
    }
    bench.now = Duration::from_secs(10);
    let actions = bench.hear(1, Some(OWN), DATA);
    assert_eq!(
        (sends(&actions), &actions[1]),
        (vec![(Some(1), error(&[(99, Some(11))], false))], &Action::Drop(PACKET, DropReason::NoRoute))
    );
}

#[test]
fn broken_link_is_reported_to_one_precursor_by_unicast_and_to_several_by_broadcast() {
    for (senders, to) in [(&[1][..], Some(1)), (&[4, 1], None)] {
        let mut bench = relay(Params::default());
        let sent = senders.iter().map(|&from| bench.hear(from, Some(OWN), DATA)).last().unwrap();
        let actions = bench.fail(&sent);
        assert_eq!(sends(&actions), [(to, error(&[(2, None), (99, Some(11))], false))]);
        assert!(actions.contains(&Action::Drop(PACKET, DropReason::LinkFailed)));
    }
}

#[test]
fn error_counts_only_from_the_next_hop_and_goes_on_to_the_precursors() {
    let (mut bench, news) = (relay(Params::default()), error(&[(99, Some(11)), (50, Some(1))], false));
    assert_eq!(bench.hear(3, None, news.clone()), []);
    assert_eq!(sends(&bench.hear(2, None, news)), [(Some(1), error(&[(99, Some(11))], false))]);
}

#[test]
fn source_searches_again_from_the_last_hop_count_until_the_entry_is_deleted() {
    for (seconds, ttl, sequence) in [(1, 5, Some(11)), (16, 1, None)] {
        let mut bench = relay(Params::default());
        bench.hear(2, None, error(&[(99, Some(11))], false));
        bench.now = Duration::from_secs(seconds);
        assert_eq!(
            request(&bench.originate(PACKET)).map(|request| (request.ttl, request.destination_sequence)),
            Some((ttl, sequence))
        );
    }
}

#[test]
fn local_repair_holds_the_packet_and_reports_a_longer_route_or_its_failure() {
    for is_found in [true, false] {
        let mut bench = relay(Params { local_repair: true, ..Params::default() });
        let sent = bench.hear(1, Some(OWN), DATA);
        let repair = bench.fail(&sent);
        assert_eq!(request(&repair).map(|request| (request.ttl, request.destination_sequence)), Some((5, Some(11))));
        let longer = Message::Reply(Reply { originator: OWN, sequence: 11, hops: 3, ..REPLY });
        let outcome = sends(&if is_found { bench.hear(3, Some(OWN), longer) } else { bench.wait(&repair) });
        assert_eq!(
            (&outcome[0], outcome.len()),
            (&(Some(1), error(&[(99, Some(11))], is_found)), 1 + usize::from(is_found))
        );
    }
}

#[test]
fn hello_gives_a_route_is_skipped_after_a_broadcast_and_its_absence_breaks_the_link() {
    let mut bench = relay(Params { hello: true, ..Params::default() });
    bench.hear(2, None, Message::Hello { sequence: 4 });
    bench.hear(5, None, Message::Hello { sequence: 4 });
    assert_eq!(next_hop(&bench.originate(Packet { destination: NodeId(5), ..PACKET })), Some(5));
    assert_eq!(sends(&bench.ring(Timer::Hello)), [(None, Message::Hello { sequence: 0 })]);
    bench.now = Duration::from_millis(900);
    bench.ring(Timer::Broadcast(REQUEST));
    assert_eq!(bench.ring(Timer::Hello), [Action::SetTimer(Duration::from_secs(1), Timer::Hello)]);
    bench.now = Duration::from_millis(2001);
    assert_eq!(sends(&bench.ring(Timer::Hello))[0], (Some(1), error(&[(2, Some(5)), (99, Some(11))], false)));
}

#[test]
fn silent_next_hop_is_asked_and_then_given_up_but_an_overheard_one_is_not() {
    let mut bench = relay(Params { link_check: LinkCheck::Passive, ..Params::default() });
    let sent = bench.hear(1, Some(OWN), DATA);
    bench.hear(2, Some(NodeId(6)), DATA);
    assert_eq!(bench.wait(&sent), []);
    let sent = bench.hear(1, Some(OWN), DATA);
    let asked = bench.wait(&sent);
    assert!(matches!(sends(&asked)[..], [(Some(2), Message::Request(Request { ttl: 1, destination: NodeId(2), .. }))]));
    assert!(matches!(sends(&bench.wait(&asked))[..], [(Some(1), Message::Error { .. })]));
}

#[test]
fn reply_that_wants_an_acknowledgement_gets_one_and_a_missing_one_breaks_the_link() {
    for is_acknowledged in [true, false] {
        let mut bench = bench(Params { reply_ack: true, ..Params::default() });
        bench.hear(1, None, Message::Request(REQUEST));
        let relayed = bench.hear(2, Some(OWN), Message::Reply(Reply { wants_ack: true, ..REPLY }));
        assert_eq!(sends(&relayed)[0], (Some(2), Message::ReplyAck));
        bench.hear(1, Some(OWN), if is_acknowledged { Message::ReplyAck } else { error(&[], false) });
        assert_eq!(sends(&bench.wait(&relayed)).is_empty(), is_acknowledged);
    }
}

#[test]
fn eleventh_request_in_a_second_waits_for_the_next() {
    let mut bench = bench(Params::default());
    let mut delay = |node| match bench.originate(Packet { destination: NodeId(node), ..PACKET })[1] {
        Action::SetTimer(delay, Timer::Broadcast(_)) => delay.as_secs(),
        _ => panic!(),
    };
    assert_eq!((1..=12).map(&mut delay).collect::<Vec<_>>(), [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1]);
}

#[test]
fn route_that_has_expired_is_not_taken_back_with_its_old_number() {
    let mut bench = relay(Params::default());
    bench.now = Duration::from_secs(7);
    assert_eq!(request(&bench.originate(PACKET)).unwrap().destination_sequence, Some(11));
    for (sequence, next) in [(10, None), (11, Some(1))] {
        let reply = Message::Reply(Reply { originator: OWN, sequence, ..REPLY });
        assert_eq!(next_hop(&bench.hear(1, Some(OWN), reply)), next);
    }
}

#[test]
fn data_keeps_the_route_to_its_source_alive_only_if_it_came_that_way() {
    for (from, next) in [(1, Some(1)), (4, None)] {
        let mut bench = relay(Params::default());
        bench.now = Duration::from_secs(5);
        bench.hear(from, Some(OWN), DATA);
        bench.now = Duration::from_secs(7);
        assert_eq!(next_hop(&bench.originate(Packet { destination: SOURCE, ..PACKET })), next);
    }
}

#[test]
fn reply_goes_neither_to_its_own_next_hop_nor_beyond_the_hop_limit() {
    for (from, relays) in [(1, 0), (2, 64)] {
        let mut bench = bench(Params::default());
        bench.hear(1, None, Message::Request(REQUEST));
        assert_eq!(bench.hear(from, Some(OWN), Message::Reply(Reply { relays, ..REPLY })), []);
    }
}

#[test]
fn next_hop_that_never_said_hello_is_watched_too() {
    let mut bench = relay(Params { hello: true, link_check: LinkCheck::Off, ..Params::default() });
    bench.hear(1, Some(OWN), DATA);
    bench.now = Duration::from_millis(2001);
    assert!(matches!(sends(&bench.ring(Timer::Hello))[0], (Some(1), Message::Error { .. })));
}

#[test]
fn relay_that_searches_for_its_own_packets_does_not_hold_those_of_others() {
    let mut bench = bench(Params::default());
    bench.originate(PACKET);
    assert_eq!(sends(&bench.hear(1, Some(OWN), DATA)), [(Some(1), error(&[(99, None)], false))]);
}
