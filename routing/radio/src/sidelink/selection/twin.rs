//! The selection held against a plain twin, which follows the standard's steps for one candidate after another.

use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};

use super::super::grid::tests::grid;
use super::*;
use crate::{Access, Sidelink};

struct Case {
    grid: Grid,
    request: Request,
    /// Each with its power, and whether it is understood.
    signals: Vec<(Announcement, f32, bool)>,
    sent: BTreeSet<Slot>,
    booked: Vec<Slot>,
}

fn random_case(rng: &mut Xoshiro256PlusPlus) -> Case {
    let settings = Sidelink { spacing_khz: *[15.0, 30.0].choose(rng).unwrap(), ..Sidelink::USUAL };
    let grid = grid(if rng.random() { Access::LteV2x(settings) } else { Access::NrV2x(settings) });
    let now = *[300, 2500].choose(rng).unwrap();
    let any_period =
        |rng: &mut Xoshiro256PlusPlus| grid.slots(*[0, 20, 50, 100, 100, 100, 300, 1000].choose(rng).unwrap());
    let period = any_period(rng);
    let reach = if period == 0 { grid.slots(20) } else { period.min(grid.slots(100)) };
    let turns = if period == 0 { 1 } else { rng.random_range(1..12) };
    let request =
        Request { now, window: now + grid.lead()..=now + reach, subchannels: rng.random_range(1..=2), period, turns };
    let past = |rng: &mut Xoshiro256PlusPlus| {
        let reach = *[120, 2400].choose(rng).unwrap();
        now - rng.random_range(0..reach.min(now - 20))
    };
    let sent: BTreeSet<Slot> = (0..*[0, 10, 150].choose(rng).unwrap()).map(|_| past(rng)).collect();
    let count = *[20, 300, 900].choose(rng).unwrap();
    let signal = |_| {
        let (slot, count) = (past(rng), rng.random_range(1..=2));
        let mut at =
            |slot| Resource { slot, span: Span { first: rng.random_range(0..=grid.subchannels - count), count } };
        let [resource, earlier, later] = [slot, slot - 9, slot + 15].map(&mut at);
        let other = *[None, Some(earlier), Some(later)].choose(rng).unwrap();
        let announcement = Announcement { resource, other, period: any_period(rng) };
        (announcement, linear(rng.random_range(-100.0..-60.0)) as f32, rng.random_bool(0.8))
    };
    let signals = (0..count).map(signal).filter(|signal| !sent.contains(&signal.0.resource.slot)).collect();
    Case { grid, request, signals, sent, booked: vec![now + 7, now + 200] }
}

impl Case {
    fn is_sensed(&self, slot: Slot) -> bool {
        slot < self.request.now && slot + self.grid.sensing_window() >= self.request.now
    }

    fn step(&self) -> Slot {
        let hundred = self.grid.slots(100);
        if self.request.period == 0 { hundred } else { self.request.period.min(hundred) }
    }

    /// Whether a candidate in `slot` ever meets what is sent in `first`, by an SCI of slot `heard` with this period.
    fn meets(&self, slot: Slot, [heard, first]: [Slot; 2], period: Slot) -> bool {
        let is_short = period > 0 && period < self.grid.slots(100) && self.request.now - heard <= period;
        let repeats = if is_short { self.grid.slots(100) / period } else { 1 };
        (0..self.request.turns)
            .any(|own| (0..=repeats).any(|other| slot + own * self.request.period == first + other * period))
    }

    fn is_unmonitored(&self, slot: Slot) -> bool {
        let periods = || (100..=1000).step_by(100).map(|ms| self.grid.slots(ms)).chain([self.step()]);
        let mut sent = self.sent.iter().filter(|&&sent| self.is_sensed(sent));
        sent.any(|&sent| periods().any(|period| self.meets(slot, [sent; 2], period)))
    }

    fn strongest_reservation_dbm(&self, candidate: Resource) -> f64 {
        let mut strongest_dbm = f64::MIN;
        for (Announcement { resource, other, period }, power_mw, is_understood) in &self.signals {
            let overlaps = |named: &Resource| {
                named.span.range().any(|subchannel| candidate.span.range().contains(&subchannel))
                    && self.meets(candidate.slot, [resource.slot, named.slot], *period)
            };
            if *is_understood && self.is_sensed(resource.slot) && other.iter().chain([resource]).any(overlaps) {
                strongest_dbm =
                    strongest_dbm.max(crate::decibels(f64::from(*power_mw) / (120.0 * f64::from(resource.span.count))));
            }
        }
        strongest_dbm
    }

