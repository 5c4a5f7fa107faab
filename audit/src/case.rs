//! Random problems. The shapes that have shortcuts are drawn on purpose, and so are coefficients that vanish modulo the
//! primes that the layers use.

use fastrand::Rng;
use itertools::Itertools;
use sagbi_poly::{Monomial, TermOrder};
use sagbi_problem::unstable::any_ring;
use sagbi_problem::{Problem, Session};
use sagbi_ring_traits::{Int, PrimeField, Ring as _};

use crate::reference::{Poly, Ring};

/// Every kind of ring. Those with the most routes come more than once.
pub const RINGS: [&str; 26] = [
    "ZZ",
    "QQ",
    "GF(2)",
    "ZZ[i]",
    "ZZ[sqrt(-5)]",
    "ZZ",
    "QQ",
    "GF(32003)",
    "QQ(t)",
    "ZZ[t]",
    "GF(4)",
    "QQ[w]/(w^3 - 2)",
    "ZZ",
    "QQ",
    "GF(3)",
    "QQ[t]",
    "GF(5)(t)",
    "QQ[i]",
    "ZZ",
    "QQ",
    "GF(2305843009213693951)",
    "GF(3)[t]",
    "ZZ[w]/(w^3 - 2)",
    "QQ[s, t]",
    "ZZ[i][t]",
    "GF(9)(s, t)",
];

/// The layers take their primes from just below these powers of two. Small linear systems take the third.
const PRIME_BITS: [u32; 7] = [24, 27, 28, 28, 28, 32, 62];

/// A problem, as the plain algorithms read it.
#[derive(Clone)]
pub(crate) struct Case {
    pub(crate) ring_name: String,
    pub(crate) ring: Ring,
    pub(crate) algebra: Vec<Poly>,
    pub(crate) ideal: Vec<Poly>,
    pub(crate) modulo: Vec<Poly>,
    /// Vectors that stand in place of the ideal, if there are any.
    pub(crate) module: Vec<Vec<Poly>>,
}

/// The problem with this text, with no work done.
pub(crate) fn session(text: &str) -> Session {
    let problem = Problem::read("case", text.as_bytes());
    (problem.and_then(|problem| Session::new(&problem))).expect("a drawn problem is valid")
}

impl Case {
    pub(crate) fn text(&self) -> String {
        self.text_with(
            &self.ring.order().to_string(),
            &self.ring.grading().iter().join(", "),
        )
    }

    pub(crate) fn text_with(&self, order: &str, grading: &str) -> String {
        let list = |list: &[Poly]| format!("{{{}}}", list.iter().join(", "));
        format!(
            "ring: {}\nvariables: {}\norder: {order}\ngrading: {grading}\nalgebra: {}\nideal: {}\nmodulo: {}\nmodule: {{{}}}\n",
            self.ring_name,
            self.ring.variables().join(", "),
            list(&self.algebra),
            list(&self.ideal),
            list(&self.modulo),
            self.module
                .iter()
                .map(|v| format!("[{}]", v.iter().join(", ")))
                .join(", ")
        )
    }

    /// The problem with no work done.
    pub(crate) fn session(&self) -> Session {
        session(&self.text())
    }

    /// Whether the algebra, the modulus and these polynomials are homogeneous.
    pub(crate) fn is_graded_with(&self, more: &[Poly]) -> bool {
        let mut all = self.algebra.iter().chain(&self.modulo).chain(more);
        all.all(Poly::is_homogeneous)
    }

    /// The ring of the expressions in the generators.
    pub(crate) fn tags(&self) -> Ring {
        tags(&self.ring, 'f', &self.algebra)
    }
}

/// A ring with a variable for each of `generators`, and of its degree unless that is zero.
pub(crate) fn tags(like: &Ring, letter: char, generators: &[Poly]) -> Ring {
    let names = (1..=generators.len()).map(|k| format!("{letter}{k}"));
    let degrees = generators.iter().map(|f| f.degree().max(1) as u32);
    Ring::new(like.coefficients().clone(), names, TermOrder::degrevlex())
        .and_then(|ring| ring.with_grading(degrees))
        .expect("free names and positive degrees")
}

/// A source of polynomials of one ring and style.
pub(crate) struct Draw {
    pub(crate) rng: Rng,
    ring: Ring,
    is_graded: bool,
    most_terms: usize,
    /// The degree of most generators.
    degree: usize,
    /// A multiple of one of the layers' primes, in some problems.
    unlucky: Option<Int>,
}

