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

mod basis;
mod certificate;
mod completion;
mod construction;
mod element;
mod elimination;
mod error;
mod gcd;
mod geometry;
mod given;
mod hilbert;
mod intersection;
mod markers;
mod membership;
mod monoid;
mod multigrading;
mod power_products;
mod presentation;
mod primes;
mod products;
mod program;
mod pure_powers;
mod quotient;
mod reduction;
mod relations;
mod selection;
mod subalgebra;

pub use certificate::{Certificate, Operand, Summand};
pub use error::Error;
pub use geometry::{
    BadPrime, BadPrimes, Degeneration, Irredundant, OrderClass, OrderOptions, Orders,
};
pub use hilbert::HilbertSeries;
pub use membership::Subduction;
pub use sagbi_control::{CancelToken, Control, Explanation, Outcome, Progress, RouteCost, Stop};
pub use sagbi_groebner_r as groebner;
pub use sagbi_poly as poly;
pub use sagbi_polyhedra as polyhedra;
pub use sagbi_ring_traits as rings;
pub use subalgebra::{Check, InDegree, Saved, Subalgebra};

/// The engine, shared with the other crates of this workspace. Not part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::basis::{Algebra, Basis, Generators, spans};
    pub use crate::completion::{Completion, Goal};
    pub use crate::construction::{
        BySubduction, Component, Construction, Grading, Growing, Pass, Reduction, Round, State,
    };
    pub use crate::element::{Combination, Element, Product, lowest_degree};
    pub use crate::elimination::free_of;
    pub use crate::geometry::bad_primes;
    pub use crate::given::{Given, Relation};
    pub use crate::intersection::swap_common;
    pub use crate::markers::{anonymous_ring, transfer, with_markers};
    pub use crate::monoid::{
        Lead, Levels, Link, Located, Monoid, Monomials, Multiples, TiedBy, Valuation, Vertex,
    };
    pub use crate::products::value_of;
    pub use crate::program::{Multiple, Node, Step};
    pub use crate::pure_powers::{Entries, ModuleBasis, Position, PurePowers, Span};
    pub use crate::quotient::{Quotient, Reducing};
    pub use crate::reduction::{Candidate, Matrix, Reducta};
    pub use crate::relations::{LeadingTerms, kernel_of_terms, markov_moves};
    pub use crate::selection::{for_each_degree, in_order_of_preference, length, needed, shorter};
    pub use crate::subalgebra::{
        Version, by_degree, check_from, completion, completion_mut, generator_ring, load_further,
        store_further, verdict,
    };
}
