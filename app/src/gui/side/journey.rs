//! One packet, step by step.

use egui::{Align, Button, Frame, Layout, RichText, ScrollArea, Sense, Ui, UiBuilder};
use streetlink_mapdata::NodeId;
use streetlink_protocols::DropReason;
use streetlink_report::format::milliseconds;
use streetlink_report::format::{counted, distance};
use streetlink_sim::{Event, Fate, Journey};

use super::packets::{PacketFilter, fate_text};
use crate::gui::focus::{Focus, Selection};
use crate::gui::scene::Scene;
use crate::gui::theme;

pub(super) fn journey_ui(ui: &mut Ui, scene: &Scene, focus: &mut Focus, filter: PacketFilter) {
    browsing_ui(ui, scene, focus, filter);
    let Some(journey) = focus.journey(scene, focus.protocols[0]) else { return };
    let planned = journey.record.planned;
    let apart = planned.distance_m.map(|metres| format!(", {} away", distance(metres))).unwrap_or_default();
    let in_time = scene.results.setup.deadline_s.map(|seconds| format!(" within {seconds} s")).unwrap_or_default();
    let chain = format!("{} chain of vehicles joined them{in_time}.", if planned.reachable { "A" } else { "No" });
    let (source, destination) = (vehicle(scene, planned.source), vehicle(scene, planned.destination));
    theme::note_ui(ui, &format!("From {source} to {destination}{apart}. {chain}"));
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for (protocol, result) in scene.results.protocols.iter().enumerate() {
            let fate = focus.journey(scene, protocol).map(|journey| fate_text(journey.record.fate)).unwrap_or_default();
            let is_shown = focus.shown_protocols().contains(&protocol);
            let row = Button::selectable(is_shown, &result.label)
                .right_text(fate)
                .truncate()
                .min_size([ui.available_width(), 0.0].into());
            if ui.add(row).clicked() && !is_shown {
                focus.protocols[usize::from(focus.is_split)] = protocol;
                (focus.replayed, focus.is_replaying) = (0.0, true);
                focus.frame_packet(scene);
            }
        }
    });
    ui.separator();
    ScrollArea::vertical().id_salt((journey.number, focus.protocols)).auto_shrink(false).show(ui, |ui| {
        let protocols = focus.shown_protocols().to_vec();
        ui.columns(protocols.len(), |columns| {
            for (ui, protocol) in columns.iter_mut().zip(protocols) {
                ui.with_layout(Layout::top_down(Align::LEFT), |ui| steps_ui(ui, scene, focus, protocol));
            }
        });
    });
}

fn browsing_ui(ui: &mut Ui, scene: &Scene, focus: &mut Focus, filter: PacketFilter) {
    let (Some(Selection::Packet(index)), Some(journey)) = (focus.selection, focus.journey(scene, focus.protocols[0]))
    else {
        return;
    };
    ui.horizontal(|ui| {
        if ui.button("All packets").clicked() {
            focus.selection = None;
        }
        theme::title_ui(ui, &format!("Packet {}", journey.number + 1));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            let listed = filter.apply(&scene.playback.protocols[focus.protocols[0]].recording.journeys);
            let neighbours = [
                ("Next", listed.iter().find(|&&other| other > index)),
                ("Previous", listed.iter().rfind(|&&other| other < index)),
            ];
            for (label, other) in neighbours {
                if ui.add_enabled(other.is_some(), Button::new(label)).clicked() {
                    other.into_iter().for_each(|&other| focus.select(Selection::Packet(other), scene));
                }
            }
            if ui.button(if focus.is_replaying { "Stop" } else { "Replay" }).clicked() {
                focus.is_replaying = !focus.is_replaying;
                focus.replayed = if focus.is_replaying { 0.0 } else { focus.replayed.ceil() };
            }
        });
    });
}

fn steps_ui(ui: &mut Ui, scene: &Scene, focus: &mut Focus, protocol: usize) {
    let Some(journey) = focus.journey(scene, protocol) else { return };
    let (colours, main_line) = (theme::colours(ui), journey.main_line());
    if focus.is_split {
        theme::title_ui(ui, &scene.results.protocols[protocol].label);
    }
    if let Fate::Lost { cause, .. } = journey.record.fate {
        theme::warning_ui(ui, cause.meaning());
    }
    ui.spacing_mut().item_spacing.y = 1.0;
    for (index, step) in journey.steps.iter().enumerate() {
        let is_current = focus.replayed.ceil() as usize == index + 1;
        let (title, text) = words(scene, journey, index);
        let is_aside = !main_line
            .iter()
            .any(|&main| (journey.steps[main].node, journey.steps[main].hops) == (step.node, step.hops));
        let frame =
            Frame::new().corner_radius(3).inner_margin(5).fill(if is_current { colours.tint } else { colours.paper });
        let content_ui = |ui: &mut Ui| {
            ui.set_width(ui.available_width());
            ui.horizontal_wrapped(|ui| {
                ui.label(RichText::new(title).color(if is_aside { colours.muted } else { colours.accent }));
                theme::note_ui(ui, &(milliseconds(step.after_ns) + if is_aside { ", another copy" } else { "" }));
            });
            ui.label(RichText::new(text).small());
        };
        let row = ui
            .scope_builder(UiBuilder::new().id_salt((protocol, index)).sense(Sense::click()), |ui| {
                frame.show(ui, content_ui)
            })
            .response;
        if is_current && focus.is_replaying && protocol == focus.protocols[0] {
            row.scroll_to_me(None);
        }
        if row.clicked() {
            (focus.replayed, focus.is_replaying) = (index as f32 + 1.0, false);
        }
    }
    if journey.is_cut {
        theme::note_ui(ui, "Its further steps are not recorded.");
    } else if journey.steps.is_empty() {
        theme::note_ui(ui, "The packet never went on the air.");
    }
}

