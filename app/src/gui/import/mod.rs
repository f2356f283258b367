//! The import preview: a trace's first rows, how it is read, and its tracks on the map, before it enters the study.

mod choices;
mod rows;

use std::path::PathBuf;
use std::thread::JoinHandle;
use std::time::Duration;

use egui::{Align, CentralPanel, Context, Frame, Id, Layout, Margin, Modal, Panel, ScrollArea, Ui, vec2};
use streetlink_mapdata::{Area, FileKind, InputError, Remedy, Source};
use streetlink_report::imports;
use streetlink_study::{MapSource, Study, Traffic};
use streetlink_traffic::{TableHead, Trace, TraceFile};

use super::basemap::LoadedMap;
use super::dialogs::Purpose;
use super::jobs::job::crashed;
use super::map::{Sketch, sketch_ui};
use super::{theme, wording};

const SHOWN_ROWS: usize = 5;

/// What the preview asks of the window.
pub(super) enum ImportAction {
    Ask(Purpose),
    ChooseArea,
    Use,
    Cancel,
}

/// The trace as one study reads it.
struct Look {
    /// `None` for a folder.
    kind: Option<FileKind>,
    head: Option<TableHead>,
    loaded: Option<LoadedMap>,
    trace: Result<Trace, InputError>,
}

pub(super) struct Import {
    study: Study,
    /// The study of the latest look, finished or not.
    asked: Option<Study>,
    worker: Option<JoinHandle<Look>>,
    look: Option<Look>,
    loaded: Option<LoadedMap>,
    /// Whether the map is a sample that the user has not chosen for this trace.
    may_leave_sample: bool,
    sketch: Sketch,
    /// Whether a field had the keyboard at the end of the last frame. Esc then leaves only that.
    was_typing: bool,
}

impl Import {
    /// `study` has the trace already.
    pub(super) fn new(study: Study, loaded: Option<LoadedMap>) -> Self {
        let may_leave_sample = matches!(study.map, MapSource::Sample(_));
        let sketch = Sketch::default();
        Self { study, asked: None, worker: None, look: None, loaded, may_leave_sample, sketch, was_typing: false }
    }

    pub(super) fn study(&self) -> &Study {
        &self.study
    }

    pub(super) fn study_mut(&mut self) -> &mut Study {
        &mut self.study
    }

    pub(super) fn loaded_map(&self) -> Option<LoadedMap> {
        self.loaded.clone()
    }

    /// Of the map, or else of the trace.
    pub(super) fn extent(&self) -> Option<Area> {
        let look = self.look.as_ref()?;
        look.loaded.as_ref().and_then(|loaded| loaded.map.summary().extent).or(look.trace.as_ref().ok()?.summary.extent)
    }

    pub(super) fn move_to(&mut self, map: MapSource) {
        self.study = self.study.clone().moved_to(map);
    }

    /// Takes in a file that goes with the map or the trace.
    pub(super) fn add(&mut self, file: &std::path::Path, role: streetlink_study::Role) -> Result<(), InputError> {
        self.study = self.study.clone().with_file(file, role)?;
        Ok(())
    }

    pub(super) fn set_network(&mut self, file: PathBuf) {
        if let Traffic::Trace(trace) = &mut self.study.traffic {
            trace.net = Some(file);
        }
    }

    /// One look at a time: the next starts when the last has ended, and takes in every change since.
    fn keep_up(&mut self) {
        if let Some(worker) = self.worker.take_if(|worker| worker.is_finished()) {
            let look =
                worker.join().unwrap_or_else(|_| Look { kind: None, head: None, loaded: None, trace: Err(crashed()) });
            self.loaded = look.loaded.clone().or(self.loaded.take());
            let is_swapped = |fault: &InputError| {
                [Remedy::ReadLongitudeFirst, Remedy::ReadLatitudeFirst].into_iter().any(|remedy| fault.asks_for(remedy))
            };
            let is_elsewhere = look.trace.as_ref().is_ok_and(|trace| {
                (!trace.is_on_the_map || trace.summary.on_street_ratio == Some(0.0))
                    && !trace.misfit.iter().any(is_swapped)
            });
            if std::mem::take(&mut self.may_leave_sample)
                && is_elsewhere
                && matches!(self.study.map, MapSource::Sample(_))
            {
                self.move_to(self.study.map_of_trace().unwrap_or(MapSource::Plane));
            } else {
                self.look = Some(look);
            }
            self.sketch.viewport.fit_next_frame();
        }
        if self.worker.is_none() && self.asked.as_ref() != Some(&self.study) {
            let (study, loaded) = (self.study.clone(), self.loaded.clone());
            self.asked = Some(study.clone());
            self.worker =
                study.trace_file().cloned().map(|file| std::thread::spawn(move || look(&study, &file, loaded)));
        }
    }

