//! The order in which a basis is first computed.

use std::sync::Arc;

use sagbi_control::unstable::keep_watch;

use super::monomials::Layout;
use super::order::Order;
use super::system::System;

/// What is asked of an ideal, and by way of which order.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// The order asked for, with the degrees by which the work is staged.
    pub(super) target: Arc<Layout>,
    /// An order that compares those degrees first. It is `target`, if that does.
    pub(super) start: Arc<Layout>,
    /// Whether the generators are homogeneous in the grading that a degree bound refers to.
    pub(super) is_graded: bool,
    /// Only the elements without the first so many variables are wanted. The order eliminates those.
    pub(super) eliminated: usize,
}

impl Plan {
    /// For generators that are laid out in the order and the grading of the question.
    pub(super) fn new(generators: &System, eliminated: usize) -> Self {
        let (given, is_graded) = (generators.layout(), generators.is_homogeneous());
        let (order, mut degrees) = (given.order.clone(), given.degrees.clone());
        let start = if let Some(first) = order.degrees(&degrees) {
            if !is_graded {
                degrees.clone_from(first);
            }
            order.clone()
        } else {
            let tags = tags(generators, &mut degrees);
            let rows = [degrees.clone(), tags].into_iter();
            Order::reverse_with_roots_last(
                rows.filter(|row| row.iter().any(|&w| w > 0)).collect(),
                &degrees,
            )
        };
        Self {
            target: Layout::new(order, degrees.clone()),
            start: Layout::new(start, degrees),
            is_graded,
            eliminated,
        }
    }

    pub(super) fn is_direct(&self) -> bool {
        self.start == self.target
    }

    /// Keeps the elements of a basis in the target order that are wanted.
    pub(super) fn select(&self, basis: &mut System) {
        let is_free = |exponents: Vec<u32>| exponents[..self.eliminated].iter().all(|&e| e == 0);
        (basis.polys).retain(|f| is_free(basis.table.exponents(f.monomials[0])));
    }
}

/// Finds the generators `c*y - f` with a variable `y` that occurs nowhere else. Each such `y` is marked with 1, and
/// gets the degree of `f`. Where the marked variables lead, the graph of a map is its own Gröbner basis.
fn tags(generators: &System, degrees: &mut [i64]) -> Vec<i64> {
    let (table, mut counts) = (&generators.table, vec![0u64; degrees.len()]);
    for &m in generators.polys.iter().flat_map(|f| &f.monomials) {
        keep_watch(counts.len());
        (counts.iter_mut().zip(table.exponents(m))).for_each(|(count, e)| *count += u64::from(e));
    }
    let mut marks = vec![0; degrees.len()];
    for (f, (_, degree)) in generators.polys.iter().zip(generators.degrees()) {
        let lone_variable = |&m: &u32| {
            let exponents = table.exponents(m);
            let y = exponents.iter().position(|&e| e > 0)?;
            (counts[y] == 1 && degrees[y] > 0 && exponents.iter().sum::<u32>() == 1).then_some(y)
        };
        if let Some(y) = f
            .monomials
            .iter()
            .filter_map(lone_variable)
            .max()
            .filter(|_| degree > 0 && degree >> 31 == 0)
        {
            (marks[y], degrees[y]) = (1, degree as i64);
        }
    }
    marks
}
