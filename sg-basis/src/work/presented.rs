//! The ideal or submodule in the ring of the algebra's generators modulo their relations. That needs no finite basis.

use sagbi::groebner::Ideal;
use sagbi::groebner::unstable::{GroebnerFacts, Kernels, Map, QuotientRing, ideal_modulo};
use sagbi::poly::unstable::{Facts, Give, Take};
use sagbi::poly::{Monomial, Poly, PolyRing};
use sagbi::rings::Ring;
use sagbi::subduction::quotient::Reducing;
use sagbi::unstable::{completion, pay_for_tags, value_of};
use sagbi::{Control, Outcome, Stop, Subalgebra};
use sagbi_control::unstable::parallel;

use super::Work;
use super::extension::Extension;

/// The work on the ideal in that presentation, which can be stopped and continued.
#[derive(Clone, Debug)]
pub struct Presented<R: Ring> {
    /// The first entries of the generators, one generator after the other, as polynomials in the generators of the algebra.
    pub(crate) expressions: Vec<Poly<R>>,
    /// Whether the next entry lies outside the algebra.
    is_outside: bool,
    pub(super) extension: Option<Box<Extension<R>>>,
    /// The work on the syzygies of the expressions, and whether it has all relations.
    pub(super) kernels: Option<(Kernels<R>, bool)>,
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
    pub(super) fn presented(&mut self, control: &Control) -> Result<(&mut Ideal<R>, bool), Stop> {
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

/// An algebra as the ring of its generators modulo their relations. For a homogeneous one these may end at the degree bound.
///
/// A constant generator has the degree 1 as a variable, and no expression holds it. So its variable is set to zero.
pub fn presentation<R: Ring>(
    algebra: &mut Subalgebra<R>,
    control: &Control,
) -> Result<Outcome<QuotientRing<R>>, Stop> {
    let bound = control.degree_bound().filter(|_| algebra.is_homogeneous());
    let relations = algebra
        .relations(&control.clone().max_degree(bound))
        .unless_cut_short()?;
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
