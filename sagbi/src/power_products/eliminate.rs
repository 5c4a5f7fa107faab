//! Elimination on a small dense matrix, beside an identity matrix that records the combinations.

use sagbi_control::internal::thresholds::KERNEL_BY_PRIMES_ROWS;
use sagbi_control::internal::{Bid, Dispatcher, Route, Turn, parallel};
use sagbi_control::{Control, Stop};
use sagbi_poly::Poly;
use sagbi_poly::internal::tidied;
use sagbi_ring_traits::Ring;

use crate::markers::anonymous_ring;
use crate::primes::{Residues, has_rationals, image, over, primes};
use crate::quotient::Quotient;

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
    // A row is written as a polynomial in one variable, with the first column as its highest power.
    let (line, width) = (anonymous_ring(ring, 1), rows[0].len());
    let last = width + rows.len() - 1;
    let encode = |(k, row): (usize, Vec<R::Elem>)| {
        let entries = row.into_iter().enumerate().chain([(width + k, ring.one())]);
        line.sum_of_terms(entries.map(|(j, c)| ([(last - j) as u32], c)))
    };
    let decode = |f: Poly<R>| {
        let mut entries = f
            .terms()
            .map(|(m, c)| (last - m[0] as usize, c.clone()))
            .peekable();
        let pivot = entries.next_if(|(j, _)| *j < width);
        let (rows, factors) = entries
            .filter_map(|(j, c)| Some((j.checked_sub(width)?, c)))
            .unzip();
        Solution {
            pivot,
            rows,
            factors,
        }
    };
    let mut system = System {
        rows: rows.into_iter().enumerate().map(encode).collect(),
        width,
    };
    let routes = &mut [&mut ByEchelonForm as _, &mut ByPrimes as _];
    let polys = Dispatcher::new("linear system").run(routes, &mut system, control)?;
    Ok(polys.into_iter().flatten().rev().map(decode).collect())
}

/// Rows as polynomials in one variable, each followed by its row of the identity matrix.
struct System<R: Ring> {
    rows: Vec<Poly<R>>,
    /// The number of columns before the identity matrix.
    width: usize,
}

struct ByEchelonForm;

impl<R: Ring> Route<System<R>, Vec<Poly<R>>> for ByEchelonForm {
    fn name(&self) -> &'static str {
        "echelon-form"
    }

    fn bid(&self, _: &System<R>) -> Bid {
        Bid::Reserve
    }

    fn advance(
        &mut self,
        system: &mut System<R>,
        control: &Control,
    ) -> Result<Turn<Vec<Poly<R>>>, Stop> {
        let line = Quotient::new(system.rows[0].ring(), &[]);
        line.echelon(&system.rows, control).map(Turn::Answered)
    }
}

struct ByPrimes;

impl<R: Ring> Route<System<R>, Vec<Poly<R>>> for ByPrimes {
    fn name(&self) -> &'static str {
        "kernel-by-primes"
    }

    fn bid(&self, system: &System<R>) -> Bid {
        let applies = has_rationals(system.rows[0].ring().coefficients());
        Bid::preferred_if(system.rows.len() >= KERNEL_BY_PRIMES_ROWS).only_if(applies)
    }

    fn advance(
        &mut self,
        system: &mut System<R>,
        control: &Control,
    ) -> Result<Turn<Vec<Poly<R>>>, Stop> {
        let kernel = kernel_by_primes(&system.rows, system.width, control)?;
        Ok(kernel.map_or(Turn::GivesUp, Turn::Answered))
    }
}

/// The vanishing combinations, checked over the rationals. `None` if a prime was unlucky, or an
/// entry is not rational.
fn kernel_by_primes<R: Ring>(
    rows: &[Poly<R>],
    width: usize,
    control: &Control,
) -> Result<Option<Vec<Poly<R>>>, Stop> {
    let (line, count) = (rows[0].ring(), rows.len());
    let vanishes = |v: &Poly<R>| {
        line.linear_combination(
            v.terms()
                .map(|(m, c)| (c, &rows[count - 1 - m[0] as usize])),
        ) == *v
    };
    let (mut residues, mut primes) = (Residues::new(line), primes());
    let mut used = 0;
    loop {
        let fields: Vec<_> = primes.by_ref().take(2 * (1 + used / 8)).collect();
        used += fields.len();
        let kernels = parallel::try_map(&fields, control, |&field| {
            let modular = Quotient::new(&over(field, line), &[]);
            let Some(images) = rows
                .iter()
                .map(|f| image(f, &modular.ring))
                .collect::<Option<Vec<_>>>()
            else {
                return Ok(None);
            };
            let mut kernel = modular.echelon(&images, control)?;
            kernel.retain(|v| v.total_degree() < count as u64);
            Ok(Some(kernel))
        })?;
        for (field, kernel) in fields.into_iter().zip(kernels) {
            let kernel = kernel.filter(|kernel| kernel.len() + width == count);
            if !kernel.is_some_and(|kernel| residues.include(field, &kernel)) {
                return Ok(None);
            }
        }
        let kernel = residues
            .lift(line)
            .map(|kernel| kernel.iter().map(tidied).collect::<Vec<_>>());
        if let Some(kernel) = kernel.filter(|kernel| kernel.iter().all(vanishes)) {
            return Ok(Some(kernel));
        }
    }
}
