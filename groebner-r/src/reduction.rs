//! Reduction modulo a growing set of polynomials.

use sagbi_poly::internal::{Columns, Terms};
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

use crate::Stop;
use crate::element::{Element, Role, mask, spanning};
use crate::meter::{IDEAL_QUERY, Meter, check_degree};
use crate::row::Row;
use crate::trace::{Node, Recipe, Trace};

/// Beyond this many cached columns the tables start afresh, which bounds their memory.
const CACHE_LIMIT: usize = 1 << 26;
/// What a monomial in the table weighs against [`CACHE_LIMIT`].
const MONOMIAL_WEIGHT: usize = 32;

/// The multiple of an element that has a given leading monomial.
#[derive(Clone)]
struct Multiple {
    element: usize,
    version: usize,
    /// Empty until it is first used.
    columns: Vec<u32>,
}

/// Multiples whose leading coefficients generate all that one monomial has in the basis.
#[derive(Clone, Default)]
struct Site {
    /// The number of admitted elements that were considered.
    seen: usize,
    multiples: Vec<Multiple>,
}

/// Which terms to reduce.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    All,
    Tail,
}

/// `poly = unit * (what was loaded, plus multiples of elements)`. The recipe covers all of it but
/// a polynomial from [`Reducer::load_poly`], and is empty without a trace.
pub(crate) struct Remainder<R: Ring> {
    pub(crate) poly: Poly<R>,
    pub(crate) recipe: Recipe<R::Elem>,
    pub(crate) unit: R::Elem,
}

impl<R: Ring> Remainder<R> {
    /// The same with a unit of 1.
    pub(crate) fn unscaled(mut self) -> Self {
        let ring = self.poly.ring().coefficients().clone();
        if !ring.is_one(&self.unit) {
            let inverse = ring.divide(&ring.one(), &self.unit).expect("a unit");
            (self.poly, self.unit) = (self.poly.scale(&inverse), ring.one());
            for step in &mut self.recipe {
                step.0 = ring.mul(&step.0, &inverse);
            }
        }
        self
    }
}

/// The elements of a construction, and the tables that reduce by them.
#[derive(Clone)]
pub(crate) struct Reducer<R: Ring> {
    pub(crate) ring: PolyRing<R>,
    pub(crate) elements: Vec<Element<R>>,
    pub(crate) trace: Option<Trace<R>>,
    /// The elements that ever joined the basis.
    admitted: Vec<usize>,
    table: Columns,
    sites: Vec<Site>,
    cached: usize,
    row: Row<R>,
    recipe: Recipe<R::Elem>,
}

impl<R: Ring> Reducer<R> {
    pub(crate) fn new(ring: &PolyRing<R>, trace: Option<Trace<R>>) -> Self {
        Self {
            ring: ring.clone(),
            elements: Vec::new(),
            trace,
            admitted: Vec::new(),
            table: Columns::new(ring),
            sites: Vec::new(),
            cached: 0,
            row: Row::new(ring.coefficients()),
            recipe: Vec::new(),
        }
    }

    /// The indices of the elements of the basis.
    pub(crate) fn basis(&self) -> Vec<usize> {
        let indices = 0..self.elements.len();
        (indices.filter(|&k| self.elements[k].role == Role::Basis)).collect()
    }

    /// Makes element `k`, whose tail is reduced, part of the basis.
    pub(crate) fn admit(&mut self, k: usize) {
        self.admitted.push(k);
        self.elements[k].role = Role::Basis;
        self.elements[k].reduced_at = self.admitted.len();
    }

    /// Starts a reduction of `f`.
    pub(crate) fn load_poly(&mut self, f: &Poly<R>) {
        self.row.clear();
        self.recipe.clear();
        self.add_poly(f);
    }

    /// Starts a reduction of a combination of elements, each shifted to lead with `monomial`.
    pub(crate) fn load(
        &mut self,
        monomial: &Monomial,
        parts: &[(usize, R::Elem)],
    ) -> Result<(), Stop> {
        self.row.clear();
        self.recipe.clear();
        for (k, factor) in parts {
            let element = &self.elements[*k];
            let shift = element.shift_to(monomial);
            let columns = shifted_columns(&mut self.table, &element.poly, &shift)?;
            (self.row).add(&self.table, factor, &columns, element.poly.coefficients());
            if self.trace.is_some() {
                self.recipe.push((factor.clone(), shift, element.node));
            }
        }
        Ok(())
    }

