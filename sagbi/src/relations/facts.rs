//! What is proved about the relations among the generators.

use sagbi_groebner_r::Ideal;
use sagbi_groebner_r::unstable::GroebnerFacts;
use sagbi_groebner_r::unstable::Saturation;
use sagbi_poly::unstable::{Facts, Give, Take};
use sagbi_ring_traits::Ring;

use super::Presentation;
use super::kernels::{Purpose, Stages};
use super::saturation;
use crate::generated::Generated;

/// Relations that generate all those below a degree. Without a grading, the degree of a product is its number of factors.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct LowerRelations<P> {
    /// If this is set, only relations among products of at most so many generators are meant.
    pub most_factors: Option<u64>,
    /// Whether they generate only over the field of fractions.
    pub over_fractions: bool,
    /// The first degree that is not settled, unless all are.
    pub next: Option<u64>,
    /// Whether they are proved to generate all relations, of any degree and length.
    pub are_all: bool,
    /// The relations.
    pub relations: Vec<P>,
}

/// What is proved about the relations among those generators that are not constant.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct RelationFacts<P> {
    /// One list for each bound on the length that was asked for.
    pub lower: Vec<LowerRelations<P>>,
    /// Generators of all relations.
    pub all: Option<Vec<P>>,
    /// About the Gröbner basis of those.
    pub ideal: Option<GroebnerFacts<P>>,
    /// About the ideal of all `f_k - y_k`, as far as its elements in the tags `y_k` alone were wanted.
    pub elimination: Option<GroebnerFacts<P>>,
    /// About the same ideal, as far as all of its basis was wanted.
    pub graph: Option<GroebnerFacts<P>>,
    /// Relations that are the reduced Gröbner basis over the field of fractions, up to scalars.
    pub over_fractions: Option<Vec<P>>,
}

impl<P> Default for RelationFacts<P> {
    fn default() -> Self {
        Self {
            lower: Vec::new(),
            all: None,
            ideal: None,
            elimination: None,
            graph: None,
            over_fractions: None,
        }
    }
}

impl<R: Ring> Presentation<R> {
    pub(crate) fn facts<'a, P: Give<'a, R>>(&'a self) -> RelationFacts<P> {
        let running = (self.kernels.iter()).chain(self.rough.iter().map(|work| &work.0));
        let running = running.map(|kernels| (kernels.stages(), &kernels.selection.kept));
        let shelved = self.shelved.iter().map(|work| (work.0, &work.1));
        let lower = running.chain(shelved).map(|(stages, kept)| LowerRelations {
            most_factors: stages.purpose.length,
            over_fractions: stages.purpose.is_rough,
            next: stages.next,
            are_all: stages.is_whole,
            relations: P::lent(kept),
        });
        let over_fractions = self
            .saturation
            .as_ref()
            .and_then(Saturation::over_fractions);
        RelationFacts {
            lower: lower.collect(),
            all: self.all.as_ref().map(P::lent),
            ideal: self.ideal.as_ref().map(Facts::facts),
            elimination: self.elimination.as_ref().map(Facts::facts),
            graph: self.preimages.as_ref().map(Facts::facts),
            over_fractions: over_fractions.map(P::lent),
        }
    }

    pub(crate) fn of_facts<P: Take<R>>(
        facts: &RelationFacts<P>,
        algebra: &Generated<R>,
    ) -> Option<Self> {
        let (ring, mut work) = (&algebra.generator_ring, Self::default());
        for lower in &facts.lower {
            let stages = Stages {
                purpose: Purpose {
                    length: lower.most_factors,
                    is_rough: lower.over_fractions,
                },
                next: lower.next,
                is_whole: lower.are_all,
            };
            work.shelved.push((stages, P::all(&lower.relations, ring)?));
        }
        if let Some(all) = &facts.all {
            work.all = Some(P::all(all, ring)?);
        }
        if let Some(facts) = &facts.ideal {
            (work.ideal.insert(Ideal::new(ring, work.all.clone()?))).take_facts(facts)?;
        }
        if let Some(facts) = &facts.elimination {
            work.elimination(algebra).take_facts(facts)?;
        }
        if let Some(facts) = &facts.graph {
            work.preimages(algebra).take_facts(facts)?;
        }
        if let Some(basis) = &facts.over_fractions {
            let start = saturation::applies(algebra).then(|| saturation::start(algebra))?;
            work.saturation = Some(start.after(basis)?);
        }
        Some(work)
    }
}
