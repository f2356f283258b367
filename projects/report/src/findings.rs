//! What the results show, in sentences. None names a winner unless the paired difference is significant.

use streetlink_protocols::Parameters;
use streetlink_radio::ReceptionDistances;
use streetlink_study::results::{Difference, ProtocolResult};
use streetlink_study::{Results, Study};

use crate::format::{count, counted, distance, equipped, list, percent};
use crate::verdict::{self, Verdict};
use crate::{alternatives, hazards, plans, safety, sensitivity, services, sweeps};

/// The study in one line.
pub fn setup(results: &Results) -> String {
    let setup = &results.setup;
    let generated = results.counts.as_ref().map_or("generated".to_owned(), crate::counts::source);
    let traffic = setup.trace_name.as_ref().map_or(generated, |name| format!("from {name}"));
    let units = if setup.units.is_empty() {
        String::new()
    } else {
        format!(" · {}", counted(setup.units.len() as u64, "roadside unit"))
    };
    let is_flat = setup.map_is_real && setup.radio.as_ref().is_none_or(|radio| radio.terrain_cell_m.is_none());
    let ground = if is_flat { " · flat ground" } else { "" };
    let service = services::service(results).map(|title| format!(" · locations by {title}")).unwrap_or_default();
    let radio = sidelink(results).map(|title| format!(" · {title}")).unwrap_or_default();
    let carried = setup.deadline_s.map(|seconds| format!(" · a deadline of {seconds}\u{a0}s")).unwrap_or_default();
    format!(
        "{} ({traffic}), {} equipped{units}{radio} · {}{ground}{service}{carried} · {} of {}\u{a0}s",
        counted(setup.vehicles.round() as u64, "vehicle"),
        equipped(results),
        reach(results),
        counted(setup.seeds.into(), "seed").replace(' ', "\u{a0}"),
        setup.duration_s,
    )
}

/// The name of the study's access technology, if that is sidelink.
pub(crate) fn sidelink(results: &Results) -> Option<&'static str> {
    [("LteV2x", "LTE-V2X"), ("NrV2x", "NR-V2X")]
        .into_iter()
        .find(|(name, _)| results.setup.access == *name)
        .map(|(_, title)| title)
}

/// `90% of messages arrive at 240 m, half at 480 m`
pub fn distances(distances: ReceptionDistances) -> String {
    match [distances.most_m, distances.half_m].map(|metres| distance(metres).replace(' ', "\u{a0}")) {
        _ if distances.half_m == 0.0 => "no message arrives".to_owned(),
        [most, half] if most == half => format!("messages arrive out to {most}"),
        [_, half] if distances.most_m == 0.0 => format!("half of the messages arrive at {half}"),
        [most, half] => format!("90% of messages arrive at {most}, half at {half}"),
    }
}

/// Between two vehicles on an open road.
pub(crate) fn reach(results: &Results) -> String {
    match &results.setup.radio {
        Some(radio) => distances(radio.between_vehicles),
        None => format!("the range is {}", distance(results.setup.range_m)),
    }
}

/// Every finding, the most important first.
pub fn all(results: &Results) -> Vec<String> {
    let recommendation =
        results.comparison().into_iter().flat_map(|comparison| alternatives::recommendation(&comparison));
    recommendation.chain(for_the_engineer(results)).collect()
}

/// Those that follow the recommendation.
pub(crate) fn for_the_engineer(results: &Results) -> Vec<String> {
    let answers = results.plan.iter().flat_map(plans::findings).chain(results.sweep.iter().flat_map(sweeps::findings));
    let mut own = of_the_run(results);
    if let Some(first) = own
        .first_mut()
        .filter(|_| results.plan.is_some() || results.sweep.is_some() || !results.alternatives.is_empty())
    {
        first.insert_str(
            0,
            if results.has_unbuilt_plan() { "Without the planned units: " } else { "The study as it stands: " },
        );
    }
    answers.chain(own).collect()
}

/// Those of the study as it stands, without its sweep and its plan. The first says how sure it is.
pub fn of_the_run(results: &Results) -> Vec<String> {
    let (reachability, streets, partitions) = (reachability(results), streets(results), partitions(results));
    let of_packets = [comparison(results), sensitivity::order(results), reachability.clone()];
    let others = [hazards::finding(results), streets.clone(), partitions.clone(), awareness(results)];
    let mut findings: Vec<String> = of_packets
        .into_iter()
        .flatten()
        .chain(services::findings(results))
        .chain(coverage(results))
        .chain(safety::findings(results))
        .chain(others.into_iter().flatten())
        .chain(crate::awareness::findings(results))
        .chain(results.counts.iter().flat_map(|fit| crate::counts::findings(fit).into_iter().next()))
        .collect();
    if let Some(case) = results.sensitivity.first().map(|margin| &margin.cautious) {
        let leader = match reachability {
            Some(_) if !case.delivery_ratio.is_empty() => None,
            Some(reachability) => Some(reachability),
            None => streets.or(partitions),
        };
        findings.sort_by_key(|finding| Some(finding) != leader.as_ref());
    }
    findings
}

