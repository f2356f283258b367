//! The legend of whatever the map shows.

use egui::{Rect, Sense, Shape, Stroke, Ui, Vec2, vec2};
use streetlink_report::awareness;
use streetlink_report::format::{count, counted, distance};
use streetlink_report::palette::{Band, CHANGE_BANDS, FAILURE_BANDS, RELIABILITY_BANDS};
use streetlink_sim::LossCause;

use super::layers::{Layers, Subject};
use super::replay::{self, Hop};
use super::stack::Stack;
use super::{backbone, counts, decisions, hazard, references, streets, totals, units, vehicles};
use crate::gui::focus::Focus;
use crate::gui::marker::{self, Marker, entry_ui};
use crate::gui::reference::Reference;
use crate::gui::scene::Scene;
use crate::gui::theme;

pub(super) fn legend_ui(
    ui: &mut Ui,
    layers: &mut Layers,
    scene: &Scene,
    focus: &Focus,
    (stack, own): (&Stack, &[Reference]),
) {
    ui.spacing_mut().item_spacing = vec2(12.0, 2.0);
    ui.spacing_mut().interact_size.y = 16.0;
    let (colours, subject) =
        (theme::colours(ui), Some(layers.subject(scene)).filter(|_| focus.journey(scene, 0).is_none()));
    ui.horizontal_wrapped(|ui| {
        match subject {
            None => packet_ui(ui, scene),
            Some(Subject::LinkStates | Subject::Beliefs) => link_states_ui(ui, subject == Some(Subject::Beliefs)),
            Some(Subject::Reliability) => {
                theme::note_ui(ui, &format!("Time up, {}:", counted(scene.results.setup.seeds.into(), "seed")));
                RELIABILITY_BANDS.iter().for_each(|band| band_ui(ui, band, band.label));
            }
            Some(Subject::Coverage | Subject::Alternatives) => {
                layers.shares(scene, focus).into_iter().for_each(|shares| shares_ui(ui, shares))
            }
            Some(Subject::Services) => services_ui(ui, scene.results_of(focus.alternative)),
            Some(Subject::Heard) => {
                theme::note_ui(ui, "Its messages received:");
                RELIABILITY_BANDS.iter().for_each(|band| band_ui(ui, band, band.label));
                line_ui(ui, Stroke::new(2.0, colours.road), false, "Under 1%");
            }
            Some(Subject::Partitions) => {
                theme::note_ui(ui, "Partition:");
                for (kind, label) in vehicles::PARTITION_LABELS.into_iter().enumerate() {
                    vehicles::partition_marker(kind, colours).legend_ui(ui, label);
                }
            }
            Some(Subject::Backbone) => {
                for (kind, label) in backbone::KINDS.into_iter().enumerate().rev() {
                    backbone::marker(kind, colours.muted, colours).scaled(0.85).legend_ui(ui, label);
                }
                line_ui(ui, backbone::backbone_stroke(colours), false, "Backbone link");
                line_ui(
                    ui,
                    backbone::attachment_stroke(colours.muted),
                    false,
                    "To its dominator, over one or more hops",
                );
                theme::note_ui(ui, "Colours tell clusters apart, and repeat. A dominator with no link is cut off.");
            }
            Some(Subject::Warning) => {
                let markers = hazard::markers(colours);
                hazard::KINDS.iter().zip(&markers).for_each(|(label, marker)| _ = marker.legend_ui(ui, label));
                for miss in hazard::misses(scene, focus) {
                    let label = format!("Missed: {}", miss.title().to_lowercase());
                    markers[hazard::KINDS.len() + miss as usize].legend_ui(ui, &label).on_hover_text(miss.meaning());
                }
                line_ui(ui, hazard::copy_stroke(colours), false, "First copy heard");
                line_ui(ui, hazard::edge_stroke(colours), false, "Area to warn");
            }
            Some(Subject::Counts) => {
                theme::note_ui(ui, "GEH of each count:");
                for (band, (_, label, _)) in streetlink_report::counts::BANDS.into_iter().enumerate() {
                    counts::marker(band, colours).legend_ui(ui, label);
                }
            }
            Some(Subject::Losses) => losses_ui(ui, layers, scene, focus),
            Some(Subject::Load) => {
                theme::note_ui(ui, "Channel busy, first seed:");
                squares_ui(ui, &totals::LOAD_BANDS.map(|(_, label)| label), totals::load_style);
            }
            Some(Subject::Awareness) => {
                let within_m = awareness::failures(&scene.results).map_or(0.0, |(within_m, _)| within_m);
                theme::note_ui(ui, &format!("Messages from here that are lost within {}:", distance(within_m)));
                squares_ui(ui, &FAILURE_BANDS.map(|(_, label, _)| label), totals::failure_style);
            }
        }
        let shown = layers.overlays(scene, subject);
        let alternative = layers.shown_alternative(scene, focus);
        let are_planned: Vec<bool> = match alternative {
            Some(own) => own.other_units().map(|unit| unit.planned).collect(),
            None => scene.study.roadside.units.iter().map(|unit| unit.planned).collect(),
        };
        for (is_planned, label) in [(false, "Roadside unit"), (true, "Planned unit")] {
            are_planned
                .contains(&is_planned)
                .then(|| units::marker(is_planned, colours).scaled(0.8).legend_ui(ui, label));
        }
        if layers.shown_plan(scene).or(alternative.and_then(|own| own.plan.as_ref())).is_some() {
            let label =
                if subject == Some(Subject::Services) { "Planned unit" } else { "Planned unit, in build order" };
            units::site_marker(colours).legend_ui(ui, label);
        }
        for (index, reference) in own.iter().enumerate() {
            references::marker(index, colours).legend_ui(ui, &reference.name);
        }
        if shown.junctions {
            streets::junction_marker(colours).legend_ui(ui, "Junction");
        }
        if shown.voids {
            line_ui(ui, Stroke::new(12.0, colours.void.gamma_multiply(layers.opacities.voids)), false, "Void now");
        }
        if shown.vehicles {
            let [other, equipped] = vehicles::vehicle_markers(stack.is_far, colours);
            equipped.scaled(1.2).legend_ui(ui, "Equipped vehicle");
            other.scaled(1.2).legend_ui(ui, "Other vehicle");
        }
        if shown.links {
            let label = if !stack.lacks_links { "Radio link" } else { "Radio link (zoom in for all)" };
            line_ui(ui, vehicles::link_stroke(colours), false, label);
        }
        let roles = [("GPCR coordinator", false), ("MIRP master", true)].into_iter().zip(Layers::roles_in(scene));
        for ((label, is_master), _) in roles.filter(|(_, exists)| *exists && shown.roles) {
            vehicles::role_marker(is_master, colours).scaled(0.9).legend_ui(ui, label);
        }
    });
}

