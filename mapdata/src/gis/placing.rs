//! Turns a raw layer's numbers into degrees. Where the file does not say what they are, a reading must put them on the map.

use super::raw::{self, RawLayer, System};
use super::{Crs, LayerContext, short_name};
use crate::{InputError, LonLat, Point, Remedy, SumoFrame};

/// A feature this near to the map's streets speaks for a reading.
const NEAR_M: f64 = 500.0;
/// So many features, from all over the layer, are tried.
const SAMPLED: usize = 2000;

enum Reading {
    Degrees,
    System(Box<Crs>),
    Network(SumoFrame),
    /// In the map's zone, with nothing but the map to go by.
    Utm(SumoFrame),
}

impl Reading {
    fn geo(&self, at: Point, is_swapped: bool) -> Option<LonLat> {
        let at = if is_swapped { Point::new(at.y, at.x) } else { at };
        match self {
            Self::Degrees => Some(LonLat { lon: at.x, lat: at.y }).filter(|at| at.is_on_earth()),
            Self::System(crs) => crs.geo(at),
            Self::Network(frame) | Self::Utm(frame) => frame.geo_from_xy(at),
        }
    }
}

/// Says whether the layer is now in degrees. If not, it is left in the metres of a map that has no place on Earth.
pub(super) fn place(
    layer: &mut RawLayer,
    name: &str,
    context: &LayerContext,
    notes: &mut Vec<String>,
) -> Result<bool, InputError> {
    if !context.is_on_earth && !matches!(layer.system, System::Degrees | System::Named(_)) {
        return Ok(false);
    }
    let features = layer.features.iter().step_by(layer.features.len().div_ceil(SAMPLED).max(1));
    let sample: Vec<Point> = features.map(|feature| feature.shapes[0].points()[0]).collect();
    let readings = readings(&layer.system, &sample, context)
        .map_err(|(problem, remedy)| InputError::new(name, problem, remedy))?;
    let reach = context.extent.map(|extent| extent.padded(NEAR_M));
    let is_near = |at: LonLat| reach.is_some_and(|reach| reach.contains(at));
    let hits = |reading: &Reading, is_swapped| {
        sample.iter().filter_map(|&at| reading.geo(at, is_swapped)).filter(|&at| is_near(at)).count()
    };
    let orders: &[bool] =
        if matches!(layer.system, System::Degrees | System::Named(_)) { &[false] } else { &[false, true] };
    let proven = orders
        .iter()
        .flat_map(|&is_swapped| readings.iter().map(move |reading| (reading, is_swapped)))
        .find(|&(reading, is_swapped)| hits(reading, is_swapped) > 0);
    // What the file or the user says holds even off the map, and so do numbers that can only be degrees.
    let is_stated = |reading: &&Reading| {
        matches!(reading, Reading::System(_) | Reading::Degrees)
            && (layer.system != System::Unordered || reach.is_some())
    };
    let Some((reading, is_swapped)) =
        proven.or_else(|| readings.iter().find(is_stated).map(|reading| (reading, false)))
    else {
        let (first, few) = (&layer.features[0], &sample[..sample.len().min(200)]);
        let codes = reach
            .map(|_| {
                Crs::codes_where(|crs| {
                    few.iter().step_by(few.len().div_ceil(40)).filter_map(|&at| crs.geo(at)).any(is_near)
                })
            })
            .unwrap_or_default();
        let codes: Vec<String> = codes.iter().take(4).map(|code| format!("EPSG:{code}")).collect();
        let (problem, remedy) = match &codes[..] {
            _ if readings.iter().any(|reading| matches!(reading, Reading::Degrees)) => (
                "nothing says whether the longitude or the latitude comes first".to_owned(),
                "Give them in two columns with the titles `lon` and `lat`".to_owned(),
            ),
            [] => (not_degrees(sample[0]), Remedy::GiveCrs.with("EPSG:25832, or export it in EPSG:4326")),
            _ => (
                not_degrees(sample[0]),
                Remedy::GiveCrs.with(format!("{}, which would put it on the map", codes.join(" or "))),
            ),
        };
        return Err(raw::fault(name, layer.is_table, first.number, problem, remedy));
    };

    let short = short_name(name);
    if is_swapped && layer.system != System::Unordered {
        notes.push(format!("In {short}, x is taken as north and y as east, because only that puts it on the map."));
    }
    if let Reading::Utm(_) = reading {
        notes.push(format!(
            "{short} names no coordinate system. It is read as UTM on WGS 84, which puts it on the map. {}.",
            Remedy::CorrectCrs
        ));
    }
    for feature in &mut layer.features {
        for at in feature.shapes.iter_mut().flat_map(|shape| shape.points_mut()) {
            let fault = || {
                raw::fault(
                    name,
                    layer.is_table,
                    feature.number,
                    format!("{} {} is no place on Earth", at.x, at.y),
                    "Correct it, or leave it empty".to_owned(),
                )
            };
            let LonLat { lon, lat } = reading.geo(*at, is_swapped).ok_or_else(fault)?;
            // To a centimetre.
            *at = if let Reading::Degrees = reading {
                Point::new(lon, lat)
            } else {
                (1e7 * Point::new(lon, lat)).round() / 1e7
            };
        }
    }
    Ok(true)
}

fn not_degrees(example: Point) -> String {
    format!("{} {} is not a longitude and a latitude, and the file names no coordinate system", example.x, example.y)
}

/// Those that may be right, the likeliest first. The error is a problem and a remedy.
fn readings(system: &System, sample: &[Point], context: &LayerContext) -> Result<Vec<Reading>, (String, String)> {
    const EXPORT: &str = "its EPSG code, or export it in EPSG:4326";
    let named = |text: &str| {
        Crs::named(text, sample.first().copied())
            .map(Box::new)
            .map_err(|problem| (problem, Remedy::GiveCrs.with(EXPORT)))
    };
    let given = context.options.crs.as_deref().map(named);
    if let System::Named(text) = system {
        return Ok(vec![Reading::System(named(text).or_else(|error| given.unwrap_or(Err(error)))?)]);
    }
    let (given, mut readings) = (given.transpose()?, Vec::new());
    let are_small =
        2 * sample.iter().filter(|at| at.abs().max_element() <= 180.0 && at.abs().min_element() <= 90.0).count()
            > sample.len();
    if are_small && *system != System::Metres && given.as_ref().is_none_or(|crs| !crs.is_geographic()) {
        readings.push(Reading::Degrees);
    }
    readings.extend(given.filter(|crs| are_small || !crs.is_geographic()).map(Reading::System));
    if *system != System::Degrees || !are_small {
        readings.extend(context.frame.clone().filter(SumoFrame::is_on_earth).map(Reading::Network));
        let middle = context.extent.map(|extent| LonLat { lon: extent.west, lat: extent.south });
        readings.extend(middle.filter(|_| context.options.crs.is_none()).map(|at| Reading::Utm(SumoFrame::utm_at(at))));
    }
    Ok(readings)
}
