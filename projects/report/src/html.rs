//! The HTML report: one file, with no script and no link to anything else.

use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment, UndefinedBehavior, context};
use streetlink_resources::OSM_CREDIT;
use streetlink_study::{Results, store};

use crate::{charts, curves, findings, imports, map, tables};

pub(crate) fn render(results: &Results) -> Result<String, minijinja::Error> {
    let mut templates = Environment::new();
    templates.set_auto_escape_callback(|_| AutoEscape::Html);
    templates.set_undefined_behavior(UndefinedBehavior::Strict);
    templates.add_template("figures.svg", include_str!("../templates/figures.svg"))?;
    templates.add_template("report.css", include_str!("../templates/report.css"))?;
    templates.add_template("report.html", include_str!("../templates/report.html"))?;
    templates.get_template("report.html")?.render(context! {
        mark => store::MARK,
        credit => if results.setup.map_is_real { OSM_CREDIT } else { "" },
        name => results.name.as_str(),
        version => results.streetlink_version.as_str(),
        setup => Serde(&results.setup),
        trace => Serde(results.setup.trace.as_ref().map(imports::trace)),
        summary => findings::setup(results),
        findings => Serde(findings::all(results)),
        warnings => Serde(&results.warnings),
        interval_note => findings::interval_note(results),
        comparison => Serde(tables::comparison(results)),
        differences => Serde(tables::differences(results)),
        losses => Serde(tables::losses(results)),
        distance_tables => Serde(tables::by_distance(results)),
        bytes_on_air => Serde(tables::bytes_on_air(results)),
        beliefs => Serde(tables::beliefs(results)),
        connectivity => Serde(tables::connectivity(results)),
        by_distance => Serde(curves::delivery_by_distance(results).map(charts::lines)),
        reception => Serde(curves::reception_by_distance(results).map(charts::lines)),
        fates => Serde(charts::fates(results)),
        map => Serde(results.layers.as_ref().and_then(map::reliability)),
    })
}
