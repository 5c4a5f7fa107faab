//! Greatest common divisors, in any ring where they exist.

pub use sagbi_ring_traits::unstable::{bezout, quotient};
