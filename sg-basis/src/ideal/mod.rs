//! An ideal of a subalgebra, and the construction of its SG-basis (Algorithm 2).

mod given;
mod saved;

use sagbi::groebner::unstable::assert_in;
use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::subduction::construction::Grading;
use sagbi::unstable::by_degree;
use sagbi::{Control, InDegree, Outcome, Stop, Subalgebra};

pub use self::saved::Saved;
use crate::division::Division;
use crate::module::Module;
use crate::work::{Keep, Work};

/// Why an ideal cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The generator at this index, counted from 0, is not in the algebra.
    #[error("h{} is not in the algebra", .0 + 1)]
    NotInAlgebra(usize),
    /// The check that the generators are in the algebra was stopped.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// The ideal of a subalgebra `A` that `h1, h2, ...` generate, with the work done on it so far.
#[derive(Clone, Debug)]
pub struct Ideal<R: Ring>(Work<R>);

impl<R: Ring> Ideal<R> {
    /// The ideal that `generators` generate, each of which must be in the algebra. Zeros and repeats
    /// are allowed. The ideal takes a copy of the algebra, with the work done on it so far.
    ///
    /// # Panics
    /// Here and in every method, if a polynomial belongs to another ring.
    pub fn new(
        algebra: &mut Subalgebra<R>,
        generators: impl IntoIterator<Item = Poly<R>>,
        control: &Control,
    ) -> Result<Self, Error> {
        let generators: Vec<_> = generators.into_iter().collect();
        generators.iter().for_each(|h| assert_in(algebra.ring(), h));
        for (k, h) in generators.iter().enumerate() {
            if !algebra.contains(h, control)? {
                return Err(Error::NotInAlgebra(k));
            }
        }
        Ok(Self(Work::new(algebra.clone(), None, generators)))
    }

    /// The algebra that this is an ideal of.
    pub fn algebra(&self) -> &Subalgebra<R> {
        &self.0.algebra
    }

    /// The generators, as given.
    pub fn generators(&self) -> &[Poly<R>] {
        &self.0.generators
    }

    /// Whether the algebra and the generators are homogeneous for the ring's grading.
    pub fn is_homogeneous(&self) -> bool {
        self.0.grading == Grading::Graded
    }

    /// The reduced SG-basis, ascending by leading monomial. It is finite if the algebra's SAGBI basis
    /// is; otherwise only `control` ends the call.
    #[doc(alias = "sg", alias = "SG-basis", alias = "Algorithm 2")]
    pub fn basis(&mut self, control: &Control) -> Outcome<Vec<Poly<R>>> {
        self.0.basis(control, &mut |_| Ok(()))
    }

    /// `f` split so that the remainder is zero exactly if `f` is in the ideal. This decides even
    /// where the bases are infinite, so no degree bound applies.
    #[doc(alias = "SG-representation")]
    pub fn member(&mut self, f: &Poly<R>, control: &Control) -> Result<Division<R>, Stop> {
        self.0.divide(f, true, control)
    }

    /// Whether `f` is in the ideal: [`Ideal::member`] without the cost of cofactors.
    pub fn contains(&mut self, f: &Poly<R>, control: &Control) -> Result<bool, Stop> {
        Ok(self.0.divide(f, false, control)?.remainder.is_zero())
    }

    /// The reduced SG-basis of a homogeneous ideal, a degree at a time, as
    /// [`Subalgebra::basis_by_degree`] gives that of an algebra.
    pub fn basis_by_degree<'a>(
        &'a mut self,
        control: &Control,
    ) -> Result<impl Iterator<Item = Result<InDegree<R>, Stop>> + use<'a, R>, sagbi::Error> {
        if !self.is_homogeneous() {
            return Err(sagbi::Error::NotHomogeneous);
        }
        Ok(by_degree(control, move |from, control| {
            let lowest =
                |work: &Work<R>| work.plain.as_ref()?.construction.lowest_from(from, control);
            if let Some(found) = lowest(&self.0) {
                return Ok(Some(found));
            }
            // The run is broken off as soon as there is something to yield.
            let mut found = None;
            let end = self.0.run(Keep::Basis, control, &mut |work| {
                found = lowest(work);
                found.as_ref().map_or(Ok(()), |_| Err(Stop::Cancelled))
            });
            let is_all = self
                .0
                .module(Keep::Basis)
                .construction
                .elements()
                .iter()
                .all(|g| g.degree < from);
            match found {
                Some(found) => Ok(Some(found)),
                None => end.and(is_all.then_some(None).ok_or(Stop::MaxDegree)),
            }
        }))
    }
}

impl<R: Ring> Module<R> for Ideal<R> {
    fn work(&self) -> &Work<R> {
        &self.0
    }

    fn work_mut(&mut self) -> &mut Work<R> {
        &mut self.0
    }

    fn of_work(work: Work<R>) -> Self {
        Self(work)
    }
}
