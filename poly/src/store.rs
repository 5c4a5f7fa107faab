//! Where work is written to, and read from, as numbers and polynomials. docs/checkpoints.md has the layouts.

use sagbi_ring_traits::{Int, Integers, Ring};

use crate::{MAX_DEGREE, Poly, PolyRing};

/// Takes the parts of stored work that need no ring.
pub trait NumberSink {
    /// Writes a number.
    fn number(&mut self, n: u64);

    /// Writes an integer of any size.
    fn integer(&mut self, n: &Int);

    /// Writes a length or a position.
    fn count(&mut self, n: usize) {
        self.number(n as u64);
    }

    /// Writes a truth value, and hands it back.
    fn flag(&mut self, is_set: bool) -> bool {
        self.number(is_set.into());
        is_set
    }

    /// Writes a list of at most one number.
    fn optional(&mut self, n: Option<u64>) {
        self.flag(n.is_some());
        n.into_iter().for_each(|n| self.number(n));
    }

    /// Writes exponents, without their number.
    fn exponents(&mut self, exponents: &[u32]) {
        exponents.iter().for_each(|&e| self.number(e.into()));
    }
}

/// Takes stored work over a ring.
pub trait Sink<R: Ring>: NumberSink {
    /// Writes an element of the ring.
    fn coefficient(&mut self, c: &R::Elem);

    /// Writes a polynomial.
    fn poly(&mut self, f: &Poly<R>);

    /// Writes a list of them.
    fn polys(&mut self, polys: &[Poly<R>]) {
        self.count(polys.len());
        polys.iter().for_each(|f| self.poly(f));
    }
}

/// Gives what a [`NumberSink`] took. `None` means that the next part is not of that form.
pub trait NumberSource {
    /// Reads a number.
    fn number(&mut self) -> Option<u64>;

    /// Reads an integer of any size.
    fn integer(&mut self) -> Option<Int>;

    /// Reads a position in a list of this length.
    fn index(&mut self, length: usize) -> Option<usize> {
        usize::try_from(self.number()?).ok().filter(|&k| k < length)
    }

    /// Reads a truth value.
    fn flag(&mut self) -> Option<bool> {
        self.index(2).map(|n| n == 1)
    }

    /// Reads a list of at most one number.
    fn optional(&mut self) -> Option<Option<u64>> {
        match self.flag()? {
            true => self.number().map(Some),
            false => Some(None),
        }
    }

    /// Reads so many exponents.
    fn exponents(&mut self, count: usize) -> Option<Vec<u32>> {
        (0..count).map(|_| self.number()?.try_into().ok()).collect()
    }
}

/// Gives what a [`Sink`] took.
pub trait Source<R: Ring>: NumberSource {
    /// Reads an element of the ring.
    fn coefficient(&mut self) -> Option<R::Elem>;

    /// Reads a polynomial.
    fn poly(&mut self, ring: &PolyRing<R>) -> Option<Poly<R>>;

    /// Reads a list of them.
    fn polys(&mut self, ring: &PolyRing<R>) -> Option<Vec<Poly<R>>> {
        let mut polys = Vec::new();
        for _ in 0..self.number()? {
            polys.push(self.poly(ring)?);
        }
        Some(polys)
    }
}

/// A sink or a source of numbers as one over ZZ, whatever the ring of the problem is.
pub struct OverZz<'a, S: ?Sized>(pub &'a mut S);

impl NumberSink for OverZz<'_, dyn NumberSink + '_> {
    fn number(&mut self, n: u64) {
        self.0.number(n);
    }

    fn integer(&mut self, n: &Int) {
        self.0.integer(n);
    }
}

impl Sink<Integers> for OverZz<'_, dyn NumberSink + '_> {
    fn coefficient(&mut self, c: &Int) {
        self.integer(c);
    }

    fn poly(&mut self, f: &Poly<Integers>) {
        self.count(f.term_count());
        for (monomial, c) in f.terms() {
            self.exponents(&monomial);
            self.integer(c);
        }
    }
}

impl NumberSource for OverZz<'_, dyn NumberSource + '_> {
    fn number(&mut self) -> Option<u64> {
        self.0.number()
    }

    fn integer(&mut self) -> Option<Int> {
        self.0.integer()
    }
}

impl Source<Integers> for OverZz<'_, dyn NumberSource + '_> {
    fn coefficient(&mut self) -> Option<Int> {
        self.integer()
    }

    fn poly(&mut self, ring: &PolyRing<Integers>) -> Option<Poly<Integers>> {
        let mut terms = Vec::new();
        for _ in 0..self.number()? {
            let exponents = self.exponents(ring.variables().len())?;
            let degree: u64 = exponents.iter().map(|&e| u64::from(e)).sum();
            terms.push((exponents, self.integer().filter(|_| degree <= MAX_DEGREE)?));
        }
        Some(ring.sum_of_terms(terms))
    }
}
