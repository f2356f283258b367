//! Tables with a vehicle in each line, whose last columns come again for each of its fixes, as in the pNEUMA data.

use super::cells;
use super::titles::{self, Role};

#[derive(Clone, Copy)]
pub(super) struct Repeat {
    /// The first column that is repeated.
    pub(super) start: usize,
    pub(super) period: usize,
}

impl Repeat {
    /// The header names the columns once, or again and again as in `lat1,lon1,time1,lat2,…`.
    pub(super) fn find(header: &[String], rows: &[&[String]]) -> Option<Self> {
        let filled = |row: &[String]| row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let stems: Vec<&str> = header[..filled(header)].iter().map(|title| stem(title)).collect();
        let first = |roles: &[Role]| {
            stems.iter().take(200).position(|title| titles::role(title).is_some_and(|(role, _)| roles.contains(&role)))
        };
        let columns = [first(&[Role::Lon, Role::X])?, first(&[Role::Lat, Role::Y])?, first(&[Role::Time])?];
        let (least, most) = (*columns.iter().min()?, *columns.iter().max()?);

        let again = stems[least + 1..].iter().position(|title| *title == stems[least]).map(|index| index + 1);
        if let Some(period) = again.filter(|&period| least + period > most) {
            let is_repeated = |&column: &usize| stems.get(column + period) == Some(&stems[column]);
            let start = (0..=least).rev().take(period).take_while(is_repeated).last()?;
            return columns.iter().all(is_repeated).then_some(Self { start, period });
        }
        let longest = rows.iter().max_by_key(|row| filled(row))?;
        let is_next_fix = |period: usize| {
            let pair = |column: usize| {
                cells::coordinate(longest.get(column)?).zip(cells::coordinate(longest.get(column + period)?))
            };
            let is_near = |&column: &usize| {
                pair(column).is_some_and(|(one, next)| {
                    (one - next).abs()
                        < 0.01 * one.abs()
                            + if one.abs() > 0.0 && cells::decimals(&longest[column]) > 3 { 0.01 } else { 50.0 }
                })
            };
            columns[..2].iter().all(is_near)
                && longest
                    .get(columns[2] + period)
                    .is_some_and(|time| cells::Kind::of(time) == cells::Kind::of(&longest[columns[2]]))
        };
        // The last line of a file may be cut short.
        let fits = |period: usize| {
            rows.iter().filter(|row| filled(row).saturating_sub(stems.len()) % period != 0).count() <= rows.len() / 4
        };
        let period = (stems.len() - least..=stems.len().min(200))
            .find(|&period| filled(longest) >= stems.len() + period && fits(period) && is_next_fix(period))?;
        Some(Self { start: stems.len() - period, period })
    }

    /// Leaves the titles of one fix, without their numbers.
    pub(super) fn keep_first(self, titles: &mut Vec<String>) {
        titles.truncate(self.start + self.period);
        titles[self.start..].iter_mut().for_each(|title| *title = stem(title).to_owned());
    }
}

/// `lat` for `lat_1`.
fn stem(title: &str) -> &str {
    let stem = title.trim_end_matches(|letter: char| letter.is_ascii_digit());
    if stem.ends_with("eE") { title } else { stem.trim_end_matches(['_', ' ', '.']) }
}
