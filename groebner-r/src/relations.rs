//! Generators of the syzygies of the leading terms.
//!
//! The syzygies of a list of terms are those of all but the last, and one more for each generator
//! of the colon ideal `(earlier terms) : (last term)`. Over a principal ring pairs generate it, and
//! the criteria of Gebauer and Möller apply to terms as they do to monomials over a field.

use std::collections::BTreeSet;

use sagbi_poly::Monomial;
use sagbi_ring_traits::Ring;

use crate::Stop;
use crate::element::{Element, divides, generates, leads, mask, sort_indices, spanning};
use crate::meter::{IDEAL_QUERY, Meter};

/// A combination of elements, all shifted to lead with one padded monomial.
#[derive(Clone)]
pub(crate) struct Relation<E> {
    pub(crate) monomial: Monomial,
    pub(crate) kind: Kind<E>,
}

#[derive(Clone)]
pub(crate) enum Kind<E> {
    /// Two elements, and the least common multiple of their leading coefficients.
    Pair([usize; 2], E),
    /// Elements with their factors.
    Sum(Vec<(usize, E)>),
}

impl<E: Clone> Relation<E> {
    /// The elements with their factors.
    pub(crate) fn parts<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        elements: &[Element<R>],
    ) -> Vec<(usize, E)> {
        match &self.kind {
            Kind::Sum(parts) => parts.clone(),
            &Kind::Pair([j, k], ref multiple) => {
                let (a, b) = (elements[j].lead(), elements[k].lead());
                let factors = if ring.is_field() {
                    ring.pseudo_divide(a, b)
                } else {
                    ring.divide(multiple, a).zip(ring.divide(multiple, b))
                };
                let (s, t) = factors.expect("a common multiple");
                vec![(j, s), (k, ring.neg(&t))]
            }
        }
    }

    /// The most by which the sugar of an element exceeds its degree.
    pub(crate) fn excess<R: Ring>(&self, elements: &[Element<R>]) -> u64 {
        match &self.kind {
            Kind::Pair([j, k], _) => elements[*j].excess.max(elements[*k].excess),
            Kind::Sum(parts) => parts
                .iter()
                .fold(0, |most, part| most.max(elements[part.0].excess)),
        }
    }

    /// The chain criterion: whether this is a pair that follows from two smaller ones with `new`.
    pub(crate) fn follows_from<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        elements: &[Element<R>],
        new: &Element<R>,
    ) -> bool {
        let Kind::Pair(pair, multiple) = &self.kind else {
            return false;
        };
        let is_smaller = |&k: &usize| {
            let old = &elements[k];
            old.monomial.lcm(&new.monomial) != self.monomial
                || !divides(ring, multiple, &lcm(ring, old.lead(), new.lead()))
        };
        new.monomial.divides(&self.monomial)
            && divides(ring, new.lead(), multiple)
            && pair.iter().all(is_smaller)
    }
}

/// A least common multiple in a principal ring.
fn lcm<R: Ring>(ring: &R, a: &R::Elem, b: &R::Elem) -> R::Elem {
    match ring.as_principal() {
        _ if ring.is_field() => ring.one(),
        _ if divides(ring, a, b) => b.clone(),
        _ if divides(ring, b, a) => a.clone(),
        Some(gcds) => ring.mul(a, &gcds.div_rem(b, &gcds.bezout(a, b).0).0),
        None => unreachable!("pairs are made over principal rings only"),
    }
}

/// The least common multiple of two leading terms.
struct Pair<E> {
    monomial: Monomial,
    mask: u64,
    degree: u64,
    multiple: E,
    is_product: bool,
}

/// The search for the relations between element `new` and `earlier` ones. It leaves out what follows
/// from `f * g = g * f`, which always reduces to zero.
pub(crate) struct Colon<'a, R: Ring> {
    pub(crate) ring: &'a R,
    pub(crate) elements: &'a [Element<R>],
    pub(crate) earlier: &'a [usize],
    pub(crate) new: usize,
}

