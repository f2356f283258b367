//! Gets a trace from a `.sumocfg` by running the user's own `sumo`.

use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::process::{Child, Command, Stdio};

use streetlink_mapdata::{InputError, Source, SumoConfig};

use super::clock::Clock;
use super::raw_trace::RawTrace;
use super::{Coordinates, TraceFile, fcd};

/// Nothing but FCD on standard output, of every vehicle, each second, the same each time, and no use of the network.
const OVERRIDES: &str = "--fcd-output stdout --fcd-output.geo false --fcd-output.attributes x,y,type --device.fcd.period 1 \
                         --device.fcd.probability 1 --random false --remote-port 0 --verbose false --no-step-log true \
                         --duration-log.statistics false --xml-validation never --xml-validation.net never \
                         --xml-validation.routes never";

/// Ends SUMO once it has given `enough_s` of traffic.
pub(super) fn run(options: &TraceFile, enough_s: f64) -> Result<RawTrace, InputError> {
    let name = options.file.display().to_string();
    let cannot_run = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => InputError::new(
            &name,
            "a scenario needs SUMO to run it, and `sumo` is neither on the PATH nor under SUMO_HOME",
            "Install SUMO (`apt install sumo`, `pip install eclipse-sumo`, or from eclipse.dev/sumo), or give its FCD output",
        ),
        _ => InputError::new(&name, format!("cannot run sumo: {error}"), "Check that `sumo --version` works"),
    };
    let scratch = scratch_folder(&options.file).map_err(cannot_run)?;
    let log = scratch.path().join("streetlink.log");
    let mut command = command_for(&options.file)?;
    command.args(OVERRIDES.split(' ')).arg("--output-prefix").arg(prefix_into(scratch.path()));
    let [from_s, _] = Clock::Elapsed.fixed_window(options)?;
    command.args(from_s.is_finite().then(|| format!("--device.fcd.begin={}", from_s.floor().max(0.0))));
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(std::fs::File::create(&log).map_err(cannot_run)?);
    let mut sumo = Running(command.spawn().map_err(cannot_run)?);

    let output = sumo.0.stdout.take().ok_or_else(|| cannot_run(io::ErrorKind::BrokenPipe.into()))?;
    let outcome = Source::from_reader(format!("SUMO's output for {name}"), output)
        .and_then(|source| fcd::read(source, options, enough_s));
    // SUMO closes its output properly even when it stops on an error.
    let has_failed = matches!(outcome, Ok((_, true))) && !sumo.0.wait().is_ok_and(|status| status.success());
    drop(sumo);
    let log = String::from_utf8_lossy(&std::fs::read(log).unwrap_or_default()).into_owned();
    let complaint =
        log.find("Error: ").map(|start| log[start + 7..].lines().take(2).filter(|line| !line.starts_with("Quitting")));
    if has_failed || outcome.is_err() && complaint.is_some() {
        let words: Vec<&str> = complaint.into_iter().flatten().flat_map(str::split_whitespace).collect();
        let problem = format!(
            "SUMO stopped: {}",
            if words.is_empty() { "it gave no reason".to_owned() } else { words.join(" ") }
        );
        let remedy = "Correct the scenario until `sumo -c` runs it, with SUMO 1.9 or later";
        return Err(InputError::new(name, problem.trim_end_matches('.'), remedy));
    }
    let (mut raw, is_whole) = outcome?;
    if raw.span_s.is_none() && from_s.is_finite() {
        let problem = format!("the scenario ends, or has no vehicles, before {from_s} s");
        return Err(InputError::new(name, problem, "Start earlier"));
    }
    raw.format = format!("a SUMO scenario, run {}", if is_whole { "to its end" } else { "as far as needed" });
    (raw.coordinates, raw.is_only_the_start) = (Some(Coordinates::Metres), !is_whole);
    let teleports = log.matches("Teleporting vehicle").count();
    if teleports > 0 {
        raw.warnings.push(format!(
            "SUMO teleported vehicles {teleports} times, which points to jams or faults in the scenario."
        ));
    }
    Ok(raw)
}

/// The options by which a scenario narrows its own FCD, or changes its form, start with one of these.
const RECORDING: &str = "fcd-output. device.fcd. person-device.fcd. person-fcd-output output. output-suffix precision";

/// SUMO cannot unset an option. So a scenario that has any of these is given as its other options, from its own folder.
fn command_for(scenario: &Path) -> Result<Command, InputError> {
    let (mut command, options) = (Command::new(program()), SumoConfig::options(Source::open(scenario)?)?);
    let is_recording = |option: &str| RECORDING.split(' ').any(|start| option.starts_with(start));
    if !options.iter().any(|(option, _)| is_recording(option)) {
        command.arg("-c").arg(scenario);
        return Ok(command);
    }
    let is_overridden = |option: &str| {
        OVERRIDES.split(' ').chain(["--output-prefix", "--v"]).any(|own| own.strip_prefix("--") == Some(option))
    };
    for (option, value) in options.iter().filter(|(option, _)| !is_recording(option) && !is_overridden(option)) {
        command.arg(format!("--{option}={}", value.replace("%20", " ")));
    }
    scenario.parent().filter(|folder| folder.is_dir()).into_iter().for_each(|folder| _ = command.current_dir(folder));
    Ok(command)
}

fn program() -> PathBuf {
    let name = format!("sumo{}", std::env::consts::EXE_SUFFIX);
    let installed = std::env::var_os("SUMO_HOME")
        .and_then(|home| std::path::absolute(Path::new(&home).join("bin").join(&name)).ok());
    installed.filter(|program| program.is_file()).unwrap_or_else(|| name.into())
}

/// On the scenario's own drive, which a relative path cannot leave.
fn scratch_folder(scenario: &Path) -> io::Result<tempfile::TempDir> {
    let (scenario, usual) = (std::path::absolute(scenario)?, std::path::absolute(std::env::temp_dir())?);
    let is_on_one_drive = scenario.components().next() == usual.components().next();
    tempfile::tempdir_in(scenario.parent().filter(|_| !is_on_one_drive).unwrap_or(&usual))
}

/// The scenario may name outputs of its own, which must not replace the user's files. SUMO puts the prefix before the
/// last part of each name, so one that climbs to the root sends them all into `folder`.
fn prefix_into(folder: &Path) -> OsString {
    let mut prefix = OsString::from("../".repeat(32));
    for part in folder.components().filter(|part| matches!(part, Component::Normal(_))) {
        prefix.push(part);
        prefix.push("/");
    }
    prefix
}

/// Never outlives the reading.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // Both fail only if it has ended already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
