//! SAGBI-Gröbner bases (SG-bases) of ideals in a subalgebra of a polynomial ring.
//!
//! An SG-basis of an ideal `I` of `A` is a subset whose leading terms generate those of `I` in
//! `R[Lt A]`. This is Section 4 of Miller's paper: si-reduction, lt-generating sets, the criterion
//! and the construction. Start at [`Ideal`], or for vectors at [`Submodule`].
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

mod basis;
mod division;
mod ideal;
mod module;
mod submodule;
mod work;

pub use division::Division;
pub use ideal::{Error, Ideal, Saved};
pub use module::Module;
pub use sagbi;
pub use sagbi::{Control, Outcome, Stop, Subalgebra, poly, rings};
pub use submodule::{Submodule, VectorDivision};

/// The parts that the layers above are built from. Anyone may use them, but they may change in any release.
///
/// | part | names |
/// | --- | --- |
/// | a module over an algebra, as the basis of a construction: an ideal, or vectors of a [`FreeModule`](poly::FreeModule) | [`Base`](unstable::Base), [`SgBasis`](unstable::SgBasis) |
/// | cofactors | [`divide`](unstable::divide), [`cofactor_module`](unstable::cofactor_module), [`recorded_forms`](unstable::recorded_forms) |
/// | the constructions on one ideal or submodule | [`Work`](unstable::Work), which [`Module::work_mut`] lends |
/// | what they have proved | [`IdealFacts`](unstable::IdealFacts) |
pub mod unstable {
    pub use crate::basis::{Base, SgBasis};
    pub use crate::division::{cofactor_module, divide, recorded_forms};
    pub use crate::work::{
        Between, Graph, IdealFacts, Keep, Presented, PresentedFacts, Stage, Work, presentation,
    };
}
