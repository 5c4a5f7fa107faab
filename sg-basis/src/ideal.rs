//! An ideal of a subalgebra, and the construction of its SG-basis (Algorithm 2).

use sagbi::internal::{Construction, Setting, State, assert_in};
use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::{Control, Outcome, Stop, Subalgebra};

use crate::graph::Graph;

/// Why an ideal cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The generator at this index, counted from 0, is not in the algebra.
    #[error("h{} is not in the algebra", .0 + 1)]
    NotInAlgebra(usize),
    /// The check that the generators are in the algebra was stopped.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// The states of the algebra's construction and, once it has begun, of the ideal's.
#[derive(Clone, Debug, PartialEq)]
pub struct IdealState<R: Ring> {
    /// The algebra's.
    pub algebra: State<R>,
    /// The ideal's, over that basis of the algebra.
    pub ideal: Option<State<R>>,
}

/// Called between the passes of a construction, with a function that copies out its state.
pub type IdealHook<'a, R> = &'a mut dyn FnMut(&dyn Fn() -> IdealState<R>);

/// The ideal of a subalgebra `A` that `h1, h2, ...` generate, with the work done on it so far.
#[derive(Clone, Debug)]
pub struct Ideal<R: Ring> {
    pub(crate) algebra: Subalgebra<R>,
    generators: Vec<Poly<R>>,
    /// The construction that does not keep cofactors, and the one that does.
    modules: [Option<Module<R>>; 2],
    /// What takes the place of the second unless [`Ideal::records_steps`], and the basis of the
    /// algebra that it runs over.
    graph: Option<(Vec<Poly<R>>, Graph<R>)>,
}

/// A construction, and the basis of the algebra that it runs over.
#[derive(Clone, Debug)]
struct Module<R: Ring> {
    setting: Setting<R>,
    construction: Construction<R>,
}

impl<R: Ring> Ideal<R> {
    /// The ideal that `generators` generate, each of which must be in the algebra. Zeros and repeats
    /// are allowed. The ideal takes a copy of the algebra, with the work done on it so far.
    ///
    /// # Panics
    /// Here and in every method, if a polynomial belongs to another ring.
    pub fn new(
        algebra: &mut Subalgebra<R>,
        generators: impl IntoIterator<Item = Poly<R>>,
        control: &Control,
    ) -> Result<Self, Error> {
        let generators: Vec<_> = generators.into_iter().collect();
        assert_in(algebra.ring(), &generators);
        for (k, h) in generators.iter().enumerate() {
            if !algebra.contains(h, control)? {
                return Err(Error::NotInAlgebra(k));
            }
        }
        Ok(Self {
            algebra: algebra.clone(),
            generators,
            modules: [None, None],
            graph: None,
        })
    }

    /// The algebra that this is an ideal of.
    pub fn algebra(&self) -> &Subalgebra<R> {
        &self.algebra
    }

    /// The generators, as given.
    pub fn generators(&self) -> &[Poly<R>] {
        &self.generators
    }

    /// Whether the algebra and the generators are homogeneous for the ring's grading.
    pub fn is_homogeneous(&self) -> bool {
        self.algebra.is_homogeneous() && self.generators.iter().all(Poly::is_homogeneous)
    }

    /// The reduced SG-basis, ascending by leading monomial. It is finite if the algebra's SAGBI basis
    /// is; otherwise only `control` ends the call.
    #[doc(alias = "sg")]
    pub fn basis(&mut self, control: &Control) -> Outcome<Vec<Poly<R>>> {
        self.basis_with_hook(control, &mut |_| {})
    }

    #[doc(hidden)]
    pub fn basis_with_hook(
        &mut self,
        control: &Control,
        hook: IdealHook<'_, R>,
    ) -> Outcome<Vec<Poly<R>>> {
        let end = self.run(false, control, hook);
        self.construction(false).1.reduced_basis(end, control)
    }

    /// Continues the constructions of the algebra and of the ideal.
    #[doc(hidden)]
    pub fn run(
        &mut self,
        tracked: bool,
        control: &Control,
        hook: IdealHook<'_, R>,
    ) -> Result<(), Stop> {
        if self.generators.iter().all(Poly::is_zero) {
            // The zero ideal needs nothing of the algebra, and has a syzygy for each generator.
            let unbounded = &control.clone().max_degree(None);
            return if tracked && !self.records_steps() {
                self.graph()?.run(unbounded)
            } else {
                Ok(())
            };
        }
        if control.degree_bound().is_none()
            && !self.with_algebra(hook, |a, hook| a.try_to_finish(control, hook))?
        {
            // The algebra may never end, so the ideal follows it in stages and a stop finds both advanced.
            let mut bound = self.generators.iter().map(Poly::degree).max().unwrap_or(0);
            loop {
                match self.run_bounded(tracked, &control.clone().max_degree(bound), hook) {
                    Err(Stop::MaxDegree) => bound = bound.saturating_add(1 + bound / 4),
                    end => return end,
                }
                // A finite basis is recognized at once only without a bound.
                let grown = self
                    .algebra
                    .state()
                    .basis
                    .iter()
                    .any(|h| h.degree() > bound / 2);
                if !grown && self.with_algebra(hook, |a, hook| a.run_below(bound, control, hook))? {
                    break;
                }
            }
        }
        self.run_bounded(tracked, control, hook)
    }

