//! The routes to the relations among the generators.

use sagbi_control::unstable::steps::FIRST_TURN;
use sagbi_control::unstable::{Bid, Route, Turn};
use sagbi_control::{Control, Stop};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use super::Presentation;
use super::kernels::{Kernels, Purpose};
use super::minimal::Selection;
use super::parameters::fill_gaps;
use super::saturation::Saturation;
use crate::Subalgebra;
use crate::completion::Goal;
use crate::subalgebra::Keep;
use sagbi_subduction::construction::Grading;
use sagbi_subduction::quotient::Reducing;
use sagbi_subduction::reduction::characteristic;
use sagbi_subduction::selection::for_each_degree;

/// The shares of the routes to the relations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Shares {
    /// That of `basis`, whose recorded steps mostly swell.
    basis: u64,
    /// That of `kernels`, and that where its first relation will be all. Otherwise it seldom ends by itself, but
    /// `counting` goes on from its relations, and a stopped run shows them.
    kernels: [u64; 2],
    /// That of `counting`, and that once the basis is complete.
    counting: [u64; 2],
    /// That of `elimination`.
    elimination: u64,
    /// That of `saturation`, where that applies.
    saturation: u64,
}

impl Shares {
    /// Over a field without a grading, where F4 nearly always wins.
    const FILTERED: Self = Self::of(1, [1, 4], [1, 1], 16);
    /// The same, if one relation will be all and other weights grade it. Its products are then few.
    const ONE_WITH_WEIGHTS: Self = Self::of(1, [1, 32], [1, 1], 8);
    /// Over a field, for forms that are hardly more than the variables. Any route may win.
    const FEW_FORMS: Self = Self::of(1, [2, 8], [8, 8], 16);
    /// The same in characteristic 0, where `elimination` lifts a whole Gröbner basis and `counting` only what is needed.
    const FEW_SWELLING_FORMS: Self = Self::of(1, [2, 8], [8, 64], 16);
    /// For few forms with a complete basis, if one relation will be all. Its recorded steps are then few.
    const ONE_AMONG_FORMS: Self = Self::of(16, [2, 8], [8, 8], 16);
    /// For more forms, whose tags make elimination slow. With a complete basis, the other routes would do the work of
    /// `counting` and more.
    const MANY_FORMS: Self = Self::of(2, [2, 2], [8, 128], 2);
    /// Over a ring, where a count proves nothing.
    const OVER_A_RING: Self = Self::of(2, [1, 1], [1, 1], 8).with_saturation(4);
    /// The same for few generators, where `saturation` applies. It wins nearly all that take `elimination` long.
    const FEW_OVER_A_RING: Self = Self::of(2, [1, 1], [2, 2], 2).with_saturation(64);
    /// Over a ring of parameters, whose work the steps of the other routes hide.
    const WITH_PARAMETERS: Self = Self::of(2, [1, 1], [1, 1], 32);
    /// Over any ring, if one relation will be all. No other need then be lifted, or compared with it.
    const ONE_OVER_A_RING: Self = Self::of(8, [1, 32], [1, 1], 2).with_saturation(8);

    const fn with_saturation(self, saturation: u64) -> Self {
        Self { saturation, ..self }
    }

    const fn of(basis: u64, kernels: [u64; 2], counting: [u64; 2], elimination: u64) -> Self {
        Self {
            basis,
            kernels,
            counting,
            elimination,
            saturation: 1,
        }
    }
}
/// The share over a ring of a route that has generators of all relations, and has only to leave out the needless ones.
const SELECTING_SHARE: u64 = 256;
/// The steps, for each unit of its share, that the other routes get before `saturation`. Where they end that soon, their
/// relations are the shorter.
const SATURATION_DELAY: u64 = FIRST_TURN;
/// Forms are few if they outnumber the variables by at most this.
const FEW_SPARE_GENERATORS: usize = 4;
/// The steps, for each unit of its share, that `elimination` gets before those are looked for.
const WEIGHTS_DELAY: u64 = FIRST_TURN / 3;
/// The share of `kernels` under a bound on the number of factors, where it is sure to end.
const LENGTH_SHARE: u64 = 32;
/// The share of `parameters`, which soon gives up where it does not apply.
const PARAMETERS_SHARE: u64 = 8;

