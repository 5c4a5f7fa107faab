//! The one way in which every layer gives what it has proved, and goes on from that.
//!
//! A *fact* is an exact statement about the problem, such as "these polynomials lie in the ideal" or "they are a basis
//! below degree 7". It does not say which route found it, so the routes can change while stored facts stay valid.

use std::borrow::Cow;

use sagbi_ring_traits::Ring;

use crate::{Poly, PolyRing};

/// Work whose results can be stored, and taken up by other work on the same problem.
pub trait Facts<R: Ring> {
    /// Plain data, in which each polynomial is a `P`. Whoever stores the facts chooses `P`.
    type Of<P>;

    /// What is proved so far. Polynomials are lent where possible, since memory may have run low.
    fn facts<'a, P: Give<'a, R>>(&'a self) -> Self::Of<P>;

    /// Goes on from facts about the same problem, before any work of its own. They are trusted to be true.
    ///
    /// The result is `None` if one of their polynomials does not fit the problem. Only some facts are then taken up.
    fn take_facts<P: Take<R>>(&mut self, facts: &Self::Of<P>) -> Option<()>;
}

/// A form in which a polynomial leaves a layer.
pub trait Give<'a, R: Ring>: Sized {
    /// The form of one polynomial.
    fn give(f: Cow<'a, Poly<R>>) -> Self;

    /// The forms of polynomials that the layer keeps.
    fn lent(polys: impl IntoIterator<Item = &'a Poly<R>>) -> Vec<Self> {
        Vec::from_iter(polys.into_iter().map(Cow::Borrowed).map(Self::give))
    }

    /// The forms of polynomials that were made for the occasion.
    fn owned(polys: Vec<Poly<R>>) -> Vec<Self> {
        Vec::from_iter(polys.into_iter().map(Cow::Owned).map(Self::give))
    }
}

/// A form in which a polynomial comes back to a layer.
pub trait Take<R: Ring>: Sized {
    /// The polynomial, unless it is none of `ring`.
    fn take(&self, ring: &PolyRing<R>) -> Option<Poly<R>>;

    /// A list of them.
    fn all(list: &[Self], ring: &PolyRing<R>) -> Option<Vec<Poly<R>>> {
        list.iter().map(|f| f.take(ring)).collect()
    }

    /// A list of vectors, each of which must have `rank` entries.
    fn vectors(list: &[Vec<Self>], rank: usize, ring: &PolyRing<R>) -> Option<Vec<Vec<Poly<R>>>> {
        let vector = |entries: &Vec<Self>| Self::all(entries, ring).filter(|v| v.len() == rank);
        list.iter().map(vector).collect()
    }
}

impl<R: Ring> Give<'_, R> for Poly<R> {
    fn give(f: Cow<'_, Self>) -> Self {
        f.into_owned()
    }
}

impl<R: Ring> Take<R> for Poly<R> {
    fn take(&self, ring: &PolyRing<R>) -> Option<Self> {
        (self.ring() == ring).then(|| self.clone())
    }
}
