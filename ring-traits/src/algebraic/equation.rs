//! Arithmetic in `B[w]/(f)`, for `B` the integers, the rationals or a prime field.

use std::fmt;

use sagbi_control::unstable::keep_watch;
use smallvec::SmallVec;

use super::{Algebraic, factor};
use crate::{Int, Integers, Ring, RingError};

pub(super) const MAX_DEGREE: usize = 32;
const MAX_BITS: u64 = 1024;

#[derive(Debug, PartialEq)]
pub(super) struct Equation<B: Ring> {
    pub(super) base: B,
    pub(super) name: String,
    /// `w^n` in lower powers.
    top_power: Vec<B::Elem>,
    /// The traces of `1, w, ..., w^(n - 1)`.
    traces: Vec<B::Elem>,
}

/// An equation over `base`, without its leading zeros, if it is monic and of a degree that is allowed.
pub(super) fn monic<B: Ring>(
    base: &B,
    name: &str,
    mut f: Vec<B::Elem>,
) -> Result<Vec<B::Elem>, RingError> {
    while f.pop_if(|c| base.is_zero(c)).is_some() {}
    let n = f.len().saturating_sub(1);
    if n == 0 || n > MAX_DEGREE {
        Err(RingError::EquationDegree(n))
    } else if f.iter().any(|c| base.size(c) > MAX_BITS) {
        Err(RingError::EquationTooLarge)
    } else if !base.is_one(&f[n]) {
        Err(RingError::NotMonic(equation_text(base, name, &f)))
    } else {
        Ok(f)
    }
}

/// The error for an equation with a proper factor.
pub(super) fn reducible<B: Ring>(
    base: &B,
    name: &str,
    f: &[B::Elem],
    factor: &[B::Elem],
) -> RingError {
    let [equation, factor] = [f, factor].map(|f| equation_text(base, name, f));
    RingError::Reducible { equation, factor }
}

fn equation_text<B: Ring>(base: &B, name: &str, f: &[B::Elem]) -> String {
    sum_text(base, name, f.iter().enumerate().rev())
}

impl<B: Ring> Equation<B> {
    /// Over ZZ or QQ. `f` lists the coefficients from the constant up.
    pub(super) fn new(base: B, name: String, f: Vec<Int>) -> Result<Self, RingError> {
        let f = monic(&Integers, &name, f)?;
        if let Some(factor) = factor::proper_factor(&f) {
            return Err(reducible(&Integers, &name, &f, &factor));
        }
        let f: Vec<_> = f.iter().map(|c| base.integer(c)).collect();
        Ok(Self::irreducible(base, name, &f))
    }

    /// `f` is monic and irreducible.
    pub(super) fn irreducible(base: B, name: String, f: &[B::Elem]) -> Self {
        let n = f.len() - 1;
        let top_power: Vec<_> = f[..n].iter().map(|c| base.neg(c)).collect();
        let number = |k: usize| base.integer(&(k as u64).into());
        // Newton's identities.
        let mut traces = vec![number(n)];
        for k in 1..n {
            let mut trace = base.dot(&top_power[n - k + 1..], &traces[1..]);
            base.add_product(&mut trace, &number(k), &top_power[n - k]);
            traces.push(trace);
        }
        Self {
            base,
            name,
            top_power,
            traces,
        }
    }

    pub(super) fn degree(&self) -> usize {
        self.top_power.len()
    }

    /// Those of the equation, from the constant up.
    pub(super) fn coefficients(&self) -> Vec<B::Elem> {
        let lower = self.top_power.iter().map(|c| self.base.neg(c));
        lower.chain([self.base.one()]).collect()
    }

    /// The value at `w` of a polynomial of any degree.
    pub(super) fn element(
        &self,
        coordinates: impl IntoIterator<Item = B::Elem>,
    ) -> Algebraic<B::Elem> {
        let mut element = Algebraic(coordinates.into_iter().collect());
        let n = self.degree();
        while element.0.len() > n {
            self.fold_top(&mut element.0[..]);
            element.0.pop();
        }
        self.trim(&mut element);
        element
    }

    pub(super) fn root(&self) -> Algebraic<B::Elem> {
        self.element([self.base.zero(), self.base.one()])
    }

    /// Adds to the others what the last coordinate, of a power `n` or more, stands for.
    fn fold_top(&self, coordinates: &mut [B::Elem]) {
        let (top, lower) = coordinates
            .split_last_mut()
            .expect("more than n coordinates");
        let start = lower.len() - self.degree();
        for (sum, c) in lower[start..].iter_mut().zip(&self.top_power) {
            self.base.add_product(sum, top, c);
        }
    }

    fn trim(&self, a: &mut Algebraic<B::Elem>) {
        while a.0.last().is_some_and(|c| self.base.is_zero(c)) {
            a.0.pop();
        }
    }

