//! The monoid of the leading monomials of some power series, and its gaps.

use itertools::Itertools;
use num_integer::gcd;
use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Stop};
use sagbi_poly::{Monomial, PolyRing};
use sagbi_ring_traits::Ring;
use sagbi_subduction::basis::{Algebra, Basis};
use sagbi_subduction::critical::{Critical, Relations};
use sagbi_subduction::element::Element;
use sagbi_subduction::monoid::Monoid;
use sagbi_subduction::quotient::{Quotient, Reducing};

/// The monomials outside a monoid, if they are finitely many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Gaps {
    pub(super) count: u64,
    /// The least degree above them all.
    pub(super) end: u64,
}

/// The algebra of some monomials, which finds their relations as for any term order.
#[derive(Clone, Debug)]
pub(super) struct Leads<R: Ring> {
    algebra: Algebra<R>,
    relations: Relations,
}

impl<R: Ring> Leads<R> {
    pub(super) fn new(ring: &PolyRing<R>) -> Self {
        Self {
            algebra: Algebra::new(Quotient::new(ring, &[]), &[]),
            relations: Relations::default(),
        }
    }

    pub(super) fn extend(&mut self, leads: &[Monomial]) {
        let ring = &self.algebra.quotient().ring;
        let terms = leads
            .iter()
            .filter_map(|lead| Element::untracked(&ring.term(lead, ring.coefficients().one())));
        let terms = Vec::from_iter(terms);
        self.algebra.extend(&terms);
        self.relations = Relations::default();
    }

    pub(super) fn monoid(&self) -> &Monoid {
        &self.algebra.monoid
    }

    /// The monomials of the monoid in one degree.
    pub(super) fn level(&mut self, degree: u64, control: &Control) -> Result<Vec<Monomial>, Stop> {
        self.algebra.monoid.enumerate(degree, u64::MAX, control)?;
        Ok(self.monoid().levels().monomials(degree).collect())
    }

    /// The least degree from `from` to `bound` in which the relations need a generator, and the monomials at which they do.
    pub(super) fn critical(
        &mut self,
        from: u64,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Option<Critical>, Stop> {
        self.relations.next(&mut self.algebra, from, bound, control)
    }

    /// The exponents of the generators that are powers of one variable.
    fn powers_of(&self, x: usize) -> impl Iterator<Item = u64> {
        let all = self.monoid().generators().iter().map(|lead| &lead.monomial);
        all.filter(move |m| m.total_degree() == u64::from(m[x]))
            .map(move |m| m[x].into())
    }

    /// Whether the gaps are finitely many: the powers of each variable have the gcd 1, and some generator is each other
    /// variable times a power of it.
    pub(super) fn are_cofinite(&self) -> bool {
        let count = self.algebra.quotient().ring.variables().len();
        let is_beside = |x: usize, y: usize| {
            let mut all = self.monoid().generators().iter().map(|lead| &lead.monomial);
            all.any(|m| m[y] == 1 && m.total_degree() == 1 + u64::from(m[x]))
        };
        (0..count).all(|x| self.powers_of(x).fold(0, gcd) == 1)
            && (0..count)
                .cartesian_product(0..count)
                .all(|(x, y)| x == y || is_beside(x, y))
    }

    /// The gaps, if they all have at most the degree `last`.
    pub(super) fn gaps(&mut self, last: u64, control: &Control) -> Result<Option<Gaps>, Stop> {
        if !self.are_cofinite() {
            return Ok(None);
        }
        let weights = self.algebra.quotient().ring.grading().to_vec();
        let least = |(x, &w): (usize, &u32)| self.powers_of(x).min().unwrap_or(0) * u64::from(w);
        let powers = Vec::from_iter(weights.iter().enumerate().map(least));
        let (sum, longest) = (
            powers.iter().sum::<u64>(),
            powers.iter().copied().max().unwrap_or(0),
        );
        // Row `x` counts the monomials of each degree in the variables up to `x`.
        let (mut counts, mut gaps) = (
            vec![Vec::<u64>::new(); weights.len()],
            Gaps { count: 0, end: 0 },
        );
        // Past both bounds, each monomial is one of those powers times a monomial of a degree that has no gaps.
        for degree in 0.. {
            if degree > sum && degree >= gaps.end + longest {
                break;
            }
            control.charge(weights.len())?;
            let mut all = u64::from(degree == 0);
            for (row, &w) in counts.iter_mut().zip(&weights) {
                all = all.saturating_add(
                    row.len()
                        .checked_sub(w as usize)
                        .map_or(0, |lower| row[lower]),
                );
                row.push(all);
            }
            self.algebra.monoid.enumerate(degree, u64::MAX, control)?;
            match all - self.monoid().levels().count(degree) {
                0 => {}
                _ if degree > last => return Ok(None),
                missing => {
                    gaps = Gaps {
                        count: gaps.count + missing,
                        end: degree + 1,
                    }
                }
            }
        }
        Ok(Some(gaps))
    }
}

#[cfg(test)]
mod tests {
    use sagbi_poly::TermOrder;
    use sagbi_ring_traits::Rationals;

    use super::*;

    fn gaps(names: &[&str], leads: &str) -> Option<Gaps> {
        let ring = PolyRing::new(Rationals, names.iter().copied(), TermOrder::lex()).unwrap();
        let mut all = Leads::new(&ring);
        all.extend(&Vec::from_iter(
            leads
                .split(' ')
                .filter_map(|m| ring.parse(m).unwrap().leading_monomial()),
        ));
        all.gaps(u64::MAX, &Control::new()).unwrap()
    }

    #[test]
    fn the_gaps_are_those_of_sylvester() {
        assert_eq!(gaps(&["t"], "t^5 t^7"), Some(Gaps { count: 12, end: 24 }));
        assert_eq!(gaps(&["t"], "t^4 t^6"), None);
        assert_eq!(
            gaps(&["x", "y"], "x y^2 y^3 xy"),
            Some(Gaps { count: 1, end: 2 })
        );
        assert_eq!(gaps(&["x", "y"], "x y^2 y^3"), None);
    }
}
