//! An algebra as a module over some of its elements.
//!
//! Let `A` hold `h_1, ..., h_n` whose leading terms are pure powers of the `n` variables. Then `R[X]` is a
//! free module of finite rank over the polynomial ring `R[h]`. A basis of `A`, or of a module over it, is
//! read off a Gröbner basis over `R[h]`, whose relations join only monomials that agree modulo the pure
//! powers. docs/theory.md has the proof.
//!
//! From the outside in: `span` takes vectors over any ring apart, and `numbers` hands them to the engine for ZZ, ZZ\[i\], QQ or
//! GF(p). `closure` adds their products with the other generators, in the coordinates of `expansion`, and `members` answers questions.
//! `groebner` completes the basis, with `reducers` and the leading coefficients in `ideals`. `frame` numbers the monomials.

mod algebra;
mod closure;
mod expansion;
mod frame;
mod groebner;
mod ideals;
mod members;
mod numbers;
mod reducers;

mod span;
mod vector;

pub use self::algebra::PurePowers;
pub use self::frame::Position;
pub use self::span::{Entries, Remainder, Span};
