//! Uses every released path, function, field, variant and derived trait, with its types. It passes by compiling.

#![allow(dead_code, deprecated, unused_imports, clippy::all, reason = "it is generated, and none of it is run")]

/// Compiles only if the type has all these traits.
macro_rules! implements {
    ($type:ty: $($traits:tt)*) => {
        const _: fn() = || {
            fn check<T: $($traits)*>() {}
            check::<$type>();
        };
    };
}

#[rustfmt::skip]
mod mapdata_crate;
#[rustfmt::skip]
mod planner_crate;
#[rustfmt::skip]
mod protocols_crate;
#[rustfmt::skip]
mod radio_crate;
#[rustfmt::skip]
mod report_crate;
#[rustfmt::skip]
mod resources_crate;
#[rustfmt::skip]
mod sim_crate;
#[rustfmt::skip]
mod study_crate;
#[rustfmt::skip]
mod traffic_crate;

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::Read;
use std::ops::{ControlFlow, Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;
use {
    streetlink_mapdata as mapdata, streetlink_planner as planner, streetlink_protocols as protocols,
    streetlink_radio as radio, streetlink_report as report, streetlink_resources as resources, streetlink_sim as sim,
    streetlink_study as study, streetlink_traffic as traffic,
};

/// Stands for a value whose type is another library's, or has no public name.
fn any<T>() -> T {
    unreachable!()
}

const _: fn() -> std::process::ExitCode = streetlink_app::main;

#[cfg(feature = "gui")]
fn window(ui: &mut egui::Ui, file: Option<PathBuf>) -> impl eframe::App {
    let mut workbench = streetlink_app::gui::Workbench::new(ui, file);
    workbench.window_ui(ui);
    workbench
}
