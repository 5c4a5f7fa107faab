//! Reduction of many polynomials at once, as rows of a matrix that share their reducers.

mod blocks;
mod closure;
mod matrix;
mod projection;
mod queue;
mod workspace;

pub use matrix::{Candidate, Matrix, Reducta};
pub use workspace::Workspace;
