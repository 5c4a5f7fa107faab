//! Miller's construction of SAGBI bases (Algorithm 1) and of SG-bases (Algorithm 2).
//!
//! The two are one loop, whose body is [`Construction::pass`]. They differ only in what multiplies an
//! element of `H`, which the [`Basis`] knows. Relations are taken in order of degree, so that no term
//! order starves one.

mod results;
mod round;
mod state;

use std::fmt::Debug;
use std::sync::Arc;

use sagbi_control::unstable::{Metered, guard};
use sagbi_control::{Control, Stop};
pub use sagbi_groebner_r::unstable::Grading;
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

pub use self::round::{Component, Reduction, Round};
pub use self::state::{BasisFacts, State};
use crate::basis::{Basis, superseded};
use crate::critical::Relations;
use crate::element::{Element, lowest_degree};
use crate::program::{Node, Step};
use crate::reduction::Reducta;
use sagbi_poly::unstable::Multigrading;

/// A basis that a construction can enlarge, with its routes to the final reducta of a round.
pub trait Growing<R: Ring>: Basis<R> + Clone + Debug {
    /// What reports of progress call the construction.
    const PHASE: &'static str;

    /// What those routes keep between rounds.
    type Routes: Clone + Debug + Sync;

    /// The routes for a construction from these generators.
    fn routes(&self, generators: &[Arc<Element<R>>], grading: Grading) -> Self::Routes;

    /// What the candidates of a round reduce to.
    fn reducta(
        routes: &mut Self::Routes,
        reduction: &mut Reduction<'_, R, Self>,
        control: &Control,
    ) -> Result<Vec<Reducta<R>>, Stop>;
}

/// What a call of [`Construction::pass`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    /// It reduced one round.
    Made,
    /// Nothing, as no relation is left within the degree bound.
    Settled,
    /// Nothing, as the caller has had enough.
    Declined,
}

/// A basis under construction. It stays consistent when it is stopped, and can be run again.
#[derive(Clone, Debug)]
pub struct Construction<R: Ring, B: Growing<R>> {
    /// The paper's `H`.
    pub basis: B,
    routes: B::Routes,
    relations: Relations,
    multigrading: Multigrading,
    grading: Grading,
    /// Generators that have not been reduced into `H` yet.
    pending: Vec<Arc<Element<R>>>,
    /// Every relation of `Lt H` of lower degree is known to reduce to zero.
    next_degree: u64,
    /// From this degree up, `H` may hold elements that newer ones supersede.
    redundant_from: Option<u64>,
    /// The degrees and expressions of all that reduced to zero, if steps are recorded.
    zeros: Vec<(u64, Node)>,
}

impl<R: Ring, B: Growing<R>> Construction<R, B> {
    /// The start, from an empty `basis`. It is graded only if `grading` and all input allow that.
    pub fn new(basis: B, generators: &[Poly<R>], grading: Grading) -> Self {
        let quotient = basis.quotient();
        let (multigrading, natural) = gradings(&basis, generators);
        let (mut pending, mut zeros) = (Vec::new(), Vec::new());
        for (k, f) in generators.iter().enumerate() {
            let node = quotient.record(Step::Input(k));
            match quotient.primitive(f.clone(), node) {
                Some(element) => pending.push(element),
                None => zeros.extend(quotient.is_recording().then_some((0, node))),
            }
        }
        let grading = grading.and(natural);
        Self {
            routes: basis.routes(&pending, grading),
            basis,
            relations: Relations::default(),
            multigrading,
            grading,
            pending,
            next_degree: 0,
            redundant_from: None,
            zeros,
        }
    }

    /// One pass of the paper's loop, unless none is needed or `enough` holds.
    pub fn pass(&mut self, enough: &dyn Fn(&B) -> bool, control: &Control) -> Result<Pass, Stop> {
        // Choose generators P of I(Lt H), here those of the least degree that is left.
        let Some(round) = guard(control, || self.next_round(control))? else {
            return Ok(Pass::Settled);
        };
        if enough(&self.basis) {
            return Ok(Pass::Declined);
        }
        // Find the final reducta of P(H) via H.
        let reducta = self.reducta(&round, control)?;
        // Add those that are not zero to H.
        self.extend(round.degree, reducta);
        Ok(Pass::Made)
    }

    /// Once all is settled within the degree bound: `Ok` if that proves `H` a basis. By Theorems 3.6
    /// and 4.9 it is one if every generator of `I(Lt H)` reduces to zero.
    pub fn conclude(&mut self, control: &Control) -> Result<(), Stop> {
        let Some(bound) = control.degree_bound().filter(|_| !self.is_final()) else {
            return Ok(());
        };
        let from = self.next_degree.max(bound.saturating_add(1));
        let proved =
            self.pending.is_empty() && self.relations.exhausted(&mut self.basis, from, control)?;
        proved.then_some(()).ok_or(Stop::MaxDegree)
    }

