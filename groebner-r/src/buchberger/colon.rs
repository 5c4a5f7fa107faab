//! The relations of a new element over a ring that is not principal, where pairs are not enough.
//!
//! At a common multiple `m`, the coefficients of the colon ideal are `(c_1, ..., c_n) : c`, for `c`
//! the new leading coefficient and `c_j` those of the elements that divide `m`. If locally one of
//! `c_j` and `c` always divides the other, as in a Dedekind domain, then `c_j` adds only `(c_j) : c`
//! and a pair accounts for it. The other elements are combined in every way that enlarges their ideal.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use sagbi_control::Stop;
use sagbi_control::unstable::{Arrange, Meter};
use sagbi_poly::unstable::divisor_mask;
use sagbi_poly::{Monomial, MonomialIdeal};
use sagbi_ring_traits::Ring;

use super::lead_ideals::{Lead, LeadIdeal};
use super::pairs::{Kind, Relation};
use super::reduction::Reducer;

/// What is to be tried at a common multiple.
#[derive(Default)]
struct Visit {
    /// The elements that make a pair there.
    partners: Vec<usize>,
    /// Whether to combine all elements for which pairs are not enough.
    combines: bool,
}

/// Elements among `earlier` whose leading terms have the same colon ideal by that of `new` as all.
///
/// The colon ideal depends only on the least common multiples of their leading terms with the new monomial. So an
/// element is left out if the others generate its multiple.
fn sufficient<R: Ring>(
    reducer: &mut Reducer<R>,
    earlier: &[usize],
    new: usize,
    meter: &mut Meter,
) -> Result<Vec<usize>, Stop> {
    let (elements, leads) = (&reducer.elements, &reducer.leads);
    let multiple = |&k: &usize| (elements[new].monomial.lcm(&elements[k].monomial), k);
    let mut multiples = Vec::from_iter(earlier.iter().map(multiple));
    multiples.arrange_by_key(|(monomial, k)| (monomial.total_degree(), Reverse(*k)));
    let mut kept: Vec<(u64, Monomial, usize)> = Vec::new();
    for (monomial, k) in multiples {
        meter.charge(20 + kept.len())?;
        let (bits, mut ideal) = (divisor_mask(&monomial), LeadIdeal::ZERO);
        for (mask, lower, j) in &kept {
            if mask & !bits == 0 && lower.divides(&monomial) {
                ideal = reducer.ideals.sum(ideal, leads[*j], meter)?;
            }
        }
        if reducer.ideals.sum(ideal, leads[k], meter)? != ideal {
            kept.push((bits, monomial, k));
        }
    }
    kept.arrange_by_key(|(.., k)| *k);
    Ok(kept.into_iter().map(|(.., k)| k).collect())
}

/// The relations between element `new` and `earlier` ones, but for what follows from
/// `f * g = g * f`, which always reduces to zero.
pub(crate) fn relations<R: Ring>(
    reducer: &mut Reducer<R>,
    earlier: &[usize],
    new: usize,
    meter: &mut Meter,
) -> Result<Vec<Relation<R::Elem>>, Stop> {
    let sufficient = sufficient(reducer, earlier, new, meter)?;
    let Reducer {
        elements,
        ideals,
        leads,
        ring,
        ..
    } = reducer;
    let own = &elements[new].monomial;
    let place = |monomial: Monomial| (monomial.total_degree(), monomial);
    let mut frontier: BTreeMap<_, Visit> = BTreeMap::new();
    // The terms of the colon ideal so far, each times the new leading monomial, and the monomials at which it has all coefficients.
    let (mut terms, mut full) = (
        Vec::<(u64, Monomial, Lead)>::new(),
        MonomialIdeal::new(own.len(), []),
    );
    let (mut others, mut relations) = (Vec::new(), Vec::new());
    for k in sufficient {
        meter.charge(40)?;
        if ideals
            .quotient(vec![leads[k]], leads[new], meter)?
            .is_comparable
        {
            let visit = frontier.entry(place(own.lcm(&elements[k].monomial)));
            visit.or_default().partners.push(k);
        } else {
            others.push(k);
        }
    }
    frontier.entry(place(own.clone())).or_default().combines = true;
    while let Some(((_, monomial), visit)) = frontier.pop_first() {
        meter.charge(10 + full.generators().len() / 8)?;
        if full.contains(&monomial) {
            continue;
        }
        meter.charge(50 + (terms.len() + earlier.len()) / 4)?;
        let shift = monomial.quotient(own).expect("a multiple");
        let (bits, shift_bits) = (divisor_mask(&monomial), divisor_mask(&shift));
        let below = terms
            .iter()
            .filter(|(mask, m, _)| mask & !bits == 0 && m.divides(&monomial));
        let products = (earlier.iter()).filter(|&&k| elements[k].divides(&shift, shift_bits));
        let mut known = LeadIdeal::ZERO;
        for lead in below.map(|term| term.2).chain(products.map(|&k| leads[k])) {
            known = ideals.sum(known, lead, meter)?;
        }
        let mut sets: Vec<Vec<usize>> = visit.partners.iter().map(|&k| vec![k]).collect();
        let mut ideal = None;
        if visit.combines && known != LeadIdeal::ALL {
            let inside = (others.iter().copied()).filter(|&k| elements[k].divides(&monomial, bits));
            let (spanned, mut set) = ideals.span(&inside.collect::<Vec<_>>(), leads, meter)?;
            set.arrange_by(|&j, &k| leads[j].cmp(&leads[k]));
            ideal = Some(spanned);
            sets.push(set);
        }
        for set in sets {
            let generators = set.iter().map(|&k| leads[k]).collect();
            for (last, syzygy) in &ideals.quotient(generators, leads[new], meter)?.generators {
                let larger = ideals.sum(known, *last, meter)?;
                if std::mem::replace(&mut known, larger) != larger {
                    let parts = set.iter().copied().chain([new]).zip(syzygy.iter().cloned());
                    let parts = parts.filter(|(_, c)| !ring.coefficients().is_zero(c));
                    let (kind, monomial) = (Kind::Sum(parts.collect()), monomial.clone());
                    terms.push((bits, monomial.clone(), *last));
                    relations.push(Relation { monomial, kind });
                }
            }
        }
        if known == LeadIdeal::ALL {
            full.insert(monomial);
        } else if let Some(ideal) = ideal {
            meter.charge(8 * others.len())?;
            for &k in &others {
                let multiple = monomial.lcm(&elements[k].monomial);
                if !full.contains(&multiple) && ideals.sum(ideal, leads[k], meter)? != ideal {
                    frontier.entry(place(multiple)).or_default().combines = true;
                }
            }
        }
    }
    Ok(relations)
}
