//! Draws lines of the map on the screen.

use egui::{Painter, Pos2, Rect, Shape, Stroke};
use streetlink_mapdata::Point;

use super::camera::Camera;

/// Points of a line that are closer together on the screen are drawn as one.
const DETAIL: f32 = 1.5;

pub(super) struct Pen<'a> {
    painter: &'a Painter,
    camera: &'a Camera,
    points: Vec<Pos2>,
    /// Draws lines this far to one side, in screen points, so that two can run along one street.
    pub(super) aside: f32,
}

impl<'a> Pen<'a> {
    pub(super) fn new(painter: &'a Painter, camera: &'a Camera) -> Self {
        Self { painter, camera, points: Vec::new(), aside: 0.0 }
    }

    /// The stroke's width is that at the scale of a city centre.
    pub(super) fn line(&mut self, line: &[Point], stroke: Stroke, dashed: bool) {
        self.points.clear();
        for (index, &point) in line.iter().enumerate() {
            let point = self.camera.screen_from_map(point);
            if self
                .points
                .last()
                .is_none_or(|last| last.distance(point) > if index + 1 == line.len() { 0.1 } else { DETAIL })
            {
                self.points.push(point);
            }
        }
        let view = self.camera.rect.expand(20.0);
        if self.points.len() < 2 || !Rect::from_points(&self.points).intersects(view) {
            return;
        }
        if self.aside != 0.0 {
            let line = self.points.clone();
            for (index, point) in self.points.iter_mut().enumerate() {
                let direction = line[(index + 1).min(line.len() - 1)] - line[index.saturating_sub(1)];
                *point += direction.normalized().rot90() * self.aside * self.camera.line_scale();
            }
        }
        let stroke = Stroke { width: stroke.width * self.camera.line_scale(), ..stroke };
        if dashed {
            // Only the segments in view: a long street at high zoom has thousands of dashes.
            for run in self.points.chunk_by(|one, other| Rect::from_two_pos(*one, *other).intersects(view)) {
                self.painter.extend(dashes(run, stroke));
            }
        } else {
            self.painter.add(Shape::line(self.points.clone(), stroke));
        }
    }
}

pub(super) fn dashes(points: &[Pos2], stroke: Stroke) -> Vec<Shape> {
    Shape::dashed_line(points, stroke, 6.0, 3.5)
}
