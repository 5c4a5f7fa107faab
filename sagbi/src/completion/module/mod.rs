//! The route to a basis through the module over the pure powers.

mod reading;

use std::sync::Arc;

use sagbi_control::unstable::{Bid, Meter, Metered, Route, Turn};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_groebner_r::unstable::pure_powers::{PurePowers, Span};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use self::reading::Reading;

use super::question::Completing;
use sagbi_subduction::construction::{Construction, Grading, Growing, Pass, State};
use sagbi_subduction::element::Element;

/// The work on the reduced basis of an algebra, or of an ideal in it.
#[derive(Clone, Debug)]
pub struct ModuleBasis<R: Ring> {
    span: Span<R>,
    /// The reading up to a degree, or of all.
    reading: Option<(Option<u64>, Reading<R>)>,
}

impl<R: Ring> ModuleBasis<R> {
    /// What explanations call the route.
    pub const ROUTE: &'static str = "module";

    /// The start, for the module that `generators` span over the algebra.
    fn new(
        algebra: &PurePowers<R>,
        generators: &[Poly<R>],
        grading: Grading,
    ) -> Result<Self, Stop> {
        let given = generators.iter().map(|f| vec![f.clone()]).collect();
        Ok(Self {
            span: Span::new(algebra, None, grading, given)?,
            reading: None,
        })
    }

    /// The bid of the route beside a construction.
    pub fn bid<B: Growing<R>>(construction: &Construction<R, B>, bound: Option<u64>) -> Bid {
        let quotient = construction.basis.quotient();
        let applies = quotient.modulus.is_empty()
            && !quotient.is_recording()
            && !construction.has_passed(bound);
        let [own, _] = Self::ranks(quotient.coefficients(), construction.grading(), bound);
        own.steady().only_if(applies)
    }

    /// The bid of a construction beside this route.
    pub fn rival_bid<B: Growing<R>>(construction: &Construction<R, B>, bound: Option<u64>) -> Bid {
        let ring = construction.basis.quotient().coefficients();
        Self::ranks(ring, construction.grading(), bound)[1]
    }

    /// The ranks of a route through the module, and of one through a construction. Where the module applies it is rarely
    /// much slower, and often faster by powers of ten.
    pub fn ranks(ring: &R, grading: Grading, bound: Option<u64>) -> [Bid; 2] {
        let has_parameters = (ring.as_coordinates()).is_some_and(|c| c.parameter_count() > 0);
        match grading {
            // Without a grading the module cannot keep to a bound.
            Grading::Filtered if bound.is_some() => [Bid::POSSIBLE; 2],
            // Here the steps of a construction hide much work inside the ring.
            _ if has_parameters || ring.as_principal().is_none() => [Bid::LIKELY, Bid::LAST_RESORT],
            // Here coefficients do not swell, or the route `primes` gets round that.
            Grading::Filtered if ring.is_field() => [Bid::POSSIBLE; 2],
            _ => [Bid::LIKELY, Bid::POSSIBLE],
        }
    }

    /// A turn of the route, which keeps its work in `slot` for as long as that may be needed.
    pub fn advance<B: Growing<R>>(
        slot: &mut Option<Self>,
        (algebra, generators): (&PurePowers<R>, &[Poly<R>]),
        basis: Option<Outcome<&[Arc<Element<R>>]>>,
        construction: &mut Construction<R, B>,
        control: &Control,
    ) -> Result<Turn<Pass>, Stop> {
        let complete = || {
            let work = match &mut *slot {
                Some(work) => work,
                none => {
                    control.charge(algebra.least_steps())?;
                    none.insert(Self::new(algebra, generators, construction.grading())?)
                }
            };
            work.complete(construction, basis, control)
        };
        let turn = match complete() {
            Err(Stop::DegreeLimit) => Turn::GivesUp,
            end => end.map(|()| Turn::Answered(Pass::Made))?,
        };
        slot.take_if(|_| turn == Turn::GivesUp || construction.has_passed(None));
        Ok(turn)
    }

    /// Finds the reduced basis, or that up to the degree bound if all is graded, and puts it in place of
    /// that of `construction`. For an ideal, `algebra` is the algebra's basis, which is partial if it ends
    /// at that bound.
    fn complete<B: Growing<R>>(
        &mut self,
        construction: &mut Construction<R, B>,
        algebra: Option<Outcome<&[Arc<Element<R>>]>>,
        control: &Control,
    ) -> Result<(), Stop> {
        let meter = &mut Meter::new(control);
        let bound = control
            .degree_bound()
            .filter(|_| construction.grading() == Grading::Graded);
        let is_all = self.span.run_to(bound, meter)?;
        let bound = bound.filter(|_| !is_all || matches!(algebra, Some(Outcome::Partial(..))));
        let lead = |h: &Arc<Element<R>>| (h.lead.clone(), h.leading_coefficient().clone());
        let algebra: Option<Vec<_>> =
            algebra.map(|basis| basis.so_far().iter().map(lead).collect());
        self.reading.take_if(|(former, _)| *former != bound);
        let reading = match &mut self.reading {
            Some((_, reading)) => reading,
            none => {
                &mut none
                    .insert((bound, Reading::new(&mut self.span, bound, meter)?))
                    .1
            }
        };
        let basis = reading.finish(&mut self.span, algebra.as_deref(), meter)?;
        self.reading = None;
        let pending = construction
            .generators()
            .filter(|f| bound.is_some_and(|bound| f.degree > bound));
        construction.restore(State {
            basis,
            pending: pending.map(|f| f.poly.clone()).collect(),
            next_degree: bound.map_or(State::<R>::FINAL, |bound| bound.saturating_add(1)),
        });
        Ok(())
    }
}

/// The route to the SAGBI basis.
#[derive(Clone, Debug)]
pub(crate) struct ByModule<R: Ring> {
    generators: Arc<[Poly<R>]>,
    algebra: Option<PurePowers<R>>,
    work: Option<ModuleBasis<R>>,
}

impl<R: Ring> ByModule<R> {
    pub(crate) fn new(generators: &Arc<[Poly<R>]>) -> Self {
        Self {
            generators: Arc::clone(generators),
            algebra: None,
            work: None,
        }
    }

    /// The pure powers, if the generators or the basis so far have them.
    pub(crate) fn look_at<B: Growing<R>>(
        &mut self,
        construction: &Construction<R, B>,
    ) -> Option<&PurePowers<R>> {
        let quotient = construction.basis.quotient();
        if self.algebra.is_none() && quotient.modulus.is_empty() {
            let members = construction.elements().iter().map(|h| &h.poly);
            self.algebra = PurePowers::find(&quotient.ring, &self.generators, members);
        }
        self.algebra.as_ref()
    }
}

impl<R: Ring> Route<Completing<'_, R>, Pass> for ByModule<R> {
    fn name(&self) -> &'static str {
        ModuleBasis::<R>::ROUTE
    }

    fn bid(&self, completing: &Completing<R>) -> Bid {
        ModuleBasis::bid(completing.construction, completing.bound).only_if(self.algebra.is_some())
    }

    fn advance(
        &mut self,
        completing: &mut Completing<R>,
        control: &Control,
    ) -> Result<Turn<Pass>, Stop> {
        let algebra = self.algebra.as_ref().expect("it bids only then");
        ModuleBasis::advance(
            &mut self.work,
            (algebra, &[algebra.ring().one()]),
            None,
            completing.construction,
            control,
        )
    }
}
