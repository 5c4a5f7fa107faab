//! Polynomials as text with explicit `*` and `^`, which Macaulay2, Singular and Sage all read.

use std::fmt::{self, Write};

use sagbi_ring_traits::Ring;

use crate::Poly;

/// Appends `f` to `text`. `coefficient` appends what [`Ring::format`] gives, and may be quicker
/// about it.
pub fn write_poly<R: Ring>(
    f: &Poly<R>,
    text: &mut String,
    mut coefficient: impl FnMut(&R::Elem, &mut String),
) {
    if f.is_zero() {
        text.push('0');
    }
    let mut c = String::new();
    for (k, (monomial, element)) in f.terms().enumerate() {
        c.clear();
        coefficient(element, &mut c);
        let tail = c.as_bytes().get(1..).unwrap_or_default();
        // No early exit, so that the scan of a long number is vectorized.
        let is_sum = (tail.iter()).fold(false, |any, &b| any | (b == b'+') | (b == b'-'));
        let (sign, size) = match c.strip_prefix('-') {
            Some(size) if !is_sum => (if k == 0 { "-" } else { " - " }, size),
            _ => (if k == 0 { "" } else { " + " }, &c[..]),
        };
        text.push_str(sign);
        let start = text.len();
        if is_sum && !f.is_constant() {
            text.extend(["(", size, ")"]);
        } else if size != "1" || monomial.is_one() {
            text.push_str(size);
        }
        let powers = monomial.iter().zip(f.ring.variables());
        for (&e, name) in powers.filter(|(e, _)| **e > 0) {
            if text.len() > start {
                text.push('*');
            }
            text.push_str(name);
            let digit = |d: u32| char::from(b'0' + d as u8);
            match e {
                1 => {}
                2..10 => text.extend(['^', digit(e)]),
                10..100 => text.extend(['^', digit(e / 10), digit(e % 10)]),
                _ => write!(text, "^{e}").expect("a String takes any text"),
            }
        }
    }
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
