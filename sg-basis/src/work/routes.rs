//! The routes to an SG-basis.

use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::subduction::construction::{Construction, Grading, Pass};
use sagbi::subduction::element::Element;
use sagbi::unstable::{ModuleBasis, PurePowers};
use sagbi::{Control, Outcome, Stop};
use sagbi_control::unstable::{Bid, Dispatcher, Route, Turn};
use std::sync::Arc;

use crate::submodule::Submodule;

/// The question of the next pass. The answer says whether one was still needed.
pub(crate) struct Completing<'a, R: Ring> {
    pub(crate) construction: &'a mut Construction<R, Submodule<R>>,
    pub(crate) generators: &'a [Poly<R>],
    /// The algebra's basis, which is partial if it ends at the degree bound.
    pub(crate) algebra: Outcome<&'a [Arc<Element<R>>]>,
    pub(crate) pure_powers: Option<&'a PurePowers<R>>,
    pub(crate) bound: Option<u64>,
}

/// What the routes keep between passes.
#[derive(Clone, Debug)]
pub(crate) struct Routes<R: Ring> {
    dispatcher: Dispatcher,
    module: ByModule<R>,
}

impl<R: Ring> Routes<R> {
    pub(crate) fn new() -> Self {
        Self {
            dispatcher: Dispatcher::new("SG-basis"),
            module: ByModule(None),
        }
    }

    /// One turn. False if nothing was left to do within the degree bound.
    pub(crate) fn step(
        &mut self,
        completing: &mut Completing<R>,
        control: &Control,
    ) -> Result<bool, Stop> {
        let routes = &mut [&mut ByConstruction as _, &mut self.module as _];
        Ok(self.dispatcher.turn(routes, completing, control)? != Turn::Answered(Pass::Settled))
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
        Ok(match completing.construction.pass(&|_| false, control)? {
            Pass::Made => Turn::Continues,
            end => Turn::Answered(end),
        })
    }
}

/// The ideal as a module over the pure powers of its algebra.
#[derive(Clone, Debug)]
struct ByModule<R: Ring>(Option<ModuleBasis<R>>);

impl<R: Ring> Route<Completing<'_, R>, Pass> for ByModule<R> {
    fn name(&self) -> &'static str {
        ModuleBasis::<R>::ROUTE
    }

    fn bid(&self, completing: &Completing<R>) -> Bid {
        let knows_enough = completing.algebra.end().is_ok()
            || completing.construction.grading() == Grading::Graded;
        ModuleBasis::bid(completing.construction, completing.bound)
            .only_if(knows_enough && completing.pure_powers.is_some())
    }

    fn advance(
        &mut self,
        completing: &mut Completing<R>,
        control: &Control,
    ) -> Result<Turn<Pass>, Stop> {
        let algebra = completing.pure_powers.expect("it bids only then");
        let (generators, basis) = (completing.generators, Some(completing.algebra.clone()));
        ModuleBasis::advance(
            &mut self.0,
            (algebra, generators),
            basis,
            completing.construction,
            control,
        )
    }
}
