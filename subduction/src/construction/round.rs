//! The work of one pass, and the paper's route through it.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sagbi_control::unstable::{Arrange, Ending, Turn, parallel};
use sagbi_control::{Control, Stop};
use sagbi_poly::{Monomial, PolyRing};
use sagbi_ring_traits::Ring;

use super::Grading;
use crate::basis::{Basis, candidates_at};
use crate::element::Element;
use crate::reduction::{Candidate, Matrix, Reducta};
use sagbi_poly::unstable::{Multidegree, Multigrading};

/// The critical monomials and the generators that one pass reduces.
pub struct Round<R: Ring> {
    /// The degree that it settles, unless it only takes in generators that are not homogeneous.
    pub degree: Option<u64>,
    /// Its parts, which share no monomial.
    pub components: Vec<Component<R>>,
}

/// The part of a round in one multidegree.
pub struct Component<R: Ring> {
    pub(crate) multidegree: Multidegree,
    /// Ascending.
    pub(crate) critical: Vec<Monomial>,
    /// The generators.
    pub given: Vec<Arc<Element<R>>>,
}

impl<R: Ring> Round<R> {
    /// Of `generators` it takes those of this degree, or all if there is none.
    pub fn new(
        ring: &PolyRing<R>,
        multigrading: &Multigrading,
        degree: Option<u64>,
        critical: Vec<Monomial>,
        generators: &[Arc<Element<R>>],
    ) -> Self {
        let given: Vec<_> = (generators
            .iter()
            .filter(|f| degree.is_none_or(|d| f.degree == d)))
        .collect();
        let leads: Vec<_> = given.iter().map(|f| &f.lead).collect();
        let parts = split(multigrading, critical, &leads, &|a, b| ring.compare(a, b));
        let component = |(multidegree, (critical, positions)): (_, Part)| Component {
            multidegree,
            critical,
            given: positions
                .into_iter()
                .map(|k| Arc::clone(given[k]))
                .collect(),
        };
        let components = parts.into_iter().map(component).collect();
        Self { degree, components }
    }

    /// The s-reducta, or si-reducta, of the candidates of each component.
    pub(crate) fn reduce(
        &self,
        basis: &dyn Basis<R>,
        control: &Control,
    ) -> Result<Vec<Reducta<R>>, Stop> {
        parallel::try_map(&self.components, control, |component| {
            component.reduce(basis, Matrix::new(basis, control), control)
        })
    }

    /// The number of its critical monomials and generators.
    pub(crate) fn len(&self) -> usize {
        (self.components.iter())
            .map(|part| part.critical.len() + part.given.len())
            .sum()
    }
}

/// Critical monomials, and the positions of generators.
type Part = (Vec<Monomial>, Vec<usize>);

fn split(
    multigrading: &Multigrading,
    critical: Vec<Monomial>,
    leads: &[&Monomial],
    compare: &dyn Fn(&[u32], &[u32]) -> std::cmp::Ordering,
) -> Vec<(Multidegree, Part)> {
    let mut parts = FxHashMap::<Multidegree, Part>::default();
    for monomial in critical {
        parts
            .entry(multigrading.degree(&monomial))
            .or_default()
            .0
            .push(monomial);
    }
    for (k, lead) in leads.iter().enumerate() {
        parts
            .entry(multigrading.degree(lead))
            .or_default()
            .1
            .push(k);
    }
    parts
        .values_mut()
        .for_each(|part| part.0.arrange_by(|a, b| compare(a, b)));
    let mut parts = Vec::from_iter(parts);
    parts.arrange_by(|a, b| a.0.cmp(&b.0));
    parts
}

impl<R: Ring> Component<R> {
    /// Reduces the paper's `P(H)` for its relations, and then its generators, as rows of `matrix`.
    pub fn reduce(
        &self,
        basis: &dyn Basis<R>,
        matrix: Matrix<'_, R>,
        control: &Control,
    ) -> Result<Reducta<R>, Stop> {
        let found = parallel::try_map(&self.critical, control, |m| {
            candidates_at(basis, m, control)
        })?;
        let relations = found.into_iter().flatten().map(Candidate::Relation);
        let given = self.given.iter().cloned().map(Candidate::Given);
        matrix.reducta(&relations.chain(given).collect::<Vec<_>>())
    }
}

/// The question of what a round reduces to via a basis.
pub struct Reduction<'a, R: Ring, B> {
    /// A route may enumerate its monoid, and changes nothing else.
    pub basis: &'a mut B,
    /// What is to be reduced.
    pub round: &'a Round<R>,
    pub(crate) multigrading: &'a Multigrading,
    pub(crate) grading: Grading,
}

impl<R: Ring, B: Basis<R>> Reduction<'_, R, B> {
    /// What explanations call it.
    pub const QUESTION: &'static str = "reducta";

    /// The paper's route.
    pub fn by_subduction(&mut self, control: &Control) -> Ending<Vec<Reducta<R>>> {
        self.round.reduce(self.basis, control).map(Turn::Answered)
    }
}
