//! How an algebra finds the reducta of a round.

use std::sync::Arc;

use sagbi_control::unstable::{Bid, Dispatcher, Route, Turn, parallel};
use sagbi_control::{Control, Stop};
use sagbi_ring_traits::Ring;

use crate::basis::Algebra;
use crate::construction::{BySubduction, Grading, Growing, Reduction};
use crate::element::Element;
use crate::quotient::Reducing;
use crate::reduction::{Candidate, Matrix, Reducta};
use crate::spans::PowerProducts;

/// Reduced products pay once plain subduction takes so many steps, at each critical monomial, for each term of a basis element.
const SUBDUCTION_PER_SHORT_TERM: u64 = 300;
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

/// s-reduction via reducers that are themselves reduced.
struct ByReducedProducts {
    /// Whether a more promising route has yet to give up.
    waits: bool,
    /// The steps of plain subduction for each critical monomial, in the last round if that was costly.
    subduction: u64,
}

impl<R: Ring> Route<Reduction<'_, R, Algebra<R>>, Vec<Reducta<R>>> for ByReducedProducts {
    fn name(&self) -> &'static str {
        "reduced-products"
    }

    fn bid(&self, reduction: &Reduction<R, Algebra<R>>) -> Bid {
        let (algebra, quotient) = (&*reduction.basis, reduction.basis.quotient());
        let applies = reduction.grading == Grading::Graded
            && quotient.is_principal()
            && quotient.modulus.is_empty()
            && !quotient.is_recording();
        let is_promising = || {
            let pays = |length: usize| self.subduction >= SUBDUCTION_PER_SHORT_TERM * length as u64;
            algebra.has_reduced_products() || algebra.short_length().is_some_and(pays)
        };
        Bid::preferred_if(applies && !self.waits && is_promising()).only_if(applies)
    }

    fn advance(
        &mut self,
        reduction: &mut Reduction<R, Algebra<R>>,
        control: &Control,
    ) -> Result<Turn<Vec<Reducta<R>>>, Stop> {
        let (algebra, components) = (&mut *reduction.basis, &reduction.round.components);
        algebra.reduce_products();
        let algebra = &*algebra;
        let reducta = parallel::try_map(components, control, |component| {
            let remainders = algebra.remainders(&component.critical, control)?;
            let all = remainders
                .into_iter()
                .chain(component.given.iter().cloned());
            Matrix::new(algebra, control).reducta(&Vec::from_iter(all.map(Candidate::Given)))
        });
        reducta.map(Turn::Answered)
    }
}
