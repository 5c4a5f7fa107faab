//! The way to the prime fields and back: images of polynomials, and rational numbers lifted from their images.

mod images;
mod lift;

pub use self::images::{ModuloPrime, scattered};
pub use self::lift::{Lift, primes_below};
