//! The one error type for everything that a user can get wrong.

use std::{fmt, io, panic};

use super::limits::Exceeded;
use super::remedy::{Advice, Remedy};

/// A fault in a file or a setting: where it is, what is wrong and what to do about it.
#[derive(Clone, Debug, thiserror::Error)]
pub struct InputError {
    /// The file, or the option, at fault.
    pub file: String,
    pub line: Option<usize>,
    pub problem: String,
    pub remedy: String,
}

impl InputError {
    /// `problem` is a clause and `remedy` a sentence, both without a closing full stop. A remedy that names an option
    /// or a key of the study is a [`Remedy`], unless only the command line or the text of a study can cause it.
    pub fn new(file: impl fmt::Display, problem: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { file: file.to_string(), line: None, problem: problem.into(), remedy: remedy.into() }
    }

    pub fn at_line(self, line: impl Into<Option<usize>>) -> Self {
        Self { line: line.into(), ..self }
    }

    /// Whether this is what it asks for.
    pub fn asks_for(&self, remedy: Remedy) -> bool {
        Advice::in_message(&self.remedy).is_some_and(|advice| advice.remedy == remedy)
    }

    /// The file ends early or cannot be decoded.
    pub fn damaged(file: impl fmt::Display, detail: impl fmt::Display) -> Self {
        Self::new(file, format!("the file is cut short or damaged ({detail})"), "Download or export it again")
    }

    /// The stream of a file has failed, or has passed a limit.
    pub fn unreadable(file: impl fmt::Display, error: &io::Error) -> Self {
        match error.get_ref().and_then(|inner| inner.downcast_ref::<Exceeded>()) {
            Some(Exceeded { problem, remedy }) => Self::new(file, problem, *remedy),
            None => Self::damaged(file, error),
        }
    }

    /// Runs another library's parser, which may panic on a file that is damaged.
    pub(crate) fn catching<T>(file: &str, parse: impl FnOnce() -> T) -> Result<T, Self> {
        panic::catch_unwind(panic::AssertUnwindSafe(parse))
            .map_err(|_| Self::damaged(file, "its parts do not fit together"))
    }

    /// The start of a piece of input, short and printable enough to show in a message.
    pub fn excerpt(text: &str) -> String {
        let start: String = text.chars().filter(|letter| !letter.is_control()).take(60).collect();
        if text.chars().nth(60).is_some() { start + "…" } else { start }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.file)?;
        if let Some(line) = self.line {
            write!(formatter, ", line {line}")?;
        }
        let stop = if self.remedy.ends_with('?') { "" } else { "." };
        write!(formatter, ": {}. {}{stop}", self.problem, self.remedy)
    }
}
