//! The way between vectors and the polynomials that the constructions see.
//!
//! For an ideal those are the same. For a submodule they are [forms](sagbi::poly::FreeModule), whose degrees exceed those of their
//! vectors by an offset. All degrees and bounds in a [`Work`] are those of the forms.

use sagbi::poly::{FreeModule, Poly, PolyRing};
use sagbi::rings::Ring;
use sagbi::{Control, Stop};

use super::Work;

impl<R: Ring> Work<R> {
    /// The free module of the vectors, unless this is an ideal.
    pub fn free_module(&self) -> Option<&FreeModule<R>> {
        self.free.as_ref()
    }

    /// The ring of the forms.
    pub fn forms(&self) -> &PolyRing<R> {
        self.free.as_ref().map_or(self.ring(), FreeModule::forms)
    }

    /// The degree of each position.
    pub fn shifts(&self) -> Vec<u64> {
        self.free.as_ref().map_or(vec![0], FreeModule::shifts)
    }

    /// By how much the degree of a form exceeds that of its vector.
    pub fn offset(&self) -> u64 {
        self.free.as_ref().map_or(0, FreeModule::offset)
    }

    /// The degree of each generator as a vector.
    pub fn degrees(&self) -> Vec<u64> {
        self.generators
            .iter()
            .map(|h| h.degree().saturating_sub(self.offset()))
            .collect()
    }

    /// `control` with its bound in the degrees of forms.
    pub fn shifted(&self, control: &Control) -> Control {
        control.clone().max_degree(
            control
                .degree_bound()
                .map(|bound| bound.saturating_add(self.offset())),
        )
    }

    /// The way back, to the degrees of vectors and of the algebra.
    pub fn unshifted(&self, control: &Control) -> Control {
        control.clone().max_degree(
            control
                .degree_bound()
                .map(|bound| bound.saturating_sub(self.offset())),
        )
    }

    /// The form of the vector with these entries.
    pub fn form(&self, entries: &[Poly<R>]) -> Result<Poly<R>, Stop> {
        match (&self.free, entries) {
            (Some(free), _) => free.form(entries),
            (None, [only]) if only.ring() == self.ring() => Ok(only.clone()),
            (None, _) => panic!("a member of an ideal is one polynomial of its ring"),
        }
    }

    /// The entries of the vector with this form.
    pub fn entries(&self, form: &Poly<R>) -> Vec<Poly<R>> {
        self.free
            .as_ref()
            .map_or_else(|| vec![form.clone()], |free| free.entries(form))
    }

    /// Elements of the algebra that a construction has found in the ring of the forms.
    pub fn scalars(&self, found: Vec<Poly<R>>) -> Vec<Poly<R>> {
        let own = |f: Poly<R>| {
            if f.ring() == self.ring() {
                f
            } else {
                f.moved_to(self.ring())
            }
        };
        found.into_iter().map(own).collect()
    }

    /// The start of the work on other forms of the same free module, over a copy of the algebra.
    #[must_use]
    pub fn with_generators(&self, forms: Vec<Poly<R>>) -> Self {
        Self::new(self.algebra.clone(), self.free.clone(), forms)
    }
}
