//! Cofactors that are carried along in the construction.
//!
//! Over a ring, or without a grading, an element may be reduced over and over, and a record of the steps
//! expands to cofactors of huge degree or with huge coefficients. So the construction runs on the
//! vectors `(h_j, e_j)` instead, in an order that puts the first entry first. Those that lose it are
//! syzygies, and keep all other cofactors reduced.

use sagbi::poly::Poly;
use sagbi::poly::unstable::{Facts, Give, Take};

use sagbi::rings::Ring;
use sagbi::subduction::construction::{BasisFacts, Construction, Grading};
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

/// The elements are the vectors `(Σ a_j h_j, a_1, a_2, ...)`.
impl<R: Ring> Facts<R> for Graph<R> {
    type Of<P> = BasisFacts<Vec<P>>;

    fn facts<'a, P: Give<'a, R>>(&'a self) -> BasisFacts<Vec<P>> {
        let entries = |h: &std::sync::Arc<sagbi::subduction::element::Element<R>>| {
            let head = [self.free.head(&h.poly)].into_iter();
            P::owned(head.chain(self.free.entries(&h.poly)).collect())
        };
        let mut basis = Vec::from_iter(self.construction.generators().map(entries));
        BasisFacts {
            pending: basis.split_off(self.construction.elements().len()),
            basis,
            next_degree: self
                .construction
                .next_degree()
                .saturating_sub(self.free.shift()),
        }
    }

    fn take_facts<P: Take<R>>(&mut self, facts: &BasisFacts<Vec<P>>) -> Option<()> {
        let (free, ring) = (&self.free, &self.base.quotient.ring);
        let vector =
            |entries: &Vec<Poly<R>>| free.in_head(&entries[0]) + free.vector(&entries[1..]);
        let vectors = |list| {
            Some(
                P::vectors(list, free.shift() as usize, ring)?
                    .iter()
                    .map(vector)
                    .collect(),
            )
        };
        self.construction.restore(BasisFacts {
            basis: vectors(&facts.basis)?,
            pending: vectors(&facts.pending)?,
            next_degree: facts.next_degree.saturating_add(free.shift()),
        });
        Some(())
    }
}
