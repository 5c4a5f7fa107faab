//! A construction as plain data, to be stored and taken up again, and changes from outside.

use std::sync::Arc;

use sagbi_poly::Poly;
use sagbi_poly::unstable::{Sink, Source};
use sagbi_ring_traits::Ring;

use super::{Construction, Grading, Growing};
use crate::basis::Basis;
use crate::critical::Relations;
use crate::element::Element;
use crate::program::Node;

/// All that a construction needs to go on. The order of each list matters.
///
/// It does not hold what each route has cost. That decides only which route runs next.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct State<R: Ring> {
    /// The basis so far, not normalized.
    pub basis: Vec<Poly<R>>,
    /// Generators that are still to be reduced.
    pub pending: Vec<Poly<R>>,
    /// All relations of lower degree are settled.
    pub next_degree: u64,
}

impl<R: Ring> State<R> {
    /// The `next_degree` of a basis that is proved complete, and is reduced.
    pub const FINAL: u64 = u64::MAX;

    /// All its polynomials.
    pub fn polys(&self) -> impl Iterator<Item = &Poly<R>> {
        self.basis.iter().chain(&self.pending)
    }
}

impl<R: Ring, B: Growing<R>> Construction<R, B> {
    /// That of the [`State`], without a copy of the rest.
    pub fn next_degree(&self) -> u64 {
        self.next_degree
    }

    /// A copy of the state.
    pub fn state(&self) -> State<R> {
        let polys =
            |elements: &[Arc<Element<R>>]| elements.iter().map(|h| h.poly.clone()).collect();
        State {
            basis: polys(self.elements()),
            pending: polys(&self.pending),
            next_degree: self.next_degree,
        }
    }

    /// Puts a construction that records no steps at a state that it had, or would come to. The state
    /// is trusted to be right; a wrong one gives a wrong basis.
    pub fn restore(&mut self, state: State<R>) {
        self.grading = self.grading.and(Grading::of(state.polys()));
        let elements = |polys: Vec<Poly<R>>| {
            Vec::from_iter(
                polys
                    .into_iter()
                    .filter_map(|f| Element::new(f, Node::ZERO)),
            )
        };
        self.put(
            elements(state.basis),
            elements(state.pending),
            state.next_degree,
        );
    }

    /// Writes the state, and the steps to each of its polynomials and to all that reduced to zero, if they are recorded.
    pub fn store(&self, sink: &mut dyn Sink<R>) {
        for list in [self.elements(), &self.pending] {
            sink.count(list.len());
            list.iter().for_each(|h| sink.poly(&h.poly));
        }
        sink.number(self.next_degree);
        let quotient = self.basis.quotient();
        if let Some(program) = &quotient.program {
            let zeros = self.zeros.iter().map(|(_, node)| *node);
            let roots = Vec::from_iter(self.generators().map(|h| h.node).chain(zeros));
            program.store(&quotient.ring, &roots, sink);
            self.zeros
                .iter()
                .for_each(|(degree, _)| sink.number(*degree));
        }
    }

    /// Takes up the stored work on the same generators, of which there are so many.
    pub fn load(&mut self, inputs: usize, source: &mut dyn Source<R>) -> Option<()> {
        let quotient = self.basis.quotient();
        let lists = [source.polys(&quotient.ring)?, source.polys(&quotient.ring)?];
        let (next_degree, mut zeros) = (source.number()?, Vec::new());
        let mut nodes = match &quotient.program {
            Some(program) => program.load(&quotient.ring, inputs, source)?,
            None => vec![Node::ZERO; lists[0].len() + lists[1].len()],
        }
        .into_iter();
        let mut elements = [Vec::new(), Vec::new()];
        for (list, elements) in lists.into_iter().zip(&mut elements) {
            for f in list {
                elements.push(Element::new(f, nodes.next()?)?);
            }
        }
        for node in nodes {
            zeros.push((source.number()?, node));
        }
        let [basis, pending] = elements;
        self.put(basis, pending, next_degree);
        self.zeros = zeros;
        Some(())
    }

    fn put(
        &mut self,
        mut basis: Vec<Arc<Element<R>>>,
        pending: Vec<Arc<Element<R>>>,
        next_degree: u64,
    ) {
        basis.retain(|h| self.basis.admits(h));
        let former = self.elements().to_vec();
        let is_open = self.grading == Grading::Filtered && next_degree != State::<R>::FINAL;
        let routes = is_open.then(|| self.basis.routes(&pending, self.grading));
        // The ring may abandon this before it changes anything, and `remove` after the elements are gone.
        self.basis.extend(&basis);
        (self.pending, self.next_degree) = (pending, next_degree);
        self.relations = Relations::default();
        self.redundant_from = is_open.then_some(0);
        if let Some(routes) = routes {
            self.routes = routes;
        }
        self.basis.remove(&former);
    }

    /// Whether it was given a basis that is complete and reduced.
    pub fn is_final(&self) -> bool {
        self.next_degree == State::<R>::FINAL
    }

    /// Whether nothing is left to do up to this degree, or at all.
    pub fn has_passed(&self, bound: Option<u64>) -> bool {
        self.is_final()
            || (self.grading == Grading::Graded
                && bound.is_some_and(|bound| bound < self.next_degree))
    }

    /// Moves a graded module to the empty `basis`, over an algebra that has grown only in degrees
    /// which the module has not reached.
    pub fn move_to(&mut self, mut basis: B) {
        basis.extend(self.elements());
        (basis.algebra().generators().elements().iter())
            .for_each(|h| self.multigrading.coarsen(&h.poly));
        (self.basis, self.relations) = (basis, Relations::default());
    }

    /// Makes room in the multigrading for one more generator.
    pub fn expect(&mut self, generator: &Poly<R>) {
        self.multigrading.coarsen(generator);
    }

    /// Adds a generator that was expected to a construction that is not graded.
    pub fn add_generator(&mut self, generator: Arc<Element<R>>) {
        self.pending.push(generator);
    }
}
