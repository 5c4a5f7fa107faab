//! Leading terms, as far as they can be told without the ring.

use sagbi_poly::unstable::Columns;
use sagbi_poly::{MAX_DEGREE, Monomial, MonomialIdeal, PolyRing};
use sagbi_ring_traits::Ring;
use smallvec::SmallVec;

/// A leading coefficient, up to a unit, as its exponents over pairwise coprime elements. It is empty over a
/// field, and where there are no such elements.
pub type Valuation = SmallVec<[u64; 3]>;

/// The valuation of a product.
pub fn sum(mut a: Valuation, b: &[u64]) -> Valuation {
    a.iter_mut().zip(b).for_each(|(a, b)| *a += b);
    a
}

/// The valuation of a gcd.
pub(crate) fn least(mut a: Valuation, b: &[u64]) -> Valuation {
    a.iter_mut().zip(b).for_each(|(a, &b)| *a = b.min(*a));
    a
}

/// The leading term of a generator.
#[derive(Clone, Debug)]
pub struct Lead {
    /// The leading monomial.
    pub monomial: Monomial,
    /// Its degree in the ring's grading.
    pub degree: u64,
    /// The exponents of the coprime elements in the coefficient.
    pub valuation: Valuation,
    /// Whether the coefficient is a unit.
    pub is_unit: bool,
    pub(super) support: u64,
}

impl Lead {
    pub(crate) fn new(
        monomial: Monomial,
        degree: u64,
        valuation: Valuation,
        is_unit: bool,
    ) -> Self {
        Self {
            support: support(&monomial),
            monomial,
            degree,
            valuation,
            is_unit,
        }
    }
}

/// A bit for each variable that occurs, shared among variables 64 apart.
pub fn support(monomial: &[u32]) -> u64 {
    let bits = (monomial.iter().enumerate()).map(|(k, &e)| u64::from(e > 0) << (k % 64));
    bits.fold(0, |all, bit| all | bit)
}

/// The positions of the leads that may occur in a relation. A lead that has a variable to itself has the same exponent on
/// both sides of each, so it is left out, and the rest are looked at again.
pub(crate) fn related(leads: &[&Lead]) -> Vec<usize> {
    let variables = |k: usize| {
        leads[k]
            .monomial
            .iter()
            .enumerate()
            .filter(|(_, e)| **e > 0)
            .map(|(x, _)| x)
    };
    // For each variable, the number of leads that still hold it and the sum of their positions.
    let mut holders = vec![(0, 0); leads.first().map_or(0, |lead| lead.monomial.len())];
    for k in 0..leads.len() {
        variables(k).for_each(|x| holders[x] = (holders[x].0 + 1, holders[x].1 + k));
    }
    let (mut open, mut stays) = (Vec::from_iter(0..holders.len()), vec![true; leads.len()]);
    while let Some(x) = open.pop() {
        if let (1, k) = holders[x] {
            stays[k] = false;
            variables(k).for_each(|y| holders[y] = (holders[y].0 - 1, holders[y].1 - k));
            open.extend(variables(k));
        }
    }
    (0..leads.len()).filter(|&k| stays[k]).collect()
}

/// The monomials of a polynomial ring modulo an ideal.
#[derive(Clone, Debug)]
pub struct Monomials {
    pub(crate) grading: Vec<u32>,
    /// The monomials that lead in the ideal with a unit. Their multiples *vanish*: no normal form has them.
    pub(crate) vanishing: MonomialIdeal,
    /// Its other leading monomials. Their multiples have *torsion*: only some coefficients vanish.
    torsion: MonomialIdeal,
    /// An empty table for them.
    pub(super) blank: Columns,
}

/// A monomial by its degree, and itself unless it passes the limit on degrees.
pub type Located = (u64, Option<Monomial>);

impl Monomials {
    pub(crate) fn new<R: Ring>(
        ring: &PolyRing<R>,
        vanishing: Vec<Monomial>,
        torsion: Vec<Monomial>,
    ) -> Self {
        Self {
            grading: ring.grading().to_vec(),
            vanishing: MonomialIdeal::new(ring.variables().len(), vanishing),
            torsion: MonomialIdeal::new(ring.variables().len(), torsion),
            blank: Columns::new(ring),
        }
    }

    pub(crate) fn variables(&self) -> usize {
        self.grading.len()
    }

    pub(crate) fn degree(&self, monomial: &[u32]) -> u64 {
        let products = self.grading.iter().zip(monomial);
        products.map(|(&w, &e)| u64::from(w) * u64::from(e)).sum()
    }

    /// The largest total degree that a monomial of this degree can have.
    pub fn total_degree_at(&self, degree: u64) -> u64 {
        degree / self.grading.iter().min().map_or(1, |&w| u64::from(w))
    }

    pub(crate) fn vanishes(&self, monomial: &[u32]) -> bool {
        self.vanishing.contains(monomial)
    }

    pub(crate) fn has_torsion(&self, monomial: &[u32]) -> bool {
        self.torsion.contains(monomial)
    }

    /// Whether the ideal has a leading term with this monomial.
    pub fn is_in_modulus(&self, monomial: &[u32]) -> bool {
        self.vanishes(monomial) || self.has_torsion(monomial)
    }

    /// Whether the ideal is zero.
    pub(super) fn are_free(&self) -> bool {
        self.vanishing.generators().is_empty() && self.torsion.generators().is_empty()
    }

    /// The leading monomial of a power product, given by the exponents of some of `leads`.
    pub fn locate(&self, leads: &[&Lead], powers: &[(usize, u64)]) -> Located {
        let (mut exponents, mut degree) = (vec![0u64; self.variables()], 0u64);
        for &(k, power) in powers {
            degree = degree.saturating_add(power.saturating_mul(leads[k].degree));
            for (sum, &e) in exponents.iter_mut().zip(leads[k].monomial.iter()) {
                *sum = sum.saturating_add(power.saturating_mul(e.into()));
            }
        }
        let total = exponents
            .iter()
            .fold(0u64, |total, &e| total.saturating_add(e));
        let monomial = || exponents.iter().map(|&e| e as u32).collect();
        (degree, (total <= MAX_DEGREE).then(monomial))
    }
}
