//! The Hilbert function and series of a graded algebra, which are those of its leading monomials.

mod numerator;
mod series;

use sagbi_diophantine::{BigInt, Matrix, Options, groebner_basis};
use sagbi_groebner_r::{Control, Ideal, Outcome, Stop, kernel_modulo};
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::{Int, PrimeField, Ring};

pub use self::series::HilbertSeries;
use crate::markers::anonymous_ring;
use crate::relations::toric::within_budget;
use crate::{Error, Subalgebra};

/// The most values that are listed.
const MAX_VALUES: u64 = 1_000_000;
/// Look-ups in one degree from which the series is the better way, if there is one.
const LONG_WALK: u64 = 2_000_000;

impl<R: Ring> Subalgebra<R> {
    /// The rank of the algebra in each degree from 0 to `up_to`, whatever the degree bound of
    /// `control`. After a stop, the degrees that were finished.
    pub fn hilbert_function(
        &mut self,
        up_to: u64,
        control: &Control,
    ) -> Result<Outcome<Vec<Int>>, Error> {
        if !self.is_homogeneous() {
            return Err(Error::NotHomogeneous);
        } else if up_to > MAX_VALUES {
            return Err(Error::TooManyDegrees(MAX_VALUES));
        }
        let mut values = Vec::new();
        let end = self.count_monomials(up_to, &mut values, control);
        Ok(Outcome::new(values, end))
    }

    fn count_monomials(
        &mut self,
        up_to: u64,
        values: &mut Vec<Int>,
        control: &Control,
    ) -> Result<(), Stop> {
        let mut series_tried = false;
        for degree in 0..=up_to {
            self.plain.run_to(degree, control)?;
            let leads = &self.plain.leads;
            let long =
                |(_, cost): (u64, u64)| cost.saturating_mul(1 + (up_to - degree) / 8) > LONG_WALK;
            if !series_tried && degree < up_to && leads.walk.upcoming(leads).is_some_and(long) {
                series_tried = true;
                if let Some(series) = self.series(&control.clone().max_degree(None))? {
                    *values = series.coefficients(up_to as usize);
                    break;
                }
            }
            self.plain.leads.walk_to(degree, control)?;
            values.push(Int::from(self.plain.leads.walk.count(degree)));
        }
        Ok(())
    }

    /// The Hilbert series, if the basis is finite. `None` means that the basis was not complete at
    /// the degree bound or, without a bound, that it grew far past the generators.
    pub fn hilbert_series(&mut self, control: &Control) -> Result<Option<HilbertSeries>, Error> {
        if !self.is_homogeneous() {
            return Err(Error::NotHomogeneous);
        }
        Ok(self.series(control)?)
    }

    fn series(&mut self, control: &Control) -> Result<Option<HilbertSeries>, Stop> {
        let finite = match control.degree_bound() {
            None => self.try_to_finish(control, &mut |_| {})?,
            Some(_) => match self.run(control, &mut |_| {}) {
                Err(Stop::MaxDegree) => false,
                end => end.map(|()| true)?,
            },
        };
        if !finite {
            return Ok(None);
        }
        let mut leads: Vec<_> = self
            .plain
            .leads
            .elements()
            .map(|h| (h.degree, h.lead.clone()))
            .collect();
        leads.sort_by(|a, b| {
            a.0.cmp(&b.0)
                .then(self.ring().compare(&a.1, &b.1))
                .reverse()
        });
        leads.dedup();
        let (degrees, leads): (Vec<u64>, Vec<Monomial>) = leads.into_iter().unzip();
        let vanishing: Vec<_> = self
            .modulus()
            .iter()
            .filter_map(Poly::leading_monomial)
            .collect();
        let control = &control.clone().max_degree(None);
        let initial = initial_ideal(&leads, &degrees, &vanishing, control)?;
        let numerator = numerator::of_quotient(&initial, &degrees, control)?;
        let given: Vec<u64> = self
            .generators()
            .iter()
            .map(Poly::degree)
            .filter(|&d| d > 0)
            .collect();
        Ok(Some(HilbertSeries::new(numerator, &degrees, given)))
    }
}

/// The leading monomials of the relations among `monomials`, modulo the multiples of `vanishing`.
/// The relations are binomials and monomials, so the field does not matter.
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
        let stop = || control.check().is_err();
        let basis = within_budget(
            groebner_basis(&matrix, degrees, &Options::new().stop_when(&stop)),
            control,
        )?;
        let lead = |row: &[(usize, BigInt)]| {
            let mut lead = Monomial::one(monomials.len());
            for (k, e) in row.iter().filter(|(_, e)| *e > BigInt::ZERO) {
                lead[*k] = u32::try_from(e).map_err(|_| Stop::DegreeLimit)?;
            }
            Ok(lead)
        };
        return basis
            .iter()
            .flat_map(Matrix::sparse_rows)
            .map(lead)
            .collect();
    }
    let [source, target] = [monomials.len(), variables].map(|count| anonymous_ring(&field, count));
    let terms = |list: &[Monomial]| list.iter().map(|m| target.term(m, 1)).collect::<Vec<_>>();
    let relations =
        kernel_modulo(&source, &terms(monomials), &terms(vanishing), control).complete()?;
    let basis = Ideal::new(&source, relations).basis(control).complete()?;
    Ok(basis.iter().filter_map(Poly::leading_monomial).collect())
}
