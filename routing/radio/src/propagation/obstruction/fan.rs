//! What the links from one sender have in common, so that each needs less work. It changes no loss.

use super::corners::Outlook;

/// What the map says of the place of an antenna.
#[derive(Clone, Copy, Default)]
pub(crate) struct Footing<'a> {
    pub(super) surface_m: f64,
    pub(super) outlook: Option<&'a Outlook>,
}

/// The links that fan out from one sender.
#[derive(Clone)]
pub(crate) struct Fan<'a> {
    pub(super) footing: Footing<'a>,
    /// By corner, what the ground costs the way to it from the sender. Not a number for a corner that is out of its sight.
    pub(super) legs_db: Vec<f32>,
}

impl<'a> Fan<'a> {
    pub(super) fn new(corners: usize) -> Self {
        Self { footing: Footing::default(), legs_db: vec![f32::NAN; corners] }
    }

    pub(crate) fn move_to(&mut self, footing: Footing<'a>) {
        for &(corner, _) in self.footing.outlook.iter().flat_map(|outlook| outlook.legs()) {
            self.legs_db[corner as usize] = f32::NAN;
        }
        for &(corner, loss_db) in footing.outlook.iter().flat_map(|outlook| outlook.legs()) {
            self.legs_db[corner as usize] = loss_db;
        }
        self.footing = footing;
    }
}
