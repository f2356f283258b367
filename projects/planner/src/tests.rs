use rand::seq::index;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::Place;
use streetlink_study::results::PlanCheck;
use streetlink_study::{Margins, Study, Traffic};

use super::*;
use crate::covers::{Covers, bits_of};
use crate::selection::Selection;

fn inputs(settings: &str) -> Inputs {
    Inputs::load(Study::parse(&format!("Study(version: 1, {settings})"), "test").unwrap(), "test").unwrap()
}

fn town(settings: &str) -> Inputs {
    inputs(&format!(
        "map: Grid(columns: 5, rows: 4, block_m: 300.0), traffic: Generated(vehicles: 60), duration_s: 20.0, {settings}"
    ))
}

fn planned(inputs: &Inputs) -> Plan {
    plan(inputs, "test", None, &Progress::default()).unwrap().unwrap()
}

/// The equipped vehicles of the sample at one instant.
fn places(inputs: &Inputs, seed: u32) -> Vec<Place> {
    let (tracks, equipped) = inputs.traffic(seed, &|| true).unwrap();
    tracks.iter().zip(equipped).filter(|(_, is)| *is).filter_map(|(track, _)| Some(track.at(5.0)?.place)).collect()
}

#[test]
fn covers_equal_a_search_over_all_link_budgets() {
    for max_hops in [1, 2, 4] {
        let inputs = inputs(&format!(
            "traffic: Generated(vehicles: 200), warmup_s: 0.0, duration_s: 1.0, plan: (max_hops: {max_hops}),
             roadside: (tx_power_dbm: 14.0, units: [(at: LonLat(24.949456, 60.167828), tx_power_dbm: 30.0)])"
        ));
        let (places, candidates) = (places(&inputs, 1), candidates::of(&inputs, "", &mut Vec::new()).unwrap());
        let is_linked =
            |one: Place, other: Place, gain_db: f64| inputs.links.budget(one, other).rx_dbm + gain_db >= -82.0;
        let links: Vec<Vec<bool>> =
            places.iter().map(|&one| places.iter().map(|&other| is_linked(one, other, 0.0)).collect()).collect();
        let served = |unit, gain_db| {
            let direct: Vec<bool> =
                places.iter().map(|&place| is_linked(Place::surface(unit), place, gain_db)).collect();
            (1..max_hops).fold(direct, |served, _| {
                (0..places.len())
                    .map(|own| served[own] || (0..places.len()).any(|other| served[other] && links[own][other]))
                    .collect()
            })
        };
        let mut covers = Covers::default();
        covers.add_instant(&sampling::coverage_model(&inputs, &inputs.links, &candidates), 1, places.clone());
        let existing = served(inputs.units[0].position, 0.0);
        assert!(covers.existing > 0 && covers.existing as usize == existing.iter().filter(|&&is| is).count());
        for (set, candidate) in covers.sets.iter().zip(&candidates) {
            let found: Vec<_> =
                set.iter().flat_map(|&(word, bits)| bits_of(bits).map(move |bit| (word, bit))).collect();
            let is_found =
                |place: &Place| found.iter().any(|&(word, bit)| covers.words[word as usize].0[bit] == place.position);
            let exact = served(candidate.position, -6.0);
            assert!(
                places.iter().enumerate().all(|(index, place)| is_found(place) == (exact[index] && !existing[index]))
            );
        }
    }
}

/// Fourteen random junctions of the sample, with every subset of them tried.
#[test]
fn choice_is_within_two_percent_of_the_exhaustive_optimum() {
    let inputs = inputs("traffic: Generated(vehicles: 150), warmup_s: 0.0, duration_s: 1.0");
    let (all, traffic) =
        (candidates::of(&inputs, "", &mut Vec::new()).unwrap(), [1, 2, 3].map(|seed| places(&inputs, seed)));
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(9);
    for trial in 0..30 {
        let candidates: Vec<Candidate> = index::sample(&mut rng, all.len(), 14).iter().map(|site| all[site]).collect();
        let mut covers = Covers::default();
        let coverage_model = covers::CoverageModel {
            max_hops: 1 + trial % 3,
            ..sampling::coverage_model(&inputs, &inputs.links, &candidates)
        };
        traffic.iter().for_each(|places| covers.add_instant(&coverage_model, 1, places.clone()));
        let costs: Vec<f64> = (0..14).map(|_| if trial % 2 == 0 { 1.0 } else { rng.random_range(0.5..3.0) }).collect();
        let judge = |sites: &[usize]| (sites.iter().map(|&site| costs[site]).sum::<f64>(), covers.covered(sites));
        let subsets: Vec<(f64, u64)> = (0..1 << 14).map(|bits| judge(&bits_of(bits).collect::<Vec<_>>())).collect();
        for budget in [2.0, 3.0, 5.0] {
            let (cost, covered) = judge(&Selection::new(&covers, &costs, &|_| true).most_for(budget).unwrap());
            let most = subsets.iter().filter(|(cost, _)| *cost <= budget).map(|(_, covered)| *covered).max().unwrap();
            assert!(cost <= budget && covered as f64 >= 0.98 * most as f64, "trial {trial}: {covered} of {most}");
        }
        for share in [0.5, 0.9] {
            let need = (share * subsets[subsets.len() - 1].1 as f64) as u64;
            let (cost, covered) = judge(&Selection::new(&covers, &costs, &|_| true).least_for(need).unwrap());
            let least =
                subsets.iter().filter(|(_, covered)| *covered >= need).map(|(cost, _)| *cost).fold(f64::MAX, f64::min);
            assert!(covered >= need && cost <= 1.02 * least, "trial {trial}: {cost} for {least}");
        }
    }
}

