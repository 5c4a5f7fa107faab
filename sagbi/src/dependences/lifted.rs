//! The linear relations among polynomials over QQ or a number field, lifted from a prime.
//!
//! Over a number field with the basis `w_j`, they are the rational relations among all `w_j` times a polynomial.

use sagbi_control::unstable::{Metered, parallel};
use sagbi_control::{Control, Stop};
use sagbi_matrices::unstable::kernel_of_fractions;
use sagbi_poly::Poly;
use sagbi_poly::unstable::{Columns, Flattening, Terms};
use sagbi_ring_traits::unstable::{bezout, quotient};
use sagbi_ring_traits::{Int, Rational, Ring};

use super::Factors;
use super::exact::Kernel;

/// The least flattening that serves `polys`, unless they involve a parameter.
pub(super) fn over_numbers<'a, R: Ring>(
    ring: &'a R,
    polys: &[Poly<R>],
) -> Option<Flattening<'a, R>> {
    let mut all = polys.iter().flat_map(Poly::coefficients);
    Flattening::least(ring, polys)
        .filter(|flat| flat.parameters() == 0 || all.all(|c| flat.numbers(c).is_some()))
}

impl<R: Ring> Factors<R> {
    /// Whether the relations over the field of fractions tell those over the ring, and can be lifted from a prime.
    pub(super) fn can_lift(&self) -> bool {
        let ring = self.quotient.coefficients();
        (ring.is_field() || self.quotient.modulus.is_empty())
            && ring.as_modular().is_some_and(|m| m.characteristic() == 0)
    }

    /// Over the field of fractions. That serves the ring too if there is at most one relation, and its factors
    /// generate a principal ideal.
    pub(super) fn lifted_kernel(
        &self,
        values: &[Poly<R>],
        control: &Control,
    ) -> Result<Option<Kernel<R::Elem>>, Stop> {
        let ring = self.quotient.coefficients();
        let Some(flat) = over_numbers(ring, values) else {
            return Ok(None);
        };
        let rank = flat.rank();
        let mut columns = Columns::new(&self.quotient.ring);
        let located = Vec::from_iter(values.iter().map(|f| (f, columns.locate(Terms::of(f)))));
        let rows = parallel::try_map(&located, control, |(f, places)| {
            control.charge(places.len() * 20 * (rank * rank - 1))?;
            Ok(rational_rows(ring, &flat, f.coefficients(), places))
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
            .map(|factors| relation(ring, &flat, factors))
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
    flat: &Flattening<R>,
    values: &[R::Elem],
    places: &[u32],
) -> Option<Vec<Row>> {
    let rank = flat.rank() as u32;
    let columns = places
        .iter()
        .flat_map(|place| place * rank..(place + 1) * rank);
    let row = |j: usize| {
        let values = if j == 0 {
            values
        } else {
            &ring.scale_row(values, &flat.basis_element(j))
        };
        let mut entries = Vec::with_capacity(values.len() * flat.rank());
        for c in values {
            entries.extend(flat.numbers(c)?);
        }
        Some((columns.clone().collect(), entries))
    };
    (0..flat.rank()).map(row).collect()
}

/// The factors that are not zero, from their coordinates.
fn relation<R: Ring>(ring: &R, flat: &Flattening<R>, factors: &[Int]) -> Vec<(usize, R::Elem)> {
    let part = |(j, n): (usize, &Int)| (vec![0; flat.parameters()], j, n.clone().into());
    let element =
        |numbers: &[Int]| flat.element(&Vec::from_iter(numbers.iter().enumerate().map(part)));
    let all = factors.chunks(flat.rank()).map(element).enumerate();
    all.filter(|(_, c)| !ring.is_zero(c)).collect()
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
