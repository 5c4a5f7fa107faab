//! The names of the generators: those that the user gives, and f1, f2, ... or h1, h2, ... for the others.

use rustc_hash::FxHashSet;
use sagbi_poly::PolyRing;
use sagbi_poly::unstable::name_length;
use sagbi_ring_traits::Ring;

use crate::input::text::trim;
use crate::input::variables;
use crate::{Error, Text};

/// The name and the rest of an item such as `s = x + y`.
pub(super) fn split(item: &str) -> (Option<&str>, &str) {
    let (name, rest) = item.split_at(name_length(item));
    match trim(rest).strip_prefix('=') {
        Some(value) if !name.is_empty() && !value.starts_with('=') => (Some(name), trim(value)),
        _ => (None, item),
    }
}

/// The names that the user has given, as they are printed.
#[derive(Clone, Default)]
pub(super) struct Names(FxHashSet<String>);

impl Names {
    /// Takes in `name`, a slice of `text`. `is_polynomial` tells whether it has a meaning in the ring.
    pub(super) fn claim(
        &mut self,
        text: &Text,
        name: &str,
        is_polynomial: &mut dyn FnMut(&str) -> bool,
    ) -> Result<String, Error> {
        let Ok([own]) = <[_; 1]>::try_from(variables::read(text, name)?) else {
            return Err(text.error_at(name, "expected one name"));
        };
        let (own, cause) = match own.printed {
            own if is_polynomial(name) || is_polynomial(&own) => (
                own,
                "is a polynomial of the ring, so this is an equation: write a difference, or choose another name",
            ),
            own if self.0.contains(&own) => (own, "names two generators"),
            own => {
                self.0.insert(own.clone());
                return Ok(own);
            }
        };
        Err(text.error_at(name, format!("{own} {cause}")))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The `given` names, with numbered ones where there are none.
    pub(super) fn filled<R: Ring>(
        &self,
        ring: &PolyRing<R>,
        given: &[Option<String>],
        letter: char,
        count: usize,
    ) -> Vec<String> {
        let numbered = self.numbered(ring, letter, count).into_iter().enumerate();
        numbered
            .map(|(k, name)| given.get(k).cloned().flatten().unwrap_or(name))
            .collect()
    }

    /// `h1, h2, ...` for the letter `h`, or `hh1, hh2, ...` if the problem has a name like `h1`.
    pub(super) fn numbered<R: Ring>(
        &self,
        ring: &PolyRing<R>,
        letter: char,
        count: usize,
    ) -> Vec<String> {
        let named = ring.coefficients().named_elements();
        let taken = ring
            .variables()
            .iter()
            .chain(named.iter().map(|(name, _)| name))
            .chain(&self.0);
        let mut stem = String::from(letter);
        let is_number = |rest: &str| rest.parse::<usize>().is_ok();
        while (taken.clone()).any(|name| name.strip_prefix(&stem).is_some_and(is_number)) {
            stem.push(letter);
        }
        (1..=count).map(|k| format!("{stem}{k}")).collect()
    }
}
