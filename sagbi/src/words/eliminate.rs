//! Elimination on a small dense matrix, beside an identity matrix that records the combinations.

use std::any::Any;

use sagbi_groebner_r::{Control, Stop};
use sagbi_poly::Poly;
use sagbi_ring_traits::{Rationals, Ring};

use crate::construction::Setting;
use crate::lifting::{Residues, image, over, primes};
use crate::markers::anonymous_ring;
use crate::parallel;

/// The number of rows from which working modulo primes pays.
const MODULAR_ROWS: usize = 16;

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
    let mut polys: Vec<_> = rows.into_iter().enumerate().map(encode).collect();
    let rational = (&mut polys as &mut dyn Any).downcast_mut::<Vec<Poly<Rationals>>>();
    if let Some(rational) = rational.filter(|rows| rows.len() >= MODULAR_ROWS)
        && let Some(kernel) = kernel_by_primes(rational, width, control)?
    {
        *rational = kernel;
    } else {
        polys = Setting::plain(&line).echelon(&polys, control)?;
    }
    Ok(polys.into_iter().rev().map(decode).collect())
}

/// The vanishing combinations, checked over the rationals. `None` if a prime was unlucky.
fn kernel_by_primes(
    rows: &[Poly<Rationals>],
    width: usize,
    control: &Control,
) -> Result<Option<Vec<Poly<Rationals>>>, Stop> {
    let (line, count) = (rows[0].ring(), rows.len());
    let vanishes = |v: &Poly<Rationals>| {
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
        let kernels = parallel::try_map(&fields, |&field| {
            let setting = Setting::plain(&over(field, line));
            let images: Vec<_> = rows.iter().map(|f| image(f, &setting.ring)).collect();
            let mut kernel = setting.echelon(&images, control)?;
            kernel.retain(|v| v.total_degree() < count as u64);
            Ok(kernel)
        })?;
        for (field, kernel) in fields.into_iter().zip(kernels) {
            if kernel.len() + width != count || !residues.include(field, &kernel) {
                return Ok(None);
            }
        }
        let kernel = residues
            .lift()
            .map(|kernel| kernel.iter().map(Poly::tidied).collect::<Vec<_>>());
        if let Some(kernel) = kernel.filter(|kernel| kernel.iter().all(vanishes)) {
            return Ok(Some(kernel));
        }
    }
}
