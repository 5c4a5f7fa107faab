//! The work on an SG-basis as a value that can be stored.

use sagbi::Subalgebra;
use sagbi::poly::Poly;
use sagbi::poly::unstable::Facts;
use sagbi::rings::Ring;
use sagbi::subduction::construction::{BasisFacts, State};
use sagbi::unstable::Version;

use super::Ideal;
use crate::work::{Keep, Work};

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
            state: self
                .0
                .valid(&self.0.plain)
                .map(|module| module.construction.facts()),
        }
    }

    /// The ideal that was saved, which goes on from there. The work is trusted to be right.
    ///
    /// # Errors
    /// As [`Subalgebra::restore`].
    pub fn restore(saved: Saved<R>) -> Result<Self, sagbi::Error> {
        let algebra = Subalgebra::restore(saved.algebra)?;
        let work = saved.state.iter().flat_map(BasisFacts::polys);
        if work
            .chain(&saved.generators)
            .any(|f| f.ring() != algebra.ring())
        {
            return Err(sagbi::Error::DifferentRings);
        }
        let mut work = Work::new(algebra, None, saved.generators);
        if let Some(state) = saved.state {
            work.module(Keep::Basis).construction.restore(state);
        }
        Ok(Self(work))
    }
}
