//! Reading polynomials from text.
//!
//! ```text
//! sum    = term { ("+" | "-") term }
//! term   = factor { ["*" | "/"] factor }
//! factor = { "+" | "-" } (number | name | "(" sum ")") [ "^" ["-"] number ]
//! ```

mod error;
mod expand;
mod fractions;
mod lexer;
mod names;

use sagbi_ring_traits::{Int, Ring};

pub use error::{ParseError, abridged};
use expand::{Budget, MAX_DIGITS, MAX_EXPONENT};
use expand::{check_divisor, degree_limit, digit_limit, exponent_limit};
use lexer::{Lexer, Token, superscript_digit};
pub use lexer::{is_blank, latex_space, name_length, operator, plain_name};
use names::{Factor, Names};

use crate::{Fraction, MAX_DEGREE, Monomial, Poly, PolyRing};

const MAX_NESTING: usize = 200;
/// The number of terms that are held unpacked at one time.
const BATCH: usize = 1024;
/// Functions of other systems, which would split into letters in a ring with many variables.
const FUNCTIONS: [&str; 12] = [
    "sqrt", "exp", "log", "sin", "cos", "tan", "det", "gcd", "lcm", "sub", "diff", "ideal",
];

impl<R: Ring> PolyRing<R> {
    /// Reads a polynomial in the variables and the [named elements](Ring::named_elements).
    ///
    /// The `*` may be left out. Also understood are `**`, `^{2}`, `x²`, the Unicode minus and dots,
    /// Singular's `2x2y`, Oscar's `3//2`, Macaulay2's `ii`, the spaces of LaTeX, and `x_{1,2}`,
    /// `x(1,2)` or `x[1,2]` for a variable named `x_1_2`. Division is by constants that divide exactly.
    ///
    /// # Errors
    /// If the text has no reading or several, or passes a limit: exponents of 1,000,000, numbers of
    /// 100,000 digits, 200 nested brackets, or a fraction of a second spent on expanding products.
    ///
    /// ```
    /// use sagbi_poly::{PolyRing, TermOrder};
    /// use sagbi_ring_traits::Integers;
    ///
    /// let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::deglex())?;
    /// assert_eq!(ring.parse("2x(x − y)²")?.to_string(), "2*x^3 - 4*x^2*y + 2*x*y^2");
    /// assert_eq!(ring.parse("x + y/2").unwrap_err().offset(), 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse(&self, text: &str) -> Result<Poly<R>, ParseError> {
        Parser::new(self, &[]).parse(text)
    }

    /// As [`PolyRing::parse`], but with negative exponents and with division by any polynomial other than zero.
    pub fn parse_fraction(&self, text: &str) -> Result<Fraction<R>, ParseError> {
        Parser::new(self, &[]).parse_fraction(text)
    }
}

/// Reads many polynomials of one ring, which share the limit on expansion.
pub struct Parser<R: Ring> {
    ring: PolyRing<R>,
    /// The variables, then the named elements.
    names: Names,
    elements: Vec<R::Elem>,
    budget: Budget,
    factors: Vec<Factor>,
    depth: usize,
    /// Whether the text at hand may divide by more than constants.
    takes_fractions: bool,
}

/// A product. Most are a single term, which is built without polynomial arithmetic.
struct Product<R: Ring> {
    negated: bool,
    coefficient: Option<R::Elem>,
    monomial: Monomial,
    rest: Option<Poly<R>>,
    /// The denominator, if there is one.
    below: Option<Poly<R>>,
}

/// An exponent by its size, and whether it is negative.
type Exponent = (u64, bool);

fn at(offset: usize) -> impl Fn(String) -> ParseError + Copy {
    move |cause| ParseError::new(offset, cause)
}

impl<R: Ring> Parser<R> {
    /// A parser for this ring. `aliases` may give a second spelling for each variable.
    pub fn new(ring: &PolyRing<R>, aliases: &[String]) -> Self {
        let named = ring.coefficients().named_elements();
        let field = ring.coefficients();
        let is_imaginary = |(name, c): &(String, R::Elem)| {
            name == "i" && field.is_one(&field.neg(&field.mul(c, c)))
        };
        let imaginary = named.iter().position(is_imaginary);
        let imaginary = imaginary.map(|k| ring.variables().len() + k);
        let (names, elements): (Vec<_>, _) = named.into_iter().unzip();
        Self {
            ring: ring.clone(),
            names: Names::new([ring.variables(), &names].concat(), aliases, imaginary),
            elements,
            budget: Budget::new(),
            factors: Vec::new(),
            depth: 0,
            takes_fractions: false,
        }
    }

    /// As [`PolyRing::parse`].
    pub fn parse(&mut self, text: &str) -> Result<Poly<R>, ParseError> {
        self.read(text, false).map(Fraction::into_numerator)
    }

