//! A table that numbers monomials as they appear, so that polynomials become rows of a matrix.
//!
//! All work on monomials happens here, once for every ring; what is left to the ring is
//! [`Ring::add_scaled`].

mod heap;
mod keys;
mod sieve;

use std::cmp::Ordering;
use std::sync::Arc;

use sagbi_control::unstable::parallel;
use sagbi_ring_traits::Ring;
use smallvec::SmallVec;

pub use self::heap::ColumnHeap;
pub use self::keys::Keys;
pub use self::sieve::Sieve;
use crate::packing::{Packed, Packing, Shape, repack};
use crate::poly::Terms;
use crate::{Monomial, Poly, PolyRing};

/// The monomials that one thread multiplies by the terms of a generator, or finds reducers for, at a time.
const PRODUCTS_IN_A_JOB: usize = 512;

/// Monomials of one ring, numbered in order of appearance.
#[derive(Clone, Debug)]
pub struct Columns {
    shape: Arc<Shape>,
    packing: Arc<Packing>,
    keys: Keys,
}

impl Columns {
    /// An empty table.
    pub fn new<R: Ring>(ring: &PolyRing<R>) -> Self {
        let (shape, packing) = (
            Arc::clone(ring.shape()),
            Arc::clone(ring.shape().packing(0)),
        );
        let keys = Keys::new(packing.words, Vec::new());
        Self {
            shape,
            packing,
            keys,
        }
    }

    /// The number of columns.
    pub fn len(&self) -> usize {
        self.keys.count()
    }

    /// Whether there is no column.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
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

    /// Compares any two monomials in the term order.
    pub fn compare_monomials(&self, a: &[u32], b: &[u32]) -> Ordering {
        self.shape.compare(a, b)
    }

    /// The first two words of a column's monomial, as numbers that ascend with the term order. They hold while
    /// the [capacity](Self::capacity) stays.
    #[inline]
    fn prefix(&self, column: u32) -> [u64; 2] {
        let (key, reversed) = (self.key(column), &self.packing.reversed);
        [0, 1].map(|w| key.get(w).map_or(0, |word| word ^ reversed[w]))
    }

    /// The largest total degree for which there is room.
    #[inline]
    fn capacity(&self) -> u64 {
        self.packing.capacity()
    }

    /// The column of a monomial, which is added if it is new.
    pub fn locate_monomial(&mut self, monomial: &Monomial) -> u32 {
        if let Some(column) = self.find(monomial) {
            return column;
        }
        self.widen(monomial.total_degree());
        self.keys.locate(&self.packed(monomial))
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
        Some(self.keys.find(words, key)).filter(|&column| column != Keys::ABSENT)
    }

    /// The column of each term.
    pub fn locate<E>(&mut self, terms: &Terms<E>) -> Vec<u32> {
        self.widen(terms.monomials.degree);
        let words = terms.monomials.words_in(&self.packing);
        self.locate_shifted(&vec![0; self.packing.words], &words)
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
        let monomials = Packed::new(&other.packing, other.keys.all().to_vec());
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
        self.widen(highest + Packed::new(&other.packing, other.keys.all().to_vec()).degree);
        let (packing, words) = (Arc::clone(&self.packing), other.packing.words);
        let parts = Vec::from_iter(other.keys.all().chunks(PRODUCTS_IN_A_JOB * words));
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
        let mut maps = vec![Vec::with_capacity(other.len()); terms.len()];
        for (k, map) in maps.iter_mut().enumerate() {
            for part in &parts {
                self.keys.locate_sums(&one, &part[k], &mut found);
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
        let keys = match Arc::ptr_eq(&self.packing, &other.packing) {
            true => other.keys.all(),
            false => &repack(other.keys.all(), &other.packing, &self.packing),
        };
        self.locate_shifted(&self.packed(monomial), keys)
    }

    /// The monomials in the order of their columns, in far less memory.
    pub fn into_monomials(self) -> Terms<()> {
        Terms {
            coefficients: vec![(); self.len()],
            monomials: Packed::new(&self.packing, self.keys.into_all()),
        }
    }

    /// The column of each of some monomials of `other`.
    pub fn locate_columns(&mut self, other: &Self, columns: &[u32]) -> Vec<u32> {
        self.widen(other.packing.capacity());
        self.locate_shifted(&vec![0; self.packing.words], &self.keys_of(other, columns))
    }

    /// The columns of the products of `monomial` with some columns of `other`, for which there is room.
    pub fn locate_shifted_columns(
        &mut self,
        monomial: &Monomial,
        other: &Self,
        columns: &[u32],
    ) -> Vec<u32> {
        self.locate_shifted(&self.packed(monomial), &self.keys_of(other, columns))
    }

    /// The same for products that are columns already. Others are left out.
    pub fn find_shifted_columns(
        &self,
        monomial: &Monomial,
        other: &Self,
        columns: &[u32],
    ) -> Vec<u32> {
        let shift = self.packed(monomial);
        let mut found = match Arc::ptr_eq(&self.packing, &other.packing) {
            true => self.keys.find_sums(&shift, other.keys.all(), columns),
            false => {
                let all = Vec::from_iter(0..columns.len() as u32);
                self.keys
                    .find_sums(&shift, &self.keys_of(other, columns), &all)
            }
        };
        found.retain(|&column| column != Keys::ABSENT);
        found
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
            1 => keys.extend(
                columns
                    .iter()
                    .map(|&column| other.keys.all()[column as usize]),
            ),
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
            self.keys.locate_sums(shift, &b, &mut found);
            if !visit(k, &found, self.len()) {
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
        self.keys.get(column)
    }

    /// Makes room for monomials of this total degree.
    pub fn widen(&mut self, degree: u64) {
        if degree > self.packing.capacity() {
            let packing = Arc::clone(self.shape.packing(degree));
            self.keys = Keys::new(
                packing.words,
                repack(self.keys.all(), &self.packing, &packing),
            );
            self.packing = packing;
        }
    }

    /// The columns of `shift` times each of `monomials`.
    fn locate_shifted(&mut self, shift: &[u64], monomials: &[u64]) -> Vec<u32> {
        let mut found = Vec::new();
        self.keys.locate_sums(shift, monomials, &mut found);
        found
    }
}
