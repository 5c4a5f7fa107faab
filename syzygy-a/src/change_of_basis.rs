//! The matrices `W` and `U` between the generators of an ideal and its SG-basis.

use sagbi_sg_basis::poly::Poly;
use sagbi_sg_basis::rings::Ring;
use sagbi_sg_basis::unstable::divide;
use sagbi_sg_basis::{Control, Ideal, Module, Stop};

/// The reduced SG-basis `G` of an ideal and its generators `H`, each written in the other.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ChangeOfBasis<R: Ring> {
    /// `G`.
    pub basis: Vec<Poly<R>>,
    /// The rows of the matrix over the algebra with `H = W G`.
    pub w: Vec<Vec<Poly<R>>>,
    /// The rows of the matrix over the algebra with `G = U H`.
    pub u: Vec<Vec<Poly<R>>>,
}

impl<R: Ring> Eq for ChangeOfBasis<R> {}

/// The paper's matrices `W` and `U`. They need the complete SG-basis.
#[doc(alias = "W", alias = "U")]
pub fn change_of_basis<R: Ring>(
    ideal: &mut Ideal<R>,
    control: &Control,
) -> Result<ChangeOfBasis<R>, Stop> {
    let basis = ideal.basis(control).complete()?;
    let u = basis
        .iter()
        .map(|g| Ok(ideal.member(g, control)?.cofactors));
    let u = u.collect::<Result<_, Stop>>()?;
    let w = divide(
        &ideal.work().base().recording(),
        &basis,
        ideal.generators(),
        control,
    )?;
    let w = w.into_iter().map(|division| division.cofactors).collect();
    Ok(ChangeOfBasis { basis, w, u })
}
