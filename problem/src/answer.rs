//! Answers as plain data. Every polynomial is text with explicit `*` and `^`.

use std::ops::Not;

use sagbi_groebner_r::Stop;
use serde::{Deserialize, Serialize};

use crate::{
    Betti, Contraction, Counted, Degeneration, Generators, Hironaka, Invariants, Orders, Primes,
    Resolution,
};

/// The answer to a question. [`Answer::write`] prints it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// Whether this is proved to be the whole answer.
    pub status: Status,
    /// Why it is not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stopped>,
    /// Which limit that was, if it was one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    /// The problem that was solved.
    pub problem: Setting,
    /// What was found.
    #[serde(flatten)]
    pub found: Found,
}

/// Whether an answer is proved to be whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// It is.
    Complete,
    /// It may lack something.
    Partial,
}

/// Why an answer is partial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stopped {
    /// Everything up to `max-degree` is done.
    #[error("reached max-degree")]
    MaxDegree,
    /// The work was cancelled.
    #[error("interrupted")]
    Interrupt,
    /// The time was up.
    #[error("timed out")]
    Timeout,
    /// The work met a [`Limit`].
    #[error("reached a limit")]
    Limit,
    /// The work passed the budget of its control.
    #[error("the budget of work ran out")]
    Budget,
}

impl From<Stop> for Stopped {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::MaxDegree => Self::MaxDegree,
            Stop::Cancelled => Self::Interrupt,
            Stop::Timeout => Self::Timeout,
            Stop::Budget => Self::Budget,
            _ => Self::Limit,
        }
    }
}

/// A limit that can stop the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Limit {
    /// That on the total degree of a monomial.
    #[error("a total degree would pass the limit of 2^32 - 1")]
    Degree,
    /// That of [`Control::max_memory`](crate::Control::max_memory), or of the system.
    #[error("memory ran low")]
    Memory,
    /// That on the work of factoring an integer.
    #[error("a number is too large to factor")]
    Factoring,
}

impl Limit {
    pub(crate) fn of(stop: Stop) -> Option<Self> {
        match stop {
            Stop::DegreeLimit => Some(Self::Degree),
            Stop::Memory => Some(Self::Memory),
            Stop::Factoring => Some(Self::Factoring),
            _ => None,
        }
    }
}

/// A problem as it was understood, in one spelling.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Setting {
    /// The ring of coefficients.
    pub ring: String,
    /// The variables, the largest first.
    pub variables: Vec<String>,
    /// The term order or the local order.
    pub order: String,
    /// Whether it is local, so that the algebra is one of power series.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub is_local: bool,
    /// The degree of each variable. With `gradings` it is the sum of their rows, and empty unless that is positive.
    pub grading: Vec<u32>,
    /// The rows of a grading that has several, or a degree that is not positive.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub gradings: Vec<Vec<i64>>,
    /// With those or with fractions, the factor of each row in the degree that bounds and tables count. Empty if the graded parts are not finite.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub heft: Vec<i64>,
    /// Likewise, the degree of each generator of the algebra in each row. Empty unless they are homogeneous.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub degrees: Vec<Vec<i64>>,
    /// Whether a generator of the algebra, the ideal or the module has a denominator.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub has_fractions: bool,
    /// The bound on the degree.
    pub max_degree: Option<u64>,
    /// The generators of the algebra.
    pub algebra: Vec<Definition>,
    /// The generators of its ideal.
    pub ideal: Vec<Definition>,
    /// The generators of the ideal that is factored out.
    pub modulo: Vec<String>,
    /// The generators of a module that stands in place of the ideal, each as `[a, b]`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub module: Vec<Definition>,
    /// `term-first` or `position-first`, if there is such a module.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub module_order: Option<String>,
    /// The generators of the finite group, each as the images of the variables.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub group: Vec<String>,
    /// The rows of weights of the torus.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub torus: Vec<String>,
    /// The derivations, each as the images of the variables.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub derivations: Vec<String>,
    /// With any of those three, `algebra` has the generators of the invariants that were last needed. This says whether they are all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub has_all_generators: Option<bool>,
}

impl Setting {
    /// The generators of the module or of the ideal, and the word for what they generate.
    pub(crate) fn submodule(&self) -> (&[Definition], &'static str) {
        match self.module_order {
            Some(_) => (&self.module, "module"),
            None => (&self.ideal, "ideal"),
        }
    }
}

/// A polynomial with a name that no variable has.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Definition {
    /// Such as `f1`.
    pub name: String,
    /// The polynomial.
    pub value: String,
}

