//! The parameters that the location services have in common.

use crate::Field;

/// The parameters that every service has.
pub(super) fn lookup_fields<'a>(cache_s: &'a mut f64, retries: &'a mut u32) -> [Field<'a>; 2] {
    [
        Field::number("cache_s", cache_s, 0.0..=60.0, "A position is used until it is this old."),
        Field::count("retries", retries, 0..=10, "How often an unanswered lookup is repeated."),
    ]
}

/// The parameters of the services that keep servers up to date.
pub(super) fn server_fields<'a>([cell_m, update_distance_m, refresh_s, timeout_s]: [&'a mut f64; 4]) -> [Field<'a>; 4] {
    [
        Field::number(
            "cell_m",
            cell_m,
            0.0..=20_000.0,
            "The side of the smallest square. With 0 its diagonal is the radio's range.",
        ),
        Field::number(
            "update_distance_m",
            update_distance_m,
            1.0..=10_000.0,
            "A vehicle reports to its nearest servers when it has moved this far.",
        ),
        Field::number(
            "refresh_s",
            refresh_s,
            1.0..=600.0,
            "It reports at least this often. A server forgets after 2.5 times as long.",
        ),
        Field::number("timeout_s", timeout_s, 0.1..=30.0, "How long a source waits for an answer."),
    ]
}
