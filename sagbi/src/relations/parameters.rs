//! Where relations are missing, by a system of parameters of the whole polynomial ring that lies in the algebra.
//!
//! `R[X]` is free over the ring `B` of the parameters. So products that are independent modulo the parameters are
//! independent over `B`. If the relations so far leave no more than those modulo the parameters, they are all. This
//! succeeds where the algebra is a direct summand, as the invariants of a finite group are unless the
//! characteristic divides its order. All is done modulo a prime, which can only make the test fail.

use sagbi_control::{Control, Stop};
use sagbi_groebner_r::Ideal;
use sagbi_poly::unstable::{ModuloPrime, multiply, scattered};
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::{Int, PrimeField, Ring};
use sagbi_subduction::quotient::Quotient;

use super::counting::Count;
use super::kernels::Kernels;
use crate::dependences::{Range, Words, monomial, value_of};
use crate::generated::Generated;
use crate::series::HilbertSeries;

/// A system of parameters is not looked for beyond so many times the highest degree of a generator,
const PARAMETER_DEGREE_RATIO: u64 = 6;
/// nor if that passes this, as each degree below is visited.
const HIGHEST_PARAMETER: u64 = 1000;

type Residues = Poly<PrimeField>;

/// The parameters, and what the algebra has modulo them.
#[derive(Clone, Debug)]
pub(super) struct Parameters {
    /// Those of the parameters.
    degrees: Vec<u64>,
    /// The dimension in each degree, up to the last that is not zero.
    dimensions: Vec<u64>,
    /// The ideal of the parameters' expressions and of the relations.
    count: Count,
}

/// Advances `kernels` until their relations are proved to be all, and gives the series. `None` if that cannot be
/// shown this way. `slot` keeps the parameters, or that there are none.
pub(super) fn fill_gaps<R: Ring>(
    algebra: &Generated<R>,
    kernels: &mut Kernels<R>,
    slot: &mut Option<Option<Parameters>>,
    control: &Control,
) -> Result<Option<HilbertSeries>, Stop> {
    let (bound, control) = (control.degree_bound(), &control.clone().max_degree(None));
    let (generators, ring) = (&algebra.generators, &algebra.generator_ring);
    let degrees = Vec::from_iter(generators.iter().map(Poly::degree));
    if slot.is_none() {
        *slot = Some(Parameters::find(generators, ring, control)?);
    }
    while let Some(Some(parameters)) = slot {
        let next = kernels.next.unwrap_or(u64::MAX);
        match parameters.first_gap((ring, &degrees), &kernels.selection.kept, next, control)? {
            None => return Ok(Some(parameters.series(&degrees))),
            Some(gap) if gap >= next && bound.is_some_and(|bound| gap > bound) => {
                return Err(Stop::MaxDegree);
            }
            Some(gap) if gap >= next && kernels.advance(gap, control)? => {}
            Some(_) => *slot = Some(None),
        }
    }
    Ok(None)
}

impl Parameters {
    /// `None` if there are none, or none of moderate degrees were found.
    fn find<R: Ring>(
        generators: &[Poly<R>],
        expressions: &PolyRing<R>,
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        let map = generators
            .first()
            .and_then(|f| ModuloPrime::choose(f.ring()));
        let Some(images) = map.and_then(|map| map.images(generators)) else {
            return Ok(None);
        };
        let degrees = Vec::from_iter(generators.iter().map(Poly::degree));
        let map = ModuloPrime::at(expressions, *images[0].ring().coefficients());
        Self::modulo_a_prime(&images, &degrees, map.ring(), control)
    }

