//! The constructions on one ideal or submodule, which follow that of its algebra as it grows.

mod bids;
mod extension;
mod facts;
mod graph;
mod membership;
mod presented;
mod presented_syzygies;
mod vectors;
mod witness;

use sagbi::poly::{FreeModule, Poly, PolyRing};
use sagbi::rings::Ring;
use sagbi::subduction::construction::{Construction, Grading, Pass, State};
use sagbi::subduction::quotient::Reducing;
use sagbi::unstable::{BasisRoutes, Completing, Goal, PurePowers, completion, completion_mut};
use sagbi::{Control, Outcome, Stop, Subalgebra};
use sagbi_control::unstable::Bid;

pub use self::facts::IdealFacts;
pub use self::graph::Graph;
pub use self::presented::{Presented, PresentedFacts, presentation};
use crate::basis::{Base, SgBasis};

/// The bound after this one, for work that goes in stages. Each stage costs a constant multiple of
/// the last where work grows as a power of the degree.
pub(crate) fn next_stage(bound: u64) -> u64 {
    bound.saturating_add(1 + bound / 4)
}

/// What a construction keeps of each element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    /// The polynomial alone.
    Basis,
    /// A record of the steps that led to it, as in the paper.
    Steps,
    /// Its cofactors, in a [`Graph`].
    Cofactors,
}

impl Keep {
    /// The name of the route that runs such a construction.
    pub fn route(self) -> &'static str {
        match self {
            Self::Basis => "basis",
            Self::Steps => "recorded-steps",
            Self::Cofactors => "carried-cofactors",
        }
    }

    /// The bid of that route. Of the two that give cofactors, only the one that suits the ideal takes turns.
    pub fn bid<R: Ring>(self, work: &Work<R>) -> Bid {
        match self == Self::Basis || (self == Self::Steps) == work.steps_stay_small() {
            true => Bid::POSSIBLE,
            false => Bid::RESERVE,
        }
    }
}

/// A construction, and the algebra that it runs over.
#[derive(Clone, Debug)]
pub struct Stage<R: Ring> {
    /// The algebra.
    pub base: Base<R>,
    /// The construction.
    pub construction: Construction<R, SgBasis<R>>,
}

/// An ideal or a submodule, and all work on it.
#[derive(Clone, Debug)]
pub struct Work<R: Ring> {
    pub(crate) algebra: Subalgebra<R>,
    free: Option<FreeModule<R>>,
    pub(crate) generators: Vec<Poly<R>>,
    pub(crate) grading: Grading,
    pub(crate) plain: Option<Stage<R>>,
    pub(crate) routes: BasisRoutes<R>,
    pub(crate) recorded: Option<Stage<R>>,
    pub(crate) graph: Option<Graph<R>>,
    pub(crate) presented: Presented<R>,
}

/// Called after each pass, when the work can be saved. An error ends the run.
pub type Between<'a, R> = &'a mut dyn FnMut(&Work<R>) -> Result<(), Stop>;

impl<R: Ring> Work<R> {
    /// The start, for forms of a `free` module, or else for members of the algebra.
    pub fn new(
        algebra: Subalgebra<R>,
        free: Option<FreeModule<R>>,
        generators: Vec<Poly<R>>,
    ) -> Self {
        Self {
            grading: completion(&algebra)
                .construction
                .grading()
                .and(Grading::of(&generators)),
            algebra,
            free,
            generators,
            plain: None,
            routes: BasisRoutes::default(),
            recorded: None,
            graph: None,
            presented: Presented::new(),
        }
    }

    /// The algebra.
    pub fn algebra(&self) -> &Subalgebra<R> {
        &self.algebra
    }

    /// The algebra, for questions about it.
    pub fn algebra_mut(&mut self) -> &mut Subalgebra<R> {
        &mut self.algebra
    }

    /// Whether [`Work::grading`] is one.
    pub fn is_graded(&self) -> bool {
        self.grading == Grading::Graded
    }

    /// The generators, as given.
    pub fn generators(&self) -> &[Poly<R>] {
        &self.generators
    }

    /// The polynomial ring.
    pub fn ring(&self) -> &PolyRing<R> {
        self.algebra.ring()
    }

    /// Whether the algebra and the generators are homogeneous.
    pub fn grading(&self) -> Grading {
        self.grading
    }

