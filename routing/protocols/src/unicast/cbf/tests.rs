use super::*;
use crate::Action;
use crate::api::test_bench::{Actions, Bench, OWN, PACKET, next_hop, sent};

const FIRST_HOP: Packet = Packet { hops: 1, ..PACKET };
const SECOND_HOP: Packet = Packet { hops: 2, ..PACKET };

fn bench(suppression: Suppression, x: f64, y: f64) -> Bench<Cbf> {
    Bench::new(Params { suppression, ..Params::default() }, x, y)
}

fn offer(packet: Packet, x: f64, area: Option<Area>) -> Message {
    Message::Offer { packet, forwarder: Point::new(x, 0.0), area }
}

fn clear(x: f64) -> Message {
    Message::Clear { packet: FIRST_HOP, contender: Point::new(x, 0.0) }
}

/// Puts the broadcast among `actions` on the air.
fn air(bench: &mut Bench<Cbf>, actions: &Actions<Cbf>) -> Actions<Cbf> {
    bench.call(|cbf, node| cbf.broadcast_done(node, &sent(actions).unwrap().1))
}

#[test]
fn timer_falls_linearly_with_progress_and_is_clamped_beyond_the_range() {
    for (x, micros) in [(50.0, 36_000), (125.0, 22_500), (250.0, 0), (300.0, 0)] {
        let actions = bench(Suppression::Basic, x, 0.0).hear(1, None, offer(FIRST_HOP, 0.0, None));
        assert_eq!(actions, [Action::SetTimer(Duration::from_micros(micros), Timer::Contention(PACKET.id, 1))]);
    }
    assert_eq!(bench(Suppression::Basic, -1.0, 0.0).hear(1, None, offer(FIRST_HOP, 0.0, None)), []);
}

#[test]
fn contender_whose_timer_runs_out_forwards() {
    let mut bench = bench(Suppression::Basic, 100.0, 0.0);
    let contending = bench.hear(1, None, offer(FIRST_HOP, 0.0, None));
    assert_eq!(sent(&bench.wait(&contending)), Some((None, offer(SECOND_HOP, 100.0, None))));
}

#[test]
fn suppressed_contender_stays_quiet_and_never_contends_again() {
    let mut bench = bench(Suppression::Basic, 100.0, 0.0);
    let contending = bench.hear(1, None, offer(FIRST_HOP, 0.0, None));
    bench.hear(2, None, offer(SECOND_HOP, 200.0, None));
    assert_eq!(bench.wait(&contending), []);
    assert_eq!(bench.hear(3, None, offer(SECOND_HOP, 50.0, None)), []);
}

#[test]
fn forwarder_that_is_overtaken_withdraws_its_queued_copy() {
    let mut bench = bench(Suppression::Basic, 100.0, 0.0);
    let contending = bench.hear(1, None, offer(FIRST_HOP, 0.0, None));
    bench.wait(&contending);
    assert_eq!(bench.hear(2, None, offer(SECOND_HOP, 101.0, None)), [Action::Withdraw(PACKET.id.into())]);
}

#[test]
fn source_does_not_contend_for_its_own_packet() {
    let mut bench = bench(Suppression::Basic, 0.0, 0.0);
    bench.originate(PACKET);
    bench.hear(1, None, offer(SECOND_HOP, 100.0, None));
    assert_eq!(bench.hear(2, None, offer(SECOND_HOP, -100.0, None)), []);
}

#[test]
fn destination_acknowledges_from_any_area_and_its_ack_suppresses() {
    let packet = Packet { destination: OWN, ..FIRST_HOP };
    let actions = bench(Suppression::Area, 0.0, 100.0).hear(1, None, offer(packet, 0.0, Some(Area::Reuleaux)));
    assert_eq!(actions, [Action::Deliver(packet), Action::Send { to: None, message: Message::Ack { packet } }]);

    let mut bench = bench(Suppression::Basic, 100.0, 0.0);
    let contending = bench.hear(1, None, offer(FIRST_HOP, 0.0, None));
    bench.hear(99, None, Message::Ack { packet: FIRST_HOP });
    assert_eq!(bench.wait(&contending), []);
}

