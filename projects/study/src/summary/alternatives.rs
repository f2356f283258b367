//! Puts the results of the alternatives among those of their study.

use streetlink_mapdata::gis::listed;

use crate::Results;
use crate::inputs::alternatives::AlternativeInputs;

pub(crate) fn finish(mut results: Results, alternative: &AlternativeInputs) -> Results {
    let study = &alternative.inputs().study;
    (results.name, results.setup.study, results.plan) = (study.title(), study.to_ron(), alternative.plan().cloned());
    let of_plan: Vec<String> = results
        .plan
        .iter()
        .flat_map(|plan| &plan.warnings)
        .filter(|own| !results.warnings.contains(own))
        .cloned()
        .collect();
    results.warnings.extend(of_plan);
    if alternative.is_planned && results.plan.is_none() {
        results.warnings.push("Its units have not been planned, so it has run without them.".to_owned());
    }
    results.into_alternative()
}

/// A warning that the study itself lacks is given once, with the alternatives that have it.
pub(crate) fn add(results: &mut Results, alternatives: Vec<Results>) {
    let mut seen = results.warnings.clone();
    for warning in alternatives.iter().flat_map(|own| &own.warnings) {
        if !seen.contains(warning) {
            let owners: Vec<String> = alternatives
                .iter()
                .filter(|own| own.warnings.contains(warning))
                .map(|own| format!("“{}”", own.name))
                .collect();
            results.warnings.push(format!("In {}: {warning}", listed(&owners, 3)));
            seen.push(warning.clone());
        }
    }
    results.alternatives = alternatives;
}
