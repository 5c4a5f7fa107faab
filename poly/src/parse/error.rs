//! Why a text is not a polynomial.

use std::fmt;

/// The place and the cause of a fault in the text of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    offset: usize,
    cause: String,
}

impl ParseError {
    pub(crate) fn new(offset: usize, cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self { offset, cause }
    }

    /// The number of bytes before the fault.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// What is wrong there.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (at byte {})", self.cause, self.offset)
    }
}

impl std::error::Error for ParseError {}

/// The start of `text`, short enough to quote in a message.
pub fn abridged(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
