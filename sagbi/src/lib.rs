//! SAGBI bases of subalgebras of a polynomial ring over a ring, and what follows from them.
//!
//! A SAGBI basis of an algebra `A` is a subset whose leading terms generate those of `A`. The
//! algorithms are those of J. L. Miller, *Analogs of Gröbner Bases in Polynomial Rings over a Ring*,
//! whose numbering the documentation follows. Start at [`Subalgebra`]. [`Regrading`] gives it any grading and
//! [`Localization`] fractions. [`Subfield`] is its field of fractions, and [`SeriesAlgebra`] its completion.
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
mod completion;
mod dependences;
mod elimination;
mod error;
mod fractions;
mod generated;
mod geometry;
mod gradings;
mod hilbert;
mod intersection;
mod local;
mod membership;
mod relations;
mod routes;
mod series;
mod subalgebra;

pub use certificate::{Certificate, Operand, Summand};
pub use error::Error;
pub use fractions::{FieldDegrees, Localization, Subfield};
pub use geometry::{
    BadPrime, BadPrimes, Degeneration, Irredundant, OrderClass, OrderOptions, Orders,
};
pub use gradings::{IntegerGrading, MultigradedSeries, Regrading};
pub use local::{LocalBasis, SeriesAlgebra};
pub use membership::Subduction;
pub use sagbi_control::{CancelToken, Control, Explanation, Outcome, Progress, RouteCost, Stop};
pub use sagbi_groebner_r as groebner;
pub use sagbi_matrices as matrices;
pub use sagbi_poly as poly;
pub use sagbi_polyhedra as polyhedra;
pub use sagbi_ring_traits as rings;
pub use sagbi_subduction::InDegree;
pub use sagbi_subduction::{self as subduction, Subductor};
pub use series::HilbertSeries;
pub use subalgebra::{Check, Saved, Subalgebra};

/// The parts that the layers above are built from. Anyone may use them, but they may change in any release.
pub mod unstable {
    pub use crate::completion::{BasisRoutes, Completing, ModuleBasis};
    pub use crate::completion::{Completion, Goal};
    pub use crate::dependences::value_of;
    pub use crate::elimination::free_of;
    pub use crate::fractions::in_lowest_terms;
    pub use crate::generated::generator_ring;
    pub use crate::geometry::{bad_primes, degenerate_in};
    pub use crate::hilbert::STEPS_FOR_A_SERIES;
    pub use crate::relations::{LowerRelations, RelationFacts, least_dimension};
    pub use crate::routes::{ROUTES, choose_routes};
    pub use crate::series::{MAX_VALUES, series_over};
    pub use crate::subalgebra::{
        AlgebraFacts, Version, by_degree, check_from, completion, completion_mut, pay_for_tags,
        verdict,
    };
    pub use crate::subalgebra::{IntersectionFacts, swap_common};
    pub use sagbi_groebner_r::unstable::pure_powers::{Entries, Position, PurePowers, Span};
}
