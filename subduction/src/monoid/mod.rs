//! The monoid of the leading monomials of an algebra, with the leading coefficients that they have.
//!
//! For a set `F` with `lt(f) = c X^a`, the coefficients that `X^b` has in `R[Lt F]` form the ideal
//! `L(b) = Σ c L(b - a)`, with `L(0) = R`. Over a principal ring this is a recursion on valuations, so
//! nothing here computes in the ring.

mod fibre;
mod lead;
mod level;
mod levels;
mod membership;
mod memo;
mod multiples;
mod numbers;
mod words;

use sagbi_control::unstable::Arrange;
use sagbi_control::{Control, Stop};
use sagbi_poly::Monomial;

pub use self::fibre::Link;
pub(crate) use self::lead::least;
pub(crate) use self::lead::related;
pub use self::lead::{Lead, Located, Monomials, Valuation};
pub use self::lead::{sum, support};
pub use self::levels::Levels;
pub(crate) use self::memo::Memo;
pub use self::multiples::{Multiples, TiedBy};

/// A way to reach a monomial: one generator, and a rest that lies in the monoid.
#[derive(Clone, Debug)]
pub struct Vertex {
    /// The generator's position.
    pub generator: usize,
    /// The monomial over the generator's.
    pub rest: Monomial,
    /// Of the leading coefficients that are reached this way.
    pub valuation: Valuation,
}

/// The monoid that some leading terms generate.
#[derive(Debug)]
pub struct Monoid {
    monomials: Monomials,
    generators: Vec<Lead>,
    /// The leading terms of the modulus that give torsion.
    torsion: Vec<Lead>,
    /// The length of a [`Valuation`].
    primes: usize,
    one: [Lead; 1],
    /// Each variable with the generators that hold it, the rarest first.
    branches: Vec<(usize, Vec<usize>)>,
    /// The positions of the generators, ascending by degree, as the enumeration numbers them.
    by_degree: Vec<usize>,
    /// The number of generators that are [`related`].
    related: usize,
    valuations: Memo<Option<Valuation>>,
    levels: Levels,
}

impl Monoid {
    /// The trivial monoid.
    pub(crate) fn new(monomials: Monomials) -> Self {
        let count = monomials.variables();
        Self {
            monomials,
            generators: Vec::new(),
            torsion: Vec::new(),
            primes: 0,
            one: [Lead::new(Monomial::one(count), 0, Valuation::new(), true)],
            branches: (0..count).map(|x| (x, Vec::new())).collect(),
            by_degree: Vec::new(),
            related: 0,
            valuations: Memo::new(usize::MAX),
            levels: Levels::default(),
        }
    }

    /// The monomials among which it lies.
    pub fn monomials(&self) -> &Monomials {
        &self.monomials
    }

    /// The leading terms that generate it.
    pub fn generators(&self) -> &[Lead] {
        &self.generators
    }

    /// The leading terms of the modulus whose coefficients are not units.
    pub(crate) fn torsion(&self) -> &[Lead] {
        &self.torsion
    }

    /// The number of pairwise coprime elements that valuations refer to.
    pub fn primes(&self) -> usize {
        self.primes
    }

    /// Takes the same generators and those of the torsion, with valuations over other coprime elements.
    pub(crate) fn revalue(&mut self, generators: &[Lead], torsion: Vec<Lead>, primes: usize) {
        (self.generators, self.torsion, self.primes) = (generators.to_vec(), torsion, primes);
        self.valuations.retain(|_| false);
        self.levels.revalue();
    }

