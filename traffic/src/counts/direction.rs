//! Which way the vehicles of a count drive.

use streetlink_mapdata::Point;
use streetlink_mapdata::table::{cells, titles};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    Both,
    /// A unit vector.
    Towards(Point),
    /// As a line is drawn, or against that.
    Along(bool),
    /// One direction, by a code that does not say which.
    Unknown,
}

impl Direction {
    /// `is_bearing` says whether a number is in degrees from north.
    pub(super) fn of(cell: &str, is_bearing: bool) -> Self {
        let towards = |degrees: f64| Self::Towards(Point::new(degrees.to_radians().sin(), degrees.to_radians().cos()));
        let joined = titles::all_words(cell).concat();
        let word = joined.strip_suffix("bound").or(joined.strip_suffix("ward")).unwrap_or(&joined);
        let is_in = |list: &str| list.split(' ').any(|own| own == word || own == joined);
        let compass = [
            "n nb north nord norte",
            "ne neb northeast",
            "e eb east ost est este",
            "se seb southeast",
            "s sb south süd sud sur",
            "sw swb southwest",
            "w wb west ouest oeste",
            "nw nwb northwest",
        ];
        match compass.into_iter().position(is_in) {
            Some(index) => towards(45.0 * index as f64),
            None if let Some(degrees) = cells::decimal(cell).filter(|_| is_bearing) => towards(degrees),
            None if word.is_empty()
                || is_in(
                    "both bothways bothdirections twoway 2way all total sum combined c bi bidirectional ns ew nbsb ebwb beide gesamt querschnitt ambos molemmat",
                ) =>
            {
                Self::Both
            }
            None if is_in("forward fwd ft ab along") => Self::Along(true),
            None if is_in("backward reverse bwd tf ba against") => Self::Along(false),
            None => Self::Unknown,
        }
    }
}
