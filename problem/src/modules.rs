//! Answers about modules and resolutions, as plain data.

use sagbi_syzygy_a::BettiTable;
use serde::{Deserialize, Serialize};

/// The ranks and degrees of the steps of a free resolution.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Steps {
    /// The rank of each finished step from 0, without zeros at the end.
    pub betti: Vec<u64>,
    /// For each step, the ascending degrees of its generators. `None` without a grading, or if they are more than ten million.
    pub shifts: Option<Vec<Vec<u64>>>,
    /// For each step, each of those degrees with its number of generators. `None` without a grading.
    pub graded_betti: Option<Vec<Vec<(u64, u64)>>>,
    /// The greatest common divisor of those degrees and of the degrees of the algebra's generators. A printed table counts in this unit.
    pub unit: u64,
}

impl Steps {
    /// The Betti table in units of [`Steps::unit`], if there is a grading.
    pub fn table(&self) -> Option<BettiTable> {
        let steps = self
            .graded_betti
            .as_ref()?
            .iter()
            .map(|step| step.iter().copied().collect());
        BettiTable::new(steps.collect()).in_units_of(self.unit)
    }
}

/// A free resolution over the algebra, of the module or of the algebra modulo the ideal.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Resolution {
    /// The last step that was asked for.
    pub length: usize,
    /// The ranks and degrees.
    #[serde(flatten)]
    pub steps: Steps,
    /// Whether the next step is known to be zero.
    pub ends: bool,
    /// What the unit vectors of step 0 go to: names of generators of the module, or 1.
    pub generators: Vec<String>,
    /// For each step from 1, the image of each of its unit vectors. That is a list of its entries other than zero, each after its
    /// position from 0. The entries are polynomials in the names of the algebra's generators.
    pub maps: Vec<Vec<Vec<(usize, String)>>>,
    /// The relations among those generators, modulo which the maps are a resolution.
    pub relations: Vec<String>,
    /// The stem of the names `e1, e2, ...` with which text writes the unit vectors.
    pub stem: String,
}

/// The minimal resolution of the algebra over the polynomial ring on its generators. `None` means unknown, or that the algebra is the zero ring.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Betti {
    /// The ranks and degrees.
    #[serde(flatten)]
    pub steps: Steps,
    /// The Krull dimension.
    pub dimension: Option<usize>,
    /// The depth.
    pub depth: Option<usize>,
    /// Whether the two are equal.
    pub cohen_macaulay: Option<bool>,
    /// Whether the algebra is Gorenstein.
    pub gorenstein: Option<bool>,
}

/// The elements of the algebra in an ideal of the polynomial ring.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Contraction {
    /// Generators of that ideal of the algebra, of which none can be left out.
    pub generators: Vec<String>,
    /// Their degrees, ascending.
    pub degrees: Vec<u64>,
}

/// What a Hilbert function counts, if that is not the algebra.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Counted {
    /// The ideal or the module.
    Module,
    /// The algebra modulo the ideal, or its free module modulo the module.
    Quotient,
}
