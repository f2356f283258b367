//! The remedies that name a setting, as data. The command line calls a setting by its option or its key in a study, and the
//! window by its control, so each front end words these for itself.
//!
//! Errors and warnings are plain text in the released types and in stored results. So a remedy travels as its command-line
//! wording, which closes its message, and [`Advice::in_message`] reads it back whole. Keep a released wording as it is, or
//! the window shows the warnings of older results in the command line's words.

use std::fmt;

/// Stands in a wording for the remedy's detail, such as the value to set.
const DETAIL: &str = "{}";

macro_rules! remedies {
    ($($remedy:ident = $wording:literal,)*) => {
        /// What to do about an error or a warning, where that means changing a setting.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Remedy {
            $(#[doc = $wording] $remedy,)*
        }

        impl Remedy {
            pub const ALL: &[Self] = &[$(Self::$remedy,)*];

            /// As the command line and reports say it, with `{}` where a detail goes.
            pub const fn wording(self) -> &'static str {
                match self { $(Self::$remedy => $wording,)* }
            }
        }
    };
}

remedies! {
    // Maps
    CutArea = "Cut out one city with --area W,S,E,N, or `area` in the study",
    BlockOffStreetLinks = "`obstacles: Corridors(width_m: 30.0)` in the study's radio blocks every link that leaves the streets",
    OpenNetworkOfPolygons = "Open its .net.xml; polygons of the same name beside it, or --buildings, go with that",
    LeaveBuildingsOut = "Leave `buildings` out; the map's own are used",
    LeaveTerrainOut = "Leave --terrain out (`terrain` in a study), or give a map of a real place",
    GiveMessageRate = "Give the messages that a unit sends in a second with --rate",
    // GIS layers and counts
    GiveCrs = "Name its coordinate system with --crs (`gis: (crs: ..)` in a study), such as {}",
    CorrectCrs = "If it is in another system, name that with --crs (`gis: (crs: ..)` in a study)",
    ChooseLayer = "Choose one with --layer (`gis: (layer: ..)` in a study); the layers are {}",
    ChooseDistrict = "To study one, give its name with --district (`district` in a study), such as {}",
    GiveAsCounts = "Give it with --counts",
    NameCountColumn = "Name it with --count-column (`column` beside `counts` in a study); the columns are {}",
    GiveCountPeriod = "--count-period (`period` beside `counts` in a study) says otherwise",
    ChooseCountHour = "Choose one of {} with --hour (`hour` beside `counts` in a study)",
    // Where a trace lies
    GiveMapOrAxes = "Give the map with --map, or choose --axes lat-lon (`axes: LatLon` in a study) or --axes lon-lat",
    ReadLongitudeFirst = "Its axes look swapped: use --axes lon-lat (`axes: LonLat` in a study)",
    ReadLatitudeFirst = "Its axes look swapped: use --axes lat-lon (`axes: LatLon` in a study)",
    GiveNetwork = "Give the network that the trace was made on with --net",
    GiveNetworkOrNoMap = "Name the SUMO network that it was made on with --net (`net` in a study), or run it without a map",
    GiveNetworkForOffset = "Give the SUMO network that the trace was made on with --net (`net` in a study): each has its own offset",
    ReadAsMetres = "Export decimal degrees. If these are metres, use --coordinates metres and --net",
    GiveMapOfTrace = "Give the map of the place where it was recorded, with --map",
    CutTraceToArea = "It fits, but reaches far beyond the map. Give a larger map, or cut the trace with --area {}",
    UseLargerMap = "use a larger map, or --area",
    // How a trace is read
    GiveActivityBesideTrace = "Give the mobility file as the trace, and this one with --activity",
    ReadSetdestAsPosition = "If setdest gives positions here, as from SUMO, use --setdest position (`setdest: Position` in a study)",
    NamePositionColumns = "Name them with --columns lon=…,lat=… (`columns` in a study); the columns are {}",
    NameTimeColumn = "Name it with --columns time=… (`columns` in a study); the columns are {}",
    NameVehicleAndTimeColumns = "Name the vehicle and time columns with --columns vehicle=…,time=… (`columns` in a study)",
    CorrectRowsOrColumns = "Correct such rows, or name the right columns with --columns (`columns` in a study)",
    ReadDayFirst = "--dates day-first (`dates` in a study) says otherwise",
    ReadMonthFirst = "--dates month-first (`dates` in a study) says otherwise",
    NameTimeZone = "--time-zone says otherwise",
    GiveTimeUnit = "--time-unit or --frame-rate (`time_unit` or `frame_rate_hz` in a study) says otherwise",
    GiveFrameRate = "Give the frame rate with --frame-rate (`frame_rate_hz` in a study)",
    GiveLengthUnit = "--length-unit (`length_unit` in a study) says otherwise",
    GiveUnits = "Give the units with --time-unit, --frame-rate or --length-unit (`time_unit`, `frame_rate_hz` or `length_unit` in a study)",
    NameVehicleColumn = "--columns vehicle=… (`columns` in a study) says otherwise",
    GiveInterval = "Give the seconds between them with --interval (`interval_s` in a study)",
    CorrectInterval = "Give the seconds between them with --interval (`interval_s` in a study) if they are not",
    AllowLongerGaps = "Check the vehicle column, or allow longer gaps with --max-gap",
    // Which time of a trace is simulated
    TakePartOfTrace = "Take a part of it with --from and --to, and check the vehicle column of a table",
    PutFromBeforeTo = "Put `from` before `to`",
    ShortenWarmUp = "Give a longer trace, or lower `warmup_s` in a study file",
    StartLater = "To start later, set --from (`from` in a study)",
    StartAtBusiestTime = "For its busiest time, set --from (`from` in a study) to \"{}\"",
    // The rest of a study
    SimulateUsualVehicles = "Ask for {} vehicles, which takes far longer, or cut out a part with --area",
    GiveStreetsOrOtherTraffic = "Give a map with public streets, a trace, or `traffic: RandomWaypoint()`",
    UsePlane = "Write `map: Plane`",
    GiveTraceOrRandomFlows = "Give a trace, or write `flows: Random()`",
    AddFlowOrSendNothing = "Add a row, or write `flows: Off` in the study",
    LoosenRandomFlows = "Change `min_distance_m`, `max_distance_m` or `packets` in the study's `flows: Random(..)`",
    RaiseSensitivity = "raise `sensitivity_dbm` to the radio's figure for this rate",
    SweepEquipmentRate = "Sweep `Equipped`, or generate the traffic",
    GiveSweepValues = "Give as many in `values`",
    MoveHazard = "Move the hazard to a street, or raise `sender_within_m`",
}

