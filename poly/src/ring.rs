//! Polynomial rings.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use sagbi_ring_traits::Ring;

use crate::packing::{Shape, weigh};
use crate::{PolyRingError, TermOrder};

/// `R[x_1, ..., x_n]` with a term order and a positive grading. Clones are cheap.
#[derive(Clone)]
pub struct PolyRing<R: Ring>(Arc<Definition<R>>);

#[derive(Clone)]
struct Definition<R> {
    coefficients: R,
    variables: Vec<String>,
    order: TermOrder,
    grading: Vec<u32>,
    shape: Arc<Shape>,
}

impl<R: Ring> PolyRing<R> {
    /// The ring with these variables, the largest first, each of degree 1.
    pub fn new(
        coefficients: R,
        variables: impl IntoIterator<Item = impl Into<String>>,
        order: TermOrder,
    ) -> Result<Self, PolyRingError> {
        let variables = variables.into_iter().map(Into::into).collect();
        Self::named(coefficients, variables, order)
    }

    fn named(
        coefficients: R,
        variables: Vec<String>,
        order: TermOrder,
    ) -> Result<Self, PolyRingError> {
        let named = coefficients.named_elements();
        let mut seen: FxHashSet<&String> = named.iter().map(|(name, _)| name).collect();
        if let Some(name) = variables.iter().find(|name| !seen.insert(name)) {
            return Err(PolyRingError::RepeatedName(name.clone()));
        }
        let rows = order.natural_rows(&variables)?;
        Ok(Self(Arc::new(Definition {
            coefficients,
            grading: vec![1; variables.len()],
            shape: Arc::new(Shape::new(variables.len(), rows, order.tie_break())),
            variables,
            order,
        })))
    }

    /// This ring with a positive degree for each variable. The grading says what "degree" and
    /// "homogeneous" mean, and never changes the order.
    pub fn with_grading(
        self,
        degrees: impl IntoIterator<Item = u32>,
    ) -> Result<Self, PolyRingError> {
        let grading: Vec<u32> = degrees.into_iter().collect();
        let (expected, found) = (self.variables().len(), grading.len());
        if expected != found {
            return Err(PolyRingError::WrongLength { expected, found });
        }
        if let Some(k) = grading.iter().position(|&d| d == 0 || d >> 31 != 0) {
            return Err(PolyRingError::BadDegree(self.variables()[k].clone()));
        }
        let definition = Arc::unwrap_or_clone(self.0);
        Ok(Self(Arc::new(Definition {
            grading,
            ..definition
        })))
    }

    /// The same variables, order and grading over other coefficients.
    pub fn over<S: Ring>(&self, coefficients: S) -> Result<PolyRing<S>, PolyRingError> {
        let ring = PolyRing::new(coefficients, self.variables(), self.order().clone())?;
        ring.with_grading(self.grading().iter().copied())
    }

    /// The same variables and grading, in the order that compares degrees first and then as degrevlex does. Gröbner
    /// bases are mostly quickest in it.
    #[must_use]
    pub fn in_graded_order(&self) -> Self {
        let mut order = TermOrder::degrevlex();
        if self.grading().iter().any(|&w| w != 1) {
            order = order.weighted(self.grading().iter().map(|&w| i64::from(w)));
        }
        Self::new(self.coefficients().clone(), self.variables(), order)
            .and_then(|ring| ring.with_grading(self.grading().iter().copied()))
            .expect("the same names and degrees")
    }

    /// The ring of coefficients.
    pub fn coefficients(&self) -> &R {
        &self.0.coefficients
    }

    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        &self.0.variables
    }

    /// The term order.
    pub fn order(&self) -> &TermOrder {
        &self.0.order
    }

    /// The degree of each variable.
    pub fn grading(&self) -> &[u32] {
        &self.0.grading
    }

    /// The degree of a monomial in the grading.
    pub fn degree(&self, monomial: &[u32]) -> u64 {
        weigh(self.grading(), monomial)
    }

    /// Compares monomials in the term order.
    pub fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        self.shape().compare(a, b)
    }

    pub(crate) fn shape(&self) -> &Arc<Shape> {
        &self.0.shape
    }
}

impl<R: Ring> PartialEq for PolyRing<R> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.coefficients() == other.coefficients()
                && self.variables() == other.variables()
                && self.order() == other.order()
                && self.grading() == other.grading())
    }
}

impl<R: Ring> fmt::Display for PolyRing<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}[{}]",
            self.coefficients(),
            self.variables().join(", ")
        )
    }
}

impl<R: Ring> fmt::Debug for PolyRing<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{self} in {} graded by {:?}",
            self.order(),
            self.grading()
        )
    }
}
