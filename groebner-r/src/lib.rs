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

// Each group of modules imports only from the groups above it, and from its own.
mod facts;

mod grading;
mod packed;
mod row;

mod buchberger;

mod f4;
mod pure_powers;

mod cofactors;
mod flat_ideal;

mod construction;

mod ideal;

mod elimination;
mod modules;
mod parameters;

mod saturation;

pub use cofactors::Division;
pub use elimination::{kernel, kernel_modulo, preimage};
pub use ideal::Ideal;
pub use parameters::{Parameters, RationalFunction, RationalFunctions};
pub use sagbi_control::{CancelToken, Control, Explanation, Outcome, Progress, RouteCost, Stop};
pub use sagbi_poly as poly;
pub use sagbi_ring_traits as rings;

/// The parts that the layers above are built from. Anyone may use them, but they may change in any release.
pub mod unstable {
    pub use crate::elimination::{Elimination, Preimages};

    pub use crate::facts::{GroebnerFacts, Members};
    pub use crate::grading::Grading;
    pub use crate::ideal::{add_generator, assert_in, ideal_modulo, remainder_within};
    pub use crate::modules::{BettiNumbers, Column, Kernels, Map, QuotientRing};
    pub use crate::saturation::Saturation;

    /// Gröbner bases of modules over an algebra that has a pure power of each variable.
    ///
    /// [`PurePowers`](pure_powers::PurePowers) finds those elements. The polynomials are a free module of finite rank over
    /// them, and a [`Span`](pure_powers::Span) is a submodule of that, or of several copies, which the whole algebra maps to itself.
    ///
    /// ```
    /// use sagbi_control::unstable::Meter;
    /// use sagbi_groebner_r::poly::{PolyRing, TermOrder};
    /// use sagbi_groebner_r::unstable::Grading;
    /// use sagbi_groebner_r::unstable::pure_powers::{PurePowers, Span};
    /// use sagbi_groebner_r::{Control, rings::Integers};
    ///
    /// // ZZ[x^2, 2x^3] as a module over itself: it holds 2x^5, and not x^5.
    /// let ring = PolyRing::new(Integers, ["x"], TermOrder::lex())?;
    /// let generators = [ring.parse("x^2")?, ring.parse("2x^3")?];
    /// let algebra = PurePowers::find(&ring, &generators, std::iter::empty()).unwrap();
    /// let mut span = Span::new(&algebra, None, Grading::Graded, vec![vec![ring.one()]])?;
    /// let control = Control::new();
    /// let meter = &mut Meter::new(&control);
    /// assert!(span.run_to(None, meter)?);
    /// for (f, is_member) in [("2x^5", true), ("x^5", false)] {
    ///     let coordinates = span.coordinates(&[ring.parse(f)?], meter)?;
    ///     assert_eq!(span.reduces(&coordinates, meter)?, is_member);
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub mod pure_powers {
        pub use crate::pure_powers::{Entries, Position, PurePowers, Remainder, Span};
    }
}
