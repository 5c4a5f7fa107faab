//! The routes to the relations among the generators.

use sagbi_control::unstable::steps::FIRST_TURN;
use sagbi_control::unstable::{Bid, Route, Turn};
use sagbi_control::{Control, Stop};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use super::Presentation;
use super::kernels::{Kernels, Purpose};
use super::minimal::Selection;
use super::parameters::{fill_gaps, may_hold_parameters};
use super::saturation;
use crate::completion::Goal;
use crate::generated::Generated;
use crate::generated::Keep;
use sagbi_subduction::construction::Grading;
use sagbi_subduction::quotient::Reducing;
use sagbi_subduction::selection::for_each_degree;

/// Generators are few if they outnumber the variables by at most this. Each further one adds a tag variable to
/// `elimination` and `saturation`, whose cost then grows much faster than that of the other routes.
const FEW_SPARE_GENERATORS: usize = 4;

const BASIS: &str = "basis";
const KERNELS: &str = "kernels";
const COUNTING: &str = "counting";
const ELIMINATION: &str = "elimination";
const SATURATION: &str = "saturation";

/// The question, and the work on it.
pub(super) struct Search<'a, R: Ring> {
    pub(super) algebra: &'a mut Generated<R>,
    pub(super) work: &'a mut Presentation<R>,
    /// What stands for each generator in a relation.
    pub(super) images: Vec<Poly<R>>,
    /// The most factors that a term of a wanted relation has.
    pub(super) length: Option<u64>,
    /// The degree bound, if the input is graded so that it says exactly which relations are wanted.
    pub(super) bound: Option<u64>,
    /// The relations of the last route that came to an end, or to the bound.
    pub(super) found: Vec<Poly<R>>,
}

/// The answer says whether the relations are all, and not only all that were wanted.
type Ending = Result<Turn<bool>, Stop>;

impl<R: Ring> Search<'_, R> {
    fn is_over_a_field(&self) -> bool {
        self.algebra.ring().coefficients().is_field()
    }

    /// The routes that win on most inputs like this one, by what is known of it so far.
    fn favourites(&self) -> &[&'static str] {
        let (is_graded, is_field) = (self.algebra.is_homogeneous(), self.is_over_a_field());
        let are_few = self.algebra.generators.len()
            <= self.algebra.ring().variables().len() + FEW_SPARE_GENERATORS;
        // If one relation will be all, linear algebra ends at it, and a basis has only that one to write out.
        let principal = self.work.kernels.as_ref().filter(|k| k.is_principal());
        match (&self.work.selecting, principal) {
            // This route has generators of all relations, and has only to leave out the needless ones.
            (Some((route, _)), _) if !is_field => std::slice::from_ref(route),
            _ if self.length.is_some() => &[KERNELS],
            (_, Some(kernels)) if !is_field && kernels.is_quick() => &[BASIS, KERNELS],
            (_, Some(_)) if !is_field => &[BASIS, ELIMINATION],
            _ if !is_field && are_few && saturation::applies(self.algebra) => &[SATURATION],
            // Without a grading, the stages of linear algebra are too wide unless other weights grade the generators.
            (_, Some(kernels)) if !is_graded && kernels.is_homogeneous => &[KERNELS],
            _ if !is_field || !is_graded => &[ELIMINATION],
            (_, Some(_)) if !self.work.is_finite => &[BASIS, KERNELS, ELIMINATION],
            _ if !are_few => &[COUNTING],
            // Few generators have few relations, so a complete basis has little to write out.
            _ if self.work.is_finite => &[BASIS, ELIMINATION],
            _ if (self.bound).is_some_and(|bound| self.algebra.may_reach(bound)) => &[BASIS],
            _ => &[COUNTING, ELIMINATION],
        }
    }

    /// The bid of one of the routes that may be a favourite.
    fn bid_of(&self, route: &str) -> Bid {
        match (self.favourites(), route) {
            (favourites, _) if favourites.contains(&route) => Bid::LIKELY,
            // Over a ring a count proves nothing, and `saturation` does the work of `elimination` modulo primes.
            (_, COUNTING) if !self.is_over_a_field() => Bid::LAST_RESORT,
            ([SATURATION], ELIMINATION) => Bid::LAST_RESORT,
            // It would only repeat the construction of `basis`.
            ([BASIS, ..], COUNTING) if !self.work.is_finite => Bid::LAST_RESORT,
            _ => Bid::POSSIBLE,
        }
    }

    /// Whether a route to all relations can still help.
    fn wants_all(&self) -> bool {
        self.work.all.is_none()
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
        let mut selection = Selection::new(&self.algebra.generator_ring, grading);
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
                Selection::new(&self.algebra.generator_ring, Grading::Graded),
            )
        };
        let (_, selection) = self.work.selecting.get_or_insert_with(start);
        selection.offer_basis(all, &control.clone().max_degree(None))?;
        self.found = selection.kept.clone();
        Ok(Turn::Answered(true))
    }

    /// Finds the relations in what reduced to zero during a run that ended with `end`.
    pub(super) fn lift(&mut self, end: Result<(), Stop>, control: &Control) -> Result<(), Stop> {
        let ring = self.algebra.generator_ring.clone();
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
fn follows_basis<R: Ring>(algebra: &mut Generated<R>, control: &Control) -> Result<bool, Stop> {
    Ok(control.degree_bound().is_some() || algebra.plain.reach(Goal::EndIfFinite, control)?)
}

/// The representations of the relations among the leading terms of a basis.
pub(super) struct ByBasis;

impl<R: Ring> Route<Search<'_, R>, bool> for ByBasis {
    fn name(&self) -> &'static str {
        BASIS
    }

    fn bid(&self, search: &Search<R>) -> Bid {
        search.bid_of(BASIS).only_if(search.wants_all())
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
        KERNELS
    }

    fn bid(&self, search: &Search<R>) -> Bid {
        match &search.work.kernels {
            // Another route has done the last stage.
            Some(kernels) if kernels.is_whole => Bid::LIKELY.steady(),
            // With a bound or a single relation it is sure to end.
            Some(kernels)
                if search.bound.is_some() || search.length.is_some() || kernels.is_principal() =>
            {
                search.bid_of(KERNELS)
            }
            // It seldom ends, but `counting` goes on from its relations, and a stopped run shows them.
            Some(_) => Bid::LAST_RESORT,
            None => search.bid_of(KERNELS),
        }
    }

    fn advance(&mut self, search: &mut Search<R>, control: &Control) -> Ending {
        if search.work.kernels.is_none() {
            // What the start finds out about the relations may change the favourite.
            return search.kernels(control).map(|_| Turn::Continues);
        }
        let bound = search.bound.unwrap_or(u64::MAX);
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
        algebra: &mut Generated<R>,
        from: u64,
        control: &Control,
    ) -> Result<Option<u64>, Stop> {
        let given = algebra
            .generators
            .iter()
            .chain(&algebra.modulus)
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
        let degrees = Vec::from_iter(algebra.generators.iter().map(Poly::degree));
        let ring = (&algebra.generator_ring, &degrees[..]);
        work.count.leaves(&rank, ring, kept, degree, control)
    }
}

