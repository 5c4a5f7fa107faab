//! The work on an SG-basis as a value that can be stored.

use sagbi::Subalgebra;
use sagbi::poly::Poly;
use sagbi::poly::unstable::{Sink, Source};
use sagbi::rings::Ring;
use sagbi::subduction::construction::{Grading, State};
use sagbi::unstable::{
    ModuleBasis, Version, completion, completion_mut, load_further, store_further,
};

use super::Ideal;
use crate::elimination::Elimination;
use crate::presented::Presented;
use crate::work::{Keep, Module, Work};

/// The states of the algebra's construction and, once it has begun, of the ideal's.
#[derive(Clone, Debug, PartialEq)]
pub struct IdealState<R: Ring> {
    /// The algebra's.
    pub algebra: State<R>,
    /// The ideal's, over that basis of the algebra.
    pub ideal: Option<State<R>>,
}

impl<R: Ring> Work<R> {
    /// A copy of the state.
    pub fn state(&self) -> IdealState<R> {
        IdealState {
            algebra: completion(&self.algebra).construction.state(),
            ideal: self.own_state(),
        }
    }

    /// The algebra and the module whose states make up that.
    pub fn parts(&self) -> (&Subalgebra<R>, Option<&Module<R>>) {
        (&self.algebra, self.plain.as_ref().filter(|m| self.holds(m)))
    }

    /// Whether what a module has settled is settled over the algebra as it now stands.
    fn holds(&self, module: &Module<R>) -> bool {
        self.grading == Grading::Graded || self.is_current(&module.base)
    }

    /// Writes the work beyond the state: that with expressions and cofactors, in the presentation, and over the pure powers.
    pub fn store_further(&self, sink: &mut dyn Sink<R>) {
        store_further(&self.algebra, sink);
        let recorded = self.recorded.as_ref().filter(|module| self.holds(module));
        let graph = self
            .graph
            .as_ref()
            .filter(|graph| self.is_current(&graph.base));
        for work in [
            recorded.map(|m| &m.construction),
            graph.map(|g| &g.construction),
        ] {
            sink.flag(work.is_some());
            work.iter().for_each(|work| work.store(sink));
        }
        self.presented.store(sink);
        ModuleBasis::store(self.routes.module.0.as_ref(), sink);
        sink.flag(self.elimination.is_some());
        self.elimination.iter().for_each(|work| work.store(sink));
    }

    /// Takes up what that wrote, just after the state that it was written with.
    pub fn load_further(&mut self, source: &mut dyn Source<R>) -> Option<()> {
        load_further(&mut self.algebra, source)?;
        let inputs = self.generators.len();
        if source.flag()? {
            self.module(Keep::Steps).construction.load(inputs, source)?;
        }
        if source.flag()? {
            self.graph().ok()?.construction.load(inputs, source)?;
        }
        self.presented = Presented::load(self.algebra.generator_ring(), inputs, source)?;
        let algebra = completion_mut(&mut self.algebra).pure_powers();
        self.routes.module.0 =
            ModuleBasis::load((algebra, &self.generators), self.grading, source)?;
        if source.flag()? {
            let work = Elimination::new(algebra?, &self.generators, self.grading).ok()?;
            self.elimination.insert(work).load(source)?;
        }
        Some(())
    }

    fn own_state(&self) -> Option<State<R>> {
        Some(self.parts().1?.construction.state())
    }

    /// Takes up a state of the same ideal, in place of its own work.
    pub fn restore(&mut self, state: IdealState<R>) {
        completion_mut(&mut self.algebra).restore(state.algebra);
        *self = Self::restored(self.algebra.clone(), self.generators.clone(), state.ideal);
    }

    fn restored(algebra: Subalgebra<R>, generators: Vec<Poly<R>>, state: Option<State<R>>) -> Self {
        let mut work = Self::new(algebra, generators);
        if let Some(state) = state {
            work.module(Keep::Basis).construction.restore(state);
        }
        work
    }
}

/// An ideal with the work on its SG-basis and on its algebra, without caches or cofactors. With the
/// feature `serde` it can be stored, and every later release reads it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Saved<R: Ring> {
    version: Version,
    algebra: sagbi::Saved<R>,
    generators: Vec<Poly<R>>,
    state: Option<State<R>>,
}

impl<R: Ring> Ideal<R> {
    /// The ideal and its basis so far, for [`Ideal::restore`].
    #[doc(alias = "checkpoint")]
    pub fn save(&self) -> Saved<R> {
        Saved {
            version: Version::One,
            algebra: self.algebra().save(),
            generators: self.generators().to_vec(),
            state: self.0.own_state(),
        }
    }

    /// The ideal that was saved, which goes on from there. The work is trusted to be right.
    ///
    /// # Errors
    /// As [`Subalgebra::restore`].
    pub fn restore(saved: Saved<R>) -> Result<Self, sagbi::Error> {
        let algebra = Subalgebra::restore(saved.algebra)?;
        let work = saved.state.iter().flat_map(State::polys);
        if work
            .chain(&saved.generators)
            .any(|f| f.ring() != algebra.ring())
        {
            return Err(sagbi::Error::DifferentRings);
        }
        Ok(Self(Work::restored(algebra, saved.generators, saved.state)))
    }
}
