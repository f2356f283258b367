//! The controls that edit a study. A value that is not valid is explained under its field, and never enters the study.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use egui::{Align2, Button, ComboBox, Context, Id, Key, RichText, Slider, TextEdit, Ui};
use streetlink_protocols::{Choice, Field, Value};
use streetlink_report::format::{caption, count};
use streetlink_study::{Section, Study};

use super::theme::{self, row_ui};

pub(super) const CONTROL_WIDTH: f32 = 168.0;
const NUMBER_WIDTH: f32 = 68.0;

/// For the keys whose own words would puzzle. The others are their own labels.
const LABELS: [(&str, &str); 42] = [
    ("lead_s", "How early, s"),
    ("reception", "Messages received, %"),
    ("planned", "Planned, and not yet built"),
    ("upkeep_per_year", "Upkeep for a year"),
    ("life_years", "Life, years"),
    ("spacing_m", "A site every, m"),
    ("hour_share", "Share of the day, %"),
    ("one_off_window_ms", "One-off window, ms"),
    ("one_shots", "One-shot messages"),
    ("in_band_emission", "In-band emission"),
    ("least_subchannels", "Subchannels, at least"),
    ("margin_m", "Edge left out, m"),
    ("radio_db", "Radio may be off by, dB"),
    ("traffic_factor", "Traffic by a factor of"),
    ("each_protocol", "Run each protocol at these margins"),
    ("antenna_gain_dbi", "Antenna gain, dBi"),
    ("extra_loss_db", "Extra loss at 100 m, dB"),
    ("extra_loss_db_per_decade", "More per decade, dB"),
    ("deviation_db", "Its deviation, dB"),
    ("decorrelation_m", "Changes over, m"),
    ("height_m", "Antenna height, m"),
    ("far_exponent", "Exponent beyond it"),
    ("units", "New units"),
    ("coverage", "Coverage, %"),
    ("target", "Delivery wanted, %"),
    ("within_m", "Of packets within, m"),
    ("max_hops", "Hops, at most"),
    ("signalised_only", "Only at traffic lights"),
    ("cost", "Cost of a unit"),
    ("signalised_cost", "Cost at traffic lights"),
    ("equipped", "Equipped, %"),
    ("trucks", "Trucks, %"),
    ("tx_power_dbm", "Transmit power, dBm"),
    ("warmup_s", "Warm-up, s"),
    ("m", "Nakagami m"),
    ("pairs", "Flows"),
    ("packets", "Packets in a flow"),
    ("bytes", "Size, bytes"),
    ("stub_m", "Street ends, m"),
    ("roaming", "Vehicles never park"),
    ("queue_frames", "Queue, frames"),
    ("even_distances", "All distances alike"),
];

/// What is in a field while it differs from its value.
#[derive(Clone)]
struct Draft {
    text: String,
    /// The value before the typing began, which holds while the text is not valid.
    before: f64,
    /// The pass in which it was last shown. A field that has been out of sight starts afresh.
    pass: u64,
}

/// Whether a field in sight holds something that is not valid.
pub(super) fn has_fault(context: &Context) -> bool {
    let pass = context.data(|data| data.get_temp::<u64>(Id::unique("form fault")));
    pass.is_some_and(|pass| pass + 1 >= context.cumulative_pass_nr())
}

/// The equipment rate of one vehicle type.
pub(super) fn rate_ui(ui: &mut Ui, kind: &str, rate: &mut f64) {
    let help = "The share of the vehicles of this type that have a radio.";
    number_ui(ui, (&format!("{kind}, %"), help), rate, &Rule { range: 0.0..=1.0, scale: 100.0, is_whole: false });
}

/// A text that counts once the field is left. `hint` stands for none.
pub(super) fn text_ui(ui: &mut Ui, (label, help): (&str, &str), hint: &str, value: &mut Option<String>) {
    let id = ui.make_persistent_id(label);
    let mut typed = ui.data(|data| data.get_temp::<String>(id)).or(value.clone()).unwrap_or_default();
    let (label, field) = row_ui(ui, label, |ui| {
        ui.add_sized([CONTROL_WIDTH, 20.0], TextEdit::singleline(&mut typed).id(id).hint_text(hint))
    });
    if field.lost_focus() {
        *value = Some(typed.trim().to_owned()).filter(|text| !text.is_empty());
    }
    let is_typing = field.has_focus();
    ui.data_mut(|data| if is_typing { _ = data.insert_temp(id, typed) } else { data.remove::<String>(id) });
    label.union(field).on_hover_text(help);
}

