//! What was read from a map or a trace, as labels and values.

use streetlink_mapdata::gis::listed;
use streetlink_mapdata::{Area, MapSummary, Skipped};
use streetlink_traffic::TraceSummary;

use crate::format::{count, counted, percent};

pub type Facts = Vec<(&'static str, String)>;

pub fn map(map: &MapSummary) -> Facts {
    let from = map.buildings_file.as_ref().map(|file| format!(", from {file}")).unwrap_or_default();
    let mut facts = vec![
        ("extent", extent(map.width_km, map.height_km, map.extent)),
        ("streets", format!("{}, {:.2} km in all", count(map.streets as u64), map.street_km)),
        (
            "junctions",
            format!("{}, {} with signals", count(map.junctions as u64), count(map.signalised_junctions as u64)),
        ),
        ("buildings", count(map.buildings as u64) + &from),
        ("traffic keeps", if map.keeps_left { "left" } else { "right" }.to_owned()),
    ];
    facts.extend(skipped(&map.skipped));
    facts
}

pub fn trace(trace: &TraceSummary) -> Facts {
    let mut facts = vec![("format", trace.format.clone())];
    let mut columns = trace.columns.clone();
    let named: Vec<String> = columns
        .all_roles()
        .iter()
        .filter_map(|(role, column)| Some(format!("{role}={}", column.as_ref()?.0)))
        .collect();
    facts.extend((!named.is_empty()).then(|| ("columns", named.join(", "))));
    facts.extend([
        ("coordinates", trace.coordinates.clone()),
        ("extent", extent(trace.width_km, trace.height_km, trace.extent)),
        ("time", format!("{} to {} ({})", trace.start, trace.end, duration(trace.duration_s))),
        (
            "vehicles",
            format!(
                "{}, with at most {} at once, at {}",
                count(trace.vehicles as u64),
                count(trace.peak_vehicles as u64),
                trace.peak_at
            ),
        ),
        ("driven", format!("{:.2} km", trace.vehicle_km)),
        ("fixes kept", count(trace.fixes)),
    ]);
    let mut types: Vec<(&String, &usize)> = trace.vehicle_types.iter().collect();
    types.sort_by_key(|(_, vehicles)| std::cmp::Reverse(**vehicles));
    let types: Vec<String> =
        types.iter().map(|(name, vehicles)| format!("{name} ({})", count(**vehicles as u64))).collect();
    facts.extend((!types.is_empty()).then(|| ("types", listed(&types, 10))));
    facts.extend(
        trace.on_street_ratio.map(|ratio| ("on the streets", format!("{} of them, within 15 m", percent(ratio)))),
    );
    facts.extend(skipped(&trace.skipped));
    let repairs = [
        (trace.gaps, counted(trace.gaps, "long gap") + " left open"),
        (trace.routed_steps, counted(trace.routed_steps, "long step") + " led along the streets"),
        (trace.moved_out_of_buildings, count(trace.moved_out_of_buildings) + " moved from a building to the street"),
    ];
    let repairs: Vec<String> = repairs.into_iter().filter(|(count, _)| *count > 0).map(|(_, text)| text).collect();
    facts.extend((!repairs.is_empty()).then(|| ("tracks", repairs.join("; "))));
    facts
}

fn extent(width_km: f64, height_km: f64, area: Option<Area>) -> String {
    let place = area.map_or("with no place on Earth".to_owned(), |area| format!("within {area:.4}"));
    format!("{width_km:.1} by {height_km:.1} km, {place}")
}

fn skipped(skipped: &Skipped) -> Option<(&'static str, String)> {
    let parts: Vec<String> = skipped.iter().map(|(what, number)| format!("{what} ({})", count(number))).collect();
    (!parts.is_empty()).then(|| ("left out", parts.join("; ")))
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..600.0 => format!("{} s", (10.0 * seconds).round() / 10.0),
        ..7200.0 => format!("{:.0} min", seconds / 60.0),
        ..172_800.0 => format!("{:.1} h", seconds / 3600.0),
        _ => format!("{:.1} days", seconds / 86_400.0),
    }
}
