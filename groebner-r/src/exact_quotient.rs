//! Exact quotients of polynomials, as work that is counted and can be stopped.

use sagbi_control::Stop;
use sagbi_control::unstable::Meter;
use sagbi_control::unstable::steps::product_steps;
use sagbi_poly::Poly;
use sagbi_poly::unstable::{Columns, Terms, mean_size};
use sagbi_ring_traits::Ring;

use crate::row::Row;

/// `f / g`, if `g` is not zero and divides `f`.
pub fn exact_quotient<R: Ring>(
    f: &Poly<R>,
    g: &Poly<R>,
    meter: &mut Meter,
) -> Result<Option<Poly<R>>, Stop> {
    let (ring, Some((lead, leading))) = (f.ring().coefficients(), g.leading_term()) else {
        return Ok(None);
    };
    let (mut table, mut row, mut quotient) =
        (Columns::new(f.ring()), Row::new(ring, None), Vec::new());
    let columns = table.locate(Terms::of(f));
    row.add(&table, &ring.one(), &columns, f.coefficients());
    let (mut divisor, size, degree) = (Columns::new(f.ring()), mean_size(g), g.total_degree());
    divisor.locate(Terms::of(g));
    while let Some((column, c)) = row.pop(&table) {
        meter.charge(20 + g.term_count() * (2 + product_steps(ring.size(&c), size)))?;
        let shift = table.monomial(column).quotient(&lead);
        let shift = shift.filter(|shift| shift.total_degree() + degree <= f.total_degree());
        let Some((shift, factor)) =
            shift.and_then(|shift| Some((shift, ring.divide(&c, leading)?)))
        else {
            return Ok(None);
        };
        let columns = table.locate_shifted_table(&shift, &divisor, f.total_degree());
        row.add(
            &table,
            &ring.neg(&factor),
            &columns[1..],
            &g.coefficients()[1..],
        );
        quotient.push((shift, factor));
    }
    Ok(Some(f.ring().sum_of_terms(quotient)))
}
