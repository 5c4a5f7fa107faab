//! The plain algorithms that answers are held against: Buchberger's, and tag variables on top of it.
//!
//! They share only the rings and the arithmetic of polynomials with the code under test.

mod buchberger;
mod leads;
mod module;

use std::cell::Cell;

use sagbi_poly::TermOrder;
use sagbi_problem::unstable::AnyRing;
use sagbi_ring_traits::Ring as _;

pub(crate) use self::buchberger::Ideal;
pub(crate) use self::leads::Leads;
pub(crate) use self::module::Module;

pub(crate) type Poly = sagbi_poly::Poly<AnyRing>;
pub(crate) type Ring = sagbi_poly::PolyRing<AnyRing>;

/// Why an answer was not confirmed.
#[derive(Debug)]
pub(crate) enum Doubt {
    /// It is wrong, for this reason.
    Wrong(String),
    /// The plain algorithm would take too long.
    TooLong,
}

pub(crate) type Checked<T = ()> = Result<T, Doubt>;

thread_local! {
    static STEPS_LEFT: Cell<u64> = const { Cell::new(0) };
}

/// Gives this thread so many products of short terms for a new check.
pub(crate) fn start_check(steps: u64) {
    STEPS_LEFT.set(steps);
}

pub(crate) fn steps_left() -> u64 {
    STEPS_LEFT.get()
}

fn charge(steps: u64) -> Checked {
    let left = STEPS_LEFT.get().checked_sub(steps);
    STEPS_LEFT.set(left.unwrap_or(0));
    left.map(drop).ok_or(Doubt::TooLong)
}

/// The number of terms, in which one with a long coefficient counts as several.
fn length(f: &Poly) -> u64 {
    let words = |c| 1 + f.ring().coefficients().size(c) / 64;
    f.coefficients().iter().map(words).sum()
}

pub(crate) fn times(f: &Poly, g: &Poly) -> Checked<Poly> {
    charge(4 + length(f) * length(g))?;
    Ok(f * g)
}

/// `Σ a[k] * b[k]`.
pub(crate) fn dot(ring: &Ring, a: &[Poly], b: &[Poly]) -> Checked<Poly> {
    let products = a.iter().zip(b).map(|(a, b)| times(a, b));
    Ok(ring.sum(products.collect::<Checked<Vec<_>>>()?))
}

/// `f` with `values`, which are polynomials of `ring`, put in for its variables.
pub(crate) fn value(f: &Poly, ring: &Ring, values: &[Poly]) -> Checked<Poly> {
    let mut terms = Vec::new();
    for (monomial, c) in f.terms() {
        let mut term = ring.constant(c.clone());
        for (&exponent, factor) in monomial.iter().zip(values) {
            for _ in 0..exponent {
                term = times(&term, factor)?;
            }
        }
        terms.push(term);
    }
    Ok(ring.sum(terms))
}

pub(crate) fn leading_term(f: &Poly) -> Poly {
    (f.leading_term()).map_or_else(|| f.clone(), |(m, c)| f.ring().term(m, c.clone()))
}

pub(crate) fn leading_terms(list: &[Poly]) -> Vec<Poly> {
    list.iter().map(leading_term).collect()
}

/// The list without one of its items.
pub(crate) fn without<T: Clone>(list: &[T], k: usize) -> Vec<T> {
    [&list[..k], &list[k + 1..]].concat()
}

fn anonymous_ring(like: &Ring, variables: usize, order: TermOrder) -> Ring {
    let names = (0..variables).map(|k| format!("v{k}"));
    Ring::new(like.coefficients().clone(), names, order).expect("no ring has these names")
}
