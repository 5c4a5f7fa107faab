//! The Hilbert function and series of a graded algebra, which are those of its leading monomials.

use sagbi_control::unstable::{Bid, Dispatcher, Ending, Metered, Route, Turn};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_poly::Poly;
use sagbi_ring_traits::{Int, Ring};

use crate::completion::Goal;
use crate::generated::{Generated, LONG_ENUMERATION};
use crate::relations::Presentation;
use crate::series::MAX_VALUES;
use crate::{Error, HilbertSeries, Subalgebra};

/// The steps that a Hilbert series gets where the basis does not give it, unless it is insisted on: a few seconds.
pub const STEPS_FOR_A_SERIES: u64 = 400_000_000;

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
        let end = Dispatcher::new("Hilbert function").run(&mut count, Count::routes, control);
        Ok(Outcome::new(
            count.values,
            end.and_then(|answer| answer.ok_or(Stop::DegreeLimit)),
        ))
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

    /// Each route but that of a finite basis gets at most so many steps.
    fn series(&mut self, steps: u64, control: &Control) -> Result<Option<HilbertSeries>, Stop> {
        if self.generated.series.is_none() {
            let question = &mut Series {
                algebra: &mut self.generated,
                relations: &mut self.presentation,
                parameter_steps: steps,
                steps,
            };
            self.generated.series =
                Dispatcher::new("Hilbert series").run(question, Series::routes, control)?;
        }
        Ok(self.generated.series.clone())
    }
}

/// The question of the series.
struct Series<'a, R: Ring> {
    algebra: &'a mut Generated<R>,
    relations: &'a mut Presentation<R>,
    /// The steps that the routes `parameters` and `relations` may still take.
    parameter_steps: u64,
    steps: u64,
}

impl<R: Ring> Series<'_, R> {
    fn routes(&self) -> [Route<Self, HilbertSeries>; 3] {
        [
            Route::new("basis", Bid::POSSIBLE, Self::by_basis),
            Route::new(
                "parameters",
                Bid::LIKELY.only_if(self.parameter_steps > 0 && self.algebra.may_hold_parameters()),
                Self::by_parameters,
            ),
            Route::new(
                "relations",
                Bid::POSSIBLE.only_if(self.steps > 0),
                Self::by_relations,
            ),
        ]
    }

    /// That of the monoid of a finite basis.
    fn by_basis(&mut self, control: &Control) -> Ending<HilbertSeries> {
        let goal = control
            .degree_bound()
            .map_or(Goal::EndIfFinite, |_| Goal::Basis);
        match self.algebra.plain.step(goal, control) {
            Ok(None) => Ok(Turn::Continues),
            Ok(Some(false)) | Err(Stop::MaxDegree) => Ok(Turn::GivesUp),
            Ok(Some(true)) => self.algebra.series_of_monoid(control).map(Turn::Answered),
            Err(stop) => Err(stop),
        }
    }

    /// That of a free module over a system of parameters.
    fn by_parameters(&mut self, control: &Control) -> Ending<HilbertSeries> {
        let (series, steps) = control.within(self.parameter_steps, |control| {
            self.algebra.pay_for_tags(control)?;
            (self.relations).series_by_parameters(self.algebra, &control.clone().max_degree(None))
        });
        self.parameter_steps = self.parameter_steps.saturating_sub(steps);
        match series {
            Err(Stop::DegreeLimit) => Ok(Turn::GivesUp),
            series => series.map(Turn::or_give_up),
        }
    }

    /// That of the ring of the generators modulo the leading monomials of their relations.
    fn by_relations(&mut self, control: &Control) -> Ending<HilbertSeries> {
        let degrees = Vec::from_iter(self.algebra.generators.iter().map(Poly::degree));
        let (series, steps) = control.within(self.steps, |control| {
            self.algebra.pay_for_tags(control)?;
            let leads = (self.relations).leads(self.algebra, &control.clone().max_degree(None))?;
            HilbertSeries::of_quotient(leads, &degrees, control)
        });
        self.steps = self.steps.saturating_sub(steps);
        match series {
            Err(Stop::DegreeLimit) => Ok(Turn::GivesUp),
            series => series.map(Turn::Answered),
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

impl<R: Ring> Count<'_, R> {
    fn routes(&self) -> [Route<Self, ()>; 2] {
        let left = self.up_to - self.values.len() as u64;
        let (levels, multiples) = self.algebra.generated.plain.basis().monoid.enumeration();
        let series = match levels.upcoming(&multiples) {
            Some((_, cost)) if cost.saturating_mul(1 + left / 8) > LONG_ENUMERATION => Bid::LIKELY,
            _ => Bid::LAST_RESORT,
        };
        [
            Route::new("enumeration", Bid::POSSIBLE, Self::by_enumeration),
            Route::new("series", series, Self::by_series),
        ]
    }

    /// Counts the leading monomials of one more degree.
    fn by_enumeration(&mut self, control: &Control) -> Ending<()> {
        let (completion, degree) = (&mut self.algebra.generated.plain, self.values.len() as u64);
        completion.run_to(degree, control)?;
        let monoid = &mut completion.construction.basis.monoid;
        monoid.enumerate(degree, u64::MAX, control)?;
        self.values.push(monoid.levels().count(degree).into());
        Ok(match degree < self.up_to {
            true => Turn::Continues,
            false => Turn::Answered(()),
        })
    }

    /// Expands the series.
    fn by_series(&mut self, control: &Control) -> Ending<()> {
        let series = (self.algebra).series(u64::MAX, &control.clone().max_degree(None))?;
        let expand = |series: HilbertSeries| self.values = series.coefficients(self.up_to as usize);
        Ok(Turn::or_give_up(series.map(expand)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use sagbi_poly::{PolyRing, TermOrder};
    use sagbi_ring_traits::Rationals;

    #[test]
    fn no_route_to_the_series_of_an_endless_basis_passes_its_steps() {
        let ring = PolyRing::new(Rationals, ["x", "y"], TermOrder::lex()).unwrap();
        let generators = ["x + y", "x*y", "x*y^2"].map(|f| ring.parse(f).unwrap());
        let (mut algebra, control) = (Subalgebra::new(&ring, generators), Control::new());
        assert_eq!(algebra.series(1, &control), Ok(None));
        // Of the forms of each positive degree d, the algebra has d of the d + 1 dimensions.
        let series = algebra.series(u64::MAX, &control).unwrap().unwrap();
        assert_eq!(series.coefficients(4), [1, 1, 2, 3, 4].map(Int::from));
    }
}
