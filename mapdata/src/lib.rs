//! Maps: a local projection, roads, the street graph, buildings and terrain, and the readers that make them.
//!
//! | Term | Meaning |
//! |---|---|
//! | road | A piece of an OSM way between two *road nodes*, with directions and lanes. Traffic drives on roads. |
//! | junction | One real crossing or dead end. It may stand for several road nodes. |
//! | street | The undirected polyline between two junctions. Protocols and overlays use streets. |
//! | terrain | A digital elevation model (DEM), as its files give it. |
//! | landscape | The ground as signals meet it: the terrain with the roads laid smoothly on it, bridges and woods. |
//! | layer | The points, lines or polygons of a GIS file, each with a row of values. |
//! | place | A position together with the tunnel that it is in, if any. |

mod approaches;
mod area;
mod boundary;
mod buildings;
mod corridors;
mod country;
mod draft;
pub mod geometry;
pub mod gis;
mod grid;
mod ids;
mod input;
mod lazy_grid;
mod map;
mod naming;
mod osm;
mod point_grid;
mod projection;
mod reading;
mod roads;
mod routes;
mod scenery;
mod segment_grid;
mod skyline;
mod streets;
mod sumo;
pub mod table;
mod terrain;
mod woods;

pub use approaches::Approach;
pub use area::Area;
pub use boundary::Boundary;
pub use buildings::{Building, BuildingHeight, Obstruction, Wall, Walls};
pub use corridors::Corridors;
pub use geometry::{Bounds, Place, Point, Polyline};
pub use grid::Grid;
pub use ids::{JunctionId, NodeId, RoadId, RoadNodeId, StreetId, TunnelId};
pub use input::{Advice, FileKind, InputError, Remedy, Skipped, Source, TextReader, parse_decimal, parse_number, xml};
pub use lazy_grid::LazyGrid;
pub use map::{MapOptions, MapSummary, StreetMap};
pub use naming::compass;
pub use projection::{LonLat, Projection};
pub use roads::{Road, RoadClass, RoadNetwork, RoadNode, RoadTraits, Way};
pub use scenery::{Feature, FeatureKind, Level, NamedPlace, PlaceSize, Scenery};
pub use skyline::{Skyline, WallCrossing};
pub use streets::{Junction, Street, StreetGraph, StreetSample};
pub use sumo::{SumoConfig, SumoFrame};
pub use terrain::{GroundSample, Landscape, Terrain, is_terrain_file};
pub use woods::Wood;