    fn rssi_mw(&self, candidate: Resource, spectra: &Spectra) -> f64 {
        let earlier = (1..).map_while(|periods| candidate.slot.checked_sub(periods * self.step()));
        let monitored: Vec<Slot> = earlier.filter(|&slot| self.is_sensed(slot) && !self.sent.contains(&slot)).collect();
        let heard = self.signals.iter().filter(|signal| monitored.contains(&signal.0.resource.slot));
        let energy_mw = |(announcement, power_mw, _): &(Announcement, f32, bool)| {
            let shares = &spectra.of(announcement.resource.span)[candidate.span.range()];
            f64::from(power_mw * shares.iter().sum::<f32>())
        };
        heard.map(energy_mw).sum::<f64>() / monitored.len().max(1) as f64
    }

    /// The candidates before LTE's ranking, how many that keeps, and how often the threshold was raised.
    fn survivors(&self) -> (Vec<Resource>, usize, u32) {
        let count = self.request.subchannels;
        let spans = || (0..=self.grid.subchannels - count).map(move |first| Span { first, count });
        let all: Vec<Resource> =
            self.request.window.clone().flat_map(|slot| spans().map(move |span| Resource { slot, span })).collect();
        let wanted = (0.2 * all.len() as f64 - 1e-9).ceil() as usize;
        let free: Vec<Resource> = all.into_iter().filter(|one| !self.booked.contains(&one.slot)).collect();
        let monitored: Vec<Resource> = free.iter().copied().filter(|one| !self.is_unmonitored(one.slot)).collect();
        let open = if monitored.len() < wanted { free } else { monitored };
        let strongest_dbm: Vec<f64> = open.iter().map(|&one| self.strongest_reservation_dbm(one)).collect();
        let with_raises = |raises: u32| {
            let left = open.iter().zip(&strongest_dbm).filter(|(_, dbm)| **dbm <= -110.0 + 3.0 * f64::from(raises));
            (left.map(|(one, _)| *one).collect::<Vec<_>>(), wanted, raises)
        };
        (0..).map(with_raises).find(|(left, ..)| left.len() >= wanted).unwrap()
    }
}

#[test]
fn selection_leaves_what_the_standards_steps_leave() {
    let (mut rng, mut selector) = (Xoshiro256PlusPlus::seed_from_u64(17), Selector::default());
    let (mut raised, mut ranked) = (0, 0);
    for _ in 0..150 {
        let case = random_case(&mut rng);
        let (grid, spectra) = (&case.grid, &Spectra::new(&case.grid));
        let own: [&mut dyn Iterator<Item = Slot>; 2] =
            [&mut case.sent.iter().copied(), &mut case.booked.iter().copied()];
        let signals_in = |slots: Range<Slot>| {
            case.signals.iter().filter(move |signal| slots.contains(&signal.0.resource.slot)).map(
                |(announcement, power_mw, is_understood)| Signal {
                    announcement,
                    power_mw: *power_mw,
                    is_understood: *is_understood,
                },
            )
        };
        let longest_period = case.signals.iter().map(|signal| signal.0.period).max().unwrap_or(0);
        selector.sense((grid, spectra), &case.request, (signals_in, longest_period), own, &mut rng);
        let (survivors, wanted, raises) = case.survivors();
        let (kept, dropped): (Vec<Resource>, Vec<Resource>) = survivors.iter().partition(|&&one| selector.has(one));
        assert_eq!([kept.len(), selector.candidates.len()], [if grid.is_nr { survivors.len() } else { wanted }; 2]);
        let loudest_kept_mw = kept.iter().map(|&one| case.rssi_mw(one, spectra)).fold(0.0, f64::max);
        assert!(
            dropped.iter().all(|&one| case.rssi_mw(one, spectra) >= 0.9999 * loudest_kept_mw),
            "{:?}",
            case.request
        );
        (raised, ranked) =
            (raised + u32::from(raises > 0), ranked + u32::from(loudest_kept_mw > 0.0 && !dropped.is_empty()));
        let (first, second) = selector.draw(grid, 2, &mut rng).unwrap();
        let is_near = |second: Resource| (1..=if grid.is_nr { 31 } else { 15 }).contains(&(second.slot - first.slot));
        assert!(kept.contains(&first) && second.is_none_or(|second| kept.contains(&second) && is_near(second)));
    }
    assert!(raised > 15 && ranked > 15, "the cases are too easy: {raised}, {ranked}");
}
