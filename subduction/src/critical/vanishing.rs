//! The relations that a modulus adds: products whose leading terms it cancels.

use rustc_hash::FxHashSet;
use sagbi_control::unstable::Meter;
use sagbi_control::{Control, Stop};
use sagbi_poly::{MAX_DEGREE, Monomial};

use crate::monoid::{Lead, Located, Multiples};

/// Monomials that include those of the least of `multiples` that the modulus cancels: with one of its
/// leading terms that has a unit, or locally at a coprime element with one of `torsion`.
pub(super) fn vanishing_products(
    multiples: &Multiples,
    torsion: &[Lead],
    control: &Control,
) -> Result<Vec<Located>, Stop> {
    let (meter, mut found) = (&mut Meter::new(control), Vec::new());
    for target in multiples.monomials.vanishing.generators() {
        search(multiples, target, (0, 0), &mut found, meter)?;
    }
    for lead in torsion {
        for local in lead.valuation.iter().copied().enumerate() {
            search(multiples, &lead.monomial, local, &mut found, meter)?;
        }
    }
    Ok(found)
}

/// The least products that `target` divides, and their least multiples on the way to this valuation at this
/// coprime element. Each of these times a power of that element is cancelled.
///
/// Such a product has a factor for each variable that is still lacking, so the search branches on one.
fn search(
    multiples: &Multiples,
    target: &Monomial,
    (prime, goal): (usize, u64),
    found: &mut Vec<Located>,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let (monomials, mut seen) = (multiples.monomials, FxHashSet::default());
    let valuation = |h: &Lead| h.valuation.get(prime).map_or(0, |&v| v.min(goal));
    let mut stack: Vec<_> = multiples
        .starts
        .iter()
        .map(|g| (g.monomial.clone(), valuation(g)))
        .collect();
    while let Some((monomial, reached)) = stack.pop() {
        meter.charge(8 * multiples.factors.len())?;
        let (lacking, vanishes) = (
            (0..monomial.len()).find(|&x| monomial[x] < target[x]),
            monomials.vanishes(&monomial),
        );
        let helps = |h: &&Lead| {
            !vanishes && lacking.map_or(reached < goal && valuation(h) > 0, |x| h.monomial[x] > 0)
        };
        for h in multiples.factors.iter().filter(helps) {
            if monomial.total_degree() + h.monomial.total_degree() > MAX_DEGREE {
                return Err(Stop::DegreeLimit);
            }
            let product = (
                monomial.times(&h.monomial),
                goal.min(reached + valuation(h)),
            );
            if seen.insert(product.clone()) {
                stack.push(product);
            }
        }
        if vanishes || lacking.is_none() {
            found.push((monomials.degree(&monomial), Some(monomial)));
        }
    }
    Ok(())
}
