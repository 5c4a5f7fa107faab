//! A construction as plain data, to be stored and taken up again, and changes from outside.

use std::sync::Arc;

use sagbi_poly::Poly;
use sagbi_poly::unstable::{Facts, Give, Take};
use sagbi_ring_traits::Ring;

use super::{Construction, Grading, Growing};
use crate::basis::Basis;
use crate::critical::Relations;
use crate::element::Element;
use crate::program::Node;

/// What a construction has proved, which is all that it needs to go on. Its elements are of the type `P`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename = "State")
)]
pub struct BasisFacts<P> {
    /// The basis so far, not normalized.
    pub basis: Vec<P>,
    /// Members that are still to be reduced. With the basis they generate all.
    pub pending: Vec<P>,
    /// All relations of the basis's leading terms that lie below this degree reduce to zero.
    pub next_degree: u64,
}

/// Those facts with polynomials as their elements.
pub type State<R> = BasisFacts<Poly<R>>;

impl<P> BasisFacts<P> {
    /// The `next_degree` of a basis that is proved complete, and is reduced.
    pub const FINAL: u64 = u64::MAX;

    /// The basis and the pending members.
    pub fn polys(&self) -> impl Iterator<Item = &P> {
        self.basis.iter().chain(&self.pending)
    }
}

/// Only a construction that records no steps can take up facts.
impl<R: Ring, B: Growing<R>> Facts<R> for Construction<R, B> {
    type Of<P> = BasisFacts<P>;

    fn facts<'a, P: Give<'a, R>>(&'a self) -> BasisFacts<P> {
        BasisFacts {
            basis: P::lent(self.elements().iter().map(|h| &h.poly)),
            pending: P::lent(self.pending.iter().map(|h| &h.poly)),
            next_degree: self.next_degree,
        }
    }

    fn take_facts<P: Take<R>>(&mut self, facts: &BasisFacts<P>) -> Option<()> {
        let ring = &self.basis.quotient().ring;
        self.restore(State {
            basis: P::all(&facts.basis, ring)?,
            pending: P::all(&facts.pending, ring)?,
            next_degree: facts.next_degree,
        });
        Some(())
    }
}

impl<R: Ring, B: Growing<R>> Construction<R, B> {
    /// The first degree in which not all relations are known to reduce to zero.
    pub fn next_degree(&self) -> u64 {
        self.next_degree
    }

    /// A copy of its facts.
    pub fn state(&self) -> State<R> {
        self.facts()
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
        let (mut basis, mut pending) = (elements(state.basis), elements(state.pending));
        let next_degree = state.next_degree;
        // A member of a settled degree would only reduce to zero.
        if self.grading == Grading::Graded || next_degree == State::<R>::FINAL {
            pending.retain(|f| f.degree >= next_degree);
        }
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

    /// Of this construction and another on the same generators, the one whose facts say more. Without a grading, work
    /// under a higher degree bound would change the answers under a lower one, so the other is not considered.
    pub fn or_further<'a>(&'a self, other: Option<&'a Self>) -> &'a Self {
        let is_further = |other: &&Self| other.next_degree > self.next_degree;
        (other
            .filter(|_| self.grading == Grading::Graded)
            .filter(is_further))
        .unwrap_or(self)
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
