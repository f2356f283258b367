//! The layers that sum a run up by place: lost packets, lost awareness messages, and the load of the channel.

use std::collections::BTreeMap;

use egui::{Color32, Painter, Rect, Vec2};
use streetlink_mapdata::Point;
use streetlink_report::{awareness, palette};
use streetlink_sim::{Fate, LOAD_CELL_M, LoadCell, LossCause};

use super::camera::Camera;
use super::pen::Pen;
use crate::gui::marker::Marker;
use crate::gui::scene::Scene;
use crate::gui::theme::{self, Colours};

/// Losses of one cause that lie within about this many screen points of each other share a symbol.
const CLUSTER: f64 = 40.0;
/// A square that vehicles only brushed says nothing.
const LEAST_NODE_S: f64 = 0.5;

/// The least busy ratio of each band, and its label.
pub(super) const LOAD_BANDS: [(f64, &str); 6] =
    [(0.0, "under 1%"), (0.01, "1–3%"), (0.03, "3–10%"), (0.1, "10–30%"), (0.3, "30–60%"), (0.6, "over 60%")];

/// The colour of a band, and the share of its square that it fills: the busier, the larger and the stronger.
pub(super) fn load_style(band: usize, colours: &Colours) -> (Color32, f32) {
    let light = [[240, 200, 90], [240, 150, 50], [216, 92, 60], [168, 48, 96], [104, 28, 112], [30, 14, 64]];
    let dark = [[96, 66, 150], [160, 68, 140], [214, 88, 96], [244, 138, 50], [250, 196, 60], [252, 250, 180]];
    (theme::colour(if colours.is_dark { dark[band] } else { light[band] }), palette::square_share(band))
}

/// The same for a band of lost awareness messages. On a dark map the worst is the lightest.
pub(super) fn failure_style(band: usize, colours: &Colours) -> (Color32, f32) {
    let dark = [[40, 84, 88], [36, 120, 120], [70, 166, 150], [140, 212, 186], [226, 250, 232]];
    (
        theme::colour(if colours.is_dark { dark[band] } else { palette::FAILURE_BANDS[band].2 }),
        palette::square_share(band),
    )
}

/// A run without protocols has the load of its awareness messages.
pub(super) fn load(scene: &Scene, protocol: usize) -> &[LoadCell] {
    scene.playback.protocols.get(protocol).map_or(&scene.playback.awareness_load, |protocol| &protocol.recording.load)
}

pub(super) fn paint_load(canvas: (&Painter, &Camera), cells: &[LoadCell]) {
    let band = |cell: &LoadCell| LOAD_BANDS.iter().rposition(|(least, _)| cell.busy_ratio >= *least).unwrap_or(0);
    paint_squares(
        canvas,
        cells.iter().filter(|cell| cell.node_s >= LEAST_NODE_S).map(|cell| (cell.centre, band(cell))),
        load_style,
    );
}

pub(super) fn paint_failures(canvas: (&Painter, &Camera), scene: &Scene) {
    let cells = awareness::failures(&scene.results).into_iter().flat_map(|(_, cells)| cells);
    paint_squares(canvas, cells.map(|(cell, lost)| (cell.centre, palette::failure_band(lost))), failure_style);
}

pub(super) type Style = fn(usize, &Colours) -> (Color32, f32);

/// Each comes as its centre and its band.
fn paint_squares((painter, camera): (&Painter, &Camera), squares: impl Iterator<Item = (Point, usize)>, style: Style) {
    let (colours, visible) = (theme::colours(painter.ctx()), camera.visible().padded(LOAD_CELL_M));
    let (side, mut mesh) = ((LOAD_CELL_M * camera.points_per_m()) as f32, egui::Mesh::default());
    for (centre, band) in squares.filter(|(centre, _)| visible.contains(*centre)) {
        let (colour, share) = style(band, colours);
        let size = Vec2::splat((side * share).max(1.0 + 2.0 * share));
        mesh.add_colored_rect(Rect::from_center_size(camera.screen_from_map(centre), size), colour);
    }
    painter.add(mesh);
}

/// The area of a symbol grows with its share of the packets that are sent.
pub(super) fn loss_scale(packets: f64, sent: u64) -> f32 {
    (0.6 + 17.0 * (packets / sent.max(1) as f64).sqrt() as f32).min(5.0)
}

/// The losses of one cause that share a symbol.
#[derive(Clone, Copy)]
pub(super) struct Cluster {
    pub(super) cause: LossCause,
    centre: Point,
    /// In all seeds.
    pub(super) packets: f64,
    /// One of them that can be replayed, as an index into the journeys.
    pub(super) journey: Option<usize>,
}

/// Losses that lie together at the present scale.
#[derive(Default)]
pub(super) struct Clusters {
    /// The scene, the protocol, and the side of the squares that they were gathered in.
    of: Option<(u64, usize, f64)>,
    /// The largest first.
    all: Vec<Cluster>,
}

impl Clusters {
    fn gather(&mut self, scene: &Scene, protocol: usize, camera: &Camera) -> Option<()> {
        let side_m = (CLUSTER / camera.points_per_m()).log2().round().exp2();
        if self.of.replace((scene.id, protocol, side_m)) == Some((scene.id, protocol, side_m)) {
            return Some(());
        }
        self.all.clear();
        let (own, figures) = (scene.playback.protocols.get(protocol)?, &scene.results.protocols[protocol].figures);
        let key = |cause, at: Point| (cause, (at / side_m).floor().to_array().map(|step| step as i64));
        let mut sums: BTreeMap<(LossCause, [i64; 2]), (Point, f64)> = BTreeMap::new();
        for &(cause, at) in &own.losses {
            let (sum, count) = sums.entry(key(cause, at)).or_default();
            (*sum, *count) = (*sum + at, *count + 1.0);
        }
        let mut journeys = BTreeMap::new();
        for (index, journey) in own.recording.journeys.iter().enumerate() {
            if let Fate::Lost { cause, position, .. } = journey.record.fate {
                journeys.entry(key(cause, position)).or_insert(index);
            }
        }
        let weight = (figures.sent - figures.delivered) as f64 / own.losses.len() as f64;
        self.all.extend(sums.into_iter().map(|(key, (sum, count))| Cluster {
            cause: key.0,
            centre: sum / count,
            packets: count * weight,
            journey: journeys.get(&key).copied(),
        }));
        self.all.sort_by(|one, other| other.packets.total_cmp(&one.packets));
        Some(())
    }

    /// Gives the topmost one under `pointer`.
    pub(super) fn paint(
        &mut self,
        (painter, camera): (&Painter, &Camera),
        (scene, protocol): (&Scene, usize),
        hidden: &[LossCause],
        pointer: Option<egui::Pos2>,
    ) -> Option<Cluster> {
        self.gather(scene, protocol, camera);
        let (colours, visible) = (theme::colours(painter.ctx()), camera.visible_with_margin());
        let (sent, mut pen, mut hovered) =
            (scene.results.protocols.get(protocol)?.figures.sent, Pen::new(painter.ctx(), *camera), None);
        for &cluster in self.all.iter().filter(|one| visible.contains(one.centre) && !hidden.contains(&one.cause)) {
            let marker = Marker::of_loss(cluster.cause, colours).scaled(loss_scale(cluster.packets, sent));
            let at = camera.screen_from_map(cluster.centre);
            pen.shape(Marker { fill: marker.fill.gamma_multiply(0.88), ..marker }.at(at));
            hovered =
                pointer.filter(|pointer| pointer.distance(at) <= marker.radius + 4.0).map(|_| cluster).or(hovered);
        }
        painter.add(pen.finish());
        hovered
    }
}
