//! Cofactors for input that is not homogeneous, or not over a field.
//!
//! There an element may be reduced over and over, and a record of the steps expands to cofactors of
//! huge degree or with huge coefficients. So the construction runs on the vectors `(h_j, e_j)`
//! instead, in an order that puts the first entry first. Those that lose it are syzygies, and keep all
//! other cofactors reduced.

use sagbi::internal::{Construction, Selection, Setting};
use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::{Control, Outcome, Stop};

use crate::Division;
use crate::free_module::FreeModule;

/// The module of all `(Σ a_j h_j, a_1, a_2, ...)`, and its basis so far.
#[derive(Clone, Debug)]
pub struct Graph<R: Ring> {
    free: FreeModule<R>,
    setting: Setting<R>,
    construction: Construction<R>,
}

impl<R: Ring> Graph<R> {
    pub(crate) fn new(over: &Setting<R>, generators: &[Poly<R>]) -> Result<Self, Stop> {
        let free = FreeModule::new(&over.ring, generators, true)?;
        let vector = |(k, h): (usize, &Poly<R>)| &free.in_head(h) + free.unit(k);
        let vectors: Vec<_> = generators.iter().enumerate().map(vector).collect();
        let setting = free.setting(over);
        let mut whole = setting.clone();
        whole
            .ambient
            .iter_mut()
            .for_each(|units| units.push(free.in_head(&over.ring.one())));
        let construction =
            Construction::new(&whole, &vectors, false).graded_if(over.ambient.is_some());
        Ok(Self {
            free,
            setting,
            construction,
        })
    }

    /// `control` with its bound in the degrees of vectors.
    fn shifted(&self, control: &Control) -> Control {
        control.clone().max_degree(
            control
                .degree_bound()
                .map(|bound| bound.saturating_add(self.free.shift())),
        )
    }

    pub(crate) fn run(&mut self, control: &Control) -> Result<(), Stop> {
        self.construction.run(&self.shifted(control), &mut |_| {})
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

    /// Generators of the syzygies after a run that ended with `end`.
    pub fn syzygies(&self, end: Result<(), Stop>, control: &Control) -> Outcome<Vec<Vec<Poly<R>>>> {
        let basis = self.construction.reduced_basis(end, &self.shifted(control));
        let end = basis.stop().map_or(Ok(()), Err);
        let mut found = basis.so_far();
        found.retain(|vector| self.free.head(vector).is_zero());
        let mut selection = Selection::new(&self.setting, self.construction.is_homogeneous());
        let (found, end) = match selection.offer(&found, control) {
            Ok(()) => (selection.kept, end),
            Err(stop) => (found, Err(stop)),
        };
        Outcome::new(
            found
                .iter()
                .map(|vector| self.free.entries(vector))
                .collect(),
            end,
        )
    }
}
