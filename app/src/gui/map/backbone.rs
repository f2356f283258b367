//! The layer of a protocol's backbone and clusters.

use egui::{Color32, Painter, Stroke};
use streetlink_mapdata::NodeId;
use streetlink_protocols::{BackboneRole, Rank};
use streetlink_report::palette::series_colour;
use streetlink_study::ProtocolPlayback;

use super::camera::Camera;
use super::vehicles::{VehiclePositions, paint_markers};
use crate::gui::marker::{Figure, Marker};
use crate::gui::theme::{self, Colours};

/// Clusters take so many colours in turn. One more stands for no cluster.
const COLOURS: usize = 6;

pub(super) const KINDS: [&str; 5] = ["Not attached", "Dominatee", "Dominator", "Clusterhead", "Leader"];

pub(super) fn is_built_by(protocol: &ProtocolPlayback) -> bool {
    protocol.recording.roles.iter().any(|roles| !roles.standings.is_empty())
}

/// `kind` is an index into [`KINDS`].
pub(super) fn marker(kind: usize, fill: Color32, colours: &Colours) -> Marker {
    let (figure, radius, fill, outline) = match kind {
        0 => (Figure::Circle, 3.0, colours.paper, colours.ink),
        1 => (Figure::Circle, 3.2, fill, colours.paper),
        2 => (Figure::Square, 4.4, fill, colours.ink),
        3 => (Figure::Diamond, 6.8, fill, colours.ink),
        _ => (Figure::Up, 8.5, fill, colours.ink),
    };
    Marker { figure, radius, fill, outline }
}

pub(super) fn backbone_stroke(colours: &Colours) -> Stroke {
    Stroke::new(2.6, colours.ink)
}

pub(super) fn attachment_stroke(colour: Color32) -> Stroke {
    Stroke::new(1.0, colour.gamma_multiply(0.7))
}

fn kind(&(node, role): &(NodeId, BackboneRole)) -> usize {
    match role.rank {
        Rank::Outside => 0,
        Rank::Dominatee => 1,
        Rank::Dominator => 2 + usize::from(role.head == Some(node)),
        Rank::Leader => 4,
    }
}

pub(super) fn paint(
    canvas: (&Painter, &Camera),
    positions: &VehiclePositions,
    protocol: &ProtocolPlayback,
    second: usize,
) -> Option<()> {
    let (roles, colours) = (&protocol.recording.roles.get(second)?.standings, theme::colours(canvas.0.ctx()));
    let fill = |shade: usize| if shade < COLOURS { colours.of_data(series_colour(shade)) } else { colours.muted };
    // By the head's id, so that a cluster keeps its colour.
    let shade = |role: &BackboneRole| role.head.map_or(COLOURS, |head| head.index() % COLOURS);
    let links = |is_backbone: bool| -> Vec<[NodeId; 2]> {
        let members = roles.iter().filter(|(_, role)| (role.rank >= Rank::Dominator) == is_backbone);
        members.filter_map(|&(node, role)| Some([node, role.parent?])).collect()
    };
    let shade_of =
        |node| roles.binary_search_by_key(&node, |(other, _)| *other).map_or(COLOURS, |index| shade(&roles[index].1));
    positions.paint_lines(canvas, &links(false), |node| attachment_stroke(fill(shade_of(node))));
    positions.paint_lines(canvas, &links(true), |_| backbone_stroke(colours));
    for wanted in 0..KINDS.len() {
        let markers: Vec<Marker> = (0..=COLOURS).map(|shade| marker(wanted, fill(shade), colours)).collect();
        let members = roles.iter().filter(|member| kind(member) == wanted);
        paint_markers(
            canvas,
            &markers,
            members.filter_map(|(node, role)| Some((shade(role), positions.position(*node)?))),
        );
    }
    Some(())
}
