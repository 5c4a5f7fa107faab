//! A table that numbers monomials as they appear, so that polynomials become rows of a matrix.
//!
//! All work on monomials happens here, once for every ring; what is left to the ring is
//! [`Ring::add_scaled`].

mod sieve;

use std::cmp::Ordering;
use std::sync::Arc;

use sagbi_control::unstable::parallel;
use sagbi_ring_traits::Ring;
use smallvec::SmallVec;

pub use self::sieve::Sieve;
use crate::arithmetic::Terms;
use crate::packing::{Packed, Packing, Shape, repack};
use crate::{Monomial, Poly, PolyRing};

/// The monomials that one thread multiplies by the terms of a generator, or finds reducers for, at a time.
const PRODUCTS_IN_A_JOB: usize = 512;

const EMPTY: u32 = u32::MAX;

/// Monomials of one ring, numbered in order of appearance.
#[derive(Clone, Debug)]
pub struct Columns {
    shape: Arc<Shape>,
    packing: Arc<Packing>,
    keys: Vec<u64>,
    /// Open addressing, at most a quarter full.
    slots: Vec<u32>,
    len: usize,
}

impl Columns {
    /// An empty table.
    pub fn new<R: Ring>(ring: &PolyRing<R>) -> Self {
        Self {
            shape: Arc::clone(ring.shape()),
            packing: Arc::clone(ring.shape().packing(0)),
            keys: Vec::new(),
            slots: vec![EMPTY; 64],
            len: 0,
        }
    }

    /// The number of columns.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no column.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The monomial of a column.
    pub fn monomial(&self, column: u32) -> Monomial {
        self.packing.unpack(self.key(column))
    }

    /// Compares two columns in the term order.
    #[inline]
    pub fn compare(&self, a: u32, b: u32) -> Ordering {
        self.packing.compare(self.key(a), self.key(b))
    }

    /// The first two words of a column's monomial, as numbers that ascend with the term order. They hold while
    /// the [capacity](Self::capacity) stays.
    #[inline]
    pub(crate) fn prefix(&self, column: u32) -> [u64; 2] {
        let (key, reversed) = (self.key(column), &self.packing.reversed);
        [0, 1].map(|w| key.get(w).map_or(0, |word| word ^ reversed[w]))
    }

    /// The largest total degree for which there is room.
    #[inline]
    pub(crate) fn capacity(&self) -> u64 {
        self.packing.capacity()
    }

    /// The column of a monomial, which is added if it is new.
    pub fn locate_monomial(&mut self, monomial: &Monomial) -> u32 {
        if let Some(column) = self.find(monomial) {
            return column;
        }
        self.widen(monomial.total_degree());
        let (mut key, mut found) = (Vec::new(), Vec::new());
        self.packing.push(monomial, &mut key);
        self.locate_shifted(&vec![0; key.len()], &key, &mut found);
        found[0]
    }

    /// The column of a monomial, if it has one.
    pub fn find(&self, monomial: &Monomial) -> Option<u32> {
        if monomial.total_degree() > self.packing.capacity() {
            return None;
        }
        if self.packing.words == 1 {
            let key = &mut [0];
            self.packing.pack(monomial, key);
            return self.search(1, |_| key[0]);
        }
        let key = self.packed(monomial);
        self.search(key.len(), |w| key[w])
    }

    #[inline(always)]
    fn search(&self, words: usize, key: impl Fn(usize) -> u64) -> Option<u32> {
        let size = self.slots.len();
        let mut slot = home((0..words).map(&key), size);
        loop {
            let column = self.slots[slot];
            if column == EMPTY {
                return None;
            }
            let stored = &self.keys[column as usize * words..][..words];
            if (0..words).fold(0, |any, w| any | (stored[w] ^ key(w))) == 0 {
                return Some(column);
            }
            slot = (slot + 1) & (size - 1);
        }
    }

