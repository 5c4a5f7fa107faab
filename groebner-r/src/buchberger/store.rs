//! Buchberger's algorithm in a checkpoint: its elements, and the relations that are still to be reduced.

use sagbi_poly::Monomial;
use sagbi_poly::unstable::{Sink, Source};
use sagbi_ring_traits::Ring;

use super::{Buchberger, Candidate};
use crate::element::{Element, Role, mask};
use crate::reduction::Reducer;
use crate::relations::{Kind, Relation};

/// By their stored numbers.
const ROLES: [Role; 3] = [Role::Idle, Role::Basis, Role::Shortcut];

impl<R: Ring> Buchberger<R> {
    pub(crate) fn store(&self, sink: &mut dyn Sink<R>) {
        let Reducer {
            elements, admitted, ..
        } = &self.reducer;
        sink.count(elements.len());
        for element in elements {
            sink.poly(&element.poly);
            sink.exponents(&element.monomial[element.monomial.len() - 1..]);
            sink.number(element.excess);
            sink.count((ROLES.iter().position(|&role| role == element.role)).expect("a role"));
            sink.optional(element.reduced_at.map(|count| count as u64));
        }
        sink.count(admitted.len());
        admitted.iter().for_each(|&k| sink.count(k));
        sink.count(self.queue.len());
        for candidate in &self.queue {
            sink.number(candidate.sugar);
            sink.exponents(&candidate.relation.monomial);
            match &candidate.relation.kind {
                Kind::Pair(pair, multiple) => {
                    sink.count(0);
                    pair.iter().for_each(|&k| sink.count(k));
                    sink.coefficient(multiple);
                }
                Kind::Sum(parts) => {
                    sink.count(parts.len());
                    for (k, factor) in parts {
                        sink.count(*k);
                        sink.coefficient(factor);
                    }
                }
            }
        }
        sink.optional(self.sugar);
    }

    /// Takes up the stored work on the same generators, in place of its own.
    pub(crate) fn load(&mut self, source: &mut dyn Source<R>) -> Option<()> {
        let ring = &self.reducer.ring;
        let mut reducer = Reducer::new(ring, self.reducer.weights.clone());
        for _ in 0..source.number()? {
            let poly = source.poly(ring).filter(|f| !f.is_zero())?;
            let (padding, excess) = (source.number()?, source.number()?);
            let mut element = Element::new(poly, padding, ROLES[source.index(ROLES.len())?]);
            element.excess = excess;
            element.reduced_at = source.optional()?.map(|count| count as usize);
            reducer.push(element);
        }
        let (count, mut queue) = (reducer.elements.len(), Vec::new());
        for _ in 0..source.number()? {
            reducer.admitted.push(source.index(count)?);
        }
        for _ in 0..source.number()? {
            let sugar = source.number()?;
            let monomial = Monomial::from(&source.exponents(ring.variables().len() + 1)?[..]);
            let kind = match source.number()? {
                0 => Kind::Pair(
                    [source.index(count)?, source.index(count)?],
                    source.coefficient()?,
                ),
                length => {
                    let mut parts = Vec::new();
                    for _ in 0..length {
                        parts.push((source.index(count)?, source.coefficient()?));
                    }
                    Kind::Sum(parts)
                }
            };
            queue.push(Candidate {
                mask: mask(&monomial),
                relation: Box::new(Relation { monomial, kind }),
                sugar,
            });
        }
        (self.sugar, self.reducer, self.queue) = (source.optional()?, reducer, queue);
        Some(())
    }
}
