//! The numerators of Hilbert series, for one grading or several.

use std::fmt::Debug;

use sagbi_control::unstable::{Arrange, keep_watch};
use sagbi_ring_traits::Int;

const OVERFLOW: &str = "a degree of a Hilbert series would pass 64 bits";

/// A degree: a `u64` for one grading, or a `Vec<i64>` with an entry for each of several. Sums keep its order.
pub trait Degree: Clone + Debug + Ord {
    /// The degree 0 for as many gradings as this has.
    fn zero_like(&self) -> Self;

    /// `self + count * other`.
    ///
    /// # Panics
    /// If that does not fit the type, or the numbers of gradings differ.
    fn plus(&self, count: u32, other: &Self) -> Self;

    /// The largest absolute value of an entry.
    fn magnitude(&self) -> u64;
}

impl Degree for u64 {
    fn zero_like(&self) -> Self {
        0
    }

    #[inline]
    fn plus(&self, count: u32, other: &Self) -> Self {
        (other
            .checked_mul(count.into())
            .and_then(|more| self.checked_add(more)))
        .expect(OVERFLOW)
    }

    fn magnitude(&self) -> u64 {
        *self
    }
}

impl Degree for Vec<i64> {
    fn zero_like(&self) -> Self {
        vec![0; self.len()]
    }

    fn plus(&self, count: u32, other: &Self) -> Self {
        assert_eq!(
            self.len(),
            other.len(),
            "degrees for different numbers of gradings"
        );
        let sum = |(a, b): (&i64, &i64)| a.checked_add(b.checked_mul(count.into())?);
        (self.iter().zip(other).map(sum).collect::<Option<_>>()).expect(OVERFLOW)
    }

    fn magnitude(&self) -> u64 {
        self.iter().map(|d| d.unsigned_abs()).max().unwrap_or(0)
    }
}

/// A sparse sum of terms `c * t^degree` with integer coefficients. It can be collected from terms in any order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename = "Univariate")
)]
pub struct Numerator<D = u64>(Vec<(D, Int)>);

impl<D: Degree> Numerator<D> {
    /// The terms that are not zero, by ascending degree.
    pub fn terms(&self) -> &[(D, Int)] {
        &self.0
    }

    /// `self + c * t^shift * other`.
    #[must_use]
    pub fn plus(&self, c: &Int, shift: &D, other: &Self) -> Self {
        keep_watch(8 * (self.0.len() + other.0.len()));
        let mut terms = Vec::with_capacity(self.0.len() + other.0.len());
        let mut own = self.0.iter().peekable();
        for (degree, d) in &other.0 {
            let degree = degree.plus(1, shift);
            terms.extend(std::iter::from_fn(|| own.next_if(|term| term.0 < degree)).cloned());
            let mut sum = own
                .next_if(|term| term.0 == degree)
                .map_or(Int::ZERO, |term| term.1.clone());
            sum.add_product(c, d);
            terms.extend((!sum.is_zero()).then_some((degree, sum)));
        }
        terms.extend(own.cloned());
        Self(terms)
    }

    /// The product.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        (self.0.iter()).fold(Self::default(), |sum, (shift, c)| sum.plus(c, shift, other))
    }

    /// The product with `1 - t^degree`.
    #[must_use]
    pub fn times_one_minus(&self, degree: &D) -> Self {
        self.plus(&Int::from(-1), degree, self)
    }
}

impl Numerator {
    /// The multiplicity of the root 1, or 0 if all is zero. It is the first `k` for which `Σ c * degree^k` is not zero.
    pub fn order_at_one(&self) -> usize {
        let (mut terms, mut order) = (self.0.clone(), 0);
        while order < terms.len()
            && terms
                .iter()
                .fold(Int::ZERO, |sum, (_, c)| &sum + c)
                .is_zero()
        {
            terms
                .iter_mut()
                .for_each(|(degree, c)| *c *= &Int::from(*degree));
            order += 1;
        }
        order
    }
}

/// Zero.
impl<D> Default for Numerator<D> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<D: Degree> FromIterator<(D, Int)> for Numerator<D> {
    fn from_iter<I: IntoIterator<Item = (D, Int)>>(terms: I) -> Self {
        let mut terms = Vec::from_iter(terms);
        terms.arrange_by(|a, b| a.0.cmp(&b.0));
        let sum = |run: &[(D, Int)]| {
            (
                run[0].0.clone(),
                run.iter().fold(Int::ZERO, |sum, (_, c)| &sum + c),
            )
        };
        let sums = terms.chunk_by(|a, b| a.0 == b.0).map(sum);
        Self(sums.filter(|(_, c)| !c.is_zero()).collect())
    }
}