/// One of some options, or none, for which `automatic` stands.
pub(super) fn optional_ui<T: Clone + PartialEq>(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<T>,
    automatic: &str,
    options: Vec<(T, String)>,
) {
    let chosen = options.iter().find(|(option, _)| Some(option) == value.as_ref());
    let chosen = chosen.map_or(automatic, |(_, text)| text).to_owned();
    combo_ui(ui, label, &chosen, |ui| {
        ui.selectable_value(value, None, "Automatic");
        options.into_iter().for_each(|(option, text)| _ = ui.selectable_value(value, Some(option), text));
    });
}

pub(super) fn fields_ui(ui: &mut Ui, study: &mut Study, section: Section, is_wanted: impl Fn(&str) -> bool) {
    study.fields_of(section).into_iter().filter(|field| is_wanted(field.key)).for_each(|field| field_ui(ui, field));
}

/// The spacing of rows of settings.
pub(super) fn compact(ui: &mut Ui) {
    (ui.spacing_mut().item_spacing.y, ui.spacing_mut().slider_width) = (4.0, 84.0);
}

pub(super) fn field_ui(ui: &mut Ui, Field { key, help, value }: Field<'_>) {
    let label =
        LABELS.iter().find(|(other, _)| *other == key).map_or_else(|| caption(key), |(_, label)| (*label).to_owned());
    match value {
        Value::Number(value, range) => {
            let scale = if label.ends_with('%') { 100.0 } else { 1.0 };
            number_ui(ui, (&label, help), value, &Rule { range, scale, is_whole: false });
        }
        Value::Count(value, range) => {
            let (mut number, range) = (f64::from(*value), f64::from(*range.start())..=f64::from(*range.end()));
            number_ui(ui, (&label, help), &mut number, &Rule { range, scale: 1.0, is_whole: true });
            *value = number as u32;
        }
        Value::Switch(value) => _ = ui.checkbox(value, label).on_hover_text(help),
        Value::Choice(choice) => options_ui(ui, &label, choice),
    }
}

struct Rule {
    range: RangeInclusive<f64>,
    /// What is shown is this many times the value.
    scale: f64,
    is_whole: bool,
}

impl Rule {
    fn text(&self, value: f64) -> String {
        ((value * self.scale * 1e9).round() / 1e9).to_string()
    }

    fn read(&self, text: &str) -> Result<f64, String> {
        let mut text: String = text.replace('−', "-").chars().filter(|letter| !letter.is_whitespace()).collect();
        text.truncate(text.trim_end_matches(|letter| letter == '%' && self.scale == 100.0).len());
        // Only a count or a sum of money is written with points between its thousands.
        let groups: Vec<&str> =
            text.split([',', if self.is_whole || *self.range.end() >= 1e9 { '.' } else { ',' }]).collect();
        let is_grouped = groups.len() > 1
            && groups[1..].iter().all(|group| group.len() == 3)
            && groups[0].trim_start_matches('-') != "0";
        let plain = match (is_grouped, self.is_whole) {
            (true, true) => groups.concat(),
            (true, false) => {
                let decimal =
                    text.replace(',', ".").parse::<f64>().ok().filter(|_| text.ends_with('0') || text.contains(','));
                let other = decimal.map(|decimal| format!(", or {decimal} if that is meant")).unwrap_or_default();
                return Err(format!("Write {} with no separator{other}.", groups.concat()));
            }
            (false, _) => text.replace(',', "."),
        };
        let number =
            plain.parse::<f64>().ok().filter(|number| number.is_finite() && (!self.is_whole || number.fract() == 0.0));
        number.map(|number| number / self.scale).filter(|value| self.range.contains(value)).ok_or_else(|| {
            let spelt = |value: f64| if value >= 1e4 { count(value as u64) } else { self.text(value) };
            let kind = if self.is_whole { "a whole number" } else { "a number" };
            format!("Enter {kind} from {} to {}.", spelt(*self.range.start()), spelt(*self.range.end()))
        })
    }
}

