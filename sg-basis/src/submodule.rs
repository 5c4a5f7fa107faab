//! A module of vectors over a subalgebra. Sections 4 and 5 of the paper hold for it word for word.

use sagbi::poly::{FreeModule, Poly, Vector};
use sagbi::rings::Ring;
use sagbi::{Control, Outcome, Stop, Subalgebra};

use crate::module::Module;
use crate::work::Work;

/// The span over a subalgebra `A` of some vectors of `R[X]^r`, whose entries may lie outside `A`.
///
/// ```
/// use sagbi_sg_basis::poly::{FreeModule, ModuleOrder, PolyRing, TermOrder};
/// use sagbi_sg_basis::{Control, Subalgebra, Submodule, rings::Integers};
///
/// let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::degrevlex())?;
/// let [x, y] = &ring.gens();
/// let cone = Subalgebra::new(&ring, [x * x, x * y, y * y]);
/// let free = FreeModule::new(&ring, [0, 0], ModuleOrder::term_first())?;
/// let vector = |a, b| free.vector(&[a, b]);
/// let mut module = Submodule::new(&cone, &free, [vector(x.clone(), y.clone())?, vector(y.clone(), ring.zero())?])?;
///
/// let division = module.member(&vector(ring.zero(), y.pow(3))?, &Control::new())?;
/// assert!(division.remainder.is_zero());
/// assert_eq!(division.cofactors, [y * y, -(x * y)]);
/// assert!(!module.contains(&vector(ring.zero(), y * y)?, &Control::new())?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Submodule<R: Ring>(Work<R>);

/// A vector split as `Σ cofactor * generator + remainder`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VectorDivision<R: Ring> {
    /// One element of the algebra for each generator of the module.
    pub cofactors: Vec<Poly<R>>,
    /// What is left.
    pub remainder: Vector<R>,
}

impl<R: Ring> Submodule<R> {
    /// The module that `generators` generate, in the order and with the degrees of `free`. Zeros and repeats are allowed. It takes a
    /// copy of the algebra, with the work done on it so far.
    ///
    /// # Panics
    /// Here and in every method, if a vector has another ring or rank than `free`, or that has another ring than the algebra.
    pub fn new(
        algebra: &Subalgebra<R>,
        free: &FreeModule<R>,
        generators: impl IntoIterator<Item = Vector<R>>,
    ) -> Result<Self, Stop> {
        assert!(
            free.ring() == algebra.ring(),
            "the free module belongs to another ring"
        );
        let forms = generators.into_iter().map(|v| free.form(&v.entries()));
        Ok(Self(Work::new(
            algebra.clone(),
            Some(free.clone()),
            forms.collect::<Result<_, _>>()?,
        )))
    }

    /// The free module that holds it.
    pub fn free_module(&self) -> &FreeModule<R> {
        self.0.free_module().expect("a module of vectors")
    }

    /// The generators, as given.
    pub fn generators(&self) -> Vec<Vector<R>> {
        self.of_forms(self.0.generators.clone())
    }

    /// Whether the algebra and the generators are homogeneous.
    pub fn is_homogeneous(&self) -> bool {
        self.0.is_graded()
    }

    /// The reduced SG-basis, ascending by leading term. It is finite if the algebra's SAGBI basis is; otherwise only
    /// `control` ends the call.
    pub fn basis(&mut self, control: &Control) -> Outcome<Vec<Vector<R>>> {
        let basis = self.0.basis(&self.0.shifted(control), &mut |_| Ok(()));
        basis.map(|forms| self.of_forms(forms))
    }

    /// `v` split so that the remainder is zero exactly if `v` is in the module. This decides even where the bases are infinite, so no
    /// degree bound applies.
    pub fn member(&mut self, v: &Vector<R>, control: &Control) -> Result<VectorDivision<R>, Stop> {
        let division = self.0.divide(&self.0.form(&v.entries())?, true, control)?;
        Ok(VectorDivision {
            cofactors: division.cofactors,
            remainder: self.free_module().of_form(division.remainder),
        })
    }

    /// Whether `v` is in the module: [`Submodule::member`] without the cost of cofactors.
    pub fn contains(&mut self, v: &Vector<R>, control: &Control) -> Result<bool, Stop> {
        Ok(self
            .0
            .divide(&self.0.form(&v.entries())?, false, control)?
            .remainder
            .is_zero())
    }

    /// `None` if the generators as given are an SG-basis, and else a member whose leading term they miss. As for
    /// [`Ideal::check`](crate::Ideal::check), yes needs a finite SAGBI basis of the algebra.
    pub fn check(&mut self, control: &Control) -> Result<Option<Vector<R>>, Stop> {
        let witness = self.0.witness(&mut 0, &self.0.shifted(control))?;
        Ok(witness.map(|form| self.free_module().of_form(form)))
    }

    fn of_forms(&self, forms: Vec<Poly<R>>) -> Vec<Vector<R>> {
        forms
            .into_iter()
            .map(|form| self.free_module().of_form(form))
            .collect()
    }
}

impl<R: Ring> Module<R> for Submodule<R> {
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
