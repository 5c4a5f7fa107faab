//! A construction as plain data, to be stored and taken up again.

use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use super::{Construction, Setting};
use crate::element::Element;

use crate::program::Node;

use crate::relations::Relations;
use crate::words::Words;

/// All that a construction needs to go on to the answer of an unbroken run. The order of each list
/// matters.
#[derive(Clone, Debug, PartialEq)]
pub struct State<R: Ring> {
    /// The basis so far, not normalized.
    pub basis: Vec<Poly<R>>,
    /// Generators that are still to be reduced.
    pub pending: Vec<Poly<R>>,
    /// All relations of lower degree are settled.
    pub next_degree: u64,
}

/// Called between the passes of a construction, with a function that copies out its state.
pub type Hook<'a, R> = &'a mut dyn FnMut(&dyn Fn() -> State<R>);

impl<R: Ring> Construction<R> {
    /// A copy of the state.
    pub fn state(&self) -> State<R> {
        State {
            basis: self.leads.elements().map(|h| h.poly.clone()).collect(),
            pending: self.pending.iter().map(|f| f.poly.clone()).collect(),
            next_degree: self.next_degree,
        }
    }

    /// The construction of `generators` at a state that it once had, without tracking. The state is
    /// trusted to be right; a wrong one gives a wrong basis.
    pub fn restore(setting: &Setting<R>, generators: &[Poly<R>], state: State<R>) -> Self {
        let mut construction = Self::new(setting, generators, false);
        let graded = state
            .basis
            .iter()
            .chain(&state.pending)
            .all(Poly::is_homogeneous);
        let elements = |polys: Vec<Poly<R>>| {
            polys
                .into_iter()
                .filter_map(|f| Element::new(f, Node::ZERO))
        };
        let in_module = setting.algebra.is_some();
        let basis = elements(state.basis).filter(|h| in_module || h.degree > 0);
        construction.leads.extend(&basis.collect::<Vec<_>>());
        construction.pending = elements(state.pending).collect();
        construction.next_degree = state.next_degree;
        construction.graded_if(graded)
    }

    /// Moves a homogeneous module to a basis of its algebra that has grown only in degrees that the
    /// module has not reached.
    pub fn widen_algebra(&mut self, setting: &Setting<R>) {
        let mut leads = setting.leads(self.leads.program.clone());
        leads.extend(&self.leads.elements().cloned().collect::<Vec<_>>());
        self.leads = leads;
        self.relations = Relations::default();
        self.pieces.coarsen(setting.algebra.iter().flatten());
    }
}

/// A clone has the same basis, and empty caches.
impl<R: Ring> Clone for Construction<R> {
    fn clone(&self) -> Self {
        Self {
            leads: self.leads.clone(),
            relations: self.relations.clone(),
            pieces: self.pieces.clone(),
            pending: self.pending.clone(),
            zeros: self.zeros.clone(),
            words: self.words.as_ref().map(Words::light_copy),
            ..*self
        }
    }
}