    fn search_shifted(&self, shift: &[u64], monomials: &[u64]) -> Vec<u32> {
        match shift.len() {
            1 => self.search_all(1, shift, monomials),
            2 => self.search_all(2, shift, monomials),
            3 => self.search_all(3, shift, monomials),
            words => self.search_all(words, shift, monomials),
        }
    }

    #[inline(always)]
    fn search_all(&self, words: usize, shift: &[u64], monomials: &[u64]) -> Vec<u32> {
        let mut found = Vec::with_capacity(monomials.len() / words);
        for monomial in monomials.chunks_exact(words) {
            if let Some(column) = self.search(words, |w| monomial[w] + shift[w]) {
                found.push(column);
            }
        }
        found
    }

    /// The column of each term.
    pub fn locate<E>(&mut self, terms: &Terms<E>) -> Vec<u32> {
        self.widen(terms.monomials.degree);
        let words = terms.monomials.words_in(&self.packing);
        let mut found = Vec::new();
        self.locate_shifted(&vec![0; self.packing.words], &words, &mut found);
        found
    }

    /// For each term `k` of `a`, calls `visit(k, columns, width)` with the columns of its products
    /// with the terms of `b`, and the number of columns so far. Stops when that returns false.
    pub fn locate_products<E>(
        &mut self,
        a: &Terms<E>,
        b: &Terms<E>,
        visit: &mut dyn FnMut(usize, &[u32], usize) -> bool,
    ) {
        self.visit_products(&a.monomials, &b.monomials, visit);
    }

    /// For each term of `a`, the columns of its products with the columns of `other`.
    pub fn locate_multiples<E>(&mut self, a: &Terms<E>, other: &Self) -> Vec<Vec<u32>> {
        let mut maps = Vec::new();
        let monomials = Packed::new(&other.packing, other.keys.clone());
        self.visit_products(&a.monomials, &monomials, &mut |_, columns, _| {
            maps.push(columns.to_vec());
            true
        });
        maps
    }

    /// As [`Columns::locate_multiples`], with the exponents of each product rearranged by `permute`.
    pub fn locate_permuted_multiples(
        &mut self,
        terms: &[Monomial],
        other: &Self,
        permute: &(dyn Fn(&mut [u32]) + Sync),
    ) -> Vec<Vec<u32>> {
        let highest = terms.iter().map(Monomial::total_degree).max().unwrap_or(0);
        self.widen(highest + Packed::new(&other.packing, other.keys.clone()).degree);
        let (packing, words) = (Arc::clone(&self.packing), other.packing.words);
        let parts = Vec::from_iter(other.keys.chunks(PRODUCTS_IN_A_JOB * words));
        let parts = parallel::map(&parts, |part| {
            let mut keys = vec![vec![0; part.len() / words * packing.words]; terms.len()];
            let mut product = terms.first().map_or(Vec::new(), |term| term.to_vec());
            for (k, key) in part.chunks_exact(words).enumerate() {
                let monomial = other.packing.unpack(key);
                for (term, keys) in terms.iter().zip(&mut keys) {
                    for ((sum, a), b) in product.iter_mut().zip(&term[..]).zip(&monomial[..]) {
                        *sum = a + b;
                    }
                    permute(&mut product);
                    packing.pack(&product, &mut keys[k * packing.words..][..packing.words]);
                }
            }
            keys
        });
        let (one, mut found) = (vec![0; packing.words], Vec::new());
        let mut maps = vec![Vec::with_capacity(other.len); terms.len()];
        for (k, map) in maps.iter_mut().enumerate() {
            for part in &parts {
                self.locate_shifted(&one, &part[k], &mut found);
                map.extend_from_slice(&found);
            }
        }
        maps
    }