    /// As [`PolyRing::parse_fraction`].
    pub fn parse_fraction(&mut self, text: &str) -> Result<Fraction<R>, ParseError> {
        let f = self.read(text, true)?;
        let Some(below) = &f.denominator else {
            return Ok(f);
        };
        // This pays for the division that cancelling tries.
        let [above, rest] = [&f.numerator, below].map(|part| part.split_monomial().1);
        self.budget.quotient(&above, &rest).map_err(at(0))?;
        let f = Fraction::new(&f.numerator, below).expect("no divisor was zero");
        match f.denominator.as_ref().is_some_and(Poly::is_constant) {
            true => Err(ParseError::new(0, self.inexact())),
            false => Ok(f),
        }
    }

    fn inexact(&self) -> String {
        format!("this fraction is not in {}", self.ring.coefficients())
    }

    fn read(&mut self, text: &str, takes_fractions: bool) -> Result<Fraction<R>, ParseError> {
        (self.depth, self.takes_fractions) = (0, takes_fractions);
        self.budget.earn(text.len());
        let mut lexer = Lexer::new(text)?;
        let f = self.sum(&mut lexer)?;
        match lexer.token {
            Token::End => Ok(f),
            Token::Close(close) => Err(lexer.error(format!("this `{close}` closes no bracket"))),
            _ => Err(lexer.expected("an operator")),
        }
    }

