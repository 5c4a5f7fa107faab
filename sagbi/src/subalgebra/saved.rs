//! What is proved about an algebra, as values that can be stored.

use sagbi_poly::unstable::{Facts, Give, Take};
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Ring;

use super::Subalgebra;
use super::{Common, IntersectionFacts};
use crate::Error;
use crate::relations::{Presentation, RelationFacts};
use sagbi_subduction::construction::{BasisFacts, State};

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
            generators: self.generators().to_vec(),
            modulus: self.modulus().to_vec(),
            state: self.generated.plain.construction.facts(),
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
        algebra.generated.plain.construction.restore(saved.state);
        Ok(algebra)
    }
}

/// What is proved about an algebra.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct AlgebraFacts<P> {
    /// About its SAGBI basis.
    pub basis: BasisFacts<P>,
    /// About the relations among its generators.
    pub relations: RelationFacts<P>,
    /// About the last algebra that it was intersected with.
    pub intersection: Option<IntersectionFacts<P>>,
}

impl<R: Ring> Facts<R> for Subalgebra<R> {
    type Of<P> = AlgebraFacts<P>;

    fn facts<'a, P: Give<'a, R>>(&'a self) -> AlgebraFacts<P> {
        let tracked = self
            .generated
            .tracked
            .as_ref()
            .map(|work| &work.construction);
        AlgebraFacts {
            basis: self
                .generated
                .plain
                .construction
                .or_further(tracked)
                .facts(),
            relations: self.presentation.facts(),
            intersection: self.common.as_deref().map(Common::facts),
        }
    }

    fn take_facts<P: Take<R>>(&mut self, facts: &AlgebraFacts<P>) -> Option<()> {
        self.generated.plain.construction.take_facts(&facts.basis)?;
        *self.presentation = Presentation::of_facts(&facts.relations, &self.generated)?;
        if let Some(common) = &facts.intersection {
            self.common = Some(Box::new(Common::of_facts(common, self.ring())?));
        }
        Some(())
    }
}
