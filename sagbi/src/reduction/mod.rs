//! Reduction of many polynomials at once, as rows of a matrix that share their reducers.

mod matrix;
mod pieces;
mod projection;
mod queue;
mod row;
mod workspace;

pub(crate) use matrix::{Candidate, Matrix};
pub(crate) use pieces::{Piece, Pieces};
pub(crate) use workspace::Workspace;
