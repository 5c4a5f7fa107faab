//! Principal ideal domains: gcds, and the two demands of [`Ring`] derived from them.

use crate::Ring;

/// What a principal ideal domain with elements `E` offers beyond [`Ring`].
pub trait Principal<E> {
    /// `(g, s, t)` with `g = s * a + t * b` a common divisor of `a` and `b`. Either may be zero.
    fn bezout(&self, a: &E, b: &E) -> (E, E, E);

    /// `(q, r)` with `a = q * b + r`, for `b` not zero. The remainder is zero exactly if `b`
    /// divides `a`. If it depends only on `b` and on `a` modulo `b`, reduced bases are unique.
    fn div_rem(&self, a: &E, b: &E) -> (E, E);
}

/// [`Ring::ideal_membership`] for a principal ring.
pub fn ideal_membership<R: Ring + Principal<R::Elem>>(
    ring: &R,
    c: &R::Elem,
    generators: &[R::Elem],
) -> Option<Vec<R::Elem>> {
    let (cofactors, remainder) = reduce(ring, ring, c, generators);
    ring.is_zero(&remainder).then_some(cofactors)
}

/// [`Ring::syzygies`] for a principal ring: a basis of the module.
pub fn syzygies<R: Ring + Principal<R::Elem>>(ring: &R, elements: &[R::Elem]) -> Vec<Vec<R::Elem>> {
    let mut gcd = Gcd::new(ring, elements.len());
    let mut found = Vec::new();
    for (k, element) in elements.iter().enumerate() {
        let mut syzygy = vec![ring.zero(); elements.len()];
        if ring.is_zero(element) {
            syzygy[k] = ring.one();
            found.push(syzygy);
            continue;
        }
        let before = gcd.clone();
        gcd.include(ring, ring, k, element);
        if !ring.is_zero(&before.value) {
            let factor = ring.neg(&ring.div_rem(element, &gcd.value).0);
            for (entry, cofactor) in syzygy.iter_mut().zip(&before.cofactors) {
                *entry = ring.mul(cofactor, &factor);
            }
            syzygy[k] = ring.div_rem(&before.value, &gcd.value).0;
            found.push(syzygy);
        }
    }
    found
}

pub(crate) fn reduce<R: Ring>(
    ring: &R,
    gcds: &dyn Principal<R::Elem>,
    c: &R::Elem,
    generators: &[R::Elem],
) -> (Vec<R::Elem>, R::Elem) {
    let mut gcd = Gcd::new(ring, generators.len());
    for (k, generator) in generators.iter().enumerate() {
        gcd.include(ring, gcds, k, generator);
    }
    if ring.is_zero(&gcd.value) {
        return (gcd.cofactors, c.clone());
    }
    let unit = ring.normalizing_unit(&gcd.value);
    let (quotient, remainder) = gcds.div_rem(c, &ring.mul(&unit, &gcd.value));
    let quotient = ring.mul(&quotient, &unit);
    let cofactors = gcd.cofactors.iter().map(|a| ring.mul(a, &quotient));
    (cofactors.collect(), remainder)
}

/// The gcd of the entries of a list that were included so far, as a combination of them.
#[derive(Clone)]
struct Gcd<E> {
    value: E,
    cofactors: Vec<E>,
}

impl<E: Clone> Gcd<E> {
    fn new<R: Ring<Elem = E>>(ring: &R, length: usize) -> Self {
        Self {
            value: ring.zero(),
            cofactors: vec![ring.zero(); length],
        }
    }

    fn include<R: Ring<Elem = E>>(&mut self, ring: &R, gcds: &dyn Principal<E>, k: usize, a: &E) {
        if ring.is_zero(&self.value) {
            self.cofactors.fill(ring.zero());
            (self.value, self.cofactors[k]) = (a.clone(), ring.one());
        } else if !ring.is_zero(&gcds.div_rem(a, &self.value).1) {
            let (g, s, t) = gcds.bezout(&self.value, a);
            for cofactor in &mut self.cofactors[..k] {
                *cofactor = ring.mul(cofactor, &s);
            }
            (self.value, self.cofactors[k]) = (g, t);
        }
    }
}

/// [`Principal::bezout`] in a field.
pub(crate) fn field_bezout<R: Ring>(
    ring: &R,
    a: &R::Elem,
    b: &R::Elem,
) -> (R::Elem, R::Elem, R::Elem) {
    if ring.is_zero(a) {
        (b.clone(), ring.zero(), ring.one())
    } else {
        (a.clone(), ring.one(), ring.zero())
    }
}

/// The methods of [`Ring`] that follow from being [`Principal`].
macro_rules! principal_methods {
    () => {
        fn ideal_membership(
            &self,
            c: &Self::Elem,
            generators: &[Self::Elem],
        ) -> Option<Vec<Self::Elem>> {
            $crate::principal::ideal_membership(self, c, generators)
        }

        fn syzygies(&self, elements: &[Self::Elem]) -> Vec<Vec<Self::Elem>> {
            $crate::principal::syzygies(self, elements)
        }

        fn as_principal(&self) -> Option<&dyn $crate::Principal<Self::Elem>> {
            Some(self)
        }
    };
}
pub(crate) use principal_methods;