    /// The columns of the products of `monomial` with the columns of `other`. No product has a total
    /// degree above `degree`.
    pub fn locate_shifted_table(
        &mut self,
        monomial: &Monomial,
        other: &Self,
        degree: u64,
    ) -> Vec<u32> {
        self.widen(degree);
        let (mut shift, mut found) = (Vec::new(), Vec::new());
        self.packing.push(monomial, &mut shift);
        if Arc::ptr_eq(&self.packing, &other.packing) {
            self.locate_shifted(&shift, &other.keys, &mut found);
        } else {
            let keys = repack(&other.keys, &other.packing, &self.packing);
            self.locate_shifted(&shift, &keys, &mut found);
        }
        found
    }

    /// The monomials in the order of their columns, in far less memory.
    pub fn into_monomials(mut self) -> Terms<()> {
        self.keys.shrink_to_fit();
        Terms {
            monomials: Packed::new(&self.packing, self.keys),
            coefficients: vec![(); self.len],
        }
    }

    /// The column of each of some monomials of `other`.
    pub fn locate_columns(&mut self, other: &Self, columns: &[u32]) -> Vec<u32> {
        self.widen(other.packing.capacity());
        let (one, mut found) = (vec![0; self.packing.words], Vec::new());
        self.locate_shifted(&one, &self.keys_of(other, columns), &mut found);
        found
    }

    /// The columns of the products of `monomial` with some columns of `other`, for which there is room.
    pub fn locate_shifted_columns(
        &mut self,
        monomial: &Monomial,
        other: &Self,
        columns: &[u32],
    ) -> Vec<u32> {
        let mut found = Vec::new();
        self.locate_shifted(
            &self.packed(monomial),
            &self.keys_of(other, columns),
            &mut found,
        );
        found
    }

    /// The same for products that are columns already. Others are left out.
    pub fn find_shifted_columns(
        &self,
        monomial: &Monomial,
        other: &Self,
        columns: &[u32],
    ) -> Vec<u32> {
        self.search_shifted(&self.packed(monomial), &self.keys_of(other, columns))
    }

    /// The column of the quotient of a column of `other` by one of its divisors, if it has one.
    pub fn find_quotient(&self, other: &Self, column: u32, divisor: &Monomial) -> Option<u32> {
        if !Arc::ptr_eq(&self.packing, &other.packing) {
            return self.find(&other.monomial(column).quotient(divisor)?);
        }
        let (key, divisor) = (other.key(column), self.packed(divisor));
        self.search(key.len(), |w| key[w] - divisor[w])
    }

    #[inline]
    fn packed(&self, monomial: &Monomial) -> SmallVec<[u64; 4]> {
        let mut key = SmallVec::from_elem(0, self.packing.words);
        self.packing.pack(monomial, &mut key);
        key
    }

    /// Some columns of `other`, in the packing of this table.
    fn keys_of(&self, other: &Self, columns: &[u32]) -> Vec<u64> {
        let mut keys = Vec::with_capacity(columns.len() * other.packing.words);
        match other.packing.words {
            1 => keys.extend(columns.iter().map(|&column| other.keys[column as usize])),
            _ => {
                (columns.iter()).for_each(|&column| keys.extend(other.key(column).iter().copied()))
            }
        }
        match Arc::ptr_eq(&self.packing, &other.packing) {
            true => keys,
            false => repack(&keys, &other.packing, &self.packing),
        }
    }

    /// Sorts columns from the smallest monomial up.
    pub fn sort(&self, columns: &mut [u32]) {
        columns.sort_by(|&a, &b| self.compare(a, b));
    }

    fn visit_products(
        &mut self,
        a: &Packed,
        b: &Packed,
        visit: &mut dyn FnMut(usize, &[u32], usize) -> bool,
    ) {
        self.widen(a.degree + b.degree);
        let (a, b) = (a.words_in(&self.packing), b.words_in(&self.packing));
        let mut found = Vec::new();
        for (k, shift) in a.chunks_exact(self.packing.words).enumerate() {
            self.locate_shifted(shift, &b, &mut found);
            if !visit(k, &found, self.len) {
                return;
            }
        }
    }