    fn sum(&mut self, lexer: &mut Lexer) -> Result<Fraction<R>, ParseError> {
        let (mut terms, mut summands, mut fractions) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            let fail = at(lexer.start);
            let product = self.term(lexer)?;
            // A short term in thousands of variables still takes a long row of exponents.
            (self.budget.spend(product.monomial.len() as u64 / 8)).map_err(fail)?;
            let field = self.ring.coefficients();
            let c = product.coefficient.unwrap_or_else(|| field.one());
            let c = if product.negated { field.neg(&c) } else { c };
            if product.monomial.total_degree() > MAX_DEGREE {
                return Err(fail(degree_limit()));
            }
            if let Some(mut f) =
                (product.rest).or_else(|| product.below.as_ref().map(|_| self.ring.one()))
            {
                if !field.is_one(&c) || !product.monomial.is_one() {
                    let term = self.ring.term(product.monomial, c);
                    f = self.budget.product(&term, &f).map_err(fail)?;
                }
                let is_large = |m: &Monomial| m.iter().any(|&e| u64::from(e) > MAX_EXPONENT);
                if f.total_degree() > MAX_EXPONENT && f.terms().any(|(m, _)| is_large(&m)) {
                    return Err(fail(exponent_limit()));
                }
                self.budget.spend(f.term_count() as u64).map_err(fail)?;
                match product.below {
                    Some(below) => fractions.push([f, below]),
                    None => summands.push(f),
                }
            } else {
                terms.push((product.monomial, c));
            }
            let is_last = !matches!(lexer.token, Token::Plus | Token::Minus);
            if terms.len() == BATCH || is_last && !terms.is_empty() {
                summands.push(self.ring.sum_of_terms(terms.drain(..)));
            }
            if is_last {
                let whole = match summands.len() {
                    1 => summands.remove(0),
                    _ => self.ring.sum(summands),
                };
                return match fractions.is_empty() {
                    true => Ok(whole.into()),
                    false => self
                        .budget
                        .sum_of_fractions(&whole, &fractions)
                        .map_err(fail),
                };
            }
        }
    }

    fn unit(&self) -> Product<R> {
        Product {
            negated: false,
            coefficient: None,
            monomial: Monomial::one(self.ring.variables().len()),
            rest: None,
            below: None,
        }
    }

    fn term(&mut self, lexer: &mut Lexer) -> Result<Product<R>, ParseError> {
        const AMBIGUOUS: &str = "this may or may not belong to the divisor: add `*` or brackets";
        let (mut product, first) = (self.unit(), lexer.start);
        self.factor(lexer, &mut product)?;
        let mut after_divisor = false;
        loop {
            let (token, start) = (lexer.token, lexer.start);
            match token {
                Token::Times => {
                    lexer.advance()?;
                    self.factor(lexer, &mut product)?;
                }
                Token::Over => {
                    lexer.advance()?;
                    let mut divisor = self.unit();
                    self.factor(lexer, &mut divisor)?;
                    self.divide(&mut product, divisor).map_err(at(start))?;
                }
                Token::Word(_) | Token::Open(..) | Token::Fraction => {
                    // Singular prints 1/2x for x/2, and (1/2a) for half of a parameter; but a bare
                    // 1/2a and x/2y are anyone's guess.
                    let was_constant = after_divisor && product.is_constant();
                    let is_singular = was_constant && self.depth > 0 && lexer.ends_fraction(first);
                    self.factor(lexer, &mut product)?;
                    if after_divisor && !is_singular && (!was_constant || product.is_constant()) {
                        return Err(ParseError::new(start, AMBIGUOUS));
                    }
                }
                Token::Number(_) => return Err(lexer.expected("an operator before the number")),
                Token::Power | Token::Superscript(_) => {
                    return Err(lexer.error("a power of a power needs brackets"));
                }
                _ => return Ok(product),
            }
            after_divisor = token == Token::Over;
        }
    }

    /// Reads a factor and multiplies `product` by it.
    fn factor(&mut self, lexer: &mut Lexer, product: &mut Product<R>) -> Result<(), ParseError> {
        while let Token::Plus | Token::Minus = lexer.token {
            product.negated ^= lexer.token == Token::Minus;
            lexer.advance()?;
        }
        let fail = at(lexer.start);
        let base = match lexer.token {
            Token::Number(digits) => {
                let n = (digits.len() <= MAX_DIGITS).then(|| digits.parse::<Int>().ok());
                let n = n.flatten().ok_or_else(|| fail(digit_limit()))?;
                let c = self.ring.coefficients().integer(&n);
                lexer.advance()?;
                let power = exponent(lexer)?;
                return self
                    .raised(product, power, |this, product, e| this.scale(product, c, e))
                    .map_err(fail);
            }
            Token::Word(word) => {
                self.names.read(word, &mut self.factors).map_err(fail)?;
                if self.factors.len() > 1 && lexer.is_call() && FUNCTIONS.contains(&word) {
                    let cause = format!("`{word}` may be a function: for a product, write `*`");
                    return Err(fail(cause));
                }
                lexer.advance()?;
                let (start, power) = (lexer.start, exponent(lexer)?);
                let (last, own) = self.factors.pop().expect("a word has a factor");
                if power.is_some() && own.is_some() {
                    let word = abridged(word);
                    let cause = format!("`{word}` is no variable, and already ends in a power");
                    return Err(ParseError::new(start, cause));
                }
                return (0..self.factors.len())
                    .try_for_each(|k| self.attach(product, self.factors[k]))
                    .and_then(|()| {
                        self.raised(product, power, |this, product, e| {
                            this.attach(product, (last, e.or(own)))
                        })
                    })
                    .map_err(fail);
            }
            Token::Fraction => {
                lexer.advance()?;
                let (mut quotient, divisor) = (self.bracket(lexer)?, self.bracket(lexer)?);
                self.divide(&mut quotient, divisor).map_err(fail)?;
                quotient
            }
            Token::Open(..) => self.bracket(lexer)?,
            _ => return Err(lexer.expected("a number, a variable or a bracket")),
        };
        let power = exponent(lexer)?;
        let multiply = |this: &mut Self, product: &mut Product<R>, e: Option<u64>| {
            let (below, above) = (base.below.clone(), Some(this.expanded(base)?));
            for (part, factor) in [(&mut product.rest, above), (&mut product.below, below)] {
                let factor = match (factor, e) {
                    (Some(f), Some(e)) => Some(this.budget.power(&f, e)?),
                    (factor, _) => factor,
                };
                this.budget.join(part, factor)?;
            }
            Ok(())
        };
        self.raised(product, power, multiply).map_err(fail)
    }

    /// Multiplies `product` by a power, or divides by it if the exponent is negative. `multiply` brings in the power.
    #[inline]
    fn raised(
        &mut self,
        product: &mut Product<R>,
        power: Option<Exponent>,
        multiply: impl FnOnce(&mut Self, &mut Product<R>, Option<u64>) -> Result<(), String>,
    ) -> Result<(), String> {
        let Some((e, true)) = power else {
            return multiply(self, product, power.map(|(e, _)| e));
        };
        let mut divisor = self.unit();
        multiply(self, &mut divisor, Some(e))?;
        if !self.takes_fractions && !divisor.is_constant() {
            return Err("a negative exponent gives no polynomial".into());
        }
        self.divide(product, divisor)
    }

    fn bracket(&mut self, lexer: &mut Lexer) -> Result<Product<R>, ParseError> {
        let (Token::Open(open, close), fail) = (lexer.token, at(lexer.start)) else {
            return Err(lexer.expected("a bracket"));
        };
        if self.depth == MAX_NESTING {
            let cause = format!("nesting passes the limit of {MAX_NESTING} brackets");
            return Err(fail(cause));
        }
        lexer.advance()?;
        self.depth += 1;
        let f = self.sum(lexer)?;
        self.depth -= 1;
        match lexer.token {
            Token::Close(found) if found == close => lexer.advance().map(|()| Product {
                rest: Some(f.numerator),
                below: f.denominator,
                ..self.unit()
            }),
            Token::End => Err(fail(format!("this `{open}` is never closed"))),
            _ => Err(lexer.expected(&format!("`{close}`"))),
        }
    }

    fn attach(&mut self, product: &mut Product<R>, (name, e): Factor) -> Result<(), String> {
        let count = product.monomial.len();
        let before = product.monomial.get(name).copied().unwrap_or(0);
        let total = e.unwrap_or(1).saturating_add(before.into());
        if total > MAX_EXPONENT {
            return Err(exponent_limit());
        } else if name >= count {
            return self.scale(product, self.elements[name - count].clone(), e);
        }
        product.monomial[name] = total as u32;
        Ok(())
    }

    fn scale(
        &mut self,
        product: &mut Product<R>,
        c: R::Elem,
        exponent: Option<u64>,
    ) -> Result<(), String> {
        let field = self.ring.coefficients();
        let c = match exponent {
            Some(e) => self.budget.raise(field, &c, e)?,
            None => c,
        };
        product.coefficient = Some(match &product.coefficient {
            Some(before) => self.budget.times(field, before, &c)?,
            None => c,
        });
        Ok(())
    }

    /// The product without its monomial and its denominator.
    fn expanded(&mut self, product: Product<R>) -> Result<Poly<R>, String> {
        let f = match (product.coefficient, product.rest) {
            (Some(c), Some(f)) => self.budget.product(&self.ring.constant(c), &f)?,
            (Some(c), None) => self.ring.constant(c),
            (None, rest) => rest.unwrap_or_else(|| self.ring.one()),
        };
        Ok(if product.negated { -&f } else { f })
    }

    fn divide(&mut self, product: &mut Product<R>, mut divisor: Product<R>) -> Result<(), String> {
        let ring = self.ring.clone();
        let (field, is_constant) = (ring.coefficients(), divisor.is_constant());
        if !is_constant && !self.takes_fractions {
            return Err("only division by a constant gives a polynomial".into());
        } else if divisor.monomial.total_degree() > MAX_DEGREE {
            return Err(degree_limit());
        }
        let (monomial, below) = (divisor.monomial.clone(), divisor.below.take());
        let divisor = self.expanded(divisor)?;
        let Some(d) = divisor.leading_coefficient() else {
            return Err(format!("division by zero in {field}"));
        };
        if !is_constant || product.below.is_some() {
            let divisor = self
                .budget
                .product(&ring.term(monomial, field.one()), &divisor)?;
            self.budget.join(&mut product.rest, below)?;
            return self.budget.join(&mut product.below, Some(divisor));
        }
        check_divisor(field, d)?;
        let c = product.coefficient.take().unwrap_or_else(|| field.one());
        self.budget.combine(field, &c, d)?;
        product.coefficient = field.divide(&c, d);
        if product.coefficient.is_none() {
            let rest = product.rest.as_ref().ok_or_else(|| self.inexact())?;
            let mut f = self.budget.product(&ring.constant(c), rest)?;
            for c in f.terms.coefficients_mut() {
                self.budget.combine(field, c, d)?;
                *c = field.divide(c, d).ok_or_else(|| self.inexact())?;
            }
            product.rest = Some(f);
        }
        Ok(())
    }
}

