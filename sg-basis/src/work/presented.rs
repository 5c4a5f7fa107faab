//! The ideal in the ring of the algebra's generators modulo their relations. That needs no finite basis.

use sagbi::groebner::Ideal;
use sagbi::groebner::unstable::{GroebnerFacts, ideal_modulo};
use sagbi::poly::unstable::{Facts, Give, Take};
use sagbi::poly::{Poly, PolyRing};
use sagbi::rings::Ring;
use sagbi::subduction::construction::Grading;
use sagbi::subduction::quotient::Reducing;
use sagbi::unstable::{completion, pay_for_tags, value_of};
use sagbi::{Control, Stop};
use sagbi_control::unstable::Bid;

use super::Work;

/// With a grading over a field the presentation seldom wins, and a round that is cut short for it is lost. So once the ideal has begun,
/// its turns are put off as if they cost so many steps.
const PRESENTATION_DELAY: u64 = 1_500_000;

/// The work on the ideal in that presentation, which can be stopped and continued.
#[derive(Clone, Debug)]
pub struct Presented<R: Ring> {
    /// The first generators of the ideal, as polynomials in those of the algebra.
    pub(crate) expressions: Vec<Poly<R>>,
    /// The ideal of the expressions modulo the relations. Unless these are all, the number is the degree that they reach.
    ideal: Option<(Ideal<R>, Option<u64>)>,
}

/// What is proved about the ideal of the generators' expressions, modulo relations.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PresentedFacts<P> {
    /// The degree up to which the relations generate all, unless they do in every degree.
    pub up_to: Option<u64>,
    /// Relations among the generators of the algebra.
    pub relations: Vec<P>,
    /// About the ideal of the expressions and the relations. Only the expressions have cofactors.
    pub ideal: GroebnerFacts<P>,
}

impl<R: Ring> Presented<R> {
    /// What explanations call the route.
    pub const ROUTE: &'static str = "presentation";

    pub(crate) fn new() -> Self {
        Self {
            expressions: Vec::new(),
            ideal: None,
        }
    }

    pub(crate) fn facts<'a, P: Give<'a, R>>(&'a self) -> Option<PresentedFacts<P>> {
        let (ideal, up_to) = self.ideal.as_ref()?;
        Some(PresentedFacts {
            up_to: *up_to,
            relations: P::lent(&ideal.generators()[self.expressions.len()..]),
            ideal: ideal.facts(),
        })
    }

    /// Goes on from the facts, once it has all expressions. These lie in `ring`.
    pub(crate) fn take_facts<P: Take<R>>(
        &mut self,
        facts: &PresentedFacts<P>,
        ring: &PolyRing<R>,
    ) -> Option<()> {
        let ideal = ideal_modulo(ring, &self.expressions, &P::all(&facts.relations, ring)?).ok()?;
        self.ideal
            .insert((ideal, facts.up_to))
            .0
            .take_facts(&facts.ideal)
    }
}

impl<R: Ring> Work<R> {
    /// The bid of a route through the presentation.
    pub fn presentation_bid(&self) -> Bid {
        let is_endless = completion(&self.algebra).looks_endless();
        let is_field = self.ring().coefficients().is_field();
        match self.grading {
            // Only this route can end then.
            _ if is_endless => Bid::LIKELY.steady(),
            // Here the cofactors of the other routes reach high degrees in the variables.
            Grading::Filtered if is_field => Bid::POSSIBLE.steady(),
            // Until the ideal has begun, the basis may yet turn out to be endless.
            Grading::Graded if is_field && self.recorded.is_some() => {
                Bid::LAST_RESORT.needing(PRESENTATION_DELAY)
            }
            _ => Bid::LAST_RESORT,
        }
    }

    /// The ideal of the expressions, and whether it is taken modulo all relations. Homogeneous input needs only those
    /// up to the degree bound.
    pub fn presented(&mut self, control: &Control) -> Result<(&mut Ideal<R>, bool), Stop> {
        let bound = control
            .degree_bound()
            .filter(|_| self.grading == Grading::Graded);
        let Presented { expressions, ideal } = &mut self.presented;
        ideal.take_if(|(_, reached)| reached.is_some_and(|d| bound.is_none_or(|bound| bound > d)));
        if ideal.is_none() {
            pay_for_tags(&self.algebra, control)?;
            for h in &self.generators[expressions.len()..] {
                expressions.push(self.algebra.member(h, control)?.expression);
            }
            let relations = self.algebra.relations(&control.clone().max_degree(bound));
            let reached = match relations.end() {
                Err(Stop::MaxDegree) => bound,
                end => end.map(|()| None)?,
            };
            let ring = self.algebra.generator_ring();
            // A constant generator has the degree 1 as a variable, and no expression holds it.
            let constants = Vec::from_iter(self.algebra.generators().iter().map(Poly::is_constant));
            let holds = |p: &Poly<R>| {
                p.terms()
                    .any(|(m, _)| m.iter().zip(&constants).any(|(&e, &c)| c && e > 0))
            };
            let mut relations = relations.so_far();
            relations.retain(|p| !holds(p));
            *ideal = Some((ideal_modulo(ring, expressions, &relations)?, reached));
        }
        let (ideal, reached) = ideal.as_mut().expect("just made");
        Ok((ideal, reached.is_none()))
    }

    /// The elements of the algebra with these expressions.
    pub fn values(&self, expressions: &[Poly<R>], control: &Control) -> Result<Vec<Poly<R>>, Stop> {
        let (quotient, generators) = (
            completion(&self.algebra).basis().quotient(),
            self.algebra.generators(),
        );
        expressions
            .iter()
            .map(|p| value_of(p, generators, quotient, control))
            .collect()
    }
}
