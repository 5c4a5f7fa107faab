//! What the constructions on an ideal have proved.

use sagbi::poly::unstable::{Facts, Give, Take};
use sagbi::poly::{FreeModule, Poly};
use sagbi::rings::Ring;
use sagbi::subduction::construction::{BasisFacts, Grading, State};
use sagbi::unstable::AlgebraFacts;

use super::{Keep, PresentedFacts, Stage, Work};

/// What is proved about an ideal of an algebra, or about a submodule. A list of vectors is held as all their entries, one vector after the other.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct IdealFacts<P> {
    /// About the algebra.
    pub algebra: AlgebraFacts<P>,
    /// About the SG-basis, over that basis of the algebra.
    pub basis: Option<BasisFacts<P>>,
    /// Likewise for the module of all vectors `(Σ a_j h_j, a_1, a_2, ...)`, in an order that puts the first entry first.
    pub with_cofactors: Option<BasisFacts<Vec<P>>>,
    /// The first generators of the ideal, as polynomials in those of the algebra.
    pub expressions: Vec<P>,
    /// About the ideal that those generate.
    pub presented: Option<PresentedFacts<P>>,
}

impl<R: Ring> Work<R> {
    /// The module, if what it has settled is settled over the algebra as that now stands.
    pub(crate) fn valid<'a>(&self, module: &'a Option<Stage<R>>) -> Option<&'a Stage<R>> {
        (module.as_ref())
            .filter(|module| self.grading == Grading::Graded || self.is_current(&module.base))
    }
}

impl<R: Ring> Facts<R> for Work<R> {
    type Of<P> = IdealFacts<P>;

    fn facts<'a, P: Give<'a, R>>(&'a self) -> IdealFacts<P> {
        let [plain, recorded] =
            [&self.plain, &self.recorded].map(|module| Some(&self.valid(module)?.construction));
        let graph = self
            .graph
            .as_ref()
            .filter(|graph| self.is_current(&graph.base) && self.free.is_none());
        IdealFacts {
            algebra: self.algebra.facts(),
            basis: plain.or(recorded).map(|own| match &self.free {
                None => own.or_further(recorded).facts(),
                Some(free) => by_entries(free, own.or_further(recorded).facts()),
            }),
            with_cofactors: graph.map(Facts::facts),
            expressions: P::lent(&self.presented.expressions),
            presented: self.presented.facts(),
        }
    }

    fn take_facts<P: Take<R>>(&mut self, facts: &IdealFacts<P>) -> Option<()> {
        self.algebra.take_facts(&facts.algebra)?;
        if let Some(basis) = &facts.basis {
            match self.free.clone() {
                None => self.module(Keep::Basis).construction.take_facts(basis)?,
                Some(free) => self
                    .module(Keep::Basis)
                    .construction
                    .restore(by_forms(&free, basis)?),
            }
        }
        if let Some(vectors) = &facts.with_cofactors {
            self.graph().ok()?.take_facts(vectors)?;
        }
        let (ring, entries) = (
            self.algebra.generator_ring(),
            self.generators.len() * self.shifts().len(),
        );
        self.presented.expressions =
            P::all(&facts.expressions, ring).filter(|list| list.len() <= entries)?;
        (facts.presented.iter()).try_for_each(|facts| self.presented.take_facts(facts, ring))
    }
}

/// Facts about forms as those about the entries of their vectors.
fn by_entries<'a, R: Ring, P: Give<'a, R>>(free: &FreeModule<R>, state: State<R>) -> BasisFacts<P> {
    let entries =
        |forms: Vec<Poly<R>>| P::owned(forms.iter().flat_map(|form| free.entries(form)).collect());
    let next_degree = if state.next_degree == State::<R>::FINAL {
        state.next_degree
    } else {
        state.next_degree.saturating_sub(free.offset())
    };
    BasisFacts {
        basis: entries(state.basis),
        pending: entries(state.pending),
        next_degree,
    }
}

/// The way back.
fn by_forms<R: Ring, P: Take<R>>(free: &FreeModule<R>, facts: &BasisFacts<P>) -> Option<State<R>> {
    let forms = |list: &[P]| {
        let entries =
            P::all(list, free.ring()).filter(|all| all.len().is_multiple_of(free.rank()))?;
        entries
            .chunks(free.rank().max(1))
            .map(|vector| free.form(vector).ok())
            .collect::<Option<_>>()
    };
    Some(BasisFacts {
        basis: forms(&facts.basis)?,
        pending: forms(&facts.pending)?,
        next_degree: facts.next_degree.saturating_add(free.offset()),
    })
}
