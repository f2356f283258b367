//! The options that add a hazard warning to a study.

use streetlink_mapdata::InputError;
use streetlink_protocols::geocast::Scheme;
use streetlink_sim::Site;
use streetlink_study::{Hazard, HazardArea, Study};

use super::names::chosen;

#[derive(clap::Args)]
pub(super) struct HazardArguments {
    /// Warn the vehicles within a radius in metres of a hazard. On a map with no place on Earth, give X,Y in metres
    #[arg(long, value_name = "LON,LAT,RADIUS", value_parser = circle, allow_hyphen_values = true)]
    hazard: Option<[f64; 3]>,
    /// How the warning is spread, among flooding, contention, etsi and hop-scoped [default: the first three]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    geocast: Option<Vec<String>>,
}

fn circle(text: &str) -> Result<[f64; 3], &'static str> {
    let numbers: Option<Vec<f64>> =
        text.split(',').map(|part| part.trim().parse().ok().filter(|number: &f64| number.is_finite())).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or("write longitude, latitude and metres, such as 24.944,60.170,500")
}

impl HazardArguments {
    pub(super) fn apply(&self, study: &mut Study) -> Result<(), InputError> {
        if let Some([x, y, radius_m]) = self.hazard {
            let centre = if study.map.is_real() { Site::LonLat(x, y) } else { Site::Xy(x, y) };
            study.hazard = Some(Hazard {
                area: HazardArea::Circle { centre, radius_m },
                at: None,
                ..study.hazard.take().unwrap_or_default()
            });
        }
        if let Some(names) = &self.geocast {
            let lack =
                || InputError::new("--geocast", "the study has no hazard to warn of", "Add --hazard LON,LAT,RADIUS");
            let hazard = study.hazard.as_mut().ok_or_else(lack)?;
            hazard.schemes = chosen(("--geocast", "scheme"), names, [&Scheme::all(), &hazard.schemes], Scheme::name)?;
        }
        Ok(())
    }
}
