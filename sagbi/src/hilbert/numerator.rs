//! The numerator of the Hilbert series of a quotient by a monomial ideal.
//!
//! For any monomial `p`, the monomials outside `I` are those outside `I + (p)` and `p` times those
//! outside `I : p`. Ideals in separate variables multiply.

use rustc_hash::FxHashMap;
use sagbi_control::unstable::{Arrange, Metered};
use sagbi_control::{Control, Stop};
use sagbi_poly::Monomial;
use sagbi_ring_traits::Int;
use smallvec::{SmallVec, smallvec};

use super::series::Univariate;

/// A monomial as its variables, ascending, with their exponents.
type Support = SmallVec<[(u32, u32); 4]>;

/// The memo is emptied when it holds this many monomials.
const MEMO_LIMIT: usize = 4 << 20;

/// The numerator over `Π (1 - t^degree)`, for minimal generators of the ideal.
pub(super) fn of_quotient(
    ideal: &[Monomial],
    degrees: &[u64],
    control: &Control,
) -> Result<Univariate, Stop> {
    let support = |m: &Monomial| {
        (0..)
            .zip(m.iter().copied())
            .filter(|(_, e)| *e > 0)
            .collect()
    };
    let mut splitter = Splitter {
        degrees,
        control,
        memo: FxHashMap::default(),
        held: 0,
    };
    splitter.numerator(ideal.iter().map(support).collect())
}

struct Splitter<'a> {
    degrees: &'a [u64],
    control: &'a Control,
    memo: FxHashMap<Vec<Support>, Univariate>,
    held: usize,
}

impl Splitter<'_> {
    fn numerator(&mut self, ideal: Vec<Support>) -> Result<Univariate, Stop> {
        self.control.charge(100 + 20 * ideal.len())?;
        let (mut product, mut lone) = (None::<Univariate>, Vec::new());
        for part in self.components(ideal) {
            if let [only] = &part[..] {
                lone.push(self.degree(only));
            } else {
                let factor = self.connected(part)?;
                product = Some(product.map(|p| p.times(&factor)).unwrap_or(factor));
            }
        }
        let product = product.unwrap_or_else(Univariate::one);
        Ok((lone.into_iter()).fold(product, |p, degree| p.times_one_minus(degree)))
    }

    fn connected(&mut self, mut ideal: Vec<Support>) -> Result<Univariate, Stop> {
        ideal.arrange();
        if let Some(known) = self.memo.get(&ideal) {
            return Ok(known.clone());
        }
        let (variable, exponent) = self.pivot(&ideal);
        let shift = self.degree(&[(variable, exponent)]);
        let power = |m: &Support| {
            m.iter()
                .find(|(x, _)| *x == variable)
                .map_or(0, |(_, e)| *e)
        };
        let mut sum: Vec<_> = ideal
            .iter()
            .filter(|m| power(m) < exponent)
            .cloned()
            .collect();
        sum.push(smallvec![(variable, exponent)]);
        let mut numerator = self.numerator(sum)?;
        numerator.add(
            &self.numerator(quotient(&ideal, variable, exponent))?,
            shift,
            &Int::ONE,
        );
        self.held += ideal.len();
        if self.held > MEMO_LIMIT {
            self.memo.clear();
            self.held = 0;
        }
        self.memo.insert(ideal, numerator.clone());
        Ok(numerator)
    }

    /// The median power of the most frequent variable among the generators that have several.
    fn pivot(&self, ideal: &[Support]) -> (u32, u32) {
        let mixed = || ideal.iter().filter(|m| m.len() > 1).flatten();
        let mut counts = vec![0usize; self.degrees.len()];
        mixed().for_each(|(x, _)| counts[*x as usize] += 1);
        let variable = (0..counts.len()).max_by_key(|&x| counts[x]).unwrap_or(0) as u32;
        let mut exponents: Vec<u32> = mixed()
            .filter(|(x, _)| *x == variable)
            .map(|(_, e)| *e)
            .collect();
        exponents.arrange();
        (variable, exponents[exponents.len() / 2])
    }

    /// Groups of generators that share no variable.
    fn components(&self, ideal: Vec<Support>) -> Vec<Vec<Support>> {
        let mut parents: Vec<usize> = (0..=self.degrees.len()).collect();
        let root = |parents: &mut Vec<usize>, m: &[(u32, u32)]| {
            let mut x = m.first().map_or(self.degrees.len(), |(x, _)| *x as usize);
            while parents[x] != x {
                parents[x] = parents[parents[x]];
                x = parents[x];
            }
            x
        };
        for pair in ideal.iter().flat_map(|m| m.windows(2)) {
            let (a, b) = (root(&mut parents, pair), root(&mut parents, &pair[1..]));
            parents[a] = b;
        }
        let mut groups = vec![Vec::new(); parents.len()];
        for m in ideal {
            groups[root(&mut parents, &m)].push(m);
        }
        groups.retain(|group| !group.is_empty());
        groups
    }

    fn degree(&self, monomial: &[(u32, u32)]) -> u64 {
        monomial
            .iter()
            .map(|&(x, e)| self.degrees[x as usize] * u64::from(e))
            .sum()
    }
}

/// Minimal generators of `ideal : variable^exponent`.
fn quotient(ideal: &[Support], variable: u32, exponent: u32) -> Vec<Support> {
    let (changed, same): (Vec<_>, Vec<_>) = ideal
        .iter()
        .partition(|m| m.iter().any(|(x, _)| *x == variable));
    let lower = |m: &Support| -> Support {
        let lowered = m.iter().map(|&(x, e)| {
            (
                x,
                if x == variable {
                    e.saturating_sub(exponent)
                } else {
                    e
                },
            )
        });
        lowered.filter(|(_, e)| *e > 0).collect()
    };
    let mut lowered: Vec<Support> = changed.into_iter().map(lower).collect();
    lowered.arrange_by_key(|m| m.iter().map(|(_, e)| u64::from(*e)).sum::<u64>());
    // Only a generator that was lowered can come to divide another.
    let mut divisors: FxHashMap<u32, Vec<Support>> = FxHashMap::default();
    let covered = |divisors: &FxHashMap<u32, Vec<Support>>, m: &Support| {
        let divides = |d: &Support| {
            d.iter()
                .all(|(x, e)| m.iter().any(|(y, f)| x == y && e <= f))
        };
        m.iter()
            .filter_map(|(x, _)| divisors.get(x))
            .flatten()
            .any(divides)
    };
    let mut kept = Vec::new();
    for m in lowered {
        if !covered(&divisors, &m) {
            divisors.entry(m[0].0).or_default().push(m.clone());
            kept.push(m);
        }
    }
    kept.extend(same.into_iter().filter(|m| !covered(&divisors, m)).cloned());
    kept
}