/// Of the study's own units, unless they are those of its plan, which has its own sentence.
pub fn coverage(results: &Results) -> Option<String> {
    let coverage = results.coverage.as_ref().filter(|_| results.plan.is_none())?;
    let (mean, units) = (coverage.ratio.mean?, counted(results.setup.units.len() as u64, "roadside unit"));
    let sure = sensitivity::of_share(results, mean, |case| case.coverage);
    let cost = results.cost.as_ref().filter(|cost| cost.units > 0);
    let cost = cost
        .map(|cost| {
            format!(" Building {} costs {}.", counted(cost.units as u64, "planned unit"), crate::costs::whole(cost))
        })
        .unwrap_or_default();
    Some(format!(
        "With the {units}, equipped vehicles are within {} of a unit {} of the time{sure}.{cost}",
        counted(coverage.max_hops.into(), "hop"),
        percent(mean)
    ))
}

pub fn comparison(results: &Results) -> Option<String> {
    let protocols = &results.protocols;
    let delivery = |index: usize| protocols[index].figures.delivery_ratio.mean.unwrap_or_default();
    let best = (0..protocols.len()).rev().max_by(|&one, &other| delivery(one).total_cmp(&delivery(other)))?;
    let (name, share) = (&protocols[best].label, percent(delivery(best)));
    let verdict = |other: usize| {
        let is_theirs = |pair: &&Difference| [[best, other], [other, best]].contains(&[pair.higher, pair.lower]);
        let pair = results.differences.iter().find(is_theirs);
        pair.map_or(Verdict::Untold, |pair| Verdict::of(pair.delivery_ratio, pair.significant))
    };
    let others = |verdicts: &[Verdict]| {
        let others = (0..protocols.len()).filter(|&other| other != best && verdicts.contains(&verdict(other)));
        list(others.map(|other| format!("{} at {}", protocols[other].label, percent(delivery(other)))))
    };
    let [beaten, close, level] =
        [Verdict::Significant, Verdict::Small, Verdict::Level].map(|verdict| others(&[verdict]));
    let open = others(&[Verdict::Borderline, Verdict::Untold]);
    let sure = sensitivity::of_share(results, delivery(best), |case| case.delivery_ratio.get(best).copied());
    let in_time = results.setup.deadline_s.map(|seconds| format!(" within {seconds}\u{a0}s")).unwrap_or_default();
    let delivers = format!("{name} delivers {share} of the packets{in_time}{sure}");
    Some(if protocols[best].figures.sent == 0 {
        "No packets were sent, so there is nothing to compare.".to_owned()
    } else if protocols.len() == 1 {
        format!("{delivers}.")
    } else if protocols[best].figures.delivered == 0 {
        "No protocol delivers any packet.".to_owned()
    } else if results.setup.seeds == 1 {
        format!("In this one seed {delivers}, against {open}. One run is too few to tell whether they differ.")
    } else {
        let said =
            |start: &str, others: &str| if others.is_empty() { String::new() } else { format!("{start} {others}.") };
        let (most, runs) = (close.is_empty() && level.is_empty() && open.is_empty(), results.setup.seeds);
        let first = match (most, beaten.is_empty()) {
            (true, _) => said(&format!("{delivers}: the most, and significantly more than"), &beaten),
            (false, false) => said(&format!("{delivers}, significantly more than"), &beaten),
            (false, true) => format!("{delivers}."),
        };
        let rest = [
            said(" Its lead is significant but small, under two points, over", &close),
            said(" It is within two points of", &level),
            said(&format!(" These {runs} runs are too few to tell whether it differs from"), &open),
        ];
        first + &rest.concat()
    })
}

