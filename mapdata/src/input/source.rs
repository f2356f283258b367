//! Opens an input file: unpacks it, decodes its text and tells its kind from its content.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::Encoding;

use super::archive::{self, Archive};
use super::limits::{MAX_FILE_BYTES, MAX_TEXT_BYTES};
use super::{FileKind, Stream, TextReader, text, unpack, workbook};
use crate::InputError;

/// An opened file, at its start.
pub struct Source {
    pub name: String,
    pub kind: FileKind,
    /// Says which sheet is read, of a workbook that has several.
    pub note: Option<String>,
    origin: Origin,
    encoding: &'static Encoding,
    stream: Stream,
}

#[derive(Clone)]
enum Origin {
    File(PathBuf),
    Memory(Arc<[u8]>),
    Pipe,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, InputError> {
        let name = path.display().to_string();
        let (metadata, file) = match path.metadata() {
            Ok(metadata) if metadata.is_dir() => {
                return Err(InputError::new(name, "this is a folder", "Name a file inside it"));
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Err(InputError::new(name, "there is no such file", "Check the spelling and the folder"));
            }
            metadata => metadata.and_then(|metadata| Ok((metadata, File::open(path)?))).map_err(|error| {
                InputError::new(&name, format!("cannot open the file: {error}"), "Check its permissions")
            })?,
        };
        if metadata.len() > MAX_FILE_BYTES {
            let problem = format!("the file is larger than {} GB", MAX_FILE_BYTES >> 30);
            return Err(InputError::new(name, problem, "Export a smaller area or a shorter time"));
        }
        if metadata.is_file() {
            Self::unzipped(name, Origin::File(path.to_owned()), file)
        } else {
            Self::new(name, Origin::Pipe, Box::new(file))
        }
    }

    pub fn from_bytes(name: impl Into<String>, bytes: impl AsRef<[u8]>) -> Result<Self, InputError> {
        Self::in_memory(name.into(), bytes.as_ref().into())
    }

    /// A source that can be read only once.
    pub fn from_reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Result<Self, InputError> {
        Self::new(name.into(), Origin::Pipe, Box::new(reader))
    }

    fn in_memory(name: String, bytes: Arc<[u8]>) -> Result<Self, InputError> {
        Self::unzipped(name, Origin::Memory(bytes.clone()), Cursor::new(bytes))
    }

    /// A zip with one file stands for that file, and a workbook for its largest sheet.
    fn unzipped(
        name: String,
        origin: Origin,
        mut reader: impl Read + Seek + Send + 'static,
    ) -> Result<Self, InputError> {
        let mut magic = Vec::new();
        let peeked = reader.by_ref().take(4).read_to_end(&mut magic).and_then(|_| reader.rewind());
        peeked.map_err(|error| InputError::unreadable(&name, &error))?;
        if magic != archive::MAGIC {
            return Self::new(name, origin, Box::new(reader));
        }
        let archive = Archive::open(&name, reader)?;
        if archive.is_workbook() {
            let sheets = workbook::sheets(archive)?;
            let count = sheets.len();
            let (sheet, text) = sheets.into_iter().rev().max_by_key(|(_, text)| text.len()).unwrap_or_default();
            let note = (count > 1).then(|| {
                format!("Of the {count} sheets of {name}, only the largest is read: {}.", InputError::excerpt(&sheet))
            });
            return Ok(Self { note, ..Self::in_memory(name, text.into_bytes().into())? });
        }
        match archive.files[..] {
            [(_, index)] => Self::new(name, origin, archive.into_stream(index)?),
            _ => Self::new(name, origin, Box::new(archive::MAGIC)),
        }
    }

    fn new(name: String, origin: Origin, stream: Stream) -> Result<Self, InputError> {
        let (head, stream) = unpack::unpack(stream).map_err(|error| InputError::unreadable(&name, &error))?;
        let encoding = text::guess_encoding(&head);
        let Some(kind) = FileKind::of(&head, encoding) else {
            return Err(InputError::new(name, "the file is empty", "Download, export or save it again"));
        };
        Ok(Self { name, kind, note: None, origin, encoding, stream })
    }

    pub fn path(&self) -> Option<&Path> {
        if let Origin::File(path) = &self.origin { Some(path) } else { None }
    }

    /// Opens the same file anew each time that it is called, for a reader that needs several passes.
    pub fn reopener(&self) -> impl Fn() -> Result<Self, InputError> + use<> {
        let (name, origin) = (self.name.clone(), self.origin.clone());
        move || match &origin {
            Origin::File(path) => Self::open(path),
            Origin::Memory(bytes) => Self::in_memory(name.clone(), bytes.clone()),
            Origin::Pipe => {
                Err(InputError::new(&name, "this is a pipe, and it must be read twice", "Save it as a file first"))
            }
        }
    }

    /// The same text, held so that it can be read again.
    pub(crate) fn into_memory(self) -> Result<Self, InputError> {
        if let Origin::Pipe = self.origin { Self::from_bytes(self.name.clone(), self.read_text()?) } else { Ok(self) }
    }