    fn add_poly(&mut self, f: &Poly<R>) {
        let columns = self.table.locate(Terms::of(f));
        let one = self.ring.coefficients().one();
        self.row.add(&self.table, &one, &columns, f.coefficients());
    }

    /// Reduces what was loaded.
    pub(crate) fn reduce(&mut self, depth: Depth, meter: &mut Meter) -> Result<Remainder<R>, Stop> {
        let ring = self.ring.coefficients().clone();
        let (mut columns, mut values) = (Vec::new(), Vec::new());
        let mut unit = ring.one();
        while let Some((column, mut c)) = self.row.pop(&self.table) {
            meter.charge(5)?;
            if depth == Depth::All || (depth == Depth::Tail && !columns.is_empty()) {
                self.update_site(column, meter)?;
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
        Ok(Remainder {
            poly: self.table.terms(&columns, values).into_poly(&self.ring),
            recipe: std::mem::take(&mut self.recipe),
            unit,
        })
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
                for step in &mut self.recipe {
                    step.0 = ring.mul(&step.0, scale);
                }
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
        meter.charge(2 * element.poly.term_count())?;
        if multiple.columns.is_empty() || multiple.version != element.version {
            meter.charge(30 + element.poly.term_count())?;
            let shift = element.shift_to(&self.table.monomial(column));
            multiple.columns = shifted_columns(&mut self.table, &element.poly, &shift)?;
            multiple.version = element.version;
            self.cached += multiple.columns.len();
        }
        let (factor, tail) = (ring.neg(factor), &element.poly.coefficients()[1..]);
        (self.row).add(&self.table, &factor, &multiple.columns[1..], tail);
        if self.trace.is_some() {
            let shift = element.shift_to(&self.table.monomial(column));
            self.recipe.push((factor, shift, element.node));
        }
        Ok(())
    }

    /// Chooses the multiples at `column` again, if the basis has gained a divisor of it.
    fn update_site(&mut self, column: u32, meter: &mut Meter) -> Result<(), Stop> {
        if self.sites.len() <= column as usize {
            self.sites.resize(self.table.len(), Site::default());
        }
        let seen = self.sites[column as usize].seen;
        if seen == self.admitted.len() {
            return Ok(());
        }
        meter.charge(5 + (self.admitted.len() - seen) / 8)?;
        let monomial = self.table.monomial(column);
        let mask = mask(&monomial);
        if (self.admitted[seen..].iter()).any(|&k| self.elements[k].divides(&monomial, mask)) {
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
        self.sites[column as usize].seen = self.admitted.len();
        Ok(())
    }

    /// The reducing elements whose leading monomials divide `monomial`.
    fn divisors(&self, monomial: &Monomial) -> impl Iterator<Item = usize> {
        let mask = mask(monomial);
        (0..self.elements.len()).filter(move |&k| {
            let element = &self.elements[k];
            element.role != Role::Idle && element.divides(monomial, mask)
        })
    }

    /// Elements whose leading coefficients generate all that `monomial` has in the basis: at most
    /// one over a principal ring.
    pub(crate) fn choose(
        &mut self,
        monomial: &Monomial,
        meter: &mut Meter,
    ) -> Result<Vec<usize>, Stop> {
        let ring = self.ring.coefficients().clone();
        let mut divisors: Vec<usize> = self.divisors(monomial).collect();
        meter.charge(self.elements.len() / 8)?;
        divisors.sort_by_key(|&k| self.elements[k].poly.term_count());
        let has_unit = |k: &&usize| ring.is_field() || ring.is_one(self.elements[**k].lead());
        if let Some(&k) = divisors.iter().find(has_unit) {
            return Ok(vec![k]);
        }
        meter.charge(divisors.len() * IDEAL_QUERY)?;
        let Some(principal) = ring.as_principal() else {
            return Ok(spanning(&ring, &self.elements, &divisors));
        };
        let divides = |elements: &[Element<R>], j: usize, k: usize| {
            (ring.divide(elements[k].lead(), elements[j].lead())).is_some()
        };
        let Some(mut best) = divisors.iter().copied().reduce(|best, k| {
            let better = !divides(&self.elements, best, k) && divides(&self.elements, k, best);
            if better { k } else { best }
        }) else {
            return Ok(Vec::new());
        };
        for k in divisors {
            if !divides(&self.elements, best, k) {
                let [a, b] = [best, k].map(|k| self.elements[k].lead());
                let (_, s, t) = principal.bezout(a, b);
                best = self
                    .combine([(best, s), (k, t)], Role::Shortcut, meter)?
                    .expect("a gcd is not zero");
            }
        }
        Ok(vec![best])
    }

    /// Adds a combination of two elements, shifted to their least common multiple, unless it is zero.
    /// The row is left alone.
    pub(crate) fn combine(
        &mut self,
        parts: [(usize, R::Elem); 2],
        role: Role,
        meter: &mut Meter,
    ) -> Result<Option<usize>, Stop> {
        let [a, b] = [0, 1].map(|k| &self.elements[parts[k].0]);
        meter.charge(10 * (a.poly.term_count() + b.poly.term_count()))?;
        let (lcm, excess) = (a.monomial.lcm(&b.monomial), a.excess.max(b.excess));
        let (mut poly, mut recipe) = (self.ring.zero(), Vec::new());
        for (k, factor) in parts {
            let element = &self.elements[k];
            let shift = element.shift_to(&lcm);
            check_degree(shift.total_degree() + element.poly.total_degree())?;
            poly = &poly + &(&self.ring.term(&shift, factor.clone()) * &element.poly);
            recipe.push((factor, shift, element.node));
        }
        if poly.is_zero() {
            return Ok(None);
        }
        let mut element = self.element(poly, recipe, role);
        element.excess = excess;
        self.elements.push(element);
        Ok(Some(self.elements.len() - 1))
    }

    /// The associate of `poly` that is best to reduce by.
    pub(crate) fn element(
        &mut self,
        poly: Poly<R>,
        recipe: Recipe<R::Elem>,
        role: Role,
    ) -> Element<R> {
        let ring = self.ring.coefficients();
        let (poly, unit) = if ring.is_field() {
            let mut terms = Terms::of(&poly).clone();
            let unit = ring.tidy(terms.coefficients_mut());
            (terms.into_poly(&self.ring), unit)
        } else {
            let unit = ring.normalizing_unit(&poly.coefficients()[0]);
            (
                if ring.is_one(&unit) {
                    poly
                } else {
                    poly.scale(&unit)
                },
                unit,
            )
        };
        Element::new(poly, self.record(recipe, &unit), role)
    }

    /// The node of `unit` times `recipe`.
    pub(crate) fn record(&mut self, mut recipe: Recipe<R::Elem>, unit: &R::Elem) -> Node {
        let Some(trace) = &mut self.trace else {
            return 0;
        };
        for step in &mut recipe {
            step.0 = self.ring.coefficients().mul(&step.0, unit);
        }
        trace.push(recipe)
    }

    /// The cofactors of the generators in `recipe`.
    pub(crate) fn expand(
        &mut self,
        recipe: &Recipe<R::Elem>,
        meter: &mut Meter,
    ) -> Result<Vec<Poly<R>>, Stop> {
        self.trace.as_mut().expect("a trace").expand(recipe, meter)
    }

    /// Reduces the tail of element `k` in place.
    pub(crate) fn reduce_tail(&mut self, k: usize, meter: &mut Meter) -> Result<(), Stop> {
        let size = self.admitted.len();
        if self.elements[k].reduced_at == size {
            return Ok(());
        }
        let monomial = self.elements[k].monomial.clone();
        self.load(&monomial, &[(k, self.ring.coefficients().one())])?;
        let Remainder { poly, recipe, .. } = self.reduce(Depth::Tail, meter)?;
        if poly != self.elements[k].poly {
            let Element { poly, node, .. } = self.element(poly, recipe, Role::Idle);
            let element = &mut self.elements[k];
            (element.poly, element.node) = (poly, node);
            element.version += 1;
        }
        self.elements[k].reduced_at = size;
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
