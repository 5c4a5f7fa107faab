//! Gröbner bases over a ring, with cofactors, syzygies and kernels.
//!
//! An [`Ideal`] of `R[X]` gives its reduced Gröbner basis, normal forms, cofactors and syzygies,
//! for any [`Ring`](sagbi_ring_traits::Ring). [`kernel`] and [`preimage`] answer questions about
//! maps by tag variables. A [`Control`] bounds, cancels and watches each of them.
//! [`Parameters`] makes a polynomial ring a ring of coefficients in its turn.
//!
//! ```
//! use sagbi_groebner_r::poly::{PolyRing, TermOrder};
//! use sagbi_groebner_r::rings::Integers;
//! use sagbi_groebner_r::{Control, Ideal};
//!
//! let ring = PolyRing::new(Integers, ["x"], TermOrder::lex())?;
//! let mut ideal = Ideal::new(&ring, [ring.parse("x^2 + 1")?, ring.parse("x^3 + 1")?]);
//! let basis = ideal.basis(&Control::new()).complete()?;
//! assert_eq!(basis, [ring.parse("2")?, ring.parse("x + 1")?]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod buchberger;
mod choice;
mod colon;
mod construction;
mod element;
mod facts;
mod flat;
mod ideal;
mod integral;
mod lead_ideals;
mod minimal;
mod modular;
mod module;
mod parameters;
mod quotient;
mod reduction;
mod relations;
mod row;
mod tags;
mod weights;

pub use ideal::{Division, Ideal};
pub use parameters::{Parameters, RationalFunction, RationalFunctions};
pub use sagbi_control::{CancelToken, Control, Explanation, Outcome, Progress, RouteCost, Stop};
pub use sagbi_poly as poly;
pub use sagbi_ring_traits as rings;
pub use tags::{kernel, kernel_modulo, preimage};

/// The parts that the layers above are built from. Anyone may use them, but they may change in any release.
pub mod unstable {
    pub use crate::facts::{GroebnerFacts, Members};
    pub use crate::ideal::{add_generator, assert_in, ideal_modulo, remainder_within};
    pub use crate::quotient::exact_quotient;
    pub use crate::tags::{Elimination, KernelOverFractions, Preimages};
}
