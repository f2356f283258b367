//! Zip archives. Nothing is ever written to disk, so the paths within one are only names.

use std::io::{self, Read, Seek, SeekFrom};

use flate2::CrcReader;
use zip::{CompressionMethod, ZipArchive};

use super::limits::{FREE_EXPANSION_BYTES, MAX_ARCHIVE_FILES, MAX_EXPANSION, MAX_HELD_BYTES};
use super::{InputError, Stream, unpack};

pub(crate) const MAGIC: &[u8] = b"PK\x03\x04";

pub(crate) struct Archive<R> {
    pub(crate) name: String,
    /// Each with its index. Folders, hidden files and notes such as a README are left out.
    pub(crate) files: Vec<(String, usize)>,
    zip: ZipArchive<R>,
    /// What may still be unpacked into memory.
    room_bytes: u64,
}

impl<R: Read + Seek> Archive<R> {
    pub(crate) fn open(name: &str, mut reader: R) -> Result<Self, InputError> {
        let bytes = reader.seek(SeekFrom::End(0)).map_err(|error| InputError::unreadable(name, &error))?;
        let mut zip = ZipArchive::new(reader).map_err(|error| InputError::damaged(name, error))?;
        if zip.len() > MAX_ARCHIVE_FILES {
            return Err(InputError::new(
                name,
                format!("the archive holds more than {MAX_ARCHIVE_FILES} files"),
                "Unpack it first",
            ));
        }
        let mut files = Vec::new();
        for index in 0..zip.len() {
            let entry = zip.by_index_raw(index).map_err(|error| InputError::damaged(name, error))?;
            let path = entry.name().map_err(|error| InputError::damaged(name, error))?.replace('\\', "/");
            let own = path.rsplit('/').next().unwrap_or_default().to_lowercase();
            let is_aside =
                ["readme", "licen", "."].iter().any(|start| own.starts_with(start)) || path.contains("__MACOSX");
            if entry.encrypted() {
                return Err(InputError::new(name, "the archive has a password", "Unpack it first"));
            }
            files.extend((!own.is_empty() && !is_aside).then_some((path, index)));
        }
        let room_bytes = bytes.saturating_mul(MAX_EXPANSION).saturating_add(FREE_EXPANSION_BYTES).min(MAX_HELD_BYTES);
        Ok(Self { name: name.to_owned(), files, zip, room_bytes })
    }

    pub(crate) fn is_workbook(&self) -> bool {
        self.files.iter().any(|(path, _)| path == "xl/workbook.xml")
    }

    /// The whole of a file, by its index.
    pub(crate) fn read(&mut self, index: usize) -> Result<Vec<u8>, InputError> {
        let (name, mut bytes) = (&self.name, Vec::new());
        let entry = self.zip.by_index(index).map_err(|error| match error {
            zip::result::ZipError::UnsupportedArchive(_) | zip::result::ZipError::CompressionMethodNotSupported(_) => {
                not_deflated(name)
            }
            other => InputError::damaged(name, other),
        })?;
        entry
            .take(self.room_bytes + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| InputError::unreadable(name, &error))?;
        self.room_bytes = self.room_bytes.checked_sub(bytes.len() as u64).ok_or_else(|| {
            let problem =
                format!("it unpacks to more than {} MB, or to {MAX_EXPANSION} times its size", MAX_HELD_BYTES >> 20);
            InputError::new(name, problem, "Export a smaller area")
        })?;
        Ok(bytes)
    }

    /// Its reader, once all its files are known to be whole and within the limits.
    pub(crate) fn into_checked(mut self) -> Result<R, InputError> {
        (0..self.zip.len()).try_for_each(|index| self.read(index).map(drop))?;
        Ok(self.zip.into_inner())
    }
}

impl<R: Read + Seek + Send + 'static> Archive<R> {
    /// One of its files, of any size.
    pub(super) fn into_stream(mut self, index: usize) -> Result<Stream, InputError> {
        let name = self.name;
        let entry = self.zip.by_index_raw(index).map_err(|error| InputError::damaged(&name, error))?;
        let (start, length, method, crc) =
            (entry.data_start(), entry.compressed_size(), entry.compression(), entry.crc32());
        drop(entry);
        let mut reader = self.zip.into_inner();
        reader
            .seek(SeekFrom::Start(start.unwrap_or_default()))
            .map_err(|error| InputError::unreadable(&name, &error))?;
        let stream: Stream = match method {
            CompressionMethod::STORE => Box::new(reader.take(length)),
            CompressionMethod::DEFLATE => unpack::inflated(Box::new(reader.take(length))),
            _ => return Err(not_deflated(&name)),
        };
        Ok(Box::new(Checked { stream: CrcReader::new(stream), crc }))
    }
}

fn not_deflated(name: &str) -> InputError {
    InputError::new(name, "the archive is packed by another method than Deflate", "Unpack it first")
}

/// Fails at its end if the checksum is wrong.
struct Checked {
    stream: CrcReader<Stream>,
    crc: u32,
}

impl Read for Checked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.stream.read(buffer)? {
            0 if !buffer.is_empty() && self.stream.crc().sum() != self.crc => {
                Err(io::Error::other("its checksum is wrong"))
            }
            count => Ok(count),
        }
    }
}
