//! The two demands of the paper: membership and syzygies.

use super::{Case, Sampler, Violation};
use crate::Ring;

/// Up to four generators, often with a common factor or a repeat.
fn generators<R: Ring>(sampler: &mut Sampler<R>) -> Vec<R::Elem> {
    let length = sampler.below(5);
    let mut list = sampler.list(length);
    match sampler.below(4) {
        0 => {
            let common = sampler.small();
            list.iter_mut()
                .for_each(|c| *c = sampler.ring.mul(c, &common));
        }
        1 if length > 1 => list[0] = list[length - 1].clone(),
        _ => {}
    }
    list
}

pub(super) fn membership<R: Ring>(sampler: &mut Sampler<R>) -> Result<(), Violation> {
    let generators = generators(sampler);
    membership_in(sampler, &generators)
}

/// Membership and syzygies for a list of this length. All its elements but two are multiples of one element. That
/// keeps the work small in any ring, while those two are still needed wherever they stand.
pub(super) fn long_list<R: Ring>(sampler: &mut Sampler<R>, length: usize) -> Result<(), Violation> {
    let (ring, common) = (sampler.ring, sampler.term());
    let mut list = Vec::from_iter((0..length).map(|_| ring.mul(&common, &sampler.term())));
    for place in [sampler.below(length), length - 1] {
        list[place] = sampler.small();
    }
    membership_in(sampler, &list)?;
    let mut known = Vec::new();
    for k in 1..length {
        for pair in ring.syzygies(&list[k - 1..=k]) {
            let mut syzygy = vec![ring.zero(); length];
            syzygy.splice(k - 1..=k, pair);
            known.push(syzygy);
        }
    }
    syzygies_of(sampler, &list, known)
}

fn membership_in<R: Ring>(
    sampler: &mut Sampler<R>,
    generators: &[R::Elem],
) -> Result<(), Violation> {
    let ring = sampler.ring;
    let member = ring.dot(&sampler.list(generators.len()), generators);
    for (c, is_planted) in [
        (member, true),
        (ring.zero(), true),
        (sampler.small(), false),
    ] {
        let elements = [std::slice::from_ref(&c), generators].concat();
        let case = Case(ring, &elements);
        let gives = |cofactors: &[R::Elem], c: &R::Elem| {
            cofactors.len() == generators.len() && ring.dot(cofactors, generators) == *c
        };
        let found = ring.ideal_membership(&c, generators);
        case.require(
            "a combination of the generators is a member",
            found.is_some() || !is_planted,
        )?;
        case.require(
            "cofactors give the member",
            found.iter().all(|found| gives(found, &c)),
        )?;
        let (cofactors, remainder) = ring.reduce(&c, generators);
        case.require(
            "reduce gives cofactors and a remainder",
            gives(&cofactors, &ring.sub(&c, &remainder)),
        )?;
        case.require(
            "reduce leaves zero exactly of members",
            ring.is_zero(&remainder) == found.is_some(),
        )?;
    }
    Ok(())
}

pub(super) fn generators_and_remainders<R: Ring>(
    sampler: &mut Sampler<R>,
) -> Result<(), Violation> {
    let (ring, mut elements) = (sampler.ring, generators(sampler));
    elements.push(sampler.small());
    let (case, (c, given)) = (
        Case(ring, &elements),
        elements.split_last().expect("one was pushed"),
    );
    let remainder = ring.remainder(c, given);
    case.require(
        "remainder is that of reduce",
        remainder == ring.reduce(c, given).1,
    )?;
    let (preferred, holds) = (
        ring.ideal_generators(given),
        |ideal: &[R::Elem], list: &[R::Elem]| {
            list.iter()
                .all(|c| ring.ideal_membership(c, ideal).is_some())
        },
    );
    case.require(
        "ideal_generators keeps the ideal, and has no zero",
        holds(&preferred, given) && holds(given, &preferred) && !preferred.contains(&ring.zero()),
    )
}

pub(super) fn syzygies<R: Ring>(sampler: &mut Sampler<R>) -> Result<(), Violation> {
    let (elements, known) = planted(sampler);
    syzygies_of(sampler, &elements, known)
}