/// What each protocol that is marked as extended does beyond its paper. Results of Streetlink 0.1 have no such marks, so there
/// it is read from their study.
pub fn extensions(results: &Results) -> Option<String> {
    let is_unmarked = results.protocols.first()?.bytes_per_delivered.is_none();
    let study = is_unmarked.then(|| Study::parse(&results.setup.study, "").ok()).flatten();
    let sentence = |(index, result): (usize, &ProtocolResult)| {
        let unmarked = study.iter().filter_map(|study| study.protocols.get(index)).flat_map(Parameters::extensions);
        let clauses = list(result.extensions.iter().cloned().chain(unmarked.map(str::to_owned)));
        (!clauses.is_empty()).then(|| format!("{} goes beyond its paper: {clauses}.", result.label))
    };
    let mut sentences: Vec<String> = results.protocols.iter().enumerate().filter_map(sentence).collect();
    if results.setup.deadline_s.is_some() {
        let finding = match services::service(results) {
            Some(_) => "",
            None => " Each carrier is told where the destination is now, at no cost, which favours them.",
        };
        sentences.push(format!(
            "Carrying is in none of the protocols' papers, and only those that use positions do it.{finding} A packet that \
             circles or uses up its hops is carried and tried again, and its hops include every try."
        ));
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// A smaller share of packets that arrive without having been reachable goes unmentioned.
const NOTABLY_LATE: f64 = 0.01;

pub fn reachability(results: &Results) -> Option<String> {
    let reachable = results.protocols.first()?.figures.reachable_ratio.mean?;
    let late = |(index, result): (usize, &ProtocolResult)| {
        let share = results.delivered_late(index).filter(|share| *share >= NOTABLY_LATE)?;
        Some(format!("{} under {}", percent(share), result.label))
    };
    let late: Vec<String> = results.protocols.iter().enumerate().filter_map(late).collect();
    let rest = if !late.is_empty() {
        format!(
            " Of all packets, another {} arrived all the same, over links that came up later or by fading.",
            list(late)
        )
    } else if reachable < 1.0 {
        " The rest need more equipped vehicles, roadside units, a better radio or more time, not another protocol."
            .to_owned()
    } else {
        String::new()
    };
    let units = if results.setup.units.is_empty() { "" } else { " and units" };
    let sure = sensitivity::of_share(results, reachable, |case| {
        case.delivery_ratio.is_empty().then_some(case.reachable_ratio)
    });
    let (share, soonest) = (percent(reachable), results.protocols.first()?.by_time_allowed.first());
    Some(match results.setup.deadline_s.zip(soonest) {
        None => format!("A chain of equipped vehicles{units} existed for {share} of the packets{sure}.{rest}"),
        Some((deadline_s, soonest)) => {
            let sooner = soonest.reachable_ratio.mean.filter(|_| soonest.allowed_s < deadline_s);
            let sooner =
                sooner.map(|ratio| format!("within {}\u{a0}s for {}, and ", soonest.allowed_s, percent(ratio)));
            format!(
                "A chain of contacts between equipped vehicles{units} existed {}within {deadline_s}\u{a0}s for {share} of the packets{sure}.{rest}",
                sooner.unwrap_or_default()
            )
        }
    })
}

pub fn streets(results: &Results) -> Option<String> {
    let (up, void) = (results.connectivity.reliability.mean?, results.connectivity.void_ratio.mean?);
    Some(format!(
        "At an average moment, {} of the {} km of streets is connected{}, and {} is out of reach of every equipped vehicle{}.",
        percent(up),
        count(results.setup.map.street_km.round().max(1.0) as u64),
        sensitivity::of_share(results, up, |case| Some(case.reliability)),
        percent(void),
        if results.setup.units.is_empty() { "" } else { " and unit" }
    ))
}

/// The main figure of a study that has neither packets nor streets.
pub fn partitions(results: &Results) -> Option<String> {
    let largest = results.connectivity.largest_partition_ratio.mean.filter(|_| streets(results).is_none())?;
    let sure = Some(sensitivity::of_share(results, largest, |case| Some(case.largest_partition_ratio)));
    let sure = sure.filter(|sure| !sure.is_empty())?;
    Some(format!("The largest partition holds {} of the equipped vehicles{sure}.", percent(largest)))
}

pub fn awareness(results: &Results) -> Option<String> {
    let awareness = results.awareness.as_ref()?;
    let measured = awareness.reception_by_distance.iter().filter(|bin| bin.ratio.is_some());
    let coarse_m = measured.take_while(|bin| bin.ratio >= Some(0.9)).last().map_or(0.0, |bin| bin.to_m);
    let reach = match crate::awareness::kinds(awareness).next().map_or(coarse_m, |(_, messages)| messages.reach_m) {
        0.0 => "reach under 90% of even the nearest vehicles".to_owned(),
        reach_m => format!("reach at least 90% of the vehicles out to {}", distance(reach_m)),
    };
    let (busy, messages) = (
        percent(awareness.busy_ratio?),
        if awareness.reception_by_distance.is_empty() { "The units' broadcasts" } else { "Awareness messages" },
    );
    let load = if sidelink(results).is_some() {
        format!("{busy} of the subchannels busy")
    } else {
        format!("the channel busy {busy} of the time")
    };
    Some(format!("{messages} keep {load}, and {reach}."))
}

/// How to read `a ± b`.
pub fn interval_note(results: &Results) -> String {
    const PAIRED: &str = concat!(
        " Protocols are compared seed by seed, so they can differ significantly where intervals overlap. ",
        verdict::note!()
    );
    intervals(results) + if results.protocols.len() > 1 && results.setup.seeds > 1 { PAIRED } else { "" }
}

pub(crate) fn intervals(results: &Results) -> String {
    const CUT: &str = "One that is cut at 0 or 100% is in brackets.";
    match (results.setup.seeds, &results.setup.trace_name) {
        (1, _) => "One seed gives no intervals.".to_owned(),
        (seeds, None) => format!("± is the 95% interval over {seeds} seeds. {CUT}"),
        (seeds, Some(_)) => {
            format!("± is the 95% interval over {seeds} seeds, which all share the trace's traffic. {CUT}")
        }
    }
}
