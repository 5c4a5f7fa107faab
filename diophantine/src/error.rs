//! The ways in which input can be wrong.

use std::path::{Path, PathBuf};

/// Why a matrix, a system or a truncation is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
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
    /// The row given to [`Markov::truncate`](crate::Markov::truncate) does not exist, or has a negative entry.
    #[error("a truncation needs a row of the matrix that has no negative entry")]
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
