//! The paper's route, for any ring: `I(Lt H)` as the kernel of `y_i -> lt(h_i)`, by tag variables.
//!
//! A module's generators go to `e * lt(g_j)` for a new variable `e`. The part of the kernel that is
//! linear in their tags is then `Syz(Lt G)`.

use sagbi_groebner_r::{Control, Stop, kernel_within};
use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

use super::{Located, leading_monomial};
use crate::leads::Leads;
use crate::markers::anonymous_ring;

/// The degrees of `T_X`-homogeneous generators of the relations, or `None` if finding them takes
/// more than `budget` steps.
pub(super) fn critical_monomials<R: Ring>(
    leads: &Leads<R>,
    budget: u64,
    control: &Control,
) -> Result<Option<Vec<Located>>, Stop> {
    let split = leads.algebra.len();
    let generators = leads.algebra.iter().chain(leads.module.iter().flatten());
    let target = anonymous_ring(leads.coefficients(), leads.ring.variables().len() + 1);
    let images: Vec<_> = (generators.enumerate())
        .map(|(k, g)| {
            let marked = g
                .element
                .lead
                .iter()
                .copied()
                .chain([u32::from(k >= split)]);
            target.term(
                marked.collect::<Monomial>(),
                g.element.leading_coefficient().clone(),
            )
        })
        .collect();
    let source = anonymous_ring(leads.coefficients(), images.len());
    let Some(kernel) = kernel_within(&source, &images, control, budget)? else {
        return Ok(None);
    };
    let count = u64::from(leads.module.is_some());
    let relations = kernel
        .iter()
        .filter_map(|relation| relation.leading_monomial());
    let wanted =
        relations.filter(|y| y[split..].iter().map(|&e| u64::from(e)).sum::<u64>() == count);
    let located = wanted.map(|y| leading_monomial(leads, y.iter().map(|&e| e.into()).enumerate()));
    Ok(Some(located.collect()))
}
