//! Polynomials and what can be read off them.

use sagbi_control::unstable::Arrange;
use sagbi_ring_traits::Ring;

use crate::arithmetic::Terms;
use crate::{Monomial, PolyRing};

/// A polynomial that knows its ring. Arithmetic between two different rings panics.
#[derive(Clone, PartialEq)]
pub struct Poly<R: Ring> {
    pub(crate) ring: PolyRing<R>,
    /// Strictly descending, with no zero coefficient.
    pub(crate) terms: Terms<R::Elem>,
}

impl<R: Ring> Poly<R> {
    /// The ring this belongs to.
    pub fn ring(&self) -> &PolyRing<R> {
        &self.ring
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        self.coefficients().len()
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.coefficients().is_empty()
    }

    /// Whether this lies in the ring of coefficients.
    pub fn is_constant(&self) -> bool {
        self.total_degree() == 0
    }

    /// The terms, from the largest monomial down.
    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (Monomial, &R::Elem)> + ExactSizeIterator {
        let coefficients = self.coefficients().iter().enumerate();
        coefficients.map(|(k, c)| (self.terms.monomial(k), c))
    }

    /// The coefficients of the terms, from the largest monomial down.
    pub fn coefficients(&self) -> &[R::Elem] {
        &self.terms.coefficients
    }

    /// The largest monomial and its coefficient, unless this is 0.
    #[doc(alias = "lt")]
    pub fn leading_term(&self) -> Option<(Monomial, &R::Elem)> {
        self.terms().next()
    }

    /// The largest monomial, unless this is 0.
    #[doc(alias = "lp", alias = "lm")]
    pub fn leading_monomial(&self) -> Option<Monomial> {
        Some(self.leading_term()?.0)
    }

    /// The coefficient of the largest monomial, unless this is 0.
    #[doc(alias = "lc")]
    pub fn leading_coefficient(&self) -> Option<&R::Elem> {
        self.coefficients().first()
    }

    /// The largest sum of the exponents of a term; 0 for the polynomial 0.
    pub fn total_degree(&self) -> u64 {
        self.terms.total_degree()
    }

    /// The largest degree of a term in the ring's grading; 0 for the polynomial 0.
    pub fn degree(&self) -> u64 {
        self.degrees().max().unwrap_or(0)
    }

    /// Whether all terms have one degree in the ring's grading.
    pub fn is_homogeneous(&self) -> bool {
        self.degrees().min() == self.degrees().max()
    }

    fn degrees(&self) -> impl Iterator<Item = u64> {
        self.terms().map(|(m, _)| self.ring.degree(&m))
    }

    /// The polynomial of `target` with `map` applied to each term. This changes the coefficients,
    /// the variables or the order. Panics as [`PolyRing::sum_of_terms`] does.
    pub fn map_terms<S: Ring>(
        &self,
        target: &PolyRing<S>,
        mut map: impl FnMut(Monomial, &R::Elem) -> (Monomial, S::Elem),
    ) -> Poly<S> {
        target.sum_of_terms(self.terms().map(|(m, c)| map(m, c)))
    }

    /// The result of putting `values`, polynomials of `target`, in for the variables.
    ///
    /// # Panics
    /// Unless there is one value for each variable.
    pub fn evaluate(&self, target: &PolyRing<R>, values: &[Self]) -> Self {
        assert_eq!(
            values.len(),
            self.ring.variables().len(),
            "wrong number of values"
        );
        let mut terms: Vec<_> = self.terms().collect();
        terms.arrange_by(|a, b| b.0.cmp(&a.0));
        // Horner's rule from the last variable to the first. Each entry is the value of the terms
        // that agree with its monomial in the variables that are still to be put in.
        let mut parts: Vec<_> = terms
            .into_iter()
            .map(|(m, c)| (m, target.constant(c.clone())))
            .collect();
        for (x, value) in values.iter().enumerate().rev() {
            let mut merged: Vec<(Monomial, Self)> = Vec::new();
            let times = |f: Self, e: u32| if e == 0 { f } else { &f * &value.pow(e) };
            for (monomial, mut f) in parts {
                if let Some((higher, g)) = merged.pop_if(|(higher, _)| higher[..x] == monomial[..x])
                {
                    f = &f + &times(g, higher[x] - monomial[x]);
                }
                merged.push((monomial, f));
            }
            parts = merged
                .into_iter()
                .map(|(m, f)| {
                    let f = times(f, m[x]);
                    (m, f)
                })
                .collect();
        }
        parts.pop().map_or_else(|| target.zero(), |(_, f)| f)
    }
}
