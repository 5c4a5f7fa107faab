//! Rings with further variables after their own, and the way between the two.

use sagbi_ring_traits::Ring;

use crate::{Monomial, Poly, PolyRing, PolyRingError, TermOrder};

impl TermOrder {
    /// This order for `count` further variables, which have the weight 0 in each row.
    #[must_use]
    pub fn padded(&self, count: usize) -> Self {
        let rows = self.weights().iter().rev();
        rows.fold(self.tie_break().into(), |order: Self, row| {
            order.weighted(row.iter().copied().chain(vec![0; count]))
        })
    }
}

impl<R: Ring> PolyRing<R> {
    /// The ring with `count` further variables of degree 1 after these, in the given order. Its variables have names
    /// that no parser accepts.
    pub fn extended(&self, count: usize, order: TermOrder) -> Result<Self, PolyRingError> {
        let names = (0..self.variables().len() + count).map(|x| format!("#{x}"));
        Self::new(self.coefficients().clone(), names, order)?
            .with_grading(self.grading().iter().copied().chain(vec![1; count]))
    }
}

impl<R: Ring> Poly<R> {
    /// This polynomial in a ring whose first variables stand for its own. Those that `target` lacks are set to 1.
    #[must_use]
    pub fn moved_to(&self, target: &PolyRing<R>) -> Self {
        self.map_terms(target, |given, c| {
            let mut monomial = Monomial::one(target.variables().len());
            (monomial.iter_mut().zip(given.iter())).for_each(|(e, given)| *e = *given);
            (monomial, c.clone())
        })
    }
}