    /// Generators of the algebra with a pure power of each variable, if such are known.
    pub fn pure_powers(&mut self) -> Option<&PurePowers<R>> {
        completion_mut(&mut self.algebra)
            .pure_powers()
            .filter(|_| self.free.is_none())
    }

    /// Whether a record of the steps gives cofactors of moderate size: with a grading, over a field.
    pub fn steps_stay_small(&self) -> bool {
        self.grading == Grading::Graded && self.algebra.ring().coefficients().is_field()
    }

    /// The reduced SG-basis.
    pub fn basis(&mut self, control: &Control, between: Between<'_, R>) -> Outcome<Vec<Poly<R>>> {
        let end = self.run(Keep::Basis, control, between);
        self.module(Keep::Basis)
            .construction
            .reduced_basis(end, control)
    }

    /// Continues the construction of the ideal (Algorithm 2), and that of the algebra only as far as this needs it.
    pub fn run(
        &mut self,
        keep: Keep,
        control: &Control,
        between: Between<'_, R>,
    ) -> Result<(), Stop> {
        if self.generators.iter().all(Poly::is_zero) {
            // The zero ideal needs nothing of the algebra, and has a syzygy for each generator.
            return self.run_module(keep, Ok(()), &control.clone().max_degree(None), between);
        }
        if keep == Keep::Basis && self.settle_if_principal() {
            return Ok(());
        }
        if control.degree_bound().is_none()
            && !self.advance_algebra(Goal::EndIfFinite, control, between)?
            && self.pure_powers().is_none()
        {
            // The algebra may never end, so the ideal follows it in stages and a stop finds both advanced.
            let mut bound = self.generators.iter().map(Poly::degree).max().unwrap_or(0);
            loop {
                match self.run_bounded(keep, &control.clone().max_degree(bound), between) {
                    Err(Stop::MaxDegree) => bound = next_stage(bound),
                    end => return end,
                }
                // A finite basis is recognized at once only without a bound.
                let basis = completion(&self.algebra).construction.elements();
                let grown = basis
                    .iter()
                    .any(|h| h.poly.degree() > (bound - self.offset()) / 2);
                if !grown && self.advance_algebra(Goal::EndBelow(bound), control, between)? {
                    break;
                }
            }
        }
        self.run_bounded(keep, control, between)
    }

    fn run_bounded(
        &mut self,
        keep: Keep,
        control: &Control,
        between: Between<'_, R>,
    ) -> Result<(), Stop> {
        let end = match self
            .advance_algebra(Goal::Basis, control, between)
            .map(drop)
        {
            end @ (Ok(()) | Err(Stop::MaxDegree)) => {
                self.run_module(keep, end, control, between).and(end)
            }
            Err(stop) => Err(stop),
        };
        match end {
            Err(Stop::MaxDegree) if keep == Keep::Basis && self.settle_if_principal() => Ok(()),
            end => end,
        }
    }

    /// In a domain, one generator is a reduced SG-basis over any algebra. True if only one is left.
    fn settle_if_principal(&mut self) -> bool {
        let left: Vec<&Poly<R>> = match &self.plain {
            Some(module) => module
                .construction
                .generators()
                .map(|g| &g.poly)
                .take(2)
                .collect(),
            None => self
                .generators
                .iter()
                .filter(|h| !h.is_zero())
                .take(2)
                .collect(),
        };
        let is_principal = left.len() == 1 && self.algebra.modulus().is_empty();
        if is_principal {
            let state = State {
                basis: vec![left[0].clone()],
                pending: Vec::new(),
                next_degree: State::<R>::FINAL,
            };
            self.module(Keep::Basis).construction.restore(state);
        }
        is_principal
    }

    /// Whether the syzygies are just those of the generators that are zero.
    pub fn has_one_regular_generator(&self) -> bool {
        self.algebra.modulus().is_empty()
            && self.generators.iter().filter(|h| !h.is_zero()).count() == 1
    }

    /// Whether the algebra's basis reaches `goal`.
    pub(crate) fn advance_algebra(
        &mut self,
        goal: Goal,
        control: &Control,
        between: Between<'_, R>,
    ) -> Result<bool, Stop> {
        let goal = match goal {
            Goal::Degree(degree) => Goal::Degree(degree.saturating_sub(self.offset())),
            Goal::EndBelow(degree) => Goal::EndBelow(degree.saturating_sub(self.offset())),
            other => other,
        };
        let control = &self.unshifted(control);
        loop {
            match completion_mut(&mut self.algebra).step(goal, control)? {
                Some(reached) => return Ok(reached),
                None => between(self)?,
            }
        }
    }

