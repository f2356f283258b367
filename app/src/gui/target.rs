//! The things on the map that can be searched for and listed.

use std::collections::BTreeMap;

use streetlink_mapdata::geometry::distance_to_segment;
use streetlink_mapdata::{Bounds, Point, StreetId};
use streetlink_study::Study;
use streetlink_study::results::{Plan, StreetResult};

use super::focus::{Focus, Selection};
use super::scene::Scene;

#[derive(Clone)]
pub(super) struct Target {
    pub(super) name: String,
    pub(super) selection: Selection,
    /// A single point is a line too.
    pub(super) lines: Vec<Vec<Point>>,
}

impl Target {
    pub(super) fn at(name: String, selection: Selection, position: Point) -> Self {
        Self { name, selection, lines: vec![vec![position]] }
    }

    /// The streets of one name count as one, of which the part that is down the most is selected.
    pub(super) fn streets(scene: &Scene) -> Vec<(Self, Vec<&StreetResult>)> {
        let mut by_name: BTreeMap<Result<&str, usize>, Vec<(usize, &StreetResult)>> = BTreeMap::new();
        for (index, street) in scene.results.layers.iter().flat_map(|layers| &layers.streets).enumerate() {
            by_name.entry(street.name.as_deref().ok_or(index)).or_default().push((index, street));
        }
        let down_m = |street: &StreetResult| (1.0 - street.reliability) * street.length_m;
        let whole = |(name, parts): (Result<&str, usize>, Vec<(usize, &StreetResult)>)| {
            let &(weakest, _) = parts.iter().max_by(|one, other| down_m(one.1).total_cmp(&down_m(other.1)))?;
            let lines = parts.iter().map(|(_, street)| street.points.clone()).collect();
            Some(Self {
                name: name.unwrap_or("Unnamed street").to_owned(),
                selection: Selection::Street(StreetId::new(weakest)),
                lines,
            })
        };
        by_name
            .into_iter()
            .filter_map(|(name, parts)| {
                Some((whole((name, parts.clone()))?, parts.into_iter().map(|(_, street)| street).collect()))
            })
            .collect()
    }

    /// The study's units, and then the sites of the plan or of the alternative that is shown.
    pub(super) fn sites(study: &Study, scene: &Scene, plan: Option<&Plan>) -> Vec<Self> {
        let units = study.roadside.units.iter().enumerate().filter_map(|(index, unit)| {
            Some(Self::at(unit.title(index), Selection::Unit(index), unit.at.on(scene.map())?))
        });
        let sites = plan
            .iter()
            .flat_map(|plan| plan.sites.iter().zip(1..))
            .filter(|(site, _)| study.roadside.units.iter().all(|unit| unit.at != site.at()));
        units
            .chain(sites.map(|(site, order): (_, u32)| {
                Self::at(format!("{order}. {}", site.name), Selection::Spot(site.position), site.position)
            }))
            .collect()
    }

    /// Selects it and brings it into view.
    pub(super) fn show(&self, focus: &mut Focus, scene: &Scene) {
        focus.select(self.selection, scene);
        focus.wanted_view = Bounds::of(self.lines.iter().flatten().copied())
            .map(|own| own.padded(150.0 + 0.1 * own.size().max_element()));
    }

    pub(super) fn distance_m(&self, at: Point) -> f64 {
        let segments = self.lines.iter().flat_map(|line| line.iter().zip(line.iter().skip(1).chain(line.last())));
        segments
            .map(|(&from, &to)| if from == to { at.distance(from) } else { distance_to_segment(at, [from, to]) })
            .fold(f64::INFINITY, f64::min)
    }
}
