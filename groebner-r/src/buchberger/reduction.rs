//! Reduction modulo a growing set of polynomials.

use sagbi_control::Stop;
use sagbi_control::unstable::steps::IDEAL_QUERY;
use sagbi_control::unstable::{Meter, guard};
use sagbi_poly::unstable::{Columns, Terms, divisor_mask};
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

use super::element::{Element, Role, tidy};
use super::lead_ideals::{Lead, LeadIdeals};
use super::weights::check_degree;
use super::weights::{UNLIMITED, Weights, pad};
use crate::row::Row;

/// Beyond this many cached columns the tables start afresh, which bounds their memory.
const CACHE_LIMIT: usize = if cfg!(test) { 1 << 7 } else { 1 << 26 };
/// What a monomial in the table weighs against [`CACHE_LIMIT`].
const MONOMIAL_WEIGHT: usize = 32;

/// The multiple of an element that has a given leading monomial.
#[derive(Clone)]
struct Multiple {
    element: usize,
    version: usize,
    /// The columns of its terms. They are found when it is first used, and again when the element has a new version.
    columns: Vec<u32>,
}

/// Multiples whose leading coefficients generate all that one monomial has in the basis.
#[derive(Clone, Default)]
struct Site {
    /// The number of elements that had joined the basis when the multiples were chosen.
    seen: usize,
    /// The degree to which the monomial was padded.
    degree: u64,
    multiples: Vec<Multiple>,
}

/// The elements of a construction, and the tables that reduce by them.
#[derive(Clone)]
pub(crate) struct Reducer<R: Ring> {
    pub(crate) ring: PolyRing<R>,
    pub(crate) weights: Weights,
    pub(crate) elements: Vec<Element<R>>,

    pub(crate) ideals: LeadIdeals<R>,
    /// Unless the ring is principal, the number of the leading coefficient of each element.
    pub(crate) leads: Vec<Lead>,
    /// The elements that ever joined the basis.
    pub(crate) admitted: Vec<usize>,
    table: Columns,
    sites: Vec<Site>,
    cached: usize,
    row: Row<R>,
}

impl<R: Ring> Reducer<R> {
    pub(crate) fn new(ring: &PolyRing<R>, weights: Weights) -> Self {
        Self {
            ring: ring.clone(),
            weights,
            elements: Vec::new(),

            ideals: LeadIdeals::new(ring.coefficients()),
            leads: Vec::new(),
            admitted: Vec::new(),
            table: Columns::new(ring),
            sites: Vec::new(),
            cached: 0,
            row: Row::new(ring.coefficients(), None),
        }
    }

    /// The indices of the elements of the basis.
    pub(crate) fn basis(&self) -> Vec<usize> {
        let indices = 0..self.elements.len();
        (indices.filter(|&k| self.elements[k].role == Role::Basis)).collect()
    }

    /// Adds an element, and returns its index.
    pub(crate) fn push(&mut self, element: Element<R>) -> usize {
        if self.ring.coefficients().as_principal().is_none() {
            self.leads.push(self.ideals.number(element.lead()));
        }
        self.elements.push(element);
        self.elements.len() - 1
    }

    /// The degree of the padded leading monomial of element `k`.
    pub(crate) fn degree(&self, k: usize) -> u64 {
        self.weights.degree(&self.elements[k].monomial)
    }

    /// Whether an element of the basis has a lower degree than the candidate that it came from.
    pub(crate) fn has_fallen(&self) -> bool {
        let has_fallen = |k: &usize| {
            self.elements[*k].excess > 0 || self.elements[*k].monomial.last() != Some(&0)
        };
        self.basis().iter().any(has_fallen)
    }

    pub(crate) fn has_padding(&self) -> bool {
        self.elements
            .iter()
            .any(|element| element.monomial.last() != Some(&0))
    }

    /// Makes element `k`, whose tail is reduced, part of the basis.
    pub(crate) fn admit(&mut self, k: usize) {
        self.admitted.push(k);
        self.elements[k].role = Role::Basis;
        self.elements[k].reduced_at = Some(self.admitted.len());
    }

    /// The remainder of `f`.
    pub(crate) fn normal_form(&mut self, f: &Poly<R>, meter: &mut Meter) -> Result<Poly<R>, Stop> {
        self.row.clear();
        self.add_poly(f);
        let (remainder, unit) = guard(meter.control, || self.reduce_row(false, UNLIMITED, meter))?;
        let ring = self.ring.coefficients();
        Ok(remainder.scale(&ring.divide(&ring.one(), &unit).expect("a unit")))
    }

