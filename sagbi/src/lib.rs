//! SAGBI bases of subalgebras of a polynomial ring over a ring, and what follows from them.
//!
//! A SAGBI basis of an algebra `A` is a subset whose leading terms generate those of `A`. The
//! algorithms are those of J. L. Miller, *Analogs of Gröbner Bases in Polynomial Rings over a Ring*,
//! whose numbering the documentation follows. Start at [`Subalgebra`].
//!
//! ```
//! use sagbi::poly::{PolyRing, TermOrder};
//! use sagbi::rings::Integers;
//! use sagbi::{Control, Subalgebra};
//!
//! let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::deglex())?;
//! let generators = ["4x^2y^2 + 2xy^3 + 3xy", "2x^2 + xy", "2y^2"].map(|f| ring.parse(f).unwrap());
//! let mut algebra = Subalgebra::new(&ring, generators);
//!
//! // A basis may be infinite, so the answer says whether it is complete.
//! let basis = algebra.basis(&Control::new()).complete()?;
//! assert_eq!(format!("{basis:?}"), "[2*y^2, 3*x*y, 2*x^2 + x*y]");
//! assert!(!algebra.contains(&ring.parse("xy")?, &Control::new())?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod certificate;
mod construction;
mod element;
mod elimination;
mod error;
mod hilbert;
mod intersection;
mod leads;
mod lifting;
mod markers;
mod membership;
mod parallel;
mod presentation;
mod program;
mod reduction;
mod relations;
mod subalgebra;
mod words;

pub use certificate::{Certificate, Operand, Summand};
pub use error::Error;
pub use hilbert::HilbertSeries;
pub use membership::Subduction;
pub use sagbi_groebner_r::{CancelToken, Control, Outcome, Progress, Stop};
pub use sagbi_poly as poly;
pub use sagbi_ring_traits as rings;
pub use subalgebra::{Check, Subalgebra};

/// The engine, shared with the other crates of this workspace. Not part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::construction::{Construction, Hook, Selection, Setting, State};
    pub use crate::elimination::free_of;
    pub use crate::markers::{transfer, with_markers};
    pub use crate::program::Node;
    pub use crate::subalgebra::assert_in;
}
