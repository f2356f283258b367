//! The `location` of a study: which service tells a source where its destination is.

use serde::{Deserialize, Serialize};

use super::{gls, hls, rls};
use crate::{Choice, Field, Parameters};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Service {
    /// The true position, at once and at no cost.
    #[default]
    Omniscient,
    Rls(rls::Params),
    Hls(hls::Params),
    Gls(gls::Params),
}

impl Service {
    pub const NAMES: [&str; 4] = ["omniscient", "rls", "hls", "gls"];
    const TITLES: [&str; 4] = ["Omniscient", "RLS", "HLS", "GLS"];

    /// Every service, with its default parameters, in the order of the names.
    pub fn all() -> [Self; 4] {
        [Self::Omniscient, Self::Rls(Default::default()), Self::Hls(Default::default()), Self::Gls(Default::default())]
    }

    /// As the command line and the JSON output spell it.
    pub fn name(&self) -> &'static str {
        Self::NAMES[self.selected()]
    }

    pub fn title(&self) -> &'static str {
        Self::TITLES[self.selected()]
    }

    pub fn summary(&self) -> &'static str {
        match self {
            Self::Omniscient => "A source knows where its destination is, at no cost.",
            Self::Rls(_) => "Reactive location service: floods a query, which the destination answers.",
            Self::Hls(_) => "Hierarchical location service: each vehicle reports to cells that follow from its id.",
            Self::Gls(_) => "Grid location service: each vehicle reports to the vehicles with the nearest ids.",
        }
    }
}

impl Choice for Service {
    fn options(&self) -> &'static [&'static str] {
        &Self::TITLES
    }

    /// Choosing the present service keeps its parameters.
    fn select(&mut self, option: usize) {
        *self = Self::all().get(option).copied().filter(|_| option != self.selected()).unwrap_or(*self);
    }

    fn selected(&self) -> usize {
        match self {
            Self::Omniscient => 0,
            Self::Rls(_) => 1,
            Self::Hls(_) => 2,
            Self::Gls(_) => 3,
        }
    }
}

impl Parameters for Service {
    fn fields(&mut self) -> Vec<Field<'_>> {
        match self {
            Self::Omniscient => Vec::new(),
            Self::Rls(params) => params.fields(),
            Self::Hls(params) => params.fields(),
            Self::Gls(params) => params.fields(),
        }
    }
}
