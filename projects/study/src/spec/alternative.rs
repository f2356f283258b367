//! A named alternative: the study with some of its keys changed.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use streetlink_mapdata::InputError;
use streetlink_protocols::ProtocolSpec;
use streetlink_protocols::location::Service;
use streetlink_sim::Awareness;

use super::limits::{Fault, find_fault};
use super::overrides::complaint;
use crate::{Costs, Flows, Goal, Hazard, Patch, Profile, SafetyService, Study, Sweep, Traffic};

pub const MOST_ALTERNATIVES: usize = 24;

/// Declares the keys that an alternative replaces whole, and the sections in which it changes only the keys that it names.
macro_rules! alternative {
    (whole { $($whole:ident: $kind:ty,)* } optional { $($optional:ident: $inner:ty,)* } sections { $($section:ident,)* }) => {
        /// It has the study's map, area and seeds, and the study's value of every key that it leaves out.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct Alternative {
            pub name: String,
            $(#[serde(skip_serializing_if = "Option::is_none")] pub $whole: Option<$kind>,)*
            $(#[serde(skip_serializing_if = "Option::is_none")] pub $optional: Option<$inner>,)*
            $(#[serde(skip_serializing_if = "Patch::is_empty")] pub $section: Patch,)*
            /// With this key, its units are planned first, and it runs with them.
            #[serde(skip_serializing_if = "Option::is_none")]
            pub plan: Option<Patch>,
        }

        impl Alternative {
            fn replace_keys(&self, study: &mut Study) {
                $(self.$whole.iter().for_each(|value| study.$whole.clone_from(value));)*
            }

            fn with_whole_keys(base: &Study, changed: &Study) -> Self {
                Self {
                    $($whole: Some(&changed.$whole).filter(|value| **value != base.$whole).cloned(),)*
                    $($optional: changed.$optional.clone().filter(|value| Some(value) != base.$optional.as_ref()),)*
                    ..Self::default()
                }
            }
        }
    };
}

alternative! {
    whole {
        equipped: f64,
        equipped_types: BTreeMap<String, f64>,
        traffic: Traffic,
        terrain: Vec<PathBuf>,
        warmup_s: f64,
        duration_s: f64,
        hop_limit: u32,
        awareness: Awareness,
        flows: Flows,
        replies: bool,
        deadline_s: f64,
        carry_buffer_kb: f64,
        protocols: Vec<ProtocolSpec>,
        location: Service,
        services: Vec<SafetyService>,
    }
    optional {
        profile: Profile,
        hazard: Hazard,
        sweep: Sweep,
    }
    sections {
        radio,
        roadside,
        measuring,
        costs,
        sensitivity,
        gis,
    }
}

impl Alternative {
    /// The study that it stands for, before its units are planned.
    pub fn applied(&self, base: &Study, origin: &str) -> Result<Study, InputError> {
        self.apply(base).map_err(|fault| InputError::new(origin, fault.problem, fault.remedy))
    }

    fn apply(&self, base: &Study) -> Result<Study, Fault> {
        fn patch<T: Serialize + DeserializeOwned>(section: &mut T, patch: &Patch) -> Result<(), ron::Error> {
            *section = patch.applied(section)?;
            Ok(())
        }
        let own =
            Study { name: self.name.clone(), alternatives: Vec::new(), sweep: self.sweep.clone(), ..base.clone() };
        let mut study = self.profile.map_or_else(|| own.clone(), |profile| own.with_profile(profile));
        let before = study.clone();
        if self.traffic.as_ref().is_some_and(|traffic| !matches!(traffic, Traffic::Trace(_))) {
            study.equipped_types.clear();
        }
        self.replace_keys(&mut study);
        study.hazard = self.hazard.clone().or(study.hazard);
        let mut patch_all = || {
            patch(&mut study.radio, &self.radio)?;
            study.follow(&before);
            // What it names holds even where that was the default of the other radio.
            patch(&mut study.radio, &self.radio)?;
            patch(&mut study.roadside, &self.roadside)?;
            patch(&mut study.measuring, &self.measuring)?;
            patch(&mut study.sensitivity, &self.sensitivity)?;
            patch(&mut study.gis, &self.gis)?;
            self.plan.iter().try_for_each(|keys| patch(&mut study.plan, keys))?;
            if !self.costs.is_empty() {
                patch::<Costs>(study.costs.get_or_insert_default(), &self.costs)?;
            }
            Ok(())
        };
        patch_all().map_err(|error| self.fault(complaint(error)))?;
        Ok(study)
    }

    /// The one that turns `base` into `changed`. Its units are planned if `is_planned`.
    pub fn between(base: &Study, changed: &Study, is_planned: bool) -> Self {
        let profiled =
            changed.profile.filter(|&profile| Some(profile) != base.profile).map(|profile| base.with_profile(profile));
        let keys = profiled.as_ref().unwrap_or(base);
        let [old_costs, new_costs] = [keys, changed].map(|study| study.costs.clone().unwrap_or_default());
        let mut alternative = Self {
            name: changed.name.clone(),
            profile: profiled.as_ref().and_then(|study| study.profile),
            radio: Patch::between(&keys.radio, &changed.radio),
            roadside: Patch::between(&keys.roadside, &changed.roadside),
            measuring: Patch::between(&keys.measuring, &changed.measuring),
            costs: Patch::between(&old_costs, &new_costs),
            sensitivity: Patch::between(&keys.sensitivity, &changed.sensitivity),
            gis: Patch::between(&keys.gis, &changed.gis),
            plan: is_planned.then(|| {
                let goal = Patch::of(&changed.plan).get("goal").unwrap_or_default().to_owned();
                Patch::between(&keys.plan, &changed.plan).with("goal", &goal)
            }),
            ..Self::with_whole_keys(keys, changed)
        };
        // Another access technology brings defaults of its own, so a key that has stayed the same may have to be named.
        let rest = alternative.apply(base).map(|own| Patch::between(&own.radio, &changed.radio)).unwrap_or_default();
        alternative.radio =
            rest.keys().fold(alternative.radio, |radio, key| radio.with(key, rest.get(key).unwrap_or_default()));
        alternative
    }

    /// One for each number of new units under each equipment rate and each profile. A list that is empty leaves that as the study has it.
    fn each_of(units: &[u32], rates: &[f64], profiles: &[Profile]) -> Vec<Self> {
        fn or_as_it_is<T: Copy>(values: &[T]) -> Vec<Option<T>> {
            if values.is_empty() { vec![None] } else { values.iter().copied().map(Some).collect() }
        }
        let mut all = Vec::new();
        for equipped in or_as_it_is(rates) {
            for (profile, units) in or_as_it_is(profiles)
                .into_iter()
                .flat_map(|own| or_as_it_is(units).into_iter().map(move |units| (own, units)))
            {
                let words = [
                    units.map(|units| match units {
                        0 => "No new units".to_owned(),
                        1 => "1 unit".to_owned(),
                        _ => format!("{units} units"),
                    }),
                    profile.map(|profile| profile.title().to_owned()),
                    equipped.map(|rate| format!("{}% equipped", (1e4 * rate).round() / 100.0)),
                ];
                let plan = units
                    .filter(|&units| units > 0)
                    .map(|units| Patch::default().with("goal", &format!("{:?}", Goal::Units(units))));
                all.push(Self {
                    name: words.into_iter().flatten().collect::<Vec<_>>().join(", "),
                    equipped,
                    profile,
                    plan,
                    ..Self::default()
                });
            }
        }
        all.retain(|alternative| !alternative.name.is_empty());
        all
    }

    /// Whether it is one of those that [`Study::compare`] makes, whose names say all that they change.
    pub fn is_combination(&self) -> bool {
        let goal = self.plan.as_ref().and_then(|plan| ron::from_str(plan.get("goal")?).ok());
        let units = if let Some(Goal::Units(units)) = goal { units } else { 0 };
        [&[units][..], &[]]
            .into_iter()
            .any(|units| Self::each_of(units, self.equipped.as_slice(), self.profile.as_slice()).first() == Some(self))
    }

    /// Whether it names anything that lies on its map.
    pub(crate) fn is_of_a_place(&self) -> bool {
        let mut keys = self.roadside.keys().chain(self.plan.iter().flat_map(Patch::keys));
        keys.any(|key| ["units", "candidates", "site_costs"].contains(&key))
            || self.traffic.is_some()
            || self.terrain.is_some()
            || self.hazard.is_some()
            || matches!(self.flows, Some(Flows::Between(_) | Flows::File(_)))
    }

    fn fault(&self, (problem, remedy): (String, String)) -> Fault {
        let problem = format!("in the alternative “{}”, {problem}", InputError::excerpt(&self.name));
        Fault { key: "name", value: self.name.clone(), problem, remedy }
    }
}

impl Study {
    /// Takes each combination of new units, equipment rates and profiles as its alternatives, and itself the first rate and the first profile.
    pub fn compare(&mut self, units: &[u32], rates: &[f64], profiles: &[Profile]) {
        self.equipped = rates.first().copied().unwrap_or(self.equipped);
        profiles.first().into_iter().for_each(|&profile| *self = self.with_profile(profile));
        self.alternatives = Alternative::each_of(units, rates, profiles);
    }
}

pub(super) fn first_fault(study: &Study) -> Option<Fault> {
    let all = &study.alternatives;
    let of_the_list = |problem: String, remedy: &str| Fault {
        key: "alternatives",
        value: String::new(),
        problem,
        remedy: remedy.to_owned(),
    };
    if all.len() > MOST_ALTERNATIVES {
        return Some(of_the_list(
            format!("there are {} alternatives", all.len()),
            &format!("Keep them within {MOST_ALTERNATIVES}"),
        ));
    }
    all.iter().enumerate().find_map(|(index, alternative)| {
        let refuse = |problem: &str, remedy: &str| Some(alternative.fault((problem.to_owned(), remedy.to_owned())));
        if alternative.name.trim().is_empty() {
            Some(of_the_list(format!("alternative {} has no name", index + 1), "Give it one, as in `name: \"2030\"`"))
        } else if all[..index].iter().any(|other| other.name == alternative.name) {
            refuse("the name is that of another", "Give each its own")
        } else if alternative.plan.is_some() && alternative.sweep.is_some() {
            refuse("units cannot be planned and swept at once", "Leave the sweep out")
        } else {
            let own =
                |study: Study| Some(alternative.fault(find_fault(&study).map(|fault| (fault.problem, fault.remedy))?));
            alternative.apply(study).map_or_else(Some, own)
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const BASE: &str = "version: 2, equipped: 0.05, radio: (tx_power_dbm: 17), roadside: (height_m: 8), costs: (currency: \"EUR\", equipment: 5)";

    fn parse(keys: &str) -> Result<Study, InputError> {
        Study::parse(&format!("Study({keys})"), "study.ron")
    }

    #[test]
    fn alternative_is_the_study_that_one_would_write_for_it() {
        for (keys, alone) in [
            ("equipped: 0.3", BASE.replace("0.05", "0.3")),
            ("radio: (fading: Nakagami(m: 3) // as measured\n)", BASE.replace("17", "17, fading: Nakagami(m: 3)")),
            ("radio: (access: LteV2x())", BASE.replace("17", "17, access: LteV2x()")),
            (
                "radio: (access: LteV2x(), sensitivity_dbm: -88)",
                BASE.replace("17", "17, access: LteV2x(), sensitivity_dbm: -88"),
            ),
            ("profile: NrV2x", format!("{BASE}, profile: NrV2x")),
            (
                "roadside: Roadside(backhaul: true, units: [(at: Xy(1, 2), name: \"a, b)\")])",
                BASE.replace(": 8", ": 8, backhaul: true, units: [(at: Xy(1, 2), name: \"a, b)\")]"),
            ),
            (
                "costs: (equipment: 9), plan: (goal: Units(20))",
                format!("{}, plan: (goal: Units(20))", BASE.replace("equipment: 5", "equipment: 9")),
            ),
        ] {
            let study = parse(&format!("{BASE}, alternatives: [(name: \"A\", {keys})]")).unwrap();
            let (alternative, alone) = (&study.alternatives[0], parse(&format!("name: \"A\", {alone}")).unwrap());
            assert_eq!(alternative.applied(&study, "").unwrap(), alone, "{keys}");
            assert_eq!(
                Alternative::between(&study, &alone, alternative.plan.is_some()).applied(&study, "").unwrap(),
                alone,
                "{keys}"
            );
            assert_eq!(Study::parse(&study.to_ron(), "").unwrap(), study, "{keys}");
        }
    }

    #[test]
    fn fault_names_its_alternative_and_its_line() {
        for (keys, words) in [
            ("name: \"B\", equipped: 30", "“B”, `equipped` is 30"),
            ("name: \"B\", radio: (tx_power: 3)", "`tx_power_dbm`"),
            ("name: \"B\", seeds: 3", "same map, area and seeds"),
            ("name: \"B\", map: Plane", "same map, area and seeds"),
            ("name: \"B\", radio: 3", "comma"),
        ] {
            let error = parse(&format!("{BASE}, alternatives: [\n(name: \"A\"),\n({keys}),\n]")).unwrap_err();
            assert!(error.line == Some(3) && error.to_string().contains(words), "{error}");
        }
        assert!(parse("version: 2, alternatives: [(name: \"A\"), (name: \"A\")]").is_err());
    }
}