fn number_ui(ui: &mut Ui, (label, help): (&str, &str), value: &mut f64, rule: &Rule) {
    let (id, pass) = (ui.make_persistent_id(label), ui.cumulative_pass_nr());
    let is_current = |draft: &Draft| draft.pass + 2 >= pass && rule.read(&draft.text).unwrap_or(draft.before) == *value;
    let kept = ui.data(|data| data.get_temp::<Draft>(id)).filter(is_current);
    let mut draft = kept.unwrap_or(Draft { text: rule.text(*value), before: *value, pass });
    let colour = if rule.read(&draft.text).is_ok() { theme::colours(ui).ink } else { theme::colours(ui).alarm };
    let (label, field) = row_ui(ui, label, |ui| {
        let edit = TextEdit::singleline(&mut draft.text).id(id).align(Align2::RIGHT_CENTER).text_color(colour);
        let field = ui.add_sized([NUMBER_WIDTH, 20.0], edit);
        if rule.scale == 100.0 {
            ui.spacing_mut().slider_width = ui.spacing().slider_width.min(ui.available_width() - 4.0);
            let mut share = *value;
            let slider = ui.add(Slider::new(&mut share, rule.range.clone()).show_value(false).smart_aim(false));
            slider.widget_info(|| egui::WidgetInfo::slider(true, share, label.replace(", %", " share")));
            if slider.changed() {
                *value = (100.0 * share).round() / 100.0;
                draft.text = rule.text(*value);
            }
        }
        field
    });
    if field.gained_focus() {
        select_all(ui, id, &draft.text);
    }
    if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Escape)) {
        (*value, draft.text) = (draft.before, rule.text(draft.before));
    }
    let reading = rule.read(&draft.text);
    if field.changed() {
        *value = reading.clone().unwrap_or(draft.before);
    }
    if let Err(fault) = &reading {
        fault_ui(ui, fault);
    }
    let is_kept = field.has_focus() || reading.is_err();
    ui.data_mut(
        |data| if is_kept { _ = data.insert_temp(id, Draft { pass, ..draft }) } else { data.remove::<Draft>(id) },
    );
    label.union(field).on_hover_text(help);
}

pub(super) fn numbers_text(values: &[f64], scale: f64) -> String {
    let rule = Rule { range: -1e8..=1e8, scale, is_whole: false };
    values.iter().map(|&value| rule.text(value)).collect::<Vec<_>>().join(" ")
}

/// Several numbers, each shown `scale` times as large. An empty field is no number, and shows the `hint`.
pub(super) fn numbers_ui(ui: &mut Ui, (label, help): (&str, &str), values: &mut Vec<f64>, hint: &str, scale: f64) {
    let rule = Rule { range: -1e8..=1e8, scale, is_whole: false };
    let id = ui.make_persistent_id(label);
    let read = |text: &str| {
        let words = text.split([' ', ';']).map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty());
        words.map(|word| rule.read(word).ok().filter(|_| !word.contains(','))).collect::<Option<Vec<f64>>>()
    };
    let mut text = ui.data(|data| data.get_temp::<String>(id)).unwrap_or_else(|| numbers_text(values, scale));
    let (label, field) = row_ui(ui, label, |ui| {
        ui.add_sized([CONTROL_WIDTH, 20.0], TextEdit::singleline(&mut text).id(id).hint_text(hint))
    });
    match read(&text) {
        Some(numbers) if field.changed() => *values = numbers,
        Some(_) => {}
        None => fault_ui(ui, "Enter numbers with spaces between them, and a point before decimals."),
    }
    let is_kept = field.has_focus() || read(&text).is_none();
    ui.data_mut(|data| if is_kept { _ = data.insert_temp(id, text) } else { data.remove::<String>(id) });
    label.union(field).on_hover_text(help);
}

pub(super) fn fault_ui(ui: &mut Ui, fault: &str) {
    ui.label(RichText::new(fault).small().color(theme::colours(ui).alarm));
    let pass = ui.cumulative_pass_nr();
    ui.data_mut(|data| data.insert_temp(Id::unique("form fault"), pass));
}

/// So that typing replaces the number.
fn select_all(ui: &Ui, id: Id, text: &str) {
    use egui::text::{CCursor, CCursorRange};
    let mut state = TextEdit::load_state(ui, id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::default(), CCursor::new(text.chars().count()))));
    state.store(ui, id);
}

fn options_ui(ui: &mut Ui, label: &str, choice: &mut dyn Choice) {
    let words = |option: &str| {
        let spaced =
            |(at, letter): (usize, char)| (at > 0 && letter.is_uppercase()).then_some(' ').into_iter().chain([letter]);
        caption(&option.chars().enumerate().flat_map(spaced).collect::<String>().to_lowercase())
    };
    combo_ui(ui, label, &words(choice.options()[choice.selected()]), |ui| {
        for (index, option) in choice.options().iter().enumerate() {
            if ui.selectable_label(index == choice.selected(), words(option)).clicked() {
                choice.select(index);
            }
        }
    });
}

