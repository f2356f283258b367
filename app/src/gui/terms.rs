//! Explains the term under the pointer, in whatever text the window has painted there.

use std::sync::LazyLock;

use egui::epaint::TextShape;
use egui::{Context, Id, Order, PopupAnchor, Pos2, RichText, Shape, Tooltip};
use streetlink_protocols::ProtocolSpec;

use super::glossary::{self, Row};
use super::theme;

/// These are terms only in some phrases, and otherwise everyday words.
const PHRASES: [(&str, &[&str]); 2] = [
    ("up", &["is up", "are up", "(up)", "streets up", "time up", "connected"]),
    ("down", &["is down", "are down", "(down)", "street down", "not connected"]),
];

/// Each way to write a term, the longest first.
static TERMS: LazyLock<Vec<(Vec<char>, Row)>> = LazyLock::new(|| {
    let rows = || glossary::topics("").into_iter().flat_map(|topic| topic.rows);
    let own = rows().flat_map(|row| {
        let phrases = |word| PHRASES.iter().find(|(own, _)| *own == word).map_or(vec![word], |(_, all)| all.to_vec());
        row[0].split(", ").flat_map(phrases).map(move |phrase| (phrase, row))
    });
    // Of the field's words, only the abbreviations are unmistakable.
    let is_abbreviation = |word: &&str| word.chars().filter(char::is_ascii_uppercase).count() > 1;
    let short =
        rows().flat_map(|row| row[1].split([' ', ',', '(', ')']).filter(is_abbreviation).map(move |own| (own, row)));
    let protocols = ProtocolSpec::all().into_iter().map(|own| (own.title(), [own.title(), "", own.summary()]));
    let mut terms: Vec<_> = own.chain(protocols).chain(short).map(|(text, row)| (letters(text), row)).collect();
    terms.sort_by_key(|(letters, _)| std::cmp::Reverse(letters.len()));
    terms
});

fn letters(text: &str) -> Vec<char> {
    text.chars().map(|letter| if letter.is_whitespace() { ' ' } else { letter.to_ascii_lowercase() }).collect()
}

/// The term that takes in the letter at `index`, as a whole word or its plural.
fn term_at(text: &str, index: usize) -> Option<Row> {
    let text = letters(text);
    let is_edge = |at: usize| text.get(at).is_none_or(|letter| !letter.is_alphanumeric());
    let is_at = |term: &[char], start: usize| {
        let end = start + term.len() + usize::from(text.get(start + term.len()) == Some(&'s'));
        text[start..].starts_with(term) && index < end && is_edge(start.wrapping_sub(1)) && is_edge(end)
    };
    let holds = |term: &[char]| (index.saturating_sub(term.len())..text.len().min(index + 1)).any(|at| is_at(term, at));
    TERMS.iter().find(|(term, _)| holds(term)).map(|(_, row)| *row)
}

fn term_under(TextShape { pos, galley, angle, .. }: &TextShape, pointer: Pos2) -> Option<Row> {
    let at = pointer - pos.to_vec2();
    galley.rows.iter().find(|row| *angle == 0.0 && row.rect().contains(at))?;
    term_at(galley.text(), galley.cursor_from_pos(at.to_vec2()).index.into())
}

/// Call this once all else is painted. A control's own tooltip goes first.
pub(super) fn tooltip_ui(context: &Context) -> Option<()> {
    let (pointer, still_s) = context.input(|input| {
        let still_s = input.pointer.time_since_last_movement().min(input.time_since_last_scroll());
        let pointer = input.pointer.hover_pos().filter(|_| !input.pointer.any_down());
        pointer.filter(|_| input.pointer.time_since_last_click() > still_s).zip(Some(still_s))
    })?;
    let (id, layer) = (Id::unique("term"), context.layer_id_at(pointer)?);
    let row = context.graphics(|layers| {
        let mut shapes = layers.get(layer)?.all_entries().filter(|shape| shape.clip_rect.contains(pointer));
        shapes.find_map(|shape| if let Shape::Text(text) = &shape.shape { term_under(text, pointer) } else { None })
    })?;
    let delay_s = context.global_style().interaction.tooltip_delay + 0.2;
    if still_s < delay_s {
        context.request_repaint_after_secs(delay_s - still_s);
        return None;
    }
    let is_other = |own: &egui::LayerId| own.order == Order::Tooltip && own.id != Tooltip::tooltip_id(id, 0);
    if !context.memory(|memory| memory.areas().visible_layer_ids().iter().any(is_other)) {
        Tooltip::always_open(context.clone(), layer, id, PopupAnchor::Pointer).gap(12.0).show(|ui| {
            let [own, field, meaning] = row;
            ui.label(RichText::new(own).color(theme::colours(ui).accent));
            ui.label(meaning);
            if !field.is_empty() {
                theme::note_ui(ui, &format!("Also known as: {field}"));
            }
        });
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn term_is_found_as_a_word_its_plural_or_its_abbreviation_and_not_inside_another() {
        let text = "Set up 3 Roadside units by PDR: the street is up, and avoids GPCR's voids";
        let found = |word: &str| term_at(text, text.rfind(word).unwrap() + 1).map(|row| row[0]);
        assert_eq!([found("up 3"), found("avoids"), found("street")], [None; 3]);
        assert_eq!(
            ["Roadside", "PDR", "up,", "voids", "GPCR"].map(|word| found(word).unwrap()),
            ["roadside unit, unit", "delivered, delivery", "up, down", "void", "GPCR"]
        );
    }
}
