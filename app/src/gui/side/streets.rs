//! Whether vehicles reach each other: the ground truth, which needs no protocol.

use egui::Ui;
use streetlink_report::{counts, findings, tables};

use super::page::Page;
use super::table::table_ui;
use crate::gui::command::Command;
use crate::gui::question::Tab;
use crate::gui::scene::Origin;
use crate::gui::{theme, wording};

pub(super) fn streets_ui(ui: &mut Ui, page: &mut Page<'_>) {
    let detached = page.scenes.run.as_deref().filter(|run| matches!(run.origin, Origin::Detached(_)));
    let scene = detached.unwrap_or(page.shown);
    let results = &scene.results;
    let answer = findings::streets(results).or_else(|| findings::partitions(results));
    theme::headline_ui(
        ui,
        answer.as_deref().unwrap_or("This map has no streets. Its partitions show who reaches whom."),
    );
    [findings::reachability(results), findings::coverage(results)].iter().flatten().for_each(|own| _ = ui.label(own));
    if !scene.is_full_run() {
        ui.label("This is a first look at one seed, which follows every change. Run adds the other seeds.");
    }
    theme::note_ui(ui, &format!("{} · {}", results.name, findings::setup(results)));
    wording::warnings_ui(ui, &results.warnings);
    table_ui(ui, &tables::connectivity(results));
    ui.add_space(6.0);
    for (label, command) in [
        ("Find a street, and why it is unreliable…", Command::Find),
        ("List the streets and the voids", Command::Show(Tab::Lists)),
        ("Find the equipment rate that is needed", Command::SweepEquipmentRate),
    ] {
        page.commands.extend(ui.link(label).clicked().then_some(command));
    }
    if let Some(fit) = &results.counts {
        theme::heading_ui(ui, "The traffic against its counts");
        counts::findings(fit).iter().for_each(|finding| _ = ui.label(finding));
        table_ui(ui, &counts::table(fit, 20));
        theme::note_ui(ui, counts::NOTE);
    }
}
