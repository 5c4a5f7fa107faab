//! Gröbner bases over a ring, with cofactors, syzygies and kernels.
//!
//! An [`Ideal`] of `R[X]` gives its reduced Gröbner basis, normal forms, cofactors and syzygies,
//! for any [`Ring`](sagbi_ring_traits::Ring). [`kernel`] and [`preimage`] answer questions about
//! maps by tag variables. A [`Control`] bounds, cancels and watches each of them.
//! [`Parameters`] makes a polynomial ring a ring of coefficients in its turn.
//!
//! ```
//! use sagbi_groebner_r::{Control, Ideal};
//! use sagbi_poly::{PolyRing, TermOrder};
//! use sagbi_ring_traits::Integers;
//!
//! let ring = PolyRing::new(Integers, ["x"], TermOrder::lex())?;
//! let mut ideal = Ideal::new(&ring, [ring.parse("x^2 + 1")?, ring.parse("x^3 + 1")?]);
//! let basis = ideal.basis(&Control::new()).complete()?;
//! assert_eq!(basis, [ring.parse("2")?, ring.parse("x + 1")?]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod buchberger;
mod colon;
mod control;
mod element;
mod ideal;
mod lead_ideals;
mod meter;
mod parameters;
mod reduction;
mod relations;
mod row;

mod choice;
mod minimal;
mod module;
mod tags;
mod weights;

pub use control::{CancelToken, Control, Outcome, Progress, Stop};
pub use ideal::{Division, Ideal};
pub use parameters::Parameters;
pub use tags::{kernel, kernel_modulo, kernel_within, preimage};
