//! Two copies of a polynomial ring in one, in which an intersection is an elimination.

use sagbi_control::{Control, Stop};
use sagbi_poly::unstable::multiply;
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Ring;

use crate::Subalgebra;
use sagbi_subduction::basis::Algebra;
use sagbi_subduction::construction::{Construction, Grading};
use sagbi_subduction::quotient::Quotient;

/// The ring with markers `t` and `u`, in an order that eliminates `t`.
pub(super) struct Doubled<R: Ring> {
    ring: PolyRing<R>,
    pub(super) quotient: Quotient<R>,
}

impl<R: Ring> Doubled<R> {
    pub(super) fn new(algebra: &Subalgebra<R>) -> Self {
        let (ring, t) = (algebra.ring(), algebra.ring().variables().len());
        let order = ring
            .order()
            .padded(2)
            .weighted((0..t + 2).map(|x| i64::from(x == t)));
        let marked = ring
            .extended(2, order)
            .expect("weights that were valid, after a row of zeros and ones");
        let modulus: Vec<_> = algebra
            .modulus()
            .iter()
            .map(|g| g.moved_to(&marked))
            .collect();
        Self {
            ring: algebra.ring().clone(),
            quotient: Quotient::new(&marked, &modulus),
        }
    }

    pub(super) fn embed(&self, f: &Poly<R>) -> Poly<R> {
        f.moved_to(&self.quotient.ring)
    }

    /// The modulus with `t^2`. Modulo this, `C[t g1, t g2, ...]` is `C` plus `t` times a `C`-module.
    pub(super) fn dual_modulus(&self) -> Vec<Poly<R>> {
        let square = self
            .quotient
            .ring
            .variable(self.ring.variables().len())
            .pow(2);
        self.quotient
            .modulus
            .iter()
            .map(|g| g.poly.clone())
            .chain([square])
            .collect()
    }

    /// Generators of `R[generators]` as a module over `R[over]`, if some lie within the degree bound.
    pub(super) fn module_generators(
        &self,
        over: &[Poly<R>],
        generators: &[Poly<R>],
        control: &Control,
    ) -> Result<Option<Vec<Poly<R>>>, Stop> {
        let bound = control.degree_bound().unwrap_or(u64::MAX);
        let dual = Quotient::new(&self.quotient.ring, &self.dual_modulus());
        let (mut found, mut closed) = (vec![self.ring.one()], 0);
        while closed < found.len() {
            if found.len() as u64 > bound.saturating_mul(16)
                || found.iter().any(|f| f.degree() > bound)
            {
                return Ok(None);
            }
            let mut products = Vec::new();
            for (f, g) in itertools::iproduct!(generators, &found[closed..]) {
                products.push(self.lift(&multiply(f, g, control)?, 1));
            }
            let all = over
                .iter()
                .map(|h| self.embed(h))
                .chain(found.iter().map(|g| self.lift(g, 1)));
            let all: Vec<_> = all.collect();
            let mut module =
                Construction::new(Algebra::new(dual.clone(), &[]), &all, Grading::Graded);
            module.run_to(
                products.iter().map(Poly::degree).max().unwrap_or(0),
                control,
            )?;
            let remainders = products.iter().map(|f| Ok(module.remainder(f, control)?.0));
            let new = dual.echelon(&remainders.collect::<Result<Vec<_>, Stop>>()?, control)?;
            closed = found.len();
            found.extend(new.iter().map(|f| f.moved_to(&self.ring)));
        }
        Ok(Some(found))
    }

    /// `(t + u) f` for side 0, and `t f` for side 1.
    pub(super) fn lift(&self, f: &Poly<R>, side: usize) -> Poly<R> {
        let (ring, t) = (&self.quotient.ring, self.ring.variables().len());
        &ring.sum((t..t + 2 - side).map(|x| ring.variable(x))) * &self.embed(f)
    }

    /// `f / u`, if `f` is free of `t`.
    pub(super) fn common(&self, f: &Poly<R>) -> Option<Poly<R>> {
        let free = f.leading_monomial()?[self.ring.variables().len()] == 0;
        free.then(|| f.moved_to(&self.ring))
    }
}