#[test]
fn unanswered_forwarder_tries_the_triangle_then_both_sides_in_random_order_then_drops() {
    let mut bench = bench(Suppression::Area, 0.0, 0.0);
    let mut left_first = 0;
    for id in 0..100 {
        let packet = Packet { id: PacketId(id), ..PACKET };
        let mut actions = bench.originate(packet);
        let mut areas = Vec::new();
        while let Some((_, Message::Offer { area, .. })) = sent(&actions) {
            areas.extend(area);
            let waiting = air(&mut bench, &actions);
            actions = bench.wait(&waiting);
        }
        assert!(
            areas == [Area::Reuleaux, Area::Left, Area::Right] || areas == [Area::Reuleaux, Area::Right, Area::Left]
        );
        assert_eq!(actions, [Action::Drop(packet, DropReason::NoAnswer)]);
        left_first += usize::from(areas[1] == Area::Left);
    }
    assert!((30..70).contains(&left_first));
}

#[test]
fn forwarder_that_hears_its_packet_go_on_does_not_try_again() {
    let mut bench = bench(Suppression::Area, 0.0, 0.0);
    let offered = bench.originate(PACKET);
    let waiting = air(&mut bench, &offered);
    bench.hear(1, None, offer(SECOND_HOP, 100.0, Some(Area::Reuleaux)));
    assert_eq!(bench.wait(&waiting), []);
}

#[test]
fn node_in_a_side_area_contends_only_when_its_side_is_called() {
    let mut bench = bench(Suppression::Area, 100.0, 200.0);
    let contends = [Area::Reuleaux, Area::Right, Area::Left]
        .map(|area| !bench.hear(1, None, offer(FIRST_HOP, 0.0, Some(area))).is_empty());
    assert_eq!(contends, [false, false, true]);
}

#[test]
fn active_forwarder_hands_over_to_the_best_answer_and_loses_the_packet_if_that_fails() {
    let mut bench = bench(Suppression::Active, 0.0, 0.0);
    let requested = bench.originate(PACKET);
    assert_eq!(sent(&requested), Some((None, Message::Request { packet: FIRST_HOP, forwarder: Point::ZERO })));
    let waiting = air(&mut bench, &requested);
    for (from, x) in [(1, 90.0), (2, 200.0), (3, 150.0)] {
        bench.hear(from, None, clear(x));
    }
    let handed = bench.wait(&waiting);
    assert_eq!(next_hop(&handed), Some(2));
    assert_eq!(bench.fail(&handed), [Action::Drop(PACKET, DropReason::LinkFailed)]);
}

#[test]
fn active_contender_answers_unless_another_does_first_and_forwards_only_if_chosen() {
    let request = Message::Request { packet: FIRST_HOP, forwarder: Point::ZERO };
    let mut loser = bench(Suppression::Active, 100.0, 0.0);
    let contending = loser.hear(1, None, request.clone());
    loser.hear(2, None, clear(200.0));
    assert_eq!(loser.wait(&contending), []);

    let mut winner = bench(Suppression::Active, 200.0, 0.0);
    let contending = winner.hear(1, None, request);
    assert_eq!(sent(&winner.wait(&contending)), Some((None, clear(200.0))));
    assert_eq!(winner.hear(1, Some(NodeId(7)), Message::Handover { packet: FIRST_HOP }), []);
    let forwarded = winner.hear(1, Some(OWN), Message::Handover { packet: FIRST_HOP });
    assert!(matches!(sent(&forwarded), Some((None, Message::Request { packet: SECOND_HOP, .. }))));
}

#[test]
fn active_contender_whose_answer_was_lost_answers_the_next_forwarder() {
    let mut bench = bench(Suppression::Active, 240.0, 0.0);
    let contending = bench.hear(1, None, Message::Request { packet: FIRST_HOP, forwarder: Point::ZERO });
    bench.wait(&contending);
    let contending = bench.hear(2, None, Message::Request { packet: SECOND_HOP, forwarder: Point::X * 150.0 });
    assert!(matches!(sent(&bench.wait(&contending)), Some((None, Message::Clear { packet: SECOND_HOP, .. }))));
}