    pub(super) fn mul(&self, a: &Algebraic<B::Elem>, b: &Algebraic<B::Elem>) -> Algebraic<B::Elem> {
        let mut product = Algebraic(SmallVec::new());
        self.add_product(&mut product, a, b);
        product
    }

    pub(super) fn add_product(
        &self,
        sum: &mut Algebraic<B::Elem>,
        a: &Algebraic<B::Elem>,
        b: &Algebraic<B::Elem>,
    ) {
        let (base, n) = (&self.base, self.degree());
        let (a, b) = (&a.0[..], &b.0[..]);
        if a.is_empty() || b.is_empty() {
            return;
        }
        keep_watch(4 * a.len() * b.len());
        let length = a.len() + b.len() - 1;
        while sum.0.len() < length.min(n) {
            sum.0.push(base.zero());
        }
        let low = &mut sum.0[..];
        // Most rings in use are quadratic, and the loops below would take longer than their products.
        if let ([s0, s1], [a0, a1], [b0, b1], [c0, c1]) = (&mut *low, a, b, &self.top_power[..]) {
            let top = base.mul(a1, b1);
            base.add_product(s0, a0, b0);
            base.add_product(s0, &top, c0);
            base.add_product(s1, a0, b1);
            base.add_product(s1, a1, b0);
            base.add_product(s1, &top, c1);
            return self.trim(sum);
        }
        let mut high: SmallVec<[B::Elem; 3]> = (n..length).map(|_| base.zero()).collect();
        for (i, a) in a.iter().enumerate() {
            for (k, b) in (i..).zip(b) {
                base.add_product(if k < n { &mut low[k] } else { &mut high[k - n] }, a, b);
            }
        }
        while let Some(top) = high.pop() {
            for (k, c) in (high.len()..).zip(&self.top_power) {
                base.add_product(if k < n { &mut low[k] } else { &mut high[k - n] }, &top, c);
            }
        }
        self.trim(sum);
    }

    /// `(b, d)` with `a * b = d` in the base ring, which is not zero unless `a` is. It comes from the
    /// characteristic polynomial of `a`, by the recurrence of Faddeev and LeVerrier, which needs
    /// characteristic 0.
    pub(super) fn adjugate(&self, a: &Algebraic<B::Elem>) -> (Algebraic<B::Elem>, B::Elem) {
        let base = &self.base;
        let (mut adjugate, mut product) = (self.element([base.one()]), a.clone());
        let mut step = 0;
        while product.0.len() > 1 {
            step += 1;
            let trace = base.dot(&product.0, &self.traces);
            let coefficient = base.divide(&trace, &base.integer(&step.into()));
            product.0[0] = base.sub(&product.0[0], &coefficient.expect("an integral polynomial"));
            adjugate = product;
            product = self.mul(a, &adjugate);
        }
        (adjugate, product.0.pop().unwrap_or_else(|| base.zero()))
    }

    /// `a / b`, if it lies in the ring.
    pub(super) fn divide(
        &self,
        a: &Algebraic<B::Elem>,
        b: &Algebraic<B::Elem>,
    ) -> Option<Algebraic<B::Elem>> {
        if b.0.is_empty() {
            return None;
        }
        let (adjugate, denominator) = self.adjugate(b);
        let mut quotient = self.mul(a, &adjugate);
        for c in &mut quotient.0 {
            *c = self.base.divide(c, &denominator)?;
        }
        Some(quotient)
    }

    pub(super) fn format(&self, a: &Algebraic<B::Elem>) -> String {
        sum_text(&self.base, &self.name, a.0.iter().enumerate())
    }
}

impl<B: Ring> fmt::Display for Equation<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self { base, name, .. }, coefficients) = (self, self.coefficients());
        let equation = equation_text(base, name, &coefficients);
        write!(f, "{base}[{name}]/({equation})")
    }
}

/// The sum of `c * name^k` for each `(k, c)`.
fn sum_text<'a, B: Ring>(
    base: &B,
    name: &str,
    terms: impl Iterator<Item = (usize, &'a B::Elem)>,
) -> String {
    let mut text = String::new();
    for (k, c) in terms.filter(|(_, c)| !base.is_zero(c)) {
        let c = base.format(c);
        let size = c.trim_start_matches('-');
        text += match (text.is_empty(), size.len() < c.len()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &match (k, size) {
            (0, _) => size.to_owned(),
            (1, "1") => name.to_owned(),
            (1, _) => format!("{size}*{name}"),
            (_, "1") => format!("{name}^{k}"),
            _ => format!("{size}*{name}^{k}"),
        };
    }
    if text.is_empty() {
        "0".to_owned()
    } else {
        text
    }
}
