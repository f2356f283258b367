//! The chapters on a run and on a plan.

use streetlink_study::Results;

use super::{Block, chart, note};
use crate::{
    awareness, charts, counts, curves, findings, hazards, limits, map, plans, sensitivity, services, sweeps, tables,
    worst,
};

pub(super) fn connectivity(results: &Results) -> Option<Vec<Block>> {
    let map = map::reliability(results, None).map(|map| {
        let meaning = "A street is up while one group of linked vehicles is in radio contact with all of it. This does not depend on the protocol.";
        let without = if results.has_unbuilt_plan() { " The planned units are not counted here." } else { "" };
        [Block::Note(format!("{meaning}{without}")), Block::Figure("Map of the reliability of each street".to_owned(), map)]
    });
    let core = results.layers.as_ref().and_then(map::core).and_then(|core| map::reliability(results, Some(core)));
    let core = core
        .map(|map| [note("The middle of that map, enlarged."), Block::Figure("The middle of the map".to_owned(), map)]);
    Some(
        map.into_iter()
            .flatten()
            .chain([Block::Table(tables::connectivity(results))])
            .chain(core.into_iter().flatten())
            .collect(),
    )
}

pub(super) fn comparison(results: &Results) -> Option<Vec<Block>> {
    let mut blocks = vec![
        Block::Note(format!(
            "Every protocol meets the same vehicles and the same packets. {}",
            findings::interval_note(results)
        )),
        Block::Table(tables::comparison(results)?),
    ];
    blocks.extend(findings::extensions(results).map(Block::Note));
    blocks.extend(tables::differences(results).map(Block::Table));
    if let Some(by_time_allowed) = curves::delivery_by_time_allowed(results) {
        let meaning = "A vehicle carries a packet that cannot go on. The dashed line is what would arrive if every vehicle passed every packet to all that it meets.";
        blocks.extend([chart(by_time_allowed), note(meaning)]);
        blocks.extend(tables::by_time_allowed(results).map(Block::Table));
    }
    if let Some(by_distance) = curves::delivery_by_distance(results) {
        let whiskers = if results.setup.seeds > 1 { " Whiskers are 95% intervals." } else { "" };
        let gaps = "The gap between a protocol and the dashed line is what the protocol loses. The gap above the dashed line is lost for want of a path.";
        blocks.extend([
            chart(by_distance),
            Block::Note(format!("{gaps}{whiskers}")),
            Block::Folded("Every figure by distance", tables::by_distance(results)),
        ]);
    }
    blocks.extend(curves::delays(results).map(chart));
    blocks.extend(services::tables(results).into_iter().map(Block::Table));
    Some(blocks)
}

pub(super) fn losses(results: &Results) -> Option<Vec<Block>> {
    let bars = Block::Figure(
        "The fate of each protocol's packets".to_owned(),
        charts::fates(results, &curves::fates(results)?),
    );
    Some([bars].into_iter().chain(tables::losses(results).map(Block::Table)).collect())
}

pub(super) fn how_sure(results: &Results) -> Option<Vec<Block>> {
    let tables = [results.plan.as_ref().and_then(sensitivity::plan_table), sensitivity::run_table(results)];
    let tables: Vec<Block> = tables.into_iter().flatten().map(Block::Table).collect();
    let answers = results.plan.iter().map(sensitivity::plan_answer).chain([sensitivity::run_answer(results)]);
    let answers = answers.filter(|answer| !answer.is_empty()).map(|answer| Block::Text(answer.join(" ")));
    (!tables.is_empty()).then(|| answers.chain([note(sensitivity::NOTE)]).chain(tables).collect())
}

pub(super) fn counted_traffic(results: &Results) -> Option<Vec<Block>> {
    const LISTED: usize = 25;
    let fit = results.counts.as_ref()?;
    let mut blocks = vec![Block::Note(counts::findings(fit).join(" "))];
    blocks
        .extend(map::counts(results, fit).map(|map| Block::Figure("Map of the counts and their GEH".to_owned(), map)));
    blocks.extend([Block::Table(counts::table(fit, LISTED)), note(counts::NOTE)]);
    blocks.extend(
        (fit.counts.len() > LISTED).then(|| Block::Folded("More of the counts", vec![counts::table(fit, 2000)])),
    );
    blocks.extend(counts::missed(fit).map(Block::Note));
    Some(blocks)
}

pub(super) fn hazard(results: &Results) -> Option<Vec<Block>> {
    let hazard = results.hazard.as_ref()?;
    let mut blocks = vec![Block::Note(hazards::note(hazard))];
    blocks.extend(hazards::chart(hazard).map(chart));
    blocks.extend(hazards::tables(hazard).into_iter().map(Block::Table));
    blocks.extend(
        map::hazard(results, hazard).map(|map| Block::Figure("Map of the hazard and its area".to_owned(), map)),
    );
    Some(blocks)
}

