//! The linear relations among polynomials over QQ or a number field, lifted from a prime.
//!
//! Over a number field with the basis `w_j`, they are the rational relations among all `w_j` times a polynomial.

use sagbi_control::unstable::{Metered, is_forced, parallel};
use sagbi_control::{Control, Stop};
use sagbi_matrices::unstable::{MANY_ROWS, kernel_of_fractions};
use sagbi_poly::Poly;
use sagbi_poly::unstable::{Columns, Terms};
use sagbi_ring_traits::unstable::{basis_element, bezout, quotient};
use sagbi_ring_traits::{Int, Rational, Ring};

use super::Factors;
use super::exact::Kernel;
use super::residues::numbers;

/// 1 if all coefficients lie in the prime field, and else the rank of the ring if they involve no parameter.
pub(super) fn rank<R: Ring>(ring: &R, polys: &[Poly<R>]) -> Option<usize> {
    let (modular, mut all) = (
        ring.as_modular()?,
        polys.iter().flat_map(Poly::coefficients),
    );
    if all.clone().all(|c| modular.fraction(c).is_some()) {
        return Some(1);
    }
    let basis = ring.as_coordinates()?;
    all.all(|c| numbers(basis, c).is_some())
        .then(|| basis.rank())
}

impl<R: Ring> Factors<R> {
    /// Over the field of fractions. That serves the ring too if there is at most one relation, and its factors
    /// generate a principal ideal.
    pub(super) fn lifted_kernel(
        &self,
        values: &[Poly<R>],
        control: &Control,
    ) -> Result<Option<Kernel<R::Elem>>, Stop> {
        let (ring, is_free) = (
            self.quotient.coefficients(),
            self.quotient.modulus.is_empty(),
        );
        let applies = (values.len() >= MANY_ROWS || is_forced(control, "lifted-kernel"))
            && (ring.is_field() || is_free)
            && ring.as_modular().is_some_and(|m| m.characteristic() == 0);
        let rank = || {
            if is_free {
                self.rank
            } else {
                rank(ring, values)
            }
        };
        let Some(rank) = applies.then(rank).flatten() else {
            return Ok(None);
        };
        let mut columns = Columns::new(&self.quotient.ring);
        let located = Vec::from_iter(values.iter().map(|f| (f, columns.locate(Terms::of(f)))));
        let rows = parallel::try_map(&located, control, |(f, places)| {
            control.charge(places.len() * 20 * (rank * rank - 1))?;
            Ok(rational_rows(ring, rank, f.coefficients(), places))
        })?;
        let Some(rows) = rows.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let rows = rows.into_iter().flatten().collect();
        let Some(mut kernel) = kernel_of_fractions(rows, rank * columns.len(), control)? else {
            return Ok(None);
        };
        // Those that end at some `w_0` are the echelon basis over the field.
        kernel.retain(|factors| {
            factors
                .iter()
                .rposition(|c| !c.is_zero())
                .is_some_and(|row| row % rank == 0)
        });
        let mut kernel: Kernel<_> = kernel
            .iter()
            .map(|factors| relation(ring, rank, factors))
            .collect();
        Ok(match &mut kernel[..] {
            _ if ring.is_field() || self.over_fractions => Some(kernel),
            [] => Some(kernel),
            [only] => (rank == 1 || remove_content(ring, only).is_some()).then_some(kernel),
            _ => None,
        })
    }
}

/// A row by its columns and entries.
type Row = (Vec<u32>, Vec<Rational>);

/// The rows of each `w_j` times the terms with these coefficients and columns.
fn rational_rows<R: Ring>(
    ring: &R,
    rank: usize,
    values: &[R::Elem],
    places: &[u32],
) -> Option<Vec<Row>> {
    if rank == 1 {
        let modular = ring.as_modular()?;
        let entries = values.iter().map(|c| modular.fraction(c));
        return Some(vec![(places.to_vec(), entries.collect::<Option<_>>()?)]);
    }
    let (basis, mut rows) = (ring.as_coordinates()?, Vec::new());
    for j in 0..rank {
        let (factor, mut row) = (basis_element(basis, j), Row::default());
        for (c, &place) in values.iter().zip(places) {
            row.0.extend(place * rank as u32..(place + 1) * rank as u32);
            row.1.extend(numbers(basis, &ring.mul(c, &factor))?);
        }
        rows.push(row);
    }
    Some(rows)
}

/// The factors that are not zero, from their coordinates.
fn relation<R: Ring>(ring: &R, rank: usize, factors: &[Int]) -> Vec<(usize, R::Elem)> {
    let mut relation = Vec::new();
    for (k, part) in factors.chunks(rank).enumerate() {
        let mut c = ring.integer(&part[0]);
        for (j, n) in part.iter().enumerate().skip(1) {
            let basis = ring.as_coordinates().expect("it has a rank");
            ring.add_product(&mut c, &ring.integer(n), &basis_element(basis, j));
        }
        relation.extend((!ring.is_zero(&c)).then_some((k, c)));
    }
    relation
}

/// Divides the factors by a generator of their ideal, if one is found.
fn remove_content<R: Ring>(ring: &R, relation: &mut [(usize, R::Elem)]) -> Option<()> {
    let shortest = relation.iter().map(|(_, c)| c).min_by_key(|c| ring.size(c));
    let mut content = shortest?.clone();
    for (_, c) in &*relation {
        if ring.divide(c, &content).is_none() {
            content = bezout(ring, &content, c)?.0;
        }
    }
    (relation.iter_mut()).for_each(|(_, c)| *c = quotient(ring, c, &content));
    Some(())
}