impl Remedy {
    /// Its wording with a detail filled in.
    pub fn with(self, detail: impl fmt::Display) -> String {
        self.wording().replacen(DETAIL, &detail.to_string(), 1)
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.wording())
    }
}

impl From<Remedy> for String {
    fn from(remedy: Remedy) -> Self {
        remedy.wording().to_owned()
    }
}

/// A message that closes with a [`Remedy`], taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Advice<'a> {
    /// All that comes before the remedy. It is the same in every front end.
    pub finding: &'a str,
    pub remedy: Remedy,
    /// Empty if the remedy has none.
    pub detail: &'a str,
}

impl<'a> Advice<'a> {
    /// Of a warning, or of the remedy of an error. `None` if it names no setting, and so suits every front end as it is.
    pub fn in_message(message: &'a str) -> Option<Self> {
        let message = message.strip_suffix('.').unwrap_or(message);
        Remedy::ALL.iter().find_map(|&remedy| {
            let (finding, detail) = match remedy.wording().split_once(DETAIL) {
                Some((before, after)) => message.strip_suffix(after)?.split_once(before)?,
                None => (message.strip_suffix(remedy.wording())?, ""),
            };
            Some(Self { finding, remedy, detail })
        })
    }

    /// The message without its full stop, in another `wording` of its remedy.
    pub fn worded(&self, wording: &str) -> String {
        [self.finding, &wording.replacen(DETAIL, self.detail, 1)].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_remedy_is_read_back_from_the_end_of_a_warning_and_from_nowhere_else() {
        for &remedy in Remedy::ALL {
            let detail = if remedy.wording().contains(DETAIL) { "a (1), b" } else { "" };
            let (finding, text) = ("Too few; ", remedy.with(detail));
            let warning = format!("{finding}{text}.");
            assert_eq!(Advice::in_message(&warning), Some(Advice { finding, remedy, detail }));
            if !remedy.wording().ends_with(DETAIL) {
                assert_eq!(Advice::in_message(&format!("The file `{text}` is empty.")), None);
            }
        }
    }
}
