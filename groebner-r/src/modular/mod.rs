//! Gröbner bases over a prime field or QQ, by linear algebra modulo primes. Nothing here is generic.
//!
//! From the outside in: `routes` takes turns with Buchberger's algorithm. `rational` lifts bases from primes
//! (`lifting`) and proves them (`criterion`, `membership`). `image` is the computation modulo one prime, by `f4` in the order of the
//! `plan`, and then `fglm`, or `f4` again with the Hilbert `series` as a guide. The matrices come from `symbolic`.
//!
//! Exponents have 15 bits. A larger one, like a matrix that is too large, is a `Stop::DegreeLimit`, which leaves the
//! question to Buchberger's algorithm.

mod criterion;
mod f4;
mod fglm;
mod heights;
mod image;
mod leads;
mod lifting;
mod matrix;
mod membership;
mod monomials;
mod order;
mod packed;
mod pairs;
mod plan;
mod rational;
mod routes;
mod series;
mod symbolic;
mod system;

pub(crate) use routes::{Input, Output, Question, Race};