impl<R: Ring> Colon<'_, R> {
    pub(crate) fn relations(&self, meter: &mut Meter) -> Result<Vec<Relation<R::Elem>>, Stop> {
        if self.ring.as_principal().is_some() {
            self.pairs(meter)
        } else {
            self.saturated_sets(meter)
        }
    }

    fn pairs(&self, meter: &mut Meter) -> Result<Vec<Relation<R::Elem>>, Stop> {
        let (ring, new) = (self.ring, &self.elements[self.new]);
        let mut pairs = Vec::new();
        for &k in self.earlier {
            meter.charge(10)?;
            let old = &self.elements[k];
            let monomial = old.monomial.lcm(&new.monomial);
            let multiple = lcm(ring, old.lead(), new.lead());
            let degree = monomial.total_degree();
            let is_product = degree == old.monomial.total_degree() + new.monomial.total_degree()
                && (ring.is_field() || divides(ring, &ring.mul(old.lead(), new.lead()), &multiple));
            pairs.push(Pair {
                mask: mask(&monomial),
                monomial,
                degree,
                multiple,
                is_product,
            });
        }
        let mut order: Vec<usize> = (0..pairs.len()).collect();
        let key = |k: usize| (pairs[k].degree, !pairs[k].is_product);
        sort_indices(&mut order, &|j, k| key(j).cmp(&key(k)));
        let covers = |j: usize, k: usize| {
            let (a, b) = (&pairs[j], &pairs[k]);
            a.mask & !b.mask == 0
                && a.monomial.divides(&b.monomial)
                && divides(ring, &a.multiple, &b.multiple)
        };
        let mut minimal: Vec<usize> = Vec::new();
        for k in order {
            meter.charge(minimal.len() / 2)?;
            if !minimal.iter().any(|&j| covers(j, k)) {
                minimal.retain(|&j| !covers(k, j));
                minimal.push(k);
            }
        }
        minimal.retain(|&k| !pairs[k].is_product);
        let relation = |k: usize| Relation {
            monomial: pairs[k].monomial.clone(),
            kind: Kind::Pair([self.earlier[k], self.new], pairs[k].multiple.clone()),
        };
        Ok(minimal.into_iter().map(relation).collect())
    }

    /// Walks up the common multiples. A step matters only if it enlarges the ideal of the leading
    /// coefficients, and none does once the colon ideal is everything.
    fn saturated_sets(&self, meter: &mut Meter) -> Result<Vec<Relation<R::Elem>>, Stop> {
        let (ring, elements) = (self.ring, self.elements);
        let new = &elements[self.new];
        let mut frontier = BTreeSet::from([(0, new.monomial.clone())]);
        let mut colon: Vec<(Monomial, R::Elem)> = Vec::new();
        let mut relations = Vec::new();
        while let Some((_, monomial)) = frontier.pop_first() {
            meter.charge(10 + colon.len())?;
            let below = colon.iter().filter(|(m, _)| m.divides(&monomial));
            let mut known: Vec<R::Elem> = below.map(|(_, c)| c.clone()).collect();
            if known.iter().any(|c| ring.is_one(c)) {
                continue;
            }
            let bits = mask(&monomial);
            let (inside, outside): (Vec<usize>, Vec<usize>) =
                (self.earlier.iter()).partition(|&&k| elements[k].divides(&monomial, bits));
            meter.charge(IDEAL_QUERY * (self.earlier.len() + 5))?;
            let shift = monomial.quotient(&new.monomial).expect("a multiple");
            let products = inside
                .iter()
                .filter(|&&k| elements[k].monomial.divides(&shift));
            known.extend(products.map(|&k| elements[k].lead().clone()));
            let mut members = spanning(ring, elements, &inside);
            let ideal = leads(elements, &members);
            let is_inside = generates(ring, &ideal, new.lead());
            members.push(self.new);
            for syzygy in self.coefficient_syzygies(&ideal, is_inside) {
                let last = syzygy[ideal.len()].clone();
                if !ring.is_zero(&last) && !generates(ring, &known, &last) {
                    let parts = members.iter().copied().zip(syzygy);
                    let kind = Kind::Sum(parts.filter(|(_, c)| !ring.is_zero(c)).collect());
                    let monomial = monomial.clone();
                    colon.push((monomial.clone(), last.clone()));
                    relations.push(Relation { monomial, kind });
                    known.push(last);
                }
            }
            if is_inside {
                colon.push((monomial, ring.one()));
                continue;
            }
            for k in outside {
                if !generates(ring, &ideal, elements[k].lead()) {
                    let multiple = monomial.lcm(&elements[k].monomial);
                    frontier.insert((multiple.total_degree(), multiple));
                }
            }
        }
        Ok(relations)
    }

    /// Syzygies of `ideal` and the new leading coefficient, whose last entries generate all that occur.
    fn coefficient_syzygies(&self, ideal: &[R::Elem], is_inside: bool) -> Vec<Vec<R::Elem>> {
        let lead = self.elements[self.new].lead();
        if is_inside && let Some(mut syzygy) = self.ring.ideal_membership(lead, ideal) {
            syzygy.push(self.ring.neg(&self.ring.one()));
            return vec![syzygy];
        }
        self.ring
            .syzygies(&[ideal, std::slice::from_ref(lead)].concat())
    }
}
