//! Removing the content of a long symmetric polynomial in parallel, a chunk of terms at a time. The terms of an orbit
//! share their coefficient.

use sagbi_control::unstable::parallel;
use sagbi_poly::unstable::Terms;
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

/// Some orbits of terms, without their content.
pub(super) struct Chunk<E> {
    orbits: Vec<Vec<Monomial>>,
    values: Vec<E>,
    content: E,
    /// The largest monomial, and the position of its orbit.
    lead: (Monomial, usize),
}

impl<E: Clone + Send + Sync> Chunk<E> {
    /// `None` if there are no orbits. No value is zero.
    pub(super) fn new<R: Ring<Elem = E>>(
        ring: &PolyRing<R>,
        orbits: Vec<Vec<Monomial>>,
        mut values: Vec<E>,
    ) -> Option<Self> {
        let (field, mut lead) = (ring.coefficients(), (&orbits.first()?[0], 0));
        for (k, orbit) in orbits.iter().enumerate() {
            for monomial in orbit {
                if ring.compare(monomial, lead.0).is_gt() {
                    lead = (monomial, k);
                }
            }
        }
        let unit = field.tidy(&mut values);
        Some(Self {
            lead: (lead.0.clone(), lead.1),
            content: field.divide(&field.one(), &unit).expect("a unit"),
            orbits,
            values,
        })
    }

    /// The primitive associate of the sum, and the unit that it was scaled by.
    pub(super) fn joined<R: Ring<Elem = E>>(ring: &PolyRing<R>, chunks: Vec<Self>) -> (Poly<R>, E) {
        let field = ring.coefficients();
        let Some(top) = (chunks.iter()).max_by(|a, b| ring.compare(&a.lead.0, &b.lead.0)) else {
            return (ring.zero(), field.one());
        };
        // The leading coefficient goes first, since it decides the sign. Each chunk is then multiplied by the part of
        // its content that is not common to all chunks.
        let mut contents = vec![field.mul(&top.content, &top.values[top.lead.1])];
        contents.extend(chunks.iter().map(|chunk| chunk.content.clone()));
        let unit = field.tidy(&mut contents);
        let pairs = Vec::from_iter(chunks.iter().zip(&contents[1..]));
        let parts = parallel::map(&pairs, |(chunk, c)| {
            let scaled = (!field.is_one(c)).then(|| field.scale_row(&chunk.values, c));
            let mut terms = Vec::new();
            for (orbit, c) in chunk
                .orbits
                .iter()
                .zip(scaled.as_ref().unwrap_or(&chunk.values))
            {
                terms.extend(orbit.iter().map(|monomial| (monomial, c.clone())));
            }
            ring.sum_of_terms(terms)
        });
        (Terms::joined(ring, parts), unit)
    }
}
