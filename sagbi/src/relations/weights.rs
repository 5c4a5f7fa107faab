//! A grading of generators that are not homogeneous in that of their ring, as the moments of a mixture are if its
//! proportions weigh nothing.

use sagbi_control::unstable::Metered;
use sagbi_control::unstable::steps::FIRST_TURN;
use sagbi_control::{Control, Stop};
use sagbi_diophantine::{Int, Matrix, hilbert_basis};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use sagbi_poly::unstable::Multigrading;

/// The steps in which other weights must be found that grade generators, for the stages of `kernels`.
const STEPS_FOR_WEIGHTS: u64 = FIRST_TURN / 4;

/// The degrees of `polys` under weights of the variables that are not negative, and under which each is homogeneous, and
/// of positive degree unless it is constant. `None` if there are no such weights, or they are hard to find.
///
/// The weights are the sum of the Hilbert basis of all that keep `polys` homogeneous. Checkpoints count stages in them.
pub(super) fn hidden_degrees<R: Ring>(
    polys: &[Poly<R>],
    control: &Control,
) -> Result<Option<Vec<u64>>, Stop> {
    let count = polys.first().map_or(0, |f| f.ring().variables().len());
    let mut finest = Multigrading::new(count);
    polys.iter().for_each(|f| finest.coarsen(f));
    let Some(differences) = finest
        .into_differences()
        .filter(|basis| basis.len() < count)
    else {
        return Ok(None);
    };
    let matrix = Matrix::from_rows(count, differences).expect("an entry for each variable");
    let solve = |control: &Control| hilbert_basis(&matrix, control);
    let Some(basis) = control.attempt(STEPS_FOR_WEIGHTS, solve)? else {
        return Ok(None);
    };
    let degree = |f: &Poly<R>| match f.leading_monomial() {
        Some(lead) if !lead.is_one() => {
            let products = basis
                .sparse_rows()
                .flatten()
                .map(|(x, w)| w * &Int::from(lead[*x]));
            let degree = u32::try_from(products.sum::<Int>().to_i64()?).ok()?;
            (degree > 0).then_some(degree.into())
        }
        _ => Some(0),
    };
    Ok(polys.iter().map(degree).collect())
}