    /// The error for a file that is not the `wanted` thing. A kind with a remedy of its own gives that one.
    pub fn wrong_kind(&self, wanted: &str, remedy: &str) -> InputError {
        let problem = format!("this is {}, not {wanted}", self.kind.description());
        InputError::new(&self.name, problem, self.kind.remedy().unwrap_or(remedy))
    }

    /// Unpacked, and otherwise as they are.
    pub fn into_bytes(self) -> impl Read + Send {
        io::BufReader::with_capacity(1 << 16, self.stream)
    }

    pub fn into_text(self) -> TextReader {
        TextReader::new(self.stream, self.encoding)
    }

    /// The whole text.
    pub fn read_text(self) -> Result<String, InputError> {
        let name = self.name.clone();
        let (mut reader, mut text) = (self.into_text(), String::new());
        while reader.read_record(&mut text).map_err(|error| InputError::unreadable(&name, &error))? {
            if text.len() as u64 > MAX_TEXT_BYTES {
                let problem = format!("the file holds more than {} MB of text", MAX_TEXT_BYTES >> 20);
                return Err(InputError::new(name, problem, "Check that it is the right file"));
            }
        }
        Ok(text)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

    use super::*;

    fn open(bytes: &[u8]) -> Result<Source, InputError> {
        Source::from_bytes("file", bytes)
    }

    fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }

    fn bzip2(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }

    #[test]
    fn text_reads_the_same_however_it_was_saved() {
        let text = "Study(\nname: \"Töölö\")\n";
        let utf16 = |bom: &[u8], bytes: fn(u16) -> [u8; 2]| {
            [bom.to_vec(), text.encode_utf16().flat_map(bytes).collect()].concat()
        };
        for bytes in [
            format!("\u{feff}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.trim_end().into(),
            WINDOWS_1252.encode(text).0.into_owned(),
            utf16(&[0xff, 0xfe], u16::to_le_bytes),
            utf16(&[], u16::to_le_bytes),
            utf16(&[0xfe, 0xff], u16::to_be_bytes),
            gzip(text.as_bytes()),
            gzip(&bzip2(text.as_bytes())),
            // Parallel compressors write several streams in a row.
            [bzip2(&text.as_bytes()[..5]), bzip2(&text.as_bytes()[5..])].concat(),
        ] {
            let source = open(&bytes).unwrap();
            assert_eq!((source.kind, source.read_text().unwrap().as_str()), (FileKind::Study, text));
        }
    }

    #[test]
    fn code_pages_of_other_scripts_are_recognised() {
        for (encoding, text) in [
            (WINDOWS_1251, "автомобиль;время;широта;долгота\n"),
            (GBK, "车辆编号,时间,经度,纬度\n"),
            (SHIFT_JIS, "車両ナンバー,時刻,緯度,経度\n"),
        ] {
            assert_eq!(open(&encoding.encode(text).0).unwrap().read_text().unwrap(), text);
        }
    }

    #[test]
    fn characters_and_line_ends_survive_any_buffer_boundary() {
        let text = "ä€\r\n".repeat(80_000);
        let late_legacy = [text.as_bytes(), b"M\xfcller\n"].concat();
        assert!(open(&late_legacy).unwrap().read_text().unwrap() == "ä€\n".repeat(80_000) + "Müller\n");
    }

    #[test]
    fn kind_comes_from_the_content() {
        for (text, kind) in [
            ("<?xml version=\"1.0\"?>\n<!-- <configuration><net a> -->\n<fcd-export>", FileKind::SumoFcd),
            ("<osm version=\"0.6\">", FileKind::OsmXml),
            ("<g:gpx xmlns:g=\"a\">", FileKind::Gpx),
            ("<configuration><input><net-file value=\"a\"/>", FileKind::SumoConfig),
            ("<!DOCTYPE html><html>", FileKind::OtherXml),
            ("# a comment\n$node_(0) set X_ 1", FileKind::Ns2),
            ("Travel Study (2026)\nid,time,lat,lon", FileKind::OtherText),
            ("// Mine\nStudy (version: 1)", FileKind::Study),
            ("Rar!\u{1a}", FileKind::Archive),
            ("PAR1\u{15}\u{4}", FileKind::Parquet),
            ("{\"version\": 0.6, \"elements\": []}", FileKind::OsmJson),
            ("<data><interval begin='0' end='9'><edge id='a' entered='1'/>", FileKind::SumoEdgeData),
            ("\u{1}\u{2}\0\0\0", FileKind::Binary),
        ] {
            assert_eq!(open(text.as_bytes()).unwrap().kind, kind, "{text}");
        }
    }

    #[test]
    fn blank_file_is_called_empty() {
        assert!(open(b" \r\n").err().unwrap().problem.contains("empty"));
    }

    #[test]
    fn bombs_and_endless_lines_are_refused() {
        let problem = |bytes: &[u8]| open(bytes).and_then(Source::read_text).unwrap_err().problem;
        let megabyte = gzip(&format!("{}\n", "a".repeat(1 << 20)).into_bytes());
        assert!(problem(&megabyte.repeat(60)).contains("500 times"));
        assert!(problem(&gzip(&gzip(&gzip(b"a")))).contains("packed more than"));
        assert!(problem(&vec![b'a'; 17 << 20]).contains("16 MB"));
    }
}