#[test]
fn plan_is_reproducible_and_a_study_that_takes_it_on_has_its_coverage() {
    let inputs = town("plan: (goal: Units(4))");
    let first = planned(&inputs);
    assert_eq!(first, plan(&inputs, "test", Some(1), &Progress::default()).unwrap().unwrap());
    assert!(
        first.sites.len() == 4
            && first.sites.is_sorted_by_key(|site| site.coverage)
            && first.coverage > first.baselines.random
    );
    let mut study = inputs.study.clone();
    study.add_units(first.units());
    let second = planned(&inputs.vary(study, "test").unwrap());
    assert_eq!((second.existing_units, second.existing_coverage), (4, first.coverage));
    assert!(second.sites.iter().all(|new| first.sites.iter().all(|old| old.position != new.position)));
}

#[test]
fn target_takes_no_unit_more_than_it_needs_and_one_out_of_reach_is_said_to_be() {
    let plan = planned(&town("plan: (goal: Target(0.7))"));
    assert!(
        plan.target_reached == Some(true) && plan.coverage >= 0.7 && plan.sites[plan.sites.len() - 2].coverage < 0.7
    );
    let plan = planned(&town("roadside: (tx_power_dbm: 0.0), plan: (goal: Target(0.95), max_hops: 1)"));
    assert!(
        plan.target_reached == Some(false)
            && plan.most_coverage < 0.95
            && plan.warnings[0].contains("cannot be reached")
    );
}

#[test]
fn trace_is_planned_on_one_half_and_judged_on_the_other() {
    let folder = tempfile::tempdir().unwrap();
    // It waits at one corner of the grid, and from half time on at the other.
    let moves = "$node_(0) set X_ 300\n$node_(0) set Y_ 290\n$ns_ at 50 \"$node_(0) setdest 900 290 50\"\n\
                 $ns_ at 62 \"$node_(0) setdest 900 600 50\"\n$ns_ at 119 \"$node_(0) setdest 900 610 10\"\n";
    std::fs::write(folder.path().join("one.tcl"), moves).unwrap();
    let plan = planned(&inputs(&format!(
        "map: Grid(columns: 5, rows: 4, block_m: 300.0), traffic: Trace(file: {:?}), warmup_s: 0.0, plan: (goal: Units(1))",
        folder.path().join("one.tcl")
    )));
    assert!(
        plan.sites[0].position.distance((900.0, 600.0).into()) < 1.0
            && plan.coverage == 0.0
            && plan.most_coverage == 1.0
    );
    assert!(plan.warnings.iter().any(|warning| warning.contains("ten minutes")));
}

#[test]
fn dear_site_is_passed_over_within_a_budget() {
    let best = &planned(&town("plan: (goal: Units(1))")).sites[0];
    let plan = planned(&town(&format!(
        "plan: (goal: Budget(25.0), cost: 10.0, site_costs: [(at: {:?}, cost: 30.0)])",
        best.at()
    )));
    assert!(plan.cost == Some(20.0) && plan.sites.iter().all(|site| site.position != best.position));
}

/// With hops to spare, coverage and the simulation's reachable ratio are two estimates of one share.
#[test]
fn packets_have_a_path_to_a_unit_as_often_as_the_coverage_says() {
    let inputs = town("seeds: 8, protocols: [Gpsr()], plan: (goal: Units(3), max_hops: 10)");
    let mut plan = planned(&inputs);
    check(&inputs, &mut plan, "test", None, &Progress::default()).unwrap().unwrap();
    let PlanCheck { to_roadside, between_vehicles } = plan.check.unwrap();
    let reachable = to_roadside[0].after.mean.unwrap();
    assert!(plan.coverage < 0.9 && (reachable - plan.coverage).abs() < 0.05, "{reachable} and {}", plan.coverage);
    assert!(to_roadside[1].is_a_gain() && between_vehicles[0].gain.mean > Some(0.0));
}

