//! Reads a table of flows between the vehicles of a trace.

use std::collections::HashMap;

use streetlink_mapdata::{FileKind, InputError, NodeId, Remedy, Source};
use streetlink_sim::Flow;
use streetlink_traffic::Track;

use crate::inputs::text_table::TextTable;
use crate::spec::limits::{MAX_PACKETS_PER_SEED, MAX_PAYLOAD_BYTES, MAX_TIME_S};

const COLUMNS: [&str; 6] = ["source", "destination", "start_s", "packets", "interval_s", "bytes"];

pub(crate) fn is_header(line: &str) -> bool {
    COLUMNS.iter().filter(|column| line.to_lowercase().replace(' ', "_").contains(**column)).count() >= 3
}

/// The flows, with each end as the index of its track.
pub(crate) fn read(source: Source, tracks: &[Track]) -> Result<Vec<Flow>, InputError> {
    let header_remedy = format!("Start it with the line `{}`", COLUMNS.join(","));
    if source.kind != FileKind::OtherText {
        return Err(source.wrong_kind("a table of flows", &header_remedy));
    }
    let (name, text) = (source.name.clone(), source.read_text()?);
    let fault = |line: usize, problem: String, remedy: &str| InputError::new(&name, problem, remedy).at_line(line);
    let table = TextTable::parse(&name, &text, is_header, &header_remedy)?;
    let mut columns = [0; 6];
    for (column, name) in columns.iter_mut().zip(COLUMNS) {
        let missing = || fault(table.header_line, format!("the table has no column `{name}`"), &header_remedy);
        *column = table.column(&[name]).ok_or_else(missing)?;
    }

    let vehicles: HashMap<&str, usize> =
        tracks.iter().enumerate().map(|(index, track)| (track.name.as_str(), index)).collect();
    let (mut flows, mut packets) = (Vec::new(), 0);
    for &(line, ref record) in &table.rows {
        let row = Row { cells: columns.map(|column| record.get(column).unwrap_or_default()), vehicles: &vehicles };
        let flow = row.flow().map_err(|(problem, remedy)| fault(line, problem, &remedy))?;
        packets += u64::from(flow.packets);
        if packets > MAX_PACKETS_PER_SEED {
            return Err(fault(line, format!("the flows have more than {MAX_PACKETS_PER_SEED} packets"), "Send fewer"));
        }
        flows.push(flow);
    }
    if flows.is_empty() {
        return Err(fault(
            table.header_line,
            "the table has no flows".to_owned(),
            Remedy::AddFlowOrSendNothing.wording(),
        ));
    }
    Ok(flows)
}

/// A problem and its remedy.
type Complaint = (String, String);

struct Row<'a> {
    /// In the order of `COLUMNS`.
    cells: [&'a str; 6],
    vehicles: &'a HashMap<&'a str, usize>,
}

impl Row<'_> {
    fn flow(&self) -> Result<Flow, Complaint> {
        let flow = Flow {
            source: self.vehicle(0)?,
            destination: self.vehicle(1)?,
            start_s: self.number(2, 0.0, MAX_TIME_S)?,
            packets: self.count(3, MAX_PACKETS_PER_SEED as u32)?,
            interval_s: self.number(4, 0.0, MAX_TIME_S)?,
            bytes: self.count(5, MAX_PAYLOAD_BYTES)?,
        };
        if flow.source == flow.destination {
            return Err((
                format!("vehicle `{}` sends to itself", self.cells[0]),
                "Name two different vehicles".to_owned(),
            ));
        }
        Ok(flow)
    }

    fn vehicle(&self, column: usize) -> Result<NodeId, Complaint> {
        self.vehicles.get(self.cells[column]).map(|&index| NodeId::new(index)).ok_or_else(|| {
            let example = self.vehicles.keys().min().copied().unwrap_or_default();
            let name = InputError::excerpt(self.cells[column]);
            (format!("the trace has no vehicle `{name}`"), format!("Use the trace's own ids, such as `{example}`"))
        })
    }

    fn number(&self, column: usize, low: f64, high: f64) -> Result<f64, Complaint> {
        let value = streetlink_mapdata::parse_decimal(self.cells[column]).filter(|value| (low..=high).contains(value));
        value.ok_or_else(|| self.complaint(column, format!("Write a number from {low} to {high}")))
    }

    /// `1,000` and `1.000` could be one or a thousand, so they are refused.
    fn count(&self, column: usize, most: u32) -> Result<u32, Complaint> {
        let cell = self.cells[column];
        let whole = [".0", ",0", ".00", ",00"].iter().find_map(|zeros| cell.strip_suffix(zeros)).unwrap_or(cell);
        let value = whole.parse().ok().filter(|value| (1..=most).contains(value));
        value.ok_or_else(|| self.complaint(column, format!("Write a whole number from 1 to {most}, in digits alone")))
    }

    fn complaint(&self, column: usize, remedy: String) -> Complaint {
        (format!("`{}` is not a valid {}", InputError::excerpt(self.cells[column]), COLUMNS[column]), remedy)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flows(text: &str) -> Result<Vec<Flow>, InputError> {
        let tracks = ["bus", "car"].map(|name| Track::parked(name, Default::default()));
        read(Source::from_bytes("flows.csv", text)?, &tracks)
    }

    #[test]
    fn table_reads_the_same_from_a_spreadsheet() {
        let expected = [Flow {
            source: NodeId(1),
            destination: NodeId(0),
            start_s: 2.5,
            packets: 80,
            interval_s: 0.25,
            bytes: 128,
        }];
        assert_eq!(
            flows("source,destination,start_s,packets,interval_s,bytes\ncar,bus,2.5,80,0.25,128").unwrap(),
            expected
        );
        let spreadsheet = "\u{feff}Peak flows;;\r\nBytes;Source;Destination;Start_s;Packets;Interval_s\r\n128; car ;\"bus\";2,5;80;0,25\r\n;;;;;\r\n";
        assert_eq!(flows(spreadsheet).unwrap(), expected);
    }

    #[test]
    fn bad_row_is_refused_with_its_line() {
        for row in [
            "car,van,0,1,1,1",
            "car,car,0,1,1,1",
            "car,bus,-1,1,1,1",
            "car,bus,0,1.000,1,1",
            "car,bus,0,1",
            "car,bus,2,5,80,1,128",
        ] {
            assert_eq!(
                flows(&format!("{}\ncar,bus,0,1,1,1\n\n{row}\n", COLUMNS.join(","))).unwrap_err().line,
                Some(4),
                "{row}"
            );
        }
    }
}
