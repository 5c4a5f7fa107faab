//! The ranks of a graded algebra, which are those of the monoid of its leading monomials.

use itertools::Itertools;
use sagbi_control::unstable::{Arrange, Metered};
use sagbi_control::{Control, Stop};
use sagbi_diophantine::Matrix;
use sagbi_diophantine::unstable::groebner_basis;
use sagbi_groebner_r::{Ideal, kernel_modulo};
use sagbi_poly::{Monomial, MonomialIdeal, Poly};
use sagbi_ring_traits::{Int, PrimeField, Ring};
use sagbi_subduction::critical::positive_part;
use sagbi_subduction::markers::anonymous_ring;

use super::Generated;
use crate::series::HilbertSeries;

/// Look-ups in one degree from which the Hilbert series is the better way to the values.
pub(crate) const LONG_ENUMERATION: u64 = 2_000_000;

impl<R: Ring> Generated<R> {
    /// The rank in a degree that the basis has settled. If that `is_finite`, its series is tried before each long
    /// level of the enumeration.
    pub(crate) fn rank_in(
        &mut self,
        degree: u64,
        is_finite: bool,
        control: &Control,
    ) -> Result<Int, Stop> {
        let mut most = LONG_ENUMERATION / 8;
        loop {
            if let Some(rank) = self
                .series
                .as_ref()
                .and_then(|series| series.coefficient(degree))
            {
                return Ok(rank);
            }
            let monoid = &mut self.plain.construction.basis.monoid;
            if monoid.enumerate(degree, most, control)? {
                return Ok(monoid.levels().count(degree).into());
            }
            most = most.saturating_mul(8);
            if is_finite && self.series.is_none() {
                self.series = control.attempt(most, |control| self.series_of_monoid(control))?;
            }
        }
    }

    /// The leading monomials of the basis so far, and those of a Gröbner basis of their relations.
    pub(crate) fn presentation_of_monoid(
        &self,
        control: &Control,
    ) -> Result<(Vec<Monomial>, Vec<Monomial>), Stop> {
        let leads = self.plain.construction.elements().iter();
        let mut leads: Vec<_> = leads.map(|h| (h.degree, h.lead.clone())).collect();
        leads.arrange_by(|a, b| {
            a.0.cmp(&b.0)
                .then(self.ring().compare(&a.1, &b.1))
                .reverse()
        });
        leads.dedup();
        let (degrees, leads): (Vec<u64>, Vec<Monomial>) = leads.into_iter().unzip();
        let vanishing: Vec<_> = self
            .modulus
            .iter()
            .filter_map(Poly::leading_monomial)
            .collect();
        let control = &control.clone().max_degree(None);
        let initial = initial_ideal(&leads, &degrees, &vanishing, control)?;
        Ok((leads, initial))
    }

    /// The series of the monoid of the basis so far.
    pub(crate) fn series_of_monoid(&self, control: &Control) -> Result<HilbertSeries, Stop> {
        let (leads, initial) = self.presentation_of_monoid(control)?;
        let degrees = Vec::from_iter(leads.iter().map(|lead| self.ring().degree(lead)));
        let numerator =
            MonomialIdeal::new(degrees.len(), initial).hilbert_numerator(&degrees, &0, control)?;
        // No pole has a higher order than there are variables, so further generators of one degree would only cancel.
        let given = self.generators.iter().map(Poly::degree).filter(|&d| d > 0);
        let most = self.ring().variables().len();
        let copies = |(degree, count): (u64, usize)| std::iter::repeat_n(degree, count.min(most));
        let given = given.counts().into_iter().flat_map(copies).collect();
        Ok(HilbertSeries::new(numerator, &degrees, given))
    }
}

/// The leading monomials of the relations among `monomials`, modulo the multiples of `vanishing`.
/// The relations are binomials and monomials, so the field does not matter.
// Inline, so that Buchberger's algorithm over GF(p) is compiled with its other uses and not here as well.
#[inline]
fn initial_ideal(
    monomials: &[Monomial],
    degrees: &[u64],
    vanishing: &[Monomial],
    control: &Control,
) -> Result<Vec<Monomial>, Stop> {
    let field = PrimeField::new(2).expect("a prime");
    let variables = monomials
        .iter()
        .chain(vanishing)
        .next()
        .map_or(0, |m| m.len());
    if vanishing.is_empty() {
        let rows = (0..variables).map(|x| monomials.iter().map(move |m| m[x]));
        let matrix = Matrix::from_rows(monomials.len(), rows).expect("rows of one length");
        let basis = groebner_basis(&matrix, degrees, control)?;
        let lead = |row: &[_]| {
            let mut lead = Monomial::one(monomials.len());
            for (k, e) in positive_part(row, monomials.len()) {
                lead[k] = u32::try_from(e).map_err(|_| Stop::DegreeLimit)?;
            }
            Ok(lead)
        };
        return basis.sparse_rows().map(lead).collect();
    }
    let [source, target] = [monomials.len(), variables].map(|count| anonymous_ring(&field, count));
    let terms = |list: &[Monomial]| list.iter().map(|m| target.term(m, 1)).collect::<Vec<_>>();
    let relations =
        kernel_modulo(&source, &terms(monomials), &terms(vanishing), control).complete()?;
    let basis = Ideal::new(&source, relations).basis(control).complete()?;
    Ok(basis.iter().filter_map(Poly::leading_monomial).collect())
}
