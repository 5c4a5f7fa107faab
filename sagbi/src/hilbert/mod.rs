//! The Hilbert function and series of a graded algebra, which are those of its leading monomials.

mod series;

use itertools::Itertools;
use sagbi_control::unstable::{Arrange, Bid, Dispatcher, Metered, Route, Turn};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_diophantine::Matrix;
use sagbi_diophantine::unstable::groebner_basis;
use sagbi_groebner_r::{Ideal, kernel_modulo};
use sagbi_poly::{Monomial, MonomialIdeal, Poly};
use sagbi_ring_traits::{Int, PrimeField, Ring};

pub use self::series::HilbertSeries;

use crate::completion::Goal;
use crate::relations::may_hold_parameters;
use crate::{Error, Subalgebra};
use sagbi_subduction::critical::positive_part;
use sagbi_subduction::markers::anonymous_ring;

/// The steps that a Hilbert series gets where the basis does not give it, unless it is insisted on: a few seconds.
const STEPS_FOR_A_SERIES: u64 = 400_000_000;
/// Look-ups in one degree from which the Hilbert series is the better way to the values.
const LONG_ENUMERATION: u64 = 2_000_000;

/// The most values that are listed.
const MAX_VALUES: u64 = 1_000_000;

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
        let mut count = Count {
            algebra: self,
            up_to,
            values: Vec::new(),
        };
        let routes = &mut [&mut ByEnumeration as _, &mut BySeries as _];
        let end = Dispatcher::new("Hilbert function").run(routes, &mut count, control);
        Ok(Outcome::new(count.values, end.map(drop)))
    }

    /// The Hilbert series, from a finite basis or from the relations. `None` means that the basis looks
    /// infinite or passes the degree bound, and that the relations take more than a few seconds' worth of steps.
    /// [`Subalgebra::whole_hilbert_series`]
    /// goes on from there.
    pub fn hilbert_series(&mut self, control: &Control) -> Result<Option<HilbertSeries>, Error> {
        if !self.is_homogeneous() {
            return Err(Error::NotHomogeneous);
        }
        Ok(self.series(STEPS_FOR_A_SERIES, control)?)
    }

    /// The Hilbert series, however long that takes. No degree bound applies.
    pub fn whole_hilbert_series(&mut self, control: &Control) -> Result<HilbertSeries, Error> {
        if !self.is_homogeneous() {
            return Err(Error::NotHomogeneous);
        }
        let series = self.series(u64::MAX, &control.clone().max_degree(None))?;
        Ok(series.ok_or(Stop::DegreeLimit)?)
    }

    /// The relations get at most so many steps.
    fn series(&mut self, steps: u64, control: &Control) -> Result<Option<HilbertSeries>, Stop> {
        if self.series.is_none() {
            let routes = &mut [
                &mut ByBasis as _,
                &mut ByParameters as _,
                &mut ByRelations { left: steps } as _,
            ];
            self.series = Dispatcher::new("Hilbert series").run(routes, self, control)?;
        }
        Ok(self.series.clone())
    }
}

/// That of the ring of the generators modulo the leading monomials of their relations.
struct ByRelations {
    /// The steps that it may still take.
    left: u64,
}

impl<R: Ring> Route<Subalgebra<R>, HilbertSeries> for ByRelations {
    fn name(&self) -> &'static str {
        "relations"
    }

    fn bid(&self, _: &Subalgebra<R>) -> Bid {
        Bid::POSSIBLE.only_if(self.left > 0)
    }

    fn advance(
        &mut self,
        algebra: &mut Subalgebra<R>,
        control: &Control,
    ) -> Result<Turn<HilbertSeries>, Stop> {
        let degrees = Vec::from_iter(algebra.generators().iter().map(Poly::degree));
        let (series, steps) = control.within(self.left, |control| {
            algebra.pay_for_tags(control)?;
            let leads = algebra.leads_of_relations(&control.clone().max_degree(None))?;
            HilbertSeries::of_quotient(leads, &degrees, control)
        });
        self.left = self.left.saturating_sub(steps);
        match series {
            Err(Stop::DegreeLimit) => Ok(Turn::GivesUp),
            series => series.map(Turn::Answered),
        }
    }
}

/// That of a free module over a system of parameters.
struct ByParameters;

