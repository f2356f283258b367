//! A layer as the reader of a format makes it, in the file's own numbers.

use std::cell::Cell;

use super::Feature;
use crate::InputError;
use crate::input::limits::{MAX_COLUMNS, MAX_LAYER_BYTES};

/// Gives the content of the file that has the same name and another ending, if there is one.
pub(super) type Sibling<'a> = &'a mut dyn FnMut(&str) -> Result<Option<Vec<u8>>, InputError>;

/// What a file says of its coordinates.
#[derive(Clone, Default, PartialEq)]
pub(super) enum System {
    /// Nothing, but x is east.
    #[default]
    Unknown,
    /// Nothing, not even which axis is first.
    Unordered,
    /// By the titles `lon` and `lat`, or by the format.
    Degrees,
    /// By titles such as `x_m`.
    Metres,
    /// A code, or well-known text.
    Named(String),
}

#[derive(Default)]
pub(super) struct RawLayer {
    /// Within its file.
    pub(super) name: String,
    pub(super) system: System,
    pub(super) titles: Vec<String>,
    pub(super) features: Vec<Feature>,
    pub(super) is_table: bool,
}

/// The bytes that the layers of one file hold so far.
#[derive(Default)]
pub(super) struct Held(Cell<usize>);

impl RawLayer {
    /// Sets a value of a feature, in a format whose features each name their own.
    pub(super) fn set(&mut self, cells: &mut Vec<String>, title: &str, value: &str) {
        let column = self.titles.iter().position(|own| own == title).unwrap_or(self.titles.len());
        if column < MAX_COLUMNS && !value.trim().is_empty() {
            self.titles.extend((column == self.titles.len()).then(|| title.to_owned()));
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = value.trim().to_owned();
        }
    }

    /// Shapes with too few points, or with one that is no number, are dropped. The error has no file yet.
    pub(super) fn push(&mut self, mut feature: Feature, held: &Held) -> Result<(), InputError> {
        feature.shapes.retain(|shape| {
            let least = match shape {
                super::Shape::Point(_) => 1,
                super::Shape::Line(_) => 2,
                super::Shape::Ring(_) => 3,
            };
            shape.points().len() >= least
                && shape.points().iter().all(|at| at.is_finite() && at.abs().max_element() < 1e10)
        });
        let shapes = feature.shapes.iter().map(|shape| size_of_val(shape) + size_of_val(shape.points()));
        let cells = feature.cells.iter().map(|cell| size_of_val(cell) + cell.len());
        held.0.set(held.0.get() + 2 * size_of::<Feature>() + shapes.chain(cells).sum::<usize>());
        self.features.push(feature);
        if held.0.get() > MAX_LAYER_BYTES {
            return Err(InputError::new(
                "",
                format!("its layers hold more than {} GB", MAX_LAYER_BYTES >> 30),
                "Export a smaller area",
            ));
        }
        Ok(())
    }
}

pub(super) fn fault(file: &str, is_table: bool, number: usize, problem: String, remedy: String) -> InputError {
    if is_table {
        InputError::new(file, problem, remedy).at_line(number)
    } else {
        InputError::new(file, format!("in feature {number}, {problem}"), remedy)
    }
}
