//! The proof at one prime for a group of integer matrices.
//!
//! The invariants modulo the prime have Molien's series. So some of them generate all as a module over parameters exactly if their
//! span has that series. The polynomials are a free module over the parameters, in which a Gröbner basis tells the series of the span.

use rustc_hash::FxHashMap;
use sagbi::groebner::unstable::{Map, QuotientRing};
use sagbi::poly::unstable::ModuloPrime;
use sagbi::poly::{Monomial, Numerator, Poly, PolyRing, TermOrder};
use sagbi::rings::{Int, PrimeField, Ring};
use sagbi::subduction::quotient::Quotient;
use sagbi::unstable::series_over;
use sagbi::{Control, HilbertSeries, Stop};

use super::Known;
use crate::linear::Numbers;
use crate::molien::{is_product, molien};
use crate::parameters::{Forms, basis_of, in_quick_order};
use crate::part::Parts;

#[derive(Debug)]
pub(super) struct OverParameters<R: Ring> {
    field: PrimeField,
    /// Invariants that are parameters modulo the prime.
    parameters: Vec<Poly<R>>,
    /// The fewest generators over those modulo the prime, in the degrees below `next`.
    secondaries: Vec<Poly<R>>,
    next: u64,
    parts: Parts<R>,
    /// So many secondaries are known to be too few.
    too_few: usize,
}

impl<R: Ring> OverParameters<R> {
    /// `None` unless the generators so far have parameters of at most the settled degree.
    pub(super) fn new(
        field: PrimeField,
        known: &Known<R>,
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        let (ring, generators) = modulo(field, known, known.generators);
        let forms = Forms {
            ring: &ring,
            modulus: &[],
            generators: &generators,
            dimension: ring.variables().len(),
        };
        let Some(parameters) = forms.parameters(known.settled, None, control)? else {
            return Ok(None);
        };
        Ok(Some(Self {
            field,
            parameters: parameters
                .iter()
                .map(|p| p.value(known.generators, control))
                .collect::<Result<_, _>>()?,
            secondaries: vec![known.action.ring().one()],
            next: 1,
            parts: Parts::default(),
            too_few: 0,
        }))
    }

    /// Whether the invariants up to the settled degree generate all modulo the prime.
    pub(super) fn are_all(&mut self, known: &Known<R>, control: &Control) -> Result<bool, Stop> {
        while self.next <= known.settled {
            let factors =
                Vec::from_iter(self.parameters.iter().filter(|f| f.degree() <= self.next));
            let new = self.parts.beyond(
                known.action,
                Numbers::Integers,
                (&factors, self.next),
                Some(&[self.field]),
                control,
            )?;
            self.secondaries.extend(new);
            self.next += 1;
        }
        if self.secondaries.len() == self.too_few {
            return Ok(false);
        }
        let [(_, parameters), (_, secondaries)] =
            [&self.parameters, &self.secondaries].map(|list| modulo(self.field, known, list));
        let found = series_of_span(&parameters, &secondaries, control)?;
        let expected = molien(
            known.action,
            parameters.iter().map(Poly::degree).collect(),
            control,
        )?;
        self.too_few = self.secondaries.len();
        Ok(expected.is_some_and(|expected| is_product(&found, &[], &expected)))
    }
}

fn modulo<R: Ring>(
    field: PrimeField,
    known: &Known<R>,
    polys: &[Poly<R>],
) -> (PolyRing<PrimeField>, Vec<Poly<PrimeField>>) {
    let map = ModuloPrime::at(known.action.ring(), field);
    in_quick_order(
        map.ring(),
        &map.images(polys)
            .expect("they have integers as coefficients"),
    )
}

/// The series of the module that some forms span over a system of parameters of their polynomial ring.
fn series_of_span(
    parameters: &[Poly<PrimeField>],
    forms: &[Poly<PrimeField>],
    control: &Control,
) -> Result<HilbertSeries, Stop> {
    let (ring, count) = (parameters[0].ring(), parameters.len());
    let degrees: Vec<u32> = parameters
        .iter()
        .map(|f| u32::try_from(f.degree()).or(Err(Stop::DegreeLimit)))
        .collect::<Result<_, _>>()?;
    let with_degrees = |degrees: &[u32]| {
        let ring = PolyRing::new(
            *ring.coefficients(),
            (0..degrees.len()).map(|k| format!("x{k}")),
            TermOrder::degrevlex(),
        );
        ring.and_then(|ring| ring.with_grading(degrees.iter().copied()))
            .expect("positive degrees")
            .in_graded_order()
    };
    // A tag for each parameter comes after the variables. No leading monomial then has a tag, so a normal form lists the
    // coordinates over the parameters.
    let (both, tags) = (
        with_degrees(&[ring.grading(), &degrees].concat()),
        with_degrees(&degrees),
    );
    let lifted = |f: &Poly<PrimeField>| {
        f.map_terms(&both, |m, c| {
            (m.iter().copied().chain(vec![0; count]).collect(), *c)
        })
    };
    let graph = parameters
        .iter()
        .enumerate()
        .map(|(k, f)| lifted(f) - both.variable(count + k));
    let quotient = Quotient::new(&both, &basis_of(&both, graph.collect(), control)?);
    let (mut positions, mut shifts, mut vectors) = (
        FxHashMap::<Monomial, usize>::default(),
        Vec::new(),
        Vec::new(),
    );
    for f in forms {
        let mut entries = Vec::new();
        for (m, c) in quotient.normal_form(&lifted(f), control)?.terms() {
            let position = *positions.entry(m[..count].into()).or_insert_with(|| {
                shifts.push(ring.degree(&m[..count]));
                shifts.len() - 1
            });
            entries.resize(shifts.len(), Vec::new());
            entries[position].push((Monomial::from(&m[count..]), *c));
        }
        vectors.push(Vec::from_iter(
            entries.into_iter().map(|terms| tags.sum_of_terms(terms)),
        ));
    }
    vectors
        .iter_mut()
        .for_each(|vector| vector.resize(shifts.len(), tags.zero()));
    let whole: Numerator = shifts.iter().map(|&shift| (shift, Int::ONE)).collect();
    let left = QuotientRing::new(&tags, [])
        .cokernel_numerator(&Map::of_vectors(shifts, vectors), control)?
        .complete()?;
    Ok(series_over(
        whole.plus(&Int::from(-1), &0, &left),
        degrees.into_iter().map(u64::from).collect(),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_with_one_relation() {
        let ring = PolyRing::new(
            PrimeField::new(2).unwrap(),
            ["x", "y"],
            TermOrder::degrevlex(),
        )
        .unwrap();
        let [x, y] = &ring.gens();
        // Over the squares, x^3 and x y^2 span x times the ideal of the squares.
        let series =
            series_of_span(&[x * x, y * y], &[x.pow(3), x * y * y], &Control::new()).unwrap();
        assert_eq!(
            series.coefficients(7),
            [0, 0, 0, 2, 0, 3, 0, 4].map(Int::from)
        );
    }
}