impl<R: Ring> Route<Subalgebra<R>, HilbertSeries> for ByParameters {
    fn name(&self) -> &'static str {
        "parameters"
    }

    fn bid(&self, algebra: &Subalgebra<R>) -> Bid {
        Bid::LIKELY
            .only_if(algebra.modulus().is_empty() && may_hold_parameters(algebra.generators()))
    }

    fn advance(
        &mut self,
        algebra: &mut Subalgebra<R>,
        control: &Control,
    ) -> Result<Turn<HilbertSeries>, Stop> {
        algebra.pay_for_tags(control)?;
        match algebra.series_by_parameters(&control.clone().max_degree(None)) {
            Ok(None) | Err(Stop::DegreeLimit) => Ok(Turn::GivesUp),
            series => Ok(series?.map_or(Turn::GivesUp, Turn::Answered)),
        }
    }
}

/// That of the monoid of a finite basis.
struct ByBasis;

impl<R: Ring> Route<Subalgebra<R>, HilbertSeries> for ByBasis {
    fn name(&self) -> &'static str {
        "basis"
    }

    fn bid(&self, _: &Subalgebra<R>) -> Bid {
        Bid::POSSIBLE
    }

    fn advance(
        &mut self,
        algebra: &mut Subalgebra<R>,
        control: &Control,
    ) -> Result<Turn<HilbertSeries>, Stop> {
        let finite = match control.degree_bound() {
            None => algebra.plain.reach(Goal::EndIfFinite, control)?,
            Some(_) => match algebra.plain.run(control) {
                Err(Stop::MaxDegree) => false,
                end => end.map(|()| true)?,
            },
        };
        match finite {
            true => algebra.series_of_monoid(control).map(Turn::Answered),
            false => Ok(Turn::GivesUp),
        }
    }
}

impl<R: Ring> Subalgebra<R> {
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

    fn series_of_monoid(&self, control: &Control) -> Result<HilbertSeries, Stop> {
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
            .modulus()
            .iter()
            .filter_map(Poly::leading_monomial)
            .collect();
        let control = &control.clone().max_degree(None);
        let initial = initial_ideal(&leads, &degrees, &vanishing, control)?;
        let numerator =
            MonomialIdeal::new(degrees.len(), initial).hilbert_numerator(&degrees, &0, control)?;
        // No pole has a higher order than there are variables, so further generators of one degree would only cancel.
        let given = self
            .generators()
            .iter()
            .map(Poly::degree)
            .filter(|&d| d > 0);
        let most = self.ring().variables().len();
        let copies = |(degree, count): (u64, usize)| std::iter::repeat_n(degree, count.min(most));
        let given = given.counts().into_iter().flat_map(copies).collect();
        Ok(HilbertSeries::new(numerator, &degrees, given))
    }
}

/// The question of the values from degree 0 to `up_to`.
struct Count<'a, R: Ring> {
    algebra: &'a mut Subalgebra<R>,
    up_to: u64,
    /// Those that are known.
    values: Vec<Int>,
}

/// Counts the leading monomials of one more degree.
struct ByEnumeration;

impl<R: Ring> Route<Count<'_, R>, ()> for ByEnumeration {
    fn name(&self) -> &'static str {
        "enumeration"
    }

    fn bid(&self, _: &Count<R>) -> Bid {
        Bid::POSSIBLE
    }

    fn advance(&mut self, count: &mut Count<R>, control: &Control) -> Result<Turn<()>, Stop> {
        let (completion, degree) = (&mut count.algebra.plain, count.values.len() as u64);
        completion.run_to(degree, control)?;
        let monoid = &mut completion.construction.basis.monoid;
        monoid.enumerate(degree, u64::MAX, control)?;
        count.values.push(monoid.levels().count(degree).into());
        Ok(if degree < count.up_to {
            Turn::Continues
        } else {
            Turn::Answered(())
        })
    }
}

/// Expands the series.
struct BySeries;

impl<R: Ring> Route<Count<'_, R>, ()> for BySeries {
    fn name(&self) -> &'static str {
        "series"
    }

    fn bid(&self, count: &Count<R>) -> Bid {
        let left = count.up_to - count.values.len() as u64;
        let (levels, multiples) = count.algebra.plain.basis().monoid.enumeration();
        let is_long = |(_, cost): (u64, u64)| cost.saturating_mul(1 + left / 8) > LONG_ENUMERATION;
        let is_long = levels.upcoming(&multiples).is_some_and(is_long);
        if is_long {
            Bid::LIKELY
        } else {
            Bid::LAST_RESORT
        }
    }

    fn advance(&mut self, count: &mut Count<R>, control: &Control) -> Result<Turn<()>, Stop> {
        let Some(series) = count
            .algebra
            .series(u64::MAX, &control.clone().max_degree(None))?
        else {
            return Ok(Turn::GivesUp);
        };
        count.values = series.coefficients(count.up_to as usize);
        Ok(Turn::Answered(()))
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
