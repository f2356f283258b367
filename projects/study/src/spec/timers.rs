//! The timers of protocols against the time that a frame waits for the channel, which on sidelink is tens of milliseconds.

use streetlink_protocols::geocast::Scheme;
use streetlink_protocols::location::Service;
use streetlink_protocols::{Field, Parameters, ProtocolSpec, Value};
use streetlink_radio::{Access, RadioSettings};

use crate::{Hazard, Study};

/// The timers that assume that a frame gets on the air sooner.
const TIMERS: [&str; 5] =
    ["max_delay_ms", "answer_margin_ms", "ack_timeout_ms", "node_traversal_ms", "timeout_per_hop_ms"];
/// The waits for an answer that no parameter sets, in milliseconds.
const FIXED_WAITS: [(&str, &str, f64); 2] = [("dsr", "DSR", 30.0), ("hls", "HLS", 60.0)];
/// The best contender wins only if the contention timers differ by more than the waits for the channel do.
const CONTENTION_WINDOWS: f64 = 5.0;

/// The default of a timer on sidelink, if it has one of its own there.
fn suited_ms(key: &str, access: Access) -> Option<f64> {
    match key {
        "max_delay_ms" => Some(CONTENTION_WINDOWS * access.sidelink()?.one_off_window_ms),
        "answer_margin_ms" => access.delay_ms(),
        _ => None,
    }
}

/// Calls `visit` with the key and the value of each number of an entry, and with what gives its default under an access technology.
fn with_defaults(
    name: &str,
    fields: Vec<Field<'_>>,
    mut visit: impl FnMut(&'static str, &mut f64, &dyn Fn(Access) -> f64),
) {
    let (mut protocols, mut services, mut schemes) = (ProtocolSpec::all(), Service::all(), Scheme::all());
    let mut defaults: Vec<_> = protocols.iter_mut().map(|protocol| (protocol.name(), protocol.fields())).collect();
    defaults.extend(services.iter_mut().map(|service| (service.name(), service.fields())));
    defaults.extend(schemes.iter_mut().map(|scheme| (scheme.name(), scheme.fields())));
    let defaults: Vec<Field<'_>> =
        defaults.into_iter().filter(|(other, _)| *other == name).flat_map(|(_, fields)| fields).collect();
    for Field { key, value, .. } in fields {
        let default = defaults.iter().find(|field| field.key == key).map(|field| &field.value);
        if let (Value::Number(value, range), Some(Value::Number(usual, _))) = (value, default) {
            visit(key, value, &|access| suited_ms(key, access).map_or(**usual, |ms| ms.min(*range.end())));
        }
    }
}

impl Study {
    /// Its protocols, its location service and its warning schemes, each with its name.
    pub(super) fn parameters(&mut self) -> Vec<(&'static str, Vec<Field<'_>>)> {
        let mut owners: Vec<_> =
            self.protocols.iter_mut().map(|protocol| (protocol.name(), protocol.fields())).collect();
        owners.push((self.location.name(), self.location.fields()));
        let schemes = self.hazard.iter_mut().flat_map(|Hazard { schemes, .. }| schemes);
        owners.extend(schemes.map(|scheme| (scheme.name(), scheme.fields())));
        owners
    }

    /// Gives the timers their defaults for its access technology. `is_given` takes the place of an entry among
    /// [`Self::parameters`], and a key.
    pub(super) fn suit_timers(&mut self, is_given: impl Fn(usize, &str) -> bool) {
        let access = self.radio.access;
        for (index, (name, fields)) in self.parameters().into_iter().enumerate() {
            with_defaults(name, fields, |key, value, default| {
                if !is_given(index, key) && suited_ms(key, access).is_some() {
                    *value = default(access);
                }
            });
        }
    }

    /// After a change, moves what was at its default to the new default: the sensitivity, and the timers of entries old and new.
    /// It also drops a calibration that no longer holds.
    pub fn follow(&mut self, before: &Self) {
        self.sensitivity.follow(&before.radio, &self.radio);
        let [old, new] = [before.radio.access, self.radio.access];
        let usual_dbm = [old.usual_sensitivity_dbm(), RadioSettings::default().sensitivity_dbm];
        if old.sidelink().is_some() != new.sidelink().is_some()
            && self.radio.sensitivity_dbm == before.radio.sensitivity_dbm
            && usual_dbm.contains(&self.radio.sensitivity_dbm)
            && self.radio.propagation == before.radio.propagation
        {
            self.radio.sensitivity_dbm = new.usual_sensitivity_dbm();
        }
        if old.sidelink().or(new.sidelink()).is_none() || self == before {
            return;
        }
        let mut known: Vec<&str> = before.clone().parameters().into_iter().map(|(name, _)| name).collect();
        for (name, fields) in self.parameters() {
            let is_old = known.iter().position(|other| *other == name).map(|index| known.remove(index)).is_some();
            with_defaults(name, fields, |_, value, default| {
                if *value == default(if is_old { old } else { Access::Ieee80211p }) {
                    *value = default(new);
                }
            });
        }
    }

    /// For each timer that runs out before a frame is sure to be on the air.
    pub(crate) fn timer_warnings(&self) -> Vec<String> {
        let Some(delay_ms) = self.radio.access.delay_ms() else { return Vec::new() };
        let mut study = Self {
            protocols: self.protocols.iter().filter(|_| self.sends_packets()).cloned().collect(),
            ..self.clone()
        };
        let mut warnings = Vec::new();
        for (name, fields) in study.parameters() {
            for Field { key, value, .. } in fields.into_iter().filter(|field| TIMERS.contains(&field.key)) {
                // An acknowledgement comes after two waits.
                let needed_ms = if key == "ack_timeout_ms" { 2.0 * delay_ms } else { delay_ms };
                if let Value::Number(ms, range) = value
                    && *ms < needed_ms.min(*range.end())
                {
                    let advice_ms = suited_ms(key, self.radio.access).unwrap_or(needed_ms).min(*range.end());
                    warnings.push(format!(
                        "On this sidelink a frame waits up to {delay_ms} ms for its slot, so `{name}.{key}` is too short at {ms}. That \
                         makes duplicates and needless repeats. Set it to {advice_ms}."
                    ));
                }
            }
            if let Some((_, title, wait_ms)) =
                FIXED_WAITS.into_iter().find(|(other, _, wait_ms)| *other == name && *wait_ms < 2.0 * delay_ms)
            {
                warnings.push(format!(
                    "On this sidelink a frame waits up to {delay_ms} ms for its slot. {title} allows its neighbours only {wait_ms} ms to \
                     answer, so it searches more widely than it needs to."
                ));
            }
        }
        warnings.dedup();
        warnings
    }
}
