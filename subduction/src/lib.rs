//! What SAGBI bases and SG-bases share: the monoid of leading terms, power products, subduction, and the loop of
//! Algorithms 1 and 2 in J. L. Miller, *Analogs of Gröbner Bases in Polynomial Rings over a Ring*.
//!
//! Start at [`Subductor`]. It offers each step of those algorithms alone, so that you can write your own variant.
//!
//! ```
//! use sagbi_control::Control;
//! use sagbi_poly::{PolyRing, TermOrder};
//! use sagbi_ring_traits::Integers;
//! use sagbi_subduction::Subductor;
//!
//! let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::deglex())?;
//! let f = ["4x^2y^2 + 2xy^3 + 3xy", "2x^2 + xy", "2y^2"].map(|f| ring.parse(f).unwrap());
//! let control = Control::new();
//! let mut h = Subductor::new(&ring).with(&f, &control)?;
//!
//! let (degree, candidates) = h.candidates(0, &control)?.expect("the leading terms have a relation");
//! let new = h.subduce_together(&candidates, &control)?;
//! assert_eq!((degree, new[0].normalized()), (4, ring.parse("3xy")?));
//!
//! h.add(&new, &control)?;
//! h.interreduce(&control)?;
//! assert_eq!(format!("{:?}", h.elements()), "[2*y^2, 3*x*y, 2*x^2 + x*y]");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! **The modules are unstable.** They hold the parts behind [`Subductor`] and behind the crates above this one. Anyone
//! may use them, but they may change in any release.

pub mod basis;
pub mod construction;
pub mod critical;
pub mod element;
mod growth;
pub mod markers;
pub mod monoid;
pub mod program;
pub mod quotient;
pub mod reduction;
pub mod selection;
pub mod spans;
mod subductor;

pub use subductor::{InDegree, PowerProduct, Relation, Subductor};
