//! Cofactors that are carried along in the construction.
//!
//! Over a ring, or without a grading, an element may be reduced over and over, and a record of the steps
//! expands to cofactors of huge degree or with huge coefficients. So the construction runs on the
//! vectors `(h_j, e_j)` instead, in an order that puts the first entry first. Those that lose it are
//! syzygies, and keep all other cofactors reduced.

use sagbi::poly::unstable::{Facts, Give, Take};
use sagbi::poly::{FreeModule, ModuleOrder, Poly};
use sagbi::rings::Ring;
use sagbi::subduction::construction::{BasisFacts, Construction, Grading};
use sagbi::{Control, Stop};

use crate::basis::{Base, SgBasis};
use crate::division::Division;

/// The module of all `(Σ a_j h_j, a_1, a_2, ...)`, and its basis so far.
#[derive(Clone, Debug)]
pub struct Graph<R: Ring> {
    /// The free module that holds it. Position 0 has the value.
    pub free: FreeModule<R>,
    /// The algebra, in the ring of the ideal.
    pub base: Base<R>,
    /// The construction on the forms of the vectors.
    pub construction: Construction<R, SgBasis<R>>,
}

impl<R: Ring> Graph<R> {
    pub(crate) fn new(
        base: Base<R>,
        generators: &[Poly<R>],
        grading: Grading,
    ) -> Result<Self, Stop> {
        let shifts = [0].into_iter().chain(generators.iter().map(Poly::degree));
        let order = ModuleOrder::degree_first().ascending().eliminating(1);
        let free = FreeModule::new(&base.quotient.ring, shifts, order)?;
        let forms = free.graph(generators)?;
        Ok(Self {
            construction: Construction::new(SgBasis::new(&base.in_module(&free)), &forms, grading),
            free,
            base,
        })
    }

    /// `control` with its bound in the degrees of forms.
    pub fn shifted(&self, control: &Control) -> Control {
        let bound = control.degree_bound();
        (control.clone()).max_degree(bound.map(|bound| bound.saturating_add(self.free.offset())))
    }

    pub(crate) fn divide(&self, f: &Poly<R>, control: &Control) -> Result<Division<R>, Stop> {
        let rest = self
            .construction
            .remainder(&self.free.form_at(0, f)?, control)?
            .0;
        let mut entries = self.free.entries(&rest);
        Ok(Division {
            remainder: entries.remove(0),
            cofactors: entries.iter().map(|a| -a).collect(),
        })
    }
}

impl<R: Ring> Facts<R> for Graph<R> {
    type Of<P> = BasisFacts<Vec<P>>;

    fn facts<'a, P: Give<'a, R>>(&'a self) -> BasisFacts<Vec<P>> {
        let (free, construction) = (&self.free, &self.construction);
        let mut basis = Vec::from_iter(
            construction
                .generators()
                .map(|h| P::owned(free.entries(&h.poly))),
        );
        BasisFacts {
            pending: basis.split_off(construction.elements().len()),
            basis,
            next_degree: construction.next_degree().saturating_sub(free.offset()),
        }
    }

    fn take_facts<P: Take<R>>(&mut self, facts: &BasisFacts<Vec<P>>) -> Option<()> {
        let free = &self.free;
        let forms = |list| {
            let vectors = P::vectors(list, free.rank(), free.ring())?;
            vectors
                .iter()
                .map(|entries| free.form(entries).ok())
                .collect::<Option<_>>()
        };
        self.construction.restore(BasisFacts {
            basis: forms(&facts.basis)?,
            pending: forms(&facts.pending)?,
            next_degree: facts.next_degree.saturating_add(free.offset()),
        });
        Some(())
    }
}
