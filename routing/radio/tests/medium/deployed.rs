//! 802.11p as it is deployed: with EDCA and congestion control.

use super::rig::*;
use super::*;

const CATEGORIES: [Category; 4] = [Category::Voice, Category::Video, Category::BestEffort, Category::Background];

fn deployed(congestion_control: CongestionControl) -> Links {
    links(RadioSettings { edca: true, congestion_control, ..RadioSettings::default() })
}

#[test]
fn frame_that_meets_a_busy_channel_waits_the_aifs_and_every_backoff_of_its_category() {
    for (control, category, aifsn, window) in [
        (CongestionControl::Off, Category::Voice, 2, 3),
        (CongestionControl::Off, Category::Video, 3, 7),
        (CongestionControl::Sae, Category::Video, 4, 15),
        (CongestionControl::Off, Category::BestEffort, 6, 15),
        (CongestionControl::Off, Category::Background, 9, 15),
    ] {
        let links = deployed(control);
        let mut rig = Rig::on_line(&links, &[0.0, 10.0]);
        for round in 1..300 {
            rig.send(round * 10 * MILLI, 0, broadcast_of(300), Handling::once(Category::Voice));
            rig.send(round * 10 * MILLI + 100 * MICRO, 1, broadcast_of(300), Handling::once(category));
        }
        rig.run_until(40 * TICK);
        let waits: std::collections::BTreeSet<Nanos> =
            rig.aired.chunks(2).map(|pair| pair[1].end - pair[0].end - airtime_ns(338, 6.0)).collect();
        assert!(waits.into_iter().eq((aifsn..=aifsn + window).map(|slots| (32 + 13 * slots) * MICRO)), "{category:?}");
    }
}

#[test]
fn urgent_queues_of_one_node_empty_first_and_no_frame_is_lost_to_an_internal_collision() {
    let links = deployed(CongestionControl::Off);
    let mut rig = Rig::on_line(&links, &[0.0, 10.0]);
    for category in CATEGORIES.into_iter().rev().cycle().take(160) {
        rig.send(
            MILLI,
            0,
            Frame { to: Some(NodeId(1)), bytes: 300, payload: category as u32 },
            Handling::once(category),
        );
    }
    rig.run_until(10 * TICK);
    let place = |category: Category| {
        (0..).zip(&rig.aired).filter(|(_, frame)| frame.payload == category as u32).map(|(place, _)| place).sum::<u32>()
    };
    assert!(CATEGORIES.map(place).is_sorted() && rig.aired.iter().all(|frame| frame.decoded == [1]));
    assert_eq!((rig.aired.len(), rig.acks), (160, 160));
}

#[test]
fn adaptive_control_holds_a_saturated_channel_at_its_fixed_point() {
    let links = deployed(CongestionControl::Adaptive);
    for count in [50, 100] {
        let mut rig = Rig::on_line(&links, &(0..count).map(|node| 0.5 * f64::from(node)).collect::<Vec<_>>());
        let mut busy_ratios = Vec::new();
        for step in 0..u64::from(count) * 40 * 30 {
            // The gates keep their phases, so nodes that all started within 25 ms would send in a burst for ever.
            if step / u64::from(count) < step % u64::from(count) * 37 % 80 {
                continue;
            } else if step >= u64::from(count) * 40 * 24 {
                busy_ratios.push(f64::from(rig.medium.busy_ratio(NodeId(0))));
            }
            rig.send(
                step * 25 * MILLI / u64::from(count),
                step as u32 % count,
                broadcast_of(400),
                Handling::once(Category::BestEffort),
            );
        }
        let duties =
            rig.aired.iter().filter(|frame| frame.end > 240 * TICK).count() as f64 * airtime_ns(438, 6.0) as f64 / 6e9;
        let (gain, busy_ratio) =
            (0.0012 * f64::from(count), busy_ratios.iter().sum::<f64>() / busy_ratios.len() as f64);
        // Frames that collide share their airtime, so the load settles a little under the fixed point, and the duty cycles above it.
        let fixed_point = 0.68 * gain / (0.016 + gain);
        assert!((fixed_point - 0.03..fixed_point + 0.01).contains(&busy_ratio), "{busy_ratio} against {fixed_point}");
        assert!((0.68 - duties * 0.016 / gain - busy_ratio).abs() < 0.02, "{busy_ratio} with {duties}");
    }
}

#[test]
fn gate_spaces_a_nodes_frames_and_lets_the_urgent_ones_through_first() {
    let links = deployed(CongestionControl::Reactive);
    let mut rig = Rig::on_line(&links, &[0.0, 10.0]);
    for category in [Category::Background, Category::Background, Category::Video, Category::Voice] {
        rig.send(MILLI, 0, Frame { payload: category as u32, ..broadcast_of(500) }, Handling::once(category));
    }
    rig.run_until(10 * TICK);
    assert_eq!(
        rig.aired.iter().map(|frame| (frame.end / TICK, frame.payload)).collect::<Vec<_>>(),
        [(0, 3), (0, 0), (1, 1), (2, 3)]
    );
}

#[test]
fn losses_are_told_apart_and_a_weakened_frame_reaches_less_far() {
    // The range is 289 m. The first two start together, and the last hears both equally.
    let links = deployed(CongestionControl::Off);
    let mut rig = Rig::on_line(&links, &[-50.0, 50.0, 2000.0, 0.0]);
    rig.run_until(MILLI);
    (0..2).for_each(|node| _ = rig.medium.send(NodeId(node), broadcast_of(300), MILLI));
    rig.run_until(TICK);
    assert_eq!(
        [Hearing::HalfDuplex, Hearing::TooWeak, Hearing::Collision].map(|hearing| rig.share(hearing)),
        [1.0 / 3.0; 3]
    );

    let mut rig = Rig::on_line(&links, &[0.0, 100.0, 103.0]);
    rig.send(MILLI, 0, broadcast_of(300), Handling { power_share: 0.1, ..Handling::once(Category::Video) });
    rig.run_until(TICK);
    assert!((100.0..103.0).contains(&(links.range_m() * 0.1_f64.powf(1.0 / 2.2))) && rig.aired[0].decoded == [1]);
}
