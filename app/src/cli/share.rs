//! Reads a share from the command line.

/// `0.4` or `40%`.
pub(super) fn share(text: &str) -> Result<f64, &'static str> {
    let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |percent| (percent, 100.0));
    number.parse().map(|number: f64| number / whole).map_err(|_| "write a share, such as 0.4 or 40%")
}
