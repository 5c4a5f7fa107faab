//! Rings that adjoin a root of a monic irreducible polynomial: orders, number fields and finite fields.

mod conway;
mod dense;
mod equation;
mod factor;
mod field;
mod finite;
mod ideal;
mod order;
#[cfg(feature = "serde")]
mod serial;

use smallvec::SmallVec;

pub use factor::root_modulo;
pub use field::NumberField;
pub use finite::FiniteField;
pub use order::NumberOrder;

/// An element `c_0 + c_1*w + ...` of a [`NumberOrder`], a [`NumberField`] or a [`FiniteField`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Algebraic<C>(SmallVec<[C; 2]>);

impl<C> Algebraic<C> {
    /// `c_0, c_1, ...` up to the last that is not zero.
    pub fn coordinates(&self) -> &[C] {
        &self.0
    }
}

/// The methods of [`Ring`](crate::Ring) that are the same over ZZ, QQ and GF(p).
macro_rules! equation_methods {
    () => {
        fn integer(&self, n: &Int) -> Self::Elem {
            self.0.element([self.0.base.integer(n)])
        }

        fn zero(&self) -> Self::Elem {
            Algebraic(smallvec::SmallVec::new())
        }

        fn is_zero(&self, a: &Self::Elem) -> bool {
            a.0.is_empty()
        }

        fn is_one(&self, a: &Self::Elem) -> bool {
            matches!(&a.0[..], [c] if self.0.base.is_one(c))
        }

        fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
            let mut sum = a.clone();
            self.0.add_product(&mut sum, &self.one(), b);
            sum
        }

        fn neg(&self, a: &Self::Elem) -> Self::Elem {
            Algebraic(a.0.iter().map(|c| self.0.base.neg(c)).collect())
        }

        fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
            self.0.mul(a, b)
        }

        fn add_product(&self, sum: &mut Self::Elem, a: &Self::Elem, b: &Self::Elem) {
            self.0.add_product(sum, a, b);
        }

        fn size(&self, a: &Self::Elem) -> u64 {
            a.0.iter().map(|c| self.0.base.size(c)).sum()
        }

        fn format(&self, a: &Self::Elem) -> String {
            self.0.format(a)
        }

        fn as_modular(&self) -> Option<&dyn $crate::Modular<Self::Elem>> {
            Some(self)
        }

        fn as_coordinates(&self) -> Option<&dyn $crate::Coordinates<Self::Elem>> {
            Some(self)
        }

        fn named_elements(&self) -> Vec<(String, Self::Elem)> {
            vec![(self.0.name.clone(), self.0.root())]
        }
    };
}
use equation_methods;
