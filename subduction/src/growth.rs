//! How an algebra finds the reducta of a round.

use std::sync::Arc;

use sagbi_control::unstable::{Dispatcher, Route, Turn};
use sagbi_control::{Control, Stop};
use sagbi_ring_traits::Ring;

use crate::basis::{Algebra, ByReducedProducts};
use crate::construction::{BySubduction, Grading, Growing, Reduction};
use crate::element::Element;
use crate::quotient::Reducing;
use crate::reduction::Reducta;
use crate::spans::PowerProducts;

/// A round of fewer steps says nothing about that.
const COSTLY_ROUND: u64 = 500_000;

/// What the routes to the reducta of an algebra keep between rounds.
#[derive(Clone, Debug)]
pub struct AlgebraRoutes<R: Ring> {
    power_products: PowerProducts<R>,
    /// As [`ByReducedProducts`] has it.
    subduction: u64,
}

impl<R: Ring> Growing<R> for Algebra<R> {
    const PHASE: &'static str = "SAGBI basis";
    type Routes = AlgebraRoutes<R>;

    fn routes(&self, generators: &[Arc<Element<R>>], grading: Grading) -> AlgebraRoutes<R> {
        AlgebraRoutes {
            power_products: PowerProducts::new(self.quotient(), generators, grading),
            subduction: 0,
        }
    }

    fn reducta(
        kept: &mut AlgebraRoutes<R>,
        reduction: &mut Reduction<'_, R, Self>,
        control: &Control,
    ) -> Result<Vec<Reducta<R>>, Stop> {
        let mut dispatcher = Dispatcher::new(Reduction::<R, Self>::QUESTION);
        // Neither can continue a round that was cut short, so they do not take turns.
        let mut reduced = ByReducedProducts {
            waits: kept.power_products.bid(reduction).takes_turns(),
            subduction: kept.subduction,
        };
        let reducta = loop {
            let routes = &mut [
                &mut BySubduction as _,
                &mut kept.power_products as _,
                &mut reduced as _,
            ];
            match dispatcher.turn(routes, reduction, control)? {
                Turn::Answered(reducta) => break reducta,
                Turn::Continues => reduced.waits = false,
                Turn::GivesUp => unreachable!("subduction never gives up"),
            }
        };
        let steps = Some(dispatcher.spent("subduction")).filter(|&steps| steps >= COSTLY_ROUND);
        kept.subduction = steps.unwrap_or(0) / reduction.round.len().max(1) as u64;
        Ok(reducta)
    }
}
