//! The Hilbert function and series of a graded algebra, which are those of its leading monomials.

use sagbi_control::unstable::{Bid, Dispatcher, Metered, Route, Turn};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_poly::Poly;
use sagbi_ring_traits::{Int, Ring};

use crate::completion::Goal;
use crate::generated::LONG_ENUMERATION;
use crate::relations::may_hold_parameters;
use crate::series::MAX_VALUES;
use crate::{Error, HilbertSeries, Subalgebra};

/// The steps that a Hilbert series gets where the basis does not give it, unless it is insisted on: a few seconds.
const STEPS_FOR_A_SERIES: u64 = 400_000_000;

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
        if self.generated.series.is_none() {
            let routes = &mut [
                &mut ByBasis as _,
                &mut ByParameters as _,
                &mut ByRelations { left: steps } as _,
            ];
            self.generated.series = Dispatcher::new("Hilbert series").run(routes, self, control)?;
        }
        Ok(self.generated.series.clone())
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
            algebra.generated.pay_for_tags(control)?;
            let leads = algebra
                .presentation
                .leads(&mut algebra.generated, &control.clone().max_degree(None))?;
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
        algebra.generated.pay_for_tags(control)?;
        match algebra
            .presentation
            .series_by_parameters(&algebra.generated, &control.clone().max_degree(None))
        {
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
            None => algebra.generated.plain.reach(Goal::EndIfFinite, control)?,
            Some(_) => match algebra.generated.plain.run(control) {
                Err(Stop::MaxDegree) => false,
                end => end.map(|()| true)?,
            },
        };
        match finite {
            true => algebra
                .generated
                .series_of_monoid(control)
                .map(Turn::Answered),
            false => Ok(Turn::GivesUp),
        }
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
        let (completion, degree) = (
            &mut count.algebra.generated.plain,
            count.values.len() as u64,
        );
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
        let (levels, multiples) = count.algebra.generated.plain.basis().monoid.enumeration();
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
