//! Sparse multivariate polynomials over any [`Ring`](sagbi_ring_traits::Ring).
//!
//! A [`PolyRing`] fixes the coefficients, the variables, the [`TermOrder`] and the grading. A
//! [`Poly`] packs its exponents into as few words as its degree allows, and widens them as it grows.
//! A [`MonomialIdeal`] gives divisors, colon ideals, dimensions and Hilbert series.
//! A [`FreeModule`] holds [`Vector`]s in a [`ModuleOrder`]. A [`Fraction`] is a quotient of polynomials, and a
//! [`LocalOrder`] ranks the terms of a power series.
//!
//! ```
//! use sagbi_poly::{PolyRing, TermOrder};
//! use sagbi_poly::rings::Integers;
//!
//! let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::deglex())?;
//! let [x, y] = &ring.gens();
//! assert_eq!(((x + y).pow(2) - 2 * x * y + 1).to_string(), "x^2 + y^2 + 1");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arithmetic;
mod columns;
mod division;
mod error;
mod extension;
mod facts;
mod flattening;
mod fraction;
mod free_module;
mod local_order;
mod monomial;
mod monomial_ideal;
mod multigrading;
mod numbers;
mod operators;
mod order;
mod packing;
mod parse;
mod poly;
mod primes;
mod print;
mod ring;
#[cfg(feature = "serde")]
mod serial;

pub use error::PolyRingError;
pub use fraction::Fraction;
pub use free_module::{FreeModule, ModuleOrder, Vector};
pub use local_order::LocalOrder;
pub use monomial::Monomial;
pub use monomial_ideal::{Degree, MonomialIdeal, Numerator};
pub use order::{ParseOrderError, TermOrder, TieBreak};
pub use parse::ParseError;
pub use poly::Poly;
pub use ring::PolyRing;
pub use sagbi_control::{Control, Stop};
pub use sagbi_ring_traits as rings;

/// The largest total degree of a monomial. Arithmetic beyond it panics rather than wraps; see
/// [`Poly::checked_mul`].
pub const MAX_DEGREE: u64 = u32::MAX as u64;

/// The message of every panic at [`MAX_DEGREE`].
const OVERFLOW: &str = "a degree would pass the limit of 2^32 - 1";

/// The parts that the layers above are built from. Anyone may use them, but they may change in any release.
pub mod unstable {
    pub use crate::arithmetic::{mean_size, multiply, power, tidied, tidy};
    pub use crate::columns::{ColumnHeap, Columns, Keys, Sieve};
    pub use crate::division::exact_quotient;
    pub use crate::facts::{Facts, Give, Take};
    pub use crate::flattening::Flattening;
    pub use crate::multigrading::{Multidegree, Multigrading};
    pub use crate::primes::{Lift, ModuloPrime, primes_below, scattered};

    pub use crate::monomial_ideal::{DivisorIndex, divisor_mask};
    pub use crate::parse::{
        Parser, abridged, is_blank, latex_space, name_length, operator, plain_name,
    };
    pub use crate::poly::{Terms, horner};
    pub use crate::print::write_poly;
}
