//! Draws lines and symbols of the map into one mesh, or for a picture keeps them as shapes.

use egui::epaint::Tessellator;
use egui::{Color32, Context, Mesh, Pos2, Shape, Stroke};
use streetlink_mapdata::Point;

use super::camera::Camera;
use crate::gui::marker;

/// Points of a line that are closer together on the screen are drawn as one.
const DETAIL: f32 = 2.0;

pub(super) struct Pen {
    pub(super) camera: Camera,
    pub(super) mesh: Mesh,
    /// Draws lines this far to one side, in screen points, so that two can run along one street.
    pub(super) aside: f32,
    /// In place of the mesh, while a picture is taken.
    shapes: Option<Vec<Shape>>,
    tessellator: Tessellator,
    points: Vec<Pos2>,
}

pub(super) struct Stamp(Mesh, Shape);

impl Pen {
    pub(super) fn new(context: &Context, camera: Camera) -> Self {
        let options = context.tessellation_options(|options| *options);
        // A cached mesh is moved about, so it has no pixels to be rounded to and no place in the font texture.
        let options = egui::epaint::TessellationOptions {
            round_line_segments_to_pixels: false,
            round_rects_to_pixels: false,
            prerasterized_discs: false,
            ..options
        };
        let tessellator = Tessellator::new(context.pixels_per_point(), options, [1, 1], Vec::new());
        let shapes = super::picture::is_being_taken(context).then(Vec::new);
        Self { camera, mesh: Mesh::default(), aside: 0.0, shapes, tessellator, points: Vec::new() }
    }

    /// Makes room for so many more vertices and their triangles, which spares copying a large mesh as it grows.
    pub(super) fn reserve(&mut self, vertices: usize) {
        self.mesh.reserve_vertices(vertices);
        self.mesh.reserve_triangles(vertices / 2);
    }

    pub(super) fn finish(self) -> Shape {
        Shape::Vec([Shape::mesh(self.mesh)].into_iter().chain(self.shapes.into_iter().flatten()).collect())
    }

    /// The stroke's width is that at the scale of a city centre.
    pub(super) fn line(&mut self, line: &[Point], stroke: Stroke, is_dashed: bool) {
        self.points.clear();
        for (index, &point) in line.iter().enumerate() {
            let (point, least) =
                (self.camera.screen_from_map(point), if index + 1 == line.len() { 0.1 } else { DETAIL });
            if self.points.last().is_none_or(|last| last.distance_sq(point) > least * least) {
                self.points.push(point);
            }
        }
        if self.points.len() < 2 {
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
        match self.points[..] {
            [from, to] if !is_dashed && self.shapes.is_none() => {
                self.tessellator.tessellate_line_segment([from, to], stroke, &mut self.mesh)
            }
            _ => marker::line(&self.points, stroke, is_dashed).into_iter().for_each(|shape| self.shape(shape)),
        }
    }

    /// A short line among thousands, without smoothed edges. Its width is in screen points.
    pub(super) fn bare_line(&mut self, ends: [Point; 2], Stroke { width, color }: Stroke) {
        let [from, to] = ends.map(|end| self.camera.screen_from_map(end));
        if self.shapes.is_some() {
            return self.shape(Shape::line_segment([from, to], (width, color)));
        }
        let (along, first) = (to - from, self.mesh.vertices.len() as u32);
        let aside = along.rot90() * (0.5 * width / along.length_sq().sqrt().max(1e-6));
        [from + aside, from - aside, to + aside, to - aside]
            .into_iter()
            .for_each(|at| self.mesh.colored_vertex(at, color));
        self.mesh.indices.extend([0, 1, 2, 2, 1, 3].map(|corner| first + corner));
    }

    pub(super) fn shape(&mut self, shape: Shape) {
        match &mut self.shapes {
            Some(shapes) => shapes.push(shape),
            None => self.tessellator.tessellate_shape(shape, &mut self.mesh),
        }
    }

    /// A shape round the origin, ready to be copied to many places.
    pub(super) fn cut_stamp(&mut self, shape: Shape) -> Stamp {
        let mut stamp = Mesh::default();
        self.tessellator.tessellate_shape(shape.clone(), &mut stamp);
        Stamp(stamp, shape)
    }

    pub(super) fn stamp(&mut self, Stamp(mesh, shape): &Stamp, at: Point) {
        let shift = self.camera.screen_from_map(at).to_vec2();
        if let Some(shapes) = &mut self.shapes {
            shapes.push_mut(shape.clone()).translate(shift);
        } else {
            append_moved(&mut self.mesh, mesh, |position| position + shift);
        }
    }

    /// Without smoothed edges, for what is too small or too pale to need them.
    pub(super) fn triangle(&mut self, corners: [Point; 3], colour: Color32) {
        for corner in corners {
            self.mesh.indices.push(self.mesh.vertices.len() as u32);
            self.mesh.colored_vertex(self.camera.screen_from_map(corner), colour);
        }
    }
}

pub(super) fn append_moved(mesh: &mut Mesh, other: &Mesh, moved: impl Fn(Pos2) -> Pos2) {
    let first = mesh.vertices.len();
    mesh.append_ref(other);
    for vertex in &mut mesh.vertices[first..] {
        vertex.pos = moved(vertex.pos);
    }
}
