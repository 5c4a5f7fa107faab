//! Free modules over a polynomial ring, whose vectors are single polynomials to the engines.
//!
//! The *form* of a vector is `Σ f_j e_j`, where `e_j` is a monomial in a few further variables, the *markers*, and the
//! order of their ring is the order of the module. If position `j` is the `r`th smallest of `k`, counted from 0, then
//! `e_j = t^ε u^r z^(k + 1 - r - ε) v^shift`, with `ε = 1` just for the positions that the order eliminates. So no `e_j`
//! divides another, no two are coprime, and each has the degree of its shift plus one constant. In Schreyer's order `e_j`
//! also has the factor `m_j`.

mod order;
mod vector;

use std::sync::Arc;

use sagbi_control::Stop;
use sagbi_ring_traits::Ring;

pub use self::order::ModuleOrder;
pub use self::vector::Vector;
use crate::{MAX_DEGREE, Monomial, Poly, PolyRing};

/// `R[X]^r` with a degree shift for each position and a [`ModuleOrder`]. Clones are cheap.
///
/// ```
/// # use sagbi_poly::{FreeModule, ModuleOrder, PolyRing, TermOrder, rings::Integers};
/// let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::deglex())?;
/// let module = FreeModule::new(&ring, [1, 0], ModuleOrder::term_first())?;
/// let vector = module.vector(&[ring.parse("x")?, ring.parse("3y^2")?])?;
/// assert_eq!((vector.leading_term().unwrap().0, vector.degree()), (1, 2));
/// assert_eq!((&vector * &ring.variable(1)).to_string(), "[x*y, 3*y^3]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct FreeModule<R: Ring> {
    ring: PolyRing<R>,
    forms: PolyRing<R>,
    units: Arc<[Monomial]>,
    is_ascending: bool,
    offset: u64,
}

impl<R: Ring> FreeModule<R> {
    /// The module with one position for each shift. A term has the degree of its monomial plus the shift of its position.
    ///
    /// # Errors
    /// Here and in every method, [`Stop::DegreeLimit`] if a form would pass [`MAX_DEGREE`].
    ///
    /// # Panics
    /// If Schreyer's order does not have one monomial of `ring` for each position.
    pub fn new(
        ring: &PolyRing<R>,
        shifts: impl IntoIterator<Item = u64>,
        order: ModuleOrder,
    ) -> Result<Self, Stop> {
        let (shifts, n) = (Vec::from_iter(shifts), ring.variables().len());
        let (rank, ones) = (shifts.len() as u64, vec![Monomial::one(n); shifts.len()]);
        let monomials = order.monomials().unwrap_or(&ones);
        let fit = monomials.len() == shifts.len() && monomials.iter().all(|m| m.len() == n);
        assert!(
            fit,
            "Schreyer's order needs one monomial of the ring for each position"
        );
        let top = monomials.iter().map(|m| ring.degree(m)).max().unwrap_or(0);
        let unit = |(j, (m, shift)): (u64, (&Monomial, &u64))| {
            let r = if order.is_ascending { j } else { rank - 1 - j };
            let t = u64::from(j < order.eliminated as u64);
            let marks = [
                t,
                r,
                rank + 1 - r - t,
                shift.saturating_add(top - ring.degree(m)),
            ];
            let exponents = marks[4 - order.markers()..].iter().map(|&e| e as u32);
            match marks[3].saturating_add(rank + 1 + m.total_degree()) <= MAX_DEGREE {
                true => Ok(m.iter().copied().chain(exponents).collect()),
                false => Err(Stop::DegreeLimit),
            }
        };
        let forms = ring.extended(order.markers(), order.of_forms(ring.order(), n));
        Ok(Self {
            units: (0..)
                .zip(monomials.iter().zip(&shifts))
                .map(unit)
                .collect::<Result<_, _>>()?,
            ring: ring.clone(),
            forms: forms.map_err(|_| Stop::DegreeLimit)?,
            is_ascending: order.is_ascending,
            offset: top.saturating_add(rank + 1),
        })
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &PolyRing<R> {
        &self.ring
    }

    /// The number of positions.
    pub fn rank(&self) -> usize {
        self.units.len()
    }

    /// The degree of each position.
    pub fn shifts(&self) -> Vec<u64> {
        self.units
            .iter()
            .map(|unit| self.forms.degree(unit) - self.offset)
            .collect()
    }

    /// The vector with these entries.
    ///
    /// # Panics
    /// Here and in [`FreeModule::form`], unless there is one entry of the ring for each position.
    pub fn vector(&self, entries: &[Poly<R>]) -> Result<Vector<R>, Stop> {
        Ok(Vector::new(self, self.form(entries)?))
    }
}

/// Vectors as *forms*: polynomials in the ring's variables and a few markers, on which the engines for polynomials work.
/// A term of a form divides another only if both have the same position. These methods may change in any release.
impl<R: Ring> FreeModule<R> {
    /// The ring of the forms. A polynomial that is [moved](Poly::moved_to) there multiplies them.
    pub fn forms(&self) -> &PolyRing<R> {
        &self.forms
    }

