//! The relations among leading terms that have valuations, where they are toric.
//!
//! Locally at one prime `p`, a leading term is a unit times `p^v X^a`, a monomial in one more
//! variable. So `I(Lt H)` is generated there by the Markov basis of the columns `(a, v)` and `(0, 1)`.

use sagbi_control::{Control, Stop};
use sagbi_diophantine::{Int, Markov, Matrix};

use crate::monoid::{Lead, Monoid, related};

/// One side of each binomial that generates the relations among `leads` up to the degree `bound`,
/// locally at one coprime element of `monoid`, as exponents of the leads.
///
/// `marks` is a further row, with an entry for each lead. Only relations of degree at most 1 in it are
/// then found.
pub fn markov_moves(
    monoid: &Monoid,
    leads: &[&Lead],
    marks: Option<&[u64]>,
    prime: usize,
    bound: Option<u64>,
    control: &Control,
) -> Result<Vec<Vec<(usize, u64)>>, Stop> {
    let kept = related(leads);
    if kept.is_empty() {
        return Ok(Vec::new());
    }
    let leads = Vec::from_iter(kept.iter().map(|&k| leads[k]));
    let width = leads.len() + usize::from(monoid.primes() > 0);
    let row = |entry: &dyn Fn(usize) -> u64, of_prime: u64| -> Vec<u64> {
        (0..leads.len())
            .map(entry)
            .chain([of_prime])
            .take(width)
            .collect()
    };
    let exponents = |x: usize| row(&|k| leads[k].monomial[x].into(), 0);
    let mut rows: Vec<_> = (0..monoid.monomials().variables()).map(exponents).collect();
    rows.retain(|row| row.iter().any(|&e| e > 0));
    if monoid.primes() > 0 {
        rows.push(row(&|k| leads[k].valuation[prime], 1));
    }
    // Each truncation is a further row with its bound. The degrees are a combination of the exponents, so they change no relation.
    let truncations = [
        bound.map(|bound| (row(&|k| leads[k].degree, 0), bound)),
        marks.map(|marks| (row(&|k| marks[kept[k]], 0), 1)),
    ];
    let (further, bounds): (Vec<_>, Vec<_>) = truncations.into_iter().flatten().unzip();
    let first = rows.len();
    let matrix =
        Matrix::from_rows(width, rows.into_iter().chain(further)).expect("rows of one length");
    let mut markov = Markov::new(&matrix).minimal(false);
    for (row, bound) in (first..).zip(bounds) {
        markov = markov.truncate(row, bound).expect("natural numbers");
    }
    let moves = markov.basis(control)?;
    let side = |row| {
        positive_part(row, leads.len())
            .into_iter()
            .map(|(k, e)| (kept[k], e))
    };
    Ok(moves.sparse_rows().map(|row| side(row).collect()).collect())
}

/// The positive entries among the first `count`. One that is too large passes every limit anyway.
pub fn positive_part(row: &[(usize, Int)], count: usize) -> Vec<(usize, u64)> {
    let positive = row.iter().filter(|(k, e)| *k < count && e.is_positive());
    positive
        .map(|(k, e)| (*k, e.to_i64().map_or(u64::MAX, i64::cast_unsigned)))
        .collect()
}
