//! The questions before and after a basis: which generators and which term orders, and then which degeneration and
//! which primes. The proofs are in `docs/geometry.md`.

mod bad_primes;
mod degeneration;
mod generators;
mod orders;
mod orders_modulo;
mod toric;

use sagbi_poly::Poly;
use sagbi_polyhedra::unstable::Sum;
use sagbi_ring_traits::{Int, Ring};

pub use self::bad_primes::{BadPrime, BadPrimes, bad_primes};
pub use self::degeneration::{Degeneration, degenerate_in};
pub use self::generators::Irredundant;
pub use self::orders::{OrderClass, OrderOptions, Orders};
use crate::Error;

/// The sum of the Newton polytopes of polynomials other than zero, in the first so many variables.
fn newton_sum<R: Ring>(polys: &[Poly<R>], dimension: usize) -> Sum {
    let support = |f: &Poly<R>| f.terms().map(|(m, _)| m[..dimension].to_vec()).collect();
    Sum {
        dimension,
        summands: polys.iter().map(support).collect(),
    }
}

/// A positive weight in the 31 bits that a term order allows.
fn narrowed(weight: &[Int]) -> Result<Vec<u32>, Error> {
    let narrow = |w: &Int| Some(i32::try_from(w.to_i64()?).ok()?.unsigned_abs());
    weight
        .iter()
        .map(|w| narrow(w).ok_or(Error::WeightTooLarge))
        .collect()
}

/// Separates a stop, which only makes an answer partial and becomes the inner error, from all other errors.
fn ending(work: Result<(), Error>) -> Result<Result<(), sagbi_control::Stop>, Error> {
    match work {
        Err(Error::Stopped(stop)) => Ok(Err(stop)),
        other => other.map(Ok),
    }
}
