//! Ideals that monomials generate.

mod index;
mod numerator;
mod pivots;

use sagbi_control::unstable::{Arrange, keep_watch};
use sagbi_control::{Control, Stop};

pub use self::index::{DivisorIndex, divisor_mask};
pub use self::numerator::{Degree, Numerator};
use crate::Monomial;

/// An ideal that monomials generate, held by its minimal generators.
///
/// A submodule of a free module that monomials generate is one such ideal for each position. Its numerator is the
/// sum of theirs, each with the degree of its position as the shift.
///
/// ```
/// use sagbi_poly::{Control, Monomial, MonomialIdeal};
///
/// // (x^2, x y), from a list that also has their multiple x^2 y.
/// let ideal = MonomialIdeal::new(2, [[2, 1], [2, 0], [1, 1]].map(Monomial::from_iter));
/// assert_eq!(ideal.generators().len(), 2);
/// assert!(ideal.contains(&[1, 5]) && !ideal.contains(&[0, 5]));
/// assert_eq!(ideal.dimension(&Control::new())?, Some(1));
///
/// // The quotient has the Hilbert series (1 - 2 t^2 + t^3) / (1 - t)^2.
/// let numerator = ideal.hilbert_numerator(&[1, 1], &0, &Control::new())?;
/// assert_eq!(numerator.terms(), [(0, 1.into()), (2, (-2).into()), (3, 1.into())]);
/// # Ok::<(), sagbi_poly::Stop>(())
/// ```
///
/// # Panics
/// In every method, unless each monomial and each list of degrees has one entry for each variable.
#[derive(Clone, Debug)]
pub struct MonomialIdeal {
    variables: usize,
    generators: Vec<Monomial>,
    index: DivisorIndex,
}

impl MonomialIdeal {
    /// The ideal that these monomials in so many variables generate.
    pub fn new(variables: usize, monomials: impl IntoIterator<Item = Monomial>) -> Self {
        let (generators, index) = Default::default();
        let mut ideal = Self {
            variables,
            generators,
            index,
        };
        let mut monomials = Vec::from_iter(monomials.into_iter().map(|m| (m.total_degree(), m)));
        // In this order no monomial is a proper divisor of an earlier one.
        monomials.arrange_by_key(|(degree, _)| *degree);
        for (_, monomial) in monomials {
            keep_watch(variables + ideal.generators.len() / 8);
            if !ideal.contains(&monomial) {
                ideal.index.push(divisor_mask(&monomial));
                ideal.generators.push(monomial);
            }
        }
        ideal
    }

    /// The minimal generators: those given to [`new`](Self::new) by ascending total degree, and then those inserted.
    pub fn generators(&self) -> &[Monomial] {
        &self.generators
    }

    /// The position of the first minimal generator that divides `monomial`.
    pub fn divisor(&self, monomial: &[u32]) -> Option<usize> {
        assert_eq!(monomial.len(), self.variables, "wrong number of exponents");
        if self.generators.is_empty() {
            return None;
        }
        (self.index).first_divisor(divisor_mask(monomial), |k| {
            self.generators[k].divides(monomial)
        })
    }

    /// Whether `monomial` is in the ideal.
    pub fn contains(&self, monomial: &[u32]) -> bool {
        self.divisor(monomial).is_some()
    }

    /// Enlarges the ideal by a monomial. False if it was a member already.
    pub fn insert(&mut self, monomial: Monomial) -> bool {
        if self.contains(&monomial) {
            return false;
        }
        let mask = divisor_mask(&monomial);
        for k in (self.index).remove_multiples(mask, |k| monomial.divides(&self.generators[k])) {
            self.generators.remove(k);
        }
        self.index.push(mask);
        self.generators.push(monomial);
        true
    }

    /// The colon ideal `self : monomial`, of all that `monomial` multiplies into this ideal.
    pub fn colon(&self, monomial: &[u32]) -> Self {
        assert_eq!(monomial.len(), self.variables, "wrong number of exponents");
        let excess = |g: &Monomial| {
            g.iter()
                .zip(monomial)
                .map(|(a, &b)| a.saturating_sub(b))
                .collect()
        };
        Self::new(self.variables, self.generators.iter().map(excess))
    }