    /// Settles every relation up to a degree, whatever the bound of `control`.
    pub fn run_to(&mut self, degree: u64, control: &Control) -> Result<(), Stop> {
        let control = control.clone().max_degree(degree);
        while self.pass(&|_| false, &control)? == Pass::Made {}
        Ok(())
    }

    /// The first degree from this one, within the bound, in which `I(Lt H)` may need a generator.
    pub fn next_critical_degree(
        &mut self,
        from: u64,
        control: &Control,
    ) -> Result<Option<u64>, Stop> {
        let next = (self.relations).next(&mut self.basis, from, control.degree_bound(), control)?;
        Ok(next.map(|(degree, _)| degree))
    }

    /// Takes the critical monomials from another construction on the same input, once that is complete.
    ///
    /// With a grading over a field, a new leading monomial is no product of others, and so is in no relation of its own degree. Each degree then has the
    /// same critical monomials for the lower elements as for the whole basis.
    pub fn learn_from(&mut self, other: &Self) {
        let quotient = self.basis.quotient();
        if self.grading == Grading::Graded
            && quotient.coefficients().is_field()
            && quotient.modulus.is_empty()
            && other.pending.is_empty()
        {
            self.relations
                .learn_from(&other.relations, other.next_degree);
        }
    }

    /// The relations and generators to reduce next, unless none are left within the bound.
    fn next_round(&mut self, control: &Control) -> Result<Option<Round<R>>, Stop> {
        control.check()?;
        if self.is_final() {
            return Ok(None);
        } else if let Some(degree) = self.redundant_from {
            let superseded = superseded(&self.basis, degree, control)?;
            self.pending.extend_from_slice(&superseded);
            self.basis.remove(&superseded);
            self.redundant_from = None;
        }
        let round = if self.grading == Grading::Graded || self.pending.is_empty() {
            let bound = control.degree_bound();
            let due =
                lowest_degree(&self.pending).filter(|&d| bound.is_none_or(|bound| d <= bound));
            let next =
                (self.relations).next(&mut self.basis, self.next_degree, due.or(bound), control)?;
            let Some((degree, critical)) = next.or(due.map(|degree| (degree, Vec::new()))) else {
                return Ok(None);
            };
            self.round(Some(degree), critical, &self.pending)
        } else {
            self.round(None, Vec::new(), &self.pending)
        };
        let degree = round.degree.unwrap_or(self.next_degree);
        control.report(B::PHASE, degree, self.elements().len(), round.len());
        Ok(Some(round))
    }

    /// The round of these critical monomials, and of those generators that have its degree.
    pub fn round(
        &self,
        degree: Option<u64>,
        critical: Vec<sagbi_poly::Monomial>,
        generators: &[Arc<Element<R>>],
    ) -> Round<R> {
        Round::new(
            &self.basis.quotient().ring,
            &self.multigrading,
            degree,
            critical,
            generators,
        )
    }

    fn reducta(&mut self, round: &Round<R>, control: &Control) -> Result<Vec<Reducta<R>>, Stop> {
        let mut reduction = Reduction {
            basis: &mut self.basis,
            round,
            multigrading: &self.multigrading,
            grading: self.grading,
        };
        B::reducta(&mut self.routes, &mut reduction, control)
    }

    /// Takes in the reducta of a round of this degree.
    pub fn extend(&mut self, degree: Option<u64>, reducta: Vec<Reducta<R>>) {
        let new = Vec::from_iter(reducta.iter().flat_map(|part| &part.elements).cloned());
        // The ring may abandon this, which then changes nothing.
        self.basis.extend(&new);
        let zeros = reducta.into_iter().flat_map(|part| part.zeros);
        (self.zeros).extend(zeros.map(|node| (degree.unwrap_or(0), node)));
        self.pending
            .retain(|f| degree.is_some_and(|d| f.degree != d));
        if let Some(degree) = degree {
            self.next_degree = degree + 1;
        }
        let Some(lowest) = lowest_degree(&new) else {
            return;
        };
        self.relations = Relations::default();
        // Homogeneous elements have the round's degree, and their matrix has already reduced their
        // relations there. Others may lie lower, and open those degrees again.
        if self.grading == Grading::Filtered {
            self.next_degree = self.next_degree.min(lowest);
            self.redundant_from = Some(lowest);
        }
    }
}

/// The gradings that keep `generators`, the algebra of `basis` and its modulus homogeneous.
pub(crate) fn gradings<R: Ring>(
    basis: &dyn Basis<R>,
    generators: &[Poly<R>],
) -> (Multigrading, Grading) {
    let quotient = basis.quotient();
    let known = basis
        .algebra()
        .generators()
        .elements()
        .iter()
        .chain(&quotient.modulus);
    let inputs = generators.iter().chain(known.map(|h| &h.poly));
    let mut multigrading = Multigrading::new(quotient.ring.variables().len());
    inputs.clone().for_each(|f| multigrading.coarsen(f));
    (multigrading, Grading::of(inputs))
}
