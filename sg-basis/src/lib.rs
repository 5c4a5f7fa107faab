//! SAGBI-Gröbner bases (SG-bases) of ideals in a subalgebra of a polynomial ring.
//!
//! An SG-basis of an ideal `I` of `A` is a subset whose leading terms generate those of `I` in
//! `R[Lt A]`. This is Section 4 of Miller's paper: si-reduction, lt-generating sets, the criterion
//! and the construction. Start at [`Ideal`].
//!
//! ```
//! use sagbi_sg_basis::poly::{PolyRing, TermOrder};
//! use sagbi_sg_basis::rings::Integers;
//! use sagbi_sg_basis::{Control, Ideal, Subalgebra};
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
mod module;
mod presented;
mod routes;
mod work;

pub use ideal::{Division, Error, Ideal, Saved};
pub use sagbi;
pub use sagbi::{Control, Outcome, Stop, Subalgebra, poly, rings};

/// The parts that the layers above are built from. Anyone may use them, but they may change in any release.
pub mod unstable {
    pub use crate::free_module::FreeModule;
    pub use crate::graph::Graph;
    pub use crate::ideal::{IdealFacts, check_from, divide, of_members, work, work_mut};
    pub use crate::module::{Base, Submodule};
    pub use crate::presented::{Presented, PresentedFacts};
    pub use crate::work::{Between, Keep, Module, Work};
}
