//! Gröbner bases over a prime field or QQ by Faugère's F4, with a change of order. Nothing here is generic.
//!
//! `routes` takes turns with Buchberger's algorithm. `rational` lifts bases from primes and proves them. `image` is the
//! computation modulo one prime: the `construction` runs in the order of the `plan`, and is followed by `fglm`, or by a second
//! construction with the Hilbert `series` as a guide. The matrices come from `symbolic`.
//!
//! Exponents have 15 bits. A larger one, like a matrix that is too large, is a `Stop::DegreeLimit`, which leaves the
//! question to Buchberger's algorithm.

mod construction;
mod fglm;
mod image;
mod matrix;
mod monomials;
mod order;
mod pairs;
mod plan;
mod rational;
mod routes;
mod series;
mod symbolic;
mod system;

pub(crate) use routes::{Input, Output, Question, Race};
