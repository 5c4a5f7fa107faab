//! The routes to the relations among the generators.

use sagbi_control::unstable::Turn;
use sagbi_control::{Control, Stop};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;
use sagbi_subduction::construction::Grading;
use sagbi_subduction::quotient::Reducing;
use sagbi_subduction::selection::for_each_degree;

use super::kernels::{Kernels, Purpose};
use super::minimal::Selection;
use super::parameters::fill_gaps;
use super::{Presentation, birational, saturation, toric};
use crate::completion::Goal;
use crate::generated::{Generated, Keep};

pub(super) const ELIMINATION: &str = "elimination";
pub(super) const SATURATION: &str = "saturation";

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
type Ending = sagbi_control::unstable::Ending<bool>;

impl<R: Ring> Search<'_, R> {
    fn kernels(&mut self, control: &Control) -> Result<&mut Kernels<R>, Stop> {
        let (length, is_rough) = (self.length, false);
        if let Some(other) = self.work.kernels.take_if(|k| k.length != length) {
            (self.work.shelved).push((other.stages(), other.selection.kept));
        }
        if self.work.kernels.is_none() {
            let purpose = Purpose { length, is_rough };
            self.work.kernels = Some(self.work.kernels_for(self.algebra, purpose, control)?);
            (self.work.count, self.work.parameters, self.work.unproved) = Default::default();
        }
        Ok(self.work.kernels.as_mut().expect("just made"))
    }

    /// Ends with the relations of the kernels.
    fn end_with_kernels(&mut self, end: Result<bool, Stop>) -> Ending {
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

    /// One pass of a construction that is followed to the bound, or else to its end. A turn that ends between two passes loses
    /// no work. The answer is how the construction has ended, and the route gives up if that looks endless.
    fn follow_basis(
        &mut self,
        keep: Keep,
        control: &Control,
    ) -> Result<Turn<Result<(), Stop>>, Stop> {
        if control.degree_bound().is_none() {
            match self.algebra.plain.step(Goal::EndIfFinite, control)? {
                None => return Ok(Turn::Continues),
                Some(false) => return Ok(Turn::GivesUp),
                Some(true) => {}
            }
        }
        match self.algebra.completion(keep).step(Goal::Basis, control) {
            Ok(None) => Ok(Turn::Continues),
            Ok(Some(_)) => Ok(Turn::Answered(Ok(()))),
            Err(Stop::MaxDegree) => Ok(Turn::Answered(Err(Stop::MaxDegree))),
            Err(stop) => Err(stop),
        }
    }

    /// The representations of the relations among the leading terms of a basis.
    pub(super) fn by_basis(&mut self, control: &Control) -> Ending {
        let turn = self.follow_basis(Keep::Expressions, control)?;
        turn.and_then(|end| self.lift(end, control).map(|()| Turn::Answered(true)))
    }

    /// Linear algebra in every degree. It ends by itself only if there are no more degrees, or one relation is all.
    pub(super) fn by_kernels(&mut self, control: &Control) -> Ending {
        if self.work.kernels.is_none() {
            // What the start finds out about the relations may change the favourite.
            return self.kernels(control).map(|_| Turn::Continues);
        }
        let bound = self.bound.unwrap_or(u64::MAX);
        let kernels = self.kernels(control)?;
        match kernels.next {
            _ if kernels.is_whole => self.end_with_kernels(Ok(true)),
            None => self.end_with_kernels(Ok(false)),
            Some(stage) if stage > bound => self.end_with_kernels(Err(Stop::MaxDegree)),
            Some(stage) => match kernels.advance(stage, &control.clone().max_degree(None)) {
                Ok(true) if kernels.is_whole => self.end_with_kernels(Ok(true)),
                Ok(true) => Ok(Turn::Continues),
                Ok(false) if kernels.length.is_some() => Err(Stop::Memory),
                Ok(false) | Err(Stop::DegreeLimit) => Ok(Turn::GivesUp),
                Err(stop) => Err(stop),
            },
        }
    }

    /// Linear algebra in just those degrees in which a graded basis says that relations may be missing.
    pub(super) fn by_counting(&mut self, control: &Control) -> Ending {
        (self.follow_basis(Keep::Basis, control)?).and_then(|end| self.count(end, control))
    }

    /// One more of those degrees, after a construction that came to this `end`.
    fn count(&mut self, end: Result<(), Stop>, control: &Control) -> Ending {
        if end.is_ok() && !std::mem::replace(&mut self.work.is_finite, true) {
            return Ok(Turn::Continues);
        }
        // Beyond the bound, a complete basis tells whether anything is left.
        let bound = control.degree_bound().filter(|_| end.is_err());
        let (within, free) = (
            control.clone().max_degree(bound),
            control.clone().max_degree(None),
        );
        let Kernels { next, is_whole, .. } = *self.kernels(control)?;
        let next = next
            .filter(|_| !is_whole)
            .map(|from| self.next_degree(from, &within));
        let Some(degree) = next.transpose()?.flatten() else {
            return self.end_with_kernels(if is_whole {
                Ok(true)
            } else {
                end.map(|()| true)
            });
        };
        if control.degree_bound().is_some_and(|bound| degree > bound) {
            return self.end_with_kernels(Err(Stop::MaxDegree));
        } else if self.is_filled(degree, &free)? {
            self.kernels(control)?.next = Some(degree + 1);
        } else if !self.kernels(control)?.advance(degree, &free)? {
            return Ok(Turn::GivesUp);
        }
        Ok(Turn::Continues)
    }

    /// The first degree from this one in which a generator lies, or `I(Lt H)` needs one.
    fn next_degree(&mut self, from: u64, control: &Control) -> Result<Option<u64>, Stop> {
        let Generated {
            generators,
            modulus,
            plain,
            ..
        } = self.algebra;
        let given = generators.iter().chain(&*modulus).map(Poly::degree);
        let given = given.chain([0]).filter(|&degree| degree >= from).min();
        let critical = plain.construction.next_critical_degree(from, control)?;
        Ok(given.into_iter().chain(critical).min())
    }

    /// Whether the relations so far leave no more in a degree than the algebra has.
    fn is_filled(&mut self, degree: u64, control: &Control) -> Result<bool, Stop> {
        let Search { algebra, work, .. } = self;
        let kept = &work.kernels.as_ref().expect("at work").selection.kept;
        if kept.is_empty() || !algebra.ring().coefficients().is_field() {
            return Ok(false);
        }
        let rank = algebra.rank_in(degree, work.is_finite, control)?;
        let degrees = Vec::from_iter(algebra.generators.iter().map(Poly::degree));
        let ring = (&algebra.generator_ring, &degrees[..]);
        work.count.leaves(&rank, ring, kept, degree, control)
    }

    /// Linear algebra in just those degrees in which a system of parameters says that relations may be missing.
    pub(super) fn by_parameters(&mut self, control: &Control) -> Ending {
        self.kernels(control)?;
        let Presentation {
            kernels,
            parameters,
            ..
        } = &mut *self.work;
        match fill_gaps(
            self.algebra,
            kernels.as_mut().expect("just made"),
            parameters,
            control,
        ) {
            Ok(Some(_)) => self.end_with_kernels(Ok(true)),
            Ok(None) => Ok(Turn::GivesUp),
            Err(Stop::MaxDegree) => self.end_with_kernels(Err(Stop::MaxDegree)),
            Err(stop) => Err(stop),
        }
    }

    /// Linear algebra in every degree, until its relations can be solved for all but independent generators.
    pub(super) fn by_solving(&mut self, control: &Control) -> Ending {
        if self.has_untried_relations() {
            let kernels = self.work.kernels.as_mut().expect("they found relations");
            let kept = &kernels.selection.kept;
            kernels.is_whole |= birational::are_all(kept, &self.algebra.generators, control)?;
            self.work.unproved = kept.len();
            if !kernels.is_whole {
                return Ok(Turn::Continues);
            }
        }
        self.by_kernels(control)
    }

    /// Whether the kernels have found relations since [`Search::by_solving`] last tried them.
    pub(super) fn has_untried_relations(&self) -> bool {
        let kernels = self.work.kernels.as_ref().filter(|k| k.length.is_none());
        kernels.is_some_and(|k| k.selection.kept.len() > self.work.unproved)
    }

    /// The part without the variables of the ideal of all `y_i - f_i`.
    pub(super) fn by_tag_variables(&mut self, control: &Control) -> Ending {
        let (algebra, ring) = (&*self.algebra, &self.algebra.generator_ring);
        let elimination = self.work.elimination(algebra);
        let kernel = elimination.kernel(&control.clone().max_degree(self.bound));
        let end = match kernel.end() {
            Err(Stop::DegreeLimit) => return Ok(Turn::GivesUp),
            Err(stop) if stop != Stop::MaxDegree => return Err(stop),
            end => end,
        };
        let mut relations = kernel.so_far();
        if algebra.generators.iter().any(Poly::is_constant) {
            (relations.iter_mut()).for_each(|p| *p = p.evaluate(ring, &self.images));
        }
        match end {
            Ok(()) => self.select_all(ELIMINATION, relations, control),
            Err(stop) => self.select(relations, control).and(Err(stop)),
        }
    }

    /// The binomials of a Markov basis, if the generators are terms.
    pub(super) fn by_markov_basis(&mut self, control: &Control) -> Ending {
        self.found = toric::relations(self.algebra, control)?;
        Ok(Turn::Answered(true))
    }

    /// The relations over the field of fractions, and what some primes need beyond those.
    pub(super) fn by_saturation(&mut self, control: &Control) -> Ending {
        let work = (self.work.saturation).get_or_insert_with(|| saturation::start(self.algebra));
        match work.run(&self.algebra.generator_ring, control) {
            Err(Stop::DegreeLimit) => Ok(Turn::GivesUp),
            relations => self.select_all(SATURATION, relations?, control),
        }
    }
}