/// The question, and the work on it.
pub(super) struct Search<'a, R: Ring> {
    pub(super) algebra: &'a mut Subalgebra<R>,
    pub(super) work: &'a mut Presentation<R>,
    /// What stands for each generator in a relation.
    pub(super) images: Vec<Poly<R>>,
    /// The most factors that a term of a wanted relation has.
    pub(super) length: Option<u64>,
    /// The relations of the last route that came to an end, or to the bound.
    pub(super) found: Vec<Poly<R>>,
}

/// The answer says whether the relations are all, and not only all that were wanted.
type Ending = Result<Turn<bool>, Stop>;

impl<R: Ring> Search<'_, R> {
    fn shares(&self) -> Shares {
        let (ring, is_graded) = (self.algebra.ring(), self.algebra.is_homogeneous());
        let is_principal = (self.work.kernels.as_ref()).is_some_and(Kernels::is_principal);
        let has_weights = (self.work.kernels.as_ref()).is_some_and(|k| k.is_homogeneous);
        let are_few =
            self.algebra.generators().len() <= ring.variables().len() + FEW_SPARE_GENERATORS;
        let has_parameters =
            (ring.coefficients().as_coordinates()).is_some_and(|basis| basis.parameter_count() > 0);
        match ring.coefficients().is_field() {
            true if !is_graded && is_principal && has_weights => Shares::ONE_WITH_WEIGHTS,
            true if !is_graded => Shares::FILTERED,
            true if are_few && is_principal && self.work.is_finite => Shares::ONE_AMONG_FORMS,
            true if are_few && characteristic(ring.coefficients()) == 0 => {
                Shares::FEW_SWELLING_FORMS
            }
            true if are_few => Shares::FEW_FORMS,
            true => Shares::MANY_FORMS,
            false if is_principal => Shares::ONE_OVER_A_RING,
            false if has_parameters => Shares::WITH_PARAMETERS,
            false if are_few && Saturation::applies(self.algebra) => Shares::FEW_OVER_A_RING,
            false => Shares::OVER_A_RING,
        }
    }

    /// Turns with this share, after a first one of `elimination` where that is the favourite.
    fn after_elimination(&self, share: u64) -> Bid {
        let is_behind = self.length.is_none() && self.shares() == Shares::FILTERED;
        let cost = if is_behind { share * FIRST_TURN } else { 0 };
        Bid::Turns { share, cost }
    }

    /// Whether `kernels` may take the lead from `elimination`, by finding that one relation is all and has a grading.
    fn may_have_weights(&self) -> bool {
        self.length.is_none()
            && self.shares() == Shares::FILTERED
            && self.algebra.generators().len() <= self.algebra.ring().variables().len() + 1
    }

    /// Whether a route to all relations can still help.
    fn wants_all(&self) -> bool {
        self.work.all.is_none()
    }

    /// The bound of `control`, if it says exactly which relations are wanted.
    fn exact_bound(&self, control: &Control) -> Option<u64> {
        (control.degree_bound()).filter(|_| self.algebra.is_homogeneous())
    }

    fn kernels(&mut self, control: &Control) -> Result<&mut Kernels<R>, Stop> {
        let (length, is_rough) = (self.length, false);
        if let Some(other) = self.work.kernels.take_if(|k| k.length != length) {
            (self.work.shelved).push((other.stages(), other.selection.kept));
        }
        if self.work.kernels.is_none() {
            let purpose = Purpose { length, is_rough };
            self.work.kernels = Some(self.work.kernels_for(self.algebra, purpose, control)?);
            (self.work.count, self.work.parameters) = Default::default();
        }
        Ok(self.work.kernels.as_mut().expect("just made"))
    }

    /// Ends with the relations of the kernels.
    fn by_kernels(&mut self, end: Result<bool, Stop>) -> Ending {
        self.found = self
            .work
            .kernels
            .iter()
            .flat_map(|k| &k.selection.kept)
            .cloned()
            .collect();
        end.map(Turn::Answered)
    }

    /// Finds the needed ones among generators of the relations.
    fn select(&mut self, relations: Vec<Poly<R>>, control: &Control) -> Result<(), Stop> {
        let grading = self.algebra.plain.construction.grading();
        let mut selection = Selection::new(self.algebra.generator_ring(), grading);
        selection.offer_basis(relations, &control.clone().max_degree(None))?;
        self.found = selection.kept;
        Ok(())
    }

    /// Likewise for generators of all relations, from this route. Forms take long, so that work outlasts the turn.
    fn select_all(&mut self, route: &'static str, all: Vec<Poly<R>>, control: &Control) -> Ending {
        if self.algebra.plain.construction.grading() == Grading::Filtered {
            return self.select(all, control).map(|()| Turn::Answered(true));
        }
        let start = || {
            (
                route,
                Selection::new(self.algebra.generator_ring(), Grading::Graded),
            )
        };
        let (_, selection) = self.work.selecting.get_or_insert_with(start);
        selection.offer_basis(all, &control.clone().max_degree(None))?;
        self.found = selection.kept.clone();
        Ok(Turn::Answered(true))
    }

    /// The share of a route, which grows over a ring once it has only to select.
    fn share_of(&self, route: &str, share: u64) -> u64 {
        let is_selecting = (self.work.selecting.as_ref()).is_some_and(|(first, _)| *first == route);
        match is_selecting && !self.algebra.ring().coefficients().is_field() {
            true => SELECTING_SHARE,
            false => share,
        }
    }

    /// Finds the relations in what reduced to zero during a run that ended with `end`.
    pub(super) fn lift(&mut self, end: Result<(), Stop>, control: &Control) -> Result<(), Stop> {
        let ring = self.algebra.generator_ring().clone();
        let construction = &self.algebra.completion(Keep::Expressions).construction;
        let (quotient, grading) = (construction.basis.quotient(), construction.grading());
        let mut selection = Selection::new(&ring, grading);
        let offer = |_, nodes: &[_], control: &Control| {
            selection.offer(
                &quotient.evaluate(nodes, &ring, &|k| self.images[k].clone(), control)?,
                control,
            )
        };
        let end = for_each_degree(&construction.zeros(), grading, end, control, offer);
        self.found = selection.kept;
        end
    }
}

