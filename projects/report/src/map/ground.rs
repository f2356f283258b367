//! Draws the base map, under and over the buildings.

use streetlink_mapdata::{Feature, Point, Scenery};

use super::{Map, STEPS_PER_PIXEL};
use crate::basemap::{self, Look, Pass};
use crate::palette::css;
use crate::svg::Svg;

/// A smaller area is left out, in pixels.
const SMALLEST: f64 = 2.5;

impl Map<'_> {
    pub(super) fn draw_scenery(&mut self, scenery: &Scenery, passes: [Pass; 4]) {
        let (mut layer, scale) = (Svg::default(), self.pixels_per_m);
        let is_seen = |feature: &&Feature| {
            feature.bounds().is_some_and(|own| {
                own.intersects(self.view) && (!feature.kind.is_area() || own.size().max_element() * scale > SMALLEST)
            })
        };
        for pass in passes {
            let (mut groups, mut arrows): (Vec<(Look, String)>, Vec<[Point; 3]>) = Default::default();
            for (feature, look) in scenery
                .features
                .iter()
                .filter_map(|own| Some((own, basemap::look(own.kind, pass, scale)?)))
                .filter(|(own, _)| is_seen(own))
            {
                let path = self.path(feature.parts.iter().map(Vec::as_slice));
                // Areas that overlap would cut holes into each other, so each is drawn by itself.
                match groups.iter_mut().find(|(other, _)| *other == look && look.width.is_some()) {
                    Some((_, all)) => *all += &path,
                    None => groups.push((look, path)),
                }
                arrows.extend(basemap::arrows(feature, pass, scale));
            }
            for (Look { colours: [colour, _], opacity, width, is_dashed }, path) in groups {
                match width {
                    Some(width) => layer.stroke(&path, colour, width * STEPS_PER_PIXEL, is_dashed),
                    None => layer.add(format_args!(
                        r#"<path fill="{}" fill-opacity="{opacity}" fill-rule="evenodd" d="{path}"/>"#,
                        css(colour)
                    )),
                }
            }
            if !arrows.is_empty() {
                layer.stroke(
                    &self.path(arrows.iter().map(|arrow| &arrow[..])),
                    basemap::ARROW[0],
                    STEPS_PER_PIXEL,
                    false,
                );
            }
        }
        self.svg.place(&layer, [0.0; 2], 1.0 / STEPS_PER_PIXEL);
    }
}
