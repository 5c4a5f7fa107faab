//! What an algebra keeps of its search for an intersection, to go on from.

use sagbi_poly::unstable::{Give, Take};
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Ring;

use crate::Subalgebra;

/// The elements that an algebra has in common with another, up to a degree.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct IntersectionFacts<P> {
    /// The generators of the other algebra.
    pub other: Vec<P>,
    /// Common elements.
    pub generators: Vec<P>,
    /// They generate all that the search finds up to this degree. With a grading, those are all common elements.
    pub degree: u64,
}

pub(crate) type Common<R> = IntersectionFacts<Poly<R>>;

impl<R: Ring> Common<R> {
    pub(crate) fn facts<'a, P: Give<'a, R>>(&'a self) -> IntersectionFacts<P> {
        IntersectionFacts {
            other: P::lent(&self.other),
            generators: P::lent(&self.generators),
            degree: self.degree,
        }
    }

    pub(crate) fn of_facts<P: Take<R>>(
        facts: &IntersectionFacts<P>,
        ring: &PolyRing<R>,
    ) -> Option<Self> {
        Some(Self {
            other: P::all(&facts.other, ring)?,
            generators: P::all(&facts.generators, ring)?,
            degree: facts.degree,
        })
    }
}

/// Exchanges what two copies of one algebra keep of a search for an intersection.
pub fn swap_common<R: Ring>(first: &mut Subalgebra<R>, second: &mut Subalgebra<R>) {
    std::mem::swap(&mut first.common, &mut second.common);
}
