//! Which elements reduce at a monomial.

use sagbi_control::Stop;
use sagbi_control::unstable::{Arrange, Meter};
use sagbi_poly::Monomial;
use sagbi_poly::unstable::divisor_mask;
use sagbi_ring_traits::Ring;

use super::element::{Element, Role, divides};
use super::reduction::Reducer;
use super::weights::check_degree;

impl<R: Ring> Reducer<R> {
    /// The reducing elements whose leading monomials divide the padded `monomial`.
    pub(crate) fn divisors(&self, monomial: &Monomial) -> Vec<usize> {
        let mask = divisor_mask(monomial);
        let divides = |&k: &usize| {
            self.elements[k].role != Role::Idle && self.elements[k].divides(monomial, mask)
        };
        (0..self.elements.len()).filter(divides).collect()
    }

    /// Elements whose leading coefficients generate all that `monomial` has in the basis: at most
    /// one over a principal ring.
    pub(crate) fn choose(
        &mut self,
        monomial: &Monomial,
        meter: &mut Meter,
    ) -> Result<Vec<usize>, Stop> {
        let ring = self.ring.coefficients().clone();
        let mut divisors = self.divisors(monomial);
        meter.charge(self.elements.len() / 8)?;
        let length = |k: usize| self.elements[k].poly.term_count();
        divisors.arrange_by(|&j, &k| length(j).cmp(&length(k)));
        let has_unit = |k: &&usize| ring.is_field() || ring.is_one(self.elements[**k].lead());
        if let Some(&k) = divisors.iter().find(has_unit) {
            return Ok(vec![k]);
        }
        let Some(principal) = ring.as_principal() else {
            return Ok(self.ideals.span(&divisors, &self.leads, meter)?.1);
        };
        meter.charge(20 * divisors.len())?;
        let divides = |elements: &[Element<R>], j: usize, k: usize| {
            divides(&ring, elements[j].lead(), elements[k].lead())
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
        let mut poly = self.ring.zero();
        for (k, factor) in parts {
            let element = &self.elements[k];
            let shift = element.shift_to(&lcm);
            check_degree(shift.total_degree() + element.poly.total_degree())?;
            poly = &poly + &(&self.ring.term(&shift, factor) * &element.poly);
        }
        if poly.is_zero() {
            return Ok(None);
        }
        let mut element = Element::new(poly, lcm[lcm.len() - 1].into(), role);
        element.excess = excess;
        Ok(Some(self.push(element)))
    }
}
