//! The polynomials of an answer, until they are printed.

use std::sync::Arc;

use sagbi::subduction::element::Element;
use sagbi_poly::{FreeModule, Poly};

use super::rings::Supported;
use super::values::AnyPoly;
use crate::format::{PIECE, Rows};
use crate::{Basis, Found, Term};

/// The memory that printing a polynomial takes, as a multiple of its text: a buffer that has doubled,
/// and the digits that are remembered.
const WORKSPACE: usize = 6;

/// Rows as a question found them.
pub(crate) trait FoundRows: Rows {
    /// The polynomials of a row, unless it has only text.
    fn values(&self, _row: usize) -> Vec<AnyPoly> {
        Vec::new()
    }
}

/// What a question found. Its long list of polynomials is kept apart, and becomes text only as it is written.
pub(crate) struct Listed {
    pub(crate) found: Found,
    pub(crate) rows: Option<Box<dyn FoundRows>>,
    /// The polynomials that `found` has as text, each list with the name of its field in JSON.
    pub(crate) values: Vec<(&'static str, Vec<AnyPoly>)>,
}

impl From<Found> for Listed {
    fn from(found: Found) -> Self {
        Self {
            found,
            rows: None,
            values: Vec::new(),
        }
    }
}

/// A polynomial of an answer.
pub(super) enum Entry<R: Supported> {
    Ready(Poly<R>),
    /// An element that the construction also holds. It is normalized only while it is printed.
    Shared(Arc<Element<R>>),
}

impl<R: Supported> Entry<R> {
    pub(super) fn held(&self) -> &Poly<R> {
        match self {
            Self::Ready(f) => f,
            Self::Shared(h) => &h.poly,
        }
    }

    /// The unit that normalizes it, unless that is 1.
    fn unit(&self) -> Option<R::Elem> {
        let Self::Shared(h) = self else { return None };
        let ring = h.poly.ring().coefficients();
        Some(ring.normalizing_unit(h.leading_coefficient())).filter(|unit| !ring.is_one(unit))
    }

    fn leading_term(&self) -> Option<Term> {
        let (ring, (monomial, c)) = (
            self.held().ring().coefficients(),
            self.held().leading_term()?,
        );
        let c = self
            .unit()
            .map_or_else(|| c.clone(), |unit| ring.mul(c, &unit));
        Some(Term {
            coefficient: ring.format(&c),
            exponents: monomial.to_vec(),
            position: None,
        })
    }

    /// A guess at the length of its text, from a few of its coefficients.
    fn bytes(&self) -> usize {
        let (f, all) = (self.held(), self.held().coefficients());
        let ring = f.ring().coefficients();
        let sample = all.iter().step_by(1 + all.len() / 8);
        let bits = sample.map(|c| ring.size(c)).max().unwrap_or(0) as usize;
        let factors = f.ring().variables().len().min(f.total_degree() as usize);
        let parts = 1 + usize::from(matches!(self, Self::Shared(_)));
        4 + all.len() * (4 + 5 * factors + parts * bits * 3 / 10)
    }
}

struct Table<R: Supported> {
    entries: Vec<Entry<R>>,
    width: usize,
    most_at_once: usize,
}

impl<R: Supported> FoundRows for Table<R> {
    fn values(&self, row: usize) -> Vec<AnyPoly> {
        let value = |entry: &Entry<R>| {
            R::wrap(
                entry
                    .unit()
                    .map_or_else(|| entry.held().clone(), |unit| entry.held().scale(&unit)),
            )
        };
        self.entries[row * self.width..][..self.width]
            .iter()
            .map(value)
            .collect()
    }
}

impl<R: Supported> Rows for Table<R> {
    fn count(&self) -> usize {
        self.entries.len() / self.width
    }

    fn width(&self, _: usize) -> usize {
        self.width
    }

    fn bytes(&self, row: usize) -> usize {
        let entries = &self.entries[row * self.width..][..self.width];
        entries.iter().map(Entry::bytes).sum()
    }

    fn append(&self, row: usize, column: usize, text: &mut String) {
        let entry = &self.entries[row * self.width + column];
        R::append(entry.held(), entry.unit().as_ref(), text);
    }

    fn most_at_once(&self) -> usize {
        self.most_at_once
    }

