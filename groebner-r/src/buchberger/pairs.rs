//! Generators of the syzygies of the leading terms.
//!
//! The syzygies of a list of terms are those of all but the last, and one more for each generator
//! of the colon ideal `(earlier terms) : (last term)`. Over a principal ring pairs generate it, and
//! the criteria of Gebauer and Möller apply to terms as they do to monomials over a field.

use sagbi_control::Stop;
use sagbi_control::unstable::{Meter, ascending};
use sagbi_poly::Monomial;
use sagbi_poly::unstable::divisor_mask;
use sagbi_ring_traits::Ring;

use super::element::{Element, divides};
use super::reduction::Reducer;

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

    /// The chain criterion: whether this follows from smaller relations of its elements with `new`.
    pub(crate) fn follows_from<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        elements: &[Element<R>],
        new: &Element<R>,
    ) -> bool {
        if !new.monomial.divides(&self.monomial) {
            return false;
        }
        let is_lower = |k: usize| {
            let lcm = (elements[k].monomial.iter().zip(new.monomial.iter())).map(|(a, b)| a.max(b));
            lcm.ne(self.monomial.iter())
        };
        match &self.kind {
            Kind::Pair(pair, multiple) => {
                let is_smaller = |&k: &usize| {
                    is_lower(k)
                        || !divides(ring, multiple, &lcm(ring, elements[k].lead(), new.lead()))
                };
                divides(ring, new.lead(), multiple) && pair.iter().all(is_smaller)
            }
            // One element alone is no relation, but waits to be reduced.
            Kind::Sum(parts) => {
                let is_multiple = |(k, c): &(usize, E)| {
                    divides(ring, new.lead(), &ring.mul(c, elements[*k].lead()))
                };
                parts.len() > 1
                    && parts.iter().all(|part| is_lower(part.0))
                    && parts.iter().all(is_multiple)
            }
        }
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

/// The relations between element `last` and `earlier` ones over a principal ring, but for what
/// follows from `f * g = g * f`, which always reduces to zero.
pub(crate) fn pairs<R: Ring>(
    reducer: &Reducer<R>,
    earlier: &[usize],
    last: usize,
    meter: &mut Meter,
) -> Result<Vec<Relation<R::Elem>>, Stop> {
    let (ring, new) = (reducer.ring.coefficients(), &reducer.elements[last]);
    let mut pairs = Vec::new();
    for &k in earlier {
        meter.charge(8 + new.monomial.len() / 2)?;
        let old = &reducer.elements[k];
        let monomial = old.monomial.lcm(&new.monomial);
        let multiple = lcm(ring, old.lead(), new.lead());
        let degree = monomial.total_degree();
        let is_product = degree == old.monomial.total_degree() + new.monomial.total_degree()
            && (ring.is_field() || divides(ring, &ring.mul(old.lead(), new.lead()), &multiple));
        pairs.push(Pair {
            mask: divisor_mask(&monomial),
            monomial,
            degree,
            multiple,
            is_product,
        });
    }
    let key = |k: usize| (pairs[k].degree, !pairs[k].is_product);
    let order = ascending(pairs.len(), &|j, k| key(j).cmp(&key(k)));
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
        kind: Kind::Pair([earlier[k], last], pairs[k].multiple.clone()),
    };
    Ok(minimal.into_iter().map(relation).collect())
}
