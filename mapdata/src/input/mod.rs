//! Opening any input file: unpacking, decoding and telling its kind, with the errors and limits that all readers share.

pub(crate) mod archive;
mod error;
pub(crate) mod json;
mod kind;
pub(crate) mod limits;
pub(crate) mod numbers;
mod remedy;
mod skipped;
mod source;
pub(crate) mod text;
mod unpack;
pub(crate) mod workbook;
pub mod xml;

use std::io::Read;

pub use self::error::InputError;
pub use self::kind::FileKind;
pub use self::numbers::{parse_decimal, parse_number};
pub use self::remedy::{Advice, Remedy};
pub use self::skipped::Skipped;
pub use self::source::Source;
pub use self::text::TextReader;

type Stream = Box<dyn Read + Send>;