    /// Runs the ideal over the algebra's basis as it now stands, after a run that ended with `end`.
    fn run_module(
        &mut self,
        keep: Keep,
        end: Result<(), Stop>,
        control: &Control,
        between: Between<'_, R>,
    ) -> Result<(), Stop> {
        let control = &match keep {
            Keep::Cofactors => self.graph()?.shifted(control),
            _ => control.clone(),
        };
        let pure_powers = self.pure_powers().cloned();
        loop {
            let goes_on = if keep == Keep::Basis {
                self.module(keep);
                let algebra = Outcome::new(completion(&self.algebra).construction.elements(), end);
                let mut completing = Completing {
                    construction: &mut self.plain.as_mut().expect("just made").construction,
                    enough: &|_| false,
                    pure_powers: pure_powers.as_ref(),
                    ideal: Some((&self.generators, algebra)),
                    routes: &mut self.routes,
                };
                completing.turn(control)? == Pass::Made
            } else {
                self.construction(keep)?.pass(&|_| false, control)? == Pass::Made
            };
            if !goes_on {
                return self.construction(keep)?.conclude(control);
            }
            between(self)?;
        }
    }

    fn construction(&mut self, keep: Keep) -> Result<&mut Construction<R, SgBasis<R>>, Stop> {
        Ok(match keep {
            Keep::Cofactors => &mut self.graph()?.construction,
            _ => &mut self.module(keep).construction,
        })
    }

    /// The algebra's basis as it now stands. A graded ideal is never run past the degree to which that is
    /// known.
    pub fn base(&self) -> Base<R> {
        let algebra = completion(&self.algebra);
        let base = Base {
            quotient: algebra.basis().quotient().clone(),
            basis: algebra.construction.elements().to_vec(),
            // The entries of vectors may lie outside the algebra.
            free: (self.is_graded() && self.free.is_none())
                .then(|| vec![self.algebra.ring().one()]),
            origin: algebra.construction.elements().to_vec(),
        };
        self.free
            .as_ref()
            .map(|free| base.in_module(free))
            .unwrap_or(base)
    }

    /// The algebra's basis, after settling it up to a degree.
    pub fn base_to(&mut self, degree: u64, control: &Control) -> Result<Base<R>, Stop> {
        let degree = degree.saturating_sub(self.offset());
        completion_mut(&mut self.algebra).run_to(degree, control)?;
        Ok(self.base())
    }

    pub(crate) fn is_current(&self, base: &Base<R>) -> bool {
        base.has_basis(completion(&self.algebra).construction.elements())
    }

    /// The construction that carries cofactors. It starts again whenever the algebra's basis has changed.
    pub fn graph(&mut self) -> Result<&mut Graph<R>, Stop> {
        if !self
            .graph
            .as_ref()
            .is_some_and(|graph| self.is_current(&graph.base))
        {
            self.graph = Some(Graph::new(self.base(), &self.generators, self.grading)?);
        }
        Ok(self.graph.as_mut().expect("just made"))
    }

    /// The construction that keeps steps, or else the plain one, over the algebra's basis as it now stands.
    pub fn module(&mut self, keep: Keep) -> &mut Stage<R> {
        let keeps_steps = keep == Keep::Steps;
        let old = if keeps_steps {
            &self.recorded
        } else {
            &self.plain
        };
        let stale = old
            .as_ref()
            .is_none_or(|module| !self.is_current(&module.base));
        let base = stale.then(|| self.base());
        let slot = if keeps_steps {
            &mut self.recorded
        } else {
            &mut self.plain
        };
        match (&mut *slot, base) {
            (_, None) => {}
            // What a graded ideal has settled stays settled as the algebra grows in higher degrees.
            (Some(module), Some(base)) if self.grading == Grading::Graded => {
                let base = Base {
                    basis: base.basis,
                    origin: base.origin,
                    ..module.base.clone()
                };
                module.construction.move_to(SgBasis::new(&base));
                module.base = base;
            }
            (_, Some(base)) => {
                let base = if keeps_steps { base.recording() } else { base };
                let construction =
                    Construction::new(SgBasis::new(&base), &self.generators, self.grading);
                *slot = Some(Stage { base, construction });
            }
        }
        slot.as_mut().expect("just made")
    }
}