/// The syzygies of `elements` must be sound, and must generate the `known` ones and all that are found in other ways.
fn syzygies_of<R: Ring>(
    sampler: &mut Sampler<R>,
    elements: &[R::Elem],
    mut known: Vec<Vec<R::Elem>>,
) -> Result<(), Violation> {
    let ring = sampler.ring;
    let case = Case(ring, elements);
    let found = ring.syzygies(elements);
    let is_syzygy =
        |s: &Vec<R::Elem>| s.len() == elements.len() && ring.is_zero(&ring.dot(s, elements));
    case.require("syzygies sum to zero", found.iter().all(is_syzygy))?;

    // Membership finds syzygies too: those that end in a small multiplier.
    if let Some((last, others)) = elements.split_last() {
        let small = (1..8).map(|n| ring.integer(&n.into()));
        for multiplier in small.chain(sampler.list(6)).chain(others.iter().cloned()) {
            if let Some(mut syzygy) = ring.ideal_membership(&ring.mul(&multiplier, last), others) {
                syzygy.push(ring.neg(&multiplier));
                known.push(syzygy);
            }
        }
    }
    let reversed = |list: &[R::Elem]| list.iter().rev().cloned().collect::<Vec<_>>();
    known.extend(
        ring.syzygies(&reversed(elements))
            .iter()
            .map(|syzygy| reversed(syzygy))
            .filter(is_syzygy),
    );
    case.require(
        "syzygies generate all syzygies",
        generate(ring, found, known, elements.len()),
    )
}

/// A list, and syzygies that it has by construction.
fn planted<R: Ring>(sampler: &mut Sampler<R>) -> (Vec<R::Elem>, Vec<Vec<R::Elem>>) {
    let ring = sampler.ring;
    match sampler.below(3) {
        0 => {
            let mut list = generators(sampler);
            let mut syzygy = sampler.list(list.len());
            list.push(ring.dot(&syzygy, &list));
            syzygy.push(ring.neg(&ring.one()));
            (list, vec![syzygy])
        }
        // The rows of a matrix are syzygies of its minors, and seldom sums of syzygies of pairs.
        1 => {
            let (a, b) = (sampler.list(3), sampler.list(3));
            let minor =
                |j: usize, k: usize| ring.sub(&ring.mul(&a[j], &b[k]), &ring.mul(&a[k], &b[j]));
            (vec![minor(1, 2), minor(2, 0), minor(0, 1)], vec![a, b])
        }
        _ => (generators(sampler), Vec::new()),
    }
}

/// Whether `vectors` generate each of `targets`. It clears one coordinate after another, keeping
/// the combinations of `vectors` that vanish there. A yes is certain. A no shows that the syzygies
/// are incomplete, either those under test or those of a coordinate.
fn generate<R: Ring>(
    ring: &R,
    mut vectors: Vec<Vec<R::Elem>>,
    mut targets: Vec<Vec<R::Elem>>,
    length: usize,
) -> bool {
    for k in (0..length).rev() {
        let (mut pivots, mut cleared) = (Vec::new(), Vec::new());
        for vector in vectors {
            match clear(ring, &pivots, &vector, k) {
                Some(rest) => cleared.push(rest),
                None => pivots.push(vector),
            }
        }
        let Some(rests) = targets.iter().map(|v| clear(ring, &pivots, v, k)).collect() else {
            return false;
        };
        for syzygy in ring.syzygies(&column(&pivots, k)) {
            cleared.push(
                (0..k)
                    .map(|j| ring.dot(&syzygy, &column(&pivots, j)))
                    .collect(),
            );
        }
        (vectors, targets) = (cleared, rests);
    }
    true
}

/// The entries before `k` of `vector` less the combination of `pivots` that agrees with it at `k`.
fn clear<R: Ring>(
    ring: &R,
    pivots: &[Vec<R::Elem>],
    vector: &[R::Elem],
    k: usize,
) -> Option<Vec<R::Elem>> {
    let factors = ring.ideal_membership(&vector[k], &column(pivots, k))?;
    let entry = |j: usize| ring.sub(&vector[j], &ring.dot(&factors, &column(pivots, j)));
    Some((0..k).map(entry).collect())
}

fn column<E: Clone>(vectors: &[Vec<E>], k: usize) -> Vec<E> {
    vectors.iter().map(|vector| vector[k].clone()).collect()
}
