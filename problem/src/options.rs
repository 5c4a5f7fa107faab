//! The options of a question.

use crate::Text;

/// What [`Session::basis_with`](crate::Session::basis_with) is asked beyond the basis.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct BasisOptions {
    pub(crate) without: Option<Text>,
    pub(crate) certificate: bool,
}

impl BasisOptions {
    /// Just the basis.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps the part of the algebra that is free of these variables, such as `"t1, t2"`. The term
    /// order must eliminate them.
    pub fn without(mut self, variables: impl Into<Text>) -> Self {
        self.without = Some(variables.into());
        self
    }

    /// Whether to write each element in the given generators.
    pub fn certificate(mut self, certificate: bool) -> Self {
        self.certificate = certificate;
        self
    }
}
