//! The safety services: how many places pass, and the lists of those that fail.

use serde_json::{Value, json};
use streetlink_study::Results;
use streetlink_study::results::{ApproachResult, BlindCrossing, Hindrance, ServiceResult};

use crate::format::{MISSING, count, counted, distance, number};
use crate::palette::Rgb;
use crate::tables::Table;
use crate::tidy::{Axes, Sheet, rounded};

pub const PASSES: Rgb = [0, 133, 113];
pub const FAILS: Rgb = [170, 30, 110];

/// What has to hold for it to pass.
pub fn criterion(service: &ServiceResult) -> String {
    let (share, lead_s) = (number(100.0 * service.reception, 1), number(service.lead_s, 1));
    match service.service().is_signal() {
        true => format!(
            "An approach passes if {share}% of the unit's broadcasts arrive all the way from {lead_s} s before the stop line, at the speed limit and under the channel's load."
        ),
        false => format!(
            "A junction passes if any two vehicles on crossing streets get {share}% of each other's messages {lead_s} s before they meet, at the speed limit and on a quiet channel. A unit there is taken to repeat them."
        ),
    }
}

/// `12 of 14`
pub(crate) fn tally(service: &ServiceResult) -> String {
    if service.checked == 0 {
        "none".to_owned()
    } else {
        format!("{} of {}", count(service.passed as u64), count(service.checked as u64))
    }
}

pub fn findings(results: &Results) -> Vec<String> {
    results.services.iter().filter(|service| service.checked > 0).map(|service| finding(results, service)).collect()
}

pub fn finding(results: &Results, service: &ServiceResult) -> String {
    let range = service.passed_range.filter(|[low, high]| low != high);
    let sure = range
        .map(|[low, high]| {
            format!(" ({} to {} with the cautious and the favourable radio)", count(low as u64), count(high as u64))
        })
        .unwrap_or_default();
    let (tally, failed) = (tally(service), service.checked - service.passed);
    if service.service().is_signal() {
        let cured = results.approaches.iter().filter(|own| own.cure_height_m.is_some()).count();
        let cure = match (failed, cured) {
            (0, _) => String::new(),
            (_, 0) => " No higher mast would cure any of the others.".to_owned(),
            _ => format!(" A higher mast would cure {} of the others.", count(cured as u64)),
        };
        match service.checked {
            0 => "No unit stands at traffic lights, so no approach gets signal information.".to_owned(),
            _ => format!(
                "Signal information passes on {tally} approaches to traffic lights that have a unit{sure}; the map has {} in all.{cure}",
                count(service.all as u64)
            ),
        }
    } else {
        let helped = results.blind_crossings.iter().filter(|own| own.relay_helps && own.relayed_by.is_none()).count();
        let relay = if failed > 0 {
            format!(
                " Where it fails, a relaying unit would help at {}.",
                if helped == 0 { "none".to_owned() } else { count(helped as u64) }
            )
        } else {
            String::new()
        };
        format!("The crossing warning passes at {tally} junctions{sure}.{relay}")
    }
}

/// Those that fall shortest first.
pub fn failing_approaches(results: &Results) -> Vec<&ApproachResult> {
    let mut failing: Vec<&ApproachResult> = results.approaches.iter().filter(|own| !own.passes).collect();
    failing.sort_by(|one, other| (other.needed_m - other.reached_m).total_cmp(&(one.needed_m - one.reached_m)));
    failing
}

/// Those that no unit serves, the busiest first.
pub fn blind_crossings(results: &Results) -> Vec<&BlindCrossing> {
    results.blind_crossings.iter().filter(|own| own.relayed_by.is_none()).collect()
}

pub fn approach_title(approach: &ApproachResult) -> String {
    format!("{} from the {}, at {}", approach.street, approach.from, approach.junction)
}

/// `A1` for the first of those that fail, which sets it apart from the numbers of sites and junctions.
pub fn approach_number(index: usize) -> String {
    format!("A{}", index + 1)
}

pub fn cure(approach: &ApproachResult) -> String {
    approach.cure_height_m.map_or("none helps".to_owned(), |metres| format!("{metres} m"))
}

fn heading(all: usize, most: usize, [whole, part]: [&str; 2]) -> String {
    if all > most { format!("The {most} {part}, of {}", count(all as u64)) } else { whole.to_owned() }
}

