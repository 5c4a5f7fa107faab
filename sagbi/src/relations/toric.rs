//! The toric route, for principal rings and fields.
//!
//! Locally at one prime `p`, a leading term is a unit times `p^v X^a`, a monomial in one more
//! variable. So `I(Lt H)` is generated there by the Markov basis of the columns `(a, v)` and `(0, 1)`.
//! For a module, one more row counts its generators, and the moves of count 1 are its syzygies.

use rustc_hash::FxHashSet;
use sagbi_diophantine::{Error, Matrix, Options, markov_basis};
use sagbi_groebner_r::{Control, Stop};
use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

use super::{Located, leading_monomial};
use crate::leads::Leads;

/// Monomials that include the degrees of a generating set of the relations, up to `bound`, or `None`
/// if that takes more than `budget` steps.
pub(super) fn critical_monomials<R: Ring>(
    leads: &Leads<R>,
    bound: Option<u64>,
    budget: u64,
    control: &Control,
) -> Result<Option<Vec<Located>>, Stop> {
    let generators: Vec<_> = leads
        .algebra
        .iter()
        .chain(leads.module.iter().flatten())
        .collect();
    let mut found = Vec::new();
    let primes = leads.primes().max(1);
    for prime in 0..primes {
        let width = generators.len() + usize::from(leads.primes() > 0);
        let row = |entry: &dyn Fn(usize) -> u64, last: u64| -> Vec<u64> {
            (0..generators.len())
                .map(entry)
                .chain([last])
                .take(width)
                .collect()
        };
        let exponents = |x: usize| row(&|k| generators[k].element.lead[x].into(), 0);
        let mut rows: Vec<_> = (0..leads.ring.variables().len()).map(exponents).collect();
        if leads.primes() > 0 {
            rows.push(row(&|k| generators[k].valuation[prime], 1));
        }
        let stop = || control.check().is_err();
        let mut options = Options::new()
            .stop_when(&stop)
            .budget(budget)
            .minimal(false);
        if let Some(bound) = bound {
            options = options.truncate(&row(&|k| generators[k].element.degree, 0), bound);
        }
        if leads.module.is_some() {
            rows.push(row(&|k| u64::from(k >= leads.algebra.len()), 0));
            options = options.truncate(&rows[rows.len() - 1], 1);
        }
        let matrix = Matrix::from_rows(width, rows).expect("rows of one length");
        let Some(moves) = within_budget(markov_basis(&matrix, &options), control)? else {
            return Ok(None);
        };
        for entries in moves.sparse_rows() {
            let positive = entries
                .iter()
                .filter(|(k, e)| *k < generators.len() && *e > 0.into());
            let powers = positive.map(|(k, e)| (*k, u64::try_from(e).unwrap_or(u64::MAX)));
            if leads.module.is_none() || powers.clone().any(|(k, _)| k >= leads.algebra.len()) {
                found.push(leading_monomial(leads, powers));
            }
        }
    }
    Ok(vanishing_products(leads, budget, control)?.map(|more| [found, more].concat()))
}

/// The answer of the diophantine layer, or `None` if its budget ran out.
pub(crate) fn within_budget<T>(
    answer: Result<T, Error>,
    control: &Control,
) -> Result<Option<T>, Stop> {
    match answer {
        Ok(answer) => Ok(Some(answer)),
        Err(Error::OverBudget) => Ok(None),
        Err(error) => Err(control
            .check()
            .expect_err(&format!("a well-formed system: {error}"))),
    }
}

/// Monomials that include the least leads of power products that the modulus reduces.
fn vanishing_products<R: Ring>(
    leads: &Leads<R>,
    mut budget: u64,
    control: &Control,
) -> Result<Option<Vec<Located>>, Stop> {
    let mut found = Vec::new();
    for target in &leads.modulus {
        let mut stack: Vec<Monomial> = match &leads.module {
            Some(module) => module.iter().map(|g| g.element.lead.clone()).collect(),
            None => vec![Monomial::one(target.lead.len())],
        };
        let mut seen = FxHashSet::default();
        while let Some(monomial) = stack.pop() {
            control.check()?;
            let Some(left) = budget.checked_sub(8 * leads.algebra.len() as u64) else {
                return Ok(None);
            };
            budget = left;
            let lacking = (0..monomial.len()).find(|&x| monomial[x] < target.lead[x]);
            let Some(x) = lacking.filter(|_| leads.vanishing(&monomial).is_none()) else {
                found.push((leads.ring.degree(&monomial), Some(monomial)));
                continue;
            };
            for h in leads.algebra.iter().filter(|h| h.element.lead[x] > 0) {
                if monomial.total_degree() + h.element.lead.total_degree() > sagbi_poly::MAX_DEGREE
                {
                    return Err(Stop::DegreeLimit);
                }
                let product = monomial.times(&h.element.lead);
                if seen.insert(product.clone()) {
                    stack.push(product);
                }
            }
        }
    }
    Ok(Some(found))
}
