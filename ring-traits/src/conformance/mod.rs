//! Tests that a [`Ring`] keeps its contract.
//!
//! ```
//! use sagbi_ring_traits::{Integers, conformance};
//!
//! conformance::check(&Integers).unwrap();
//! ```
//!
//! The suite covers the axioms of a domain, membership with cofactors, that syzygies are sound and
//! generate all others, the contracts of [`Principal`](crate::Principal),
//! [`Modular`](crate::Modular) and [`Coordinates`](crate::Coordinates), and every method with a default.
//! Its lists have up to 33 elements. It draws the same elements on every run. Passing is evidence, not proof.

mod arithmetic;
mod ideals;
mod sampler;

use std::fmt;

use crate::Ring;
use sampler::Sampler;

/// How often each law is tried on short lists.
const ROUNDS: usize = 60;
/// The long lists have these lengths. The last two lie just past powers of two, where a ring might change its method.
const LONG_LISTS: [usize; 14] = [5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 33];
/// How often each of those lengths is tried.
const LONG_ROUNDS: usize = 3;

/// A law that a ring breaks, with the elements that show it.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("{ring} breaks the law \"{law}\" at {witness}")]
pub struct Violation {
    ring: String,
    law: &'static str,
    witness: String,
}

/// As `Display`, so that `unwrap` gives a readable failure.
impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Runs the whole suite on elements made from integers, [`Ring::named_elements`] and inverses.
pub fn check<R: Ring>(ring: &R) -> Result<(), Violation> {
    check_with(ring, &[])
}

/// Runs the whole suite, making its elements from `more` too.
pub fn check_with<R: Ring>(ring: &R, more: &[R::Elem]) -> Result<(), Violation> {
    let mut sampler = Sampler::new(ring, more);
    // Later laws rely on earlier ones.
    let laws = [
        arithmetic::axioms,
        arithmetic::division,
        arithmetic::principal,
        arithmetic::rows,
        ideals::membership,
        ideals::syzygies,
        arithmetic::combinations,
        arithmetic::modular,
        ideals::generators_and_remainders,
        arithmetic::coordinates,
    ];
    (laws.iter()).try_for_each(|law| (0..ROUNDS).try_for_each(|_| law(&mut sampler)))?;
    let mut lengths = LONG_LISTS.into_iter().flat_map(|n| [n; LONG_ROUNDS]);
    lengths.try_for_each(|length| ideals::long_list(&mut sampler, length))
}

/// The elements under test.
struct Case<'a, R: Ring>(&'a R, &'a [R::Elem]);

impl<R: Ring> Case<'_, R> {
    fn require(&self, law: &'static str, holds: bool) -> Result<(), Violation> {
        self.expect(law, holds.then_some(()))
    }

    fn expect<T>(&self, law: &'static str, value: Option<T>) -> Result<T, Violation> {
        value.ok_or_else(|| {
            let texts: Vec<String> = self.1.iter().map(|c| self.0.format(c)).collect();
            let (ring, witness) = (self.0.to_string(), format!("[{}]", texts.join(", ")));
            Violation { ring, law, witness }
        })
    }
}
