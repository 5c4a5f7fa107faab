//! The ideal or submodule in the ring of the algebra's generators modulo their relations. That needs no finite basis.

use sagbi::groebner::Ideal;
use sagbi::groebner::unstable::{GroebnerFacts, Kernels, Map, QuotientRing, ideal_modulo};
use sagbi::poly::unstable::{Facts, Give, Take};
use sagbi::poly::{Monomial, Poly, PolyRing};
use sagbi::rings::Ring;
use sagbi::subduction::basis::Basis;
use sagbi::subduction::construction::Grading;
use sagbi::subduction::quotient::Reducing;
use sagbi::unstable::{completion, pay_for_tags, value_of};
use sagbi::{Control, Outcome, Stop, Subalgebra};
use sagbi_control::unstable::{Bid, parallel};

use super::Work;
use super::extension::Extension;

/// With a grading over a field the presentation seldom wins, and a round that is cut short for it is lost. So once the ideal has begun,
/// its turns are put off as if they cost so many steps.
const PRESENTATION_DELAY: u64 = 1_500_000;

/// If each term of an expression stands for `t` terms, each of a product of `k` stands for up to `t^k`. With more than so many, that outgrows
/// what the relations cost.
const TERMS_PER_TERM: usize = 2;

/// The work on the ideal in that presentation, which can be stopped and continued.
#[derive(Clone, Debug)]
pub struct Presented<R: Ring> {
    /// The first entries of the generators, one generator after the other, as polynomials in the generators of the algebra.
    pub(crate) expressions: Vec<Poly<R>>,
    /// Whether the next entry lies outside the algebra.
    is_outside: bool,
    pub(super) extension: Option<Box<Extension<R>>>,
    /// The work on the syzygies of the expressions, and whether it has all relations.
    kernels: Option<(Kernels<R>, bool)>,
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
            is_outside: false,
            extension: None,
            kernels: None,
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

    /// The same for syzygies. With a grading over a field they come from sparse linear algebra, which wins once the relations are known,
    /// if an element has far more terms than its expression.
    pub fn presented_syzygies_bid(&self) -> Bid {
        let (terms, generators) = (
            |list: &[Poly<R>]| list.iter().map(Poly::term_count).sum::<usize>(),
            self.algebra.generators(),
        );
        let completion = completion(&self.algebra);
        let is_growing = !completion.construction.is_final()
            && completion.basis().generators().leads().len() > generators.len();
        match self.presented.kernels {
            _ if !self.steps_stay_small() || completion.looks_endless() => self.presentation_bid(),
            Some(_)
                if terms(&self.generators)
                    > TERMS_PER_TERM * terms(&self.presented.expressions) =>
            {
                Bid::LIKELY
            }
            // A basis that is still growing when the relations are known may well be endless.
            Some(_) if is_growing => Bid::POSSIBLE,
            None if terms(generators) > TERMS_PER_TERM * generators.len() => Bid::POSSIBLE,
            _ => self.presentation_bid(),
        }
    }

    /// An element of the algebra as a polynomial in its generators, unless it is none. A form gets a homogeneous one.
    pub fn expression(&mut self, f: &Poly<R>, control: &Control) -> Result<Option<Poly<R>>, Stop> {
        let (tags, is_form) = (
            self.algebra.generator_ring().clone(),
            self.algebra.is_homogeneous() && f.is_homogeneous(),
        );
        if f.is_zero() {
            return Ok(Some(tags.zero()));
        }
        let split = self.algebra.member(f, control)?;
        let fits = |(m, _): &(Monomial, &R::Elem)| {
            !is_form || f.degree() >> 31 != 0 || tags.degree(m) == f.degree()
        };
        Ok(split.remainder.is_zero().then(|| {
            tags.sum_of_terms(
                split
                    .expression
                    .terms()
                    .filter(fits)
                    .map(|(m, c)| (m, c.clone())),
            )
        }))
    }

    /// The matrix of the generators in terms of those of the algebra, unless an entry lies outside it.
    pub fn expressions(&mut self, control: &Control) -> Result<Option<Map<R>>, Stop> {
        let (shifts, count) = (self.shifts(), self.generators.len());
        pay_for_tags(&self.algebra, control)?;
        while self.presented.expressions.len() < count * shifts.len() && !self.presented.is_outside
        {
            let done = self.presented.expressions.len();
            for f in &self.entries(&self.generators[done / shifts.len()])[done % shifts.len()..] {
                let Some(expression) = self.expression(f, control)? else {
                    self.presented.is_outside = true;
                    break;
                };
                self.presented.expressions.push(expression);
            }
        }
        Ok((!self.presented.is_outside).then(|| {
            let vector =
                |k: usize| self.presented.expressions[k * shifts.len()..][..shifts.len()].to_vec();
            Map {
                degrees: self.degrees(),
                ..Map::of_vectors(shifts.clone(), (0..count).map(vector))
            }
        }))
    }

    /// For an ideal, that of the expressions, and whether it is taken modulo all relations. Homogeneous input needs only those
    /// up to the degree bound.
    fn presented(&mut self, control: &Control) -> Result<(&mut Ideal<R>, bool), Stop> {
        let bound = control.degree_bound().filter(|_| self.is_graded());
        (self.presented.ideal)
            .take_if(|(_, reached)| reached.is_some_and(|d| bound.is_none_or(|bound| bound > d)));
        if self.presented.ideal.is_none() {
            self.expressions(control)?;
            let ring = presentation(&mut self.algebra, &control.clone().max_degree(bound))?;
            let (reached, ring) = (bound.filter(|_| !ring.is_complete()), ring.so_far());
            self.presented.ideal = Some((
                ideal_modulo(ring.ring(), &self.presented.expressions, ring.relations())?,
                reached,
            ));
        }
        let (ideal, reached) = self.presented.ideal.as_mut().expect("just made");
        Ok((ideal, reached.is_none()))
    }

