//! The generators as given: si-reduction, lt-generating sets and the criterion.

use sagbi::groebner::unstable::assert_in;
use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::subduction::Subductor;
use sagbi::subduction::program::Step;
use sagbi::unstable::{completion_mut, verdict};
use sagbi::{Check, Control, Stop};

use super::Ideal;
use crate::basis::Base;
use crate::division::{Division, as_given, cofactors, divide};

impl<R: Ring> Ideal<R> {
    /// The final si-reductum of `f` via the generators as given (Definition 4.2), with its
    /// representation. Unless they are an SG-basis, a member may leave a remainder.
    ///
    /// A step needs the leading terms of the algebra. For homogeneous input those up to the degree of `f`
    /// are enough. Otherwise the whole SAGBI basis is computed first, so **if that is infinite, only
    /// `control` ends the call**: with [`Stop::MaxDegree`] at a degree bound, and without any limit never.
    /// [`Ideal::member`] always ends.
    #[doc(alias = "si-reduction", alias = "si-reduce")]
    pub fn reduce(&mut self, f: &Poly<R>, control: &Control) -> Result<Division<R>, Stop> {
        assert_in(self.algebra().ring(), f);
        let degree = self.is_homogeneous().then(|| f.degree());
        let base = self.base_up_to(degree, control)?.recording();
        divide(&base, self.generators(), std::slice::from_ref(f), control)
            .map(|mut all| all.remove(0))
    }

    /// An empty set of generators of a module over the ideal's algebra, for your own variant of Algorithm 2. As for
    /// [`Ideal::reduce`], the algebra's basis is found first. For homogeneous input it is found up to the degree bound of
    /// `control`, and the steps are then right only up to that degree.
    pub fn subductor(&mut self, control: &Control) -> Result<Subductor<R>, Stop> {
        let base = self.base_up_to(None, control)?;
        as_given(&base, &[], control)
    }

    /// An lt-generating set for the generators as given (Definition 4.8): vectors over the algebra
    /// whose leading terms generate the syzygies of the leading terms. The algebra must have a
    /// finite SAGBI basis.
    #[doc(alias = "LtSyz", alias = "Syz(Lt G)")]
    pub fn lt_generating_set(&mut self, control: &Control) -> Result<Vec<Vec<Poly<R>>>, Stop> {
        completion_mut(&mut self.0.algebra).run(control)?;
        let base = self.0.base().recording();
        let mut given = as_given(&base, self.generators(), control)?;
        let relations = given
            .relations(&control.clone().max_degree(None))
            .complete()?;
        let zeros = given
            .trivial()
            .iter()
            .map(|(k, _)| base.quotient.record(Step::Input(*k)));
        let nodes: Vec<_> = relations
            .into_iter()
            .map(|(node, _)| node)
            .chain(zeros)
            .collect();
        cofactors(&base.quotient, self.generators(), &nodes, control)
    }

    /// Whether the generators as given are an SG-basis (Theorem 4.9). Yes needs a finite SAGBI basis of
    /// the algebra: at a degree bound before that is complete, the answer is no or [`Stop::MaxDegree`].
    pub fn check(&mut self, control: &Control) -> Result<Check<R>, Stop> {
        self.0.witness(&mut 0, control).map(verdict)
    }

    /// The algebra's basis up to `bound` if all is graded, and else all of it.
    fn base_up_to(&mut self, bound: Option<u64>, control: &Control) -> Result<Base<R>, Stop> {
        let bounded = control.clone().max_degree(bound.or(control.degree_bound()));
        match completion_mut(&mut self.0.algebra).run(&bounded) {
            Err(Stop::MaxDegree) if self.is_homogeneous() => {}
            end => end?,
        }
        Ok(self.0.base())
    }
}
