//! What ideals and submodules have in common.

use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::{Control, Stop, Subalgebra};

use crate::work::Work;

/// A finitely generated module over a subalgebra: an [`Ideal`](crate::Ideal) or a [`Submodule`](crate::Submodule).
/// An ideal is the case of rank 1. The crate for syzygies asks its questions of either.
pub trait Module<R: Ring>: Sized {
    /// The work on it. This may change in any release.
    fn work(&self) -> &Work<R>;

    /// The work on it, to go on with. This may change in any release.
    fn work_mut(&mut self) -> &mut Work<R>;

    /// The module with this work, which came from one of the same type. This may change in any release.
    fn of_work(work: Work<R>) -> Self;

    /// The algebra that it is a module over.
    fn algebra(&self) -> &Subalgebra<R> {
        &self.work().algebra
    }

    /// The entries of each generator.
    fn vectors(&self) -> Vec<Vec<Poly<R>>> {
        Vec::from_iter(
            self.work()
                .generators
                .iter()
                .map(|form| self.work().entries(form)),
        )
    }

    /// Whether it holds each generator of another module over the same algebra. No degree bound applies.
    ///
    /// # Panics
    /// If the two have different ranks or rings.
    fn includes(&mut self, other: &impl Module<R>, control: &Control) -> Result<bool, Stop> {
        for entries in other.vectors() {
            let form = self.work().form(&entries)?;
            if !self
                .work_mut()
                .divide(&form, false, control)?
                .remainder
                .is_zero()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether each of two modules over the same algebra [includes](Module::includes) the other.
    fn equals(&mut self, other: &mut impl Module<R>, control: &Control) -> Result<bool, Stop> {
        Ok(self.includes(other, control)? && other.includes(self, control)?)
    }
}
