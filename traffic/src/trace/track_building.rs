//! Turns each vehicle of a raw trace into a track: cleans it, projects it, cuts it to the area and matches it to the streets.

use streetlink_mapdata::geometry::distance_to_segment;
use streetlink_mapdata::{Bounds, LonLat, Point, Skipped, StreetMap};

use super::cleaning::{Cleaner, JUMPS};
use super::lattice::Lattice;
use super::placement::Placement;
use super::raw_trace::{OUTSIDE_WINDOW, Origin, Vehicle};
use super::{ON_STREET_M, map_matching};
use crate::tracks::FOREVER_S;
use crate::{Fix, Track};

pub(super) const OUTSIDE_AREA: &str = "fixes outside the area";

/// Of the whole trace within its window and area.
#[derive(Default)]
pub(super) struct Tally {
    pub(super) vehicles: usize,
    /// As recorded, without those that following the streets adds.
    pub(super) fixes: u64,
    pub(super) on_street: u64,
    /// Within the extent of the map's streets.
    pub(super) on_map: u64,
    /// Fixes with none near enough in time to be joined to.
    pub(super) lone_fixes: u64,
    pub(super) moved_out_of_buildings: u64,
    pub(super) sparse_steps: u64,
    pub(super) straight_steps: u64,
    pub(super) length_m: f64,
    /// Of GPS tracks, through one fix every few seconds, which their noise hardly lengthens.
    pub(super) coarse_length_m: f64,
    pub(super) bounds: Option<Bounds>,
    pub(super) last_s: Option<f64>,
    /// When each leg starts and ends.
    pub(super) legs_s: Vec<[f64; 2]>,
    pub(super) skipped: Skipped,
}

/// Gives each vehicle's track on the plane, still in the file's time. A vehicle that is wholly cut away gives none.
pub(super) fn build_tracks<'a>(
    vehicles: Vec<Vehicle>,
    placement: &'a Placement,
    window_s: [f64; 2],
    map: &'a StreetMap,
    cleaner: &'a mut Cleaner,
    tally: &'a mut Tally,
) -> impl Iterator<Item = Track> {
    let mut project = placement.projector();
    let mut geo_from_local =
        Lattice::new(200.0, |at| placement.plane.as_ref()?.geo_from_local(at).map(|at| Point::new(at.lon, at.lat)));
    let streets = Some(map).filter(|map| placement.is_on_the_map && map.has_streets());
    let (area, extent) =
        (map.area.filter(|_| streets.is_some()), map.bounds().map(|bounds| bounds.padded(ON_STREET_M)));

    vehicles.into_iter().filter_map(move |Vehicle { name, records, mut legs, active_s, .. }| {
        let mut place = |fix: Fix| Some(Fix::surface(fix.time_s, project(fix.place.position)?));
        if cleaner.origin == Origin::Script {
            legs = legs.into_iter().filter_map(|leg| leg.into_iter().map(&mut place).collect()).collect();
        } else {
            let mut fixes = Vec::with_capacity(records.len());
            fixes.extend(records.fixes().filter_map(place));
            tally.skipped.add(JUMPS, (records.len() - fixes.len()) as u64);
            legs = cleaner.legs(fixes, &mut tally.skipped);
        }
        if let Some(area) = area {
            let is_inside = |at| {
                let at = geo_from_local.at(at).map(|at| LonLat { lon: at.x, lat: at.y });
                at.is_some_and(|at| {
                    area.contains(at) && map.boundary.as_ref().is_none_or(|boundary| boundary.contains(at))
                })
            };
            legs = within(legs, is_inside, &mut tally.skipped);
        }
        let mut track = Track { name, legs };
        tally.count_fixes(&track, window_s, streets.zip(extent));
        if cleaner.origin != Origin::Script {
            track.legs.iter_mut().for_each(|leg| tally.keep_to_streets(leg, streets, cleaner.origin));
        }
        if let Some(active_s) = active_s {
            keep_active(&mut track, active_s);
        }
        track.cut_to(window_s[0], window_s[1]);
        tally.count_track(&track);
        if cleaner.origin == Origin::Gps {
            tally.coarse_length_m += track.legs.iter().map(|leg| coarse_length_m(leg)).sum::<f64>();
        }
        Some(track).filter(|track| !track.legs.is_empty())
    })
}

fn coarse_length_m(leg: &[Fix]) -> f64 {
    let (mut length_m, mut from) = (0.0, leg[0]);
    for (index, &fix) in leg.iter().enumerate() {
        if fix.time_s >= from.time_s + 8.0 || index + 1 == leg.len() {
            length_m += std::mem::replace(&mut from, fix).place.position.distance(fix.place.position);
        }
    }
    length_m
}

