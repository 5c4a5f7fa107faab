//! The Hilbert numerator of a monomial ideal, by splitting it at powers of variables (Bigatti, J. Pure Appl. Algebra 119, 1997).
//!
//! For any monomial `p`, the monomials outside `I` are those outside `I + (p)` and `p` times those
//! outside `I : p`. The numerators of ideals in separate variables multiply.

use rustc_hash::FxHashMap;
use sagbi_control::unstable::{Arrange, Metered};
use sagbi_control::{Control, Stop};
use sagbi_linear::unstable::components;
use sagbi_ring_traits::Int;
use smallvec::{SmallVec, smallvec};

use super::numerator::{Degree, Numerator};
use crate::Monomial;

/// A monomial as its variables, ascending, with their exponents.
type Support = SmallVec<[(u32, u32); 4]>;

/// The memo is emptied when it holds this many monomials, which take about 200 MB.
const MEMO_LIMIT: usize = 4 << 20;

/// The numerator over `Π (1 - t^degree)`, for minimal generators of the ideal.
pub(super) fn numerator<D: Degree>(
    ideal: &[Monomial],
    degrees: &[D],
    zero: D,
    control: &Control,
) -> Result<Numerator<D>, Stop> {
    let support = |m: &Monomial| {
        (0..)
            .zip(m.iter().copied())
            .filter(|(_, e)| *e > 0)
            .collect()
    };
    let (memo, held) = Default::default();
    let mut splitter = Splitter {
        degrees,
        zero,
        control,
        memo,
        held,
    };
    splitter.numerator(ideal.iter().map(support).collect())
}

struct Splitter<'a, D> {
    degrees: &'a [D],
    zero: D,
    control: &'a Control,
    /// The numerators of the connected ideals that were met, and the number of their generators in all.
    memo: FxHashMap<Vec<Support>, Numerator<D>>,
    held: usize,
}

impl<D: Degree> Splitter<'_, D> {
    fn numerator(&mut self, ideal: Vec<Support>) -> Result<Numerator<D>, Stop> {
        self.control.charge(100 + 20 * ideal.len())?;
        let (mut product, mut lone) = (None::<Numerator<D>>, Vec::new());
        for part in self.components(ideal) {
            if let [only] = &part[..] {
                lone.push(self.degree(only));
                continue;
            }
            let mut factor = self.connected(part)?;
            if let Some(product) = product {
                self.control
                    .charge(product.terms().len() * factor.terms().len())?;
                factor = product.times(&factor);
            }
            product = Some(factor);
        }
        let mut product =
            product.unwrap_or_else(|| Numerator::from_iter([(self.zero.clone(), Int::ONE)]));
        for degree in lone {
            self.control.charge(product.terms().len())?;
            product = product.times_one_minus(&degree);
        }
        Ok(product)
    }

    /// The numerator for several generators that cannot be parted into groups with separate variables.
    fn connected(&mut self, mut ideal: Vec<Support>) -> Result<Numerator<D>, Stop> {
        ideal.arrange();
        if let Some(known) = self.memo.get(&ideal) {
            return Ok(known.clone());
        }
        let (variable, exponent) = self.pivot(&ideal);
        let outside = ideal.iter().filter(|m| exponent_in(m, variable) < exponent);
        let sum = outside.cloned().chain([smallvec![(variable, exponent)]]);
        let numerator = self.numerator(sum.collect())?.plus(
            &Int::ONE,
            &self.degree(&[(variable, exponent)]),
            &self.numerator(colon(&ideal, variable, exponent))?,
        );
        self.held += ideal.len();
        if self.held > MEMO_LIMIT {
            (self.memo, self.held) = Default::default();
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
        let variables = ideal.iter().map(|m| m.iter().map(|&(x, _)| x));
        let numbers = components(self.degrees.len(), variables);
        let mut groups = vec![Vec::new(); numbers.len() + 1];
        for m in ideal {
            let group = m
                .first()
                .map_or(numbers.len(), |&(x, _)| numbers[x as usize]);
            groups[group].push(m);
        }
        groups.retain(|group| !group.is_empty());
        groups
    }

    fn degree(&self, monomial: &[(u32, u32)]) -> D {
        (monomial.iter()).fold(self.zero.clone(), |sum, &(x, e)| {
            sum.plus(e, &self.degrees[x as usize])
        })
    }
}

/// The exponent of a variable.
fn exponent_in(monomial: &Support, variable: u32) -> u32 {
    (monomial.iter().find(|(x, _)| *x == variable)).map_or(0, |(_, e)| *e)
}

/// The minimal generators of `ideal : variable^exponent`. That power is not in the ideal.
fn colon(ideal: &[Support], variable: u32, exponent: u32) -> Vec<Support> {
    let lower = |&(x, e): &(u32, u32)| (x, e.saturating_sub(exponent * u32::from(x == variable)));
    let lowered = |m: &Support| Support::from_iter(m.iter().map(lower).filter(|(_, e)| *e > 0));
    // Only a generator that loses the variable can come to divide another, and no two of them become equal.
    let is_freed = |m: &&Support| (1..=exponent).contains(&exponent_in(m, variable));
    let mut freed = FxHashMap::<u32, Vec<Support>>::default();
    for m in ideal.iter().filter(is_freed).map(lowered) {
        freed.entry(m[0].0).or_default().push(m);
    }
    let is_minimal = |m: &Support| {
        let divides = |d: &Support| d.iter().all(|&(x, e)| e <= exponent_in(m, x)) && d != m;
        !m.iter()
            .filter_map(|(x, _)| freed.get(x))
            .flatten()
            .any(divides)
    };
    ideal.iter().map(lowered).filter(is_minimal).collect()
}
