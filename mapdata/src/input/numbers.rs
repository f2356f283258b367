//! Numbers as input files write them.

/// No coordinate or time is larger: UTM northings reach 1e7 and Unix times 2e9.
const LARGEST_NUMBER: f64 = 1e10;

/// A finite number from a table, with a point or a comma as its decimal mark, and any dash as its minus.
#[inline]
pub fn parse_decimal(cell: &str) -> Option<f64> {
    let plain = |text: &str| text.parse().ok().filter(|number: &f64| number.is_finite());
    plain(cell).or_else(|| plain(&cell.replacen(',', ".", 1).replacen(['−', '–'], "-", 1)))
}

/// A coordinate, a time or a speed. Never infinite, and never not a number.
#[inline]
pub fn parse_number(text: &str) -> Option<f64> {
    text.trim_ascii().parse().ok().filter(|value: &f64| value.abs() <= LARGEST_NUMBER)
}

/// The number that a value starts with, so that `50; 40` is 50 and `25 mph` is 25.
pub(crate) fn parse_leading_number(value: &str) -> Option<f64> {
    value.split(|letter: char| !matches!(letter, '0'..='9' | '.' | '-')).next()?.parse().ok()
}