/// What each kind of question finds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Found {
    /// The reduced SAGBI basis of the algebra.
    Basis(Basis),
    /// The reduced SG-basis of the ideal of the algebra.
    Sg(Basis),
    /// The reduced Gröbner basis of the ideal of the polynomial ring.
    Groebner(Basis),
    /// The reduced SAGBI basis of an intersection.
    Intersect(Basis),
    /// Generators of the syzygies of the ideal's generators.
    #[non_exhaustive]
    Syzygies {
        /// Each has an entry for each generator.
        syzygies: Vec<Vec<String>>,
    },
    /// Membership in the algebra or its ideal.
    #[non_exhaustive]
    Member {
        /// Whether the ideal was asked about.
        in_ideal: bool,
        /// Whether the field of fractions was.
        #[serde(default, skip_serializing_if = "Not::not")]
        in_field: bool,
        /// One for each element.
        results: Vec<Membership>,
    },
    /// Whether the generators are a basis.
    Check(Check),
    /// Generators of the relations among the algebra's generators.
    #[non_exhaustive]
    Relations {
        /// Polynomials in the names of those generators.
        relations: Vec<String>,
        /// The bound on their degree in the generators, if one was given.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        up_to: Option<u64>,
    },
    /// The Hilbert function.
    Hilbert(Hilbert),
    /// Generators of which none can be dropped.
    Generators(Generators),
    /// The term orders in which the generators are a SAGBI basis.
    Orders(Orders),
    /// The toric degeneration.
    Degenerate(Box<Degeneration>),
    /// The characteristics that differ from 0.
    Primes(Primes),
    /// A free resolution over the algebra.
    Resolve(Box<Resolution>),
    /// The Betti numbers of the algebra.
    Betti(Betti),
    /// The elements of the algebra in an ideal of the polynomial ring.
    Contract(Contraction),
    /// Generators of a ring of invariants.
    Invariants(Invariants),
    /// Primary and secondary generators.
    Hironaka(Hironaka),
    /// The field of fractions of the algebra.
    Field(Field),
}

/// How the field of fractions of the algebra lies in that of the polynomial ring. After a stop both are `None`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Field {
    /// Its transcendence degree over the coefficients.
    pub transcendence_degree: Option<usize>,
    /// The degree of the whole field over it, in decimal. `None` if that is infinite.
    pub index: Option<String>,
}

/// A reduced basis, or the part of one that was found.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Basis {
    /// The elements, ascending by leading monomial. A vector is written `[a, b]`.
    #[serde(rename = "basis")]
    pub elements: Vec<String>,
    /// The leading term of each.
    pub leading_terms: Vec<Term>,
    /// How the elements arise from the generators, if that was asked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Certificate>,
    /// In a local order, the degree up to which a partial answer holds. Higher terms are left out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub precision: Option<u64>,
    /// In a local order and one variable, the exponents of the leading terms.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub semigroup: Option<Vec<u32>>,
    /// In a local order, the codimension of the algebra, if the answer is complete and that is finite.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub codimension: Option<u64>,
    /// In that case and in one variable, the least exponent from which the semigroup has every number.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub conductor: Option<u64>,
}

/// A coefficient and a monomial.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Term {
    /// An element of the ring.
    pub coefficient: String,
    /// One for each variable.
    pub exponents: Vec<u32>,
    /// For a vector, the position of the term, from 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub position: Option<usize>,
}

/// A straight-line program that computes a basis from the given generators.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Certificate {
    /// Each is a polynomial in the names of the generators and of earlier steps.
    pub steps: Vec<Definition>,
    /// Each element of the basis, as a polynomial in those names.
    pub expressions: Vec<String>,
}

/// Whether one element is a member, with `element = expression + remainder`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Membership {
    /// The element.
    pub element: String,
    /// `None` if the work stopped before this was decided.
    pub member: Option<bool>,
    /// A polynomial in the names of the generators. Empty, and left out of JSON, if none was asked for.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub expression: String,
    /// Zero for a member. Empty if the expression is.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub remainder: String,
    /// For an ideal, the element of the algebra that multiplies each of its generators.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cofactors: Option<Vec<String>>,
    /// For a member of the field of fractions, the numerator and the denominator of the expression.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub quotient: Option<[String; 2]>,
    /// Whether the element has a denominator.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub is_fraction: bool,
}

/// Whether the generators are a basis. `None` means undecided.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Check {
    /// Whether the algebra's generators are a SAGBI basis and the ideal's an SG-basis.
    pub is_basis: Option<bool>,
    /// Whether the algebra's generators are a SAGBI basis.
    pub is_sagbi_basis: Option<bool>,
    /// Whether the ideal's generators are an SG-basis; `None` also if there are none.
    pub is_sg_basis: Option<bool>,
    /// An element of the algebra, or else of the ideal, whose leading term the generators miss.
    pub witness: Option<String>,
}

/// The Hilbert function of a graded algebra or module.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Hilbert {
    /// The rank in each degree from 0, in decimal, since it may pass any machine integer.
    pub values: Vec<String>,
    /// The Hilbert series as a rational function of `t`, if it is known.
    pub series: Option<String>,
    /// The order of its pole at 1, which over a field is the Krull dimension.
    pub dimension: Option<usize>,
    /// The multiplicity, as a fraction, with the gcd of the generators' degrees as the unit of degree.
    #[serde(default)]
    pub degree: Option<String>,
    /// What is counted, unless that is the algebra.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub of: Option<Counted>,
    /// For those, over a principal ring that is not a field, the invariant factors of the torsion in each degree.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub torsion: Option<Vec<Vec<String>>>,
    /// For a grading with several rows, the series of the algebra in `t1, t2, ...`, if it is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub multigraded_series: Option<String>,
    /// The one degree that was asked for in place of all these, with an entry for each row of the grading.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<Vec<i64>>,
    /// The rank there, in decimal.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
}

impl Answer {
    /// Whether this is proved to be the whole answer.
    pub fn is_complete(&self) -> bool {
        self.status == Status::Complete
    }

    /// The basis, for the questions that ask for one.
    pub fn basis(&self) -> Option<&Basis> {
        match &self.found {
            Found::Basis(basis) | Found::Sg(basis) => Some(basis),
            Found::Groebner(basis) | Found::Intersect(basis) => Some(basis),
            _ => None,
        }
    }
}
