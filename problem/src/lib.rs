//! Problems as text, rings chosen at run time, and answers as plain data: the one front that the
//! `sagbi` command and the Python package share.
//!
//! A [`Problem`] holds the keys of a problem file. A [`Session`] reads it, answers questions and
//! keeps the work between them. An [`Answer`] says whether it is complete, and prints in any
//! [`Format`].
//!
//! ```
//! use sagbi_problem::{Control, Key, Problem, Session};
//!
//! let problem = Problem::new()
//!     .with(Key::Ring, "ZZ")
//!     .with(Key::Variables, "x, y")
//!     .with(Key::Algebra, "4x^2y^2 + 2xy^3 + 3xy, 2x^2 + xy, 2y^2");
//! let answer = Session::new(&problem)?.basis(&Control::new())?;
//! assert!(answer.is_complete());
//! assert_eq!(answer.basis().unwrap().elements, ["2*y^2", "3*x*y", "2*x^2 + x*y"]);
//! # Ok::<(), sagbi_problem::Error>(())
//! ```

mod answer;
mod checkpoint;
mod draft;
mod engine;
mod error;
mod format;
mod geometry;
mod input;
mod invariants;
mod modules;
mod options;
mod routes;
mod session;
mod stored_problem;

pub use answer::{
    Answer, Basis, Certificate, Check, Definition, Field, Found, Hilbert, Membership,
};
pub use answer::{Limit, Setting, Status, Stopped, Term};
pub use error::{Error, Place};
pub use format::{Format, latex};
pub use geometry::{
    Degeneration, Difference, Dropped, Facet, Generators, OrderClass, Orders, Primes,
};
pub use input::text::Text;
pub use input::{Key, Problem};
pub use invariants::{Hironaka, Invariants};
pub use modules::{Betti, Contraction, Counted, Resolution, Steps};
pub use options::BasisOptions;
pub use sagbi::{CancelToken, Control, Explanation, OrderOptions, Progress, RouteCost};
pub use sagbi_syzygy_a::BettiTable;
pub use session::Session;

/// The parts that the layers above are built from. Anyone may use them, but they may change in any release.
pub mod unstable {
    pub use crate::draft::Draft;
    pub use crate::engine::Question;
    pub use crate::engine::rings::{AnyRing, any_ring};
    pub use crate::engine::steps::{Step, StepResult};
    pub use crate::engine::values::{AnyPoly, AnyPolyRing, GivenList};
    pub use crate::format::{answer_lines, json_integer, latex_lines};
    pub use crate::routes::{force, routes};
    pub use crate::session::{draft, list_of, open_with, ring_of, share_algebra, take_step};
    pub use crate::stored_problem::stored_problem;
}