    /// The terms with these columns and coefficients, in the order given.
    pub fn terms<E>(&self, columns: &[u32], coefficients: Vec<E>) -> Terms<E> {
        let mut words = Vec::with_capacity(columns.len() * self.packing.words);
        for &column in columns {
            words.extend_from_slice(self.key(column));
        }
        Terms {
            monomials: Packed::new(&self.packing, words),
            coefficients,
        }
    }

    /// The polynomial with these entries in the first columns.
    pub fn poly<R: Ring>(
        &self,
        ring: &PolyRing<R>,
        row: impl IntoIterator<Item = R::Elem>,
    ) -> Poly<R> {
        let entries = (0..)
            .zip(row)
            .filter(|(_, c)| !ring.coefficients().is_zero(c));
        let (present, values): (Vec<u32>, _) = entries.unzip();
        self.terms(&present, values).into_poly(ring)
    }

    #[inline]
    fn key(&self, column: u32) -> &[u64] {
        &self.keys[column as usize * self.packing.words..][..self.packing.words]
    }

    /// Makes room for monomials of this total degree.
    pub fn widen(&mut self, degree: u64) {
        if degree > self.packing.capacity() {
            let packing = Arc::clone(self.shape.packing(degree));
            self.keys = repack(&self.keys, &self.packing, &packing);
            self.packing = packing;
            self.rehash(self.slots.len());
        }
    }

    fn rehash(&mut self, size: usize) {
        assert!(size / 4 < EMPTY as usize, "too many columns");
        self.slots = vec![EMPTY; size];
        for (column, key) in self.keys.chunks_exact(self.packing.words).enumerate() {
            let mut slot = home(key.iter().copied(), size);
            while self.slots[slot] != EMPTY {
                slot = (slot + 1) & (size - 1);
            }
            self.slots[slot] = column as u32;
        }
    }

    /// Sets `found` to the columns of `shift` times each of `monomials`.
    fn locate_shifted(&mut self, shift: &[u64], monomials: &[u64], found: &mut Vec<u32>) {
        let most = self.len + monomials.len() / shift.len();
        if self.len * 4 > self.slots.len() || most * 2 > self.slots.len() {
            self.rehash((most * 4).next_power_of_two());
        }
        // Constant lengths let the compiler unroll the loops over words.
        match shift.len() {
            1 => self.probe(1, shift, monomials, found),
            2 => self.probe(2, shift, monomials, found),
            3 => self.probe(3, shift, monomials, found),
            4 => self.probe(4, shift, monomials, found),
            words => self.probe(words, shift, monomials, found),
        }
    }

    #[inline(always)]
    fn probe(&mut self, words: usize, shift: &[u64], monomials: &[u64], found: &mut Vec<u32>) {
        let (shift, size) = (&shift[..words], self.slots.len());
        found.resize(monomials.len() / words, 0);
        for (monomial, found) in monomials.chunks_exact(words).zip(found) {
            let product = || (0..words).map(|w| monomial[w] + shift[w]);
            let mut slot = home(product(), size);
            *found = loop {
                let column = self.slots[slot];
                if column == EMPTY {
                    self.slots[slot] = self.len as u32;
                    self.keys.extend(product());
                    self.len += 1;
                    break self.slots[slot];
                }
                let key = &self.keys[column as usize * words..][..words];
                if product().zip(key).fold(0, |any, (a, b)| any | (a ^ b)) == 0 {
                    break column;
                }
                slot = (slot + 1) & (size - 1);
            };
        }
    }
}

/// The first slot to try in a table whose size is a power of two.
#[inline(always)]
fn home(key: impl Iterator<Item = u64>, size: usize) -> usize {
    let mix = |hash: u64, word: u64| {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    };
    (key.fold(0, mix).wrapping_mul(0xd6e8_feb8_6659_fd93) >> (64 - size.trailing_zeros())) as usize
}