    // Inline, so that the layers over GF(p) are compiled with their other uses and not here as well.
    #[inline]
    fn modulo_a_prime(
        generators: &[Residues],
        degrees: &[u64],
        expressions: &PolyRing<PrimeField>,
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        let (ring, top) = (
            generators[0].ring(),
            degrees.iter().copied().max().unwrap_or(0),
        );
        let count = ring.variables().len();
        let grading = Vec::from_iter(ring.grading().iter().map(|&d| u64::from(d)));
        // Dimensions depend on no order.
        let quick = ring.in_graded_order();
        let generators = Vec::from_iter(generators.iter().map(|f| f.moved_to(&quick)));
        let plain = Quotient::new(&quick, &[]);
        let codimension = |polys: &[Residues]| {
            let basis = Ideal::new(&quick, polys.to_vec())
                .basis(control)
                .complete()?;
            let leads = basis.iter().filter_map(Poly::leading_monomial).collect();
            Ok::<_, Stop>((
                count - HilbertSeries::of_quotient(leads, &grading, control)?.dimension(),
                basis,
            ))
        };
        let varying = Vec::from_iter(generators.iter().filter(|f| !f.is_constant()).cloned());
        if top > HIGHEST_PARAMETER || varying.len() < count || codimension(&varying)?.0 < count {
            return Ok(None);
        }
        let (mut chosen, mut written, mut basis, mut degree) =
            (Vec::new(), Vec::new(), Vec::new(), 1);
        while chosen.len() < count {
            let range = Range {
                degrees,
                classes: &vec![0; degrees.len()],
                from: degree,
                to: degree,
                length: u32::MAX.into(),
                excluded: &[],
            };
            let words = Words::new(&range, control)?;
            let Some(words) = words.filter(|_| degree <= PARAMETER_DEGREE_RATIO * top) else {
                return Ok(None);
            };
            let prime = ring.coefficients().characteristic();
            let terms = words.of_class(0).enumerate();
            let expression = expressions.sum_of_terms(terms.map(|(k, word)| {
                (
                    monomial(word, degrees.len()),
                    scattered(k, chosen.len()) % prime,
                )
            }));
            chosen.push(value_of(&expression, &generators, &plain, control)?);
            match codimension(&chosen)? {
                (reached, found) if reached == chosen.len() => {
                    written.push(expression);
                    basis = found;
                }
                _ => {
                    chosen.pop();
                    degree = words.next.unwrap_or(u64::MAX);
                }
            }
        }
        Ok(Some(Self {
            degrees: chosen.iter().map(Poly::degree).collect(),
            dimensions: dimensions(&varying, &Quotient::new(&quick, &basis), control)?,
            count: Count::starting_with(expressions, written),
        }))
    }

    /// The first degree in which `relations`, which begin with those of earlier calls, may lack one.
    fn first_gap<R: Ring>(
        &mut self,
        (ring, degrees): (&PolyRing<R>, &[u64]),
        relations: &[Poly<R>],
        from: u64,
        control: &Control,
    ) -> Result<Option<u64>, Stop> {
        let last = self.dimensions.len() as u64 + degrees.iter().max().unwrap_or(&0);
        for degree in (from..last).chain([last]) {
            let Some(series) = self
                .count
                .series((ring, degrees), relations, degree, control)?
            else {
                return Ok(Some(0));
            };
            let expected = self.dimensions.iter().copied().chain(std::iter::repeat(0));
            let mut pairs = series
                .coefficients(degree as usize)
                .into_iter()
                .zip(expected);
            if let Some(gap) = pairs.position(|(left, expected)| left != Int::from(expected)) {
                return Ok(Some(gap as u64));
            }
        }
        Ok(None)
    }

    /// The series of the algebra, if no gap is left.
    fn series(&self, generators: &[u64]) -> HilbertSeries {
        HilbertSeries::of_free_module(&self.dimensions, &self.degrees, generators)
    }
}

/// Those of the algebra of some forms, in a quotient of finite dimension.
#[inline]
fn dimensions(
    generators: &[Residues],
    quotient: &Quotient<PrimeField>,
    control: &Control,
) -> Result<Vec<u64>, Stop> {
    let top = generators.iter().map(Poly::degree).max().unwrap_or(0) as usize;
    let mut spans = vec![vec![quotient.ring.one()]];
    while spans.iter().rev().take(top).any(|span| !span.is_empty()) {
        let mut products = Vec::new();
        for f in generators {
            let lower = spans.len().checked_sub(f.degree() as usize);
            for g in lower.map_or(&[][..], |lower| &spans[lower]) {
                products.push(multiply(f, g, control)?);
            }
        }
        spans.push(quotient.echelon(&products, control)?);
    }
    spans.truncate(spans.len() - top);
    Ok(spans.iter().map(|span| span.len() as u64).collect())
}
