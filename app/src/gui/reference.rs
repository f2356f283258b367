//! A GIS layer of the user's own, which is only drawn.

use std::path::Path;

use streetlink_mapdata::gis::{GisOptions, Layer, LayerContext, Shape, Wanted, short_name};
use streetlink_mapdata::{Bounds, InputError, LonLat, Point};

use super::basemap::{LoadedMap, Patches};
use super::ids::fresh_id;

/// What lies farther from the streets is not kept.
const REACH_M: f64 = 5000.0;

pub(super) struct Reference {
    pub(super) id: u64,
    /// The map whose metres it is in.
    pub(super) basemap: u64,
    pub(super) name: String,
    /// Points, lines and the outlines of polygons.
    pub(super) shapes: Vec<Vec<Point>>,
    pub(super) patches: Patches,
    pub(super) opacity: f32,
}

impl Reference {
    /// With the reader's notes.
    pub(super) fn open(
        file: &Path,
        LoadedMap { map, basemap, .. }: &LoadedMap,
        options: &GisOptions,
    ) -> Result<(Self, Vec<String>), InputError> {
        let layer = Layer::open(
            file,
            &Wanted { noun: "shape", takes: |_| true, suits: |_| true },
            &LayerContext::of(map, options),
        )?;
        let local = |&at: &Point| {
            if layer.is_on_earth {
                map.projection.as_ref()?.local_from_geo(LonLat { lon: at.x, lat: at.y })
            } else {
                Some(at)
            }
        };
        let extent = |points: &Vec<Point>| Bounds::of(points.iter().copied());
        let is_near = |points: &Vec<Point>| {
            basemap.bounds.zip(extent(points)).is_some_and(|(map, own)| map.padded(REACH_M).intersects(own))
        };
        let placed = |shape: &Shape| {
            let closing = matches!(shape, Shape::Ring(_)).then(|| shape.points().first()).flatten();
            shape.points().iter().chain(closing).map(local).collect::<Option<Vec<_>>>()
        };
        let shapes: Vec<Vec<Point>> =
            layer.features.iter().flat_map(|feature| &feature.shapes).filter_map(placed).filter(is_near).collect();
        if shapes.is_empty() {
            return Err(InputError::new(
                &layer.name,
                "nothing of it lies on this map",
                "Choose another file, or check its coordinate system",
            ));
        }
        let (name, patches) = (short_name(&layer.name).to_owned(), Patches::of(shapes.iter().map(extent)));
        Ok((Self { id: fresh_id(), basemap: basemap.id, name, shapes, patches, opacity: 0.9 }, layer.notes))
    }
}
