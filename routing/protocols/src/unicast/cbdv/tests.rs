use super::*;
use crate::api::test_bench::{Actions, Bench, OWN, PACKET, all_sent, kinds};
use crate::shared::recovery::{Detour, Reply};

const SEARCH: Tag = Tag::Control(NodeId(7), 1);
const STUCK: Point = Point::new(100.0, 0.0);
const EXIT: Point = Point::new(200.0, 400.0);

fn requests(actions: &Actions<Cbdv>) -> Vec<Request> {
    let request = |(_, message)| if let Message::Request(request) = message { Some(request) } else { None };
    all_sent(actions).into_iter().filter_map(request).collect()
}

fn reply(search: Tag, hops_out: u32, hops_back: u32) -> Message {
    Message::Reply(Reply { search, exit: NodeId(8), exit_at: EXIT, hops_out, hops_back })
}

fn leg(hops_out: u32) -> Message {
    let detour = Detour { search: SEARCH, stuck: STUCK, exit_at: EXIT };
    Message::Detour(Leg { packet: PACKET.hopped(), detour, sender: STUCK, hops_out })
}

/// Two hops from the local maximum and two from an exit.
fn relay() -> Bench<Cbdv> {
    let mut bench = Bench::new(Params::default(), 0.0, 200.0);
    bench.hear(1, None, Message::Request(Request { search: SEARCH, stuck: STUCK, sought: PACKET, hops: 2, ttl: 2 }));
    bench.hear(2, None, reply(SEARCH, 1, 3));
    assert!(matches!(
        all_sent(&bench.pass(0.1))[..],
        [(None, Message::Reply(Reply { hops_out: 2, hops_back: 2, .. }))]
    ));
    bench
}

/// It has offered the packet in vain, and has sent its first request.
fn local_maximum() -> (Bench<Cbdv>, Tag) {
    let mut bench = Bench::new(Params { suppression: Suppression::Basic, ..Params::default() }, 0.0, 0.0);
    let offer = bench.originate(PACKET);
    bench.air(offer);
    let search = requests(&bench.pass(0.05))[0].search;
    (bench, search)
}

#[test]
fn local_maximum_doubles_its_ttl_up_to_32_and_gives_up() {
    let actions = local_maximum().0.pass(10.0);
    assert_eq!(requests(&actions).iter().map(|request| request.ttl).collect::<Vec<_>>(), [4, 8, 16, 32]);
    assert_eq!(actions.last(), Some(&Action::Drop(PACKET, DropReason::NoRoute)));
}

#[test]
fn only_a_node_with_fewer_hops_contends_and_the_fewest_wait_least() {
    let wait = |hops_out| match relay().hear(1, None, leg(hops_out))[..] {
        [Action::SetTimer(delay, Timer::Contention(..))] => Some(delay),
        _ => None,
    };
    assert!(wait(2).is_none() && wait(4).unwrap() < wait(3).unwrap());
}

#[test]
fn contender_is_suppressed_by_one_with_as_few_hops_and_then_answers_a_duplicate_with_a_notice() {
    let mut bench = relay();
    bench.hear(1, None, leg(3));
    bench.hear(3, None, leg(2));
    assert_eq!(kinds(&bench.pass(0.1)), []);
    bench.hear(4, None, leg(3));
    assert_eq!(all_sent(&bench.pass(0.1)), [(None, Message::Duplicate { packet: PACKET.id, of: NodeId(4) })]);
}

#[test]
fn unanswered_relay_sends_a_failure_notice_unless_it_is_told_of_a_duplicate() {
    for is_told in [false, true] {
        let mut bench = relay();
        bench.hear(1, None, leg(3));
        assert_eq!(kinds(&bench.pass(0.045)), [(None, "data")]);
        if is_told {
            bench.hear(2, None, Message::Duplicate { packet: PACKET.id, of: OWN });
        }
        assert_eq!(kinds(&bench.pass(0.1)), Vec::from_iter((!is_told).then_some((None, "route error"))));
    }
}

#[test]
fn local_maximum_searches_again_on_a_failure_notice_but_only_so_often() {
    let (mut bench, mut search) = local_maximum();
    for number in 0..3 {
        assert_eq!(kinds(&bench.hear(1, None, reply(search, 1, 1))), [(None, "data")]);
        let failure = Failure { tag: Tag::Control(NodeId(1), number), search, packet: PACKET.id, hops_back: 1 };
        let again = requests(&bench.hear(1, None, Message::Failure(failure)));
        assert_eq!(again.len(), usize::from(number < 2));
        search = again.first().map_or(search, |request| request.search);
    }
}

#[test]
fn any_node_beyond_the_local_maximum_takes_the_packet_back_into_greedy_mode() {
    let mut bench = Bench::<Cbdv>::new(Params::default(), 150.0, 0.0);
    bench.hear(1, None, leg(3));
    assert!(matches!(all_sent(&bench.pass(0.03))[..], [(None, Message::Greedy(cbf::Message::Offer { .. }))]));
}

#[test]
fn local_maximum_that_has_driven_on_still_takes_the_next_relay_as_its_answer() {
    let (mut bench, search) = local_maximum();
    let offer = bench.hear(1, None, reply(search, 1, 1));
    let Some((_, Message::Detour(leg))) = all_sent(&bench.air(offer)).pop() else { panic!() };
    bench.position.x += 1.0;
    bench.hear(1, None, Message::Detour(Leg { hops_out: 1, ..leg }));
    assert_eq!(kinds(&bench.pass(1.0)), []);
}

#[test]
fn acknowledgement_ends_a_search_and_is_told_to_whoever_offers_the_packet_later() {
    let (mut bench, _) = local_maximum();
    bench.hear(99, None, cbf::Message::Ack { packet: PACKET }.into());
    bench.hear(3, None, cbf::Message::Offer { packet: PACKET, forwarder: Point::X * 90.0, area: None }.into());
    assert_eq!(all_sent(&bench.pass(5.0)), [(None, Message::Duplicate { packet: PACKET.id, of: NodeId(3) })]);
}
