//! The results as CSV: one observation on a row, and an empty cell for a figure that does not exist.

use std::io;

use serde_json::{Value, json};
use streetlink_mapdata::{Point, Projection};
use streetlink_sim::Site;
use streetlink_study::results::{
    AwarenessResult, HazardResult, LossCause, MessageBin, PacketFate, Run, SentPacket, StreetResult,
};
use streetlink_study::{Results, Unit};

use crate::worst::class_name;

/// Values under their titles, for a table or for the features of a layer.
pub(crate) struct Sheet<'a> {
    pub(crate) titles: Vec<String>,
    pub(crate) rows: Box<dyn Iterator<Item = Vec<Value>> + 'a>,
}

impl<'a> Sheet<'a> {
    /// `titles` have spaces between them.
    pub(crate) fn new(titles: &str, rows: impl Iterator<Item = Vec<Value>> + 'a) -> Self {
        Self { titles: titles.split(' ').map(str::to_owned).collect(), rows: Box::new(rows) }
    }

    pub(crate) fn csv(self) -> io::Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(&self.titles)?;
        for row in self.rows {
            writer.write_record(row.into_iter().map(cell))?;
        }
        writer.into_inner().map_err(csv::IntoInnerError::into_error)
    }
}

/// A text that a spreadsheet would take for a formula gets an apostrophe in front.
fn cell(value: Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text)
            if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) =>
        {
            format!("'{text}")
        }
        Value::String(text) => text,
        other => other.to_string(),
    }
}

pub(crate) fn rounded(value: impl Into<Option<f64>>, decimals: i32) -> Value {
    json!(value.into().map(|value| (value * 10f64.powi(decimals)).round() / 10f64.powi(decimals) + 0.0))
}

/// Turns positions into degrees, if the map has a place on Earth.
pub(crate) struct Axes(pub(crate) Option<Projection>);

impl Axes {
    pub(crate) fn of(results: &Results) -> Self {
        Self(results.layers.as_ref().and_then(|layers| Projection::centred_on(layers.origin?)))
    }

    pub(crate) fn titles(&self) -> &'static str {
        if self.0.is_some() { "lon lat" } else { "x_m y_m" }
    }

    pub(crate) fn coordinates(&self, position: Point) -> [f64; 2] {
        match self.0.as_ref().and_then(|projection| projection.geo_from_local(position)) {
            Some(at) => [at.lon, at.lat].map(|degrees| (1e6 * degrees).round() / 1e6),
            None => position.to_array().map(|metres| (10.0 * metres).round() / 10.0),
        }
    }
}

pub(crate) fn runs(results: &Results) -> Sheet<'_> {
    let causes: Vec<String> = LossCause::LIST.iter().map(|cause| format!("lost_{}", cell(json!(cause)))).collect();
    let titles = format!(
        "swept value units protocol seed sent reachable delivered delivery_ratio duplicates hops delay_ms bytes_on_air {}",
        causes.join(" ")
    );
    let row = |run: &Run| {
        let swept = results.sweep.as_ref().filter(|_| run.sweep_value.is_some());
        let option = swept.zip(run.sweep_value).and_then(|(sweep, value)| sweep.options.get(value as usize));
        let ratio = (run.sent > 0).then(|| run.delivered as f64 / run.sent as f64);
        let which = [
            json!(swept.map(|sweep| sweep.over.key())),
            option.map_or(json!(run.sweep_value), |name| json!(name)),
            json!(run.units),
            json!(run.protocol),
            json!(run.seed),
        ];
        let figures = [
            json!(run.sent),
            json!(run.reachable),
            json!(run.delivered),
            rounded(ratio, 6),
            json!(run.duplicates),
            rounded(run.hops, 4),
            rounded(run.delay_ms, 4),
            json!(run.bytes_on_air),
        ];
        which
            .into_iter()
            .chain(figures)
            .chain(LossCause::LIST.iter().zip(0..).map(|(_, index): (_, usize)| json!(run.losses.get(index))))
            .collect()
    };
    Sheet::new(&titles, results.records.runs.iter().map(row))
}

/// Each packet under each protocol, with the packet's number in its seed.
pub(crate) fn fates(results: &Results) -> impl Iterator<Item = (&str, usize, &SentPacket, PacketFate)> {
    let numbered =
        || results.records.packets.chunk_by(|one, next| one.seed == next.seed).flat_map(|seed| seed.iter().zip(1..));
    results.protocols.iter().enumerate().flat_map(move |(index, result)| {
        numbered().filter_map(move |(packet, number)| {
            Some((result.label.as_str(), number, packet, *packet.fates.get(index)?))
        })
    })
}

pub(crate) fn packets<'a>(results: &'a Results, axes: &'a Axes) -> Sheet<'a> {
    let titles = format!(
        "protocol seed packet time_s source destination distance_m reachable fate hops delay_ms lost_{}",
        axes.titles().replace(' ', " lost_")
    );
    let row = |(protocol, number, packet, fate): (&str, usize, &SentPacket, PacketFate)| {
        let outcome = match fate {
            PacketFate::Delivered(hops, delay_ms) => {
                [json!("delivered"), json!(hops), rounded(delay_ms, 3), Value::Null, Value::Null]
            }
            PacketFate::Lost(cause, at) => {
                let [x, y] = axes.coordinates(at).map(Value::from);
                [json!(cause), Value::Null, Value::Null, x, y]
            }
        };
        let sent = [
            json!(protocol),
            json!(packet.seed),
            json!(number),
            json!(packet.time_s),
            json!(packet.source),
            json!(packet.destination),
            json!(packet.distance_m),
            json!(packet.reachable),
        ];
        sent.into_iter().chain(outcome).collect()
    };
    Sheet::new(&titles, fates(results).map(row))
}