    pub(super) fn import_ui(&mut self, context: &Context) -> Option<ImportAction> {
        self.keep_up();
        let mut action = None;
        let size = (context.content_rect().size() - vec2(90.0, 80.0)).min(vec2(1400.0, 860.0));
        let modal = Modal::new(Id::unique("import")).frame(theme::card(context).inner_margin(16));
        let modal = modal.show(context, |ui| {
            ui.set_min_size(size);
            ui.set_max_size(size);
            let gap = |margin: Margin| Frame::new().inner_margin(margin);
            ui.add(
                egui::Label::new(
                    egui::RichText::new(format!("Import {}", self.study.trace_name().unwrap_or_default())).heading(),
                )
                .truncate(),
            );
            Panel::bottom("import buttons")
                .frame(gap(Margin { top: 10, ..Margin::ZERO }))
                .resizable(false)
                .show(ui, |ui| self.buttons_ui(ui, &mut action));
            if let Some(look) = &self.look
                && let Some(head) = &look.head
            {
                let used = look.trace.as_ref().map_or_else(
                    |_| self.study.trace_file().map(|file| &file.columns),
                    |trace| Some(&trace.summary.columns),
                );
                let frame = gap(Margin { bottom: 8, ..Margin::ZERO });
                Panel::top("import rows")
                    .frame(frame)
                    .resizable(false)
                    .show(ui, |ui| rows::rows_ui(ui, head, used, if size.y < 700.0 { 2 } else { SHOWN_ROWS }));
            }
            let side = |left, right| gap(Margin { left, right, top: 8, bottom: 8 });
            Panel::left("import choices").frame(side(0, 12)).resizable(false).exact_size(290.0).show(ui, |ui| {
                ScrollArea::vertical()
                    .auto_shrink(false)
                    .show(ui, |ui| choices::choices_ui(ui, &mut self.study, self.look.as_ref(), &mut action));
            });
            Panel::right("import facts")
                .frame(side(12, 0))
                .resizable(false)
                .exact_size((0.3 * size.x).max(320.0))
                .show(ui, |ui| {
                    ScrollArea::vertical()
                        .auto_shrink(false)
                        .show(ui, |ui| self.look.iter().for_each(|look| facts_ui(ui, look)));
                });
            CentralPanel::default().frame(side(8, 8)).show(ui, |ui| match &self.look {
                Some(look) => sketch_ui(ui, &mut self.sketch, look.loaded.as_ref(), look.trace.as_ref().ok()),
                None => _ = ui.centered_and_justified(|ui| ui.heading("Reading…")),
            });
        });
        if self.worker.is_some() || self.asked.as_ref() != Some(&self.study) {
            context.request_repaint_after(Duration::from_millis(50));
        }
        // Unlike other dialogs it stays on a click beside it, which would lose the choices.
        let escapes = !self.was_typing && !modal.backdrop_response.clicked() && modal.should_close();
        self.was_typing = context.text_edit_focused();
        action.or(escapes.then_some(ImportAction::Cancel))
    }

    fn buttons_ui(&self, ui: &mut Ui, action: &mut Option<ImportAction>) {
        let is_sound =
            self.look.as_ref().is_some_and(|look| look.trace.as_ref().is_ok_and(|trace| trace.misfit.is_none()));
        let is_current = self.worker.is_none() && self.asked.as_ref() == Some(&self.study);
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if ui.add_enabled(is_sound && is_current, theme::main_button("Use this trace")).clicked() {
                    *action = Some(ImportAction::Use);
                }
                if ui.button("Cancel").clicked() {
                    *action = Some(ImportAction::Cancel);
                }
                if !is_current {
                    ui.spinner();
                    theme::note_ui(ui, "Reading the trace");
                }
            })
        });
    }
}

fn look(study: &Study, file: &TraceFile, kept: Option<LoadedMap>) -> Look {
    let loaded = study.check("The choices").and_then(|()| LoadedMap::of(study, kept));
    let trace = loaded.as_ref().map_err(Clone::clone).and_then(|loaded| study.open_trace(file, &loaded.map));
    Look {
        kind: Source::open(&file.file).ok().map(|source| source.kind),
        head: TableHead::open(&file.file, SHOWN_ROWS),
        loaded: loaded.ok(),
        trace: trace.map(|trace| Trace { tracks: Vec::new(), ..trace }),
    }
}

fn facts_ui(ui: &mut Ui, look: &Look) {
    theme::title_ui(ui, "What was read");
    if let Some(error) = look.trace.as_ref().map_or_else(Some, |trace| trace.misfit.as_ref()) {
        wording::error_ui(ui, error);
    }
    if let Ok(trace) = &look.trace {
        let mut facts = imports::trace(&trace.summary);
        // The columns are shown with the rows, and what was left out unasked has a warning.
        let is_warned = trace.warnings.iter().any(|warning| warning.starts_with("Left out"));
        facts.retain(|(label, _)| *label != "columns" && !(*label == "left out" && is_warned));
        theme::facts_ui(ui, &facts);
        wording::warnings_ui(ui, &trace.warnings);
    }
}
