//! Numbers, text and polynomials as bytes. A change here is a new version of the format.

use num_bigint::BigInt;
use sagbi_poly::{MAX_DEGREE, Monomial, Poly, PolyRing};
use sagbi_ring_traits::{Int, Rational};

use crate::engine::rings::Supported;

#[derive(Default)]
pub(crate) struct Writer(pub(super) Vec<u8>);

/// What is still to be read. Each method gives `None` if the bytes are not of its form.
pub(crate) struct Reader<'a>(pub(super) &'a [u8]);

impl Writer {
    /// Seven bits in each byte, the lowest first; the top bit says that more follow.
    pub(crate) fn number(&mut self, mut n: u64) {
        while n >= 0x80 {
            self.0.push(n as u8 | 0x80);
            n >>= 7;
        }
        self.0.push(n as u8);
    }

    pub(super) fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len() as u64);
        self.0.extend_from_slice(bytes);
    }

    pub(crate) fn integer(&mut self, n: &Int) {
        match n.to_i64() {
            Some(small) => {
                let redundant = (small ^ small >> 63).leading_zeros() - 1;
                self.bytes(&small.to_le_bytes()[..8 - redundant as usize / 8]);
            }
            None => self.bytes(&n.to_big().to_signed_bytes_le()),
        }
    }

    pub(crate) fn rational(&mut self, q: &Rational) {
        let (numerator, denominator) = q.parts();
        self.integer(&numerator);
        self.integer(&denominator);
    }

    pub(crate) fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.number(items.len() as u64);
        items.iter().for_each(|item| write(self, item));
    }

    pub(crate) fn polynomial<R: Supported>(&mut self, f: &Poly<R>) {
        self.number(f.term_count() as u64);
        for (monomial, c) in f.terms() {
            monomial.iter().for_each(|&e| self.number(e.into()));
            f.ring().coefficients().write(c, self);
        }
    }
}

impl<'a> Reader<'a> {
    pub(crate) fn number(&mut self) -> Option<u64> {
        let mut n = 0u128;
        for shift in (0..64).step_by(7) {
            let byte = *self.0.split_off_first()?;
            n |= u128::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return n.try_into().ok();
            }
        }
        None
    }

    pub(super) fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = usize::try_from(self.number()?).ok()?;
        self.0.split_off(..length)
    }

    pub(crate) fn integer(&mut self) -> Option<Int> {
        Some(BigInt::from_signed_bytes_le(self.bytes()?).into())
    }

    pub(crate) fn rational(&mut self) -> Option<Rational> {
        Rational::new(&self.integer()?, &self.integer()?)
    }

    /// Every item takes a byte, so a false length ends at the end of the input.
    pub(crate) fn list<T>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        (0..self.number()?).map(|_| read(self)).collect()
    }

    pub(super) fn option<T>(
        &mut self,
        read: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Option<T>> {
        let mut items = self.list(read)?;
        (items.len() <= 1).then(|| items.pop())
    }

    pub(crate) fn polynomial<R: Supported>(&mut self, ring: &PolyRing<R>) -> Option<Poly<R>> {
        let terms = self.list(|reader| {
            let exponents = ring
                .variables()
                .iter()
                .map(|_| reader.number()?.try_into().ok());
            let monomial: Monomial = exponents.collect::<Option<_>>()?;
            let c = ring.coefficients().read(reader)?;
            (monomial.total_degree() <= MAX_DEGREE).then_some((monomial, c))
        });
        Some(ring.sum_of_terms(terms?))
    }
}
