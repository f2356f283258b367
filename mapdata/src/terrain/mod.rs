//! The third dimension of a map: elevation models from files, and the landscape that roads, bridges and woods make of them.

mod files;
mod geotiff;
mod gradients;
mod hgt;
mod landscape;
mod model;
mod raster;
mod road_levels;
#[cfg(test)]
mod tests;
mod tile;

pub use self::files::is_terrain_file;
pub use self::landscape::{GroundSample, Landscape};
pub use self::model::Terrain;