/// The share that each scheme has warned by each time.
pub(crate) fn warnings(hazard: &HazardResult) -> Sheet<'_> {
    let rows = hazard.schemes.iter().flat_map(|scheme| {
        scheme.by_time.iter().map(|point| {
            let shares =
                [point.ratio.mean, point.ratio.ci95, hazard.reachable_ratio.mean].map(|share| rounded(share, 4));
            [json!(scheme.label), json!(point.time_ms)]
                .into_iter()
                .chain(shares)
                .chain([rounded(scheme.bytes_per_warning.mean, 0)])
                .collect()
        })
    });
    Sheet::new("scheme time_ms warned_ratio warned_ci95 reachable_ratio bytes_per_warning", rows)
}

/// `None` for results of Streetlink 0.1.
pub(crate) fn messages(awareness: &AwarenessResult) -> Option<Sheet<'_>> {
    let senders = [("vehicle", &awareness.vehicles), ("unit", &awareness.units)];
    let bins = senders
        .into_iter()
        .flat_map(|(sender, messages)| messages.iter().flat_map(|of| &of.by_distance).map(move |bin| (sender, bin)));
    let row = |(sender, MessageBin { from_m, to_m, offered, reception, losses }): (&str, &MessageBin)| {
        let losses = [losses.too_weak, losses.collision, losses.half_duplex, losses.held_back].map(|share| share.mean);
        let shares = [reception.mean, reception.ci95].into_iter().chain(losses).map(|share| rounded(share, 4));
        [json!(sender), json!(from_m), json!(to_m), json!(offered)].into_iter().chain(shares).collect()
    };
    let titles = "sender from_m to_m offered reception reception_ci95 too_weak collision half_duplex held_back";
    awareness.vehicles.as_ref().or(awareness.units.as_ref()).map(|_| Sheet::new(titles, bins.map(row)))
}

pub(crate) fn streets(results: &Results) -> Sheet<'_> {
    let row = |(index, street): (usize, &StreetResult)| {
        // The two samples at the ends stand for half as much street as the others.
        let voids = street.void_ratios.array_windows().map(|[one, next]| one.midpoint(*next));
        let void_ratio = voids.sum::<f64>() / (street.void_ratios.len().max(2) - 1) as f64;
        let coverage = results.plan.as_ref().and_then(|plan| *plan.street_coverage.get(index)?).map(f64::from);
        let names = [json!(index + 1), json!(street.name), json!(class_name(street.class))];
        let figures = [
            rounded(street.length_m, 1),
            rounded(street.reliability, 4),
            rounded(street.mean_outage_s, 2),
            json!(street.longest_outage_s),
            rounded(void_ratio, 4),
            rounded(coverage, 3),
        ];
        names.into_iter().chain(figures).collect()
    };
    let titles = "street name class length_m reliability mean_outage_s longest_outage_s void_ratio planned_coverage";
    Sheet::new(titles, results.layers.iter().flat_map(|layers| &layers.streets).enumerate().map(row))
}

/// The existing units, and then the planned ones. The first two columns are the place.
pub(crate) fn sites<'a>(results: &'a Results, axes: &'a Axes) -> Sheet<'a> {
    let existing = results.other_units().map(|unit| {
        let known = [json!(unit.name), json!(status(unit.planned)), json!(unit.tx_power_dbm)];
        (
            unit.position,
            known
                .into_iter()
                .chain(vec![Value::Null; 5])
                .chain([json!(unit.height_m), json!(unit.cost.filter(|_| results.cost.is_some()))])
                .collect::<Vec<_>>(),
        )
    });
    let planned = results.plan.iter().flat_map(|plan| {
        plan.sites.iter().zip(1..).map(move |(site, order): (_, usize)| {
            let cells = [
                json!(site.name),
                json!("planned"),
                json!(plan.tx_power_dbm),
                json!(order),
                json!(site.signalised),
                json!(plan.cost.map(|_| site.cost)),
                rounded(site.coverage, 4),
                rounded(site.coverage_ci95, 4),
                json!(plan.height_m),
                json!(plan.cost.map(|_| site.installation.unwrap_or(site.cost))),
            ];
            (site.position, cells.into())
        })
    });
    let rows = existing
        .chain(planned)
        .map(|(position, cells)| axes.coordinates(position).map(Value::from).into_iter().chain(cells).collect());
    Sheet::new(
        &format!(
            "{} name status tx_power_dbm order signalised cost coverage coverage_ci95 height_m installation",
            axes.titles()
        ),
        rows,
    )
}

fn status(is_planned: bool) -> &'static str {
    if is_planned { "planned" } else { "existing" }
}

/// As a study lists them. The first two columns are the place.
pub(crate) fn units(units: &[Unit]) -> Sheet<'_> {
    let axes = if let Some(Unit { at: Site::Xy(..), .. }) = units.first() { "x_m y_m" } else { "lon lat" };
    let row = |unit: &Unit| {
        let (Site::LonLat(x, y) | Site::Xy(x, y)) = unit.at;
        vec![
            json!(x),
            json!(y),
            json!(unit.name),
            json!(unit.tx_power_dbm),
            json!(unit.height_m),
            json!(status(unit.planned)),
            json!(unit.cost),
        ]
    };
    Sheet::new(&format!("{axes} name tx_power_dbm height_m status installation"), units.iter().map(row))
}