pub(super) fn vehicle(scene: &Scene, node: NodeId) -> String {
    let kind = if node >= scene.playback.first_unit { "roadside unit" } else { "vehicle" };
    let name = |track: &streetlink_traffic::Track| format!("{kind} {}", track.name.trim_start_matches("Unit "));
    scene.playback.track(node).map_or("a vehicle that is not there".to_owned(), name)
}

/// The title of a step, and what happened in it.
fn words(scene: &Scene, journey: &Journey, index: usize) -> (String, String) {
    let step = &journey.steps[index];
    let own = vehicle(scene, step.node);
    let own = own[..1].to_uppercase() + &own[1..];
    match step.event {
        Event::Sent { decision, has_payload, to, tries, was_heard } => {
            let away = |position| distance(step.position.distance(position));
            let takers: Vec<_> = journey.takers(index).map(|taker| &journey.steps[taker]).collect();
            let outcome = match (to, &takers[..]) {
                (Some((next, at)), _) => {
                    let where_to = at.map_or(", which has left".to_owned(), |at| format!(", {} away", away(at)));
                    let how = match (was_heard, tries) {
                        (true, 1) => String::new(),
                        (true, _) => format!(", in {tries} tries"),
                        (false, _) => format!(". It does not hear any of {tries} tries"),
                    };
                    format!("sends it to {}{where_to}{how}", vehicle(scene, next))
                }
                (None, _) if !has_payload => "broadcasts the request".to_owned(),
                (None, []) if was_heard => "broadcasts it, and nobody takes it on".to_owned(),
                (None, []) => "broadcasts it, and nobody hears it".to_owned(),
                (None, [first, others @ ..]) => {
                    let others = if others.is_empty() {
                        String::new()
                    } else {
                        format!(", with {}", counted(others.len() as u64, "other"))
                    };
                    format!(
                        "broadcasts it, and {} takes it, {} away{others}",
                        vehicle(scene, first.node),
                        away(first.position)
                    )
                }
            };
            (format!("Hop {}: {}", step.hops + 1, decision.mode), format!("{}\n{own} {outcome}.", decision.reason))
        }
        Event::Delivered => {
            let is_first = journey.steps[..index].iter().all(|earlier| earlier.event != Event::Delivered);
            let title = if is_first { "Delivered" } else { "Duplicate" };
            (title.to_owned(), format!("{own} has it after {}.", counted(step.hops.into(), "hop")))
        }
        Event::Held(decision) => {
            (decision.mode.to_owned(), format!("{}\n{own} holds the packet meanwhile.", decision.reason))
        }
        Event::Carried => {
            let onward = journey.after_carrying(index).map(|next| &journey.steps[next]);
            let how_far = onward.map(|next| {
                format!(
                    " for {} and {}",
                    milliseconds(next.after_ns - step.after_ns),
                    distance(step.position.distance(next.position))
                )
            });
            let text = format!(
                "It cannot go on. The offers that lead nowhere are left out.\n{own} carries it{}.",
                how_far.unwrap_or_default()
            );
            ("Carried".to_owned(), text)
        }
        Event::QueueFull => ("Dropped".to_owned(), format!("{own} has no room in its queue.")),
        Event::Dropped(reason) => ("Given up".to_owned(), format!("{own} {}.", why(reason))),
    }
}

fn why(reason: DropReason) -> &'static str {
    match reason {
        DropReason::NoCloserNeighbour => "knows no neighbour that is nearer to the destination",
        DropReason::NoAnswer => "hears nobody take it on",
        DropReason::RepairFailed(_) => "finds that the way round the void has come back on itself",
        DropReason::RouteBroken => "knows no neighbour along the route, and no other route",
        DropReason::LinkFailed => "gets no acknowledgement",
        DropReason::HopLimit => "finds its hops used up",
        DropReason::NoRoute => "has no route",
        DropReason::BufferFull => "has no room for more packets that wait or are carried",
        DropReason::Loop => "finds that it keeps taking the same hop",
        DropReason::OutOfTime => "finds its deadline passed",
        DropReason::TripEnded => "ends its trip with the packet on board",
        DropReason::NoLocation => "gets no answer from the location service",
    }
}
