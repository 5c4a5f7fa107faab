//! Completing the generators of an algebra to a SAGBI basis: the routes to that, and how far to go.

mod module;
mod primes;
mod question;

use std::sync::Arc;

use sagbi_control::unstable::{Bid, Dispatcher, Route, Turn};
use sagbi_control::{Control, Stop};
use sagbi_groebner_r::unstable::pure_powers::PurePowers;
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use self::module::ByModule;
pub use self::module::ModuleBasis;
use self::primes::ByPrimes;
use self::question::Completing;
use sagbi_subduction::basis::{Algebra, Basis};
use sagbi_subduction::construction::{Construction, Grading, Pass};
use sagbi_subduction::quotient::Quotient;

/// A basis counts as infinite once an element passes this degree, given that of the generators.
fn endless_degree(generators: u64) -> u64 {
    generators.saturating_mul(8).max(24)
}

/// A basis counts as infinite once it has more elements than this, given the number of generators.
fn endless_count(generators: usize) -> usize {
    4 * generators + 32
}

const QUESTION: &str = "SAGBI basis";

/// How far a completion is to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// To a basis that is proved complete. At the bound of the control, [`Stop::MaxDegree`] unless it is.
    Basis,
    /// Through the relations up to this degree.
    Degree(u64),
    /// To the end, unless an element passes this degree first.
    EndBelow(u64),
    /// To the end, unless the basis grows as infinite ones do: far past the generators in degree or in
    /// number. With a pure power of each variable it is finite, however it grows.
    EndIfFinite,
}

/// The work on a SAGBI basis.
#[derive(Clone, Debug)]
pub struct Completion<R: Ring> {
    /// The paper's loop, which holds the basis whichever route found it.
    pub construction: Construction<R, Algebra<R>>,
    dispatcher: Dispatcher,
    module: ByModule<R>,
    primes: ByPrimes,
    /// The degree and the number of elements past which the basis counts as infinite.
    endless: (u64, usize),
}

impl<R: Ring> Completion<R> {
    pub(crate) fn new(quotient: Quotient<R>, generators: &Arc<[Poly<R>]>) -> Self {
        let top = generators.iter().map(Poly::degree).max().unwrap_or(0);
        Self {
            construction: Construction::new(
                Algebra::new(quotient, &[]),
                generators,
                Grading::Graded,
            ),
            dispatcher: Dispatcher::new(QUESTION),
            module: ByModule::new(generators),
            primes: ByPrimes::default(),
            endless: (endless_degree(top), endless_count(generators.len())),
        }
    }

    /// Works towards `goal` until the state is worth saving. `None` if there is more to do, and else
    /// whether the goal was reached.
    pub fn step(&mut self, goal: Goal, control: &Control) -> Result<Option<bool>, Stop> {
        let is_finite = self.module.look_at(&self.construction).is_some();
        let (bound, (degree, count)) = match goal {
            Goal::Basis => (control.degree_bound(), (u64::MAX, usize::MAX)),
            Goal::Degree(degree) => (Some(degree), (u64::MAX, usize::MAX)),
            Goal::EndBelow(degree) => (None, (degree, usize::MAX)),
            Goal::EndIfFinite if is_finite => (None, (u64::MAX, usize::MAX)),
            Goal::EndIfFinite => (None, self.endless),
        };
        let control = &control.clone().max_degree(bound);
        let enough = |basis: &Algebra<R>| {
            let leads = basis.generators().leads();
            leads.len() > count || leads.iter().any(|h| h.degree > degree)
        };
        let mut completing = Completing {
            bound,
            construction: &mut self.construction,
            enough: &enough,
        };
        let routes = &mut [
            &mut ByConstruction as _,
            &mut self.module as _,
            &mut self.primes as _,
        ];
        match self.dispatcher.turn(routes, &mut completing, control)? {
            Turn::Answered(Pass::Declined) => Ok(Some(false)),
            // What was proved at a bound must not depend on when the other routes last had a turn.
            Turn::Answered(Pass::Settled)
                if bound.is_some() && self.primes.is_owed(&completing) =>
            {
                Dispatcher::new(QUESTION).turn(
                    &mut [&mut self.primes],
                    &mut completing,
                    control,
                )?;
                Ok(None)
            }
            Turn::Answered(Pass::Settled) if goal == Goal::Basis => {
                self.construction.conclude(control).map(|()| Some(true))
            }
            Turn::Answered(Pass::Settled) => Ok(Some(true)),
            _ => Ok(None),
        }
    }

    /// Works until `goal` is reached, or is given up. True if it is reached.
    pub fn reach(&mut self, goal: Goal, control: &Control) -> Result<bool, Stop> {
        loop {
            if let Some(reached) = self.step(goal, control)? {
                return Ok(reached);
            }
        }
    }

    /// Runs until the basis is proved complete or `control` stops it.
    pub fn run(&mut self, control: &Control) -> Result<(), Stop> {
        self.reach(Goal::Basis, control).map(drop)
    }

    /// Settles every relation up to a degree, whatever the bound of `control`.
    pub fn run_to(&mut self, degree: u64, control: &Control) -> Result<(), Stop> {
        self.reach(Goal::Degree(degree), control).map(drop)
    }

    /// Generators of the algebra with a pure power of each variable, if such are known.
    pub fn pure_powers(&mut self) -> Option<&PurePowers<R>> {
        self.module.look_at(&self.construction)
    }

    /// Whether the basis has grown as infinite ones do, and is not known to be complete.
    pub fn looks_endless(&self) -> bool {
        let (leads, (degree, count)) = (self.basis().generators().leads(), self.endless);
        (leads.len() > count || leads.iter().any(|h| h.degree > degree))
            && !self.construction.is_final()
    }

    /// The basis so far.
    pub fn basis(&self) -> &Algebra<R> {
        &self.construction.basis
    }
}

/// The paper's route, a pass at a time.
struct ByConstruction;

impl<R: Ring> Route<Completing<'_, R>, Pass> for ByConstruction {
    fn name(&self) -> &'static str {
        "construction"
    }

    fn bid(&self, completing: &Completing<R>) -> Bid {
        ModuleBasis::rival_bid(completing.construction, completing.bound)
    }

    fn advance(
        &mut self,
        completing: &mut Completing<R>,
        control: &Control,
    ) -> Result<Turn<Pass>, Stop> {
        Ok(
            match completing.construction.pass(completing.enough, control)? {
                Pass::Made => Turn::Continues,
                end => Turn::Answered(end),
            },
        )
    }
}
