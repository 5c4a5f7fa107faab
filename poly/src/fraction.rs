//! Quotients of polynomials, over any ring.

use std::fmt;

use sagbi_ring_traits::Ring;

use crate::{Monomial, Poly};

/// A quotient of two polynomials of one ring, such as `x + x^-1` or `2*t/(t^2 + 1)`.
///
/// It need not be in lowest terms, as a ring may have no gcds. Two are equal if their values are.
///
/// ```
/// use sagbi_poly::{PolyRing, TermOrder, rings::Integers};
///
/// let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::deglex())?;
/// assert_eq!(ring.parse_fraction("(x + 1/x)^2")?.to_string(), "x^2 + 2 + x^-2");
/// assert_eq!(ring.parse_fraction("1/x + 1/(x + y)")?.to_string(), "(2*x + y)/(x^2 + x*y)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[doc(alias = "Laurent polynomial", alias = "rational function")]
pub struct Fraction<R: Ring> {
    pub(crate) numerator: Poly<R>,
    /// `None` stands for 1.
    pub(crate) denominator: Option<Poly<R>>,
}

impl<R: Ring> Fraction<R> {
    /// `numerator / denominator`, unless that divides by zero. A common monomial is cancelled, and so is what is
    /// left of the denominator if it divides.
    ///
    /// # Panics
    /// If the two belong to different rings.
    pub fn new(numerator: &Poly<R>, denominator: &Poly<R>) -> Option<Self> {
        numerator.assert_same_ring(denominator);
        let (ring, lead) = (numerator.ring(), denominator.leading_coefficient()?);
        if numerator.is_zero() {
            return Some(ring.zero().into());
        }
        let unit = ring.coefficients().normalizing_unit(lead);
        let [(upper, above), (lower, below)] =
            [numerator, denominator].map(|f| f.scale(&unit).split_monomial());
        let (above, below) = match above.exact_div(&below) {
            Some(quotient) => (quotient, ring.one()),
            None => (above, below),
        };
        let excess = |a: &Monomial, b: &Monomial| {
            let monomial =
                Monomial::from_iter(a.iter().zip(b.iter()).map(|(a, &b)| a.saturating_sub(b)));
            ring.term(monomial, ring.coefficients().one())
        };
        Some(Self {
            numerator: above * excess(&upper, &lower),
            denominator: Some(below * excess(&lower, &upper)).filter(|d| *d != ring.one()),
        })
    }

    /// The numerator.
    pub fn numerator(&self) -> &Poly<R> {
        &self.numerator
    }

    /// The denominator.
    pub fn denominator(&self) -> Poly<R> {
        (self.denominator.clone()).unwrap_or_else(|| self.numerator.ring().one())
    }

    /// The numerator and the denominator, scaled together by a unit. Over QQ their coefficients are then coprime integers.
    pub fn cleared(&self) -> [Poly<R>; 2] {
        let parts = [self.numerator.clone(), self.denominator()];
        let mut coefficients = [parts[1].coefficients(), parts[0].coefficients()].concat();
        let unit = self.numerator.ring().coefficients().tidy(&mut coefficients);
        parts.map(|f| f.scale(&unit))
    }

    /// The polynomial that it is, if it is one.
    pub fn as_poly(&self) -> Option<&Poly<R>> {
        self.denominator.is_none().then_some(&self.numerator)
    }

    /// The numerator, without a copy.
    pub fn into_numerator(self) -> Poly<R> {
        self.numerator
    }
}

impl<R: Ring> Poly<R> {
    /// The largest monomial that divides all terms, and the quotient by it.
    pub fn split_monomial(&self) -> (Monomial, Self) {
        let least =
            |a: Monomial, b: Monomial| a.iter().zip(b.iter()).map(|(a, b)| *a.min(b)).collect();
        match self.terms().map(|(m, _)| m).reduce(least) {
            Some(common) if !common.is_one() => {
                let over =
                    |m: Monomial, c: &R::Elem| (m.quotient(&common).expect("a divisor"), c.clone());
                let rest = self.map_terms(self.ring(), over);
                (common, rest)
            }
            _ => (Monomial::one(self.ring().variables().len()), self.clone()),
        }
    }
}

impl<R: Ring> From<Poly<R>> for Fraction<R> {
    fn from(numerator: Poly<R>) -> Self {
        Self {
            numerator,
            denominator: None,
        }
    }
}

impl<R: Ring> PartialEq for Fraction<R> {
    fn eq(&self, other: &Self) -> bool {
        self.numerator.ring() == other.numerator.ring()
            && &self.numerator * other.denominator() == &other.numerator * self.denominator()
    }
}

