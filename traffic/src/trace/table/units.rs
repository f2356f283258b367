//! The units of a table's times and lengths. Those that no title or option gives are held against its speeds and its lanes.

use std::collections::BTreeMap;

use streetlink_mapdata::table::cells::{self, Kind};
use streetlink_mapdata::table::{PlaceColumns, Sample, median, titles};
use streetlink_mapdata::{InputError, Point, Remedy};

use super::fixes::{Fixes, SampledFix};
use super::time::{Form, TimeColumns, counts_frames};
use crate::trace::{Coordinates, LengthUnit, TimeUnit, TraceFile};

const FOOT_M: f64 = 0.3048;
/// Metres a second in each unit of speed, by its words in a title.
const SPEED_UNITS: [(&str, f64); 6] = [
    ("km kmh kph kmph", 1.0 / 3.6),
    ("mph mi", 0.44704),
    ("kn kt kts knots", 0.514_444),
    ("ft fps", FOOT_M),
    ("cm cms", 0.01),
    ("m ms mps", 1.0),
];
/// Those that a column of speeds may have without saying so.
const USUAL_SPEED_UNITS: [f64; 3] = [1.0, 1.0 / 3.6, 0.44704];
/// A speed that agrees with the steps lies within this range of theirs. A step cuts corners, so it may be slower.
const AGREEING: std::ops::Range<f64> = 0.8..1.4;
/// In metres a second, of the faster steps of real traffic.
const DRIVING_MPS: std::ops::Range<f64> = 2.0..70.0;
/// Faster than this in its own unit, a vehicle would be driving in feet too.
const DRIVING_FEET_PER_S: f64 = 18.0;
/// A lane is 10 to 13 feet wide, and never that many metres.
const LANE_FEET: std::ops::Range<f64> = 9.0..14.5;
const FRAME_RATES_HZ: [f64; 9] = [10.0, 12.5, 15.0, 20.0, 24.0, 25.0, 30.0, 50.0, 60.0];

#[derive(Clone)]
pub(super) struct Units {
    /// Of x and y. It is 1 for degrees.
    pub(super) length_m: f64,
    pub(super) warnings: Vec<String>,
    /// A warning that holds unless the trace turns out to lie on the map's streets.
    pub(super) unproven: Option<String>,
    /// Why the trace must not be simulated.
    pub(super) doubt: Option<InputError>,
}

/// What the steps of the sample show, as if its times were seconds and its lengths metres.
struct Motion {
    step_s: f64,
    /// Of the step that is faster than nine in ten.
    speed: f64,
    /// Whether most steps go on in the direction of the one before, which noise does not.
    is_directed: bool,
    /// The table's own speeds over those of the steps, and the unit that their title names.
    stated: Option<(f64, Option<f64>)>,
}

