//! What ZZ costs when it is written outside the library, with the seven required methods of `Ring` and then with
//! some optional ones. Each line gives the time of a basis as a multiple of the time over `Integers`.
//!
//!     cargo run --release -p sagbi-bench --example outside [PROBLEM...]
//!
//! A problem is the name of a file in `bench/problems/basis` whose ring is ZZ.

use std::error::Error;
use std::fmt::{self, Debug, Display};
use std::marker::PhantomData;
use std::time::Instant;

use num_bigint::BigInt;
use sagbi::poly::{PolyRing, TermOrder};
use sagbi::rings::{Int, Integers, Principal, Ring, conformance};
use sagbi::{Control, Subalgebra};

/// The arithmetic that the two types of integers share.
trait Number: Clone + Ord + Debug + Display + From<i64> + Send + Sync + 'static {
    fn of(n: &Int) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    fn over(&self, other: &Self) -> Self;
    fn length(&self) -> u64;
    fn add_product(&mut self, a: &Self, b: &Self);
}

macro_rules! number {
    ($type:ty, $of:expr, $over:expr, $add_product:expr) => {
        impl Number for $type {
            fn of(n: &Int) -> Self {
                $of(n)
            }
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
            fn times(&self, other: &Self) -> Self {
                self * other
            }
            fn negated(&self) -> Self {
                -self
            }
            fn over(&self, other: &Self) -> Self {
                $over(self, other)
            }
            fn length(&self) -> u64 {
                self.bits()
            }
            fn add_product(&mut self, a: &Self, b: &Self) {
                $add_product(self, a, b)
            }
        }
    };
}
number!(Int, Int::clone, Int::div_floor, Int::add_product);
number!(
    BigInt,
    |n: &Int| n.to_big().into_owned(),
    |a, b| a / b,
    |sum: &mut BigInt, a, b| *sum += a * b
);

/// ZZ with the seven required methods, written as a textbook has them.
#[derive(Clone, Debug, PartialEq)]
struct Seven<N>(PhantomData<N>);

impl<N: Number> Seven<N> {
    /// Euclid's algorithm.
    fn extended_gcd(a: &N, b: &N) -> (N, N, N) {
        let mut old = [a.clone(), 1.into(), 0.into()];
        let mut new = [b.clone(), 0.into(), 1.into()];
        while new[0] != 0.into() {
            let q = old[0].over(&new[0]).negated();
            let next = [0, 1, 2].map(|k| old[k].plus(&q.times(&new[k])));
            old = std::mem::replace(&mut new, next);
        }
        old.into()
    }

    /// The gcd of a list, and its cofactors.
    fn gcd(list: &[N]) -> (N, Vec<N>) {
        let (mut gcd, mut cofactors) = (N::from(0), Vec::<N>::new());
        for a in list {
            let (g, s, t) = Self::extended_gcd(&gcd, a);
            cofactors = cofactors.iter().map(|c| c.times(&s)).chain([t]).collect();
            gcd = g;
        }
        (gcd, cofactors)
    }
}

macro_rules! required_methods {
    () => {
        type Elem = N;

        fn integer(&self, n: &Int) -> N {
            N::of(n)
        }

        fn add(&self, a: &N, b: &N) -> N {
            a.plus(b)
        }

        fn neg(&self, a: &N) -> N {
            a.negated()
        }

        fn mul(&self, a: &N, b: &N) -> N {
            a.times(b)
        }

        fn ideal_membership(&self, c: &N, generators: &[N]) -> Option<Vec<N>> {
            let (gcd, cofactors) = Seven::gcd(generators);
            let q = if gcd == 0.into() {
                gcd.clone()
            } else {
                c.over(&gcd)
            };
            (q.times(&gcd) == *c).then(|| cofactors.iter().map(|s| s.times(&q)).collect())
        }

        fn syzygies(&self, elements: &[N]) -> Vec<Vec<N>> {
            let syzygy = |(k, a): (usize, &N)| {
                let (before, cofactors) = Seven::gcd(&elements[..k]);
                let mut syzygy = vec![N::from(0); elements.len()];
                if *a == 0.into() {
                    syzygy[k] = 1.into();
                } else if before == 0.into() {
                    return None;
                } else {
                    let gcd = Seven::extended_gcd(&before, a).0;
                    let factor = a.over(&gcd).negated();
                    (syzygy.iter_mut().zip(cofactors)).for_each(|(s, c)| *s = c.times(&factor));
                    syzygy[k] = before.over(&gcd);
                }
                Some(syzygy)
            };
            elements.iter().enumerate().filter_map(syzygy).collect()
        }

        fn format(&self, a: &N) -> String {
            a.to_string()
        }
    };
}

