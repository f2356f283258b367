//! Sidelink, held against closed forms and against its own rules.

use super::rig::*;
use super::*;

const ONCE: Handling = Handling::once(Category::BestEffort);

/// A message is decoded from 3 dB on, so two of one power always spoil each other.
fn plain(access: Access) -> Links {
    links(RadioSettings { access, error_table: vec![(3.0, 0.0)].try_into().unwrap(), ..RadioSettings::default() })
}

#[test]
fn random_selection_loses_to_half_duplex_and_to_collisions_what_the_closed_forms_say() {
    const NODES: usize = 40;
    let random = Sidelink { sensing: false, in_band_emission: false, one_off_window_ms: 100.0, ..Sidelink::USUAL };
    let fast = Sidelink { bandwidth_mhz: 20.0, spacing_khz: 30.0, ..random };
    // Two runs of two of the five subchannels overlap in 10 of their 16 pairs of places.
    for (access, bytes, slots, overlap) in [
        (Access::LteV2x(random), 80, 100.0, 0.2),
        (Access::LteV2x(random), 200, 100.0, 10.0 / 16.0),
        (Access::NrV2x(fast), 80, 200.0, 0.2),
    ] {
        // Half of a message's subchannels are enough to spoil it.
        let links =
            links(RadioSettings { error_table: vec![(10.0, 0.0)].try_into().unwrap(), ..*plain(access).settings() });
        let mut rig = Rig::on_line(&links, &[0.0; NODES]);
        // Without reservations, each message is a trial of its own.
        rig.broadcast_with(ONCE, bytes, 200);
        let half_duplex = 1.0 / slots;
        let collision = (1.0 - half_duplex) * (1.0 - f64::powi(1.0 - overlap / slots, NODES as i32 - 2));
        for (hearing, exact) in [(Hearing::HalfDuplex, half_duplex), (Hearing::Collision, collision)] {
            assert!(
                (rig.share(hearing) / exact - 1.0).abs() < 0.1,
                "{hearing:?}: {} against {exact}",
                rig.share(hearing)
            );
        }
        assert_eq!(rig.share(Hearing::TooWeak), 0.0);
    }
}

#[test]
fn sensing_avoids_most_of_those_collisions() {
    for access in [Access::LteV2x, Access::NrV2x] {
        let [random, sensed] = [false, true].map(|sensing| {
            let links = plain(access(Sidelink { sensing, keep_probability: 0.4, ..Sidelink::USUAL }));
            let mut rig = Rig::on_line(&links, &[0.0; 100]);
            rig.broadcast(80, 20);
            rig.share(Hearing::Collision)
        });
        assert!(random > 0.15 && sensed < random / 3.0, "{sensed} against {random}");
    }
}

/// How many messages in a row of a lone node keep the same place in the period.
fn spells(pool: Sidelink) -> Vec<usize> {
    let links = plain(Access::LteV2x(pool));
    let mut rig = Rig::on_line(&links, &[0.0]);
    rig.broadcast(300, 2000);
    assert!(
        rig.aired.len() == 20_000
            && (0..).zip(&rig.aired).all(|(index, frame)| frame.end <= (index + 1) * TICK + MILLI)
    );
    let mut spells: Vec<usize> = rig.aired.chunk_by(|one, next| next.end - one.end == TICK).map(<[_]>::len).collect();
    spells.pop();
    spells
}

#[test]
fn reservation_lasts_5_to_15_messages_and_longer_by_the_chance_of_keeping_it() {
    let mean = |spells: Vec<usize>| spells.iter().sum::<usize>() as f64 / spells.len() as f64;
    let plain = spells(Sidelink::USUAL);
    assert_eq!([plain.iter().min(), plain.iter().max()], [Some(&5), Some(&15)]);
    assert!(
        (mean(plain) - 10.0).abs() < 0.3
            && (mean(spells(Sidelink { keep_probability: 0.8, ..Sidelink::USUAL })) - 50.0).abs() < 6.0
    );
    assert_eq!(spells(Sidelink { keep_probability: 0.8, one_shots: true, ..Sidelink::USUAL }).iter().max(), Some(&6));
}

