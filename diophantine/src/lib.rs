//! Linear systems over the natural numbers: Hilbert bases, minimal solutions, monoid membership
//! and Markov bases, exactly and for integers of any size.
//!
//! The columns of an integer [`Matrix`] `A` generate a monoid. [`monoid_member`] decides whether a
//! vector lies in it, [`minimal_solutions`] and [`hilbert_basis`] describe all ways to write that
//! vector, and [`markov_basis`] finds the relations among the columns. [`System::load`] reads the files of 4ti2.
//!
//! As in every layer, a [`Control`] limits the time, memory and work. Nothing partial is returned, only the [`Stop`].
//! A bound on the degree is ignored, since a matrix has no grading of its own: [`Markov::truncate`] takes its place.
//! No answer depends on the number of threads in the `rayon` pool.
//!
//! ```
//! use sagbi_diophantine::{Control, Matrix, System, hilbert_basis, markov_basis, monoid_member};
//!
//! let control = Control::new();
//!
//! // The ideal of the twisted cubic needs three binomials.
//! let cubic = Matrix::from_rows(4, [[3, 2, 1, 0], [0, 1, 2, 3]])?;
//! assert_eq!(markov_basis(&cubic, &control)?.row_count(), 3);
//!
//! // Every solution of x + y = 2z is a sum of these three.
//! let balance: Matrix = "1 3  1 1 -2".parse()?;
//! assert_eq!(hilbert_basis(&balance, &control)?.to_string(), "3 3\n1 1 1\n2 0 1\n0 2 1\n");
//!
//! // 43 is the largest number that is not a sum of 6s, 9s and 20s.
//! let boxes = Matrix::from_rows(3, [[6, 9, 20]])?;
//! assert_eq!(monoid_member(&System::new(&boxes, [43])?, &control)?, None);
//! assert!(monoid_member(&System::new(&boxes, [44])?, &control)?.is_some());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cone;
mod error;
mod hilbert;
mod int;
mod kernel;
mod markov;
mod matrix;
mod metered;
mod monoid;
mod parse;
mod system;
mod word;

pub use error::Error;
pub use hilbert::{Solutions, hilbert_basis, minimal_solutions};
pub use markov::{Markov, markov_basis};
pub use matrix::Matrix;
pub use monoid::monoid_member;
pub use sagbi_control::{CancelToken, Control, Stop};
pub use sagbi_linear::Int;
pub use system::{System, Task};

/// The parts that the layers above are built from. Anyone may use them, but they may change in any release.
pub mod unstable {
    pub use crate::markov::groebner_basis;
    pub use crate::parse::{decode, undecoded};
}
