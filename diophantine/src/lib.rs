//! Linear systems over the natural numbers: Hilbert bases, minimal solutions and Markov bases.

mod error;
mod markov;
mod matrix;
mod options;

pub use error::Error;
pub use markov::markov_basis;
pub use matrix::Matrix;
pub use num_bigint::BigInt;
pub use options::Options;
