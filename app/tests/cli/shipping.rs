//! The help, what a package installs, and the refusal of the impossible.

use super::*;

fn stdout(folder: &Path, arguments: &str) -> String {
    let output = streetlink(folder, arguments);
    assert!(output.status.success(), "{arguments}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_command_has_an_example_a_man_page_and_completions() {
    let folder = folder_with(&[]);
    let (help, completions) = (stdout(folder.path(), "--help"), stdout(folder.path(), "completions fish"));
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<&str> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help").collect();
    assert_eq!(stdout(folder.path(), "man pages").lines().count(), commands.len() + 1);
    for command in commands {
        let help = stdout(folder.path(), &format!("{command} --help"));
        assert!(help.split_once("Example").unwrap().1.contains(&format!("  streetlink {command} ")), "{command}");
        let page = fs::read_to_string(folder.path().join(format!("pages/streetlink-{command}.1"))).unwrap();
        assert!(page.contains(".SH EXAMPLES") && completions.contains(&format!("-a \"{command}\"")), "{command}");
    }
}

#[test]
fn absurd_study_is_refused_with_the_limit() {
    let many = format!("protocols: [{}]", "Cbf(),".repeat(101));
    for (settings, limit) in [
        ("duration_s: 1e12", "86400"),
        ("seeds: 4000000000", "1000"),
        ("traffic: Generated(vehicles: 2000000000)", "200000"),
        ("traffic: Generated(vehicles: 200000)", "Use at most"),
        ("awareness: Periodic(rate_hz: 1e9)", "100"),
        ("map: Grid(columns: 100000)", "200"),
        ("flows: Random(pairs: 10000, packets: 100000)", "at most 100 "),
        ("seeds: 1000, flows: Random(pairs: 10000, packets: 100)", "20000000"),
        (
            "map: Plane, traffic: RandomWaypoint(vehicles: 100000), duration_s: 86400",
            "Keep warm-up and duration within",
        ),
        ("map: Plane, traffic: RandomWaypoint(vehicles: 100000, width_m: 100, height_m: 100)", "at most 14142"),
        (&many, "within 100"),
    ] {
        let folder = folder_with(&[("study.ron", format!("Study(version: 1, {settings})").as_bytes())]);
        let output = streetlink(folder.path(), "run study.ron --out out");
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && message.contains(limit), "{settings}: {message}");
        assert!(!folder.path().join("out").exists());
    }
}

#[test]
fn fault_in_a_table_has_the_same_line_with_either_line_end() {
    for end in ["\n", "\r\n"] {
        let units = ["lon,lat", "24.94,60.17", "", "", "24.95,north", ""].join(end);
        let output = streetlink(folder_with(&[("units.csv", units.as_bytes())]).path(), "run --roadside units.csv");
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(message.contains("line 5"), "{end:?}: {message}");
    }
}
