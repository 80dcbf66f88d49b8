//! The one error type, and the fault that a parser raises before it is tied to a file.

use std::fmt;

use crate::setting::{Originals, Spell, Spelling};
use crate::words::{printable, shortened};

/// The most characters of a line that an error shows: two lines of a narrow terminal.
const SHOWN_LENGTH: usize = 160;

/// How many characters before the fault are shown when the line is too long to show whole: a
/// quarter, since what follows the place says more.
const SHOWN_BEFORE: usize = 40;

/// Why something could not be read, chosen, generated or written.
///
/// It prints as the file, the line with its text, and what to do:
///
/// ```text
/// links.csv:3: the capacity "fast" is not a number
///   3 | b,c,fast
/// help: write a plain number such as 2.5 or 1e9, without a unit
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    file: Option<String>,
    line: Option<(usize, String)>,
    message: String,
    help: String,
    is_false_claim: bool,
    originals: Originals,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        let mut originals = Originals::default();
        Self(Box::new(Details {
            file: None,
            line: None,
            message: originals.show(message.into()),
            help: originals.show(help.into()),
            is_false_claim: false,
            originals,
        }))
    }

    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file = Some(printable(&file.to_string()));
        self
    }

    /// The message and the help, to be repeated in a note.
    pub(crate) fn parts(&self) -> [&str; 2] {
        [self.message(), self.help()].map(|line| self.0.originals.of(line))
    }

    /// The file at fault, if there is one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line at fault, counting from 1, if there is one.
    pub fn line(&self) -> Option<usize> {
        self.0.line.as_ref().map(|(number, _)| *number)
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it, in one line.
    pub fn help(&self) -> &str {
        &self.0.help
    }

    /// Whether the file is a result that contradicts itself, and so is wrong, not malformed.
    pub fn is_false_claim(&self) -> bool {
        self.0.is_false_claim
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, _) => {}
        }
        writeln!(f, "{}", self.message())?;
        if let Some((number, text)) = &self.0.line {
            writeln!(f, "  {number} | {text}")?;
        }
        write!(f, "help: {}", self.help())
    }
}

impl std::error::Error for Error {}

impl Spell for Error {
    fn spelled(mut self, spelling: Spelling) -> Self {
        let Details {
            message,
            help,
            originals,
            ..
        } = &mut *self.0;
        originals.respell([message, help], spelling);
        self
    }
}

/// The result of a step that knows offsets into a text, but not which file the text is.
pub(crate) type Parsed<T> = Result<T, Fault>;

/// An [`Error`] with, at most, a byte offset for its place.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    error: Error,
    offset: Option<usize>,
}

impl Fault {
    pub(crate) fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            error: Error::new(message, help),
            offset: None,
        }
    }

    /// The file stops before `expected`.
    pub(crate) fn cut_short(expected: &str) -> Self {
        Self::new(
            format!("the file ends before {expected}"),
            "it looks cut short; copy or export it again",
        )
    }

    /// A result contradicts itself.
    pub(crate) fn false_claim(message: String, help: &str) -> Self {
        let mut fault = Self::new(message, help);
        fault.error.0.is_false_claim = true;
        fault
    }

    /// Places the fault, unless it has a more exact place already.
    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.offset.get_or_insert(offset);
        self
    }

    /// Places a fault that arose in a text inside the file.
    pub(crate) fn moved_to(mut self, offset: usize) -> Self {
        self.offset = Some(offset);
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.error.0.help = self.error.0.originals.show(help.into());
        self
    }

    /// The error in the file with this name and text.
    pub(crate) fn locate(self, file: &str, text: &str) -> Error {
        let mut error = self.error.in_file(file);
        error.0.line = self.offset.map(|offset| line_at(text, offset));
        error
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self {
            error,
            offset: None,
        }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        fault.error
    }
}

impl From<multiroute_graph::InstanceError> for Fault {
    fn from(error: multiroute_graph::InstanceError) -> Self {
        Self::new(printable(&error.to_string()), "correct or remove it")
    }
}

impl From<std::collections::TryReserveError> for Fault {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self::out_of_memory()
    }
}

impl Fault {
    pub(crate) fn out_of_memory() -> Self {
        Self::new(
            "the network does not fit in memory",
            "use a smaller part of it, or allow more memory",
        )
    }
}

/// Places the fault in a result.
pub(crate) trait At<T> {
    fn at(self, offset: usize) -> Parsed<T>;
}

impl<T, E: Into<Fault>> At<T> for Result<T, E> {
    fn at(self, offset: usize) -> Parsed<T> {
        self.map_err(|fault| fault.into().at(offset))
    }
}

/// The number and the text of the line around an offset. Past the end, it is the last with text.
fn line_at(text: &str, offset: usize) -> (usize, String) {
    let mut offset = offset.min(text.trim_end().len());
    while !text.is_char_boundary(offset) {
        offset -= 1;
    }
    let (before, after) = text.split_at(offset);
    let number = before.bytes().filter(|&byte| byte == b'\n').count() + 1;
    let start = before.rfind('\n').map_or(0, |end| end + 1);
    let end = after.find('\n').map_or(text.len(), |end| offset + end);
    let line = text[start..end].trim();
    let too_long = line.chars().nth(SHOWN_LENGTH).is_some();
    let shown = match text[start..offset].char_indices().nth_back(SHOWN_BEFORE) {
        Some((from, _)) if too_long => {
            format!("...{}", shortened(&text[start + from..end], SHOWN_LENGTH))
        }
        _ => shortened(line, SHOWN_LENGTH),
    };
    (number, shown)
}
