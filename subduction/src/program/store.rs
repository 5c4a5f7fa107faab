//! A program in a checkpoint.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sagbi_poly::PolyRing;
use sagbi_poly::unstable::{Sink, Source, Terms};
use sagbi_ring_traits::Ring;

use super::{Node, Program, Step};
use crate::element::Reducer;

impl<E: Clone + Send + Sync> Program<E> {
    /// Writes the steps that `roots` need, and then the positions of these.
    pub(crate) fn store<R: Ring<Elem = E>>(
        &self,
        ring: &PolyRing<R>,
        roots: &[Node],
        sink: &mut dyn Sink<R>,
    ) {
        let steps = self.schedule(ring.coefficients(), roots);
        let (mut places, mut factors) = (FxHashMap::default(), FxHashMap::default());
        sink.count(steps.len());
        for (node, step) in &steps {
            match &**step {
                Step::One => sink.count(0),
                Step::Input(k) => [1, *k].into_iter().for_each(|n| sink.count(n)),
                Step::Product(a, b) => [2, places[a], places[b]]
                    .into_iter()
                    .for_each(|n| sink.count(n)),
                Step::Sum(terms) => {
                    [3, terms.len()].into_iter().for_each(|n| sink.count(n));
                    for (c, a) in terms {
                        sink.coefficient(c);
                        sink.count(places[a]);
                    }
                }
                Step::Multiples(terms) => {
                    [4, terms.len()].into_iter().for_each(|n| sink.count(n));
                    for (c, a, by) in terms {
                        sink.coefficient(c);
                        sink.count(places[a]);
                        let (Some(by), next) = (by, factors.len() + 1) else {
                            sink.count(0);
                            continue;
                        };
                        // A factor is written out where it is first used.
                        let place = *factors.entry(Arc::as_ptr(by) as usize).or_insert(next);
                        sink.count(place);
                        if place == next {
                            sink.poly(&by.terms.clone().into_poly(ring));
                        }
                    }
                }
            }
            places.insert(*node, places.len());
        }
        sink.count(roots.len());
        roots.iter().for_each(|root| sink.count(places[root]));
    }

    /// Records stored steps on so many inputs, and gives the roots.
    pub(crate) fn load<R: Ring<Elem = E>>(
        &self,
        ring: &PolyRing<R>,
        inputs: usize,
        source: &mut dyn Source<R>,
    ) -> Option<Vec<Node>> {
        let (mut nodes, mut factors) = (Vec::new(), vec![None]);
        for _ in 0..source.number()? {
            let operand = |source: &mut dyn Source<R>| Some(nodes[source.index(nodes.len())?]);
            let node = match source.number()? {
                0 => Node::ONE,
                1 => self.record(Step::Input(source.index(inputs)?)),
                2 => self.record(Step::Product(operand(source)?, operand(source)?)),
                3 => {
                    let mut terms = Vec::new();
                    for _ in 0..source.number()? {
                        terms.push((source.coefficient()?, operand(source)?));
                    }
                    self.record(Step::Sum(terms))
                }
                4 => {
                    let mut terms = Vec::new();
                    for _ in 0..source.number()? {
                        let (c, a) = (source.coefficient()?, operand(source)?);
                        let place = source.index(factors.len() + 1)?;
                        if place == factors.len() {
                            let factor = source.poly(ring)?;
                            factors.push(Some(Arc::new(Reducer {
                                leading_coefficient: factor.leading_coefficient()?.clone(),
                                terms: Terms::of(&factor).clone(),
                                node: Node::ZERO,
                            })));
                        }
                        terms.push((c, a, factors[place].clone()));
                    }
                    self.record(Step::Multiples(terms))
                }
                _ => return None,
            };
            nodes.push(node);
        }
        let mut roots = Vec::new();
        for _ in 0..source.number()? {
            roots.push(nodes[source.index(nodes.len())?]);
        }
        Some(roots)
    }
}
