//! Permutations of the variables that fix every generator, and so every power product.
//!
//! A row then needs one entry for each orbit of monomials: the sum of its equal coefficients. Summing
//! over orbits commutes with multiplying by an invariant, so rows are built in that form throughout.

use std::cmp::Ordering;

use sagbi_control::internal::{Arrange, parallel};
use sagbi_poly::internal::Columns;
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::{Int, Ring};

use super::rows::CHUNK;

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

    /// The member of the orbit whose exponents ascend within each block.
    pub(super) fn representative(&self, mut monomial: Monomial) -> Monomial {
        for block in &self.blocks {
            for k in 1..block.len() {
                for pair in block[..=k].windows(2).rev() {
                    let (a, b) = (monomial[pair[0]], monomial[pair[1]]);
                    (monomial[pair[0]], monomial[pair[1]]) = (a.min(b), a.max(b));
                }
            }
        }
        monomial
    }

    /// For each term, the columns of the representatives of its products with those of `lower`.
    pub(super) fn locate_multiples(
        &self,
        terms: &[Monomial],
        lower: &Columns,
        columns: &mut Columns,
    ) -> Vec<Vec<u32>> {
        let product = |term: &Monomial, k: u32| self.representative(lower.monomial(k).times(term));
        let mut maps = Vec::new();
        for term in terms {
            // After the first term nearly all are there, and threads can look them up.
            let starts = Vec::from_iter((0..lower.len() as u32).step_by(CHUNK));
            let found = parallel::map(&starts, |&start| {
                let chunk = (start..lower.len() as u32)
                    .take(CHUNK)
                    .map(|k| product(term, k));
                Vec::from_iter(chunk.map(|m| columns.find(&m).ok_or(m)))
            });
            let locate =
                |found: Result<_, _>| found.unwrap_or_else(|m| columns.locate_monomial(&m));
            maps.push(found.into_iter().flatten().map(locate).collect());
        }
        maps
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
        let mut orbit = vec![representative];
        for block in &self.blocks {
            let arrangements =
                |first| std::iter::successors(Some(first), |m| next_arrangement(m, block));
            orbit = orbit.into_iter().flat_map(arrangements).collect();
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
