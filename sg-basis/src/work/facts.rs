//! What the constructions on an ideal have proved.

use sagbi::poly::unstable::{Facts, Give, Take};
use sagbi::rings::Ring;
use sagbi::subduction::construction::{BasisFacts, Grading};
use sagbi::unstable::AlgebraFacts;

use super::{Keep, Module, PresentedFacts, Work};

/// What is proved about an ideal of an algebra.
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
    pub(crate) fn valid<'a>(&self, module: &'a Option<Module<R>>) -> Option<&'a Module<R>> {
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
            .filter(|graph| self.is_current(&graph.base));
        IdealFacts {
            algebra: self.algebra.facts(),
            basis: plain
                .or(recorded)
                .map(|own| own.or_further(recorded).facts()),
            with_cofactors: graph.map(Facts::facts),
            expressions: P::lent(&self.presented.expressions),
            presented: self.presented.facts(),
        }
    }

    fn take_facts<P: Take<R>>(&mut self, facts: &IdealFacts<P>) -> Option<()> {
        self.algebra.take_facts(&facts.algebra)?;
        if let Some(basis) = &facts.basis {
            self.module(Keep::Basis).construction.take_facts(basis)?;
        }
        if let Some(vectors) = &facts.with_cofactors {
            self.graph().ok()?.take_facts(vectors)?;
        }
        let ring = self.algebra.generator_ring();
        self.presented.expressions =
            P::all(&facts.expressions, ring).filter(|list| list.len() <= self.generators.len())?;
        (facts.presented.iter()).try_for_each(|facts| self.presented.take_facts(facts, ring))
    }
}