    /// `t^shift` times the numerator of the Hilbert series of the quotient by this ideal. The denominator is the
    /// product of `1 - t^d` over the `degrees` of the variables, which may be numbers or vectors of any signs.
    ///
    /// The stop is [`Stop::DegreeLimit`] if a degree of the numerator might pass 2^63.
    pub fn hilbert_numerator<D: Degree>(
        &self,
        degrees: &[D],
        shift: &D,
        control: &Control,
    ) -> Result<Numerator<D>, Stop> {
        assert_eq!(degrees.len(), self.variables, "wrong number of degrees");
        // Each term has the degree of a divisor of the least common multiple of the generators.
        let lcm = (self.generators.iter()).fold(Monomial::one(self.variables), |lcm, g| lcm.lcm(g));
        let sizes = lcm
            .iter()
            .zip(degrees)
            .map(|(&e, d)| u128::from(e) * u128::from(d.magnitude()));
        if (sizes.sum::<u128>() + u128::from(shift.magnitude())) >> 63 != 0 {
            return Err(Stop::DegreeLimit);
        }
        let numerator = pivots::numerator(&self.generators, degrees, shift.zero_like(), control)?;
        Ok(Numerator::default().plus(&1.into(), shift, &numerator))
    }

    /// The Krull dimension of the quotient over a field, or `None` if the ideal holds 1.
    pub fn dimension(&self, control: &Control) -> Result<Option<usize>, Stop> {
        let squarefree = |g: &Monomial| g.iter().map(|&e| e.min(1)).collect();
        let radical = Self::new(self.variables, self.generators.iter().map(squarefree));
        let numerator = radical.hilbert_numerator(&vec![1; self.variables], &0, control)?;
        Ok((!numerator.terms().is_empty()).then(|| self.variables - numerator.order_at_one()))
    }
}

#[cfg(test)]
mod tests {
    use sagbi_ring_traits::Int;

    use super::*;

    fn monomials(
        rng: &mut fastrand::Rng,
        count: usize,
        variables: usize,
        top: u32,
    ) -> Vec<Monomial> {
        Vec::from_iter((0..count).map(|_| (0..variables).map(|_| rng.u32(..=top)).collect()))
    }

    #[test]
    fn generators_membership_and_colons_follow_their_definitions() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for (count, variables, top) in [(0, 2, 3), (6, 3, 3), (300, 9, 3), (80, 70, 1)] {
            let (given, mut grown) = (
                monomials(rng, count, variables, top),
                MonomialIdeal::new(variables, []),
            );
            let is_member = |m: &Monomial| given.iter().any(|g| g.divides(m));
            given.iter().for_each(|m| _ = grown.insert(m.clone()));
            for ideal in [grown, MonomialIdeal::new(variables, given.clone())] {
                let (all, by) = (ideal.generators(), &monomials(rng, 1, variables, 1)[0]);
                assert!(
                    all.iter()
                        .all(|m| all.iter().filter(|g| g.divides(m)).count() == 1)
                );
                let colon = ideal.colon(by);
                for m in monomials(rng, 300, variables, top).iter().chain(&given) {
                    assert_eq!(ideal.divisor(m), all.iter().position(|g| g.divides(m)));
                    assert_eq!(ideal.contains(m), is_member(m));
                    assert_eq!(colon.contains(m), is_member(&m.times(by)));
                }
            }
        }
    }

    /// The numerator is the alternating sum over the least common multiples of all sets of generators (Taylor), and the
    /// dimension is the size of the largest set of variables in which no generator lies.
    #[test]
    fn numerators_and_dimensions_agree_with_sums_over_subsets() {
        let (rng, control) = (&mut fastrand::Rng::with_seed(2), &Control::new());
        for round in 0..200 {
            let given = monomials(rng, round % 8, 5, 1 + round as u32 % 3);
            let degrees = Vec::from_iter((0..6).map(|_| vec![rng.i64(-2..4), rng.i64(-2..4)]));
            let term = |set: usize| {
                let chosen = (0..given.len()).filter(|k| set >> k & 1 == 1);
                let lcm = chosen.fold(Monomial::one(5), |lcm, k| lcm.lcm(&given[k]));
                let row = |r: usize| {
                    (0..5)
                        .map(|x| i64::from(lcm[x]) * degrees[x][r])
                        .sum::<i64>()
                };
                let sign = Int::from(1 - 2 * (set.count_ones() as i64 % 2));
                (vec![row(0) + degrees[5][0], row(1) + degrees[5][1]], sign)
            };
            let ideal = MonomialIdeal::new(5, given.clone());
            let numerator = ideal.hilbert_numerator(&degrees[..5], &degrees[5], control);
            assert_eq!(numerator, Ok((0..1 << given.len()).map(term).collect()));
            let is_free = |set: &u32| {
                given
                    .iter()
                    .all(|g| (0..5).any(|x| g[x] > 0 && set >> x & 1 == 0))
            };
            let largest = (0..32)
                .filter(is_free)
                .map(|set| set.count_ones() as usize)
                .max();
            assert_eq!(ideal.dimension(control), Ok(largest));
        }
    }

    #[test]
    fn degrees_do_not_wrap() {
        let ideal = MonomialIdeal::new(1, [Monomial::from_iter([4])]);
        assert_eq!(
            ideal.hilbert_numerator(&[1 << 62], &0, &Control::new()),
            Err(Stop::DegreeLimit)
        );
    }
}
