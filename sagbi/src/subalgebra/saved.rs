//! The work on a SAGBI basis as a value that can be stored.

use sagbi_poly::unstable::{Sink, Source};
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Ring;

use super::{Keep, Subalgebra};
use crate::Error;
use crate::intersection::Common;
use crate::relations::Presentation;
use sagbi_subduction::construction::State;

/// The version of the stored form of saved work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Version {
    /// The first.
    #[cfg_attr(feature = "serde", serde(rename = "1"))]
    One,
}

/// An algebra with the work on its SAGBI basis, without caches or expressions. With the feature
/// `serde` it can be stored, and every later release reads it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Saved<R: Ring> {
    version: Version,
    ring: PolyRing<R>,
    generators: Vec<Poly<R>>,
    modulus: Vec<Poly<R>>,
    state: State<R>,
}

impl<R: Ring> Subalgebra<R> {
    /// The algebra and its basis so far, for [`Subalgebra::restore`].
    #[doc(alias = "checkpoint")]
    pub fn save(&self) -> Saved<R> {
        Saved {
            version: Version::One,
            ring: self.ring().clone(),
            generators: self.generators.to_vec(),
            modulus: self.modulus.clone(),
            state: self.plain.construction.state(),
        }
    }

    /// The algebra that was saved, which goes on from there. The work is trusted to be right.
    ///
    /// # Errors
    /// [`Error::DifferentRings`] if a stored form was changed so that its polynomials lie in several.
    pub fn restore(saved: Saved<R>) -> Result<Self, Error> {
        let given = saved.generators.iter().chain(&saved.modulus);
        if given
            .chain(saved.state.polys())
            .any(|f| *f.ring() != saved.ring)
        {
            return Err(Error::DifferentRings);
        }
        let mut algebra = Self::with_modulus(&saved.ring, saved.generators.into(), saved.modulus);
        algebra.plain.restore(saved.state);
        Ok(algebra)
    }
}

/// Writes the work on an algebra beyond its plain basis: that over its pure powers, with expressions, on its relations
/// and on an intersection.
pub fn store_further<R: Ring>(algebra: &Subalgebra<R>, sink: &mut dyn Sink<R>) {
    algebra.plain.store_routes(sink);
    sink.flag(algebra.tracked.is_some());
    (algebra.tracked.iter()).for_each(|work| work.construction.store(sink));
    algebra.presentation.store(sink);
    sink.flag(algebra.common.is_some());
    algebra.common.iter().for_each(|common| common.store(sink));
}

/// Takes up what [`store_further`] wrote for the same algebra.
pub fn load_further<R: Ring>(
    algebra: &mut Subalgebra<R>,
    source: &mut dyn Source<R>,
) -> Option<()> {
    algebra.plain.load_routes(source)?;
    if source.flag()? {
        let inputs = algebra.generators.len();
        algebra.tracked = None;
        (algebra.completion(Keep::Expressions).construction).load(inputs, source)?;
    }
    *algebra.presentation = Presentation::load(algebra, source)?;
    if source.flag()? {
        algebra.common = Some(Box::new(Common::load(algebra.ring(), source)?));
    }
    Some(())
}
