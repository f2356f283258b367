//! Which unit sent the messages of a log.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use streetlink_mapdata::{InputError, Point};

use crate::contact::Contact;
use crate::ground::Ground;
use crate::logs::{FARTHEST_M, Row};
use crate::notes::Notes;
use crate::track::LONGEST_GAP_S;

fn letters_and_digits(text: &str) -> Vec<String> {
    text.split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// The one unit whose whole name stands among the words of a text. `7` is also `RSU 7`.
fn unit_in(text: &str, ground: &Ground) -> Option<usize> {
    let words = letters_and_digits(text);
    let runs: BTreeSet<String> =
        (1..=words.len().min(6)).flat_map(|length| words.windows(length).map(<[String]>::concat)).collect();
    let names: Vec<String> = ground.units.iter().map(|unit| letters_and_digits(&unit.name).concat()).collect();
    let only = |holds: &dyn Fn(&String) -> bool| {
        let found: Vec<usize> = (0..names.len()).filter(|&unit| holds(&names[unit])).collect();
        (found.len() == 1).then(|| found[0])
    };
    // A number by itself in a longer text may be anything, such as a day.
    let is_in_text = |name: &String| runs.contains(name) && name.contains(char::is_alphabetic);
    let is_its_number =
        |name: &String| !words.is_empty() && name.trim_start_matches(char::is_alphabetic) == words.concat();
    only(&|name| *name == words.concat()).or_else(|| only(&is_in_text)).or_else(|| only(&is_its_number))
}

/// By the log's column of senders, by the name of its file, or else by what is nearest.
pub(crate) fn by_unit(
    received: &[(&Row, Point)],
    file: &Path,
    ground: &Ground,
    notes: &mut Notes,
) -> Result<BTreeMap<usize, Vec<Contact>>, InputError> {
    let mut senders: BTreeMap<&str, Vec<Contact>> = BTreeMap::new();
    for &(&Row { time_s, power_dbm, counter, ref sender, .. }, position) in received {
        senders.entry(sender).or_default().push(Contact { time_s, position, power_dbm, counter });
    }
    let (name, mut units) = (file.display(), BTreeMap::<usize, Vec<Contact>>::new());
    let is_any_named = senders.keys().any(|sender| unit_in(sender, ground).is_some());
    let of_file = unit_in(&file.file_stem().unwrap_or_default().to_string_lossy(), ground);
    let of_file = of_file.or((ground.units.len() == 1).then_some(0)).filter(|_| senders.len() == 1);
    for (sender, contacts) in &senders {
        let named = unit_in(sender, ground).or(of_file);
        let parts = match named {
            Some(unit) => vec![(unit, &contacts[..])],
            None if is_any_named => {
                notes
                    .warnings
                    .push(format!("{name} has messages from `{sender}`, which is no listed unit. They are left out."));
                continue;
            }
            None => by_nearness(contacts, ground),
        };
        let taken: BTreeSet<usize> = parts.iter().map(|(unit, _)| *unit).collect();
        if let Some(&unit) = taken.iter().find(|unit| !is_any_named && units.contains_key(unit)) {
            let problem =
                format!("two of its senders, one of them `{sender}`, seem to be the unit {}", ground.units[unit].name);
            return Err(InputError::new(name, problem, "Give each unit the name that the log has for it"));
        }
        if named.is_none() {
            let names: Vec<&str> = taken.iter().map(|&unit| ground.units[unit].name.as_str()).collect();
            let is_rivalled = |contact: &&Contact| !taken.contains(&ground.nearest(&[contact.position]).0);
            let is_doubtful = 10 * contacts.iter().filter(is_rivalled).count() > contacts.len();
            let list = if is_doubtful { &mut notes.doubts } else { &mut notes.warnings };
            list.push(format!(
                "{name} names no listed unit{}, so the nearest is taken for the sender: {}. To settle it, put the unit's name \
                 into the file's name or into a column `unit`.",
                if sender.is_empty() { String::new() } else { format!(" with `{sender}`") },
                names.join(", ")
            ));
        }
        for (unit, contacts) in parts {
            let near = contacts.iter().filter(|contact| ground.distance_m(unit, contact.position) < FARTHEST_M);
            units.entry(unit).or_default().extend(near);
        }
    }
    // A log may spell one unit in several ways.
    units.values_mut().for_each(|contacts| contacts.sort_by(|one, other| one.time_s.total_cmp(&other.time_s)));
    units.retain(|_, contacts| !contacts.is_empty());
    Ok(units)
}

/// One unit for all contacts, unless those between long silences lie much nearer to units of their own.
fn by_nearness<'a>(contacts: &'a [Contact], ground: &Ground) -> Vec<(usize, &'a [Contact])> {
    let nearest = |contacts: &[Contact]| {
        let places = contacts.iter().step_by(contacts.len().div_ceil(200)).map(|contact| contact.position);
        ground.nearest(&places.collect::<Vec<_>>())
    };
    let parts: Vec<_> = contacts.chunk_by(|one, next| next.time_s - one.time_s <= LONGEST_GAP_S).collect();
    let apart_m = parts.iter().map(|part| nearest(part).1 * part.len() as f64).sum::<f64>() / contacts.len() as f64;
    match nearest(contacts) {
        (unit, together_m) if together_m < 1.5 * apart_m => vec![(unit, contacts)],
        _ => parts.into_iter().map(|part| (nearest(part).0, part)).collect(),
    }
}