    fn fit(&mut self, left: &dyn Fn() -> Option<u64>) {
        let sizes = (0..self.count()).map(|row| self.bytes(row));
        let (all, longest) = sizes.fold((0, 0), |(all, most), size| (all + size, size.max(most)));
        if all > PIECE {
            let each = (WORKSPACE * (longest + PIECE)) as u64;
            self.most_at_once = left().map_or(usize::MAX, |left| (left / each).max(1) as usize);
        }
    }

    fn degree(&self) -> Option<u64> {
        let ring = self.entries.first()?.held().ring().coefficients();
        let degrees = self.entries.iter().map(|f| f.held().total_degree());
        degrees.max().filter(|_| ring.named_elements().is_empty())
    }
}

/// A table whose rows are each printed as one vector, `[a, b]`.
struct Vectors<R: Supported>(Table<R>);

impl<R: Supported> FoundRows for Vectors<R> {
    fn values(&self, row: usize) -> Vec<AnyPoly> {
        self.0.values(row)
    }
}

impl<R: Supported> Rows for Vectors<R> {
    fn count(&self) -> usize {
        self.0.count()
    }

    fn width(&self, _: usize) -> usize {
        1
    }

    fn bytes(&self, row: usize) -> usize {
        self.0.bytes(row)
    }

    fn append(&self, row: usize, _: usize, text: &mut String) {
        text.push('[');
        (&self.0 as &dyn Rows).join(row, ", ", text);
        text.push(']');
    }
}

impl Listed {
    /// The SG-basis with these forms.
    pub(super) fn vectors<R: Supported>(free: &FreeModule<R>, forms: Vec<Poly<R>>) -> Self {
        let vectors = Vec::from_iter(forms.into_iter().map(|form| free.of_form(form)));
        let leading_terms = vectors.iter().filter_map(|vector| {
            let (position, monomial, c) = vector.leading_term()?;
            Some(Term {
                coefficient: free.ring().coefficients().format(c),
                exponents: monomial.to_vec(),
                position: Some(position),
            })
        });
        let found = Found::Sg(Basis {
            leading_terms: leading_terms.collect(),
            ..Basis::default()
        });
        let entries = vectors
            .iter()
            .flat_map(|vector| vector.entries())
            .map(Entry::Ready)
            .collect();
        Self {
            rows: Some(Box::new(Vectors(Table {
                entries,
                width: free.rank(),
                most_at_once: 1,
            }))),
            ..found.into()
        }
    }

    /// Keeps the polynomials of a field as they are, beside their text.
    pub(super) fn with<R: Supported>(
        mut self,
        field: &'static str,
        list: impl IntoIterator<Item = Poly<R>>,
    ) -> Self {
        self.values
            .push((field, list.into_iter().map(R::wrap).collect()));
        self
    }

    /// The polynomials of a field that were kept.
    pub(super) fn polynomials<R: Supported>(&self, field: &str) -> Vec<Poly<R>> {
        let lists = self.values.iter().filter(|(name, _)| *name == field);
        lists
            .flat_map(|(_, list)| list)
            .filter_map(R::peel)
            .cloned()
            .collect()
    }

    /// `found`, whose list is empty, with these polynomials in rows of a width.
    pub(super) fn table<R: Supported>(found: Found, list: Vec<Poly<R>>, width: usize) -> Self {
        let (entries, width) = (list.into_iter().map(Entry::Ready).collect(), width.max(1));
        let rows = Some(Box::new(Table {
            entries,
            width,
            most_at_once: 1,
        }) as _);
        Self {
            rows,
            ..found.into()
        }
    }

    pub(super) fn basis<R: Supported>(list: Vec<Poly<R>>, kind: fn(Basis) -> Found) -> Self {
        Self::entries(list.into_iter().map(Entry::Ready).collect(), kind)
    }

    pub(super) fn entries<R: Supported>(entries: Vec<Entry<R>>, kind: fn(Basis) -> Found) -> Self {
        let found = kind(Basis {
            leading_terms: entries.iter().filter_map(Entry::leading_term).collect(),
            ..Basis::default()
        });
        let rows = Some(Box::new(Table {
            entries,
            width: 1,
            most_at_once: 1,
        }) as _);
        Self {
            rows,
            ..found.into()
        }
    }
}
