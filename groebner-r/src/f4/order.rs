//! Term orders as rows of weights, in a form that a homogenizing variable can join.

use sagbi_poly::{TermOrder, TieBreak};

/// Rows of weights, and then the exponents in a sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Order {
    pub(super) rows: Vec<Vec<i64>>,
    /// The variables, in the order in which their exponents are compared.
    pub(super) sequence: Vec<usize>,
    /// Whether the smaller exponent makes the larger monomial.
    pub(super) is_reversed: bool,
}

impl Order {
    /// `None` if the weight of a monomial might not fit a word.
    pub(super) fn new(order: &TermOrder, variables: usize) -> Option<Self> {
        let mut rows = order.weights().to_vec();
        if variables >> 15 != 0 || rows.iter().flatten().any(|w| w.unsigned_abs() >> 31 != 0) {
            return None;
        }
        let lex = |rows| Self {
            rows,
            sequence: (0..variables).collect(),
            is_reversed: false,
        };
        match order.tie_break() {
            TieBreak::Lex => Some(lex(rows)),
            TieBreak::DegLex => {
                rows.push(vec![1; variables]);
                Some(lex(rows))
            }
            TieBreak::DegRevLex => Some(Self::reverse(rows, variables)),
            _ => None,
        }
    }

    /// These rows, and then degrevlex.
    fn reverse(mut rows: Vec<Vec<i64>>, variables: usize) -> Self {
        rows.push(vec![1; variables]);
        rows.dedup();
        Self {
            rows,
            sequence: (0..variables).rev().collect(),
            is_reversed: true,
        }
    }

    /// These rows, and then degrevlex in the variables that have a positive degree, and then in the others.
    pub(super) fn reverse_with_roots_last(mut rows: Vec<Vec<i64>>, degrees: &[i64]) -> Self {
        let count = degrees.len();
        if degrees.contains(&0) {
            rows.push(degrees.iter().map(|&d| d.min(1)).collect());
            let lower = |x: usize| (0..count).map(|y| -i64::from(x == y)).collect();
            rows.extend((1..count).rev().filter(|&x| degrees[x] > 0).map(lower));
        }
        Self::reverse(rows, count)
    }

    /// The first row of weights, if it can serve as degrees: it must be positive exactly where the `given` degrees are.
    pub(super) fn degrees(&self, given: &[i64]) -> Option<&Vec<i64>> {
        let fits = |row: &&Vec<i64>| row.iter().zip(given).all(|(w, d)| w.signum() == d.signum());
        self.rows.first().filter(fits)
    }

    /// The order with one more variable, of degree 1, that compares degrees and then the other variables as
    /// this one does. Setting that variable to 1 keeps the terms of a form in order.
    pub(super) fn homogenized(&self, degrees: &[i64]) -> Self {
        let rows = self.rows.iter().map(|row| [row, &[0][..]].concat());
        Self {
            rows: [[degrees, &[1]].concat()].into_iter().chain(rows).collect(),
            sequence: [&self.sequence[..], &[degrees.len()]].concat(),
            is_reversed: self.is_reversed,
        }
    }
}
