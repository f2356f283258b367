//! Between the map's metres, the globe that walkers navigates, and the screen.

use egui::{Pos2, Rect, Vec2};
use streetlink_mapdata::{Bounds, LonLat, Point, Projection};
use walkers::{MapMemory, Position, Projector, lon_lat};

/// A pixel's width at the equator at zoom 0, in metres.
const WORLD_PIXEL_M: f64 = 156_543.034;

pub(super) const ZOOMS: std::ops::RangeInclusive<f64> = 4.0..=19.5;

/// Pins a map's plane to the globe. A plane that has no place on Earth is pinned to the equator.
pub(super) struct Anchor {
    projection: Projection,
    shift: Point,
    pub(super) bounds: Bounds,
}

impl Anchor {
    pub(super) fn new(projection: Option<&Projection>, bounds: Bounds) -> Option<Self> {
        Some(match projection {
            Some(projection) => Self { projection: projection.clone(), shift: Point::ZERO, bounds },
            None => Self {
                projection: Projection::centred_on(LonLat { lon: 0.0, lat: 0.0 })?,
                shift: bounds.centre(),
                bounds,
            },
        })
    }

    fn globe_from_map(&self, point: Point) -> Position {
        let at = self.projection.geo_from_local(point - self.shift).unwrap_or(self.projection.origin());
        lon_lat(at.lon, at.lat)
    }

    pub(super) fn centre(&self) -> Position {
        self.globe_from_map(self.bounds.centre())
    }

    pub(super) fn fit(&self, memory: &mut MapMemory, bounds: Bounds, view: Vec2) {
        let (room, centre) = (Point::new(view.x.into(), view.y.into()) * 0.92, self.globe_from_map(bounds.centre()));
        let pixel_m = (bounds.padded(20.0).size() / room).max_element();
        let zoom = (WORLD_PIXEL_M * centre.y().to_radians().cos() / pixel_m).log2();
        memory.center_at(centre);
        let _ = memory.set_zoom(zoom.clamp(*ZOOMS.start(), *ZOOMS.end() - 1.5));
    }

    /// The flat approximation of walkers' projection about the middle of the view.
    pub(super) fn camera(&self, projector: &Projector<'_>) -> Camera {
        let rect = projector.clip_rect();
        let middle = projector.unproject(rect.center().to_vec2());
        let centre = self.projection.local_from_geo(LonLat { lon: middle.x(), lat: middle.y() }).unwrap_or_default()
            + self.shift;
        const STEP_M: f64 = 500.0;
        let [west, east] =
            [-STEP_M, STEP_M].map(|step_m| projector.project(self.globe_from_map(centre + Point::X * step_m)));
        Camera { rect, centre, east: Point::new((east.x - west.x).into(), (west.y - east.y).into()) / (2.0 * STEP_M) }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Camera {
    pub(super) rect: Rect,
    centre: Point,
    /// One metre east, in screen points with y upward.
    east: Point,
}

impl Camera {
    /// With north up and `centre` at the origin of the screen.
    pub(super) fn upright(centre: Point, points_per_m: f64) -> Self {
        Self { rect: Rect::ZERO, centre, east: Point::X * points_per_m }
    }

    /// Moves what an [upright](Self::upright) camera has drawn to its place in this one's view.
    pub(super) fn screen_from_upright(&self, centre: Point, points_per_m: f64) -> impl Fn(Pos2) -> Pos2 + use<> {
        let (origin, [cos, sin]) =
            (self.screen_from_map(centre), (self.east / points_per_m).to_array().map(|part| part as f32));
        move |at| origin + Vec2::new(cos * at.x + sin * at.y, cos * at.y - sin * at.x)
    }

    #[inline]
    pub(super) fn screen_from_map(&self, point: Point) -> Pos2 {
        let offset = self.east.rotate(point - self.centre);
        self.rect.center() + Vec2::new(offset.x as f32, -offset.y as f32)
    }

    pub(super) fn map_from_screen(&self, position: Pos2) -> Point {
        let offset = position - self.rect.center();
        let inverse = Point::new(self.east.x, -self.east.y) / self.east.length_squared();
        self.centre + inverse.rotate(Point::new(offset.x.into(), (-offset.y).into()))
    }

    pub(super) fn points_per_m(&self) -> f64 {
        self.east.length()
    }

    /// Lines and dots shrink as the view widens.
    pub(super) fn line_scale(&self) -> f32 {
        (2.0 * self.points_per_m() as f32).sqrt().clamp(0.35, 1.5)
    }

    /// With room for symbols and wide lines whose middles are just out of sight.
    pub(super) fn visible_with_margin(&self) -> Bounds {
        self.visible().padded(20.0 / self.points_per_m())
    }

    pub(super) fn visible(&self) -> Bounds {
        let corners = [self.rect.left_top(), self.rect.right_top(), self.rect.left_bottom(), self.rect.right_bottom()];
        Bounds::of(corners.map(|corner| self.map_from_screen(corner)))
            .unwrap_or(Bounds { min: self.centre, max: self.centre })
    }
}
