//! The relations that a modulus adds: products whose leading monomials it reduces.

use rustc_hash::FxHashSet;
use sagbi_control::internal::Meter;
use sagbi_control::{Control, Stop};
use sagbi_poly::{MAX_DEGREE, Monomial};

use crate::monoid::{Located, Multiples};

/// Monomials that include the least of `multiples` that vanish.
///
/// A product that a leading monomial of the modulus divides has a factor for each variable that is
/// still lacking, so each search branches on one such variable.
pub(super) fn vanishing_products(
    multiples: &Multiples,
    control: &Control,
) -> Result<Vec<Located>, Stop> {
    let (monomials, meter) = (multiples.monomials, &mut Meter::new(control));
    let mut found = Vec::new();
    for target in &monomials.vanishing {
        let mut stack: Vec<Monomial> = multiples
            .starts
            .iter()
            .map(|g| g.monomial.clone())
            .collect();
        let mut seen = FxHashSet::default();
        while let Some(monomial) = stack.pop() {
            meter.charge(8 * multiples.factors.len())?;
            let lacking = (0..monomial.len()).find(|&x| monomial[x] < target[x]);
            let Some(x) = lacking.filter(|_| !monomials.vanishes(&monomial)) else {
                found.push((monomials.degree(&monomial), Some(monomial)));
                continue;
            };
            for h in multiples.factors.iter().filter(|h| h.monomial[x] > 0) {
                if monomial.total_degree() + h.monomial.total_degree() > MAX_DEGREE {
                    return Err(Stop::DegreeLimit);
                }
                let product = monomial.times(&h.monomial);
                if seen.insert(product.clone()) {
                    stack.push(product);
                }
            }
        }
    }
    Ok(found)
}