/// Whether the algebra's basis is worth following: to the bound, or else to its end.
fn follows_basis<R: Ring>(algebra: &mut Subalgebra<R>, control: &Control) -> Result<bool, Stop> {
    Ok(control.degree_bound().is_some() || algebra.plain.reach(Goal::EndIfFinite, control)?)
}

/// The representations of the relations among the leading terms of a basis.
pub(super) struct ByBasis;

impl<R: Ring> Route<Search<'_, R>, bool> for ByBasis {
    fn name(&self) -> &'static str {
        "basis"
    }

    fn bid(&self, search: &Search<R>) -> Bid {
        search
            .after_elimination(search.shares().basis)
            .only_if(search.wants_all())
    }

    fn advance(&mut self, search: &mut Search<R>, control: &Control) -> Ending {
        if !follows_basis(search.algebra, control)? {
            return Ok(Turn::GivesUp);
        }
        match search.algebra.completion(Keep::Expressions).run(control) {
            end @ (Ok(()) | Err(Stop::MaxDegree)) => {
                search.lift(end, control).map(|()| Turn::Answered(true))
            }
            Err(stop) => Err(stop),
        }
    }
}

/// Linear algebra in every degree. It ends by itself only if there are no more degrees, or one relation is all.
pub(super) struct ByKernels;