impl Units {
    /// It may change the unit of `time`.
    pub(super) fn settle(
        sample: &Sample,
        (place, time, vehicle): (PlaceColumns, &mut TimeColumns, Option<usize>),
        options: &TraceFile,
        is_simulated: bool,
    ) -> Self {
        let given_m = options.length_unit.map(LengthUnit::metres).or(place.unit_m);
        let mut units = Self { length_m: given_m.unwrap_or(1.0), warnings: Vec::new(), unproven: None, doubt: None };
        let fixes = Fixes::of(sample, place.in_unit(given_m), *time);
        let is_xy = !fixes.are_degrees && place.coordinates.or(options.coordinates) != Some(Coordinates::Degrees);
        let is_frames = counts_frames(&sample.titles[time.time]) && !time.has_unit;
        let no_rate = || {
            InputError::new(
                &sample.name,
                "its times count frames, and nothing says how many make a second",
                Remedy::GiveFrameRate,
            )
        };
        // Degrees as whole numbers are told by the map.
        let is_whole = sample.cells(place.columns()[0]).all(|cell| cells::decimals(cell) == 0)
            && fixes.all.first().is_some_and(|fix| fix.at.abs().max_element() > 1e5);
        let Some(motion) = Motion::of(sample, &fixes.steps(vehicle), units.length_m)
            .filter(|_| !is_simulated && !is_whole && (is_xy || fixes.are_degrees))
        else {
            return Self { doubt: is_frames.then(no_rate), ..units };
        };

        let is_length_open = is_xy && given_m.is_none();
        let mut scale = 1.0;
        if let Some(reason) = is_length_open.then(|| sign_of_feet(sample, &fixes, &motion)).flatten() {
            (units.length_m, scale) = (FOOT_M, FOOT_M);
            units.warnings.push(format!("x and y are read as feet, because {reason}; {}.", Remedy::GiveLengthUnit));
        }
        let feet = (scale == FOOT_M).then_some(FOOT_M);
        let per_s = match time.form {
            Form::Elapsed(per_s) | Form::Unix(per_s) if !time.has_unit => Some(per_s),
            _ => None,
        };
        if is_frames {
            let fits = |rate_hz: &f64| {
                motion.stated.is_some_and(|(ratio, unit)| {
                    (ratio * unit.or(feet).unwrap_or(1.0) / scale / rate_hz - 1.0).abs() < 0.02
                })
            };
            match FRAME_RATES_HZ.into_iter().find(fits) {
                Some(rate_hz) => {
                    (time.form, scale) = (Form::Elapsed(rate_hz), scale * rate_hz);
                    units.warnings.push(format!(
                        "The frame rate is taken as {rate_hz} a second, which the speeds bear out; {}.",
                        Remedy::GiveTimeUnit
                    ));
                }
                None => return Self { doubt: Some(no_rate()), ..units },
            }
        } else if let Some((unit, factor)) =
            per_s.and_then(|per_s| motion.unit_of_time(per_s, scale, matches!(time.form, Form::Unix(_))))
        {
            (time.form, scale) = (Form::Elapsed(unit.per_s()), scale * factor);
            let reason = if motion.stated.is_some() {
                "the speeds agree with that alone"
            } else {
                "the vehicles would hardly move otherwise"
            };
            units.warnings.push(format!(
                "The times are read as {}, because {reason}; {}.",
                unit.name(),
                Remedy::GiveTimeUnit
            ));
        }

        let (speed_mps, is_plain_time) = (motion.speed * scale, matches!(time.form, Form::Elapsed(_)));
        let speed = format!("{:.1} km/h", 3.6 * speed_mps);
        if (is_xy || is_plain_time) && motion.agrees(scale, feet) == Some(false) {
            let problem = format!(
                "the column of speeds contradicts the times and positions, by which the faster vehicles drive {speed}"
            );
            if DRIVING_MPS.contains(&speed_mps) || options.times_per_s().is_some() {
                units.warnings.push(format!("In the trace, {problem}. {}.", Remedy::GiveUnits));
            } else {
                units.doubt = Some(InputError::new(&sample.name, problem, Remedy::GiveUnits));
            }
        } else if is_plain_time
            && per_s.is_some()
            && motion.stated.is_none()
            && motion.is_directed
            && speed_mps < DRIVING_MPS.start
        {
            units.warnings.push(format!(
                "The times are read as seconds, so even the faster vehicles crawl at {speed}; {}.",
                Remedy::GiveTimeUnit
            ));
        } else if is_length_open
            && feet.is_none()
            && speed_mps > DRIVING_FEET_PER_S
            && motion.stated.is_none_or(|(_, unit)| unit.is_none())
        {
            units.unproven = Some(format!(
                "Nothing gives the unit of x and y. They are read as metres and not as feet, so the faster vehicles drive {speed}; {}.",
                Remedy::GiveLengthUnit
            ));
        }
        units
    }
}

