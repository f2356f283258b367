//! MIRP's parameters. The thesis names these timers but gives none of their values.

use serde::{Deserialize, Serialize};

use crate::api::parameters::in_use;
use crate::{Field, Form, Parameters};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Mirp")]
pub struct Params {
    pub form: Form,
    pub pass_empty_junctions: bool,
    pub retries: u32,
    pub junction_radius_m: f64,
    pub street_width_m: f64,
    pub advert_interval_s: f64,
    pub refresh_interval_s: f64,
    pub link_lifetime_s: f64,
    pub table_hops: u32,
    pub max_delay_ms: f64,
    pub answer_margin_ms: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            form: Form::Extended,
            pass_empty_junctions: true,
            retries: 2,
            junction_radius_m: 25.0,
            street_width_m: 40.0,
            advert_interval_s: 1.0,
            refresh_interval_s: 2.0,
            link_lifetime_s: 5.0,
            table_hops: 4,
            max_delay_ms: 20.0,
            answer_margin_ms: 2.0,
        }
    }
}

impl Params {
    pub(super) fn passes_empty_junctions(&self) -> bool {
        self.form == Form::Extended && self.pass_empty_junctions
    }

    /// The thesis has only a source on a street make its last retry another way (§3.1.4).
    pub(super) fn masters_reroute(&self) -> bool {
        self.form == Form::Extended && self.retries > 0
    }
}

impl Parameters for Params {
    fn extensions(&self) -> Vec<&'static str> {
        in_use([
            (self.passes_empty_junctions(), "it passes junctions that have no master"),
            (self.masters_reroute(), "its masters send an unanswered packet another way"),
        ])
    }

    fn fields(&mut self) -> Vec<Field<'_>> {
        let form = self.form;
        let mut fields = vec![
            self.form.field(),
            Field::switch(
                "pass_empty_junctions",
                &mut self.pass_empty_junctions,
                "An extension: where masters or link states are lacking, go on by the map.",
            ),
            Field::count(
                "retries",
                &mut self.retries,
                0..=7,
                "How often a packet is offered again when nobody takes it on.",
            ),
            Field::number(
                "junction_radius_m",
                &mut self.junction_radius_m,
                5.0..=200.0,
                "A vehicle this near to a junction is a member of it.",
            ),
            Field::number(
                "street_width_m",
                &mut self.street_width_m,
                5.0..=200.0,
                "A vehicle within half of this from a centre line is on that street.",
            ),
            Field::number(
                "advert_interval_s",
                &mut self.advert_interval_s,
                0.05..=30.0,
                "How often a master shows itself, and asks after unconfirmed streets.",
            ),
            Field::number(
                "refresh_interval_s",
                &mut self.refresh_interval_s,
                0.1..=60.0,
                "How often a master asks after all its streets.",
            ),
            Field::number(
                "link_lifetime_s",
                &mut self.link_lifetime_s,
                0.1..=300.0,
                "How long an entry of a master's table stays valid.",
            ),
            Field::count(
                "table_hops",
                &mut self.table_hops,
                1..=16,
                "The longest path in a master's table, in streets.",
            ),
            Field::number(
                "max_delay_ms",
                &mut self.max_delay_ms,
                0.1..=200.0,
                "How long a vehicle with no progress would wait (T).",
            ),
            Field::number(
                "answer_margin_ms",
                &mut self.answer_margin_ms,
                0.0..=100.0,
                "Extra time that a forwarder allows an answer for getting on the air.",
            ),
        ];
        fields.retain(|field| form == Form::Extended || field.key != "pass_empty_junctions");
        fields
    }
}
