//! Numbers, lists and polynomials in the bytes of versions 1 and 2.

use num_bigint::BigInt;
use sagbi_ring_traits::Int;

use crate::checkpoint::polynomial::{Terms, Value};

/// What is still to be read. Each method gives `None` if the bytes are not of its form.
pub(super) struct Reader<'a>(pub(super) &'a [u8]);

impl<'a> Reader<'a> {
    /// Seven bits are in each byte, the lowest first, and the top bit says that more follow.
    pub(super) fn number(&mut self) -> Option<u64> {
        let (n, rest) = postcard::take_from_bytes(self.0).ok()?;
        self.0 = rest;
        Some(n)
    }

    pub(super) fn flag(&mut self) -> Option<bool> {
        self.number().filter(|&n| n < 2).map(|n| n == 1)
    }

    pub(super) fn skip(&mut self, numbers: usize) -> Option<()> {
        (0..numbers).try_for_each(|_| self.number().map(drop))
    }

    pub(super) fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = usize::try_from(self.number()?).ok()?;
        self.0.split_off(..length)
    }

    /// Strings of bytes up to an empty one, joined.
    pub(super) fn blocks(&mut self) -> Option<Vec<u8>> {
        let mut all = Vec::new();
        while let block @ [_, ..] = self.bytes()? {
            all.extend_from_slice(block);
        }
        Some(all)
    }

    pub(super) fn integer(&mut self) -> Option<Int> {
        Some(BigInt::from_signed_bytes_le(self.bytes()?).into())
    }

    pub(super) fn exponents(&mut self, count: usize) -> Option<Vec<u32>> {
        (0..count).map(|_| self.number()?.try_into().ok()).collect()
    }

    /// Every item takes a byte, so a false length ends at the end of the input.
    pub(super) fn list<T>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        (0..self.number()?).map(|_| read(self)).collect()
    }

    pub(super) fn option<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<Option<T>> {
        match self.flag()? {
            true => read(self).map(Some),
            false => Some(None),
        }
    }

    /// A coefficient. The old bytes do not tell their form, but it is that of `one`, the value of 1 in the same ring.
    pub(super) fn value(&mut self, one: &Value) -> Option<Value> {
        Some(match one {
            Value::Residue(_) => Value::Residue(self.number()?),
            Value::Integer(_) | Value::Long(_) => Value::Long(self.bytes()?.to_vec()),
            Value::Pair(pair) => {
                Value::Pair(Box::new([self.value(&pair[0])?, self.value(&pair[1])?]))
            }
            Value::List(list) => Value::List(self.list(|reader| reader.value(&list[0]))?),
            Value::Polynomial(terms) => {
                Value::Polynomial(self.terms(terms[0].0.len(), &terms[0].1)?)
            }
        })
    }

    /// A polynomial in so many variables.
    pub(super) fn terms(&mut self, variables: usize, one: &Value) -> Option<Terms> {
        self.list(|reader| Some((reader.exponents(variables)?, reader.value(one)?)))
    }

    /// A list of them.
    pub(super) fn polys(&mut self, variables: usize, one: &Value) -> Option<Vec<Terms>> {
        self.list(|reader| reader.terms(variables, one))
    }
}