impl<R: Ring> Eq for Fraction<R> {}

/// `f` over a monomial, with negative exponents.
fn laurent<R: Ring>(f: &Poly<R>, below: &Monomial) -> String {
    let (ring, mut text) = (f.ring(), String::new());
    for (monomial, c) in f.terms() {
        let exponents =
            (monomial.iter().zip(below.iter())).map(|(&a, &b)| i64::from(a) - i64::from(b));
        let powers = (ring.variables().iter().zip(exponents)).filter_map(|(name, e)| match e {
            0 => None,
            1 => Some(name.clone()),
            _ => Some(format!("{name}^{e}")),
        });
        let (mut factors, c) = (Vec::from_iter(powers), ring.coefficients().format(c));
        let (is_negative, size) = match c.strip_prefix('-') {
            _ if c.bytes().skip(1).any(|b| b"+-".contains(&b)) => (false, format!("({c})")),
            size => (size.is_some(), size.unwrap_or(&c).to_owned()),
        };
        if size != "1" || factors.is_empty() {
            factors.insert(0, size);
        }
        text += [[" + ", " - "], ["", "-"]][usize::from(text.is_empty())][usize::from(is_negative)];
        text += &factors.join("*");
    }
    text
}

/// A Laurent polynomial has negative exponents, and any other fraction one bar. With `{:#}` each has one bar at most.
impl<R: Ring> fmt::Display for Fraction<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_monomial = |d: &Poly<R>| {
            d.term_count() == 1 && d.ring().coefficients().is_one(&d.coefficients()[0])
        };
        let bracketed = |part: &Poly<R>, splitters: &[char]| match part.to_string() {
            text if text.contains(splitters) => format!("({text})"),
            text => text,
        };
        f.pad(&match &self.denominator {
            None if !f.alternate() => self.numerator.to_string(),
            Some(d) if !f.alternate() && is_monomial(d) => {
                laurent(&self.numerator, &d.leading_monomial().expect("a monomial"))
            }
            _ => match self.cleared() {
                [above, below] if below == below.ring().one() => above.to_string(),
                [above, below] => format!(
                    "{}/{}",
                    bracketed(&above, &[' ', '/']),
                    bracketed(&below, &[' ', '/', '*'])
                ),
            },
        })
    }
}

impl<R: Ring> fmt::Debug for Fraction<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use sagbi_ring_traits::{GaussianIntegers, Rationals};

    use crate::{PolyRing, TermOrder};

    #[test]
    fn each_spelling_of_a_fraction_is_read_and_printed() {
        let ring = PolyRing::new(Rationals, ["x", "y"], TermOrder::deglex()).unwrap();
        for (spellings, printed) in [
            (
                &[
                    "x^-1",
                    "1/x",
                    "x⁻¹",
                    "x^{-1}",
                    "x**(-1)",
                    r"\frac{1}{x}",
                    "y/(x*y)",
                ][..],
                "x^-1",
            ),
            (&["xy^-2 - 1/2/y", "(2x - y)/(2y^2)"], "x*y^-2 - 1/2*y^-1"),
            (&["(x + y)^-1", "1/(x + y)", "(1/x)/(1 + y/x)"], "1/(x + y)"),
            (
                &["1/(x + y) + 1/(x + y)^2"],
                "(x + y + 1)/(x^2 + 2*x*y + y^2)",
            ),
            (&["(x^2 - y^2)/(x - y)", "(1/(x + y))^-1"], "x + y"),
            (&["1/x - 1/x", "0/(x + y)"], "0"),
        ] {
            for text in spellings.iter().chain([&printed]) {
                assert_eq!(
                    ring.parse_fraction(text).unwrap().to_string(),
                    printed,
                    "{text}"
                );
            }
        }
    }

    #[test]
    fn a_fault_in_a_fraction_has_its_place() {
        let ring = PolyRing::new(GaussianIntegers, ["x", "y"], TermOrder::deglex()).unwrap();
        for (text, offset, cause) in [
            ("x + 1/(y - y)", 5, "division by zero"),
            ("x + (x/x - 1)^-2", 4, "division by zero"),
            ("1/x y", 4, "may or may not"),
            ("x/(2x)", 0, "not in ZZ[i]"),
            ("(1/x + 1/y)^1000000", 0, "limit"),
        ] {
            let fault = ring.parse_fraction(text).unwrap_err();
            assert!(
                fault.offset() == offset && fault.cause().contains(cause),
                "{text}: {fault:?}"
            );
        }
        let f = ring.parse_fraction("(1 + i)/x - i*y/(2x)").unwrap();
        assert_eq!(ring.parse_fraction(&f.to_string()).unwrap(), f);
    }
}
