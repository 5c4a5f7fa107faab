//! Reading a polynomial as it was printed. Unlike the parser of problem files, this has no limits and knows only exact
//! names, so that `xy` is never a product.

use std::iter::Peekable;

use rustc_hash::FxHashMap;
use sagbi_control::unstable::{Meter, guarding, keep_watch};
use sagbi_poly::unstable::{abridged, exact_quotient, multiply, power};
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::{Int, Ring};

use crate::Error;
use crate::format::tokens;

/// The polynomial of `ring` that `text` prints.
pub(in crate::engine) fn read<R: Ring>(ring: &PolyRing<R>, text: &str) -> Result<Poly<R>, Error> {
    let mut reader = Reader {
        ring,
        variables: ring
            .variables()
            .iter()
            .map(String::as_str)
            .zip(0..)
            .collect(),
        elements: ring.coefficients().named_elements(),
        tokens: tokens(text).filter(|token| *token != " ").peekable(),
    };
    let f = reader.sum()?;
    reader
        .tokens
        .next()
        .map_or(Ok(f), |token| Err(unexpected(token)))
}

fn unexpected(token: &str) -> Error {
    Error::new(format!(
        "no printed polynomial has `{}` here",
        abridged(token)
    ))
}

struct Reader<'a, R: Ring, T: Iterator> {
    ring: &'a PolyRing<R>,
    variables: FxHashMap<&'a str, usize>,
    elements: Vec<(String, R::Elem)>,
    tokens: Peekable<T>,
}

impl<'a, R: Ring, T: Iterator<Item = &'a str>> Reader<'a, R, T> {
    fn takes(&mut self, token: &str) -> bool {
        self.tokens.next_if(|next| *next == token).is_some()
    }

    fn sum(&mut self) -> Result<Poly<R>, Error> {
        let mut terms = Vec::new();
        loop {
            if self.takes("-") {
                terms.push(-self.product()?);
            } else if terms.is_empty() || self.takes("+") {
                terms.push(self.product()?);
            } else {
                return Ok(self.ring.sum(terms));
            }
        }
    }

    fn product(&mut self) -> Result<Poly<R>, Error> {
        let mut f = self.factor()?;
        loop {
            if self.takes("*") {
                f = multiply(&f, &self.factor()?, &guarding()).map_err(Error::new)?;
            } else if self.takes("/") {
                let (divisor, ring) = (self.factor()?, self.ring);
                let quotient = exact_quotient(&f, &divisor, &mut Meter::new(&guarding()))
                    .map_err(Error::new)?;
                f = quotient.ok_or_else(|| {
                    Error::new(format!("a denominator does not divide in {ring}"))
                })?;
            } else {
                return Ok(f);
            }
        }
    }

    fn factor(&mut self) -> Result<Poly<R>, Error> {
        let (ring, token) = (self.ring, self.tokens.next().unwrap_or_default());
        keep_watch(100 + ring.variables().len());
        let base = if token == "(" {
            let inner = self.sum()?;
            self.takes(")")
                .then_some(inner)
                .ok_or_else(|| unexpected(token))?
        } else if let Some(&index) = self.variables.get(token) {
            ring.variable(index)
        } else if let Some((_, c)) = self.elements.iter().find(|(name, _)| name == token) {
            ring.constant(c.clone())
        } else if token.starts_with(char::is_alphabetic) {
            return Err(Error::new(format!("{ring} has no `{token}`")));
        } else {
            let n: Int = token.parse().map_err(|_| unexpected(token))?;
            ring.constant(ring.coefficients().integer(&n))
        };
        if !self.takes("^") {
            return Ok(base);
        }
        let exponent = self.tokens.next().unwrap_or_default();
        power(
            &base,
            exponent.parse().map_err(|_| unexpected(exponent))?,
            &guarding(),
        )
        .map_err(Error::new)
    }
}
