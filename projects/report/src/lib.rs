//! Results as people read them: sentences, tables, charts, maps, and the files that hold them.
//!
//! The terminal and the window take their sentences, tables and colours from here too, so all three say the same. A report
//! is one list of blocks, which `html` and `pdf` lay out. Its charts and maps are drawn once, as SVG.

pub mod alternatives;
pub mod awareness;
pub mod basemap;
pub mod calibrations;
mod charts;
pub mod costs;
pub mod counts;
pub mod curves;
mod document;
mod export;
pub mod findings;
mod fonts;
pub mod format;
mod geo;
pub mod hazards;
mod html;
pub mod imports;
pub mod interim;
pub mod limits;
pub mod links;
mod map;
mod pages;
pub mod palette;
mod pdf;
pub mod plans;
pub mod safety;
pub mod sensitivity;
pub mod services;
pub mod svg;
pub mod sweeps;
pub mod tables;
mod tidy;
mod verdict;
mod worst;

pub use export::{Exported, Format, export, export_calibration, export_picture, export_units};
pub use map::scale_bar;
