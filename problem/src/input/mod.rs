//! The problem file, as keys with values that are not yet read.

pub(crate) mod action;
mod base;
mod labels;
pub(crate) mod list;
pub(crate) mod numbers;
pub(crate) mod order;
mod picture;
pub(crate) mod ring;
mod row;
pub(crate) mod text;
pub(crate) mod variables;
pub(crate) mod vectors;

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

use sagbi_poly::unstable::abridged;
use serde::{Deserialize, Serialize};

use crate::{Error, Text};
use text::trim;

/// A key of the problem file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Key {
    /// The ring of coefficients. Required.
    Ring,
    /// The names of the variables, the largest first. Required.
    Variables,
    /// The term order or a local order; degrevlex by default.
    Order,
    /// A degree for each variable, in one row or several; 1 by default.
    Grading,
    /// Where to stop.
    MaxDegree,
    /// The generators of the algebra; the variables by default.
    Algebra,
    /// The generators of an ideal of the algebra.
    Ideal,
    /// The generators of an ideal of the polynomial ring to work modulo.
    Modulo,
    /// Vectors that generate a module over the algebra, in place of an ideal.
    Module,
    /// Whether that module compares terms first, which is the default, or positions.
    ModuleOrder,
    /// Generators of a finite group. Its invariants stand in place of the algebra.
    Group,
    /// Rows of weights, alone or with a group. An invariant has the weight 0.
    Torus,
    /// Derivations, alone or with those. They send an invariant to 0.
    Derivations,
}

const KEYS: [(Key, &str); 13] = [
    (Key::Ring, "ring"),
    (Key::Variables, "variables"),
    (Key::Order, "order"),
    (Key::Grading, "grading"),
    (Key::MaxDegree, "max-degree"),
    (Key::Algebra, "algebra"),
    (Key::Ideal, "ideal"),
    (Key::Modulo, "modulo"),
    (Key::Module, "module"),
    (Key::ModuleOrder, "module-order"),
    (Key::Group, "group"),
    (Key::Torus, "torus"),
    (Key::Derivations, "derivations"),
];

impl Key {
    /// The key as it is written in a file.
    pub fn name(self) -> &'static str {
        KEYS[self as usize].1
    }

    fn named(written: &str) -> Option<Self> {
        let squeezed = |name: &str| name.replace(['-', '_', ' ', '–', '−'], "").to_lowercase();
        let written = squeezed(&abridged(written));
        let found = KEYS.iter().find(|(_, name)| squeezed(name) == written);
        found.map(|(key, _)| *key)
    }
}

/// A value for some of the [`Key`]s. The values are checked when a [`Session`](crate::Session) opens.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Problem {
    values: BTreeMap<Key, Text>,
    /// The name of the file.
    origin: Option<String>,
}

impl Problem {
    /// A problem without values.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a problem file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::of(&Text::open(path)?)
    }

    /// Reads the bytes of a problem file, which messages call `origin`.
    pub fn read(origin: &str, reader: impl Read) -> Result<Self, Error> {
        Self::of(&Text::read(origin, reader)?)
    }

    fn of(file: &Text) -> Result<Self, Error> {
        Ok(Self {
            values: split_keys(file)?,
            origin: Some(file.origin().to_owned()),
        })
    }

    /// This problem with a value in place of any that the key had.
    #[must_use]
    pub fn with(mut self, key: Key, value: impl Into<Text>) -> Self {
        self.values.insert(key, value.into());
        self
    }

    /// The value of a key, as it was written.
    pub fn value(&self, key: Key) -> Option<&str> {
        self.get(key).map(Text::value)
    }

    pub(crate) fn get(&self, key: Key) -> Option<&Text> {
        self.values.get(&key)
    }

    pub(crate) fn require(&self, key: Key) -> Result<&Text, Error> {
        let name = key.name();
        let cause =
            format!("the key `{name}` is missing: add a line `{name}: ...` or the flag --{name}");
        self.get(key).ok_or_else(|| match &self.origin {
            Some(origin) => Error::new(format!("{origin}:1:1: {cause}")),
            None => Error::new(cause),
        })
    }

    /// The bound that the key `max-degree` sets.
    pub(crate) fn max_degree(&self) -> Result<Option<u64>, Error> {
        let Some(text) = self.get(Key::MaxDegree) else {
            return Ok(None);
        };
        if text.value().eq_ignore_ascii_case("none") {
            return Ok(None);
        }
        let cause = "max-degree must be a whole number from 0 to 2^64 - 1, or `none`";
        (text.value().parse().map(Some)).map_err(|_| text.error(cause))
    }
}

/// The first colon that ends a key. Those of LaTeX's `\:`, Macaulay2's `3:1` and `2:(...)`, and Maple's `F := [...]:` do not.
fn colon(text: &str) -> Option<usize> {
    let mut colons = text.match_indices(':').map(|(at, _)| at);
    colons.find(|&at| {
        let (before, after) = (&text[..at], &text[at + 1..]);
        let repeats = before
            .trim_end_matches(' ')
            .ends_with(|c: char| c.is_ascii_digit())
            && (after
                .trim_start_matches('-')
                .starts_with(|c: char| c.is_ascii_digit())
                || after.trim_start_matches(' ').starts_with('('));
        !(before.ends_with(['\\', ']', '}']) || repeats || after.starts_with('='))
    })
}

/// Each line that has a [`colon`] starts a key.
fn split_keys(file: &Text) -> Result<BTreeMap<Key, Text>, Error> {
    const NO_KEY: &str = "expected `key: value`, such as `ring: ZZ`; a comment starts with #";
    let mut rest = file.as_str();
    let before_key = |text: &str| match colon(text) {
        Some(colon) => text[..colon].rfind('\n').map_or(0, |end| end + 1),
        None => text.len(),
    };
    let preamble = trim(&rest[..before_key(rest)]);
    if !preamble.is_empty() {
        return Err(file.error_at(preamble, NO_KEY));
    }
    let mut values = BTreeMap::new();
    while let Some(at) = colon(rest) {
        let (written, after) = (trim(&rest[..at]), &rest[at + 1..]);
        let key = Key::named(written).ok_or_else(|| {
            let (written, known) = (abridged(written), KEYS.map(|(_, name)| name).join(", "));
            format!("unknown key `{written}`; the keys are: {known}")
        });
        let key = key.map_err(|cause| file.error_at(written, cause))?;
        let (value, next) = after.split_at(before_key(after));
        if let (true, Some(colon)) = (value.is_empty(), colon(next)) {
            return Err(file.error_at(&next[colon..], "each key needs a line of its own"));
        }
        if values.insert(key, file.slice(value)).is_some() {
            let cause = format!("the key `{}` is repeated", key.name());
            return Err(file.error_at(written, cause));
        }
        rest = next;
    }
    Ok(values)
}
