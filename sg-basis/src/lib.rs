//! SAGBI-Gröbner bases (SG-bases) of ideals in a subalgebra of a polynomial ring.
//!
//! An SG-basis of an ideal `I` of `A` is a subset whose leading terms generate those of `I` in
//! `R[Lt A]`. This is Section 4 of Miller's paper: si-reduction, lt-generating sets, the criterion
//! and the construction. Start at [`Ideal`].
//!
//! ```
//! use sagbi::poly::{PolyRing, TermOrder};
//! use sagbi::rings::Integers;
//! use sagbi::{Control, Subalgebra};
//! use sagbi_sg_basis::Ideal;
//!
//! let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::deglex())?;
//! let parse = |f| ring.parse(f).unwrap();
//! let mut algebra = Subalgebra::new(&ring, ["2x^2 + xy", "2y^2", "3xy"].map(parse));
//! let control = Control::new();
//! let mut ideal = Ideal::new(&mut algebra, ["4x^2y^2 + 2xy^3", "18x^2y^4"].map(parse), &control)?;
//!
//! let basis = ideal.basis(&control).complete()?;
//! assert_eq!(basis, ["4x^2y^2 + 2xy^3", "36xy^5", "2x^2y^4 - 8xy^5"].map(parse));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod free_module;
mod graph;
mod ideal;
mod reduction;

pub use ideal::{Error, Ideal};
pub use reduction::Division;

/// Shared with the other crates of this workspace. Not part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::free_module::FreeModule;
    pub use crate::ideal::{IdealHook, IdealState};
}
