//! What an enumeration lists: a monoid, or a module over one.

use sagbi_control::unstable::Arrange;

use super::words::Valuations;
use super::{Lead, Monomials};

/// The products of one of `starts` with any number of `factors`.
#[derive(Clone, Copy, Debug)]
pub struct Multiples<'a> {
    pub(crate) monomials: &'a Monomials,
    pub(crate) factors: &'a [Lead],
    /// The number of factors that may occur in their own relations.
    pub(crate) related: usize,
    pub(crate) starts: &'a [Lead],
    pub(crate) tied_by: TiedBy,
    /// The length of the valuations.
    pub(super) primes: usize,
}

/// What two factorizations of a monomial must share for their relation to be known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TiedBy {
    /// A factor, for the relations of an algebra.
    Factor,
    /// Their start, for the syzygies of a module.
    Start,
}

impl<'a> Multiples<'a> {
    /// The leading terms whose relations are sought.
    pub(crate) fn generators(&self) -> &[Lead] {
        match self.tied_by {
            TiedBy::Factor => self.factors,
            TiedBy::Start => self.starts,
        }
    }

    pub(super) fn numbered(&self) -> Numbered<'a> {
        let by_degree = |leads: &'a [Lead]| {
            let mut leads = Vec::from_iter(leads);
            leads.arrange_by_key(|lead| lead.degree);
            leads
        };
        let are_units = || {
            self.factors
                .iter()
                .chain(self.starts)
                .all(|lead| lead.is_unit)
        };
        let is_toric = self.monomials.are_free() && (self.primes > 0 || are_units());
        Numbered {
            monomials: self.monomials,
            factors: by_degree(self.factors),
            starts: by_degree(self.starts),
            tied_by: self.tied_by,
            is_toric,
            primes: if is_toric { self.primes } else { 0 },
        }
    }
}

/// [`Multiples`] in order of degree, so that new generators leave the numbers of lower ones as they are.
pub(super) struct Numbered<'a> {
    pub(super) monomials: &'a Monomials,
    pub(super) factors: Vec<&'a Lead>,
    pub(super) starts: Vec<&'a Lead>,
    pub(super) tied_by: TiedBy,
    /// Whether all relations are locally binomials: there are valuations, and no modulus.
    pub(super) is_toric: bool,
    /// The number of coprime elements if they are, and else 0.
    pub(super) primes: usize,
}

impl Numbered<'_> {
    /// Whether the clashes give generators of the relations, and not only their monomials.
    pub(super) fn names_sides(&self) -> bool {
        self.is_toric && self.tied_by == TiedBy::Factor
    }

    /// The numbers of factors and of starts up to a degree.
    pub(super) fn up_to(&self, degree: u64) -> (usize, usize) {
        let count = |leads: &[&Lead]| leads.partition_point(|lead| lead.degree <= degree);
        (count(&self.factors), count(&self.starts))
    }

    /// The starts of one degree, with their numbers.
    pub(super) fn starts_at(&self, degree: u64) -> impl Iterator<Item = (usize, &Lead)> {
        let starts = self.starts.iter().copied().enumerate();
        starts.filter(move |(_, start)| start.degree == degree)
    }

    pub(super) fn valuations(&self, prime: usize) -> Valuations {
        let at = |lead: &&Lead| lead.valuation.get(prime).copied().unwrap_or(0);
        Valuations {
            factors: self.factors.iter().map(at).collect(),
            starts: self.starts.iter().map(at).collect(),
        }
    }
}
