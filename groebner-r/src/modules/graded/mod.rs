//! Gröbner bases of graded modules over a quotient of a polynomial ring over a field, with their syzygies.
//!
//! A [`Level`] is one submodule. It goes degree by degree, and `matrix` reduces the rows of each multidegree. The order on the free module
//! that its generators span is Schreyer's, so the next level mostly finds its basis ready made. `terms` has the layout of the vectors.

mod context;
mod gap;
mod level;
mod matrix;
mod schreyer;
mod shadow;
mod terms;

pub(super) use self::context::Context;
pub(super) use self::level::Level;
pub(super) use self::shadow::Shadow;
