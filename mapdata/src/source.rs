//! Opens an input file: unpacks it, decodes its text and tells its kind from its content.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use crate::InputError;

/// How much of a file is looked at to tell its kind.
const HEAD_BYTES: u64 = 1 << 16;
/// The largest file that is read whole, which only studies and flows are.
const MAX_TEXT_BYTES: u64 = 64 << 20;

type Stream = Box<dyn Read + Send>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    OsmPbf,
    OsmXml,
    SumoNet,
    SumoFcd,
    Ns2,
    Study,
    OtherXml,
    OtherText,
    Binary,
}

impl FileKind {
    pub fn is_trace(self) -> bool {
        matches!(self, Self::SumoFcd | Self::Ns2)
    }

    fn description(self) -> &'static str {
        match self {
            Self::OsmPbf => "an OpenStreetMap PBF map",
            Self::OsmXml => "OpenStreetMap XML",
            Self::SumoNet => "a SUMO network",
            Self::SumoFcd => "a SUMO FCD trace",
            Self::Ns2 => "an ns-2 mobility trace",
            Self::Study => "a study file",
            Self::OtherXml => "XML or HTML of an unknown kind",
            Self::OtherText => "text of an unknown kind",
            Self::Binary => "binary data of an unknown kind",
        }
    }

    fn of_text(head: &str) -> Self {
        let has_element =
            |name: &str| [' ', '>', '\n', '\r', '\t'].iter().any(|end| head.contains(&format!("<{name}{end}")));
        if head.contains('\0') {
            Self::Binary
        } else if head.trim_start().starts_with('<') {
            [("fcd-export", Self::SumoFcd), ("osm", Self::OsmXml), ("net", Self::SumoNet)]
                .into_iter()
                .find(|(root, _)| has_element(root))
                .map_or(Self::OtherXml, |(_, kind)| kind)
        } else if head.contains("$node_(") {
            Self::Ns2
        } else if head.contains("Study(") || head.contains("Study (") || head.contains("version:") && head.contains('(')
        {
            Self::Study
        } else {
            Self::OtherText
        }
    }
}

/// An opened file. Text comes out of `reader` as UTF-8 without a byte-order mark, whatever it was saved as.
pub struct Source {
    pub name: String,
    pub kind: FileKind,
    pub reader: Box<dyn BufRead + Send>,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, InputError> {
        let name = path.display().to_string();
        if path.is_dir() {
            return Err(InputError::new(name, "this is a folder", "Name a file inside it"));
        }
        match File::open(path) {
            Ok(file) => Self::from_reader(name, file),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Err(InputError::new(name, "there is no such file", "Check the spelling and the folder"))
            }
            Err(error) => Err(InputError::new(name, format!("cannot open the file: {error}"), "Check its permissions")),
        }
    }

    pub fn from_reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Result<Self, InputError> {
        let name = name.into();
        let peek = |stream| peek(stream).map_err(|error| InputError::damaged(&name, error));
        let (mut head, mut stream) = peek(Box::new(reader))?;
        if head.starts_with(&[0x1f, 0x8b]) {
            (head, stream) = peek(Box::new(MultiGzDecoder::new(stream)))?;
        }
        if head.starts_with(b"BZh") || head.starts_with(b"PK\x03\x04") {
            return Err(InputError::new(
                name,
                "this is a bzip2 or zip archive, and only gzip is read",
                "Unpack it first",
            ));
        }
        let kind = if head.get(..32).unwrap_or(&head).windows(9).any(|bytes| bytes == b"OSMHeader") {
            FileKind::OsmPbf
        } else {
            let mut decoder = DecodeReaderBytesBuilder::new();
            decoder.encoding(Some(guess_encoding(&head))).bom_override(true).strip_bom(true);
            (head, stream) = peek(Box::new(decoder.build(stream)))?;
            let text = String::from_utf8_lossy(&head);
            if text.trim().is_empty() && (head.len() as u64) < HEAD_BYTES {
                return Err(InputError::new(name, "the file is empty", "Download, export or save it again"));
            }
            FileKind::of_text(&text)
        };
        Ok(Self { name, kind, reader: Box::new(BufReader::with_capacity(1 << 16, stream)) })
    }

    /// The error for a file that is not the `wanted` thing.
    pub fn wrong_kind(&self, wanted: &str, remedy: &str) -> InputError {
        InputError::new(&self.name, format!("this is {}, not {wanted}", self.kind.description()), remedy)
    }

    /// The whole text, with every kind of line end as `\n`.
    pub fn read_text(&mut self) -> Result<String, InputError> {
        let mut text = String::new();
        let mut bounded = self.reader.by_ref().take(MAX_TEXT_BYTES);
        bounded.read_to_string(&mut text).map_err(|error| InputError::damaged(&self.name, error))?;
        if bounded.limit() == 0 {
            let problem = format!("the file holds more than {} MB of text", MAX_TEXT_BYTES >> 20);
            return Err(InputError::new(&self.name, problem, "Check that it is the right file"));
        }
        Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
    }
}

/// The first bytes of a stream, and the stream with those bytes put back.
fn peek(mut stream: Stream) -> io::Result<(Vec<u8>, Stream)> {
    let mut head = Vec::new();
    stream.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(stream))))
}

/// The encoding of text without a byte-order mark.
fn guess_encoding(head: &[u8]) -> &'static Encoding {
    match head {
        [1..=127, 0, 1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => UTF_16BE,
        _ => declared_encoding(head).unwrap_or_else(|| match str::from_utf8(head) {
            // An error without a length is only a character that the end of the head cut in two.
            Err(error) if error.error_len().is_some() => WINDOWS_1252,
            _ => UTF_8,
        }),
    }
}

fn declared_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    encoding.is_ascii_compatible().then_some(encoding)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn open(bytes: &[u8]) -> Result<Source, InputError> {
        Source::from_reader("file", Cursor::new(bytes.to_vec()))
    }

    #[test]
    fn text_reads_the_same_however_it_was_saved() {
        let text = "Study(name: \"Töölö\")\n";
        let utf16 = |bom: &[u8], bytes: fn(u16) -> [u8; 2]| {
            [bom.to_vec(), text.encode_utf16().flat_map(bytes).collect()].concat()
        };
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(text.as_bytes()).unwrap();
        for bytes in [
            format!("\u{feff}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            WINDOWS_1252.encode(text).0.into_owned(),
            utf16(&[0xff, 0xfe], u16::to_le_bytes),
            utf16(&[], u16::to_le_bytes),
            utf16(&[0xfe, 0xff], u16::to_be_bytes),
            gzip.finish().unwrap(),
        ] {
            let mut source = open(&bytes).unwrap();
            assert_eq!((source.kind, source.read_text().unwrap().as_str()), (FileKind::Study, text));
        }
    }

    #[test]
    fn kind_comes_from_the_content() {
        for (text, kind) in [
            ("<?xml version=\"1.0\"?>\n<!-- <net-file value=\"a\"/> -->\n<fcd-export>", FileKind::SumoFcd),
            ("<osm version=\"0.6\">", FileKind::OsmXml),
            ("<!DOCTYPE html><html>", FileKind::OtherXml),
            ("# a comment\n$node_(0) set X_ 1", FileKind::Ns2),
            ("\u{1}\u{2}\0\0\0", FileKind::Binary),
        ] {
            assert_eq!(open(text.as_bytes()).unwrap().kind, kind, "{text}");
        }
    }

    #[test]
    fn blank_file_is_called_empty() {
        assert!(open(b" \r\n").err().unwrap().problem.contains("empty"));
    }
}
