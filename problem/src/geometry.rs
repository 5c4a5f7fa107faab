//! The answers of `generators`, `orders`, `degenerate` and `primes`, as plain data. A number that may pass any machine
//! integer is text.

use serde::{Deserialize, Serialize};

/// Generators of which none can be dropped.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Generators {
    /// The names of those that stay. They generate the algebra, after a stop too.
    #[serde(rename = "generators")]
    pub kept: Vec<String>,
    /// Those of them that were not tested before a stop.
    pub undecided: Vec<String>,
    /// The others.
    pub dropped: Vec<Dropped>,
}

/// A generator that the others give.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Dropped {
    /// Such as `f4`.
    pub name: String,
    /// A polynomial in the names of those that stay, if it was asked for and found.
    pub expression: Option<String>,
}

/// The classes of term orders in which the generators are a SAGBI basis.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Orders {
    /// The number of all classes, with a basis or without, if all were examined.
    pub classes: Option<u64>,
    /// The number of classes that were examined.
    pub examined: u64,
    /// False if the classes are listed whether or not they give a basis.
    pub tested: bool,
    /// The order of the group that was used. It permutes the variables, and the generators up to units.
    pub symmetries: u64,
    /// The number of classes in each orbit that is listed.
    pub orbit_sizes: Vec<u64>,
    /// The classes that were asked for, an orbit after another.
    pub orders: Vec<OrderClass>,
}

/// The term orders that give each generator the same leading term.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OrderClass {
    /// A positive weight for each variable, which picks those terms without a tie.
    pub weights: Vec<u32>,
    /// Its position in [`Orders::orbit_sizes`].
    pub orbit: usize,
    /// One for each generator.
    pub leading_terms: Vec<String>,
}

/// A flat family that joins the algebra to that of its leading terms. After a stop, what was not reached is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Degeneration {
    /// The reduced SAGBI basis.
    pub basis: Vec<String>,
    /// A name for each of its elements.
    pub names: Vec<String>,
    /// The name of the parameter of the family.
    pub parameter: String,
    /// A positive weight for each variable, which picks the leading terms of the basis without a tie.
    pub weights: Option<Vec<u32>>,
    /// Minimal relations among the leading terms, in those names.
    pub toric_ideal: Vec<String>,
    /// Each of them, lifted: itself where the parameter is 0, and a relation among the basis where it is 1.
    pub family: Vec<String>,
    /// For homogeneous input, the dimension of the Newton-Okounkov body.
    pub body_dimension: Option<usize>,
    /// Its vertices: leading exponents over their degrees, whose unit is the gcd of the degrees.
    pub vertices: Option<Vec<Vec<String>>>,
    /// Its facets.
    pub facets: Option<Vec<Facet>>,
    /// The coefficients of a basis of the linear forms that are zero on it.
    pub equations: Option<Vec<Vec<String>>>,
    /// Its volume in the lattice of the leading exponents, where a least simplex has 1.
    pub normalized_volume: Option<String>,
    /// The multiplicity of the algebra, which is that volume.
    pub degree: Option<String>,
}

/// A facet of a Newton-Okounkov body.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Facet {
    /// The coefficients of a linear form that is zero on it, and positive on the rest of the body.
    pub normal: Vec<String>,
    /// Its positions in [`Degeneration::vertices`].
    pub vertices: Vec<usize>,
}

/// The primes modulo which the generators give other leading monomials than over QQ.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Primes {
    /// Those that are proved to, ascending.
    pub primes: Vec<String>,
    /// One for each of them.
    pub differences: Vec<Difference>,
    /// Numbers that could be neither split nor proved prime. With a grading each of their prime factors belongs to the
    /// list, and otherwise it may.
    pub unfactored: Vec<String>,
    /// Without a grading, primes that were still to be tried at a stop.
    pub undecided: Vec<String>,
}

/// The first monomial that leads over just one of QQ and GF(p).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    /// The monomial.
    pub monomial: String,
    /// Whether it leads over QQ.
    pub lost: bool,
}
