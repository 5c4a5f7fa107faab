//! What is proved about an ideal of a polynomial ring.

/// Members of an ideal or of a module, and how far they are known to be a Gröbner basis.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Members<T> {
    /// They need not be reduced, nor generate.
    pub members: Vec<T>,
    /// Their leading terms generate those of all members below this degree. Unless the generators are homogeneous,
    /// this is 0 or else `u64::MAX`, which stands for all degrees.
    pub settled: u64,
}

impl<T> Default for Members<T> {
    fn default() -> Self {
        let (members, settled) = (Vec::new(), 0);
        Self { members, settled }
    }
}

/// What is proved about a Gröbner basis.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct GroebnerFacts<P> {
    /// Members of the ideal.
    pub ideal: Members<P>,
    /// The reduced basis: up to a degree if one is given, and else all of it. For a kernel, only the elements
    /// without the eliminated variables are listed.
    pub reduced: Option<(Option<u64>, Vec<P>)>,
    /// Members `Σ a_k g_k` with their cofactors, as vectors `(Σ a_k g_k, a_1, a_2, ...)`.
    pub with_cofactors: Members<Vec<P>>,
}

impl<P> Default for GroebnerFacts<P> {
    fn default() -> Self {
        Self {
            ideal: Members::default(),
            reduced: None,
            with_cofactors: Members::default(),
        }
    }
}