impl<R: Ring> Product<R> {
    fn is_constant(&self) -> bool {
        self.monomial.is_one()
            && self.below.is_none()
            && self.rest.as_ref().is_none_or(Poly::is_constant)
    }
}

/// Reads `^2`, `^{2}`, `^(-2)` or `²`, if one follows.
fn exponent(lexer: &mut Lexer) -> Result<Option<Exponent>, ParseError> {
    let (mut close, mut is_negative) = (None, false);
    if lexer.token == Token::Power {
        lexer.advance()?;
        if let Token::Open(_, bracket) = lexer.token {
            close = Some(bracket);
            lexer.advance()?;
        }
        if lexer.token == Token::Minus {
            is_negative = true;
            lexer.advance()?;
        }
    } else if !matches!(lexer.token, Token::Superscript(_)) {
        return Ok(None);
    }
    let value = match lexer.token {
        Token::Number(digits) => digits.parse(),
        Token::Superscript(digits) if digits != "⁻" => {
            is_negative ^= digits.starts_with('⁻');
            let digits: String = digits.chars().filter_map(superscript_digit).collect();
            digits.parse()
        }

        _ => return Err(lexer.expected("a whole number as the exponent")),
    };
    let value = value.ok().filter(|&e| e <= MAX_EXPONENT);
    let value = value.ok_or_else(|| lexer.error(exponent_limit()))?;
    lexer.advance()?;
    if let Some(close) = close {
        if lexer.token != Token::Close(close) {
            return Err(lexer.expected(&format!("`{close}`, as an exponent is a whole number")));
        }
        lexer.advance()?;
    }
    Ok(Some((value, is_negative)))
}
