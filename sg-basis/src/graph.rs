//! Cofactors that are carried along in the construction.
//!
//! Over a ring, or without a grading, an element may be reduced over and over, and a record of the steps
//! expands to cofactors of huge degree or with huge coefficients. So the construction runs on the
//! vectors `(h_j, e_j)` instead, in an order that puts the first entry first. Those that lose it are
//! syzygies, and keep all other cofactors reduced.

use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::subduction::construction::{Construction, Grading};
use sagbi::{Control, Stop};

use crate::Division;
use crate::free_module::FreeModule;
use crate::module::{Base, Submodule};

/// The module of all `(Σ a_j h_j, a_1, a_2, ...)`, and its basis so far.
#[derive(Clone, Debug)]
pub struct Graph<R: Ring> {
    /// The vectors.
    pub free: FreeModule<R>,
    /// The algebra, in the ring of the ideal.
    pub base: Base<R>,
    /// The construction, whose degrees are shifted.
    pub construction: Construction<R, Submodule<R>>,
}

impl<R: Ring> Graph<R> {
    pub(crate) fn new(base: Base<R>, generators: &[Poly<R>]) -> Result<Self, Stop> {
        let free = FreeModule::with_head(&base.quotient.ring, generators)?;
        let vector = |(k, h): (usize, &Poly<R>)| free.in_head(h) + free.unit(k);
        let vectors: Vec<_> = generators.iter().enumerate().map(vector).collect();
        let mut whole = free.base(&base);
        let grading = match &mut whole.free {
            Some(units) => {
                units.push(free.in_head(&base.quotient.ring.one()));
                Grading::Graded
            }
            None => Grading::Filtered,
        };
        Ok(Self {
            construction: Construction::new(Submodule::new(&whole), &vectors, grading),
            free,
            base,
        })
    }

    /// `control` with its bound in the degrees of vectors.
    pub fn shifted(&self, control: &Control) -> Control {
        let bound = control
            .degree_bound()
            .map(|bound| bound.saturating_add(self.free.shift()));
        control.clone().max_degree(bound)
    }

    pub(crate) fn divide(&self, f: &Poly<R>, control: &Control) -> Result<Division<R>, Stop> {
        let rest = self
            .construction
            .remainder(&self.free.in_head(f), control)?
            .0;
        Ok(Division {
            cofactors: self.free.entries(&-&rest),
            remainder: self.free.head(&rest),
        })
    }
}