pub(super) fn awareness_messages(results: &Results) -> Option<Vec<Block>> {
    let figures = awareness::figures(results).map(|table| [note(awareness::NOTE), Block::Table(table)]);
    let map = map::awareness(results).map(|map| {
        [
            note("Where they fail, by the place of the sender:"),
            Block::Figure("Map of where awareness messages are lost".to_owned(), map),
        ]
    });
    let by_distance = Some(awareness::by_distance(results)).filter(|tables| !tables.is_empty());
    let mut blocks: Vec<Block> =
        figures.into_iter().flatten().chain(awareness::charts(results).into_iter().map(chart)).collect();
    blocks.extend(by_distance.map(|tables| Block::Folded("Every message's fate by distance", tables)));
    blocks.extend(map.into_iter().flatten());
    (!blocks.is_empty()).then_some(blocks)
}

pub(super) fn sweep(results: &Results) -> Option<Vec<Block>> {
    let sweep = results.sweep.as_ref()?;
    let mut blocks = vec![note(
        "The study is run again for each value, with the same seeds. The rest of this report is of the study as it stands.",
    )];
    if let Some(needs) = sweeps::needs(sweep) {
        let meaning = "In brackets is the span that the 95% intervals leave. “Any path” is what a protocol that lost nothing would need.";
        blocks.extend([Block::Table(needs), note(meaning)]);
    }
    blocks.extend(
        sweeps::charts(sweep).into_iter().map(chart).chain(sweeps::tables(sweep).into_iter().map(Block::Table)),
    );
    Some(blocks)
}

pub(super) fn worst_places(results: &Results) -> Option<Vec<Block>> {
    let layers = results.layers.as_ref()?;
    let ((streets, weak), (voids, empty)) = (worst::streets(layers), worst::voids(layers));
    let Some(streets) = streets else { return Some(vec![note("Every street is up all of the time.")]) };
    Some(vec![
        note(
            "Streets of one name count as one, and are ranked by the length that is down at an average moment. A void is a stretch that no radio reaches.",
        ),
        Block::Table(streets),
        voids.map_or(note("No stretch of street is void for half of the time."), Block::Table),
        note("Where those streets and voids are:"),
        Block::Figure("Map of the worst streets and voids".to_owned(), map::worst(results, &weak, &empty)?),
    ])
}

pub(super) fn plan(results: &Results) -> Option<Vec<Block>> {
    let plan = results.plan.as_ref()?;
    let with = if !results.has_unbuilt_plan() { "with" } else { "without" };
    let mut blocks = vec![Block::Note(format!(
        "{} The rest of this report is of the study {with} the planned units.",
        plans::definition(plan)
    ))];
    blocks.extend(
        map::plan(results, plan)
            .map(|map| Block::Figure("Map of the planned units and their coverage".to_owned(), map)),
    );
    blocks.extend([plans::chart(plan), plans::cost_chart(plan)].into_iter().flatten().map(chart));
    blocks.extend([plans::baselines(plan), plans::sites(plan)].into_iter().flatten().map(Block::Table));
    blocks.push(note(plans::NOTE));
    blocks.push(note(match plan.check {
        Some(_) => "Packet-level runs before and after the plan is built give these shares of the packets, over any number of hops.",
        None => "The plan has not been checked with a packet-level run.",
    }));
    blocks.extend(plans::check(plan).into_iter().map(Block::Table));
    Some(blocks)
}

pub(super) fn rerunning(results: &Results) -> Option<Vec<Block>> {
    let check = results.plan.as_ref().map(|plan| if plan.check.is_some() { "plan --check" } else { "plan" });
    let commands = match check {
        Some(plan) if !results.has_unbuilt_plan() => {
            format!(
                "“streetlink run study.ron”. For the plan, take the planned units out of it and run “streetlink {plan} study.ron”"
            )
        }
        Some(plan) if results.sweep.is_some() || !results.alternatives.is_empty() => {
            format!("“streetlink run study.ron” and “streetlink {plan} study.ron”")
        }
        command => format!("“streetlink {} study.ron”", command.unwrap_or("run")),
    };
    let how = format!(
        "The study is attached to this report as study.ron. Save it beside the inputs, and with Streetlink {} run {commands}.",
        results.streetlink_version
    );
    Some(
        [Block::Note(how)]
            .into_iter()
            .chain(limits::inputs(results).map(Block::Table))
            .chain(results.own_study().map(|study| Block::Attachment("study.ron", study.without_folders().0.to_ron())))
            .collect(),
    )
}
