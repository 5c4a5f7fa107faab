//! Exponent vectors.

use std::borrow::Borrow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

use smallvec::SmallVec;

/// A power product, as one exponent for each variable.
///
/// Its `Ord` is that of the exponent vectors. For the term order use
/// [`PolyRing::compare`](crate::PolyRing::compare).
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial(SmallVec<[u32; 6]>);

impl Monomial {
    /// The monomial 1 in so many variables.
    pub fn one(variables: usize) -> Self {
        Self(SmallVec::from_elem(0, variables))
    }

    /// Whether every exponent is zero.
    pub fn is_one(&self) -> bool {
        self.iter().all(|&e| e == 0)
    }

    /// The sum of the exponents.
    pub fn total_degree(&self) -> u64 {
        self.iter().map(|&e| u64::from(e)).sum()
    }

    /// Whether `other` is a multiple of this.
    #[inline]
    pub fn divides(&self, other: &[u32]) -> bool {
        self.iter()
            .zip(other)
            .fold(true, |all, (a, b)| all & (a <= b))
    }

    /// The product.
    ///
    /// # Panics
    /// If an exponent passes [`MAX_DEGREE`](crate::MAX_DEGREE).
    pub fn times(&self, other: &[u32]) -> Self {
        self.combine(other, |a, b| a.checked_add(b).expect(crate::OVERFLOW))
    }

    /// The quotient, if `divisor` divides this.
    #[inline]
    pub fn quotient(&self, divisor: &Self) -> Option<Self> {
        divisor
            .divides(self)
            .then(|| self.combine(divisor, |a, b| a - b))
    }

    /// The least common multiple.
    pub fn lcm(&self, other: &[u32]) -> Self {
        self.combine(other, u32::max)
    }

    #[inline]
    fn combine(&self, other: &[u32], operation: impl Fn(u32, u32) -> u32) -> Self {
        let mut result = self.clone();
        for (a, &b) in result.iter_mut().zip(other) {
            *a = operation(*a, b);
        }
        result
    }
}

impl Clone for Monomial {
    #[inline]
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl Hash for Monomial {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self[..].hash(state);
    }
}

impl Deref for Monomial {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        &self.0
    }
}

impl DerefMut for Monomial {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u32] {
        &mut self.0
    }
}

impl AsRef<[u32]> for Monomial {
    fn as_ref(&self) -> &[u32] {
        self
    }
}

impl Borrow<[u32]> for Monomial {
    #[inline]
    fn borrow(&self) -> &[u32] {
        self
    }
}

impl From<&[u32]> for Monomial {
    fn from(exponents: &[u32]) -> Self {
        Self(SmallVec::from_slice(exponents))
    }
}

impl FromIterator<u32> for Monomial {
    fn from_iter<I: IntoIterator<Item = u32>>(exponents: I) -> Self {
        Self(exponents.into_iter().collect())
    }
}

impl fmt::Debug for Monomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[..].fmt(f)
    }
}
