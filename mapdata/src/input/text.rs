//! Turns text, however it was saved, into UTF-8 whose lines all end with `\n`.

use std::io::{self, BufRead, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use rustc_hash::FxHashSet;

use super::Stream;
use super::limits::{Exceeded, MAX_RECORD_BYTES};

const CHUNK_BYTES: u64 = 1 << 16;

/// The encoding of a file, from its first bytes.
pub(crate) fn guess_encoding(head: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return encoding;
    }
    match (head, str::from_utf8(head)) {
        ([1..=255, 0, 1..=255, 0, ..], _) => UTF_16LE,
        ([0, 1..=255, 0, 1..=255, ..], _) => UTF_16BE,
        // An editor that saves as UTF-8 leaves the XML declaration as it was.
        (_, Ok(text)) if !text.is_ascii() => UTF_8,
        // An error without a length is only a character that the end of the head cut in two.
        (_, Err(error)) if error.error_len().is_some() => declared_encoding(head).unwrap_or_else(|| code_page(head)),
        _ => declared_encoding(head).unwrap_or(UTF_8),
    }
}

fn declared_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    encoding.is_ascii_compatible().then_some(encoding)
}

fn code_page(head: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    // A word that every row repeats must not outvote the header.
    let mut seen = FxHashSet::default();
    let is_new = |line: &&[u8]| {
        !line.is_ascii() && seen.insert(line.iter().copied().filter(|byte| !byte.is_ascii()).collect::<Vec<u8>>())
    };
    let telling = head.split_inclusive(|&byte| byte == b'\n').filter(is_new);
    for line in telling.take(50) {
        detector.feed(&line[..line.len().min(1000)], false);
    }
    detector.guess(None, Utf8Detection::Deny)
}

/// Text that knows its line, and that fails when one record grows beyond all reason.
pub struct TextReader {
    stream: Stream,
    /// Read but not yet tidied: a character that the end of a chunk may have cut.
    raw: Vec<u8>,
    text: Vec<u8>,
    consumed: usize,
    /// The lines and bytes before `text`.
    passed_lines: usize,
    passed_bytes: u64,
    record_start: u64,
    after_return: bool,
    is_within_line: bool,
}

impl TextReader {
    pub(super) fn new(stream: Stream, encoding: &'static Encoding) -> Self {
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(Some(encoding).filter(|&encoding| encoding != UTF_8)).utf8_passthru(true).strip_bom(true);
        Self {
            stream: Box::new(decoder.build(stream)),
            raw: Vec::new(),
            text: Vec::new(),
            consumed: 0,
            passed_lines: 0,
            passed_bytes: 0,
            record_start: 0,
            after_return: false,
            is_within_line: false,
        }
    }

    /// The line of the next byte, from 1; at the end, the last line.
    pub(crate) fn line(&self) -> usize {
        let ended = self.passed_lines + memchr::memchr_iter(b'\n', &self.text[..self.consumed]).count();
        if self.text.is_empty() { ended.max(1) } else { ended + 1 }
    }

    /// Says that an element, a row or a line starts here.
    #[inline]
    pub fn start_record(&mut self) {
        self.record_start = self.passed_bytes + self.consumed as u64;
    }

    /// Appends the next line to `text`, and says whether there was one.
    pub fn read_record(&mut self, text: &mut String) -> io::Result<bool> {
        self.start_record();
        Ok(self.read_line(text)? > 0)
    }

    #[cold]
    fn refill(&mut self) -> io::Result<()> {
        self.passed_lines += memchr::memchr_iter(b'\n', &self.text).count();
        self.passed_bytes += self.text.len() as u64;
        self.text.clear();
        self.consumed = 0;
        if self.passed_bytes - self.record_start > MAX_RECORD_BYTES {
            let problem = format!("one line or element runs on for more than {} MB", MAX_RECORD_BYTES >> 20);
            return Err(Exceeded::error(problem, "Check that it is the right file, and that every quote is closed"));
        }
        let is_last = self.stream.by_ref().take(CHUNK_BYTES).read_to_end(&mut self.raw)? < CHUNK_BYTES as usize;
        let last_start = self.raw.iter().rev().take(4).position(|&byte| byte >= 0xc0).filter(|_| !is_last);
        let whole = self.raw.len() - last_start.map_or(0, |back| back + 1);
        repair(&self.raw[..whole], &mut self.text);
        self.raw.drain(..whole);
        self.unify_line_ends();
        self.is_within_line = self.text.last().map_or(self.is_within_line, |&byte| byte != b'\n');
        if is_last && std::mem::take(&mut self.is_within_line) {
            self.text.push(b'\n');
        }
        Ok(())
    }

    fn unify_line_ends(&mut self) {
        if self.after_return || memchr::memchr(b'\r', &self.text).is_some() {
            self.text.retain_mut(|byte| {
                let is_kept = !(self.after_return && *byte == b'\n');
                self.after_return = *byte == b'\r';
                *byte = if self.after_return { b'\n' } else { *byte };
                is_kept
            });
        }
    }
}

/// Bytes that are no UTF-8 are read as Windows-1252: the first of them may come long after the head of the file.
fn repair(raw: &[u8], text: &mut Vec<u8>) {
    let (valid, rest) = raw.split_at(Encoding::utf8_valid_up_to(raw));
    text.extend(valid);
    for chunk in rest.utf8_chunks() {
        text.extend(chunk.valid().bytes());
        text.extend(WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0.bytes());
    }
}

impl Read for TextReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for TextReader {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.text.len() {
            self.refill()?;
        }
        Ok(&self.text[self.consumed..])
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.consumed = (self.consumed + count).min(self.text.len());
    }
}
