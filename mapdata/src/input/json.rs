//! Walks through the one long list of a JSON document, such as GeoJSON's `features`, without holding it.

use std::cell::Cell;
use std::fmt;
use std::io::{self, BufReader, Read};

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::{InputError, Source, TextReader};

/// Gives each entry of the list under `key` to `visit`, and returns the document's other members.
pub(crate) fn walk(
    source: Source,
    key: &str,
    mut visit: impl FnMut(Value) -> Result<(), InputError>,
) -> Result<Map<String, Value>, InputError> {
    let (name, starts_record, mut fault) = (source.name.clone(), Cell::new(false), None);
    let mut parser = serde_json::Deserializer::from_reader(BufReader::new(Records(source.into_text(), &starts_record)));
    let mut take = |entry| {
        starts_record.set(true);
        fault = visit(entry).err();
        fault.is_none()
    };
    let others =
        parser.deserialize_map(Document { key, take: &mut take }).and_then(|others| parser.end().map(|()| others));
    others.map_err(|error| {
        // A fault at a line's end is reported before the start of the next.
        let line = error.line().saturating_sub(usize::from(error.column() == 0));
        let explained = || match error.classify() {
            serde_json::error::Category::Io => InputError::unreadable(&name, &error.into()),
            serde_json::error::Category::Data => {
                InputError::new(&name, format!("this JSON is no document with a list of `{key}`"), "Export it again")
            }
            _ => InputError::damaged(&name, error.to_string().split(" at line").next().unwrap_or_default()),
        };
        fault.unwrap_or_else(explained).at_line(line.max(1))
    })
}

/// Tells the text where each entry starts, so that none can grow without bound.
struct Records<'a>(TextReader, &'a Cell<bool>);

impl Read for Records<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.take() {
            self.0.start_record();
        }
        self.0.read(buffer)
    }
}

struct Document<'a> {
    key: &'a str,
    /// Says whether to go on.
    take: &'a mut dyn FnMut(Value) -> bool,
}

impl<'de> Visitor<'de> for Document<'_> {
    type Value = Map<String, Value>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Self::Value, A::Error> {
        let mut others = Map::new();
        while let Some(key) = members.next_key::<String>()? {
            if key == self.key {
                members.next_value_seed(List(self.take))?;
            } else {
                others.insert(key, members.next_value()?);
            }
        }
        Ok(others)
    }
}

struct List<'a>(&'a mut dyn FnMut(Value) -> bool);

impl<'de> DeserializeSeed<'de> for List<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, list: D) -> Result<(), D::Error> {
        list.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for List<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        while let Some(entry) = entries.next_element()? {
            if !(self.0)(entry) {
                return Err(de::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}