    /// The cofactors of a member, as polynomials in the generators of the algebra. They are left out unless they are wanted.
    pub(crate) fn presented_cofactors(
        &mut self,
        f: &Poly<R>,
        are_wanted: bool,
        control: &Control,
    ) -> Result<Option<Vec<Poly<R>>>, Stop> {
        let free = &control.clone().max_degree(None);
        if self.free.is_some() {
            let entries = self.entries(f);
            return self.extension(free)?.cofactors(&entries, are_wanted, free);
        }
        let Some(expression) = self.expression(f, control)? else {
            return Ok(None);
        };
        let (ideal, _) = self.presented(&control.clone().max_degree(f.degree()))?;
        Ok(match ideal.contains(&expression, free)? {
            true if are_wanted => Some(ideal.divide(&expression, free)?.cofactors),
            is_member => is_member.then(Vec::new),
        })
    }

    /// The map onto the syzygies, in terms of the generators of the algebra. For homogeneous input it may
    /// end at the degree bound, which is one on vectors.
    pub fn presented_syzygies(&mut self, control: &Control) -> Result<Outcome<Map<R>>, Stop> {
        let bound = control.degree_bound().filter(|_| self.is_graded());
        let control = &control.clone().max_degree(bound);
        let Some(map) = self.expressions(control)? else {
            let found = unless_cut_short(self.extension(control)?.syzygies(bound, control))?;
            let (end, map) = (found.end(), Map::of_vectors(self.degrees(), found.so_far()));
            let top = map
                .degrees
                .iter()
                .max()
                .copied()
                .filter(|_| self.is_graded());
            let needed = presentation(&mut self.algebra, &control.clone().max_degree(top))?
                .so_far()
                .needed(&map, 0, control)?;
            return Ok(Outcome::new(map.select(&needed), end));
        };
        // For an ideal over a ring or without a grading, the work that membership has done on cofactors is shared, and is stored.
        if self.free.is_none() && !self.steps_stay_small() {
            let (ideal, is_whole) = self.presented(control)?;
            let found = unless_cut_short(ideal.syzygies(control))?;
            let end = found
                .end()
                .and(is_whole.then_some(()).ok_or(Stop::MaxDegree));
            return Ok(Outcome::new(
                Map::of_vectors(self.degrees(), found.so_far()),
                end,
            ));
        }
        if self
            .presented
            .kernels
            .as_ref()
            .is_none_or(|(kernels, _)| kernels.bound() != bound)
        {
            let ring = presentation(&mut self.algebra, control)?;
            let is_whole = ring.is_complete();
            self.presented.kernels = Some((Kernels::new(ring.so_far(), map, bound), is_whole));
        }
        let map = self
            .presented
            .kernels
            .as_mut()
            .expect("just made")
            .0
            .next(true, control)?;
        let (kernels, is_whole) = self.presented.kernels.take().expect("just used");
        Ok(Outcome::new(
            map,
            (is_whole && kernels.is_whole())
                .then_some(())
                .ok_or(Stop::MaxDegree),
        ))
    }

    /// A polynomial modulo the ideal that the algebra is taken modulo.
    pub fn normal_form(&self, f: &Poly<R>, control: &Control) -> Result<Poly<R>, Stop> {
        completion(&self.algebra)
            .basis()
            .quotient()
            .normal_form(f, control)
    }

    /// The elements of the algebra with these expressions.
    pub fn values(&self, expressions: &[Poly<R>], control: &Control) -> Result<Vec<Poly<R>>, Stop> {
        let (quotient, generators) = (
            completion(&self.algebra).basis().quotient(),
            self.algebra.generators(),
        );
        parallel::try_map(expressions, control, |p| {
            value_of(p, generators, quotient, control)
        })
    }
}

/// An outcome that is complete or has reached its degree bound, and else the stop.
pub fn unless_cut_short<T>(outcome: Outcome<T>) -> Result<Outcome<T>, Stop> {
    match outcome.end() {
        Ok(()) | Err(Stop::MaxDegree) => Ok(outcome),
        Err(stop) => Err(stop),
    }
}

/// An algebra as the ring of its generators modulo their relations. For a homogeneous one these may end at the degree bound.
///
/// A constant generator has the degree 1 as a variable, and no expression holds it. So its variable is set to zero.
pub fn presentation<R: Ring>(
    algebra: &mut Subalgebra<R>,
    control: &Control,
) -> Result<Outcome<QuotientRing<R>>, Stop> {
    let bound = control.degree_bound().filter(|_| algebra.is_homogeneous());
    let relations = unless_cut_short(algebra.relations(&control.clone().max_degree(bound)))?;
    let constants = Vec::from_iter(
        (0..algebra.generators().len()).filter(|&k| algebra.generators()[k].is_constant()),
    );
    let ring = algebra.generator_ring();
    Ok(relations.map(|mut relations| {
        relations.retain(|p| p.terms().all(|(m, _)| constants.iter().all(|&k| m[k] == 0)));
        QuotientRing::new(
            ring,
            relations
                .into_iter()
                .chain(constants.iter().map(|&k| ring.variable(k))),
        )
    }))
}
