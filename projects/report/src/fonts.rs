//! The type of PDF and PNG: Noto Sans, which is built in, and the system's fonts for the scripts that it lacks.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use resvg::usvg::fontdb::{Database, ID, Stretch, Style, Weight};
use rustybuzz::{Face, UnicodeBuffer};

pub(crate) const FAMILY: &str = "Noto Sans";

/// Regular and bold.
static OWN: LazyLock<[Option<Face<'static>>; 2]> =
    LazyLock::new(|| [notosans::REGULAR_TTF, notosans::BOLD_TTF].map(|font| Face::from_slice(font, 0)));
/// Only looked for once a letter needs them.
static SYSTEM: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts
});
/// The font that each such letter is set in, if any has it.
static FALLBACKS: LazyLock<Mutex<HashMap<char, Option<ID>>>> = LazyLock::new(Mutex::default);

/// A part of a line in one font.
pub(crate) struct Run<'a> {
    pub(crate) text: &'a str,
    /// `None` is the built-in one.
    pub(crate) family: Option<&'static str>,
    /// For a size of 1.
    pub(crate) width: f64,
}

fn is_own(letter: char) -> bool {
    OWN[0].as_ref().is_some_and(|face| face.glyph_index(letter).is_some())
}

fn has(font: ID, letter: char) -> bool {
    let look = |data: &[u8], index| rustybuzz::ttf_parser::Face::parse(data, index).ok()?.glyph_index(letter);
    SYSTEM.with_face_data(font, look).flatten().is_some()
}

fn fallback(letter: char) -> Option<ID> {
    let find = || {
        let is_upright =
            |style, weight, stretch| (style, weight, stretch) == (Style::Normal, Weight::NORMAL, Stretch::Normal);
        let mut faces: Vec<_> =
            SYSTEM.faces().filter(|face| face.families.first().is_some_and(|(name, _)| name != FAMILY)).collect();
        faces.sort_by_key(|face| {
            let name = &face.post_script_name;
            (
                !is_upright(face.style, face.weight, face.stretch),
                name.contains("Serif") || name.contains("Mono"),
                name.clone(),
            )
        });
        faces.into_iter().map(|face| face.id).find(|&font| has(font, letter))
    };
    *FALLBACKS.lock().unwrap_or_else(PoisonError::into_inner).entry(letter).or_insert_with(find)
}

/// Whether some font can draw it.
pub(crate) fn can_draw(letter: char) -> bool {
    letter.is_control() || is_own(letter) || fallback(letter).is_some()
}

/// A space stays with the script before it, which keeps the words of a right-to-left name in their order.
pub(crate) fn runs(line: &str, is_bold: bool) -> Vec<Run<'_>> {
    let mut starts: Vec<(usize, Option<ID>)> = Vec::new();
    for (at, letter) in line.char_indices() {
        let last = starts.last().and_then(|(_, font)| *font);
        let font = match last.filter(|&font| (letter == ' ' || !is_own(letter)) && has(font, letter)) {
            None if !is_own(letter) => fallback(letter),
            font => font,
        };
        starts.extend((starts.is_empty() || font != last).then_some((at, font)));
    }
    let ends = starts.iter().skip(1).map(|(at, _)| *at).chain([line.len()]);
    let run = |(&(start, font), end): (&(usize, Option<ID>), usize)| {
        let text = &line[start..end];
        let width = match font {
            Some(font) => SYSTEM
                .with_face_data(font, |data, index| Some(width_in(&Face::from_slice(data, index)?, text)))
                .flatten(),
            None => OWN[usize::from(is_bold)].as_ref().map(|face| width_in(face, text)),
        };
        let family = font.and_then(|font| Some(SYSTEM.face(font)?.families.first()?.0.as_str()));
        Run { text, family, width: width.unwrap_or_default() }
    };
    starts.iter().zip(ends).map(run).collect()
}

fn width_in(face: &Face<'_>, text: &str) -> f64 {
    let mut buffer = UnicodeBuffer::new();
    buffer.push_str(text);
    let advances: i32 = rustybuzz::shape(face, &[], buffer).glyph_positions().iter().map(|glyph| glyph.x_advance).sum();
    f64::from(advances) / f64::from(face.units_per_em())
}

/// The built-in fonts, and those of the system that [`runs`] has named.
pub(crate) fn database() -> Arc<Database> {
    let mut fonts = Database::new();
    [notosans::REGULAR_TTF, notosans::BOLD_TTF].into_iter().for_each(|font| fonts.load_font_data(font.to_vec()));
    let mut used: Vec<ID> =
        FALLBACKS.lock().unwrap_or_else(PoisonError::into_inner).values().flatten().copied().collect();
    used.sort();
    used.dedup();
    used.into_iter().filter_map(|font| SYSTEM.face(font)).for_each(|face| _ = fonts.push_face_info(face.clone()));
    Arc::new(fonts)
}