impl<N: Number> Ring for Seven<N> {
    required_methods!();
}

impl<N> Display for Seven<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("seven methods")
    }
}

/// The same ring with the first so many of [`OVERRIDES`].
#[derive(Clone, Debug, PartialEq)]
struct More<N>(usize, PhantomData<N>);

const OVERRIDES: [&str; 3] = ["as_principal", "size", "add_product"];

impl<N: Number> Ring for More<N> {
    required_methods!();

    fn as_principal(&self) -> Option<&dyn Principal<N>> {
        Some(self)
    }

    fn size(&self, a: &N) -> u64 {
        if self.0 >= 2 { a.length() } else { 0 }
    }

    fn add_product(&self, sum: &mut N, a: &N, b: &N) {
        match self.0 >= 3 {
            true => sum.add_product(a, b),
            false => *sum = sum.plus(&a.times(b)),
        }
    }
}

impl<N: Number> Principal<N> for More<N> {
    fn bezout(&self, a: &N, b: &N) -> (N, N, N) {
        Seven::extended_gcd(a, b)
    }

    fn div_rem(&self, a: &N, b: &N) -> (N, N) {
        let q = a.over(b);
        let r = a.plus(&q.times(b).negated());
        (q, r)
    }
}

impl<N> Display for More<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "with {}", OVERRIDES[..self.0].join(", "))
    }
}

/// The least seconds of a few runs, and the leading terms of the basis without their signs.
fn measure<R: Ring>(coefficients: R, problem: &str) -> Result<(f64, Vec<String>), Box<dyn Error>> {
    let value = |key: &str| problem.lines().find_map(|line| line.strip_prefix(key));
    let variables = value("variables: ").ok_or("no variables")?.split(", ");
    let order = match value("order: ") {
        Some("lex") => TermOrder::lex(),
        Some("deglex") => TermOrder::deglex(),
        Some("degrevlex") => TermOrder::degrevlex(),
        _ => return Err("the order is not lex, deglex or degrevlex".into()),
    };
    let bound: Option<u64> = value("max-degree: ").map(str::parse).transpose()?;
    let ring = PolyRing::new(coefficients, variables, order)?;
    let lines = problem.lines().filter(|line| line.starts_with("  "));
    let generators = (lines.map(|f| ring.parse(f))).collect::<Result<Vec<_>, _>>()?;
    let (mut least, mut basis) = (f64::INFINITY, Vec::new());
    for _ in 0..5 {
        let (start, control) = (Instant::now(), Control::new().max_degree(bound));
        let mut algebra = Subalgebra::new(&ring, generators.clone());
        basis = algebra.basis(&control).so_far();
        least = least.min(start.elapsed().as_secs_f64());
    }
    let leads = basis.iter().flat_map(|f| f.terms().next());
    let unsigned = leads.map(|(m, c)| ring.term(m, c.clone()).to_string().replace('-', ""));
    Ok((least, unsigned.collect()))
}

fn compare<R: Ring>(
    (ring, numbers): (R, &str),
    problem: &str,
    (seconds, leads): &(f64, Vec<String>),
) -> Result<(), Box<dyn Error>> {
    conformance::check(&ring)?;
    let (own_seconds, own_leads) = measure(ring.clone(), problem)?;
    if own_leads != *leads {
        return Err(format!("{numbers}, {ring}: the leading terms differ").into());
    }
    println!("{:8.1}  {numbers}, {ring}", own_seconds / seconds);
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build_global()?;
    let mut names = Vec::from_iter(std::env::args().skip(1));
    if names.is_empty() {
        names = vec!["scaled-zz".into(), "pow-zz".into()];
    }
    for name in names {
        let path = format!("bench/problems/basis/{name}.sagbi");
        let problem = std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
        let built_in = measure(Integers, &problem)?;
        println!("{name}: {:.3} s over Integers", built_in.0);
        compare((Seven::<Int>(PhantomData), "Int"), &problem, &built_in)?;
        let seven = Seven::<BigInt>(PhantomData);
        compare((seven, "BigInt"), &problem, &built_in)?;
        for count in 1..=OVERRIDES.len() {
            let more = More::<BigInt>(count, PhantomData);
            compare((more, "BigInt"), &problem, &built_in)?;
        }
    }
    Ok(())
}