impl Draw {
    pub(crate) fn new(seed: u64) -> (Self, Case) {
        let mut rng = Rng::with_seed(seed);
        let ring_name = RINGS[seed as usize % RINGS.len()];
        let count = [1, 2, 2, 2, 3, 3][rng.usize(..6)];
        let mut order = [TermOrder::lex, TermOrder::deglex, TermOrder::degrevlex][rng.usize(..3)]();
        if rng.u8(..4) == 0 {
            order = order.weighted((0..count).map(|_| rng.i64(0..4)));
        }
        let highest = if rng.u8(..6) == 0 { 3 } else { 1 };
        let coefficients = any_ring(ring_name).expect("a listed ring");
        let ring = Ring::new(coefficients, ["x", "y", "z"].into_iter().take(count), order)
            .and_then(|ring| ring.with_grading((0..count).map(|_| rng.u32(1..=highest))))
            .expect("a term order");
        let mut draw = Self {
            is_graded: rng.u8(..5) < 3,
            most_terms: rng.usize(1..=4),
            degree: rng.usize(2..=[5, 3, 2][count - 1]),
            unlucky: (rng.u8(..3) == 0).then(|| unlucky(&mut rng)),
            ring,
            rng,
        };
        let algebra = draw.algebra();
        let case = Case {
            module: Vec::new(),
            ring_name: ring_name.to_owned(),
            ring: draw.ring.clone(),
            ideal: draw.ideal(&algebra),
            modulo: draw.modulus(),
            algebra,
        };
        (draw, case)
    }

    /// The same source for a ring with the same coefficients.
    pub(crate) fn in_ring(self, ring: &Ring) -> Self {
        Self {
            ring: ring.clone(),
            ..self
        }
    }

    pub(crate) fn one_in(&mut self, cases: u32) -> bool {
        self.rng.u32(..cases) == 0
    }

    fn pick(&mut self, list: &[Poly]) -> Poly {
        self.rng
            .choice(list)
            .map_or_else(|| self.ring.one(), Poly::clone)
    }

    fn integer(&self, n: impl Into<Int>) -> Poly {
        self.ring
            .constant(self.ring.coefficients().integer(&n.into()))
    }

    fn coefficient(&mut self) -> Poly {
        let small = [1, 1, 1, -1, 2, 2, -2, 3, 4, 6];
        let n = small[self.rng.usize(..small.len())];
        let mut c = self.integer(n);
        let named = self.ring.coefficients().named_elements();
        if let Some((_, root)) = self.rng.choice(named).filter(|_| self.one_in(3)) {
            let constant = self.rng.i32(0..3);
            c = c.scale(&root) + self.integer(constant);
        }
        match self.unlucky.clone().filter(|_| self.one_in(4)) {
            None => c,
            Some(p) if self.rng.bool() => c * self.integer(p),
            Some(p) if self.rng.bool() => c + self.integer(p),
            Some(p) => {
                let ring = self.ring.coefficients();
                (ring.divide(&ring.one(), &ring.integer(&p)))
                    .map_or(c.clone(), |inverse| c.scale(&inverse))
            }
        }
    }

    fn monomial(&mut self, factors: usize) -> Poly {
        let mut monomial = Monomial::one(self.ring.variables().len());
        for _ in 0..factors {
            let variable = self.rng.usize(..monomial.len());
            monomial[variable] += 1;
        }
        self.ring.term(monomial, self.ring.coefficients().one())
    }

    /// A term that can be added to `f` without spoiling the grading, or zero.
    fn term_beside(&mut self, f: &Poly) -> Poly {
        let factors = f.total_degree() as usize;
        let factors = if self.is_graded {
            factors
        } else {
            self.rng.usize(..=factors)
        };
        let term = self.coefficient() * self.monomial(factors);
        match self.is_graded && term.degree() != f.degree() {
            true => self.ring.zero(),
            false => term,
        }
    }

    fn with_tail(&mut self, head: Poly) -> Poly {
        (1..self.rng.usize(1..=self.most_terms))
            .fold(head.clone(), |f, _| f + self.term_beside(&head))
    }

    fn polynomial(&mut self) -> Poly {
        let factors = if self.rng.bool() {
            self.degree
        } else {
            self.rng.usize(1..=self.degree + 1)
        };
        let head = self.coefficient() * self.monomial(factors);
        self.with_tail(head)
    }

    /// The sum of the images of a monomial under all permutations of the variables.
    fn orbit_sum(&mut self) -> Poly {
        let factors = self.rng.usize(1..=3);
        let exponents = self
            .monomial(factors)
            .leading_monomial()
            .expect("a monomial");
        let images = exponents
            .iter()
            .copied()
            .permutations(exponents.len())
            .unique();
        (self.ring).sum_of_terms(images.map(|m| (m, self.ring.coefficients().one())))
    }