fn shares_ui(ui: &mut Ui, shares: decisions::StreetShares<'_>) {
    theme::note_ui(ui, if shares.is_coverage { "Vehicles covered:" } else { "Time up:" });
    let bands = if shares.baseline.is_some() { &CHANGE_BANDS } else { &RELIABILITY_BANDS };
    bands.iter().for_each(|band| band_ui(ui, band, band.label));
    if shares.is_coverage {
        line_ui(ui, Stroke::new(2.0, theme::colours(ui).road), false, "None seen");
    }
}

fn services_ui(ui: &mut Ui, results: &streetlink_study::Results) {
    let colours = theme::colours(ui);
    for service in &results.services {
        if service.service().is_signal() {
            line_ui(ui, decisions::approach_stroke(true, colours), false, "Approach passes");
            line_ui(ui, decisions::approach_stroke(false, colours), true, "Approach fails");
        } else {
            decisions::crossing_marker(false, colours).legend_ui(ui, "Blind junction");
            decisions::crossing_marker(true, colours).legend_ui(ui, "Served by a unit");
        }
    }
}

fn squares_ui(ui: &mut Ui, labels: &[&str], style: totals::Style) {
    for (band, label) in labels.iter().enumerate() {
        let (colour, share) = style(band, theme::colours(ui));
        let square =
            |ends: [egui::Pos2; 2]| Rect::from_center_size(ends[0].lerp(ends[1], 0.5), Vec2::splat(14.0 * share));
        entry_ui(ui, label, 14.0 * share, |ends| vec![Shape::rect_filled(square(ends), 0.0, colour)]);
    }
}