    /// Takes generators that differ from its own only from this degree up.
    pub(crate) fn regenerate(&mut self, generators: &[Lead], degree: u64) {
        self.generators = generators.to_vec();
        self.related = related(&Vec::from_iter(generators)).len();
        self.by_degree = (0..generators.len()).collect();
        self.by_degree.arrange_by_key(|&k| generators[k].degree);
        self.levels.forget_from(degree);
        self.valuations
            .retain(|m| self.monomials.degree(m) < degree);
        let holders = |x: usize| {
            let holds = |k: &usize| generators[*k].monomial[x] > 0;
            (x, (0..generators.len()).filter(holds).collect::<Vec<_>>())
        };
        self.branches = (0..self.monomials.variables()).map(holders).collect();
        self.branches.arrange_by_key(|(_, holders)| holders.len());
    }

    /// The multiples of some leading terms by the monoid.
    pub fn multiples_of<'a>(&'a self, starts: &'a [Lead], tied_by: TiedBy) -> Multiples<'a> {
        Multiples {
            monomials: &self.monomials,
            factors: &self.generators,
            related: self.related,
            starts,
            tied_by,
            primes: self.primes,
        }
    }

    /// The degrees of the monoid that have been enumerated, and the monoid as the multiples of 1.
    pub fn enumeration(&self) -> (&Levels, Multiples<'_>) {
        (&self.levels, self.multiples_of(&self.one, TiedBy::Factor))
    }

    /// Enumerates up to this degree while no level takes more than `most` steps. True if all are done.
    pub fn enumerate(&mut self, last: u64, most: u64, control: &Control) -> Result<bool, Stop> {
        let multiples = Multiples {
            monomials: &self.monomials,
            factors: &self.generators,
            related: self.related,
            starts: &self.one,
            tied_by: TiedBy::Factor,
            primes: self.primes,
        };
        self.levels.extend(&multiples, last, most, control)
    }

    /// The degrees that have been enumerated.
    pub fn levels(&self) -> &Levels {
        &self.levels
    }

    /// The ways to reach `monomial` through one of `generators`.
    pub fn vertices<'a>(
        &'a self,
        generators: &'a [Lead],
        monomial: &'a Monomial,
    ) -> impl Iterator<Item = Vertex> + 'a {
        let absent = !support(monomial);
        let possible =
            (generators.iter().enumerate()).filter(move |(_, g)| g.support & absent == 0);
        possible.filter_map(|(generator, g)| {
            let rest = monomial.quotient(&g.monomial)?;
            if self.monomials.vanishes(&rest) {
                return None;
            }
            let valuation = sum(self.valuation(&rest)?, &g.valuation);
            Some(Vertex {
                generator,
                rest,
                valuation,
            })
        })
    }

    /// With valuations, vertices whose coefficients have the gcd of all as theirs. None can be
    /// left out, and earlier ones are preferred. The choice does not depend on the coprime elements.
    pub(crate) fn sufficient_vertices(
        &self,
        generators: &[Lead],
        monomial: &Monomial,
    ) -> Vec<Vertex> {
        let mut all = Vec::new();
        for vertex in self.vertices(generators, monomial) {
            if vertex.valuation.iter().all(|&v| v == 0) {
                return vec![vertex];
            }
            all.push(vertex);
        }
        let gcd = |vertices: &[Vertex]| {
            let (first, others) = vertices.split_first()?;
            Some((others.iter()).fold(first.valuation.clone(), |gcd, v| least(gcd, &v.valuation)))
        };
        let goal = gcd(&all);
        if let Some(alone) = all.iter().find(|v| Some(&v.valuation) == goal.as_ref()) {
            return vec![alone.clone()];
        }
        for k in (0..all.len()).rev() {
            let vertex = all.remove(k);
            if gcd(&all) != goal {
                all.insert(k, vertex);
            }
        }
        all
    }
}

/// A clone has the same generators, and remembers nothing.
impl Clone for Monoid {
    fn clone(&self) -> Self {
        Self {
            generators: self.generators.clone(),
            torsion: self.torsion.clone(),
            primes: self.primes,
            branches: self.branches.clone(),
            by_degree: self.by_degree.clone(),
            related: self.related,
            ..Self::new(self.monomials.clone())
        }
    }
}
