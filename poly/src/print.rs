//! Polynomials as text with explicit `*` and `^`, which Macaulay2, Singular and Sage all read.

use std::fmt;

use sagbi_ring_traits::Ring;

use crate::{Monomial, Poly};

/// Appends `f` to `text`. `coefficient` appends what [`Ring::format`] gives, and may be quicker
/// about it.
pub fn write_poly<'a, R: Ring>(
    f: &'a Poly<R>,
    text: &mut String,
    mut coefficient: impl FnMut(&'a R::Elem, &mut String),
) {
    if f.is_zero() {
        text.push('0');
    }
    let mut c = String::new();
    for (k, (monomial, element)) in f.terms().enumerate() {
        c.clear();
        coefficient(element, &mut c);
        let place = (k == 0, f.is_constant());
        write_term(&c, &monomial, f.ring.variables(), place, text);
    }
}

fn write_term(
    c: &str,
    monomial: &Monomial,
    variables: &[String],
    (is_first, is_constant): (bool, bool),
    text: &mut String,
) {
    let tail = c.as_bytes().get(1..).unwrap_or_default();
    // No early exit, so that the scan of a long number is vectorized.
    let signs = (tail.iter()).fold(0, |any, &b| any | u8::from(b == b'+') | u8::from(b == b'-'));
    let (sign, size) = match c.strip_prefix('-') {
        Some(size) if signs == 0 => (if is_first { "-" } else { " - " }, size),
        _ => (if is_first { "" } else { " + " }, c),
    };
    text.push_str(sign);
    let start = text.len();
    if signs != 0 && !is_constant {
        text.extend(["(", size, ")"]);
    } else if size != "1" || monomial.is_one() {
        text.push_str(size);
    }
    for (&e, name) in monomial.iter().zip(variables).filter(|(e, _)| **e > 0) {
        if text.len() > start {
            text.push('*');
        }
        match name.as_bytes() {
            // A call to copy a few bytes costs more than the copy.
            short if short.len() <= 4 && short.is_ascii() => {
                short.iter().for_each(|&b| text.push(char::from(b & 127)));
            }
            _ => text.push_str(name),
        }
        if e > 1 {
            text.push('^');
            write_exponent(e, text);
        }
    }
}

fn write_exponent(e: u32, text: &mut String) {
    if e >= 10 {
        write_exponent(e / 10, text);
    }
    text.push(char::from(b'0' + (e % 10) as u8));
}

impl<R: Ring> fmt::Display for Poly<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (ring, mut text) = (self.ring.coefficients(), String::new());
        write_poly(self, &mut text, |c, text| text.push_str(&ring.format(c)));
        f.pad(&text)
    }
}

impl<R: Ring> fmt::Debug for Poly<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