fn link_states_ui(ui: &mut Ui, has_beliefs: bool) {
    let colours = theme::colours(ui);
    band_ui(ui, streets::link_state(true), "Connected (up)");
    band_ui(ui, streets::link_state(false), "Not connected (down)");
    if has_beliefs {
        line_ui(ui, streets::belief_stroke(true, colours), false, "Believed up");
        line_ui(ui, streets::belief_stroke(false, colours), true, "Believed down");
        entry_ui(ui, "Belief wrong", 12.0, |[left, right]| {
            vec![streets::disagreement(left.lerp(right, 0.5), 1.0, colours)]
        });
    }
}

fn packet_ui(ui: &mut Ui, scene: &Scene) {
    let colours = theme::colours(ui);
    theme::note_ui(ui, "From S to D:");
    for (hop, label) in [(Hop::Main, "Hop"), (Hop::OtherCopy, "Another copy"), (Hop::Unheard, "Not heard")] {
        entry_ui(ui, label, 26.0, |ends| hop.arrow(ends, colours));
    }
    if scene.results.setup.deadline_s.is_some() {
        entry_ui(ui, "Carried", 26.0, |ends| replay::carried(&ends, true, colours));
    }
    entry_ui(ui, "Not taken on", 13.0, |[left, right]| vec![replay::unanswered(left.lerp(right, 0.5), 6.0, colours)]);
    entry_ui(ui, "Lost here", 12.0, |[left, right]| vec![replay::loss_cross(left.lerp(right, 0.5), 4.5, colours)]);
}

fn losses_ui(ui: &mut Ui, layers: &mut Layers, scene: &Scene, focus: &Focus) {
    let (colours, results) = (theme::colours(ui), &scene.results);
    for &cause in LossCause::LIST {
        let lost = |&protocol: &usize| results.protocols[protocol].figures.losses.get(&cause).copied().unwrap_or(0);
        let counts: Vec<u64> = focus.shown_protocols().iter().map(lost).collect();
        if counts.iter().any(|&lost| lost > 0) {
            let is_hidden = layers.hidden_causes.contains(&cause);
            let label =
                format!("{} ({})", cause.title(), counts.into_iter().map(count).collect::<Vec<_>>().join(" | "));
            let opacity = ui.opacity();
            ui.set_opacity(if is_hidden { 0.35 } else { opacity });
            let entry = Marker::of_loss(cause, colours).legend_ui(ui, &label).interact(Sense::click());
            ui.set_opacity(opacity);
            if entry.on_hover_text(format!("{} Click to hide or show these.", cause.meaning())).clicked() {
                layers.hidden_causes.retain(|other| *other != cause);
                layers.hidden_causes.extend((!is_hidden).then_some(cause));
            }
        }
    }
    let sent = results.protocols[0].figures.sent;
    let example = streetlink_report::scale_bar((sent as f64 / 200.0).max(1.0)).0;
    let size = Marker { fill: colours.paper, ..Marker::of_loss(LossCause::NoPath, colours) }
        .scaled(totals::loss_scale(example, sent));
    size.legend_ui(
        ui,
        &format!("{}, over {}", counted(example as u64, "packet"), counted(results.setup.seeds.into(), "seed")),
    );
}

fn band_ui(ui: &mut Ui, band: &Band, label: &str) {
    line_ui(ui, streets::stroke(band, theme::colours(ui)), band.dashed, label);
}

fn line_ui(ui: &mut Ui, stroke: Stroke, is_dashed: bool, label: &str) {
    entry_ui(ui, label, 22.0, |ends| marker::line(&ends, stroke, is_dashed));
}
