//! Reading the matrix format of 4ti2.

use crate::{Error, Int, Matrix};
use std::path::Path;
use std::str::FromStr;

/// The most rows or columns of a matrix without entries, whose size no text has to back.
const EMPTY_LIMIT: usize = 10_000;
/// Converting digits takes quadratic time.
const DIGIT_LIMIT: usize = 100_000;

/// The files of 4ti2 that have the format of a matrix but another meaning.
const NOT_MATRICES: [(&str, &str); 5] = [
    ("lat", "the basis of a lattice"),
    ("sign rel lb ub", "conditions on a system"),
    ("cost weights zsol", "the data of a system"),
    ("mar gro gra cir", "vectors of a lattice"),
    ("hil ray qhom qfree zhom zinhom zfree", "solutions"),
];

/// For the files of 4ti2 that spell one entry in several ways: the suffix, and each entry's spellings.
const SPELLINGS: [(&str, &[&[&str]]); 2] = [
    (
        "sign",
        &[
            &["1", "+", "h", "hilbert"],
            &["0", "f", "free"],
            &["-1", "-", "-h", "-hilbert"],
            &["2", "g", "graver"],
        ],
    ),
    (
        "rel",
        &[&["=", "0"], &["<", "<=", "-1"], &[">", ">=", "1"], &["p"]],
    ),
];

/// The text of a matrix or a problem file: UTF-8, or UTF-16 after a byte-order mark. What cannot be decoded becomes U+FFFD.
pub fn decode(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    encoding_rs::UTF_8.decode(bytes).0
}

/// Where decoded text shows that its file had another encoding, and what to tell the user.
pub fn undecoded(text: &str) -> Option<(usize, &'static str)> {
    let at = text.find(char::REPLACEMENT_CHARACTER).or(text.find('\0'))?;
    Some((
        at,
        "this is neither UTF-8 nor UTF-16 with a byte-order mark: save the file as UTF-8",
    ))
}

impl FromStr for Matrix {
    type Err = Error;

    /// Reads the format of 4ti2. Any white space separates entries.
    fn from_str(text: &str) -> Result<Self, Error> {
        Words::new(text, None).matrix()
    }
}

pub(crate) struct Words<'a> {
    file: Option<&'a Path>,
    text: &'a str,
    /// Where the last word starts and ends.
    start: usize,
    end: usize,
}

impl<'a> Words<'a> {
    pub(crate) fn new(text: &'a str, file: Option<&'a Path>) -> Self {
        let text = text.trim_start_matches('\u{feff}');
        Self {
            file,
            text,
            start: 0,
            end: 0,
        }
    }

    pub(crate) fn matrix(&mut self) -> Result<Matrix, Error> {
        let suffix = self.suffix();
        let mut others = NOT_MATRICES.iter();
        let other = others.find(|(suffixes, _)| suffixes.split(' ').any(|known| known == suffix));
        if let (Some(file), Some((_, content))) = (self.file, other) {
            return Err(Error::File {
                file: file.into(),
                cause: format!(
                    "a .{suffix} file of 4ti2 holds {content}, not the matrix A of A x = 0: \
                     give that in a .mat file"
                ),
            });
        }
        let (rows, columns, entries) = self.table(integer)?;
        let mut entries = entries.into_iter();
        let row = |_| entries.by_ref().take(columns).collect::<Vec<_>>();
        Matrix::from_rows(columns, (0..rows).map(row))
    }

    /// The numbers of rows and columns, and exactly that many entries, each in its first spelling.
    pub(crate) fn table<T>(
        &mut self,
        entry: impl Fn(&'a str) -> Result<T, String>,
    ) -> Result<(usize, usize, Vec<T>), Error> {
        let (rows, columns) = (self.size("rows")?, self.size("columns")?);
        let count = rows.saturating_mul(columns);
        if count == 0 && rows.max(columns) > EMPTY_LIMIT {
            return Err(self.error(format!(
                "a matrix without entries may have at most {EMPTY_LIMIT} rows or columns"
            )));
        }
        let (mut entries, suffix) = (Vec::new(), self.suffix());
        let spellings = SPELLINGS.iter().find(|(known, _)| *known == suffix);
        while let Some(word) = self.next_word() {
            if entries.len() == count {
                let word = quote(word);
                return Err(self.error(format!(
                    "{word} follows the last entry of a {rows} x {columns} matrix"
                )));
            }
            let word = spellings.map_or(Ok(word), |(_, known)| first_spelling(word, known));
            entries.push(word.and_then(&entry).map_err(|cause| self.error(cause))?);
        }
        if entries.len() < count {
            let found = entries.len();
            return Err(self.error(format!(
                "the text ends after {found} of the entries of a {rows} x {columns} matrix"
            )));
        }
        Ok((rows, columns, entries))
    }

    fn suffix(&self) -> String {
        let suffix = self.file.and_then(Path::extension).unwrap_or_default();
        suffix.to_string_lossy().to_lowercase()
    }

    fn size(&mut self, of: &str) -> Result<usize, Error> {
        let word = self.next_word();
        word.and_then(|word| word.parse().ok()).ok_or_else(|| {
            self.error(match word {
                Some(word) if word.bytes().all(|b| b.is_ascii_digit()) => {
                    format!("{} is too large for a number of {of}", quote(word))
                }
                Some(word) => format!("expected the number of {of}, found {}", quote(word)),
                None => format!("expected the number of {of}, found the end of the text"),
            })
        })
    }

    fn next_word(&mut self) -> Option<&'a str> {
        let rest = self.text[self.end..].trim_start();
        let Some(word) = rest.split_whitespace().next() else {
            self.start = self.end;
            return None;
        };
        self.start = self.text.len() - rest.len();
        self.end = self.start + word.len();
        Some(word)
    }

    fn error(&self, cause: String) -> Error {
        let word = &self.text[self.start..self.end];
        let cause = undecoded(word).map_or(cause, |(_, cause)| cause.to_owned());
        let before = self.text[..self.start]
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        Error::Syntax {
            file: self.file.map(Path::to_path_buf),
            line: before.matches('\n').count() + 1,
            column: before.chars().rev().take_while(|&c| c != '\n').count() + 1,
            cause,
        }
    }
}

fn first_spelling(word: &str, known: &[&[&'static str]]) -> Result<&'static str, String> {
    let found = known.iter().find(|spellings| spellings.contains(&word));
    found.map(|spellings| spellings[0]).ok_or_else(|| {
        let known: Vec<&str> = known.iter().map(|spellings| spellings[0]).collect();
        format!(
            "expected one of `{}`, found {}",
            known.join(" "),
            quote(word)
        )
    })
}

fn integer(word: &str) -> Result<Int, String> {
    if word.len() > DIGIT_LIMIT {
        return Err(format!("an entry may have at most {DIGIT_LIMIT} digits"));
    }
    // The parser of long integers would also take underscores.
    let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
    let plain = digits.bytes().all(|b| b.is_ascii_digit());
    let value = word.parse().ok().filter(|_| plain);
    value.ok_or_else(|| format!("expected an integer, found {}", quote(word)))
}

fn quote(word: &str) -> String {
    let start: String = word.chars().take(24).collect();
    let rest = if start.len() < word.len() { "..." } else { "" };
    format!("`{}{rest}`", start.escape_debug())
}
