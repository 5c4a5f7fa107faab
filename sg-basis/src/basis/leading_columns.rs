//! What a graded module gains from lying in a known free module.
//!
//! A member of the free module is determined by its coefficients at the leading monomials of that module,
//! which may be a small part of its terms. So rows keep only those, and the few that become basis
//! elements get the rest back by subduction.

use std::sync::Arc;

use sagbi::poly::unstable::{Columns, Sieve};
use sagbi::poly::{MAX_DEGREE, Monomial};
use sagbi::rings::Ring;
use sagbi::subduction::basis::{Algebra, Basis, Generators};
use sagbi::subduction::construction::{Component, Grading, Growing, Reduction};
use sagbi::subduction::critical::LeadingTerms;
use sagbi::subduction::element::{Combination, Element};
use sagbi::subduction::quotient::{Quotient, Reducing};
use sagbi::subduction::reduction::{Matrix, Reducta};
use sagbi::{Control, Stop};
use sagbi_control::unstable::{Bid, Dispatcher, Ending, Route, Turn, is_forced, parallel};

use super::SgBasis;

/// For each term of an SG-basis, the look-ups that a level of the algebra's monoid may take so that
/// rows can drop the other columns.
const LOOK_UPS_PER_TERM: u64 = 300;
/// The most look-ups that counting one degree of a module may take, to spare the syzygies there.
const LONGEST_COUNT: u64 = 5_000_000;

const LEADING_COLUMNS: &str = "leading-columns";

/// The free module over the algebra, as a source of reducers.
struct Free<'a, R: Ring> {
    algebra: &'a Algebra<R>,
    units: &'a Generators<R>,
}

impl<R: Ring> Reducing<R> for Free<'_, R> {
    fn quotient(&self) -> &Quotient<R> {
        self.algebra.quotient()
    }

    fn reducers_at(
        &self,
        monomial: &Monomial,
        control: &Control,
    ) -> Result<Vec<Combination<R>>, Stop> {
        self.algebra.reducers_through(self.units, monomial, control)
    }
}

impl<R: Ring> SgBasis<R> {
    /// The dimension of one degree over a field, if the module is settled there and it is cheap to count.
    pub fn rank(&mut self, degree: u64, control: &Control) -> Result<Option<u64>, Stop> {
        Ok(self
            .enumerate(degree, LONGEST_COUNT, control)?
            .then(|| self.levels.count(degree)))
    }

    /// The dimension of one degree of the free module, if it is cheap to count.
    pub fn free_rank(&mut self, degree: u64, control: &Control) -> Result<Option<u64>, Stop> {
        let is_known = self.enumerate_free(degree, LONGEST_COUNT, control)?;
        let levels = self.algebra.monoid.levels();
        let lower = self
            .free
            .iter()
            .flat_map(Generators::leads)
            .filter_map(|e| degree.checked_sub(e.degree));
        Ok(is_known.then(|| lower.map(|d| levels.count(d)).sum()))
    }

    /// Enumerates the algebra's monoid as far as one degree of the free module needs it, while no level
    /// takes more than `most` look-ups. True if all are done.
    fn enumerate_free(&mut self, degree: u64, most: u64, control: &Control) -> Result<bool, Stop> {
        let degrees = self
            .free
            .iter()
            .flat_map(Generators::leads)
            .map(|e| e.degree);
        match degrees.min() {
            Some(lowest) => {
                self.algebra
                    .monoid
                    .enumerate(degree.saturating_sub(lowest), most, control)
            }
            None => Ok(false),
        }
    }

    /// The leading monomials of the free module in one degree, if they are worth knowing and leave
    /// out any monomials.
    fn leading_columns(&mut self, degree: u64, control: &Control) -> Result<Option<Sieve>, Stop> {
        let terms: usize = self
            .generators
            .elements()
            .iter()
            .map(|g| g.poly.term_count())
            .sum();
        let most = match is_forced(control, LEADING_COLUMNS) {
            true => u64::MAX,
            false => LOOK_UPS_PER_TERM * terms as u64,
        };
        let total = self.monoid().monomials().total_degree_at(degree);
        // The enumeration also speeds up the test for lying in the monoid, so it comes first.
        if !self.enumerate_free(degree, most, control)?
            || total > MAX_DEGREE
            || !self.quotient().modulus.is_empty()
            || self
                .algebra
                .generators()
                .elements()
                .iter()
                .all(|h| h.poly.term_count() == 1)
        {
            return Ok(None);
        }
        let mut columns = Columns::new(&self.quotient().ring);
        columns.widen(total);
        for unit in self.free.iter().flat_map(Generators::leads) {
            let lower = degree.checked_sub(unit.degree);
            if let Some(level) = lower.and_then(|d| self.monoid().levels().table(d)) {
                columns.locate_shifted_table(&unit.monomial, level, total);
            }
        }
        Ok(Some(Sieve::new(columns)))
    }

    /// What `reduce` makes of each component of one degree and an empty matrix for it.
    pub fn for_each_component<T: Send + Sync>(
        &mut self,
        degree: u64,
        components: &[Component<R>],
        control: &Control,
        reduce: impl Fn(&Component<R>, Matrix<'_, R>) -> Result<T, Stop> + Sync,
    ) -> Result<Vec<T>, Stop> {
        let columns = self.leading_columns(degree, control)?;
        let free = self.free();
        parallel::try_map(components, control, |component| {
            let matrix = Matrix::new(&*self, control);
            match free.as_ref().zip(columns.as_ref()) {
                Some((free, columns)) => reduce(component, matrix.projected(free, columns)),
                None => reduce(component, matrix),
            }
        })
    }

    fn free(&self) -> Option<Free<'_, R>> {
        let (algebra, units) = (&self.algebra, self.free.as_ref()?);
        Some(Free { algebra, units })
    }
}

/// si-reduction on the leading monomials of the free module alone.
fn by_leading_columns<R: Ring>(
    reduction: &mut Reduction<R, SgBasis<R>>,
    control: &Control,
) -> Ending<Vec<Reducta<R>>> {
    let degree = reduction.round.degree.expect("it bids only for a degree");
    let columns = reduction.basis.leading_columns(degree, control)?;
    let module = &*reduction.basis;
    let (Some(columns), Some(free)) = (columns, module.free()) else {
        return Ok(Turn::GivesUp);
    };
    let reducta = parallel::try_map(&reduction.round.components, control, |component| {
        component.reduce(
            module,
            Matrix::new(module, control).projected(&free, &columns),
            control,
        )
    });
    reducta.map(Turn::Answered)
}

impl<R: Ring> Growing<R> for SgBasis<R> {
    const PHASE: &'static str = "SG-basis";
    type Routes = ();

    fn routes(&self, _: &[Arc<Element<R>>], _: Grading) {}

    fn reducta(
        (): &mut (),
        reduction: &mut Reduction<'_, R, Self>,
        control: &Control,
    ) -> Result<Vec<Reducta<R>>, Stop> {
        let bid =
            Bid::LIKELY.only_if(reduction.basis.free.is_some() && reduction.round.degree.is_some());
        let routes = |_: &_| {
            [
                Route::new("subduction", Bid::RESERVE, Reduction::by_subduction),
                Route::new(LEADING_COLUMNS, bid, by_leading_columns),
            ]
        };
        let found =
            Dispatcher::new(Reduction::<R, Self>::QUESTION).run(reduction, routes, control)?;
        found.ok_or(Stop::DegreeLimit)
    }
}