    /// An associate of the remainder of a combination of elements, each shifted to lead with `monomial`.
    pub(crate) fn reduce(
        &mut self,
        monomial: &Monomial,
        parts: &[(usize, R::Elem)],
        degree: u64,
        meter: &mut Meter,
    ) -> Result<Poly<R>, Stop> {
        self.row.clear();
        for (k, factor) in parts {
            let element = &self.elements[*k];
            meter.charge(30 + 3 * element.poly.term_count())?;
            let columns =
                shifted_columns(&mut self.table, &element.poly, &element.shift_to(monomial))?;
            (self.row).add(&self.table, factor, &columns, element.poly.coefficients());
        }
        Ok(self.reduce_row(false, degree, meter)?.0)
    }

    /// Reduces the tail of element `k` in place.
    pub(crate) fn reduce_tail(
        &mut self,
        k: usize,
        degree: u64,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        if self.elements[k].reduced_at == Some(self.admitted.len()) {
            return Ok(());
        }
        self.row.clear();
        self.add_poly(&self.elements[k].poly.clone());
        let poly = self.reduce_row(true, degree, meter)?.0;
        let element = &mut self.elements[k];
        if poly != element.poly {
            element.poly = tidy(poly);
            element.version += 1;
        }
        element.reduced_at = Some(self.admitted.len());
        Ok(())
    }

    fn add_poly(&mut self, f: &Poly<R>) {
        let columns = self.table.locate(Terms::of(f));
        let one = self.ring.coefficients().one();
        self.row.add(&self.table, &one, &columns, f.coefficients());
    }

    /// The remainder of the row times a unit, and that unit. Its monomials are padded to `degree`.
    fn reduce_row(
        &mut self,
        keep_lead: bool,
        degree: u64,
        meter: &mut Meter,
    ) -> Result<(Poly<R>, R::Elem), Stop> {
        let ring = self.ring.coefficients().clone();
        let (mut columns, mut values) = (Vec::new(), Vec::new());
        let mut unit = ring.one();
        while let Some((column, mut c)) = self.row.pop(&self.table) {
            meter.charge(5)?;
            if !(keep_lead && columns.is_empty()) {
                self.update_site(column, degree, meter)?;
                let scale;
                (c, scale) = self.eliminate(column, c, meter)?;
                if let Some(scale) = scale {
                    meter.charge(self.row.len() + values.len())?;
                    for value in values.iter_mut().chain([&mut unit]) {
                        *value = ring.mul(value, &scale);
                    }
                }
            }
            if !ring.is_zero(&c) {
                columns.push(column);
                values.push(c);
            }
            let live = self.row.len() + columns.len();
            if self.cached + MONOMIAL_WEIGHT * self.table.len().saturating_sub(2 * live)
                > CACHE_LIMIT
            {
                self.compact(&mut columns);
            }
        }
        Ok((
            self.table.terms(&columns, values).into_poly(&self.ring),
            unit,
        ))
    }

    /// Forgets all monomials but those of the row and of `done`, which are renumbered.
    fn compact(&mut self, done: &mut [u32]) {
        let old = std::mem::replace(&mut self.table, Columns::new(&self.ring));
        for column in done {
            *column = self.table.locate_monomial(&old.monomial(*column));
        }
        let (columns, values): (Vec<_>, _) = std::iter::from_fn(|| self.row.pop(&old)).unzip();
        (self.sites, self.cached) = (Vec::new(), 0);
        self.add_poly(&old.terms(&columns, values).into_poly(&self.ring));
    }

    /// Reduces the term `c` at `column`, which was taken off the row. Returns what is left of it,
    /// and the unit by which the row was scaled to avoid fractions.
    fn eliminate(
        &mut self,
        column: u32,
        c: R::Elem,
        meter: &mut Meter,
    ) -> Result<(R::Elem, Option<R::Elem>), Stop> {
        let ring = self.ring.coefficients();
        let multiples = &self.sites[column as usize].multiples;
        let lead = |multiple: &Multiple| self.elements[multiple.element].lead();
        let Some(first) = multiples.first().map(lead) else {
            return Ok((c, None));
        };
        if ring.is_field() {
            let (unit, quotient) = ring.pseudo_divide(&c, first).expect("a field divides");
            let (zero, scale) = (ring.zero(), (!ring.is_one(&unit)).then_some(unit));
            if let Some(scale) = &scale {
                self.row.scale(scale);
            }
            self.subtract(column, 0, &quotient, meter)?;
            return Ok((zero, scale));
        }
        let (quotient, remainder) = if ring.is_one(first) {
            (c, ring.zero())
        } else if let Some(principal) = ring.as_principal() {
            principal.div_rem(&c, first)
        } else {
            meter.charge(IDEAL_QUERY)?;
            let leads: Vec<_> = multiples.iter().map(lead).cloned().collect();
            let (quotients, remainder) = ring.reduce(&c, &leads);
            for (k, quotient) in quotients.iter().enumerate() {
                self.subtract(column, k, quotient, meter)?;
            }
            return Ok((remainder, None));
        };
        self.subtract(column, 0, &quotient, meter)?;
        Ok((remainder, None))
    }

