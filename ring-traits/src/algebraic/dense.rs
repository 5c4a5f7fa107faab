//! Short polynomials in one variable, as coefficients from the constant up to the last that is not zero.

use num_bigint::BigUint;

use crate::Ring;

/// Polynomials over `R`.
pub(super) struct Dense<R>(pub(super) R);

impl<R: Ring> Dense<R> {
    pub(super) fn collect(&self, coefficients: impl IntoIterator<Item = R::Elem>) -> Vec<R::Elem> {
        let mut f: Vec<_> = coefficients.into_iter().collect();
        while f.pop_if(|c| self.0.is_zero(c)).is_some() {}
        f
    }

    /// `f + c * g`.
    pub(super) fn add_multiple(&self, f: &[R::Elem], c: &R::Elem, g: &[R::Elem]) -> Vec<R::Elem> {
        let mut sum = f.to_vec();
        sum.resize(f.len().max(g.len()), self.0.zero());
        for (sum, b) in sum.iter_mut().zip(g) {
            self.0.add_product(sum, c, b);
        }
        self.collect(sum)
    }

    pub(super) fn mul(&self, f: &[R::Elem], g: &[R::Elem]) -> Vec<R::Elem> {
        let mut product = vec![self.0.zero(); f.len() + g.len()];
        for (k, a) in f.iter().enumerate() {
            for (sum, b) in product[k..].iter_mut().zip(g) {
                self.0.add_product(sum, a, b);
            }
        }
        self.collect(product)
    }

    /// The quotient and the remainder by a monic `g`.
    pub(super) fn div_rem(&self, f: &[R::Elem], g: &[R::Elem]) -> (Vec<R::Elem>, Vec<R::Elem>) {
        let (mut rest, degree) = (f.to_vec(), g.len() - 1);
        for top in (degree..f.len()).rev() {
            let factor = self.0.neg(&rest[top]);
            for (sum, b) in rest[top - degree..top].iter_mut().zip(g) {
                self.0.add_product(sum, &factor, b);
            }
        }
        let quotient = rest.split_off(degree.min(f.len()));
        (quotient, self.collect(rest))
    }

    /// The monic gcd of a monic `f` and any `g`, over a field.
    pub(super) fn gcd(&self, f: &[R::Elem], g: &[R::Elem]) -> Vec<R::Elem> {
        let Some(lead) = g.last() else {
            return f.to_vec();
        };
        let monic = self.add_multiple(&[], &self.0.normalizing_unit(lead), g);
        self.gcd(&monic, &self.div_rem(f, &monic).1)
    }

    /// The inverse of `f` modulo a monic `g` that is coprime to it, over a field.
    pub(super) fn inverse(&self, f: &[R::Elem], g: &[R::Elem]) -> Vec<R::Elem> {
        let (mut upper, mut lower) = ([g.to_vec(), Vec::new()], [f.to_vec(), vec![self.0.one()]]);
        while let Some(lead) = lower[0].last() {
            let unit = self.0.normalizing_unit(lead);
            lower = lower.map(|f| self.add_multiple(&[], &unit, &f));
            let (quotient, rest) = self.div_rem(&upper[0], &lower[0]);
            let cofactor = self.add_multiple(
                &upper[1],
                &self.0.neg(&self.0.one()),
                &self.mul(&quotient, &lower[1]),
            );
            (upper, lower) = (lower, [rest, cofactor]);
        }
        std::mem::take(&mut upper[1])
    }

    /// `f^exponent` modulo a monic `g`.
    pub(super) fn pow(&self, f: &[R::Elem], exponent: &BigUint, g: &[R::Elem]) -> Vec<R::Elem> {
        let times = |a: &[R::Elem], b: &[R::Elem]| self.div_rem(&self.mul(a, b), g).1;
        (0..exponent.bits())
            .rev()
            .fold(vec![self.0.one()], |power, bit| {
                let square = times(&power, &power);
                if exponent.bit(bit) {
                    times(&square, f)
                } else {
                    square
                }
            })
    }
}