    pub(crate) fn algebra(&mut self) -> Vec<Poly> {
        let variables =
            Vec::from_iter((0..self.ring.variables().len()).map(|k| self.ring.variable(k)));
        if self.unlucky.is_some() && self.one_in(3) {
            // Many polynomials of one degree have several relations at once, among which a prime must choose.
            let (count, degree) = (self.rng.usize(4..=5), self.degree);
            let mut one_degree = || {
                let head = self.coefficient() * self.monomial(degree);
                self.term_beside(&head) + self.term_beside(&head) + head
            };
            let mut list = Vec::from_iter((0..count).map(|_| one_degree()));
            let p = self.unlucky.clone().expect("just seen");
            list[0] = self.term_beside(&list[1]) * self.integer(p) + &list[1];
            self.rng.shuffle(&mut list);
            return list;
        }
        let is_symmetric = self.one_in(10);
        let (mut list, count) = match self.rng.u8(..20) {
            0 => (Vec::new(), self.rng.usize(..2)),
            1 => (variables, 0),
            2..6 => {
                let mut pure_power = |x: &Poly| {
                    let head = x.pow(self.rng.u32(1..=self.degree as u32));
                    self.with_tail(head)
                };
                (
                    variables.iter().map(&mut pure_power).collect(),
                    self.rng.usize(..3),
                )
            }
            6 | 7 => (Vec::new(), self.rng.usize(5..=6)),
            _ => (Vec::new(), self.rng.usize(2..=4)),
        };
        for _ in 0..count {
            let earlier = self.pick(&list);
            let f = match self.rng.u8(..24) {
                0 => self.ring.zero(),
                1 => self.coefficient(),
                2 => earlier,
                3 => earlier * self.coefficient(),
                4 => earlier * self.pick(&list),
                5..12 if self.unlucky.is_some() => {
                    let p = self.unlucky.clone().expect("just seen");
                    self.term_beside(&earlier) * self.integer(p) + earlier
                }
                _ if is_symmetric => self.orbit_sum(),
                _ => self.polynomial(),
            };
            list.push(f);
        }
        self.rng.shuffle(&mut list);
        list
    }

    /// A multiple of a product of generators, or now and then a sum of two.
    fn member(&mut self, algebra: &[Poly]) -> Poly {
        let mut product =
            || (0..self.rng.usize(1..=2)).fold(self.coefficient(), |f, _| f * self.pick(algebra));
        let (f, g) = (product(), product());
        let keeps_style = !self.is_graded || f.degree() == g.degree();
        if keeps_style && self.rng.bool() || self.one_in(20) {
            f + g
        } else {
            f
        }
    }

    fn ideal(&mut self, algebra: &[Poly]) -> Vec<Poly> {
        let mut list = Vec::new();
        for _ in 0..[1, 1, 2, 2, 2, 3, 3][self.rng.usize(..7)] {
            let h = match self.rng.u8(..14) {
                0 => self.ring.zero(),
                1 => self.ring.one(),
                2 => self.coefficient(),
                3 => self.pick(&list),
                4 => self.pick(&list) * self.coefficient(),
                5..9 => self.pick(algebra),
                _ => self.member(algebra),
            };
            list.push(h);
        }
        list
    }

    fn modulus(&mut self) -> Vec<Poly> {
        match self.rng.u8(..40) {
            0 => vec![self.ring.zero()],
            1 | 2 => vec![self.coefficient()],
            3 | 4 => vec![self.monomial(self.degree + 1)],
            5..8 => vec![self.polynomial()],
            8 => vec![self.polynomial(), self.polynomial()],
            _ => Vec::new(),
        }
    }

    /// Something to ask `member` about: a member of the algebra or of the ideal, one that is slightly off, or anything.
    pub(crate) fn element(&mut self, case: &Case) -> Poly {
        let mut f = self.member(&case.algebra);
        if self.rng.bool() {
            f *= self.pick(&case.ideal);
        }
        match self.rng.u8(..12) {
            0 => self.ring.zero(),
            1 => self.coefficient(),
            2 => self.pick(&case.ideal),
            3 => self.polynomial(),
            4 | 5 => self.term_beside(&f) + f,
            6 => f + self.member(&case.algebra) * self.pick(&case.ideal),
            _ => f,
        }
    }
}

/// The first prime that some lift uses, its second, or the product of its first three.
fn unlucky(rng: &mut Rng) -> Int {
    let below = 1u64 << PRIME_BITS[rng.usize(..PRIME_BITS.len())];
    let primes = (0..below).rev().filter(|&p| PrimeField::new(p).is_ok());
    let (skipped, taken) = [(0, 1), (0, 1), (0, 1), (1, 1), (0, 3)][rng.usize(..5)];
    primes.skip(skipped).take(taken).map(Int::from).product()
}

impl Draw {
    /// A vector of this length. Its entries are mostly forms of one degree, and either members of the algebra or not.
    pub(crate) fn vector(&mut self, case: &Case, rank: usize) -> Vec<Poly> {
        let pool = Vec::from_iter(
            (0..6)
                .map(|_| self.element(case))
                .chain(case.ring.all_variables())
                .filter(|f| f.degree() < 6),
        );
        let degree = self.rng.choice(&pool).map(Poly::degree);
        let fitting = Vec::from_iter(
            pool.iter()
                .filter(|f| !self.is_graded || f.is_homogeneous() && Some(f.degree()) == degree),
        );
        let entry = |_| {
            self.rng
                .choice(&fitting)
                .filter(|_| self.rng.u8(..4) > 0)
                .map_or(self.ring.zero(), |&f| f.clone())
        };
        (0..rank).map(entry).collect()
    }
}
