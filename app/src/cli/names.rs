//! The options that pick entries by name, such as `--protocols`.

use streetlink_mapdata::InputError;
use streetlink_study::nearest;

/// The named entries among `all`, with the parameters that the study gives them if they are `listed` there.
pub(super) fn chosen<T: Clone>(
    (option, noun): (&str, &str),
    names: &[String],
    [all, listed]: [&[T]; 2],
    name_of: fn(&T) -> &'static str,
) -> Result<Vec<T>, InputError> {
    let mut chosen: Vec<T> = Vec::new();
    for name in names.iter().map(|name| name.trim()).filter(|name| !name.is_empty()) {
        let is_named = |entry: &&T| name_of(entry).eq_ignore_ascii_case(name);
        let default = all.iter().find(is_named).ok_or_else(|| {
            let known: Vec<&str> = all.iter().map(name_of).collect();
            InputError::new(option, format!("there is no {noun} `{name}`"), nearest(name, &known))
        })?;
        if !chosen.iter().any(|entry| is_named(&entry)) {
            let entries: Vec<T> = listed.iter().filter(is_named).cloned().collect();
            chosen.extend(if entries.is_empty() { vec![default.clone()] } else { entries });
        }
    }
    Ok(chosen)
}