    /// By how much the degree of a form exceeds that of its vector.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Degrees for the variables of the forms under which there is no offset, unless the order is Schreyer's.
    pub fn weights(&self) -> Vec<u64> {
        let mut weights = Vec::from_iter(self.ring.grading().iter().map(|&w| u64::from(w)));
        weights.resize(self.forms.variables().len() - 1, 0);
        weights.push(1);
        weights
    }

    /// The form of the unit vector at a position.
    pub fn unit(&self, position: usize) -> Poly<R> {
        self.forms
            .term(&self.units[position], self.ring.coefficients().one())
    }

    /// The form of the vector whose only entry is `f`.
    pub fn form_at(&self, position: usize, f: &Poly<R>) -> Result<Poly<R>, Stop> {
        assert!(*f.ring() == self.ring, "an entry belongs to another ring");
        let unit = &self.units[position];
        if f.total_degree() + unit.total_degree() > MAX_DEGREE {
            return Err(Stop::DegreeLimit);
        }
        Ok(f.map_terms(&self.forms, |monomial, c| {
            let mut product = unit.clone();
            (product.iter_mut().zip(monomial.iter())).for_each(|(e, factor)| *e += factor);
            (product, c.clone())
        }))
    }

    /// The forms of the vectors `(values[k], e_k)`, whose first entry is the value. They generate the graph of the map that
    /// sends each `e_k` to it.
    pub fn graph(&self, values: &[Poly<R>]) -> Result<Vec<Poly<R>>, Stop> {
        let form = |(f, position)| Ok(self.form_at(0, f)? + self.unit(position));
        values.iter().zip(1..).map(form).collect()
    }

    /// The form of the vector with these entries.
    pub fn form(&self, entries: &[Poly<R>]) -> Result<Poly<R>, Stop> {
        assert_eq!(entries.len(), self.rank(), "wrong number of entries");
        let parts = entries.iter().enumerate().map(|(j, f)| self.form_at(j, f));
        Ok(self.forms.sum(parts.collect::<Result<Vec<_>, _>>()?))
    }

    /// The vector that has this form.
    pub fn of_form(&self, form: Poly<R>) -> Vector<R> {
        Vector::new(self, form)
    }

    /// The position of a monomial of a form.
    pub fn position(&self, monomial: &[u32]) -> usize {
        let r = monomial[self.forms.variables().len() - 3] as usize;
        if self.is_ascending {
            r
        } else {
            self.rank() - 1 - r
        }
    }

    /// The entries of the vector that has this form.
    pub fn entries(&self, form: &Poly<R>) -> Vec<Poly<R>> {
        let mut entries = vec![Vec::new(); self.rank()];
        for (monomial, c) in form.terms() {
            let (position, monomial) = self.split(&monomial);
            entries[position].push((monomial, c.clone()));
        }
        Vec::from_iter(
            entries
                .into_iter()
                .map(|terms| self.ring.sum_of_terms(terms)),
        )
    }

    /// The position of a monomial of a form, and its monomial in the ring.
    fn split(&self, monomial: &[u32]) -> (usize, Monomial) {
        let (position, n) = (self.position(monomial), self.ring.variables().len());
        let unit = &self.units[position];
        debug_assert_eq!(monomial[n..], unit[n..], "a form is linear in the units");
        (position, (0..n).map(|x| monomial[x] - unit[x]).collect())
    }
}

#[cfg(test)]
mod tests {
    use std::cmp::Ordering;

    use sagbi_ring_traits::{Int, Integers};

    use super::*;
    use crate::TermOrder;

    const SHIFTS: [u64; 3] = [2, 0, 5];

