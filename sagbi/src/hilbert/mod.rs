//! The Hilbert function and series of a graded algebra, which are those of its leading monomials.

mod numerator;
mod series;

use sagbi_diophantine::{Matrix, Options, markov_basis};
use sagbi_groebner_r::{Control, Ideal, Outcome, Stop, kernel_modulo};
use sagbi_poly::{Monomial, Poly, PolyRing, TermOrder};
use sagbi_ring_traits::{Int, PrimeField, Ring};

pub use self::series::HilbertSeries;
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
            let (leads, walk) = (&self.plain.leads, &mut self.plain.relations.walk);
            let long =
                |(_, cost): (u64, u64)| cost.saturating_mul(1 + (up_to - degree) / 8) > LONG_WALK;
            if !series_tried && degree < up_to && walk.upcoming(leads).is_some_and(long) {
                series_tried = true;
                if let Some(series) = self.series(&control.clone().max_degree(None))? {
                    *values = series.coefficients(up_to as usize);
                    break;
                }
            }
            let (leads, walk) = (&self.plain.leads, &mut self.plain.relations.walk);
            walk.advance_to(leads, degree, control)?;
            values.push(Int::from(walk.count(degree)));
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
    let ring = |count: usize, order: TermOrder| {
        let field = PrimeField::new(2).expect("a prime");
        PolyRing::new(field, (0..count).map(|k| format!("#{k}")), order)
            .map_err(|_| Stop::DegreeLimit)
    };
    let weights = degrees
        .iter()
        .map(|&d| i64::try_from(d).unwrap_or(i64::MAX));
    let source = ring(monomials.len(), TermOrder::degrevlex().weighted(weights))?;
    let source = source
        .with_grading(degrees.iter().map(|&d| d as u32))
        .map_err(|_| Stop::DegreeLimit)?;
    let variables = monomials
        .iter()
        .chain(vanishing)
        .next()
        .map_or(0, |m| m.len());
    let relations = if vanishing.is_empty() {
        let rows = (0..variables).map(|x| monomials.iter().map(move |m| m[x]));
        let matrix = Matrix::from_rows(monomials.len(), rows).expect("rows of one length");
        let stop = || control.check().is_err();
        let moves = within_budget(
            markov_basis(&matrix, &Options::new().stop_when(&stop)),
            control,
        )?;
        let binomial = |row: &[sagbi_diophantine::BigInt]| {
            let side = |sign: i32| {
                let exponents = row
                    .iter()
                    .map(|e| u32::try_from((e * sign).max(0.into())).ok());
                let side = exponents.collect::<Option<Monomial>>();
                side.filter(|m| m.total_degree() <= sagbi_poly::MAX_DEGREE)
                    .ok_or(Stop::DegreeLimit)
            };
            Ok(source.sum_of_terms([(side(1)?, 1), (side(-1)?, 1)]))
        };
        moves
            .iter()
            .flat_map(Matrix::rows)
            .map(binomial)
            .collect::<Result<_, Stop>>()?
    } else {
        let target = ring(variables, TermOrder::degrevlex())?;
        let terms = |list: &[Monomial]| list.iter().map(|m| target.term(m, 1)).collect::<Vec<_>>();
        kernel_modulo(&source, &terms(monomials), &terms(vanishing), control).complete()?
    };
    let basis = Ideal::new(&source, relations).basis(control).complete()?;
    Ok(basis.iter().filter_map(Poly::leading_monomial).collect())
}
