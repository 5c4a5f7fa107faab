//! The arithmetic of an [`AnyPoly`]. All that can take long is charged to a control.

use std::fmt;

use sagbi::unstable::in_lowest_terms;
use sagbi_control::unstable::{Meter, Metered};
use sagbi_control::{Control, Stop};
use sagbi_poly::unstable::{exact_quotient, horner, multiply, power};
use sagbi_poly::{Fraction, Monomial, Poly, PolyRing};
use sagbi_ring_traits::{Rational, Ring};

use super::{AnyPoly, inside};
use crate::engine::rings::Supported;

/// The polynomial in the ring of `model`.
fn like<'a, R: Supported>(_model: &Poly<R>, f: &'a AnyPoly) -> &'a Poly<R> {
    R::peel(f).expect("polynomials of different rings")
}

fn wrap<R: Supported>(f: Poly<R>) -> AnyPoly {
    R::wrap(f)
}

/// The operations on two or more polynomials panic unless these belong to one ring.
impl AnyPoly {
    /// The number of terms.
    pub fn term_count(&self) -> usize {
        inside!(Self, self, f => f.term_count())
    }

    /// The least and the highest degree of a term in the grading, and the highest sum of the exponents. All are 0 for zero.
    pub fn degrees(&self) -> [u64; 3] {
        inside!(Self, self, f => {
            let least = f.terms().map(|(m, _)| f.ring().degree(&m)).min();
            [least.unwrap_or(0), f.degree(), f.total_degree()]
        })
    }

    /// The numerator, the denominator and the text of this over another, unless that is zero.
    pub fn over(&self, denominator: &Self) -> Option<(Self, Self, String)> {
        inside!(Self, self, f => {
            let found = in_lowest_terms(Fraction::new(f, like(f, denominator))?);
            Some((wrap(found.numerator().clone()), wrap(found.denominator()), found.to_string()))
        })
    }

    /// The highest exponent of each variable.
    pub fn exponents(&self) -> Monomial {
        inside!(Self, self, f => {
            let one = Monomial::one(f.ring().variables().len());
            f.terms().fold(one, |most, (m, _)| most.lcm(&m))
        })
    }

    /// The first so many terms, from the largest down, with their coefficients as constants.
    pub fn terms(&self, count: usize) -> Vec<(Monomial, Self)> {
        inside!(Self, self, f => {
            let terms = f.terms().take(count);
            terms.map(|(m, c)| (m, wrap(f.ring().constant(c.to_owned())))).collect()
        })
    }

    /// The coefficient of a monomial, as a constant.
    pub fn coefficient(&self, monomial: &[u32]) -> Self {
        inside!(Self, self, f => wrap(f.ring().constant(f.coefficient(monomial))))
    }

    /// Its value, if it is a constant that lies in QQ or in GF(p).
    pub fn number(&self) -> Option<Rational> {
        inside!(Self, self, f => match f.coefficients() {
            [] => Some(Rational::default()),
            [c] if f.is_constant() => f.ring().coefficients().as_modular()?.fraction(c),
            _ => None,
        })
    }

    /// The sum, or the difference if `other` `is_subtracted`.
    pub fn sum(&self, other: &Self, is_subtracted: bool, control: &Control) -> Result<Self, Stop> {
        control.charge(self.term_count() + other.term_count())?;
        Ok(
            inside!(Self, self, f => wrap(if is_subtracted { f - like(f, other) } else { f + like(f, other) })),
        )
    }

    /// The sum of this and many others, in time that is nearly linear in their terms.
    pub fn sum_of(&self, others: &[&Self], control: &Control) -> Result<Self, Stop> {
        control.charge(others.iter().map(|g| g.term_count()).sum())?;
        Ok(
            inside!(Self, self, f => wrap(f + f.ring().sum(others.iter().map(|g| like(f, g).clone())))),
        )
    }

    /// The product.
    pub fn product(&self, other: &Self, control: &Control) -> Result<Self, Stop> {
        inside!(Self, self, f => multiply(f, like(f, other), control).map(wrap))
    }

    /// A power.
    pub fn power(&self, exponent: u32, control: &Control) -> Result<Self, Stop> {
        inside!(Self, self, f => power(f, exponent, control).map(wrap))
    }

    /// The quotient, if `divisor` is not zero and divides this.
    pub fn quotient(&self, divisor: &Self, control: &Control) -> Result<Option<Self>, Stop> {
        inside!(Self, self, f => Ok(exact_quotient(f, like(f, divisor), &mut Meter::new(control))?.map(wrap)))
    }

    /// The derivative by the variable at this index.
    pub fn derivative(&self, index: usize, control: &Control) -> Result<Self, Stop> {
        control.charge(8 * self.term_count())?;
        Ok(inside!(Self, self, f => wrap(f.derivative(index))))
    }

    /// The result of putting in a value for each variable. These lie in the ring of `model`, which has the same coefficients.
    pub fn value_at(
        &self,
        values: &[&Self],
        model: &Self,
        control: &Control,
    ) -> Result<Self, Stop> {
        fn at<R: Supported>(
            f: &Poly<R>,
            values: &[&AnyPoly],
            target: &PolyRing<R>,
            control: &Control,
        ) -> Result<AnyPoly, Stop> {
            assert!(f.ring().coefficients() == target.coefficients());
            control.charge(f.term_count() * (8 + values.len()))?;
            let times =
                |g, x: usize, e| multiply(&g, &power(like(f, values[x]), e, control)?, control);
            horner(f, target, times).map(wrap)
        }
        inside!(Self, self, f => at(f, values, like(f, model).ring(), control))
    }
}

impl fmt::Display for AnyPoly {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&inside!(Self, self, f => Supported::print(f)))
    }
}
