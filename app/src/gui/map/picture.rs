//! The map as it is on the screen, turned into a drawing that can be saved.

use std::fmt::Write;

use egui::epaint::{ColorMode, PathStroke, TextShape};
use egui::{Color32, Context, Id, Mesh, Painter, Pos2, Rect, Shape, Stroke};
use streetlink_report::svg::{Font, Svg};

use crate::gui::theme;

const TITLE_HEIGHT: f32 = 52.0;

pub(super) fn is_being_taken(context: &Context) -> bool {
    context.data(|data| data.get_temp(Id::unique("picture"))) == Some(context.cumulative_pass_nr())
}

pub(super) struct Picture {
    svg: Svg,
    /// Its part of the screen, with room for the title above.
    frame: Rect,
}

impl Picture {
    /// Until the end of this pass, layers are painted as shapes instead of meshes.
    pub(super) fn start(context: &Context, mut frame: Rect) -> Self {
        let pass = context.cumulative_pass_nr();
        context.data_mut(|data| data.insert_temp(Id::unique("picture"), pass));
        frame.min.y -= TITLE_HEIGHT;
        let mut svg = Svg::new(frame.width().into(), frame.height().into());
        svg.rect([0.0, 0.0, svg.width, svg.height], rgb(theme::colours(context).paper));
        Self { svg, frame }
    }

    /// Over the part that starts at `left` and is so wide.
    pub(super) fn title(&mut self, context: &Context, [left, width]: [f32; 2], lines: [&str; 2]) {
        let colours = theme::colours(context);
        let fonts = [
            (22.0, Font::new(15.0).bold().coloured(rgb(colours.ink))),
            (41.0, Font::new(12.5).coloured(rgb(colours.muted))),
        ];
        for (line, (baseline, font)) in lines.into_iter().zip(fonts) {
            let size = font.size * (f64::from(width - 24.0) / font.width(line)).min(1.0);
            self.svg.text([f64::from(left - self.frame.left()) + 12.0, baseline], line, Font { size, ..font });
        }
    }

    /// Takes in whatever `paint` paints on the painter's layer within `rect`.
    pub(super) fn catch(picture: Option<&mut Self>, painter: &Painter, rect: Rect, paint: impl FnOnce()) {
        let Some(picture) = picture else { return paint() };
        let first = painter.add(Shape::Noop).0;
        paint();
        let shapes = |graphics: &egui::layers::GraphicLayers| {
            Some(graphics.get(painter.layer_id())?.all_entries().skip(first).map(|entry| entry.shape.clone()).collect())
        };
        let mut shapes = Shape::Vec(painter.ctx().graphics(shapes).unwrap_or_default());
        shapes.translate(-rect.min.to_vec2());
        let (mut part, corner) = (Svg::new(rect.width().into(), rect.height().into()), rect.min - picture.frame.min);
        draw(&mut part, &shapes);
        picture.svg.place_cut(&part, [corner.x.into(), corner.y.into()]);
    }

    pub(super) fn finish(self) -> Svg {
        self.svg
    }
}

fn rgb(colour: Color32) -> [u8; 3] {
    let [red, green, blue, _] = colour.to_srgba_unmultiplied();
    [red, green, blue]
}