pub fn approaches(results: &Results, most: usize) -> Option<Table> {
    let failing = failing_approaches(results);
    let title = heading(failing.len(), most, ["Approaches that fail", "worst approaches"]);
    let mut table = Table::headed(&[&title, "Needed", "Reached", "Cause", "Mast that cures"]);
    for (index, own) in failing.into_iter().take(most).enumerate() {
        let cause = own.blocked_by.map_or(MISSING, Hindrance::title).to_owned();
        table.add(
            format!("{}. {}", approach_number(index), approach_title(own)),
            "",
            [distance(own.needed_m), distance(own.reached_m), cause, cure(own)],
        );
    }
    table.unless_empty()
}

pub fn crossings(results: &Results, most: usize) -> Option<Table> {
    let blind = blind_crossings(results);
    let title = heading(blind.len(), most, ["Blind junctions", "busiest blind junctions"]);
    let mut table = Table::headed(&[&title, "Vehicles an hour", "Worst pair, from", "Heard", "Cause", "Relay helps"]);
    for (own, number) in blind.into_iter().take(most).zip(1..) {
        let initials = own
            .from
            .each_ref()
            .map(|from| from.split('-').filter_map(|word| word.get(..1)).collect::<String>().to_uppercase());
        let relay = if own.relay_helps { "yes" } else { "no" }.to_owned();
        let heard = format!("{:.0}%", (100.0 * own.reception).floor());
        table.add(
            format!("{number}. {}", own.name),
            "",
            [
                count(own.vehicles_per_hour as u64),
                initials.join(" and "),
                heard,
                own.blocked_by.title().to_owned(),
                relay,
            ],
        );
    }
    table.unless_empty()
}

/// How the check agrees with the packet-level runs, and which approaches it could not follow all the way.
pub fn signal_notes(results: &Results) -> Vec<String> {
    let sum = |share: fn(&ApproachResult) -> Option<f64>| {
        results.approaches.iter().filter_map(|own| Some(share(own)? * own.offered as f64)).sum::<f64>()
    };
    let (offered, short) = (sum(|_| Some(1.0)), results.approaches.iter().filter(|own| own.is_short).count());
    let agreement = (offered > 0.0).then(|| {
        let [simulated, expected] = [sum(|own| own.simulated), sum(|own| own.expected)].map(|part| number(100.0 * part / offered, 1));
        format!("In the packet-level runs, vehicles on these approaches got {simulated}% of {}. This check expects {expected}% at their places.", counted(offered as u64, "broadcast"))
    });
    let short = (short > 0).then(|| format!("An approach that starts at a turn or at the edge of the map within the lead time is checked only from there, which holds for {}.", count(short as u64)));
    agreement.into_iter().chain(short).collect()
}

/// Of the study and of each alternative, each with the name of that.
fn each<'a, T>(results: &'a Results, items: fn(&Results) -> &[T]) -> impl Iterator<Item = (&'a str, &'a T)> + Clone
where
    T: 'a,
{
    let all = [("", results)].into_iter().chain(results.alternatives.iter().map(|own| (own.name.as_str(), own)));
    all.flat_map(move |(name, own)| items(own).iter().map(move |item| (name, item)))
}

/// With the approach of each row.
pub(crate) fn approach_sheet(results: &Results) -> Option<(Sheet<'_>, impl Iterator<Item = &ApproachResult>)> {
    let all = each(results, |own| &own.approaches);
    let rows = all.clone().map(|(alternative, own)| {
        let names = [alternative, &own.unit, &own.junction, &own.street, &own.from].map(Value::from);
        let figures = [
            json!(own.needed_m),
            json!(own.reached_m),
            json!(own.passes),
            rounded(own.reception, 3),
            json!(own.blocked_by),
            json!(own.cure_height_m),
        ];
        names.into_iter().chain(figures).collect()
    });
    all.clone().next()?;
    Some((
        Sheet::new(
            "alternative unit junction street from needed_m reached_m passes reception blocked_by cure_height_m",
            rows,
        ),
        all.map(|(_, own)| own),
    ))
}

pub(crate) fn crossing_sheet<'a>(results: &'a Results, axes: &'a Axes) -> Option<Sheet<'a>> {
    let all = each(results, |own| &own.blind_crossings);
    all.clone().next()?;
    let rows = all.map(|(alternative, own)| {
        let figures = [
            json!(alternative),
            json!(own.name),
            json!(own.vehicles_per_hour),
            rounded(own.reception, 3),
            json!(own.blocked_by),
            json!(own.relay_helps),
            json!(own.relayed_by),
        ];
        axes.coordinates(own.position).map(Value::from).into_iter().chain(figures).collect()
    });
    Some(Sheet::new(
        &format!("{} alternative name vehicles_per_hour reception blocked_by relay_helps relayed_by", axes.titles()),
        rows,
    ))
}