    /// Holds the order of the forms against its definition, for all pairs of terms with small exponents.
    fn assert_order(
        order: &ModuleOrder,
        expected: impl Fn(&PolyRing<Integers>, [&(usize, Monomial); 2]) -> Ordering,
    ) {
        let monomials = (0..27).map(|k: u32| Monomial::from(&[k % 3, k / 3 % 3, k / 9][..]));
        let terms = Vec::from_iter(monomials.flat_map(|m| (0..3).map(move |j| (j, m.clone()))));
        for own in [
            TermOrder::lex(),
            TermOrder::deglex(),
            TermOrder::degrevlex(),
            TermOrder::degrevlex().weighted([0, 1, 0]),
        ] {
            let ring = PolyRing::new(Integers, ["x", "y", "z"], own).unwrap();
            let ring = ring.with_grading([1, 2, 1]).unwrap();
            let module = FreeModule::new(&ring, SHIFTS, order.clone()).unwrap();
            let form =
                |(j, m): &(usize, Monomial)| module.form_at(*j, &ring.term(m, Int::ONE)).unwrap();
            let leads = Vec::from_iter(
                terms
                    .iter()
                    .map(|term| form(term).leading_monomial().unwrap()),
            );
            for (a, m) in terms.iter().zip(&leads) {
                assert_eq!(module.split(m), *a);
                assert_eq!(
                    module.forms().degree(m) - module.offset(),
                    ring.degree(&a.1) + SHIFTS[a.0]
                );
                for (b, n) in terms.iter().zip(&leads) {
                    assert_eq!(
                        module.forms().compare(m, n),
                        expected(&ring, [a, b]),
                        "{a:?}, {b:?} in {ring:?}"
                    );
                    assert_eq!(m.divides(n), a.0 == b.0 && a.1.divides(&b.1));
                }
            }
        }
    }

    #[test]
    fn term_first_and_position_first() {
        let (term, position) = (ModuleOrder::term_first, ModuleOrder::position_first);
        assert_order(&term(), |ring, [a, b]| {
            ring.compare(&a.1, &b.1).then(b.0.cmp(&a.0))
        });
        assert_order(&position(), |ring, [a, b]| {
            b.0.cmp(&a.0).then(ring.compare(&a.1, &b.1))
        });
        assert_order(&position().ascending(), |ring, [a, b]| {
            a.0.cmp(&b.0).then(ring.compare(&a.1, &b.1))
        });
        assert_order(&term().ascending().eliminating(2), |ring, [a, b]| {
            (a.0 < 2)
                .cmp(&(b.0 < 2))
                .then(ring.compare(&a.1, &b.1))
                .then(a.0.cmp(&b.0))
        });
    }

    #[test]
    fn schreyers_order_compares_products() {
        let leads = [[1, 0, 0], [0, 2, 0], [0, 1, 1]].map(|m: [u32; 3]| Monomial::from(&m[..]));
        let product =
            |(j, m): &(usize, Monomial)| Vec::from_iter((0..3).map(|x| m[x] + leads[*j][x]));
        assert_order(&ModuleOrder::schreyer(leads.clone()), |ring, [a, b]| {
            ring.compare(&product(a), &product(b)).then(b.0.cmp(&a.0))
        });
    }

    #[test]
    fn degree_first_counts_the_shifts() {
        assert_order(&ModuleOrder::degree_first(), |ring, [a, b]| {
            let weights = |t: &(usize, Monomial)| ring.order().weights().first().map(|_| t.1[1]);
            let degree = |t: &(usize, Monomial)| t.1.total_degree() + SHIFTS[t.0];
            let (graded, lex) = (
                weights(a).cmp(&weights(b)).then(degree(a).cmp(&degree(b))),
                a.1[..].cmp(&b.1[..]),
            );
            match ring.order().tie_break() {
                crate::TieBreak::Lex => lex.then(b.0.cmp(&a.0)),
                crate::TieBreak::DegLex => graded.then(lex).then(b.0.cmp(&a.0)),
                crate::TieBreak::DegRevLex => graded
                    .then(SHIFTS[b.0].cmp(&SHIFTS[a.0]))
                    .then(ring.compare(&a.1, &b.1)),
            }
        });
    }

    #[test]
    fn a_degree_beyond_the_limit_is_refused() {
        let ring = PolyRing::new(Integers, ["x"], TermOrder::lex()).unwrap();
        let module = |shift| FreeModule::new(&ring, [shift], ModuleOrder::term_first());
        assert_eq!(module(u64::MAX), Err(Stop::DegreeLimit));
        let power = ring.term([u32::MAX], Int::ONE);
        assert_eq!(module(0).unwrap().vector(&[power]), Err(Stop::DegreeLimit));
    }
}