#[test]
fn plan_belongs_to_its_study_before_and_after_it_is_built_and_to_no_other() {
    let inputs = town("seeds: 1, plan: (goal: Units(2))");
    let (study, proposal) = (&inputs.study, Proposal::new(inputs.study.clone(), planned(&inputs)));
    let mut built = study.clone();
    built.add_units(proposal.plan().units());
    let other_packets = Study { name: "Other".to_owned(), protocols: Vec::new(), ..study.clone() };
    let other_rate = Study { equipped: 0.123, ..study.clone() };
    assert_eq!(
        [study, &other_packets, &built, &other_rate].map(|study| proposal.status(study)),
        [PlanStatus::Proposed, PlanStatus::Proposed, PlanStatus::Built, PlanStatus::Stale]
    );
    assert!(proposal.is_checked_as(&built) && !proposal.is_checked_as(&other_packets));

    let stored = ground_truth(&inputs, "test", None, &Progress::default()).unwrap().unwrap();
    let stored = stored.with_plan(proposal.plan().clone(), &study.plan);
    let status = |are_inputs_intact| Proposal::stored_in(&stored, &built, are_inputs_intact).unwrap().status(&built);
    assert_eq!([true, false].map(status), [PlanStatus::Built, PlanStatus::Detached]);
}

#[test]
fn report_never_sets_a_plan_in_the_results_of_another_study() {
    let inputs = town("seeds: 1, equipped: 0.5, plan: (goal: Units(2))");
    let other = inputs.vary(Study { equipped: 0.25, ..inputs.study.clone() }, "test").unwrap();
    let survey = |inputs: &Inputs| ground_truth(inputs, "test", None, &Progress::default());
    let [own_run, other_run] = [&inputs, &other].map(|inputs| survey(inputs).unwrap().unwrap());
    let proposal = Proposal::new(inputs.study.clone(), planned(&inputs));
    let reported = |run, now: &Inputs| {
        let results = proposal.results_to_report(run, &now.study, |_| survey(&inputs)).unwrap().unwrap();
        (results.setup.equipped, results.plan.is_some())
    };
    assert_eq!(reported(Some((&inputs.study, &own_run)), &other), (0.5, true));
    assert_eq!(reported(Some((&other.study, &other_run)), &other), (0.25, false));
    assert_eq!(reported(Some((&other.study, &other_run)), &inputs), (0.5, true));
    assert_eq!(reported(None, &other), (0.5, true));
}

fn street_town(settings: &str) -> Inputs {
    let text = format!(
        "Study(version: 2, map: Grid(columns: 5, rows: 4, block_m: 300.0), traffic: Generated(vehicles: 60), duration_s: 20.0,
         {settings})"
    );
    Inputs::load(Study::parse(&text, "test").unwrap(), "test").unwrap()
}

#[test]
fn covers_under_the_street_radio_are_the_links_that_packets_have_in_that_seed() {
    let text =
        "Study(version: 2, traffic: Generated(vehicles: 150), warmup_s: 0.0, duration_s: 1.0, plan: (max_hops: 1))";
    let inputs = Inputs::load(Study::parse(text, "test").unwrap(), "test").unwrap();
    let (places, candidates) = (places(&inputs, 1), candidates::of(&inputs, "", &mut Vec::new()).unwrap());
    let mut covers = Covers::default();
    covers.add_instant(&sampling::coverage_model(&inputs, &inputs.links, &candidates), 3, places.clone());
    let links = inputs.links.retuned(inputs.study.radio, &[inputs.study.unit_antenna(None)]).for_seed(3);
    let reaches = [links.unit_reach(0, 0.0), links.reach(0.0)];
    for (site, candidate) in candidates.iter().enumerate() {
        let viewpoint = links.seen_from(Place::surface(candidate.position));
        let linked = places.iter().filter(|&&place| viewpoint.links(place, reaches.each_ref())).count();
        assert_eq!(covers.covered(&[site]), linked as u64);
    }
}

#[test]
fn each_case_of_a_plan_needs_the_units_of_that_study_planned_alone() {
    let inputs = street_town("plan: (goal: Target(0.7), max_hops: 1)");
    let plan = planned(&inputs);
    let alone = |extra_loss_db, vehicles| {
        let mut study =
            Study { sensitivity: Margins::NONE, traffic: Traffic::generated(Some(vehicles)), ..inputs.study.clone() };
        study.radio.extra_loss_db = extra_loss_db;
        Some(planned(&inputs.vary(study, "test").unwrap()).sites.len())
    };
    let cases: Vec<_> = plan.sensitivity.iter().flat_map(|margin| margin.ends()).collect();
    let units: Vec<_> = cases.iter().map(|case| case.units).collect();
    assert_eq!(units, [alone(5.0, 60), alone(-5.0, 60), alone(0.0, 30), alone(0.0, 120)]);
    assert!(units[0] > units[1] && cases[0].coverage < plan.coverage && plan.coverage < cases[1].coverage);
}
