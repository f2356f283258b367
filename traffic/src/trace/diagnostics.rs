//! What the counts of a trace mean for its user: warnings, and the reason if it must not be simulated.

use streetlink_mapdata::{InputError, Projection, Remedy, StreetMap};

use super::cleaning::{CLASHES, Cleaner, JUMPS};
use super::placement::Placement;
use super::raw_trace::{OUTSIDE_WINDOW, Origin};
use super::track_building::{OUTSIDE_AREA, Tally};

/// With a smaller share of its fixes on streets, a trace gets a warning.
const GOOD_FIT: f64 = 0.9;
/// With a smaller share, it is not a trace of this map.
const NO_FIT: f64 = 0.2;
/// Of the fixes within the map, a simulator puts nearly all on streets, and chance up to half in a dense city.
const CHANCE_FIT: f64 = 0.6;
/// With a larger share of its fixes in conflict with the others, a table has been misunderstood.
const MOST_WILD: f64 = 0.25;

pub(super) struct Diagnostics<'a> {
    pub(super) name: &'a str,
    pub(super) tally: &'a Tally,
    pub(super) cleaner: &'a Cleaner,
    pub(super) placement: &'a Placement,
    pub(super) map: &'a StreetMap,
}

impl Diagnostics<'_> {
    /// `None` on a map without streets.
    pub(super) fn on_street_ratio(&self) -> Option<f64> {
        self.map.has_streets().then(|| self.tally.on_street as f64 / self.tally.fixes.max(1) as f64)
    }

    pub(super) fn misfit(&self) -> Option<InputError> {
        self.placement
            .misfit
            .clone()
            .or_else(|| self.contradiction())
            .or_else(|| self.impossible_speed())
            .or_else(|| self.missed_map())
    }

    fn contradiction(&self) -> Option<InputError> {
        let (clashes, jumps) = (self.tally.skipped.count(CLASHES), self.tally.skipped.count(JUMPS));
        let elsewhere = self.tally.skipped.count(OUTSIDE_AREA) + self.tally.skipped.count(OUTSIDE_WINDOW);
        let share = (clashes + jumps + self.cleaner.teleports) as f64
            / (self.tally.fixes + elsewhere + clashes + jumps).max(1) as f64;
        let is_coarse = self.tally.legs_s.iter().flatten().all(|time_s| time_s % 60.0 == 0.0 || time_s % 1000.0 == 0.0);
        let remedy = match self.cleaner.origin {
            Origin::Gps if clashes > jumps && is_coarse => {
                "Its times have lost their seconds or their last digits, as when a spreadsheet saves them. Export it again"
            }
            Origin::Gps => Remedy::NameVehicleAndTimeColumns.wording(),
            _ => "Check that its coordinates are metres or degrees, its times seconds, and its ids each one vehicle",
        };
        let problem = format!(
            "{:.0}% of the fixes put a vehicle in two places at once, or farther than it can drive",
            100.0 * share
        );
        (share > MOST_WILD && clashes + jumps + self.cleaner.teleports > 5)
            .then(|| InputError::new(self.name, problem, remedy))
    }

    /// Steps that are each within the error of GPS can still add up to an impossible speed.
    fn impossible_speed(&self) -> Option<InputError> {
        let time_s: f64 = self.tally.legs_s.iter().map(|[from_s, to_s]| to_s - from_s).sum();
        let speed_kmh = 3.6 * self.tally.coarse_length_m / time_s;
        let problem = format!("the vehicles would average {speed_kmh:.0} km/h");
        (speed_kmh > 300.0).then(|| InputError::new(self.name, problem, Remedy::GiveUnits))
    }

    fn missed_map(&self) -> Option<InputError> {
        let ratio = self.on_street_ratio()?;
        let fits_within = self.tally.on_street as f64 >= CHANCE_FIT * self.tally.on_map as f64;
        if ratio >= NO_FIT && (fits_within || self.cleaner.origin == Origin::Gps) {
            return None;
        }
        let mut problem = format!("the trace misses the map: {:.0}% of its fixes are on a street", 100.0 * ratio);
        let places = self.placement.centre.zip(self.map.projection.as_ref().map(Projection::origin));
        if let Some((trace, map)) = places.filter(|_| 2 * self.tally.on_map < self.tally.fixes.max(1)) {
            problem += &format!(
                " (it lies near {:.3},{:.3} and the map near {:.3},{:.3})",
                trace.lon, trace.lat, map.lon, map.lat
            );
        }
        let remedy = match (&self.placement.remedy, self.map.summary().extent) {
            (_, Some(extent)) if fits_within && self.tally.on_street >= 50 => &Remedy::CutTraceToArea.with(extent),
            _ if self.tally.fixes == 0 && self.map.area.is_some() && self.placement.remedy.is_none() => {
                "Choose an area that the trace passes through"
            }
            (Some(remedy), _) => remedy,
            _ if 2 * self.tally.on_map > self.tally.fixes => {
                "It lies shifted against the streets. Export it in WGS 84, and check that the map has all of its roads"
            }
            _ => Remedy::GiveMapOfTrace.wording(),
        };
        Some(InputError::new(self.name, problem, remedy))
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        let (tally, mut warnings) = (self.tally, Vec::new());
        if let Some(ratio) = self.on_street_ratio().filter(|&ratio| ratio < GOOD_FIT && self.misfit().is_none()) {
            let cause = if tally.fixes - tally.on_map > tally.on_map - tally.on_street {
                &format!(
                    "Vehicles beyond the map meet no buildings, which makes results optimistic; {}.",
                    Remedy::UseLargerMap
                )
            } else {
                "The others are on roads that the map lacks, in car parks, or shifted; look at the trace in the window."
            };
            warnings.push(format!("Only {:.0}% of the trace's fixes are on the map's streets. {cause}", 100.0 * ratio));
        }
        let asked_for = [OUTSIDE_AREA, OUTSIDE_WINDOW];
        let dropped = tally.skipped.iter().filter(|(what, _)| !asked_for.contains(what));
        let dropped: Vec<String> = dropped.map(|(what, count)| format!("{what} ({count})")).collect();
        if !dropped.is_empty() {
            warnings.push(format!("Left out of the trace: {}.", dropped.join(", ")));
        }
        if self.cleaner.teleports > 0 {
            let jumps = self.cleaner.teleports;
            warnings.push(format!("{jumps} jumps are too fast to be driven; the vehicle is absent during each."));
        }
        if self.cleaner.origin == Origin::Gps && tally.length_m > 1.5 * tally.coarse_length_m + 100.0 {
            warnings.push(format!(
                "The fixes jitter: the tracks are {:.1} km long, but {:.1} km through every eighth second. Distances and \
                 speeds are overstated, and links flicker more than they would.",
                tally.length_m / 1000.0,
                tally.coarse_length_m / 1000.0
            ));
        }
        if 2 * tally.lone_fixes > tally.fixes {
            warnings.push(format!(
                "{} of {} fixes stand alone, so their vehicles exist for an instant only. {}.",
                tally.lone_fixes,
                tally.fixes,
                Remedy::AllowLongerGaps
            ));
        }
        if self.map.has_streets() && self.misfit().is_none() && 10 * tally.straight_steps > tally.sparse_steps {
            warnings.push(format!(
                "{} of {} long steps have no route on the map. There the vehicle moves straight and may cut through buildings.",
                tally.straight_steps, tally.sparse_steps
            ));
        }
        warnings
    }
}
