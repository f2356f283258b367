//! The guard of the promise that a program written against a release keeps working. This is an outside crate to all the others.
//!
//! `api` holds that every released name is still there with its types. The tests here hold that the deprecated ones still
//! do their job. Never change either to let a change pass: keep the old name beside the new one.

#![cfg(test)]
#![allow(deprecated, reason = "it speaks as the release did")]

mod api;

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{Area, InputError, NodeId, Place, Point, StreetMap};
use streetlink_protocols::vsr::Vsr;
use streetlink_protocols::{Belief, Heard, Message, Node, Packet, Protocol, Rank, Standing, flood};
use streetlink_radio::{FarField, Frame, Links, Medium, Nanos, Outcome, RadioSettings, Reception};
use streetlink_study::{Inputs, Progress, Study};

fn rng() -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(1)
}

fn with_node<P: Protocol, T>(call: impl FnOnce(&Node<'_, P>) -> T) -> T
where
    P::Params: Default,
{
    call(&Node {
        id: NodeId(0),
        now: Duration::ZERO,
        position: Point::ZERO,
        velocity: Point::ZERO,
        map: &StreetMap::default(),
        range_m: 250.0,
        hop_limit: 64,
        first_unit: NodeId(1),
        params: &Default::default(),
        rng: &mut rng(),
        actions: &mut Vec::new(),
        decision: &Cell::default(),
    })
}

/// It has only what the released trait asked for.
#[derive(Clone, Debug)]
struct Hello;

impl Message for Hello {
    fn bytes(&self) -> u32 {
        8
    }

    fn kind(&self) -> &'static str {
        "hello"
    }

    fn packet(&self) -> Option<&Packet> {
        None
    }
}

/// It has what the released trait asked for, and the two methods that have been renamed since.
#[derive(Default)]
struct Outside;

impl Protocol for Outside {
    type Params = flood::Params;
    type Message = Hello;
    type Timer = ();

    fn originate(&mut self, _: &mut Node<'_, Self>, _: Packet) {}

    fn receive(&mut self, _: &mut Node<'_, Self>, _: Heard<'_, Hello>) {}

    fn timer(&mut self, _: &mut Node<'_, Self>, (): ()) {}

    fn link_failed(&mut self, _: &mut Node<'_, Self>, _: NodeId, _: Hello) {}

    fn confide(&self, _: &Node<'_, Self>, _: &mut dyn FnMut(Belief)) {}

    fn standing(&self, _: &Node<'_, Self>) -> Option<Standing> {
        Some(Standing { rank: Rank::Leader, parent: None, head: None })
    }
}

#[test]
fn standing_answers_for_an_outside_protocol_and_for_one_of_ours() {
    assert_eq!(with_node(|node| Outside.standing(node)).unwrap().rank, Rank::Leader);
    assert_eq!(with_node(|node| Vsr::default().standing(node)).unwrap().rank, Rank::Outside);
}

#[test]
fn medium_carries_a_frame_as_far_as_its_senders_gain_takes_it() {
    let links = Links::new(Arc::default(), RadioSettings::default());
    let receivers = |gain_db| {
        let mut medium = Medium::new(&links, 3, FarField::Sensed, 0..Nanos::MAX, rng(), rng()).with_gains(&[gain_db]);
        medium.move_nodes((0..).map(NodeId).zip([500.0, 100.0, 0.0].map(|x| Place::surface(Point::new(x, 0.0)))));
        medium.send(NodeId(2), Frame { to: None, bytes: 300, payload: () }, 0).unwrap();
        let mut reception = Reception::default();
        while medium.next_event().is_some() && !matches!(medium.step(&mut reception), Some(Outcome::Aired { .. })) {}
        reception.decoded().count()
    };
    assert_eq!([0.0, 10.0].map(receivers), [1, 2]);
    assert!(!links.is_shadowed());
}

#[test]
fn watch_look_back_and_setting_give_a_studys_results() {
    let text = "Study(version: 1, map: Grid(columns: 2, rows: 2), traffic: Generated(vehicles: 12), duration_s: 4.0, seeds: 1)";
    let (inputs, progress) = (Inputs::load(Study::parse(text, "test").unwrap(), "test").unwrap(), Progress::default());
    let (results, playback) = streetlink_study::watch(&inputs, &progress).unwrap();
    assert_eq!(Some(&results), streetlink_study::run(&inputs, None, &progress).as_ref());
    let first_look = inputs.vary(inputs.study.first_look(), "test").unwrap();
    let again = streetlink_study::look_back(&results, &first_look, &progress).unwrap();
    assert_eq!((again.snapshots.len(), again.protocols.len()), (4, playback.protocols.len()));
    let setting = streetlink_planner::setting(&inputs, "test", None, &progress).unwrap().unwrap();
    assert_eq!(setting.connectivity, results.connectivity);
}

#[test]
fn error_is_still_built_from_its_four_fields() {
    let error =
        InputError { file: "a".into(), line: Some(2), problem: "it is wide".into(), remedy: Area::REMEDY.into() };
    assert_eq!(
        error.to_string(),
        "a, line 2: it is wide. Cut out one city with --area W,S,E,N, or `area` in the study."
    );
}
