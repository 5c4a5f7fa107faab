//! The ways in which a computation can fail.

use std::path::{Path, PathBuf};

use sagbi_control::Stop;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The test given to [`Options::stop_when`](crate::Options::stop_when) returned true.
    #[error("stopped before the answer was found")]
    Stopped,
    /// The work passed [`Options::budget`](crate::Options::budget).
    #[error("the budget ran out before the answer was found")]
    OverBudget,
    /// A row or vector does not fit the matrix.
    #[error("{what} has {found} entries, but {expected} are needed")]
    #[non_exhaustive]
    Length {
        /// The row or vector at fault.
        what: String,
        /// The length that fits.
        expected: usize,
        /// The length that it has.
        found: usize,
    },
    /// Weights given to [`Options::truncate`](crate::Options::truncate) are not a grading.
    #[error("the weights of a truncation do not lie in the row space of the matrix")]
    NotAGrading,
    /// Text is not a matrix in the format of 4ti2.
    #[error("{}{line}:{column}: {cause}", prefix(.file.as_deref()))]
    #[non_exhaustive]
    Syntax {
        /// The file, if the text came from one.
        file: Option<PathBuf>,
        /// The line, from 1.
        line: usize,
        /// The character in that line, from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
    /// A file cannot be read, does not fit the matrix, or asks for what is not supported.
    #[error("{}: {cause}", .file.display())]
    #[non_exhaustive]
    File {
        /// The file at fault.
        file: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Budget => Self::OverBudget,
            _ => Self::Stopped,
        }
    }
}

impl Error {
    pub(crate) fn check_length(
        what: impl FnOnce() -> String,
        expected: usize,
        found: usize,
    ) -> Result<(), Self> {
        if expected == found {
            return Ok(());
        }
        Err(Self::Length {
            what: what(),
            expected,
            found,
        })
    }
}

fn prefix(file: Option<&Path>) -> String {
    file.map_or_else(String::new, |file| format!("{}:", file.display()))
}
