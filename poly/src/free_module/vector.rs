//! Vectors of polynomials as values.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use sagbi_ring_traits::Ring;

use super::FreeModule;
use crate::{Monomial, Poly};

/// An element of a [`FreeModule`]. Arithmetic between two different modules panics.
#[derive(Clone, Debug, PartialEq)]
pub struct Vector<R: Ring> {
    module: FreeModule<R>,
    form: Poly<R>,
}

impl<R: Ring> Vector<R> {
    pub(super) fn new(module: &FreeModule<R>, form: Poly<R>) -> Self {
        let module = module.clone();
        Self { module, form }
    }

    /// The module this belongs to.
    pub fn module(&self) -> &FreeModule<R> {
        &self.module
    }

    /// One polynomial for each position.
    pub fn entries(&self) -> Vec<Poly<R>> {
        self.module.entries(&self.form)
    }

    /// Whether all entries are 0.
    pub fn is_zero(&self) -> bool {
        self.form.is_zero()
    }

    /// The position, the monomial and the coefficient of the largest term, unless this is 0.
    pub fn leading_term(&self) -> Option<(usize, Monomial, &R::Elem)> {
        let (lead, c) = self.form.leading_term()?;
        let (position, monomial) = self.module.split(&lead);
        Some((position, monomial, c))
    }

    /// The largest degree of a term, with the shift of its position; 0 for the vector 0.
    pub fn degree(&self) -> u64 {
        self.form.degree().saturating_sub(self.module.offset)
    }

    /// Whether all terms have one degree.
    pub fn is_homogeneous(&self) -> bool {
        self.form.is_homogeneous()
    }
}

impl<R: Ring> Add for &Vector<R> {
    type Output = Vector<R>;

    fn add(self, other: Self) -> Vector<R> {
        assert!(self.module == other.module, "vectors of different modules");
        Vector::new(&self.module, &self.form + &other.form)
    }
}

impl<R: Ring> Neg for &Vector<R> {
    type Output = Vector<R>;

    fn neg(self) -> Vector<R> {
        Vector::new(&self.module, -&self.form)
    }
}

impl<R: Ring> Sub for &Vector<R> {
    type Output = Vector<R>;

    fn sub(self, other: Self) -> Vector<R> {
        self + &-other
    }
}

impl<R: Ring> Mul<&Poly<R>> for &Vector<R> {
    type Output = Vector<R>;

    fn mul(self, f: &Poly<R>) -> Vector<R> {
        assert!(*f.ring() == self.module.ring, "a factor of another ring");
        Vector::new(&self.module, &self.form * &f.moved_to(&self.module.forms))
    }
}

impl<R: Ring> fmt::Display for Vector<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = Vec::from_iter(self.entries().iter().map(Poly::to_string));
        write!(f, "[{}]", entries.join(", "))
    }
}

#[cfg(test)]
mod tests {
    use sagbi_ring_traits::Integers;

    use crate::{FreeModule, ModuleOrder, PolyRing, TermOrder};

    #[test]
    fn arithmetic_is_that_of_the_entries() {
        let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::degrevlex()).unwrap();
        let [x, y] = [0, 1].map(|k| ring.variable(k));
        let leads = [x.pow(2), y.clone()].map(|f| f.leading_monomial().unwrap());
        let module = FreeModule::new(&ring, [2, 1], ModuleOrder::schreyer(leads)).unwrap();
        let v = module.vector(&[y.clone(), x.pow(2)]).unwrap();
        let w = module.vector(&[ring.one(), &x + &y]).unwrap();
        let difference = &v - &(&w * &y);
        assert_eq!(difference.to_string(), "[0, x^2 - x*y - y^2]");
        assert!(difference.is_homogeneous() && difference.degree() == 3);
        assert!(!(&v + &w).is_homogeneous() && (&v - &v).is_zero());
    }
}
