//! Text that remembers where it came from.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use sagbi_diophantine::unstable::{decode, undecoded};
use sagbi_poly::unstable::is_blank;
use serde::{Deserialize, Serialize};

use crate::Error;

const MAX_BYTES: u64 = 128 << 20;

/// A value, with the name that messages give for its origin. Any string converts to one.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub struct Text {
    origin: String,
    /// With line ends as `\n` and without comments.
    source: Arc<str>,
    /// What messages show of `source`, which differs from it only after [`Text::respelled`].
    shown: Arc<str>,
    /// Where the value lies in `source`.
    start: usize,
    end: usize,
    is_file: bool,
}

impl Text {
    /// `value`, from the file, flag or argument named `origin`.
    pub fn new(origin: impl Into<String>, value: &str) -> Self {
        let mut source = String::with_capacity(value.len());
        let is_line_end = |c| matches!(c, '\n' | '\r');
        let mut follows_return = false;
        for line in value.split_inclusive(is_line_end) {
            if !(follows_return && line == "\n") {
                let content = line.trim_end_matches(is_line_end);
                source.push_str(content.split('#').next().unwrap_or_default());
                source.extend((content.len() < line.len()).then_some('\n'));
            }
            follows_return = line.ends_with('\r');
        }
        let source: Arc<str> = source.into();
        Self {
            origin: origin.into(),
            start: 0,
            end: source.len(),
            shown: Arc::clone(&source),
            source,
            is_file: false,
        }
    }

    /// The text of a file, such as a list of polynomials.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let origin = path.as_ref().display().to_string();
        let file = File::open(path).map_err(|fault| unreadable(&origin, &fault))?;
        if file.metadata().is_ok_and(|about| about.len() > MAX_BYTES) {
            return Err(too_large(&origin));
        }
        Self::read(&origin, file)
    }

    /// The text in the bytes of a file, which messages call `origin`. They are UTF-8, or UTF-16 after a byte-order mark.
    pub fn read(origin: &str, reader: impl Read) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let length = reader.take(MAX_BYTES + 1).read_to_end(&mut bytes);
        if length.map_err(|fault| unreadable(origin, &fault))? as u64 > MAX_BYTES {
            return Err(too_large(origin));
        }
        let text = Self {
            is_file: true,
            // DOS ends a file with Ctrl-Z.
            ..Self::new(origin, decode(&bytes).trim_end_matches('\u{1a}'))
        };
        // Comments are gone by now, so they may hold anything.
        match undecoded(text.as_str()) {
            None => Ok(text),
            Some((at, cause)) => Err(text.error_at(&text.as_str()[at..], cause)),
        }
    }

    pub(crate) fn origin(&self) -> &str {
        &self.origin
    }

    /// This text with another spelling of as many bytes, so that faults keep their places.
    pub(crate) fn respelled(&self, spelling: &str) -> Self {
        if spelling == self.as_str() {
            return self.clone();
        }
        let source = [
            &self.source[..self.start],
            spelling,
            &self.source[self.end..],
        ];
        Self {
            source: source.concat().into(),
            ..self.clone()
        }
    }

    pub(crate) fn as_str(&self) -> &str {
        self.source.get(self.start..self.end).unwrap_or_default()
    }

    /// The value without blanks around it or a closing semicolon.
    pub(crate) fn value(&self) -> &str {
        let is_filler = |c| is_blank(c) || c == ';';
        trim(self.as_str()).trim_end_matches(is_filler)
    }

    /// Where `part`, a slice of this text, starts in the source.
    fn offset(&self, part: &str) -> usize {
        part.as_ptr()
            .addr()
            .wrapping_sub(self.source.as_ptr().addr())
    }

    /// The text of `part`, a slice of this one.
    pub(crate) fn slice(&self, part: &str) -> Self {
        let start = self.offset(part);
        Self {
            start,
            end: start + part.len(),
            ..self.clone()
        }
    }

    /// What precedes `part`, a slice of this text, on its line.
    pub(crate) fn line_before(&self, part: &str) -> &str {
        let before = self.source.get(..self.offset(part)).unwrap_or_default();
        before.rsplit('\n').next().unwrap_or_default()
    }

    /// Whether `part`, a slice of this text, comes first on a line. The start of a flag or an argument is none.
    pub(crate) fn starts_line(&self, part: &str) -> bool {
        let before = self.line_before(part);
        trim(before).is_empty() && (self.is_file || before.len() < self.offset(part))
    }

    /// Whether `part` comes first on a line, where no comma or bracket before it says that a polynomial starts.
    pub(crate) fn starts_item(&self, part: &str) -> bool {
        let before = self
            .source
            .get(self.start..self.offset(part))
            .unwrap_or_default();
        self.starts_line(part) && !trim(before).ends_with([',', ';', '(', '[', '{'])
    }

    /// An error at the start of `part`, a slice of this text.
    pub(crate) fn error_at(&self, part: &str, cause: impl fmt::Display) -> Error {
        Error::at(&self.origin, &self.shown, self.offset(part), cause)
    }

    /// An error at the start of the value.
    pub(crate) fn error(&self, cause: impl fmt::Display) -> Error {
        self.error_at(self.value(), cause)
    }
}