impl<R: Ring> Route<Search<'_, R>, bool> for ByKernels {
    fn name(&self) -> &'static str {
        "kernels"
    }

    fn bid(&self, search: &Search<R>) -> Bid {
        let kernels = search.work.kernels.as_ref();
        if kernels.is_none() && search.may_have_weights() {
            let cost = WEIGHTS_DELAY;
            return Bid::Turns { share: 1, cost };
        } else if kernels.is_some_and(|k| k.is_whole) {
            // Another route has done the last stage.
            return Bid::Steady(u64::MAX);
        }
        let will_end = kernels.is_some_and(|k| k.is_principal() && k.is_quick());
        search.after_elimination(match search.length {
            Some(_) => LENGTH_SHARE,
            None => search.shares().kernels[usize::from(will_end)],
        })
    }

    fn advance(&mut self, search: &mut Search<R>, control: &Control) -> Ending {
        if search.work.kernels.is_none() && search.may_have_weights() {
            return search.kernels(control).map(|_| Turn::Continues);
        }
        let bound = search.exact_bound(control).unwrap_or(u64::MAX);
        let kernels = search.kernels(control)?;
        match kernels.next {
            _ if kernels.is_whole => search.by_kernels(Ok(true)),
            None => search.by_kernels(Ok(false)),
            Some(stage) if stage > bound => search.by_kernels(Err(Stop::MaxDegree)),
            Some(stage) => match kernels.advance(stage, &control.clone().max_degree(None)) {
                Ok(true) if kernels.is_whole => search.by_kernels(Ok(true)),
                Ok(true) => Ok(Turn::Continues),
                Ok(false) if kernels.length.is_some() => Err(Stop::Memory),
                Ok(false) | Err(Stop::DegreeLimit) => Ok(Turn::GivesUp),
                Err(stop) => Err(stop),
            },
        }
    }
}

/// Linear algebra in just those degrees in which a graded basis says that relations may be missing.
pub(super) struct ByCounting;

impl ByCounting {
    /// The first degree from this one in which a generator lies, or `I(Lt H)` needs one.
    fn next_degree<R: Ring>(
        algebra: &mut Subalgebra<R>,
        from: u64,
        control: &Control,
    ) -> Result<Option<u64>, Stop> {
        let given = algebra
            .generators()
            .iter()
            .chain(algebra.modulus())
            .map(Poly::degree);
        let given = given.chain([0]).filter(|&degree| degree >= from).min();
        let critical = (algebra.plain.construction).next_critical_degree(from, control)?;
        Ok(given.into_iter().chain(critical).min())
    }

    /// Whether the relations so far leave no more in a degree than the algebra has.
    fn is_filled<R: Ring>(
        search: &mut Search<R>,
        degree: u64,
        control: &Control,
    ) -> Result<bool, Stop> {
        let Search { algebra, work, .. } = search;
        let kept = &work.kernels.as_ref().expect("at work").selection.kept;
        if kept.is_empty() || !algebra.ring().coefficients().is_field() {
            return Ok(false);
        }
        let rank = algebra.rank_in(degree, work.is_finite, control)?;
        let degrees = Vec::from_iter(algebra.generators().iter().map(Poly::degree));
        let ring = (algebra.generator_ring(), &degrees[..]);
        work.count.leaves(&rank, ring, kept, degree, control)
    }
}

impl<R: Ring> Route<Search<'_, R>, bool> for ByCounting {
    fn name(&self) -> &'static str {
        "counting"
    }

    fn bid(&self, search: &Search<R>) -> Bid {
        let applies = search.algebra.is_homogeneous() && search.length.is_none();
        Bid::share(search.shares().counting[usize::from(search.work.is_finite)]).only_if(applies)
    }

    fn advance(&mut self, search: &mut Search<R>, control: &Control) -> Ending {
        if !follows_basis(search.algebra, control)? {
            return Ok(Turn::GivesUp);
        }
        let end = match search.algebra.plain.run(control) {
            end @ (Ok(()) | Err(Stop::MaxDegree)) => end,
            Err(stop) => return Err(stop),
        };
        if end.is_ok() && !std::mem::replace(&mut search.work.is_finite, true) {
            return Ok(Turn::Continues);
        }
        // Beyond the bound, a complete basis tells whether anything is left.
        let bound = control.degree_bound().filter(|_| end.is_err());
        let (within, free) = (
            control.clone().max_degree(bound),
            control.clone().max_degree(None),
        );
        while let Some(from) = search.kernels(control)?.next {
            if search.kernels(control)?.is_whole {
                return search.by_kernels(Ok(true));
            }
            let Some(degree) = Self::next_degree(search.algebra, from, &within)? else {
                break;
            };
            if control.degree_bound().is_some_and(|bound| degree > bound) {
                return search.by_kernels(Err(Stop::MaxDegree));
            } else if Self::is_filled(search, degree, &free)? {
                search.kernels(control)?.next = Some(degree + 1);
            } else if !search.kernels(control)?.advance(degree, &free)? {
                return Ok(Turn::GivesUp);
            }
        }
        search.by_kernels(end.map(|()| true))
    }
}

