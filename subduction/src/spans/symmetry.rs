//! Permutations of the variables that fix every generator, and so every power product.
//!
//! A row then needs one entry for each orbit of monomials: the sum of its equal coefficients. Summing
//! over orbits commutes with multiplying by an invariant, so rows are built in that form throughout.

use std::cmp::Ordering;

use sagbi_control::unstable::Arrange;
use sagbi_poly::unstable::Columns;
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::{Int, Ring};

/// Disjoint sets of variables, each of which may be permuted freely.
#[derive(Debug)]
pub(super) struct Symmetry {
    blocks: Vec<Vec<usize>>,
}

impl Symmetry {
    /// The symmetry of these polynomials, without blocks whose orbits the ring cannot divide by.
    pub(super) fn of<R: Ring>(polys: &[&Poly<R>]) -> Self {
        let ring = polys[0].ring();
        let is_symmetry = |x: usize, y: usize| {
            let swap = |mut monomial: Monomial, c: &R::Elem| {
                monomial.swap(x, y);
                (monomial, c.clone())
            };
            polys.iter().all(|f| f.map_terms(ring, swap) == **f)
        };
        let vanishes = |n: usize| {
            ring.coefficients()
                .is_zero(&ring.coefficients().integer(&Int::from(n as u64)))
        };
        let mut blocks: Vec<Vec<usize>> = Vec::new();
        for x in 0..ring.variables().len() {
            match blocks
                .iter_mut()
                .find(|block| !vanishes(block.len() + 1) && is_symmetry(block[0], x))
            {
                Some(block) => block.push(x),
                None => blocks.push(vec![x]),
            }
        }
        blocks.retain(|block| block.len() > 1);
        Self { blocks }
    }

    pub(super) fn is_trivial(&self) -> bool {
        self.blocks.is_empty()
    }

    /// Makes it the member of its orbit whose exponents ascend within each block.
    pub(super) fn represent(&self, monomial: &mut [u32]) {
        for block in &self.blocks {
            for k in 1..block.len() {
                for pair in block[..=k].windows(2).rev() {
                    let (a, b) = (monomial[pair[0]], monomial[pair[1]]);
                    (monomial[pair[0]], monomial[pair[1]]) = (a.min(b), a.max(b));
                }
            }
        }
    }

    /// The number of members of the orbit of a representative: a multinomial coefficient for each block.
    pub(super) fn orbit_size(&self, representative: &[u32]) -> usize {
        let mut size = 1_usize;
        for block in &self.blocks {
            let mut run = 0;
            for (k, &x) in block.iter().enumerate() {
                let goes_on = k > 0 && representative[block[k - 1]] == representative[x];
                run = if goes_on { run + 1 } else { 1 };
                size = size.checked_mul(k + 1).expect("its terms fit the memory") / run;
            }
        }
        size
    }

    /// The orbits of these representatives, each with its leading monomial first. They descend.
    pub(super) fn orbits(
        &self,
        representatives: &Columns,
        compare: &dyn Fn(&[u32], &[u32]) -> Ordering,
    ) -> Vec<Vec<Monomial>> {
        let orbit = |column: u32| {
            let mut orbit = self.orbit(representatives.monomial(column));
            orbit.arrange_by(|a, b| compare(b, a));
            orbit
        };
        let mut orbits = Vec::from_iter((0..representatives.len() as u32).map(orbit));
        orbits.arrange_by(|a, b| compare(&b[0], &a[0]));
        orbits
    }

    /// All members of the orbit of a representative.
    pub(super) fn orbit(&self, representative: Monomial) -> Vec<Monomial> {
        let mut orbit = Vec::with_capacity(self.orbit_size(&representative));
        orbit.push(representative);
        for block in &self.blocks {
            for first in 0..orbit.len() {
                let mut last = first;
                while let Some(next) = next_arrangement(&orbit[last], block) {
                    last = orbit.len();
                    orbit.push(next);
                }
            }
        }
        orbit
    }
}

/// The next arrangement, in lex, of the exponents in a block.
fn next_arrangement(monomial: &Monomial, block: &[usize]) -> Option<Monomial> {
    let rise = block
        .windows(2)
        .rposition(|pair| monomial[pair[0]] < monomial[pair[1]])?;
    let larger = block
        .iter()
        .rfind(|&&x| monomial[x] > monomial[block[rise]])?;
    let mut next = monomial.clone();
    next.swap(block[rise], *larger);
    let rest = &block[rise + 1..];
    (0..rest.len() / 2).for_each(|k| next.swap(rest[k], rest[rest.len() - 1 - k]));
    Some(next)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_orbit_has_the_size_of_a_multinomial_coefficient() {
        let symmetry = Symmetry {
            blocks: vec![vec![0, 2, 3, 5], vec![1, 4]],
        };
        for (exponents, size) in [
            ([1, 0, 1, 2, 0, 2], 6),
            ([3, 1, 2, 1, 0, 0], 48),
            ([5, 1, 5, 5, 2, 5], 2),
        ] {
            let mut monomial = Monomial::from(&exponents[..]);
            symmetry.represent(&mut monomial);
            let mut orbit = symmetry.orbit(monomial.clone());
            orbit.sort();
            orbit.dedup();
            assert_eq!([symmetry.orbit_size(&monomial), orbit.len()], [size; 2]);
        }
    }
}