impl From<&str> for Text {
    fn from(value: &str) -> Self {
        Self::new("input", value)
    }
}

impl From<String> for Text {
    fn from(value: String) -> Self {
        value.as_str().into()
    }
}

impl From<Text> for String {
    /// The value, with the indent that decides which lines continue the first.
    fn from(text: Text) -> Self {
        let value = trim(text.as_str());
        let indent = text.line_before(value).chars().take_while(|&c| is_blank(c));
        indent.chain(value.chars()).collect()
    }
}

fn unreadable(origin: &str, fault: &std::io::Error) -> Error {
    Error::new(format!("cannot read {origin}: {fault}"))
}

fn too_large(origin: &str) -> Error {
    let limit = MAX_BYTES >> 20;
    Error::new(format!(
        "the size of {origin} passes the limit of {limit} MiB"
    ))
}

pub(crate) fn trim(text: &str) -> &str {
    text.trim_end_matches(is_blank).trim_start_matches(is_blank)
}

/// The inside of `text`, if one pair of brackets encloses all of it.
pub(crate) fn enclosed(text: &str) -> Option<&str> {
    let inside = [('(', ')'), ('[', ']'), ('{', '}')]
        .iter()
        .find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close))?;
    let depth = inside.bytes().try_fold(0usize, |depth, b| match b {
        b'(' | b'[' | b'{' => Some(depth + 1),
        b')' | b']' | b'}' => depth.checked_sub(1),
        _ => Some(depth),
    });
    (depth == Some(0)).then(|| trim(inside))
}

/// Whether a list has a comma outside of brackets.
pub(crate) fn has_comma(list: &str) -> bool {
    let mut depth = 0;
    list.bytes().any(|b| {
        depth += i32::from(b"([{".contains(&b)) - i32::from(b")]}".contains(&b));
        depth == 0 && b == b','
    })
}

/// The place of the bracket that closes the one at the start.
pub(crate) fn closing(text: &str) -> Option<usize> {
    let (open, close) = [('(', ')'), ('[', ']'), ('{', '}')]
        .into_iter()
        .find(|(open, _)| text.starts_with(*open))?;
    let mut depth = 0;
    text.find(|c| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    })
}

/// The entries of a list, perhaps in brackets, that commas or blanks separate outside of brackets.
pub(crate) fn words(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0usize;
    let separates = move |c| {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && (c == ',' || c == ';' || is_blank(c))
    };
    let list = enclosed(list).unwrap_or(list);
    list.split(separates).filter(|word| !word.is_empty())
}
