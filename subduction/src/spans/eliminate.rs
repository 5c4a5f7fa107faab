//! The combinations of the rows of a small dense matrix that make its echelon form.

use sagbi_control::unstable::{Bid, Dispatcher, Route, Turn};
use sagbi_control::{Control, Stop};
use sagbi_linear::unstable::left_kernel;
use sagbi_poly::Poly;
use sagbi_ring_traits::{Int, Ring};

use super::rows::integers;
use crate::markers::anonymous_ring;
use crate::quotient::Quotient;
use crate::quotient::has_rationals;

/// The number of rows from which a kernel is lifted from a prime.
const LIFTED_KERNEL_ROWS: usize = 16;

/// A row of the echelon form.
pub(super) struct Solution<E> {
    /// The first column that is not zero, with its entry.
    pub(super) pivot: Option<(usize, E)>,
    /// The rows that were combined, ascending, with their factors.
    pub(super) rows: Vec<usize>,
    pub(super) factors: Vec<E>,
}

/// The reduced echelon form of rows with independent columns. Over a field, only the combinations
/// that vanish are sure to be listed.
pub(super) fn eliminate<R: Ring>(
    ring: &R,
    rows: Vec<Vec<R::Elem>>,
    control: &Control,
) -> Result<Vec<Solution<R::Elem>>, Stop> {
    let routes = &mut [&mut ByEchelonForm as _, &mut ByLifting as _];
    let solutions =
        Dispatcher::new("linear system").run(routes, &mut System { ring, rows }, control);
    Ok(solutions?.expect("the echelon form never gives up"))
}

struct System<'a, R: Ring> {
    ring: &'a R,
    rows: Vec<Vec<R::Elem>>,
}

/// Elimination beside an identity matrix, which records the combinations.
struct ByEchelonForm;

impl<R: Ring> Route<System<'_, R>, Vec<Solution<R::Elem>>> for ByEchelonForm {
    fn name(&self) -> &'static str {
        "echelon-form"
    }

    fn bid(&self, _: &System<R>) -> Bid {
        Bid::Reserve
    }

    fn advance(
        &mut self,
        System { ring, rows }: &mut System<R>,
        control: &Control,
    ) -> Result<Turn<Vec<Solution<R::Elem>>>, Stop> {
        // A row is written as a polynomial in one variable, with the first column as its highest power.
        let (line, width) = (anonymous_ring(*ring, 1), rows[0].len());
        let last = width + rows.len() - 1;
        let encode = |(k, row): (usize, &Vec<R::Elem>)| {
            let entries = (row.iter().cloned().enumerate()).chain([(width + k, ring.one())]);
            line.sum_of_terms(entries.map(|(j, c)| ([(last - j) as u32], c)))
        };
        let decode = |f: &Poly<R>| {
            let entries = f.terms().map(|(m, c)| (last - m[0] as usize, c.clone()));
            let mut entries = entries.peekable();
            let pivot = entries.next_if(|(j, _)| *j < width);
            let factors = entries.filter_map(|(j, c)| Some((j.checked_sub(width)?, c)));
            let (rows, factors) = factors.unzip();
            Solution {
                pivot,
                rows,
                factors,
            }
        };
        let rows = Vec::from_iter(rows.iter().enumerate().map(encode));
        let form = Quotient::new(&line, &[]).echelon(&rows, control)?;
        Ok(Turn::Answered(form.iter().rev().map(decode).collect()))
    }
}

/// The kernel over QQ, lifted from a prime.
struct ByLifting;

impl<R: Ring> Route<System<'_, R>, Vec<Solution<R::Elem>>> for ByLifting {
    fn name(&self) -> &'static str {
        "lifted-kernel"
    }

    fn bid(&self, system: &System<R>) -> Bid {
        Bid::preferred_if(system.rows.len() >= LIFTED_KERNEL_ROWS)
            .only_if(has_rationals(system.ring))
    }

    fn advance(
        &mut self,
        System { ring, rows }: &mut System<R>,
        control: &Control,
    ) -> Result<Turn<Vec<Solution<R::Elem>>>, Stop> {
        // From the last row up, so that the combinations begin at different rows.
        let whole: Option<Vec<_>> = rows.iter().rev().map(|row| integers(*ring, row)).collect();
        let kernel = whole.map_or(Ok(None), |rows| left_kernel(&rows, control))?;
        let solution = |factors: &Vec<Int>| {
            let used = (factors.iter().rev().enumerate()).filter(|(_, c)| !c.is_zero());
            let (rows, factors) = used.map(|(k, c)| (k, ring.integer(c))).unzip();
            Solution {
                pivot: None,
                rows,
                factors,
            }
        };
        Ok(kernel.map_or(Turn::GivesUp, |kernel| {
            Turn::Answered(kernel.iter().rev().map(solution).collect())
        }))
    }
}
