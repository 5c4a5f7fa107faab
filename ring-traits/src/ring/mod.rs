//! The trait that every layer is written against, with the traits that a ring may offer beside it.
//!
//! GF(p) is here too, since those traits speak of images modulo primes. All other rings are built on this module.

pub(crate) mod coordinates;
pub(crate) mod gcd;
pub(crate) mod modular;
pub(crate) mod prime_field;
pub mod principal;

use std::fmt::{Debug, Display};

use crate::{Coordinates, Int, Modular, Principal};

/// A noetherian integral domain in which ideal membership and syzygies can be computed.
///
/// The ring is an object that does the arithmetic on plain elements, so a modulus can be chosen at
/// run time. Its `Display` is its name, such as `GF(7)`. Seven methods are required; the others
/// have defaults that are correct for every ring, and are overridden for speed or canonical output.
pub trait Ring: Clone + PartialEq + Debug + Display + Send + Sync + 'static {
    /// An element in canonical form: `==` must be equality in the ring.
    type Elem: Clone + PartialEq + Debug + Send + Sync + 'static;

    /// The image of an integer.
    fn integer(&self, n: &Int) -> Self::Elem;

    /// `a + b`.
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// `-a`.
    fn neg(&self, a: &Self::Elem) -> Self::Elem;

    /// `a * b`.
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// One cofactor for each generator, with `c = Σ cofactor * generator`, or `None` if `c` is not
    /// in the ideal. The generators may be none, zero or repeated.
    fn ideal_membership(
        &self,
        c: &Self::Elem,
        generators: &[Self::Elem],
    ) -> Option<Vec<Self::Elem>>;

    /// Generators of the module of all `s` with `Σ s[i] * elements[i] = 0`.
    fn syzygies(&self, elements: &[Self::Elem]) -> Vec<Vec<Self::Elem>>;

    /// `a` as text with explicit `*` and `^`, and no brackets around the whole.
    fn format(&self, a: &Self::Elem) -> String;

    /// The elements that have names in text, such as `i`.
    fn named_elements(&self) -> Vec<(String, Self::Elem)> {
        Vec::new()
    }

    /// The ring as a principal ideal domain, if it is one that can compute gcds.
    fn as_principal(&self) -> Option<&dyn Principal<Self::Elem>> {
        None
    }

    /// The images of its elements modulo primes, if the ring offers them.
    fn as_modular(&self) -> Option<&dyn Modular<Self::Elem>> {
        None
    }

    /// The ring as a free module over polynomials with plain numbers as coefficients, if it is one.
    fn as_coordinates(&self) -> Option<&dyn Coordinates<Self::Elem>> {
        None
    }

    /// Whether every element but zero is a unit. A field also implements [`Ring::as_principal`].
    fn is_field(&self) -> bool {
        false
    }

    /// `0`.
    fn zero(&self) -> Self::Elem {
        self.integer(&Int::ZERO)
    }

    /// `1`.
    fn one(&self) -> Self::Elem {
        self.integer(&Int::ONE)
    }

    /// Whether `a = 0`.
    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == self.zero()
    }

    /// Whether `a = 1`.
    fn is_one(&self, a: &Self::Elem) -> bool {
        *a == self.one()
    }

    /// Whether `a` has an inverse.
    fn is_unit(&self, a: &Self::Elem) -> bool {
        if self.is_field() {
            return !self.is_zero(a);
        }
        self.divide(&self.one(), a).is_some()
    }

    /// `a - b`.
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.add(a, &self.neg(b))
    }

    /// `a^exponent`.
    fn pow(&self, a: &Self::Elem, exponent: u64) -> Self::Elem {
        let mut power = self.one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, a);
            }
        }
        power
    }

    /// `Σ a[i] * b[i]`.
    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        let mut sum = self.zero();
        for (a, b) in a.iter().zip(b) {
            self.add_product(&mut sum, a, b);
        }
        sum
    }

    /// `a / b`, if `b` is not zero and divides `a`.
    fn divide(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem> {
        if self.is_zero(b) {
            return None;
        }
        match self.as_principal() {
            Some(principal) => {
                let (quotient, remainder) = principal.div_rem(a, b);
                self.is_zero(&remainder).then_some(quotient)
            }
            None => self.ideal_membership(a, std::slice::from_ref(b))?.pop(),
        }
    }

    /// Cofactors and a remainder with `c = Σ cofactor * generator + remainder`, the remainder being
    /// zero exactly if `c` is in the ideal. A small remainder keeps coefficients from growing.
    ///
    /// Without [`Ring::as_principal`], the default derives a remainder modulo a single generator from the
    /// cofactors of ideal membership, and it is as small as they are. Modulo several, it leaves `c` as it is.
    fn reduce(&self, c: &Self::Elem, generators: &[Self::Elem]) -> (Vec<Self::Elem>, Self::Elem) {
        if let Some(gcds) = self.as_principal() {
            return principal::reduce(self, gcds, c, generators);
        }
        if let Some(cofactors) = self.ideal_membership(c, generators) {
            return (cofactors, self.zero());
        }
        if let [only] = generators
            && !self.is_zero(only)
            && let Some(quotient) = gcd::near_quotient(self, c, only)
        {
            let remainder = self.sub(c, &self.mul(&quotient, only));
            return (vec![quotient], remainder);
        }
        (vec![self.zero(); generators.len()], c.clone())
    }

    /// The remainder of [`Ring::reduce`], without the cost of cofactors.
    fn remainder(&self, c: &Self::Elem, generators: &[Self::Elem]) -> Self::Elem {
        self.reduce(c, generators).1
    }

    /// Other generators of the same ideal, none of them zero: few and small ones, the simplest first.
    fn ideal_generators(&self, generators: &[Self::Elem]) -> Vec<Self::Elem> {
        let mut kept: Vec<Self::Elem> = Vec::new();
        for c in generators {
            if self.is_zero(&self.remainder(c, &kept)) {
                continue;
            }
            let gcd = kept.last().and_then(|last| gcd::generator(self, last, c));
            let c = gcd.unwrap_or_else(|| c.clone());
            kept.retain(|old| self.divide(old, &c).is_none());
            kept.push(self.mul(&c, &self.normalizing_unit(&c)));
        }
        kept
    }

    /// The unit `u` for which `u * a` is the preferred associate of `a`; 1 for zero.
    fn normalizing_unit(&self, a: &Self::Elem) -> Self::Elem {
        let inverse = self.is_field().then(|| self.divide(&self.one(), a));
        inverse.flatten().unwrap_or_else(|| self.one())
    }

    /// Scales a row by the unit that makes it cheapest to compute with, and returns that unit.
    /// Over the rationals this clears denominators and content.
    fn tidy(&self, row: &mut [Self::Elem]) -> Self::Elem {
        let Some(first) = row.iter().find(|c| !self.is_zero(c)) else {
            return self.one();
        };
        let unit = self.normalizing_unit(first);
        if !self.is_one(&unit) {
            row.iter_mut().for_each(|c| *c = self.mul(c, &unit));
        }
        unit
    }

    /// A unit `u` and a `q` with `u * a = q * b`, if `b` is not zero and divides `a`.
    /// Over the rationals both are integers, so that an elimination step makes no fractions.
    fn pseudo_divide(&self, a: &Self::Elem, b: &Self::Elem) -> Option<(Self::Elem, Self::Elem)> {
        Some((self.one(), self.divide(a, b)?))
    }

    /// Roughly the bits that `a` takes. It guides the choice of pivots and the size of caches, and
    /// never changes a reduced basis.
    fn size(&self, _a: &Self::Elem) -> u64 {
        0
    }

    /// `factor` times each entry of a row.
    fn scale_row(&self, row: &[Self::Elem], factor: &Self::Elem) -> Vec<Self::Elem> {
        row.iter().map(|c| self.mul(c, factor)).collect()
    }

    /// `Σ factors[k] * rows[k]`, with `width` entries. No row has more, and one with fewer goes
    /// on with zeros.
    fn combine_rows(
        &self,
        factors: &[Self::Elem],
        rows: &[&[Self::Elem]],
        width: usize,
    ) -> Vec<Self::Elem> {
        combine_entrywise(self, factors, rows, width)
    }

    /// `sum += a * b`.
    #[inline]
    fn add_product(&self, sum: &mut Self::Elem, a: &Self::Elem, b: &Self::Elem) {
        *sum = self.add(sum, &self.mul(a, b));
    }

    /// `row[columns[i]] += factor * values[i]` for each `i`: the inner loop of every layer.
    fn add_scaled(
        &self,
        row: &mut [Self::Elem],
        factor: &Self::Elem,
        columns: &[u32],
        values: &[Self::Elem],
    ) {
        for (&column, value) in columns.iter().zip(values) {
            self.add_product(&mut row[column as usize], factor, value);
        }
    }
}

/// [`Ring::combine_rows`] for any ring.
pub(crate) fn combine_entrywise<R: Ring>(
    ring: &R,
    factors: &[R::Elem],
    rows: &[&[R::Elem]],
    width: usize,
) -> Vec<R::Elem> {
    let (mut sums, columns) = (vec![ring.zero(); width], Vec::from_iter(0..width as u32));
    for (factor, row) in factors.iter().zip(rows) {
        ring.add_scaled(&mut sums, factor, &columns, row);
    }
    sums
}
