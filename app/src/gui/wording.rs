//! Errors and warnings as the window words them: where the command line names an option, the window names its control.

use std::path::Path;

use egui::Ui;
use streetlink_mapdata::{Advice, InputError, Remedy};

use super::theme;

/// With `{}` where the remedy's detail goes.
fn wording(remedy: Remedy) -> &'static str {
    match remedy {
        Remedy::CutArea => "Cut out one city with “Area”",
        Remedy::BlockOffStreetLinks => "tick “Block links that leave the streets” under Radio",
        Remedy::OpenNetworkOfPolygons => {
            "Open its .net.xml; polygons of the same name beside it, or those chosen under “Buildings”, go with that"
        }
        Remedy::GiveMapOrAxes => "Open the map, or choose which comes first under “Axes” in the preview",
        Remedy::ReadLongitudeFirst => "Its axes look swapped: set “Axes” to “Longitude or x first” in the preview",
        Remedy::ReadLatitudeFirst => "Its axes look swapped: set “Axes” to “Latitude or y first” in the preview",
        Remedy::GiveNetwork => "Give the network that the trace was made on under “SUMO network” in the preview",
        Remedy::GiveNetworkOrNoMap => {
            "In the preview, give the network that it was made on under “SUMO network”, or press “No map”"
        }
        Remedy::GiveNetworkForOffset => {
            "Give the network that the trace was made on under “SUMO network” in the preview: each has its own offset"
        }
        Remedy::ReadAsMetres => {
            "Export decimal degrees. If these are metres, set “Coordinates” to “Metres” and give a “SUMO network” in the preview"
        }
        Remedy::GiveMapOfTrace => "Open the map of the place where it was recorded",
        Remedy::CutTraceToArea => {
            "It fits, but reaches far beyond the map. Give a larger map, or cut the trace with “Area” to {}"
        }
        Remedy::UseLargerMap => "use a larger map, or cut out a part with “Area”",
        Remedy::GiveActivityBesideTrace => {
            "Open the mobility file as the trace, and give this one under “Activity file” in its preview"
        }
        Remedy::ReadSetdestAsPosition => {
            "If setdest gives positions here, as from SUMO, set “setdest” to “Position (SUMO)” in the preview"
        }
        Remedy::NamePositionColumns => "Choose them under “Columns” in the preview; the columns are {}",
        Remedy::NameTimeColumn => "Choose it under “Columns” in the preview; the columns are {}",
        Remedy::NameVehicleAndTimeColumns => "Choose the vehicle and the time under “Columns” in the preview",
        Remedy::CorrectRowsOrColumns => "Correct such rows, or choose the right ones under “Columns” in the preview",
        Remedy::ReadDayFirst => "to change that, set “Dates” to “Day first” in the preview",
        Remedy::ReadMonthFirst => "to change that, set “Dates” to “Month first” in the preview",
        Remedy::NameTimeZone => "to change that, give a “Time zone” in the preview",
        Remedy::GiveInterval => "Give the seconds between them under “Interval” in the preview",
        Remedy::CorrectInterval => "If they are not, give the seconds between them under “Interval” in the preview",
        Remedy::AllowLongerGaps => "Check the vehicle column, or raise “Longest gap” in the preview",
        Remedy::TakePartOfTrace => {
            "Take a part of it with “From” and “To” in the preview, and check the vehicle column of a table"
        }
        Remedy::ShortenWarmUp => "Give a longer trace, or lower “Warm-up” under “More about the runs”",
        Remedy::StartLater => "To start later, set “From” in the preview",
        Remedy::StartAtBusiestTime => {
            "For its busiest time, which starts at {}, press “Go to the busiest time” in the preview"
        }
        Remedy::SimulateUsualVehicles => "Ask for {} vehicles, which takes far longer, or cut out a part with “Area”",
        Remedy::GiveStreetsOrOtherTraffic => {
            "Open a map with public streets or a trace, or choose “Open plane” under “Built in”"
        }
        Remedy::UsePlane => "Choose “Open plane” under “Built in”",
        Remedy::GiveTraceOrRandomFlows => "Open a trace, or set “Packets between” to “Random vehicles” under Protocols",
        Remedy::AddFlowOrSendNothing => "Add a row, or set “Packets between” to “Nobody” under Protocols",
        Remedy::LoosenRandomFlows => "Change the distances or the packets in a flow under “More about the packets”",
        Remedy::RaiseSensitivity => {
            "raise “Sensitivity” under “More about the radio” to the radio's figure for this rate"
        }
        Remedy::MoveHazard => "Move the hazard to a street, or raise “Sender within” under “More about the warnings”",
        Remedy::LeaveBuildingsOut => "Remove the file under “Buildings”, or do not open it; the map's own are used",
        Remedy::LeaveTerrainOut => "Remove the files under “Terrain”, or open a map of a real place",
        Remedy::GiveMessageRate => "Give the messages that a unit sends in a second under “Rate”",
        Remedy::PutFromBeforeTo => "Put “From” before “To” in the preview",
        Remedy::SweepEquipmentRate => "Sweep the equipment rate, or press “Generate instead” under Traffic",
        Remedy::GiveSweepValues => "Give that many values under Sweep",
        Remedy::GiveCrs => "Enter its coordinate system, such as {}",
        Remedy::CorrectCrs => "If it is in another system, name that under “Reading GIS files” in the File menu",
        Remedy::ChooseLayer => "Enter one as “Layer”; the layers are {}",
        Remedy::ChooseDistrict => "To study one, give its name under “District”, such as {}",
        Remedy::GiveAsCounts => "Open it with “Counts” under Traffic",
        Remedy::NameCountColumn => "Name it under “Column of counts”; the columns are {}",
        Remedy::GiveCountPeriod => "to change that, set “Counted for” under “More about the traffic”",
        Remedy::ChooseCountHour => "Choose one of {} under “Hour”",
        Remedy::GiveTimeUnit => "to change that, set “Unit of time” or “Frame rate” in the preview",
        Remedy::GiveFrameRate => "Give it under “Frame rate” in the preview",
        Remedy::GiveLengthUnit => "to change that, set “Unit of length” in the preview",
        Remedy::GiveUnits => "Set “Unit of time”, “Frame rate” or “Unit of length” in the preview",
        Remedy::NameVehicleColumn => "to change that, choose the vehicle under “Columns” in the preview",
        other => other.wording(),
    }
}

