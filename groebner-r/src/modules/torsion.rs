//! The torsion in each degree of a graded module over a principal ring.
//!
//! In one degree the module is free on the monomials that no lead with a unit divides, modulo one relation for each of them that another lead
//! divides. So the Smith form is needed only of those few relations.

use std::collections::{BTreeMap, BTreeSet};

use sagbi_control::unstable::{Meter, Metered};
use sagbi_control::{Control, Stop};
use sagbi_matrices::{Matrix, MatrixError};
use sagbi_poly::{Monomial, MonomialIdeal, Poly};
use sagbi_ring_traits::Ring;

use super::QuotientRing;
use super::buchberger::Span;
use super::map::Map;

impl<R: Ring> QuotientRing<R> {
    /// Appends to `found`, for each degree from 0 to `up_to`, the invariant factors of the cokernel that are neither units nor zero.
    ///
    /// # Panics
    /// Unless the ring is principal. The map and the relations must be homogeneous.
    pub fn cokernel_torsion(
        &mut self,
        map: &Map<R>,
        up_to: u64,
        found: &mut Vec<Vec<R::Elem>>,
        control: &Control,
    ) -> Result<(), Stop> {
        let (ring, modulus) = (self.ring().clone(), self.modulus(Some(up_to), control)?.0);
        let (coefficients, mut span) = (
            ring.coefficients(),
            Span::new(&ring, &modulus, &map.shifts, 0)?,
        );
        span.add(map.columns.iter())?;
        span.run(Some(up_to), control)?;
        let leads = span.leading_terms();
        let monic = Vec::from_iter(leads.iter().map(|terms| {
            let units = terms.iter().filter(|(_, c)| coefficients.is_unit(c));
            MonomialIdeal::new(ring.variables().len(), units.map(|(m, _)| m.clone()))
        }));
        let mut open = BTreeMap::<u64, BTreeSet<(usize, Monomial)>>::new();
        let enter = |open: &mut BTreeMap<u64, BTreeSet<_>>, j: usize, m: Monomial| {
            let degree = ring.degree(&m) + map.shifts[j];
            if degree <= up_to && !monic[j].contains(&m) {
                open.entry(degree).or_default().insert((j, m));
            }
        };
        for (j, terms) in leads.iter().enumerate() {
            terms
                .iter()
                .for_each(|(m, _)| enter(&mut open, j, m.clone()));
        }
        for degree in 0..=up_to {
            let mut relations = Vec::new();
            for (j, m) in open.remove(&degree).unwrap_or_default() {
                control.charge(leads[j].len() + 20 * m.len())?;
                let divisors = leads[j].iter().filter(|(lead, _)| lead.divides(&m));
                let gcd = coefficients
                    .ideal_generators(&Vec::from_iter(divisors.map(|(_, c)| c.clone())))
                    .remove(0);
                let term = span.free.form_at(j, &ring.term(&m, gcd))?;
                relations.push(
                    &term
                        - span
                            .construction
                            .remainder(&term, &mut Meter::new(control))?,
                );
                for x in 0..m.len() {
                    let mut multiple = m.clone();
                    multiple[x] = multiple[x].checked_add(1).ok_or(Stop::DegreeLimit)?;
                    enter(&mut open, j, multiple);
                }
            }
            found.push(invariant_factors(coefficients, &relations, control)?);
        }
        Ok(())
    }
}

/// Those of the matrix of the coefficients of some polynomials, without the units.
fn invariant_factors<R: Ring>(
    ring: &R,
    rows: &[Poly<R>],
    control: &Control,
) -> Result<Vec<R::Elem>, Stop> {
    let monomials = BTreeSet::from_iter(rows.iter().flat_map(Poly::terms).map(|(m, _)| m));
    let monomials = Vec::from_iter(monomials);
    control.charge(rows.len() * monomials.len())?;
    let matrix = Matrix::from_fn(ring, rows.len(), monomials.len(), |i, j| {
        rows[i].coefficient(&monomials[j])
    });
    match matrix.invariant_factors(control) {
        Ok(factors) => Ok(factors.into_iter().filter(|d| !ring.is_unit(d)).collect()),
        Err(MatrixError::Stopped(stop)) => Err(stop),
        Err(fault) => panic!("the ring is not principal: {fault}"),
    }
}
