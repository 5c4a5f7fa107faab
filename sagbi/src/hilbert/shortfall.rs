//! How far a growing module of monomials is from a known Hilbert series.

use sagbi_control::unstable::{Arrange, Metered};
use sagbi_control::{Control, Stop};
use sagbi_poly::Monomial;
use sagbi_ring_traits::Int;

use super::numerator::of_quotient;
use super::series::Univariate;

/// The numerator of the series of the quotient by the monomials so far, less the known one.
#[derive(Clone, Debug)]
pub(crate) struct Shortfall {
    degrees: Vec<u64>,
    numerator: Univariate,
}

impl Shortfall {
    /// For no monomials yet, and `rank` copies of the ideal with these minimal generators.
    pub(crate) fn new(
        ideal: &[Monomial],
        degrees: Vec<u64>,
        rank: usize,
        control: &Control,
    ) -> Result<Self, Stop> {
        let (mut single, mut numerator) = (Univariate::one(), Univariate::default());
        single.add(&of_quotient(ideal, &degrees, control)?, 0, &Int::from(-1));
        numerator.add(&single, 0, &Int::from(rank as u64));
        Ok(Self { degrees, numerator })
    }

    /// The least degree in which monomials are missing.
    pub(crate) fn first_degree(&self) -> Option<u64> {
        self.numerator.lowest_degree()
    }

    /// Takes in a monomial beside the earlier ones of its copy. Returns the minimal generators of their colon ideal by it.
    pub(crate) fn admit(
        &mut self,
        new: &Monomial,
        earlier: &mut dyn Iterator<Item = &Monomial>,
        control: &Control,
    ) -> Result<Vec<Monomial>, Stop> {
        let excess = |old: &Monomial| old.lcm(new).quotient(new).expect("a multiple");
        let (mut all, mut colon) = (Vec::from_iter(earlier.map(excess)), Vec::<Monomial>::new());
        control.charge(20 * all.len())?;
        all.arrange_by_key(|m| m.total_degree());
        for monomial in all {
            if !colon.iter().any(|lower| lower.divides(&monomial)) {
                colon.push(monomial);
            }
        }
        let degree = new
            .iter()
            .zip(&self.degrees)
            .map(|(&e, d)| u64::from(e) * d)
            .sum();
        let added = of_quotient(&colon, &self.degrees, control)?;
        self.numerator.add(&added, degree, &Int::from(-1));
        Ok(colon)
    }
}
