//! Minimal relations among leading terms.

use rustc_hash::{FxHashMap, FxHashSet};
use sagbi_control::internal::{Meter, grouped, guard, parallel};
use sagbi_control::{Control, Stop};
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

use crate::Subalgebra;
use crate::element::Element;
use crate::quotient::Quotient;
use crate::reduction::{Candidate, Matrix};
use crate::selection::{in_order_of_preference, needed};

/// Generators of `I(Lt H)` up to the bound of `control`, of which none can be left out. They ascend by degree, and each
/// has all its terms at one monomial.
pub(super) fn minimal_relations<R: Ring>(
    ring: &PolyRing<R>,
    basis: &[Poly<R>],
    leads: &[Monomial],
    control: &Control,
) -> Result<Vec<Poly<R>>, Stop> {
    let term = |(f, lead): (&Poly<R>, &Monomial)| ring.term(lead, f.coefficients()[0].clone());
    let initial = Subalgebra::new(ring, basis.iter().zip(leads).map(term));
    let found = initial.leading_relations(control);
    if let Some(stop) = found.stop().filter(|&stop| stop != Stop::MaxDegree) {
        return Err(stop);
    }
    let mut relations = found.so_far();
    // Without valuations, two vertices may give the same power product.
    relations.retain(|p| !p.is_zero());
    // With units, the relations at a monomial join the connected sets of its factorizations, and so are all needed.
    if !basis
        .iter()
        .all(|f| ring.coefficients().is_unit(&f.coefficients()[0]))
    {
        let words = relations
            .iter()
            .map(|p| p.terms().map(|(word, _)| word).collect());
        let fibres = Fibres::new(words.collect(), leads, ring.grading());
        let quotient = &Quotient::new(initial.generator_ring(), &[]);
        let select = |same: &Vec<usize>| needed_at(same, &relations, &fibres, quotient, control);
        relations = guard(control, || {
            parallel::try_map(&fibres.groups, control, select)
        })?
        .concat();
    }
    Ok(relations.iter().map(Poly::normalized).collect())
}

/// Those of the relations at one monomial that neither each other nor the multiples of lower ones give.
fn needed_at<R: Ring>(
    same: &[usize],
    relations: &[Poly<R>],
    fibres: &Fibres,
    quotient: &Quotient<R>,
    control: &Control,
) -> Result<Vec<Poly<R>>, Stop> {
    let multiple = |(k, by): (usize, Monomial)| {
        let product =
            relations[k].map_terms(&quotient.ring, |word, c| (word.times(&by), c.clone()));
        Element::untracked(&product).map(Candidate::Given)
    };
    let multiples = fibres.multiples(same, &mut Meter::new(control))?;
    let mut lower = Matrix::new(quotient, control);
    lower.absorb(&Vec::from_iter(multiples.into_iter().filter_map(multiple)))?;
    let offered = Vec::from_iter(same.iter().map(|&k| relations[k].clone()));
    Ok(needed(
        quotient.coefficients(),
        lower,
        &in_order_of_preference(&offered),
    )?
    .0)
}

/// The relations by their words, which are the factorizations of their monomials.
struct Fibres {
    words: Vec<Vec<Monomial>>,
    /// The relations at each monomial, ascending by degree.
    groups: Vec<Vec<usize>>,
    /// For the first and the last factor of a word, its relation and its place there.
    by_ends: FxHashMap<[usize; 2], Vec<(usize, usize)>>,
}

fn factors(word: &Monomial) -> Vec<usize> {
    (0..word.len()).filter(|&j| word[j] > 0).collect()
}

impl Fibres {
    fn new(words: Vec<Vec<Monomial>>, leads: &[Monomial], grading: &[u32]) -> Self {
        let (mut groups, mut by_ends) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for (k, own) in words.iter().enumerate() {
            let exponent = |x: usize| {
                own[0]
                    .iter()
                    .zip(leads)
                    .map(|(&e, lead)| u64::from(e) * u64::from(lead[x]))
                    .sum()
            };
            let monomial: Vec<u64> = (0..grading.len()).map(exponent).collect();
            let degree: u64 = monomial
                .iter()
                .zip(grading)
                .map(|(e, &d)| e * u64::from(d))
                .sum();
            groups.push(((degree, monomial), k));
            for (place, word) in own.iter().enumerate() {
                let all = factors(word);
                by_ends
                    .entry([all[0], all[all.len() - 1]])
                    .or_default()
                    .push((k, place));
            }
        }
        let groups = grouped(groups)
            .into_iter()
            .map(|(_, group)| group)
            .collect();
        Self {
            words,
            groups,
            by_ends,
        }
    }

    /// The multiples of lower relations that common words connect with those of one group. No others can help to
    /// give these.
    fn multiples(&self, same: &[usize], meter: &mut Meter) -> Result<Vec<(usize, Monomial)>, Stop> {
        let mut waiting = Vec::from_iter(same.iter().flat_map(|&k| &self.words[k]).cloned());
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some(word) = waiting.pop() {
            if !seen.insert(word.clone()) {
                continue;
            }
            let all = factors(&word);
            let ends = (0..all.len()).flat_map(|j| (0..=j).map(move |i| [i, j]));
            let ends = ends.filter_map(|ends| self.by_ends.get(&ends.map(|j| all[j])));
            for &(k, place) in ends.flatten() {
                meter.charge(2 + word.len() / 8)?;
                let Some(by) = word
                    .quotient(&self.words[k][place])
                    .filter(|by| !by.is_one())
                else {
                    continue;
                };
                waiting.extend(self.words[k].iter().map(|other| other.times(&by)));
                // Each multiple is met once at each of its words.
                found.extend((place == 0).then_some((k, by)));
            }
        }
        Ok(found)
    }
}
