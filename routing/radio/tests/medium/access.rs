//! Reception and medium access on a line of still nodes.

use super::*;

/// Who decodes the frames of node 0 and of the `others` that all broadcast `delay` after it.
fn overlap(settings: RadioSettings, far_field: FarField, xs: &[f64], others: &[u32], delay: Nanos) -> Vec<Vec<u32>> {
    let links = links(settings);
    let mut bench = Bench::new(&links, far_field, xs);
    bench.send(0, 0, None);
    for &other in others {
        bench.send(delay, other, None);
    }
    bench.finish().aired.into_iter().map(|(_, _, decoded)| decoded).collect()
}

#[test]
fn broadcast_takes_its_airtime_reaches_the_range_and_is_sensed_a_little_farther() {
    let links = links(RadioSettings::default());
    let mut bench = Bench::new(&links, FarField::Sensed, &[0.0, 288.0, 290.0, 400.0]);
    bench.send(0, 0, None);
    let bench = bench.finish();
    assert_eq!((bench.aired, bench.acks), (vec![(AIRTIME, 0, vec![1])], 0));
    assert_eq!(bench.medium.busy_s(), 1488e-6);
}

#[test]
fn sender_that_senses_a_frame_waits_for_difs_and_whole_slots() {
    let links = links(RadioSettings::default());
    let mut bench = Bench::new(&links, FarField::Sensed, &[0.0, 100.0]);
    bench.send(0, 0, None);
    bench.send(100 * MICRO, 1, None);
    let (end, _, decoded) = bench.finish().aired.remove(1);
    let backoff = end - 2 * AIRTIME - 58 * MICRO;
    assert!(backoff.is_multiple_of(13 * MICRO) && backoff <= 15 * 13 * MICRO && decoded == [0]);
}

#[test]
fn hidden_senders_spoil_each_other_between_them_but_not_under_ideal_access() {
    let xs = [0.0, 250.0, 500.0, 20.0];
    assert_eq!(overlap(RadioSettings::default(), FarField::Sensed, &xs, &[2], 100 * MICRO), [vec![3], vec![]]);
    let ideal = RadioSettings { access: Access::Ideal, ..RadioSettings::default() };
    assert_eq!(overlap(ideal, FarField::Sensed, &xs, &[2], 100 * MICRO), [vec![1, 3], vec![1]]);
}

#[test]
fn senders_in_the_same_slot_miss_each_other_and_the_stronger_captures_a_receiver() {
    assert_eq!(overlap(RadioSettings::default(), FarField::Sensed, &[0.0, 200.0, 180.0], &[1], 0), [vec![], vec![2]]);
}

#[test]
fn far_signals_that_are_harmless_alone_spoil_a_frame_together() {
    // Each interferer arrives at -90.5 dBm, beyond the near field. One leaves 8 dB of SINR, and four leave 2.6 dB.
    let xs = [0.0, 280.0, 980.0, 981.0, 982.0, 983.0];
    for far_field in [FarField::Sensed, FarField::Interferes, FarField::Sparse] {
        assert_eq!(overlap(RadioSettings::default(), far_field, &xs, &[2], 0)[0], [1]);
        assert_eq!(overlap(RadioSettings::default(), far_field, &xs, &[2, 3, 4, 5], 0)[0], [0u32; 0]);
    }
}

#[test]
fn unicast_is_acknowledged_once_and_overheard() {
    let links = links(RadioSettings::default());
    let mut bench = Bench::new(&links, FarField::Sensed, &[0.0, 100.0, -100.0]);
    bench.send(0, 0, Some(1));
    let bench = bench.finish();
    assert_eq!((bench.aired, bench.acks, bench.failures), (vec![(AIRTIME, 0, vec![1, 2])], 1, 0));
}

#[test]
fn unicast_out_of_range_is_tried_seven_times_and_then_reported() {
    for access in [Access::Ieee80211p, Access::Ideal] {
        let links = links(RadioSettings { access, ..RadioSettings::default() });
        let mut bench = Bench::new(&links, FarField::Sensed, &[0.0, 900.0]);
        bench.send(0, 0, Some(1));
        let bench = bench.finish();
        assert_eq!((bench.aired.len(), bench.failures), (7, 1));
    }
}