fn reworded(message: &str) -> Option<String> {
    Advice::in_message(message).map(|advice| advice.worded(wording(advice.remedy)))
}

pub(super) fn error(error: &InputError) -> String {
    InputError { remedy: reworded(&error.remedy).unwrap_or_else(|| error.remedy.clone()), ..error.clone() }.to_string()
}

fn warning(warning: &str) -> String {
    reworded(warning).map_or_else(|| warning.to_owned(), |text| text + ".")
}

/// A panel has room for the file's name, but not for its path.
pub(super) fn error_ui(ui: &mut Ui, fault: &InputError) {
    let name =
        Path::new(&fault.file).file_name().map_or(fault.file.clone(), |name| name.to_string_lossy().into_owned());
    theme::error_ui(ui, &error(&InputError { file: name, ..fault.clone() }));
}

pub(super) fn warnings_ui<'a>(ui: &mut Ui, warnings: impl IntoIterator<Item = &'a String>) {
    warnings.into_iter().for_each(|text| theme::warning_ui(ui, &warning(text)));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_remedy_names_an_option_or_a_key_or_loses_its_detail() {
        for &remedy in Remedy::ALL {
            let (own, shown) = (remedy.with("42"), warning(&format!("Odd. {}.", remedy.with("42"))));
            assert!(shown.starts_with("Odd. ") && !shown.contains("--") && !shown.contains('`'), "{shown}");
            assert_eq!(shown.contains("42"), own.contains("42"), "{shown}");
        }
    }

    #[test]
    fn words_of_the_users_own_are_left_alone_even_where_they_look_like_options() {
        let fault =
            InputError::new("a --to b.csv", "` --net` is not a time", Remedy::NameTimeColumn.with("x --map (1)"));
        assert_eq!(
            error(&fault),
            "a --to b.csv: ` --net` is not a time. Choose it under “Columns” in the preview; the columns are x --map (1)."
        );
    }
}
