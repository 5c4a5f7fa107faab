//! Orders in which 1 is the largest monomial, for power series.

use std::fmt;

use crate::{TermOrder, TieBreak};

/// An order in which every variable is smaller than 1, so that a power series has a leading term. It prints under Singular's name.
///
/// ```
/// use sagbi_poly::{LocalOrder, TieBreak};
///
/// assert_eq!(LocalOrder::by_degree([2, 3], TieBreak::DegRevLex).to_string(), "ws(2, 3)");
/// assert_eq!(LocalOrder::lex(2).to_string(), "ls");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LocalOrder {
    weights: Vec<u32>,
    /// Whether ties in the degree go to less of the last variable, or else to more of the first. `None` if the degree is not compared.
    is_reversed: Option<bool>,
}

impl LocalOrder {
    /// The order in which the least weighted degree leads. Within a degree, [`TieBreak::DegRevLex`] prefers less of the last
    /// variable, as in `ds` and `ws`. The others prefer more of the first, as in `Ds` and `Ws`.
    ///
    /// # Panics
    /// Unless each weight is positive and below 2^31.
    pub fn by_degree(weights: impl IntoIterator<Item = u32>, ties: TieBreak) -> Self {
        let weights = Vec::from_iter(weights);
        assert!(
            weights.iter().all(|&w| w > 0 && w >> 31 == 0),
            "a weight is out of range"
        );
        let is_reversed = Some(ties == TieBreak::DegRevLex);
        Self {
            weights,
            is_reversed,
        }
    }

    /// `ls`, in which less of the first variable leads, then less of the second, and so on.
    pub fn lex(variables: usize) -> Self {
        Self {
            weights: vec![1; variables],
            is_reversed: None,
        }
    }

    /// The degree of each variable.
    pub fn weights(&self) -> &[u32] {
        &self.weights
    }

    /// Whether a lower degree always leads.
    pub fn follows_degree(&self) -> bool {
        self.is_reversed.is_some() || self.weights.len() < 2
    }

    /// Rows of weights that decide it: of two monomials, that with the larger weight in the first row that tells them apart leads.
    pub fn matrix(&self) -> Vec<Vec<i64>> {
        let count = self.weights.len();
        let unit =
            |x: usize, sign: i64| Vec::from_iter((0..count).map(|y| sign * i64::from(x == y)));
        let degree = Vec::from_iter(self.weights.iter().map(|&w| -i64::from(w)));
        match self.is_reversed {
            None => (0..count).map(|x| unit(x, -1)).collect(),
            Some(true) => [degree]
                .into_iter()
                .chain((1..count).rev().map(|x| unit(x, -1)))
                .collect(),
            Some(false) => [degree]
                .into_iter()
                .chain((1..count).map(|x| unit(x - 1, 1)))
                .collect(),
        }
    }

    /// The term order that ranks any two monomials the other way round. In it, the leading term of a series is the last.
    pub fn opposite(&self) -> TermOrder {
        let rows = self.matrix().into_iter().rev();
        rows.fold(TermOrder::lex(), |order, row| {
            order.weighted(row.into_iter().map(|w| -w))
        })
    }

    /// A term order that agrees with this one on the monomials of each degree.
    pub fn within_a_degree(&self) -> TermOrder {
        let is_plain = self.weights.iter().all(|&w| w == 1);
        match self.is_reversed {
            Some(true) if is_plain => TermOrder::degrevlex(),
            Some(false) if is_plain => TermOrder::deglex(),
            by_degree => {
                let ties = self.matrix().into_iter().skip(by_degree.is_some().into());
                let order = ties.rev().fold(TermOrder::lex(), TermOrder::weighted);
                order.weighted(self.weights.iter().map(|&w| w.into()))
            }
        }
    }
}

impl fmt::Display for LocalOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let weights = Vec::from_iter(self.weights.iter().map(u32::to_string)).join(", ");
        match (self.is_reversed, self.weights.iter().all(|&w| w == 1)) {
            (None, _) => f.write_str("ls"),
            (Some(true), true) => f.write_str("ds"),
            (Some(false), true) => f.write_str("Ds"),
            (Some(true), false) => write!(f, "ws({weights})"),
            (Some(false), false) => write!(f, "Ws({weights})"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{PolyRing, rings::Integers};

    /// The lists are what Singular prints.
    #[test]
    fn terms_are_ranked_as_in_singular() {
        for (order, ranked) in [
            (
                LocalOrder::by_degree([1, 1, 1], TieBreak::DegRevLex),
                "1 x z y^2 x*z",
            ),
            (
                LocalOrder::by_degree([1, 1, 1], TieBreak::Lex),
                "1 x z x*z y^2",
            ),
            (
                LocalOrder::by_degree([3, 2, 1], TieBreak::DegRevLex),
                "1 z x y^2 x*z",
            ),
            (LocalOrder::lex(3), "1 z y^2 x x*z"),
        ] {
            let ring = |order| PolyRing::new(Integers, ["x", "y", "z"], order).unwrap();
            let (opposite, graded) = (ring(order.opposite()), ring(order.within_a_degree()));
            let monomial = |text| opposite.parse(text).unwrap().leading_monomial().unwrap();
            let all = Vec::from_iter(ranked.split(' ').map(monomial));
            assert!(
                all.is_sorted_by(|a, b| opposite.compare(a, b).is_lt()),
                "{order}"
            );
            let [a, b] = ["y^2", "x*z"].map(monomial);
            assert_eq!(graded.compare(&a, &b), opposite.compare(&b, &a), "{order}");
        }
    }
}