impl Motion {
    /// `None` if nothing moves.
    fn of(sample: &Sample, steps: &[[SampledFix<'_>; 2]], length_m: f64) -> Option<Self> {
        let steps: Vec<_> = steps.iter().filter(|[from, to]| to.time_s > from.time_s && to.at != from.at).collect();
        let speed_of =
            |[from, to]: &[SampledFix<'_>; 2]| length_m * to.at.distance(from.at) / (to.time_s - from.time_s);
        let speed = quantile(steps.iter().map(|step| speed_of(step)).collect(), 0.9)?;
        let ways_in: BTreeMap<_, Point> = steps.iter().map(|[from, to]| (to.row.as_ptr(), to.at - from.at)).collect();
        let turns = steps.iter().filter_map(|[from, to]| {
            Some(ways_in.get(&from.row.as_ptr())?.normalize().dot((to.at - from.at).normalize()))
        });
        let stated = speed_columns(sample).and_then(|columns| {
            let own = |fix: &SampledFix<'_>| {
                columns
                    .iter()
                    .map(|&column| Some(cells::decimal(&fix.row[column])?.powi(2)))
                    .sum::<Option<f64>>()
                    .map(f64::sqrt)
            };
            let faster = steps.iter().filter(|step| speed_of(step) > 0.3 * speed);
            let ratios = faster
                .filter_map(|step| Some(own(&step[0])?.midpoint(own(&step[1])?) / speed_of(step)))
                .filter(|&ratio| ratio > 0.0);
            let unit = SPEED_UNITS.into_iter().find(|(words, _)| titles::has_word(&sample.titles[columns[0]], words));
            Some((quantile(ratios.collect(), 0.4)?, unit.map(|(_, unit)| unit)))
        });
        let step_s = median(steps.iter().map(|[from, to]| to.time_s - from.time_s).collect())?;
        Some(Self { step_s, speed, is_directed: median(turns.collect()).is_some_and(|turn| turn > 0.8), stated })
    }

    /// Whether the table's speeds agree with steps that are `scale` times as fast. `None` if it has no speeds.
    fn agrees(&self, scale: f64, also_unit: Option<f64>) -> Option<bool> {
        let (ratio, unit) = self.stated?;
        let agrees_in = |unit: f64| AGREEING.contains(&(ratio * unit / scale));
        Some(unit.map_or_else(|| USUAL_SPEED_UNITS.into_iter().chain(also_unit).any(agrees_in), agrees_in))
    }

    /// Another unit than the present one, of which `per_s` make a second, if only that fits. Also gives how much faster it makes the steps.
    fn unit_of_time(&self, per_s: f64, scale: f64, is_unix: bool) -> Option<(TimeUnit, f64)> {
        if self.agrees(scale, Some(scale)).unwrap_or(self.speed * scale > 0.1 || !self.is_directed) {
            return None;
        }
        let fits = |&(_, factor): &(TimeUnit, f64)| {
            // A count of milliseconds reaches the size of a Unix time only after a week.
            let is_possible = DRIVING_MPS.contains(&(self.speed * scale * factor))
                && self.step_s / factor >= 0.009
                && (!is_unix || factor >= 1e6);
            is_possible && self.agrees(scale * factor, Some(scale)).unwrap_or(factor > 1.0)
        };
        let mut fitting = TimeUnit::ALL.into_iter().map(|unit| (unit, unit.per_s() / per_s)).filter(fits);
        fitting.next().filter(|_| fitting.next().is_none())
    }
}

fn quantile(mut values: Vec<f64>, share: f64) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get((share * values.len() as f64) as usize).copied()
}

/// One with the speed, or two with its parts.
fn speed_columns(sample: &Sample) -> Option<Vec<usize>> {
    let has = |column: usize, words| titles::has_word(&sample.titles[column], words);
    let is_speed = |&column: &usize| {
        let is_named =
            has(column, "speed velocity vel spd vx vy geschwindigkeit vitesse velocidad velocidade nopeus snelheid")
                || titles::words(&sample.titles[column]) == ["v"];
        sample.kinds[column] == Kind::Number
            && is_named
            && !has(column, "avg average mean max min limit angular wind accuracy error z vertical relative preceding")
    };
    let speeds: Vec<usize> = (0..sample.titles.len()).filter(is_speed).collect();
    let whole = speeds.iter().find(|&&column| !has(column, "x y vx vy lon lat east north"));
    whole.map(|&column| vec![column]).or_else(|| speeds.get(..2).map(<[usize]>::to_vec))
}

/// Why x and y seem to be feet, if they do.
fn sign_of_feet(sample: &Sample, fixes: &Fixes<'_>, motion: &Motion) -> Option<&'static str> {
    let has = |wanted: &str| sample.titles.iter().any(|title| title.eq_ignore_ascii_case(wanted));
    let is_lane = |&column: &usize| {
        sample.kinds[column] == Kind::Number
            && titles::words(&sample.titles[column]).first().is_some_and(|word| word == "lane")
    };
    let spacings =
        (0..sample.titles.len()).find(is_lane).map(|column| [0, 1].map(|axis| lane_spacing(fixes, column, axis)));
    let spacing = spacings.into_iter().flatten().flatten().reduce(f64::min);
    if motion.stated.is_some_and(|(_, unit)| unit.is_some()) {
        (motion.agrees(FOOT_M, None) == Some(true)).then_some("the speeds agree with that alone")
    } else if let Some(spacing) = spacing {
        LANE_FEET.contains(&spacing).then_some("the lanes would be far too wide in metres")
    } else {
        (has("v_Vel") && has("Frame_ID")).then_some("the table has the columns of the NGSIM data")
    }
}

/// Between the middles of lanes with neighbouring numbers. `None` unless the lanes lie side by side along this axis.
fn lane_spacing(fixes: &Fixes<'_>, column: usize, axis: usize) -> Option<f64> {
    let mut lanes: BTreeMap<i64, Vec<f64>> = BTreeMap::new();
    for fix in &fixes.all {
        lanes.entry(cells::decimal(&fix.row[column])? as i64).or_default().push(fix.at[axis]);
    }
    let middles: BTreeMap<i64, f64> =
        lanes.iter().filter_map(|(&lane, places)| Some((lane, median(places.clone())?))).collect();
    let spread =
        median(lanes.iter().flat_map(|(lane, places)| places.iter().map(|at| (at - middles[lane]).abs())).collect())?;
    let spacing = median(
        middles.iter().filter_map(|(lane, at)| Some((middles.get(&lane.checked_add(1)?)? - at).abs())).collect(),
    )?;
    (spread < spacing / 4.0).then_some(spacing)
}