    /// Subtracts `factor` times the tail of multiple `k` of the site at `column`.
    fn subtract(
        &mut self,
        column: u32,
        k: usize,
        factor: &R::Elem,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let ring = self.ring.coefficients();
        if ring.is_zero(factor) {
            return Ok(());
        }
        let multiple = &mut self.sites[column as usize].multiples[k];
        let element = &self.elements[multiple.element];
        let words = |c: &R::Elem| 1 + ring.size(c) as usize / 64;
        let price = 1 + words(factor) * words(element.lead());
        meter.charge(price.saturating_mul(element.poly.term_count()))?;
        if multiple.columns.is_empty() || multiple.version != element.version {
            meter.charge(30 + element.poly.term_count())?;
            let shift = element.shift_to(&self.table.monomial(column));
            multiple.columns = shifted_columns(&mut self.table, &element.poly, &shift)?;
            multiple.version = element.version;
            self.cached += multiple.columns.len();
        }
        let (factor, tail) = (ring.neg(factor), &element.poly.coefficients()[1..]);
        (self.row).add(&self.table, &factor, &multiple.columns[1..], tail);
        Ok(())
    }

    /// Chooses the multiples at `column` again, if its padding is another or it has a new divisor.
    fn update_site(&mut self, column: u32, degree: u64, meter: &mut Meter) -> Result<(), Stop> {
        if self.sites.len() <= column as usize {
            self.sites.resize(self.table.len(), Site::default());
        }
        let site = &self.sites[column as usize];
        let seen = if site.degree == degree { site.seen } else { 0 };
        if seen == self.admitted.len() {
            return Ok(());
        }
        meter.charge(5 + (self.admitted.len() - seen) / 8)?;
        let monomial = self.table.monomial(column);
        let padding = match degree {
            UNLIMITED => UNLIMITED,
            _ => degree.saturating_sub(self.weights.degree(&monomial)),
        };
        let monomial = pad(&monomial, padding);
        let mask = divisor_mask(&monomial);
        if seen == 0
            || (self.admitted[seen..].iter()).any(|&k| self.elements[k].divides(&monomial, mask))
        {
            let chosen = self.choose(&monomial, meter)?;
            let multiples = &mut self.sites[column as usize].multiples;
            if !multiples.iter().map(|m| &m.element).eq(&chosen) {
                let unused = |element| Multiple {
                    element,
                    version: 0,
                    columns: Vec::new(),
                };
                *multiples = chosen.into_iter().map(unused).collect();
            }
        }
        let site = &mut self.sites[column as usize];
        (site.seen, site.degree) = (self.admitted.len(), degree);
        Ok(())
    }
}

fn shifted_columns<R: Ring>(
    table: &mut Columns,
    f: &Poly<R>,
    shift: &Monomial,
) -> Result<Vec<u32>, Stop> {
    if shift.is_one() {
        return Ok(table.locate(Terms::of(f)));
    }
    check_degree(shift.total_degree() + f.total_degree())?;
    let shift = f.ring().term(shift, f.ring().coefficients().one());
    let mut found = Vec::new();
    table.locate_products(Terms::of(&shift), Terms::of(f), &mut |_, columns, _| {
        found.extend_from_slice(columns);
        true
    });
    Ok(found)
}

#[cfg(test)]
mod tests {
    use sagbi_poly::{PolyRing, TermOrder};
    use sagbi_ring_traits::Rationals;

    use crate::{Control, Ideal};

    #[test]
    fn a_reduction_outlasts_its_tables() {
        let ring = PolyRing::new(Rationals, ["x", "y", "z"], TermOrder::lex()).unwrap();
        let parse = |text| ring.parse(text).unwrap();
        let mut ideal = Ideal::new(&ring, [parse("2y - z - 1")]);
        let found = ideal.normal_form(&parse("(x + y^5)^4"), &Control::new());
        assert_eq!(found, Ok(parse("(x + (z + 1)^5/32)^4")));
    }
}
