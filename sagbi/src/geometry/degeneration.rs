//! The toric degeneration that a finite basis gives, and the Newton-Okounkov body.

use itertools::Itertools;
use sagbi_control::unstable::{Arrange, Metered, guard, parallel};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_poly::{MAX_DEGREE, Monomial, Poly, PolyRing, TermOrder};
use sagbi_polyhedra::Polytope;
use sagbi_ring_traits::{Int, Rational, Ring};

use super::toric::minimal_relations;
use super::{ending, narrowed, newton_sum};
use crate::dependences::value_of;
use crate::{Error, Subalgebra};
use sagbi_subduction::markers::free_stem;

/// So many relations are lifted between two reports of progress. A stop loses only the batch that it interrupts.
const AT_ONCE: usize = 256;

/// A family of algebras over the line, which joins an algebra to that of its leading terms.
///
/// The fields are found in this order, and after a stop the later ones are empty. With a degree bound that cuts a
/// graded basis short, the relations are those up to the bound, the body is a part of the true one, and there is no
/// degree.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Degeneration<R: Ring> {
    /// The reduced SAGBI basis, whose elements are named `b1, b2, ...`.
    pub basis: Vec<Poly<R>>,
    /// `R[b1, b2, ..., t]`. Where a name is taken, they become `bb1, bb2, ...` or `tt`, and so on.
    pub ring: PolyRing<R>,
    /// A positive weight for each variable. In each element of the basis and of the modulus, the leading term alone has the largest.
    pub weights: Option<Vec<u32>>,
    /// Generators of the relations among the leading terms, of which none can be left out.
    pub toric_ideal: Vec<Poly<R>>,
    /// For each of those generators, a polynomial that equals it at `t = 0`. At `t = 1` these generate the relations
    /// among the basis.
    pub family: Vec<Poly<R>>,
    /// For a homogeneous algebra with more than constants, the Newton-Okounkov body: the convex hull of the leading
    /// exponents over their degrees, whose unit is the gcd of the degrees. Modulo an ideal there is none if the initial ideal
    /// holds a product of leading monomials.
    pub body: Option<Polytope>,
    /// Its normalized volume, which is [`HilbertSeries::degree`](crate::HilbertSeries::degree).
    pub degree: Option<Rational>,
}

impl<R: Ring> Subalgebra<R> {
    /// The toric degeneration. It needs a finite basis. If there is none, only `control` ends the call.
    ///
    /// ```
    /// # use sagbi::{Control, Subalgebra, poly::{PolyRing, TermOrder}, rings::Rationals};
    /// let ring = PolyRing::new(Rationals, ["x", "y"], TermOrder::lex())?;
    /// let f = ["x + y", "x^2 + y^2", "x^3 + y^3"].map(|f| ring.parse(f).unwrap());
    /// let found = Subalgebra::new(&ring, f).degenerate(&Control::new())?.complete()?;
    /// // The basis is x + y and xy, so the body is the segment from (1, 0) to (1/2, 1/2).
    /// assert_eq!(format!("{:?}", found.body.unwrap().vertices()), "[[1, 0], [1/2, 1/2]]");
    /// assert_eq!(found.degree.unwrap().to_string(), "1/2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(
        alias = "toric degeneration",
        alias = "Newton-Okounkov body",
        alias = "NOBody"
    )]
    pub fn degenerate(&mut self, control: &Control) -> Result<Outcome<Degeneration<R>>, Error> {
        degenerate_in(self, &self.ring().clone(), true, control)
    }
}

/// [`Subalgebra::degenerate`] in the variables of `shown`, whose exponents tell those of any further variables. A homogeneous
/// algebra gets its body if that is wanted.
pub fn degenerate_in<R: Ring>(
    algebra: &mut Subalgebra<R>,
    shown: &PolyRing<R>,
    with_body: bool,
    control: &Control,
) -> Result<Outcome<Degeneration<R>>, Error> {
    let basis = algebra.basis(control);
    let (end, mut basis, count) = (basis.end(), basis.so_far(), shown.variables().len());
    let lead = |f: &Poly<R>| f.leading_monomial().expect("a basis has no zero");
    basis.arrange_by(|f, g| shown.compare(&lead(f)[..count], &lead(g)[..count]));
    let mut found = Degeneration {
        ring: family_ring(shown, &basis),
        basis: basis.iter().map(|f| f.moved_to(shown)).collect(),
        weights: None,
        toric_ideal: Vec::new(),
        family: Vec::new(),
        body: None,
        degree: None,
    };
    let is_graded = algebra.is_homogeneous();
    let given = Subalgebra::with_modulus(algebra.ring(), basis.into(), algebra.modulus().to_vec());
    let mut fill =
        |control: &Control| ending(found.fill(&given, count, with_body && is_graded, control));
    let end = match end {
        Ok(()) => fill(&control.clone().max_degree(None))?,
        Err(Stop::MaxDegree) if is_graded => fill(control)?.and(end),
        Err(_) => end,
    };
    Ok(Outcome::new(found, end))
}