impl<R: Ring> Route<Search<'_, R>, bool> for ByCounting {
    fn name(&self) -> &'static str {
        COUNTING
    }

    fn bid(&self, search: &Search<R>) -> Bid {
        let applies = search.algebra.is_homogeneous() && search.length.is_none();
        search.bid_of(COUNTING).only_if(applies)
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
            && search.algebra.modulus.is_empty()
            && search.algebra.ring().coefficients().is_field()
            && search.length.is_none();
        Bid::likely_if(!search.work.is_finite)
            .only_if(applies && may_hold_parameters(&search.algebra.generators))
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

impl<R: Ring> Route<Search<'_, R>, bool> for ByTagVariables {
    fn name(&self) -> &'static str {
        ELIMINATION
    }

    fn bid(&self, search: &Search<R>) -> Bid {
        search
            .bid_of(ELIMINATION)
            .steady()
            .only_if(search.wants_all())
    }

    fn advance(&mut self, search: &mut Search<R>, control: &Control) -> Ending {
        let (algebra, ring) = (&*search.algebra, &search.algebra.generator_ring);
        let elimination = search.work.elimination(algebra);
        let kernel = elimination.kernel(&control.clone().max_degree(search.bound));
        let end = match kernel.end() {
            Err(Stop::DegreeLimit) => return Ok(Turn::GivesUp),
            Err(stop) if stop != Stop::MaxDegree => return Err(stop),
            end => end,
        };
        let mut relations = kernel.so_far();
        if algebra.generators.iter().any(Poly::is_constant) {
            (relations.iter_mut()).for_each(|p| *p = p.evaluate(ring, &search.images));
        }
        match end {
            Ok(()) => search.select_all(ELIMINATION, relations, control),
            Err(stop) => search.select(relations, control).and(Err(stop)),
        }
    }
}

/// The relations over the field of fractions, and what some primes need beyond those.
pub(super) struct BySaturation;

impl<R: Ring> Route<Search<'_, R>, bool> for BySaturation {
    fn name(&self) -> &'static str {
        SATURATION
    }

    fn bid(&self, search: &Search<R>) -> Bid {
        // Where the other routes end at once, their relations are the shorter.
        search
            .bid_of(SATURATION)
            .after(FIRST_TURN / 8)
            .only_if(search.wants_all() && saturation::applies(search.algebra))
    }

    fn advance(&mut self, search: &mut Search<R>, control: &Control) -> Ending {
        let work =
            (search.work.saturation).get_or_insert_with(|| saturation::start(search.algebra));
        match work.run(&search.algebra.generator_ring, control) {
            Err(Stop::DegreeLimit) => Ok(Turn::GivesUp),
            relations => search.select_all(SATURATION, relations?, control),
        }
    }
}