#[test]
fn retry_after_a_lost_acknowledgement_does_not_deliver_twice() {
    let links = links(RadioSettings { fading: Fading::Nakagami { m: 1.0 }, ..RadioSettings::default() });
    let mut bench = Bench::new(&links, FarField::Sensed, &[0.0, 200.0]);
    for frame in 0..200 {
        bench.send(frame * 100_000 * MICRO, 0, Some(1));
    }
    let bench = bench.finish();
    let delivered = bench.aired.iter().filter(|(_, _, decoded)| *decoded == [1]).count();
    assert!(bench.acks > 250 && (195..=200).contains(&delivered), "{} {delivered}", bench.acks);
}

#[test]
fn full_queue_refuses_and_a_waiting_frame_can_be_withdrawn() {
    let links = links(RadioSettings { queue_frames: 2, ..RadioSettings::default() });
    let mut bench = Bench::new(&links, FarField::Sensed, &[0.0]);
    assert_eq!([0, 1, 2].map(|time| bench.send(time, 0, None)), [true, true, false]);
    assert_eq!([(); 2].map(|()| bench.medium.withdraw(NodeId(0), &|_| true, 0).is_some()), [true, false]);
    assert_eq!(bench.finish().aired.len(), 1);
}

#[test]
fn nakagami_reception_follows_the_gamma_distribution() {
    let links = links(RadioSettings { fading: Fading::Nakagami { m: 3.0 }, ..RadioSettings::default() });
    let xs = [0.0, 150.0, 290.0, 450.0];
    let mut bench = Bench::new(&links, FarField::Interferes, &xs);
    for frame in 0..10_000 {
        bench.send(frame * 2000 * MICRO, 0, None);
    }
    let aired = bench.finish().aired;
    for node in 1..4 {
        let scaled = 3.0 * (xs[node as usize] / links.range_m()).powf(2.2);
        let expected = (-scaled).exp() * (1.0 + scaled + scaled * scaled / 2.0);
        let found = aired.iter().filter(|(_, _, decoded)| decoded.contains(&node)).count() as f64 / 1e4;
        assert!((found - expected).abs() < 0.015, "{found} against {expected}");
    }
}

#[test]
fn saturated_stations_share_the_channel_as_bianchi_predicts() {
    for stations in [2, 5, 10, 20, 30, 50] {
        let links = links(RadioSettings::default());
        let mut bench = Bench::new(&links, FarField::Sensed, &vec![0.0; stations as usize + 1]);
        for (time, node) in (0..400).flat_map(|step| (1..=stations).map(move |node| (step * 5000 * MICRO, node))) {
            while bench.send(time, node, Some(0)) {}
        }
        // The chance of sending in a slot and that of colliding determine each other.
        let (count, mut sends) = (f64::from(stations), 0.05f64);
        for _ in 0..200 {
            let collides = 1.0 - (1.0 - sends).powf(count - 1.0);
            let tries: f64 = (0..7).map(|retry| collides.powi(retry)).sum();
            let slots: f64 = (0..7).map(|retry| collides.powi(retry) * (16.0 * 2f64.powi(retry) + 1.0) / 2.0).sum();
            sends = 0.9 * sends + 0.1 * tries / slots;
        }
        let (idle, success) = ((1.0 - sends).powf(count), count * sends * (1.0 - sends).powf(count - 1.0));
        let slot_us = idle * 13.0 + success * (496.0 + 32.0 + 64.0 + 58.0) + (1.0 - idle - success) * (496.0 + 58.0);
        let ratio = bench.acks as f64 / (success / slot_us * 1.995e6);
        assert!((ratio - 1.0).abs() < 0.05, "{stations} stations: {ratio}");
    }
}

#[test]
fn lone_802_11b_sender_gets_the_textbook_throughput() {
    let links = links(RadioSettings { access: Access::Ieee80211b, queue_frames: 2000, ..RadioSettings::default() });
    let mut bench = Bench::new(&links, FarField::Sensed, &[0.0, 100.0]);
    while bench.send(0, 0, Some(1)) {}
    // DIFS, a mean backoff of 15.5 slots, 336 bytes at 2 Mbit/s, SIFS, and the acknowledgement at 1 Mbit/s.
    let cycle_us = 50.0 + 15.5 * 20.0 + (192.0 + 1344.0) + 10.0 + (192.0 + 112.0);
    let end = bench.finish().aired[1999].0;
    assert!((end as f64 / 1000.0 / 2000.0 / cycle_us - 1.0).abs() < 0.01);
}
