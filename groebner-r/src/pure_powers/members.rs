//! Questions to a module whose basis is complete, at least in the degrees that they concern.

use sagbi_control::Stop;
use sagbi_control::unstable::Meter;
use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

use super::closure::Closure;
use super::expansion::Terms;
use super::ideals::ZERO;
use super::reducers::UNLIMITED;
use super::vector::Vector;

/// The remainder of a coefficient modulo those that its monomial has, both by their terms.
pub(super) type Remainder<'a, E> = &'a mut dyn FnMut(Terms<E>) -> Terms<E>;

impl<S: Ring> Closure<S> {
    /// The sugar at which every element reduces.
    fn unlimited(&self) -> u64 {
        let frame = self.frame();
        if frame.shape.is_graded && frame.shape.parameters == 0 {
            0
        } else {
            UNLIMITED
        }
    }

    /// Whether the vector with these coordinates reduces to zero via the basis so far.
    pub(super) fn reduces(
        &mut self,
        coordinates: Terms<S::Elem>,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let (vector, sugar, reducers) = (
            self.vector(coordinates)?,
            self.unlimited(),
            &mut self.basis.reducers,
        );
        reducers.row.clear();
        reducers.add(&reducers.ring.one(), &vector, 0, meter)?;
        Ok(reducers.reduce_row(sugar, meter)?.columns.is_empty())
    }

    /// The coordinates of a minimal Gröbner basis, but for the elements whose leading monomials `wanted`
    /// refuses. They ascend.
    pub(super) fn basis(
        &mut self,
        wanted: &dyn Fn(&Monomial) -> bool,
        meter: &mut Meter,
    ) -> Result<Vec<Terms<S::Elem>>, Stop> {
        let (sugar, reducers) = (self.unlimited(), &mut self.basis.reducers);
        reducers.row.clear();
        let mut columns: Vec<u32> = reducers
            .leads
            .leads
            .iter()
            .flatten()
            .map(|lead| lead.column)
            .collect();
        reducers.frame.table.sort(&mut columns);
        columns.dedup();
        let mut basis = Vec::new();
        for column in columns {
            let vertices = reducers.vertices(column, sugar).into_iter();
            let lower = vertices.fold(ZERO, |sum, below| reducers.leads.sum(sum, below.3));
            if wanted(reducers.frame.monomial(column))
                && lower != reducers.leads.at(&reducers.frame, column, sugar)
            {
                basis.push(reducers.reducer(column, sugar, meter)?);
            }
        }
        Ok(basis.iter().map(|vector| self.terms(vector)).collect())
    }

    /// An associate of the member with this leading term whose other coefficients, as a polynomial, are
    /// remainders. `remainder` says which are, where that is not left to the scalars.
    ///
    /// The row holds the coordinates of the terms so far, negated. Where the basis leaves something of it,
    /// that is the next term.
    pub(super) fn reduced_member(
        &mut self,
        lead: Terms<S::Elem>,
        mut remainder: Option<Remainder<S::Elem>>,
        meter: &mut Meter,
    ) -> Result<Terms<S::Elem>, Stop> {
        let (ring, sugar) = (self.basis.reducers.ring.clone(), self.unlimited());
        let (mut columns, mut values) = self.locate(lead)?;
        self.basis.reducers.row.clear();
        let mut final_terms = 0;
        loop {
            // Taking the new terms off the row scales it, and all terms with it, only at their first.
            for k in final_terms..columns.len() {
                let reducers = &mut self.basis.reducers;
                let vector = self.expansion.of_monomial(columns[k], reducers, meter)?;
                let (unit, quotient) = ring
                    .pseudo_divide(&values[k], &vector.values[0])
                    .expect("a unit");
                if !ring.is_one(&unit) {
                    reducers.row.scale(&unit);
                    values
                        .iter_mut()
                        .for_each(|value| *value = ring.mul(value, &unit));
                }
                reducers.add(&ring.neg(&quotient), &vector, 0, meter)?;
            }
            final_terms = columns.len();
            if !self.next_term(sugar, &mut columns, &mut values, meter)? {
                return Ok(self.terms(&Vector::new(&ring, columns, values)));
            }
            // `next_term` took the new term off the row. It is put back, since the next round subtracts its whole expansion.
            let term = Vector::new(
                &ring,
                columns[final_terms..].to_vec(),
                values[final_terms..].to_vec(),
            );
            self.basis.reducers.add(&ring.one(), &term, 0, meter)?;
            if let Some(remainder) = &mut remainder {
                let (more_columns, more_values) = self.locate(remainder(self.terms(&term)))?;
                columns.splice(final_terms.., more_columns);
                values.splice(final_terms.., more_values);
            }
        }
    }

    /// Reduces the row until something is left of the columns of one term, and moves that to `columns`
    /// and `values`. False if nothing is left at all.
    fn next_term(
        &mut self,
        sugar: u64,
        columns: &mut Vec<u32>,
        values: &mut Vec<S::Elem>,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let (reducers, start) = (&mut self.basis.reducers, columns.len());
        while let Some((column, c)) = reducers.row.peek(&reducers.frame.table) {
            if columns.len() > start && !reducers.frame.share_a_term(columns[start], column) {
                break;
            }
            let ideal = reducers.leads.at(&reducers.frame, column, sugar);
            let reducer = (!reducers.leads.leaves(ideal, c))
                .then(|| reducers.reducer(column, sugar, meter))
                .transpose()?;
            let mut c = reducers.row.remove_top(&reducers.frame.table);
            if let Some(reducer) = reducer {
                c = reducers.eliminate(c, &reducer, values, meter)?;
            }
            if !reducers.ring.is_zero(&c) {
                columns.push(column);
                values.push(c);
            }
        }
        Ok(columns.len() > start)
    }
}