/// As the `fill` or the `stroke` of an element.
fn paint(what: &str, colour: Color32) -> String {
    match colour.to_srgba_unmultiplied() {
        [.., 0] => format!(r#"{what}="none""#),
        [red, green, blue, 255] => format!(r##"{what}="#{red:02x}{green:02x}{blue:02x}""##),
        [red, green, blue, alpha] => {
            format!(r##"{what}="#{red:02x}{green:02x}{blue:02x}" {what}-opacity="{:.2}""##, f32::from(alpha) / 255.0)
        }
    }
}

fn style(fill: Color32, stroke: Stroke) -> String {
    let outline = if stroke.is_empty() {
        String::new()
    } else {
        format!(r#" {} stroke-width="{:.2}""#, paint("stroke", stroke.color), stroke.width)
    };
    paint("fill", fill) + &outline
}

fn outline(points: &[Pos2], is_closed: bool) -> String {
    let mut path = String::new();
    for (index, point) in points.iter().enumerate() {
        let _ = write!(path, "{}{:.1} {:.1}", if index == 0 { 'M' } else { 'L' }, point.x, point.y);
    }
    path + if is_closed { "z" } else { "" }
}

fn draw(svg: &mut Svg, shape: &Shape) {
    let mut path = |path: String, fill, stroke| {
        svg.add(format_args!(r#"<path d="{path}" {} stroke-linejoin="round"/>"#, style(fill, stroke)))
    };
    match shape {
        Shape::Vec(shapes) => shapes.iter().for_each(|shape| draw(svg, shape)),
        Shape::LineSegment { points, stroke } => path(outline(points, false), Color32::TRANSPARENT, *stroke),
        Shape::Path(own) => {
            let stroke = if let PathStroke { width, color: ColorMode::Solid(colour), .. } = own.stroke {
                Stroke::new(width, colour)
            } else {
                Stroke::NONE
            };
            path(outline(&own.points, own.closed), own.fill, stroke);
        }
        Shape::Rect(own) => {
            path(
                outline(
                    &[own.rect.left_top(), own.rect.right_top(), own.rect.right_bottom(), own.rect.left_bottom()],
                    true,
                ),
                own.fill,
                own.stroke,
            );
        }
        Shape::Mesh(mesh) => areas(mesh).into_iter().for_each(|(colour, area)| path(area, colour, Stroke::NONE)),
        Shape::Circle(own) => {
            svg.add(format_args!(
                r#"<circle cx="{:.1}" cy="{:.1}" r="{:.1}" {}/>"#,
                own.center.x,
                own.center.y,
                own.radius,
                style(own.fill, own.stroke)
            ));
        }
        Shape::Text(text) => write(svg, text),
        _ => {}
    }
}

/// The triangles of each colour as one outline. They all turn the same way, so that no seam shows between them.
fn areas(mesh: &Mesh) -> Vec<(Color32, String)> {
    let mut areas: Vec<(Color32, String)> = Vec::new();
    for triangle in mesh.indices.as_chunks::<3>().0 {
        let (colour, [one, two, three]) =
            (mesh.vertices[triangle[0] as usize].color, triangle.map(|index| mesh.vertices[index as usize].pos));
        let corners = if (two - one).dot((three - one).rot90()) > 0.0 { [one, two, three] } else { [one, three, two] };
        match areas.iter_mut().find(|(other, _)| *other == colour) {
            Some((_, area)) => *area += &outline(&corners, true),
            None => areas.push((colour, outline(&corners, true))),
        }
    }
    areas
}

/// The drawing has another font, so a line is made to take no more room than on the screen.
fn write(svg: &mut Svg, text: &TextShape) {
    let Some(format) = text.galley.job.sections.first().map(|section| &section.format) else { return };
    let colour = text.override_text_color.or(Some(format.color).filter(|colour| *colour != Color32::PLACEHOLDER));
    let font = Font::new(format.font_id.size.into()).coloured(rgb(colour.unwrap_or(text.fallback_color)));
    svg.add(format_args!(
        r#"<g transform="translate({:.1} {:.1}) rotate({:.1})">"#,
        text.pos.x,
        text.pos.y,
        text.angle.to_degrees()
    ));
    for (row, [first, last]) in
        text.galley.rows.iter().filter_map(|row| Some((row, [row.glyphs.first()?, row.glyphs.last()?])))
    {
        let (line, left) = (row.text(), first.pos.x.min(last.pos.x));
        let size = font.size * (f64::from(row.size.x - left) / font.width(&line)).min(1.0);
        svg.text([(row.pos.x + left).into(), (row.pos.y + first.pos.y).into()], &line, Font { size, ..font });
    }
    svg.add(format_args!("</g>"));
}
