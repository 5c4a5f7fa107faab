//! What an algebra keeps of its search for an intersection, to go on from.

use sagbi_poly::unstable::{Sink, Source};
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Ring;

use crate::Subalgebra;

/// The elements in common with another algebra, up to a degree.
#[derive(Clone, Debug)]
pub(crate) struct Common<R: Ring> {
    /// The generators of the other.
    pub(super) other: Vec<Poly<R>>,
    pub(super) generators: Vec<Poly<R>>,
    pub(super) degree: u64,
}

impl<R: Ring> Common<R> {
    pub(crate) fn store(&self, sink: &mut dyn Sink<R>) {
        sink.polys(&self.other);
        sink.polys(&self.generators);
        sink.number(self.degree);
    }

    pub(crate) fn load(ring: &PolyRing<R>, source: &mut dyn Source<R>) -> Option<Self> {
        Some(Self {
            other: source.polys(ring)?,
            generators: source.polys(ring)?,
            degree: source.number()?,
        })
    }
}

/// Exchanges what two copies of one algebra keep of a search for an intersection.
pub fn swap_common<R: Ring>(first: &mut Subalgebra<R>, second: &mut Subalgebra<R>) {
    std::mem::swap(&mut first.common, &mut second.common);
}