pub(super) fn combo_ui(ui: &mut Ui, label: &str, chosen: &str, list_ui: impl FnOnce(&mut Ui)) {
    combo_response(ui, label, chosen, list_ui);
}

fn combo_response(ui: &mut Ui, label: &str, chosen: &str, list_ui: impl FnOnce(&mut Ui)) -> egui::Response {
    let (_, control) = row_ui(ui, label, |ui| {
        let width = CONTROL_WIDTH.min(ui.available_width());
        ui.set_max_width(width);
        ComboBox::from_id_salt(label)
            .selected_text(chosen)
            .width(width)
            .truncate()
            .height(400.0)
            .show_ui(ui, list_ui)
            .response
    });
    control
}

/// One of the variants of an enum, each with a label and a line of help. Choosing the present one keeps its fields.
pub(super) fn variant_ui<T: Clone>(ui: &mut Ui, label: &str, value: &mut T, variants: &[(T, &str, &str)]) {
    let present = std::mem::discriminant(value);
    let is_present = |variant: &T| std::mem::discriminant(variant) == present;
    let [chosen, help] =
        variants.iter().find(|(variant, ..)| is_present(variant)).map_or([""; 2], |own| [own.1, own.2]);
    let control = combo_response(ui, label, chosen, |ui| {
        for (variant, title, help) in variants {
            if ui.selectable_label(is_present(variant), *title).on_hover_text(*help).clicked() && !is_present(variant) {
                *value = variant.clone();
            }
        }
    });
    if !help.is_empty() {
        control.on_hover_text(help);
    }
}

/// A tick for leaving a value to Streetlink. Taking the tick away gives it a field, which starts from `usual`.
pub(super) fn automatic_ui<T>(ui: &mut Ui, label: &str, value: &mut Option<T>, usual: T) {
    let mut is_automatic = value.is_none();
    if ui.checkbox(&mut is_automatic, label).changed() {
        *value = (!is_automatic).then_some(usual);
    }
}

/// A file that may be left out. Says whether the user wants to choose one.
pub(super) fn file_ui(ui: &mut Ui, words: (&str, &str), file: &mut Option<PathBuf>) -> bool {
    let mut files = Vec::from_iter(file.take());
    let is_asked = files_ui(ui, words, "Choose…", &mut files);
    *file = files.pop();
    is_asked
}

/// The same for any number of files. `none` stands for no file.
pub(super) fn files_ui(ui: &mut Ui, (label, help): (&str, &str), none: &str, files: &mut Vec<PathBuf>) -> bool {
    let name = match &files[..] {
        [] => none.to_owned(),
        [file] => file.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        many => format!("{} files", many.len()),
    };
    let (label, button) = row_ui(ui, label, |ui| {
        let right = ui.cursor().right();
        if !files.is_empty() && remove_ui(ui, &format!("Remove {name}")) {
            files.clear();
        }
        let width = (CONTROL_WIDTH - (right - ui.cursor().right())).min(ui.available_width());
        ui.add_sized([width, 20.0], Button::new(&name).truncate())
    });
    label.on_hover_text(help);
    button.clicked()
}

/// A small cross, which `label` names.
pub(super) fn remove_ui(ui: &mut Ui, label: &str) -> bool {
    let button = ui.add(Button::new("×").frame_when_inactive(false)).on_hover_text(label);
    button.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, ui.is_enabled(), label));
    button.clicked()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_as_people_type_them_or_not_at_all() {
        let number = Rule { range: -100.0..=1e6, scale: 1.0, is_whole: false };
        let (whole, share) = (
            Rule { range: 1.0..=2e5, scale: 1.0, is_whole: true },
            Rule { range: 0.0..=1.0, scale: 100.0, is_whole: false },
        );
        assert_eq!(
            ["2,5", "0,125", " −82 ", "1 500", "1.500"].map(|text| number.read(text).unwrap()),
            [2.5, 0.125, -82.0, 1500.0, 1.5]
        );
        assert_eq!(number.read("1,500").unwrap_err(), "Write 1500 with no separator, or 1.5 if that is meant.");
        assert!(Rule { range: 0.0..=1e9, ..number }.read("50.000").unwrap_err().starts_with("Write 50000 "));
        assert_eq!(["10,000", "10.000", "7.0"].map(|text| whole.read(text).unwrap()), [1e4, 1e4, 7.0]);
        assert_eq!(share.read("30 %"), Ok(0.3));
        for text in ["", "nan", "inf", "2.5", "0", "many", "1e9"] {
            assert_eq!(whole.read(text).unwrap_err(), "Enter a whole number from 1 to 200,000.");
        }
    }
}
