//! When awareness messages are sent, and what is measured of them.

use streetlink_radio::{Broadcast, CongestionControl, Hearing, Sidelink};

use super::*;

fn messages(links: &Links, tracks: &[Track], awareness: Awareness, measuring: Measuring) -> AwarenessTally {
    let scenario = Scenario { awareness, warmup_s: 12.0, duration_s: 30.0, ..scenario(links, tracks) };
    run_awareness_measuring(&scenario, measuring, false, &|| true).unwrap()
}

fn of_vehicles(links: &Links, tracks: &[Track], awareness: Awareness) -> MessageTally {
    messages(links, tracks, awareness, Measuring::default()).of_vehicles.unwrap()
}

fn rate_hz(tally: &MessageTally) -> f64 {
    tally.messages as f64 / tally.sender_s
}

/// With a fix every 100 ms.
fn along(path: impl Fn(f64) -> Point) -> Track {
    moving(
        &(0..500)
            .map(|step| f64::from(step) / 10.0)
            .map(|time_s| (time_s, path(time_s).x, path(time_s).y))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn cam_is_sent_for_4_m_4_degrees_or_half_a_metre_a_second_and_at_least_once_a_second() {
    let links = open_plane(disk(Access::Ieee80211p));
    for (track, interval_s) in [
        (along(|_| Point::ZERO), 1.0),
        (along(|time_s| Point::X * 15.0 * time_s), 0.3),
        (along(|time_s| Point::X * 50.0 * time_s), 0.1),
        // It turns by 1.5 degrees in 100 ms.
        (along(|time_s| Point::from_angle(15_f64.to_radians() * time_s) * 4.0), 0.3),
        // It gains 0.3 m/s in 100 ms, and loses it again.
        (
            along(|time_s| Point::X * (4.0 * time_s + 1.5 * (time_s % 2.0 - 1.0) * (1.0 - (time_s % 2.0 - 1.0).abs()))),
            0.2,
        ),
    ] {
        let rate_hz = rate_hz(&of_vehicles(&links, &[track], Awareness::Cam));
        assert!(
            (rate_hz * interval_s - 1.0).abs() < if interval_s == 0.2 { 0.11 } else { 0.01 },
            "{rate_hz} Hz against {interval_s} s"
        );
    }
    // It stops dead. One CAM tells of that, three follow at its interval, and then there is one a second.
    let stopping = of_vehicles(&links, &[along(|time_s| Point::X * 50.0 * time_s.min(13.0))], Awareness::Cam);
    assert_eq!(stopping.messages, 10 + 1 + 3 + 28);
}

#[test]
fn cams_and_bsms_have_their_measured_sizes() {
    let (links, tracks) = (open_plane(disk(Access::Ieee80211p)), vec![along(|time_s| Point::X * 50.0 * time_s); 20]);
    let [cam, bsm] = [Awareness::Cam, Awareness::Bsm].map(|kind| of_vehicles(&links, &tracks, kind));
    // Drives have means of 297 to 406 bytes, and 357 over all. Every fifth BSM has the certificate.
    assert!((cam.bytes as f64 / cam.messages as f64 - 357.0).abs() < 15.0, "{cam:?}");
    assert!((bsm.bytes as f64 / bsm.messages as f64 - 194.0).abs() < 0.5 && (rate_hz(&bsm) - 10.0).abs() < 0.05);
}

#[test]
fn sae_control_stretches_the_interval_by_the_neighbours_over_25_up_to_600_ms() {
    let pool = Sidelink { bandwidth_mhz: 20.0, ..Sidelink::USUAL };
    for access in [Access::Ieee80211p, Access::LteV2x(pool)] {
        let links =
            open_plane(RadioSettings { congestion_control: CongestionControl::Sae, edca: true, ..disk(access) });
        for (count, interval_s) in [(20, 0.1), (76, 0.3), (200, 0.6)] {
            let rate_hz = rate_hz(&of_vehicles(&links, &parked(&scattered(1, count, 60.0)), Awareness::Bsm));
            assert!((rate_hz * interval_s - 1.0).abs() < 0.04, "{access:?}, {count}: {rate_hz}");
        }
    }
    // It slows other periodic messages too. A vehicle that circles must correct its track early.
    let links = open_plane(RadioSettings { congestion_control: CongestionControl::Sae, ..disk(Access::Ieee80211p) });
    let periodic = of_vehicles(&links, &parked(&scattered(1, 91, 60.0)), Awareness::PERIODIC);
    assert!((rate_hz(&periodic) * 0.36 - 1.0).abs() < 0.04);
    let circling = (0..200)
        .map(|node| along(|time_s| Point::from_angle(0.6 * time_s + f64::from(node)) * 25.0))
        .collect::<Vec<_>>();
    assert!(rate_hz(&of_vehicles(&links, &circling, Awareness::Bsm)) > 2.5);
}

#[test]
fn gaps_are_geometric_where_messages_are_lost_at_random_and_latency_is_the_wait_for_a_slot() {
    let lossy =
        |access| RadioSettings { error_table: vec![(-20.0, 0.5), (60.0, 0.5)].try_into().unwrap(), ..disk(access) };
    let tracks = line(&(0..20).map(|node| f64::from(node / 2 * 2000 + node % 2 * 90)).collect::<Vec<_>>());
    let wifi = of_vehicles(&open_plane(lossy(Access::Ieee80211p)), &tracks, Awareness::PERIODIC);
    for (share, periods) in [(0.45, 1.0), (0.7, 2.0), (0.85, 3.0), (0.92, 4.0)] {
        assert_eq!((wifi.gaps.percentile_ms(share).unwrap() / 100.0).round(), periods);
    }
    assert_eq!((wifi.latencies.percentile_ms(0.9), wifi.near[Hearing::Collision as usize]), (Some(0.5), 0));
    // It is even from 4 to 101 ms.
    let lte = of_vehicles(&open_plane(lossy(Access::LteV2x(Sidelink::USUAL))), &tracks, Awareness::PERIODIC);
    let [least, median, most] = [0.0, 0.5, 1.0].map(|share| lte.latencies.percentile_ms(share).unwrap());
    assert!(least >= 4.0 && (median - 52.5).abs() < 6.0 && most <= 101.0, "{least}, {median}, {most}");
}

#[test]
fn margin_leaves_out_the_senders_at_the_ends_of_a_road_whose_channel_is_less_busy() {
    let (links, tracks) =
        (open_plane(disk(Access::Ieee80211p)), line(&(0..=50).map(|node| 20.0 * f64::from(node)).collect::<Vec<_>>()));
    let [whole, inner] = [0.0, 290.0]
        .map(|margin_m| messages(&links, &tracks, Awareness::PERIODIC, Measuring { margin_m, within_m: 90.0 }));
    let tally = inner.of_vehicles.unwrap();
    // Each of the 21 inner vehicles has 8 others within 90 m, and senses those within 297 m: itself and 28 others.
    assert!((tally.sender_s - 21.0 * 30.0).abs() < 1e-6 && tally.near.iter().sum::<u64>() == 8 * tally.messages);
    assert!(tally.cells.iter().all(|cell| (290.0..710.0).contains(&cell.centre.x)));
    let [whole_busy, inner_busy] = [whole.busy_s / whole.node_s, inner.busy_s / inner.node_s];
    assert!(
        (inner_busy - 29.0 * 10.0 * 496e-6).abs() < 0.01 && whole_busy < inner_busy - 0.01,
        "{whole_busy}, {inner_busy}"
    );
}

#[test]
fn units_broadcast_only_if_they_are_told_to_and_are_measured_apart() {
    let (silent, tracks) = (open_plane(disk(Access::LteV2x(Sidelink::USUAL))), line(&[0.0, 50.0, 20.0]));
    let links = silent.clone().with_unit_broadcast(Some(Broadcast { rate_hz: 5.0, bytes: 500 }));
    let [without, with] = [&silent, &links].map(|links| {
        run_awareness(
            &Scenario { unit_gains_db: &[0.0], awareness: Awareness::Cam, ..scenario(links, &tracks) },
            false,
            &|| true,
        )
        .unwrap()
    });
    let of_units = with.of_units.unwrap();
    assert_eq!(
        (without.of_units, with.of_vehicles.unwrap().messages, of_units.messages, of_units.bytes),
        (None, 20, 50, 25_000)
    );
    assert!(of_units.near[Hearing::Received as usize] >= 95 && of_units.gaps.percentile_ms(0.5) == Some(200.0));
}
