//! Colours that colour-blind readers can tell apart. Each comes with a line style, so colour never stands alone.

use streetlink_study::results::LossCause;

pub type Rgb = [u8; 3];

pub(crate) const INK: Rgb = [29, 35, 43];
pub(crate) const MUTED: Rgb = [88, 96, 107];
pub(crate) const RULE: Rgb = [225, 228, 232];

/// Okabe and Ito's colours, for protocols.
const SERIES: [Rgb; 6] = [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [86, 180, 233]];

pub fn series_colour(index: usize) -> Rgb {
    SERIES[index % SERIES.len()]
}

/// The label and the colour of a cause of loss, or of delivery.
pub fn fate(cause: Option<LossCause>) -> (&'static str, Rgb) {
    cause.map_or(("Delivered", SERIES[0]), |cause| (cause.title(), loss_colour(cause)))
}

pub fn loss_colour(cause: LossCause) -> Rgb {
    match cause {
        LossCause::NoPath => [200, 204, 210],
        LossCause::LocalMaximum => [230, 159, 0],
        LossCause::StaleNeighbour => [86, 180, 233],
        LossCause::Channel => [213, 94, 0],
        LossCause::Queue => [240, 228, 66],
        LossCause::HopLimit => [204, 121, 167],
        LossCause::NoRoute => [0, 158, 115],
        LossCause::DestinationLeft => [90, 96, 104],
        LossCause::Loop => [136, 34, 85],
        LossCause::Suppressed => [153, 153, 51],
        LossCause::VehicleLeft => [51, 34, 136],
        LossCause::OutOfTime => [255, 170, 187],
        LossCause::NotCarried => [120, 84, 48],
    }
}

/// How the streets within a span of reliability are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Band {
    pub label: &'static str,
    least: f64,
    pub colour: Rgb,
    /// In screen points.
    pub width: f32,
    pub dashed: bool,
}

pub const RELIABILITY_BANDS: [Band; 4] = [
    Band { label: "90–100%", least: 0.9, colour: [16, 78, 150], width: 4.0, dashed: false },
    Band { label: "60–90%", least: 0.6, colour: [86, 170, 226], width: 3.0, dashed: false },
    Band { label: "30–60%", least: 0.3, colour: [235, 164, 28], width: 2.2, dashed: false },
    Band { label: "0–30%", least: 0.0, colour: [196, 58, 22], width: 2.0, dashed: true },
];

/// An index into [`RELIABILITY_BANDS`].
pub fn band_of(reliability: f64) -> usize {
    RELIABILITY_BANDS.iter().position(|band| reliability >= band.least).unwrap_or(RELIABILITY_BANDS.len() - 1)
}

/// How a street is drawn whose share has changed by at least so much. The first that fits counts.
pub const CHANGE_BANDS: [Band; 4] = [
    Band { label: "up 50 points or more", least: 0.5, colour: [0, 90, 50], width: 4.0, dashed: false },
    Band { label: "up 10 to 50", least: 0.1, colour: [90, 180, 110], width: 2.8, dashed: false },
    Band { label: "within 10", least: -0.1, colour: [170, 175, 182], width: 1.4, dashed: false },
    Band { label: "down 10 or more", least: -1.0, colour: [128, 40, 140], width: 2.4, dashed: true },
];

/// An index into [`CHANGE_BANDS`].
pub fn change_band(change: f64) -> usize {
    CHANGE_BANDS.iter().position(|band| change >= band.least).unwrap_or(CHANGE_BANDS.len() - 1)
}

/// For the share of awareness messages that is lost: the least of each band, its label and its colour.
pub const FAILURE_BANDS: [(f64, &str, Rgb); 5] = [
    (0.0, "under 5%", [178, 216, 200]),
    (0.05, "5–10%", [116, 186, 168]),
    (0.1, "10–25%", [52, 146, 136]),
    (0.25, "25–50%", [12, 98, 104]),
    (0.5, "over 50%", [4, 48, 62]),
];

/// An index into [`FAILURE_BANDS`].
pub fn failure_band(lost: f64) -> usize {
    FAILURE_BANDS.iter().rposition(|(least, ..)| lost >= *least).unwrap_or(0)
}

/// The share of its square of the map that a band's symbol fills: the higher the band, the larger.
pub fn square_share(band: usize) -> f32 {
    0.42 + 0.1 * band as f32
}

pub(crate) fn css([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
