//! Takes gzip and bzip2 off a stream, and bounds what any packing gives.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bzip2::read::MultiBzDecoder;
use flate2::read::{DeflateDecoder, MultiGzDecoder};

use super::Stream;
use super::limits::{Exceeded, FREE_EXPANSION_BYTES, MAX_EXPANSION, MAX_FILE_BYTES, MAX_PACKINGS};

/// How much of a file is looked at to tell its kind.
pub(super) const HEAD_BYTES: u64 = 1 << 18;

/// The first bytes of the content, and the whole of it.
pub(super) fn unpack(stream: Stream) -> io::Result<(Vec<u8>, Stream)> {
    let packed_bytes = Arc::new(AtomicU64::new(0));
    let (mut head, mut stream) = peek(Box::new(Counted { stream, bytes: packed_bytes.clone() }))?;
    for packings in 0.. {
        let unpacked: Stream = match head[..] {
            [0x1f, 0x8b, ..] => Box::new(MultiGzDecoder::new(stream)),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Box::new(MultiBzDecoder::new(stream)),
            _ => break,
        };
        if packings == MAX_PACKINGS {
            return Err(Exceeded::error(
                format!("the file is packed more than {MAX_PACKINGS} times"),
                "Unpack it first",
            ));
        }
        (head, stream) = peek(Box::new(Bounded { stream: unpacked, packed_bytes: packed_bytes.clone(), bytes: 0 }))?;
    }
    Ok((head, stream))
}

/// The content of a deflated file in a zip.
pub(super) fn inflated(stream: Stream) -> Stream {
    let packed_bytes = Arc::new(AtomicU64::new(0));
    let stream = Box::new(DeflateDecoder::new(Counted { stream, bytes: packed_bytes.clone() }));
    Box::new(Bounded { stream, packed_bytes, bytes: 0 })
}

/// The first bytes of a stream, and the stream with those bytes put back.
fn peek(mut stream: Stream) -> io::Result<(Vec<u8>, Stream)> {
    let mut head = Vec::new();
    stream.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(stream))))
}

struct Counted {
    stream: Stream,
    bytes: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        self.bytes.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

/// Fails once it has given far more than the file holds.
struct Bounded {
    stream: Stream,
    packed_bytes: Arc<AtomicU64>,
    bytes: u64,
}

impl Read for Bounded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        self.bytes += count as u64;
        if self.bytes > FREE_EXPANSION_BYTES + MAX_EXPANSION * self.packed_bytes.load(Ordering::Relaxed) {
            let problem =
                format!("the file unpacks to more than {MAX_EXPANSION} times its size, as no map or trace does");
            return Err(Exceeded::error(problem, "If you trust it, unpack it first"));
        }
        if self.bytes > MAX_FILE_BYTES {
            let problem = format!("the file unpacks to more than {} GB", MAX_FILE_BYTES >> 30);
            return Err(Exceeded::error(problem, "Export a smaller area or a shorter time"));
        }
        Ok(count)
    }
}