impl<R: Ring> Degeneration<R> {
    /// Finds all fields after the basis, which generates `algebra`, for so many variables. `control` has a degree bound only if
    /// the basis was cut short at it.
    fn fill(
        &mut self,
        algebra: &Subalgebra<R>,
        count: usize,
        with_body: bool,
        control: &Control,
    ) -> Result<(), Error> {
        let (ring, basis, modulus) = (algebra.ring(), algebra.generators(), algebra.modulus());
        let sum = newton_sum(&[basis, modulus].concat(), count);
        let weights = self
            .weights
            .insert(narrowed(&sum.first_weight(control)?)?)
            .clone();
        let leads = Vec::from_iter(basis.iter().filter_map(Poly::leading_monomial));
        let relations = minimal_relations(algebra, control)?;
        let weigh = |lead: &Monomial| {
            let parts = lead.iter().zip(&weights);
            parts
                .map(|(&e, &w)| u128::from(e) * u128::from(w))
                .sum::<u128>()
        };
        let heights = Vec::from_iter(leads.iter().map(weigh));
        // The height of `b_i` is the weight of its leading monomial. With the heights as weights, the terms without `t`
        // lead. If a height is too large for a term order, the ring keeps degrevlex.
        let row = heights.iter().map(|&h| h.min(1 << 31) as i64).chain([0]);
        let (coefficients, order) = (
            ring.coefficients().clone(),
            TermOrder::degrevlex().weighted(row),
        );
        if let Ok(ordered) = PolyRing::new(coefficients, self.ring.variables(), order) {
            self.ring = ordered;
        }
        self.toric_ideal = (relations
            .iter()
            .map(|p| homogenized(p, &heights, &self.ring)))
        .try_collect()?;
        guard(control, || {
            self.lift(algebra, &relations, &heights, control)
        })?;
        // If the initial ideal holds a product of the leading monomials, they are no monoid.
        let is_used = |x: usize| leads.iter().any(|lead| lead[x] > 0);
        let meets = |lead: Monomial| lead.iter().positions(|&e| e > 0).all(is_used);
        if with_body && !modulus.iter().filter_map(Poly::leading_monomial).any(meets) {
            let degrees = Vec::from_iter(leads.iter().map(|lead| ring.degree(lead)));
            let unit = degrees.iter().fold(Int::ZERO, |all, &d| all.gcd(&d.into()));
            let unit = unit.to_i64().map_or(1, i64::unsigned_abs);
            let points = leads
                .iter()
                .zip(degrees)
                .map(|(lead, d)| (&lead[..count], d / unit));
            self.body = Polytope::new(points, control)?;
        }
        if let Some(body) = self
            .body
            .as_ref()
            .filter(|_| control.degree_bound().is_none())
        {
            self.degree = Some(body.normalized_volume(control)?);
        }
        Ok(())
    }

    /// Lifts each relation among the leading terms to one among the basis, by subtracting the expression that
    /// subduction finds for its value.
    fn lift(
        &mut self,
        algebra: &Subalgebra<R>,
        relations: &[Poly<R>],
        heights: &[u128],
        control: &Control,
    ) -> Result<(), Stop> {
        let given = algebra.as_given(algebra.generated.quotient.recording(), control)?;
        for some in relations.chunks(AT_ONCE) {
            control.report(
                "degeneration",
                some[0].degree(),
                self.basis.len(),
                relations.len() - self.family.len(),
            );
            let nodes = parallel::try_map(some, control, |p| {
                let value = value_of(
                    p,
                    algebra.generators(),
                    &algebra.generated.quotient,
                    control,
                )?;
                let (remainder, node) = given.remainders(&[value], control)?.remove(0);
                assert!(remainder.is_zero(), "a member reduces to zero via a basis");
                Ok(node)
            })?;
            for (p, tail) in some.iter().zip(algebra.generated.expand(
                given.basis().quotient(),
                &nodes,
                control,
            )?) {
                let lifted = p.moved_to(tail.ring()) - tail;
                self.family.push(homogenized(&lifted, heights, &self.ring)?);
            }
        }
        Ok(())
    }
}

/// `p` with the power of the last variable of `target` that brings each term to the largest weight.
fn homogenized<R: Ring>(
    p: &Poly<R>,
    heights: &[u128],
    target: &PolyRing<R>,
) -> Result<Poly<R>, Stop> {
    // Total degrees have 32 bits and weights 31, so these sums fit.
    let weigh = |m: &Monomial| {
        m.iter()
            .zip(heights)
            .map(|(&e, h)| u128::from(e) * h)
            .sum::<u128>()
    };
    let top = p.terms().map(|(m, _)| weigh(&m)).max().unwrap_or(0);
    if (p.terms()).any(|(m, _)| top - weigh(&m) + u128::from(m.total_degree()) > MAX_DEGREE.into())
    {
        return Err(Stop::DegreeLimit);
    }
    Ok(p.map_terms(target, |m, c| {
        let power = (top - weigh(&m)) as u32;
        (m.iter().copied().chain([power]).collect(), c.clone())
    }))
}

fn family_ring<R: Ring>(ring: &PolyRing<R>, basis: &[Poly<R>]) -> PolyRing<R> {
    let stem = free_stem(ring, 'b', &|k| k.parse::<usize>().is_ok());
    let names = (1..=basis.len()).map(|k| format!("{stem}{k}"));
    let names = names.chain([free_stem(ring, 't', &str::is_empty)]);
    PolyRing::new(ring.coefficients().clone(), names, TermOrder::degrevlex()).expect("free names")
}
