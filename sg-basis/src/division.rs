//! si-reduction with cofactors, which are read off the recorded steps.

use sagbi::poly::{FreeModule, ModuleOrder, Poly, PolyRing};
use sagbi::rings::Ring;
use sagbi::subduction::Subductor;
use sagbi::subduction::program::Node;
use sagbi::subduction::quotient::Quotient;
use sagbi::{Control, Stop};

use crate::basis::{Base, SgBasis, moved};

/// A polynomial split as `Σ cofactor * generator + remainder`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Division<R: Ring> {
    /// One element of the algebra for each generator of the ideal.
    pub cofactors: Vec<Poly<R>>,
    /// What is left.
    pub remainder: Poly<R>,
}

impl<R: Ring> Eq for Division<R> {}

/// The free module with one position for each of `polys`, shifted by its degree. It holds their cofactors and syzygies.
pub fn cofactor_module<R: Ring>(
    ring: &PolyRing<R>,
    polys: &[Poly<R>],
) -> Result<FreeModule<R>, Stop> {
    FreeModule::new(
        ring,
        polys.iter().map(Poly::degree),
        ModuleOrder::degree_first().ascending(),
    )
}

/// The forms in `free` of expressions that `quotient` has recorded, reduced by its modulus. Input `k` is unit vector `k`.
pub fn recorded_forms<R: Ring>(
    free: &FreeModule<R>,
    quotient: &Quotient<R>,
    nodes: &[Node],
    control: &Control,
) -> Result<Vec<Poly<R>>, Stop> {
    let forms = quotient.evaluate(nodes, free.forms(), &|k| free.unit(k), control)?;
    if quotient.modulus.is_empty() {
        return Ok(forms);
    }
    let quotient = moved(quotient, free.forms());
    forms
        .iter()
        .map(|form| quotient.normal_form(form, control))
        .collect()
}

/// The cofactors of `polys` in expressions that `quotient` has recorded.
pub(crate) fn cofactors<R: Ring>(
    quotient: &Quotient<R>,
    polys: &[Poly<R>],
    nodes: &[Node],
    control: &Control,
) -> Result<Vec<Vec<Poly<R>>>, Stop> {
    let free = cofactor_module(&quotient.ring, polys)?;
    let forms = recorded_forms(&free, quotient, nodes, control)?;
    Ok(forms.iter().map(|form| free.entries(form)).collect())
}

/// The generators of a module, to reduce via as they are.
pub(crate) fn as_given<R: Ring>(
    base: &Base<R>,
    generators: &[Poly<R>],
    control: &Control,
) -> Result<Subductor<R>, Stop> {
    Subductor::starting_from(Box::new(SgBasis::new(base))).with(generators, control)
}

/// The si-reduction of each of `polys` via `divisors` as given, over a `base` that records steps.
pub fn divide<R: Ring>(
    base: &Base<R>,
    divisors: &[Poly<R>],
    polys: &[Poly<R>],
    control: &Control,
) -> Result<Vec<Division<R>>, Stop> {
    let given = as_given(base, divisors, control)?;
    let (remainders, nodes): (Vec<_>, Vec<_>) =
        given.remainders(polys, control)?.into_iter().unzip();
    let cofactors = cofactors(&base.quotient, divisors, &nodes, control)?;
    let division = |(cofactors, remainder)| Division {
        cofactors,
        remainder,
    };
    Ok(cofactors
        .into_iter()
        .zip(remainders)
        .map(division)
        .collect())
}
