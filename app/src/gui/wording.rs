//! Messages name the options of the command line and the keys of a study. In the window they name its controls.

const CONTROLS: [(&str, &str); 25] = [
    ("`obstacles: Corridors(width_m: 30.0)` in the study's radio", "“Block links that leave the streets”"),
    (
        "`min_distance_m`, `max_distance_m` or `packets` in the study's `flows: Random(..)`",
        "the distances or the packets under Packets",
    ),
    ("`sensitivity_dbm`", "the sensitivity"),
    ("`warmup_s` in a study file", "the warm-up"),
    ("write `flows: Random()`", "choose random flows"),
    ("`traffic: RandomWaypoint()`", "choose the open plane"),
    ("--area W,S,E,N, or `area` in the study", "“Area”"),
    ("--axes lat-lon", "Axes: “Latitude or y first”"),
    ("--axes lon-lat", "Axes: “Longitude or x first”"),
    ("--dates day-first", "Dates: “Day first”"),
    ("--dates month-first", "Dates: “Month first”"),
    ("--coordinates metres", "Coordinates: “Metres”"),
    ("--setdest position", "setdest: “Position”"),
    ("with --columns vehicle=…,time=…", "under Columns"),
    ("with --columns lon=…,lat=…", "under Columns"),
    ("with --columns time=…", "under Columns"),
    ("with --columns", "under Columns"),
    ("--net", "“SUMO network”"),
    ("--map", "“Other map…”"),
    ("--area", "“Area”"),
    ("--from", "“From”"),
    ("--to", "“To”"),
    ("--time-zone", "“Time zone”"),
    ("--interval", "“Interval”"),
    ("--max-gap", "“Longest gap”"),
];

pub(super) fn for_window(message: &str) -> String {
    let mut text = message.to_owned();
    while let Some(end) = text.find("` in a study)")
        && let Some(start) = text[..end].rfind(" (`")
    {
        text.replace_range(start..end + "` in a study)".len(), "");
    }
    CONTROLS.iter().fold(text, |text, (option, control)| text.replace(&format!(" {option}"), &format!(" {control}")))
}

#[cfg(test)]
mod tests {
    #[test]
    fn options_become_controls_and_study_keys_go() {
        let message =
            "a--to.csv: Name it with --net (`net` in a study), or use --axes lat-lon (`axes: LatLon` in a study).";
        assert_eq!(
            super::for_window(message),
            "a--to.csv: Name it with “SUMO network”, or use Axes: “Latitude or y first”."
        );
    }
}
