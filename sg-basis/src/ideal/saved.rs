//! What is proved about an ideal, as values that can be stored.

use sagbi::Subalgebra;
use sagbi::poly::Poly;
use sagbi::poly::unstable::{Facts, Give, Take};
use sagbi::rings::Ring;
use sagbi::subduction::construction::{BasisFacts, Grading, State};
use sagbi::unstable::{AlgebraFacts, Version};

use super::Ideal;
use crate::presented::PresentedFacts;
use crate::work::{Keep, Module, Work};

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
    fn valid<'a>(&self, module: &'a Option<Module<R>>) -> Option<&'a Module<R>> {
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

/// An ideal with the work on its SG-basis and on its algebra, without caches or cofactors. With the
/// feature `serde` it can be stored, and every later release reads it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Saved<R: Ring> {
    version: Version,
    algebra: sagbi::Saved<R>,
    generators: Vec<Poly<R>>,
    state: Option<State<R>>,
}

impl<R: Ring> Ideal<R> {
    /// The ideal and its basis so far, for [`Ideal::restore`].
    #[doc(alias = "checkpoint")]
    pub fn save(&self) -> Saved<R> {
        Saved {
            version: Version::One,
            algebra: self.algebra().save(),
            generators: self.generators().to_vec(),
            state: self
                .0
                .valid(&self.0.plain)
                .map(|module| module.construction.facts()),
        }
    }

    /// The ideal that was saved, which goes on from there. The work is trusted to be right.
    ///
    /// # Errors
    /// As [`Subalgebra::restore`].
    pub fn restore(saved: Saved<R>) -> Result<Self, sagbi::Error> {
        let algebra = Subalgebra::restore(saved.algebra)?;
        let work = saved.state.iter().flat_map(BasisFacts::polys);
        if work
            .chain(&saved.generators)
            .any(|f| f.ring() != algebra.ring())
        {
            return Err(sagbi::Error::DifferentRings);
        }
        let mut work = Work::new(algebra, saved.generators);
        if let Some(state) = saved.state {
            work.module(Keep::Basis).construction.restore(state);
        }
        Ok(Self(work))
    }
}
