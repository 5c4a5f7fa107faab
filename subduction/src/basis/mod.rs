//! The paper's `H`: a finite set, and the leading terms that it generates.
//!
//! [`Algebra`] is the `H` of Section 3, whose elements multiply each other. The crate for SG-bases
//! adds that of Section 4, whose elements are multiplied by an algebra.

mod algebra;
mod coprime;
mod generators;
mod outlines;
mod products;
mod reduced;
mod syzygies;

use std::sync::Arc;

use sagbi_control::{Control, Stop};
use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

pub use self::algebra::Algebra;
pub use self::generators::Generators;
pub use self::syzygies::spans;
pub(crate) use self::syzygies::{candidates_at, relations_at, superseded};
use crate::critical::LeadingTerms;
use crate::element::{Element, Product};
use crate::monoid::{Link, Vertex};
use crate::quotient::Reducing;

/// Generators of an algebra, or of a module over one.
pub trait Basis<R: Ring>: Reducing<R> + LeadingTerms + Send {
    /// The algebra that multiplies the generators.
    fn algebra(&self) -> &Algebra<R>;

    /// The generators.
    fn generators(&self) -> &Generators<R>;

    /// Products with this leading monomial whose leading coefficients generate those of all such. The
    /// modulus is left out.
    fn products_at(&self, monomial: &Monomial, control: &Control) -> Result<Vec<Product<R>>, Stop>;

    /// Whether `f` could add anything. Every algebra has the constants already.
    fn admits(&self, f: &Element<R>) -> bool;

    /// Adds generators.
    fn extend(&mut self, elements: &[Arc<Element<R>>]);

    /// Takes generators away.
    fn remove(&mut self, elements: &[Arc<Element<R>>]);

    /// The generators of the algebra that might be split off two of the ways to `monomial`.
    fn links(&self, monomial: &Monomial, vertices: &[Vertex]) -> Vec<Link>;

    /// The chain criterion, for any ring: whether the products through `vertex` that have a factor with
    /// the leading monomial `factor` follow, by a relation at a divisor of `monomial`, from those
    /// through earlier generators.
    fn follows_by_chain(
        &self,
        monomial: &Monomial,
        vertex: &Vertex,
        factor: &Monomial,
        control: &Control,
    ) -> Result<bool, Stop>;
}