    fn run_bounded(
        &mut self,
        tracked: bool,
        control: &Control,
        hook: IdealHook<'_, R>,
    ) -> Result<(), Stop> {
        let algebra_end = self.with_algebra(hook, |algebra, hook| algebra.run(control, hook));
        if algebra_end != Err(Stop::MaxDegree) {
            algebra_end?;
        }
        if tracked && !self.records_steps() {
            return self.graph()?.run(control).and(algebra_end);
        }
        self.construction(tracked);
        let module = self.modules[usize::from(tracked)]
            .as_mut()
            .expect("just made");
        let end = module.construction.run(control, &mut |state| {
            hook(&|| IdealState {
                algebra: self.algebra.state(),
                ideal: Some(state()),
            });
        });
        end.and(algebra_end)
    }

    /// Lets `work` advance the algebra, reporting its states to `hook`.
    fn with_algebra<T>(
        &mut self,
        hook: IdealHook<'_, R>,
        work: impl FnOnce(&mut Subalgebra<R>, sagbi::internal::Hook<'_, R>) -> T,
    ) -> T {
        // What a homogeneous ideal has settled stays settled as the algebra grows in higher degrees.
        let module = self.modules[0].as_ref().filter(|_| self.is_homogeneous());
        work(&mut self.algebra, &mut |state| {
            hook(&|| IdealState {
                algebra: state(),
                ideal: module.map(|module| module.construction.state()),
            });
        })
    }

    /// Whether cofactors come from a record of the steps, as in the paper, rather than from a [`Graph`].
    #[doc(hidden)]
    pub fn records_steps(&self) -> bool {
        self.is_homogeneous() && self.algebra.ring().coefficients().is_field()
    }

    #[doc(hidden)]
    pub fn graph(&mut self) -> Result<&mut Graph<R>, Stop> {
        let setting = self.setting();
        let algebra = setting.algebra.clone().unwrap_or_default();
        let graph = match self.graph.take() {
            Some((over, graph)) if over == algebra => graph,
            _ => Graph::new(&setting, &self.generators)?,
        };
        Ok(&mut self.graph.insert((algebra, graph)).1)
    }

    /// A homogeneous ideal is never run past the degree to which the algebra's basis is known.
    fn setting(&self) -> Setting<R> {
        Setting {
            ambient: self
                .is_homogeneous()
                .then(|| vec![self.algebra.ring().one()]),
            ..self.algebra.module_setting()
        }
    }

    /// The construction over the algebra's basis as it now stands, and that setting.
    #[doc(hidden)]
    pub fn construction(&mut self, tracked: bool) -> (&Setting<R>, &mut Construction<R>) {
        let (setting, graded) = (self.setting(), self.is_homogeneous());
        let slot = &mut self.modules[usize::from(tracked)];
        slot.take_if(|module| !graded && module.setting.algebra != setting.algebra);
        let module = slot.get_or_insert_with(|| Module {
            construction: Construction::new(&setting, &self.generators, tracked).graded_if(graded),
            setting: setting.clone(),
        });
        if module.setting.algebra != setting.algebra {
            module.construction.widen_algebra(&setting);
            module.setting = setting;
        }
        (&module.setting, &mut module.construction)
    }

    #[doc(hidden)]
    pub fn state(&self) -> IdealState<R> {
        let current = |module: &&Module<R>| {
            self.is_homogeneous() || module.setting.algebra == self.algebra.module_setting().algebra
        };
        IdealState {
            algebra: self.algebra.state(),
            ideal: self.modules[0]
                .as_ref()
                .filter(current)
                .map(|module| module.construction.state()),
        }
    }

    #[doc(hidden)]
    pub fn restore(&mut self, state: IdealState<R>) {
        self.algebra.restore(state.algebra);
        let (setting, graded) = (self.setting(), self.is_homogeneous());
        let module = state.ideal.map(|state| Module {
            construction: Construction::restore(&setting, &self.generators, state)
                .graded_if(graded),
            setting,
        });
        self.modules = [module, None];
    }
}
