//! Why a problem or a question is refused.

use std::fmt;

/// Bad input: the cause, and the place if the fault has one.
///
/// It prints as `file:line:column: cause`, and then the line with a caret under the fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    cause: String,
    place: Option<Box<Place>>,
}

/// A place in a file or in the value of a flag.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The name of the file or the flag.
    pub origin: String,
    /// The line, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
    before: String,
    after: String,
}

/// The most characters shown on either side of a fault.
const CONTEXT: usize = 50;

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        let cause = cause.to_string();
        Self { cause, place: None }
    }

    pub(crate) fn at(origin: &str, text: &str, offset: usize, cause: impl fmt::Display) -> Self {
        let (before, after) = text.split_at(text.floor_char_boundary(offset));
        let line = 1 + before.bytes().filter(|&b| b == b'\n').count();
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default().trim_end();
        let length = before.chars().count();
        let shown = |c: char| if c.is_control() { ' ' } else { c };
        let dots = |is_cut: bool| if is_cut { "..." } else { "" }.chars();
        let kept = before.chars().skip(length.saturating_sub(CONTEXT));
        let rest = after.chars().take(CONTEXT).map(shown);
        let place = Place {
            origin: origin.to_owned(),
            line,
            column: length + 1,
            before: dots(length > CONTEXT).chain(kept.map(shown)).collect(),
            after: (rest.chain(dots(after.chars().nth(CONTEXT).is_some()))).collect(),
        };
        Self {
            cause: cause.to_string(),
            place: Some(Box::new(place)),
        }
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// Where it is wrong.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(at) = self.place() else {
            return f.write_str(&self.cause);
        };
        writeln!(f, "{}:{}:{}: {}", at.origin, at.line, at.column, self.cause)?;
        let indent = " ".repeat(at.before.chars().count());
        write!(f, "  | {}{}\n  | {indent}^", at.before, at.after)
    }
}

impl std::error::Error for Error {}
