//! What one cell of a table holds.

use std::borrow::Cow;

use crate::Point;
pub use crate::parse_decimal as decimal;

use super::stamp::Stamp;

/// No coordinate is larger, whether in metres or in ten-millionths of a degree.
const LARGEST_COORDINATE: f64 = 1e10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Empty,
    Number,
    /// A date with a time of day.
    Stamp,
    Date,
    Clock,
    Point,
    /// Of points.
    List,
    Text,
}

impl Kind {
    pub fn of(cell: &str) -> Self {
        if is_empty(cell) {
            Self::Empty
        } else if let Some(stamp) = Stamp::parse(cell).filter(|_| cell.len() == 14 || decimal(cell).is_none()) {
            match (stamp.day, stamp.clock_s) {
                (Some(_), Some(_)) => Self::Stamp,
                (Some(_), None) => Self::Date,
                (None, _) => Self::Clock,
            }
        } else if decimal(cell).or_else(|| coordinate(cell)).is_some() {
            Self::Number
        } else if point(cell).is_some() {
            Self::Point
        } else if list(cell).is_some() {
            Self::List
        } else {
            Self::Text
        }
    }
}

/// Without blanks, and without what spreadsheets and scripts put round a value.
#[inline]
pub fn bare(cell: &str) -> &str {
    if matches!(cell.as_bytes(), [b'-' | b'0'..=b'9', .., b'0'..=b'9'] | []) {
        return cell;
    }
    let cell = cell.trim();
    let unquoted = |start: &str, end: char| cell.strip_prefix(start)?.strip_suffix(end);
    let inner = unquoted("=\"", '"').or_else(|| unquoted("\"", '"')).or_else(|| unquoted("'", '\''));
    inner.or_else(|| cell.strip_prefix('\'')).unwrap_or(cell).trim()
}

/// With one plain blank for each run of blanks of any kind, and without the characters that have no width.
#[inline]
pub fn name(cell: &str) -> Cow<'_, str> {
    if cell.is_ascii() && !cell.contains("  ") {
        return cell.into();
    }
    let visible = cell.replace(['\u{ad}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{feff}'], "");
    visible.split_whitespace().collect::<Vec<_>>().join(" ").into()
}

/// Whether it starts as a geometry in well-known text (WKT) does.
pub fn is_wkt(cell: &str) -> bool {
    let kind = cell.split_once('(').map_or("", |(kind, _)| kind.rsplit(';').next().unwrap_or(kind));
    let kind = kind.split(' ').next().unwrap_or_default().to_ascii_uppercase();
    ["POINT", "LINESTRING", "POLYGON"].iter().any(|plain| kind.trim_start_matches("MULTI").starts_with(plain))
}

pub fn is_empty(cell: &str) -> bool {
    ["", "-", "na", "n/a", "#n/a", "nan", "null", "none", "\\n"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// The digits after the decimal mark.
pub fn decimals(cell: &str) -> usize {
    let digits =
        cell.rsplit_once(['.', ',']).map_or(0, |(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count());
    // Seconds of arc are as fine as four decimals of a degree.
    if cell.contains(['\'', '′']) { digits + 4 } else { digits }
}

/// A decimal number, or degrees such as `60.1769 N`, `W3.5°` and `60°10'37.2"N`.
#[inline]
pub fn coordinate(cell: &str) -> Option<f64> {
    decimal(cell).or_else(|| marked_degrees(cell)).filter(|value| value.abs() <= LARGEST_COORDINATE)
}

fn marked_degrees(cell: &str) -> Option<f64> {
    const HEMISPHERES: [char; 4] = ['N', 'E', 'S', 'W'];
    let unsigned = cell.strip_prefix(HEMISPHERES).or_else(|| cell.strip_suffix(HEMISPHERES)).unwrap_or(cell);
    let mut parts = unsigned.split(['°', 'º', '\'', '′', '"', '″', ' ']).filter(|part| !part.is_empty());
    let degrees = decimal(parts.next()?)?;
    let mut size = degrees.abs();
    for unit in [60.0, 3600.0] {
        size += parts.next().map_or(Some(0.0), decimal).filter(|part| (0.0..60.0).contains(part))? / unit;
    }
    // `E18` is a road and `12 34` two numbers.
    let is_marked = cell.contains(['°', 'º']) || unsigned.len() < cell.len() && cell.contains(['.', ',']);
    let is_negative = degrees.is_sign_negative() || cell.contains(['S', 'W']);
    (is_marked && parts.next().is_none()).then_some(if is_negative { -size } else { size })
}

/// `POINT(a b)`, `(a, b)`, `[a, b]` or `a, b`, in the order written.
pub fn point(cell: &str) -> Option<Point> {
    let inner = match cell.split_once(['(', '[']) {
        Some((before, inner)) if before.is_empty() || before.to_ascii_uppercase().contains("POINT") => {
            inner.strip_suffix([')', ']'])?
        }
        None if cell.matches('.').count() == 2 => cell,
        _ => return None,
    };
    pair(inner)
}

/// A height or a measure may follow the two.
fn pair(text: &str) -> Option<Point> {
    let text = text.trim();
    let marks: &[char] = if text.contains('.') || !text.contains([' ', ';']) { &[' ', ',', ';'] } else { &[' ', ';'] };
    let mut numbers =
        text.split(marks).filter(|part| !part.is_empty()).map(|part| coordinate(part.trim_end_matches(',')));
    let at = Point::new(numbers.next()??, numbers.next()??);
    (numbers.nth(2).is_none()).then_some(at)
}

/// `[[a, b], [c, d]]`, `[(a, b), (c, d)]` or `LINESTRING(a b, c d)`, which may be empty.
pub fn list(cell: &str) -> Option<Vec<Point>> {
    let (before, inner) = cell.split_once(['(', '['])?;
    let inner = inner.strip_suffix([')', ']'])?.trim();
    if before.to_ascii_uppercase().contains("LINESTRING") {
        return inner.split(',').map(pair).collect();
    }
    let parts = inner.split_inclusive([')', ']']).map(|part| part.trim_start_matches([',', ' ']));
    parts.map(point).collect::<Option<_>>().filter(|_| before.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coordinates_in_every_spelling() {
        for cell in [
            "-60.175",
            "-60,175",
            "−60.175",
            "60.175 S",
            "W60.175°",
            "60°10'30\"S",
            "-60° 10.5′",
            " '-60.175",
            "=\"-60.175\"",
        ] {
            assert!(coordinate(bare(cell)).is_some_and(|degrees| (degrees + 60.175).abs() < 1e-9), "{cell}");
        }
        for cell in
            ["POINT(1.5 -2)", "SRID=4326;Point Z (1.5 -2 30)", "(1.5, -2)", "[1.5,-2]", "1.5,-2.0", "POINT(1,5 -2)"]
        {
            assert_eq!(point(cell), Some(Point::new(1.5, -2.0)), "{cell}");
        }
        for cell in ["[[1,2],[3,4.5]]", "[(1, 2), (3, 4.5)]", "LINESTRING (1 2, 3 4.5)"] {
            assert_eq!(
                (Kind::of(cell), list(cell)),
                (Kind::List, Some(vec![Point::new(1.0, 2.0), Point::new(3.0, 4.5)])),
                "{cell}"
            );
        }
    }

    #[test]
    fn names_and_damaged_numbers_are_text() {
        for cell in ["E18", "12 34", "60.176.989", "inf", "Bus (14)"] {
            assert_eq!(Kind::of(cell), Kind::Text, "{cell}");
        }
    }
}
