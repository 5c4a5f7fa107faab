//! Matrices over any [`Ring`](sagbi_ring_traits::Ring): echelon forms, ranks, kernels, linear systems, and the
//! Hermite and Smith forms. All answers are exact.
//!
//! ```
//! use sagbi_control::Control;
//! use sagbi_matrices::Matrix;
//! use sagbi_ring_traits::{Int, Integers};
//!
//! // The group with these three relations among three generators is ZZ/2 + ZZ/6 + ZZ.
//! let relations = [[2, 4, 4], [-6, 6, 12], [-4, 10, 16]];
//! let matrix = Matrix::new(&Integers, 3, relations.map(|row| row.map(Int::from)))?;
//! let control = Control::new();
//! assert_eq!(matrix.invariant_factors(&control)?, [2, 6].map(Int::from));
//! assert_eq!(matrix.left_kernel(&control)?.rows(), [[1, 1, -1].map(Int::from)]);
//! # Ok::<(), sagbi_matrices::MatrixError>(())
//! ```

mod echelon;
mod elimination;
mod kernel;
mod matrix;
mod primes;
mod smith;
mod sparse;
#[cfg(test)]
mod tests;

pub use echelon::HermiteForm;
pub use matrix::{Matrix, MatrixError};
pub use smith::SmithForm;

/// The parts that the layers above are built from. Anyone may use them, but they may change in any release.
pub mod unstable {
    pub use crate::elimination::{BATCH, Elimination, Sparse, Table};
    pub use crate::primes::{MANY_ROWS, characteristic, has_rationals, is_zz, kernel_of_fractions};
    pub use crate::sparse::{Lines, Remainder, SparseMatrix, Wanted};
}