#[test]
fn reception_on_a_quiet_channel_is_that_of_the_link_budget_with_one_transmission_and_with_two() {
    let shares = [1, 2].map(|transmissions| {
        let access = Access::LteV2x(Sidelink { transmissions, ..Sidelink::USUAL });
        let links = links(RadioSettings { access, sensitivity_dbm: -105.0, ..RadioSettings::default() });
        let mut rig = Rig::on_line(&links, &[0.0, 1650.0]);
        (0..4000).for_each(|round| _ = rig.send(round * 30 * MILLI, 0, broadcast_of(300), ONCE));
        rig.run_until(1300 * TICK);
        let power_dbm = links.budget(Place::surface(Point::ZERO), Place::surface(Point::X * 1650.0)).rx_dbm;
        let exact = ReceptionCurve::new(links.settings(), 300, 0.0).at(power_dbm);
        assert!(
            (rig.share(Hearing::Received) - exact).abs() < 0.025,
            "{} against {exact}",
            rig.share(Hearing::Received)
        );
        assert_eq!((rig.aired.len(), rig.share(Hearing::Collision)), (4000 * transmissions as usize, 0.0));
        exact
    });
    assert!(shares[0] < 0.5 && shares[1] > 0.8, "{shares:?}");
}

#[test]
fn emission_of_a_near_sender_drowns_a_far_one_in_the_subchannels_beside_it() {
    let [with, without] = [true, false].map(|in_band_emission| {
        let links = plain(Access::LteV2x(Sidelink { in_band_emission, sensing: false, ..Sidelink::USUAL }));
        let mut rig = Rig::on_line(&links, &[0.0, 2.0, 280.0]);
        (0..6000).for_each(|step| _ = rig.send(step / 2 * 30 * MILLI, 1 + step as u32 % 2, broadcast_of(80), ONCE));
        let is_shared = |frame: &&Aired| {
            frame.sender == 2 && rig.aired.iter().any(|other| other.sender == 1 && other.end == frame.end)
        };
        let heard: Vec<bool> = rig.aired.iter().filter(is_shared).map(|frame| frame.decoded.contains(&0)).collect();
        heard.iter().filter(|is| **is).count() as f64 / heard.len() as f64
    });
    assert!(with == 0.0 && (without - 0.8).abs() < 0.1, "{with}, {without}");
}

/// All choose at once, so none can know of the others' choices until their first transmissions announce the second.
#[test]
fn nr_leaves_a_resource_that_is_announced_after_it_was_chosen_and_lte_does_not() {
    let pool = Sidelink { subchannel_rb: 50, transmissions: 2, one_off_window_ms: 100.0, ..Sidelink::USUAL };
    let [lte, nr] = [Access::LteV2x(pool), Access::NrV2x(pool)].map(|access| {
        let links = plain(access);
        let mut rig = Rig::on_line(&links, &[0.0; 8]);
        for step in 0..2400 {
            rig.send(Nanos::from(step / 8) * 20 * TICK, step % 8, Frame { payload: step, ..broadcast_of(300) }, ONCE);
        }
        let firsts = || rig.aired.iter().filter(|frame| frame.is_repeated);
        let second_of =
            |first: &Aired| rig.aired.iter().find(|frame| frame.payload == first.payload && !frame.is_repeated);
        let is_trodden_on = |first: &&Aired| {
            let second =
                second_of(first).filter(|second| first.decoded.len() == 7 && second.end >= first.end + 5 * MILLI);
            second.is_some_and(|second| firsts().any(|other| other.end == second.end))
        };
        firsts().filter(is_trodden_on).count()
    });
    assert!(lte > 50 && 10 * nr < lte, "{lte}, {nr}");
}

#[test]
fn hop_is_acknowledged_by_a_message_and_fails_after_three_tries_without_one() {
    for transmissions in [1, 2] {
        let links = plain(Access::LteV2x(Sidelink { transmissions, ..Sidelink::USUAL }));
        // The second is too large for one slot.
        for bytes in [300, 2000] {
            let mut rig = Rig::on_line(&links, &[0.0, 100.0, 5000.0]);
            rig.send(0, 0, Frame { to: Some(NodeId(1)), bytes, payload: 0 }, ONCE);
            rig.run_until(10 * TICK);
            assert_eq!(rig.aired.iter().flat_map(|frame| &frame.decoded).collect::<Vec<_>>(), [&1]);
            assert_eq!(
                (rig.aired.len(), rig.acks, rig.failures.len()),
                (transmissions as usize, transmissions as usize, 0)
            );
        }
        let mut rig = Rig::on_line(&links, &[0.0, 5000.0]);
        rig.send(0, 0, Frame { to: Some(NodeId(1)), bytes: 300, payload: 0 }, ONCE);
        rig.run_until(10 * TICK);
        assert_eq!((rig.aired.len(), rig.acks), (3 * transmissions as usize, 0));
        assert!(
            matches!(rig.failures[..], [time] if (3 * 27 * MILLI..=3 * 43 * MILLI).contains(&time)),
            "{:?}",
            rig.failures
        );
    }
}