/// The runs of fixes that are inside.
fn within(legs: Vec<Vec<Fix>>, mut is_inside: impl FnMut(Point) -> bool, skipped: &mut Skipped) -> Vec<Vec<Fix>> {
    let mut runs = Vec::new();
    for leg in &legs {
        let parts = leg.split(|fix| !is_inside(fix.place.position));
        runs.extend(parts.filter(|run| !run.is_empty()).map(<[Fix]>::to_vec));
    }
    let count = |legs: &[Vec<Fix>]| legs.iter().map(Vec::len).sum::<usize>();
    skipped.add(OUTSIDE_AREA, (count(&legs) - count(&runs)) as u64);
    runs
}

/// A vehicle stands at its first fix from its start, and at its last until its stop.
fn keep_active(track: &mut Track, [start_s, stop_s]: [f64; 2]) {
    if let Some(leg) = track.legs.first_mut().filter(|leg| start_s.is_finite() && start_s < leg[0].time_s) {
        leg.insert(0, Fix { time_s: start_s, ..leg[0] });
    }
    if let Some(leg) = track.legs.last_mut().filter(|leg| stop_s.is_finite() && stop_s > leg[leg.len() - 1].time_s) {
        leg.push(Fix { time_s: stop_s, ..leg[leg.len() - 1] });
    }
    track.cut_to(start_s, stop_s.max(start_s));
}

impl Tally {
    fn count_fixes(&mut self, track: &Track, [from_s, to_s]: [f64; 2], streets: Option<(&StreetMap, Bounds)>) {
        // Most fixes are on the same piece of street as the one before.
        let mut latest: Option<[Point; 2]> = None;
        for fix in track.fixes() {
            if fix.time_s < from_s || fix.time_s > to_s {
                self.skipped.add(OUTSIDE_WINDOW, 1);
                continue;
            }
            self.fixes += 1;
            let at = fix.place.position;
            let Some((map, _)) = streets.filter(|(_, extent)| extent.contains(at)) else { continue };
            latest = latest
                .filter(|&segment| distance_to_segment(at, segment) <= ON_STREET_M)
                .or_else(|| Some(map.network.segments_near(at, ON_STREET_M).next()?.1));
            self.on_map += 1;
            self.on_street += u64::from(latest.is_some());
        }
    }

    fn keep_to_streets(&mut self, leg: &mut Vec<Fix>, streets: Option<&StreetMap>, origin: Origin) {
        let sparse = leg.windows(2).filter(|step| map_matching::is_sparse(&step[0], &step[1])).count() as u64;
        self.sparse_steps += sparse;
        let Some(map) = streets else { return self.straight_steps += sparse };
        if origin == Origin::Gps {
            self.moved_out_of_buildings += map_matching::leave_buildings(leg, map);
        }
        self.straight_steps += map_matching::follow(leg, &map.network);
    }

    fn count_track(&mut self, track: &Track) {
        self.vehicles += usize::from(!track.legs.is_empty());
        self.length_m += track.length_m();
        self.lone_fixes += track.legs.iter().filter(|leg| leg.len() == 1).count() as u64;
        self.legs_s.extend(track.legs.iter().map(|leg| [leg[0].time_s, leg[leg.len() - 1].time_s]));
        let places = track.fixes().map(|fix| fix.place.position);
        self.bounds = Bounds::of(places.chain(self.bounds.into_iter().flat_map(|bounds| [bounds.min, bounds.max])));
        let last_s = track.legs.iter().flatten().map(|fix| fix.time_s).rfind(|&time_s| time_s < FOREVER_S);
        self.last_s = last_s.into_iter().chain(self.last_s).reduce(f64::max);
    }

    /// The most vehicles that exist at once, and the first time that they do.
    pub(super) fn peak(&self) -> (usize, f64) {
        let sorted = |end: usize| {
            let mut times_s: Vec<f64> = self.legs_s.iter().map(|leg_s| leg_s[end]).collect();
            times_s.sort_by(f64::total_cmp);
            times_s
        };
        let (starts_s, ends_s) = (sorted(0), sorted(1));
        let present = starts_s.iter().enumerate().map(|(index, &time_s)| {
            ((index + 1).saturating_sub(ends_s.partition_point(|&end_s| end_s < time_s)), time_s)
        });
        present.fold((0, 0.0), |peak, other| if other.0 > peak.0 { other } else { peak })
    }
}