/// Linear algebra in just those degrees in which a system of parameters says that relations may be missing.
pub(super) struct ByParameters;

impl<R: Ring> Route<Search<'_, R>, bool> for ByParameters {
    fn name(&self) -> &'static str {
        "parameters"
    }

    fn bid(&self, search: &Search<R>) -> Bid {
        let applies = search.algebra.is_homogeneous()
            && search.algebra.modulus().is_empty()
            && search.algebra.ring().coefficients().is_field()
            && search.length.is_none();
        Bid::share(PARAMETERS_SHARE).only_if(applies)
    }

    fn advance(&mut self, search: &mut Search<R>, control: &Control) -> Ending {
        search.kernels(control)?;
        let Presentation {
            kernels,
            parameters,
            ..
        } = &mut *search.work;
        match fill_gaps(
            search.algebra,
            kernels.as_mut().expect("just made"),
            parameters,
            control,
        ) {
            Ok(Some(_)) => search.by_kernels(Ok(true)),
            Ok(None) => Ok(Turn::GivesUp),
            Err(Stop::MaxDegree) => search.by_kernels(Err(Stop::MaxDegree)),
            Err(stop) => Err(stop),
        }
    }
}

/// The part without the variables of the ideal of all `y_i - f_i`.
pub(super) struct ByTagVariables;

impl ByTagVariables {
    const NAME: &str = "elimination";
}

impl<R: Ring> Route<Search<'_, R>, bool> for ByTagVariables {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    fn bid(&self, search: &Search<R>) -> Bid {
        let share = search.share_of(Self::NAME, search.shares().elimination);
        Bid::Steady(share).only_if(search.wants_all())
    }

    fn advance(&mut self, search: &mut Search<R>, control: &Control) -> Ending {
        let (algebra, ring) = (&*search.algebra, search.algebra.generator_ring());
        let elimination = search.work.elimination(algebra);
        let bound = control.degree_bound().filter(|_| algebra.is_homogeneous());
        let kernel = elimination.kernel(&control.clone().max_degree(bound));
        let end = match kernel.end() {
            Err(Stop::DegreeLimit) => return Ok(Turn::GivesUp),
            Err(stop) if stop != Stop::MaxDegree => return Err(stop),
            end => end,
        };
        let mut relations = kernel.so_far();
        if algebra.generators().iter().any(Poly::is_constant) {
            (relations.iter_mut()).for_each(|p| *p = p.evaluate(ring, &search.images));
        }
        match end {
            Ok(()) => search.select_all(Self::NAME, relations, control),
            Err(stop) => search.select(relations, control).and(Err(stop)),
        }
    }
}

/// The relations over the field of fractions, and what some primes need beyond those.
pub(super) struct BySaturation;

impl BySaturation {
    const NAME: &str = "saturation";
}

impl<R: Ring> Route<Search<'_, R>, bool> for BySaturation {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    fn bid(&self, search: &Search<R>) -> Bid {
        let share = search.share_of(Self::NAME, search.shares().saturation);
        let cost = share * SATURATION_DELAY;
        Bid::Turns { share, cost }
            .only_if(search.wants_all() && Saturation::applies(search.algebra))
    }

    fn advance(&mut self, search: &mut Search<R>, control: &Control) -> Ending {
        let work = (search.work.saturation).get_or_insert_with(|| Saturation::new(search.algebra));
        match work.run(search.algebra.generator_ring(), control) {
            Err(Stop::DegreeLimit) => Ok(Turn::GivesUp),
            relations => search.select_all(Self::NAME, relations?, control),
        }
    }
}