#[test]
fn burst_of_frames_between_neighbours_is_not_taken_for_a_broken_link() {
    let links = plain(Access::LteV2x(Sidelink::USUAL));
    let mut rig = Rig::on_line(&links, &[0.0; 6]);
    for step in 0..6 * 40 {
        rig.send(0, step % 6, Frame { to: Some(NodeId((step + 1) % 6)), bytes: 80, payload: step }, ONCE);
    }
    rig.run_until(100 * TICK);
    let arrived = rig.aired.iter().filter(|frame| frame.decoded.contains(&((frame.sender + 1) % 6))).count();
    assert!(arrived >= 238 && rig.failures.len() <= 8, "{arrived} arrived, and {} failed", rig.failures.len());
}

#[test]
fn frame_can_be_withdrawn_until_the_device_must_prepare_it() {
    let links = plain(Access::LteV2x(Sidelink::USUAL));
    let mut rig = Rig::on_line(&links, &[0.0, 10.0]);
    let withdraw = |round: Nanos| {
        rig.send(round * TICK, 0, broadcast_of(300), ONCE);
        rig.run_until(round * TICK + 8 * MILLI);
        rig.medium.withdraw(NodeId(0), &|_| true, round * TICK + 8 * MILLI).is_some()
    };
    let withdrawn = (0..200).map(withdraw).filter(|was| *was).count();
    rig.run_until(201 * TICK);
    let ends_ms = rig.aired.iter().map(|frame| frame.end % TICK / MILLI);
    assert_eq!((ends_ms.clone().min(), ends_ms.max(), rig.aired.len() + withdrawn), (Some(5), Some(12), 200));
}

#[test]
fn occupancy_limit_delays_single_messages_and_drops_periodic_ones() {
    let settings = RadioSettings {
        congestion_control: CongestionControl::Sae,
        ..*plain(Access::LteV2x(Sidelink::USUAL)).settings()
    };
    let links = links(settings);
    // On an empty channel a node may use 8% of the 5,000 subchannels of a second, and each message takes all five of a slot.
    let mut rig = Rig::on_line(&links, &[0.0]);
    (0..1000).for_each(|step| _ = rig.send(step * 5 * MILLI, 0, broadcast_of(700), ONCE));
    let most_in_a_second = |first: &Aired| {
        rig.aired.iter().filter(|frame| (first.end..first.end + 970 * MILLI).contains(&frame.end)).count()
    };
    assert!(rig.aired.iter().map(most_in_a_second).max() == Some(80) && rig.aired.len() > 370, "{}", rig.aired.len());

    // Under ETSI's limits, 250 urgent senders may fill the channel. That leaves best effort 0.3%, or three of ten such messages.
    let links = super::links(RadioSettings { congestion_control: CongestionControl::Adaptive, ..settings });
    let (mut rig, mut sent) = (Rig::on_line(&links, &[0.0; 250]), [0; 2]);
    for step in 0..250 * 60 {
        let (node, time) = (step % 250, Nanos::from(step) * TICK / 250);
        let handling = Handling {
            interval: Some(TICK),
            ..Handling::once(if node == 0 { Category::BestEffort } else { Category::Voice })
        };
        sent[usize::from(node > 0)] +=
            u32::from(rig.send(time, node, broadcast_of(700), handling) && time >= 20 * TICK);
    }
    assert!((11..=12).contains(&sent[0]) && sent[1] == 249 * 40, "{sent:?}");
}

#[test]
fn leaving_out_the_weakest_signals_hardly_changes_reception_or_load_in_a_town_or_in_the_open() {
    let (map, places) = shortcuts::town();
    let radio = RadioSettings {
        access: Access::LteV2x(Sidelink::USUAL),
        sensitivity_dbm: Sidelink::SENSITIVITY_DBM,
        ..RadioSettings::standard()
    };
    let road: Vec<Place> = (0..400).map(|node| Place::surface(Point::X * 12.5 * f64::from(node))).collect();
    for (links, places) in [(Links::new(map, radio), places.into_iter().step_by(2).collect()), (links(radio), road)] {
        let [exact, quick] = [true, false].map(|is_exact| {
            let mut rig = Rig::new(
                Box::new(SidelinkMedium::new(&setup(&links, places.len()), is_exact).unwrap()),
                places.clone(),
            );
            rig.broadcast(300, 6);
            [rig.share(Hearing::Received), rig.medium.busy_s() / 6.0 / places.len() as f64]
        });
        assert!(
            (quick[0] / exact[0] - 1.0).abs() < 0.02 && (quick[1] - exact[1]).abs() < 0.01,
            "{quick:?} against {exact:?}"
        );
    }
}
