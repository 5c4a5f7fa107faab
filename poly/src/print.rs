//! Polynomials as text with explicit `*` and `^`, which Macaulay2, Singular and Sage all read.

use std::fmt;

use sagbi_ring_traits::Ring;

use crate::Poly;
use crate::packing::Packed;

/// Appends `f` to `text`. `coefficient` appends what [`Ring::format`] gives, and may be quicker
/// about it.
pub fn write_poly<'a, R: Ring>(
    f: &'a Poly<R>,
    text: &mut String,
    mut coefficient: impl FnMut(&'a R::Elem, &mut String),
) {
    let (terms, variables) = (&f.terms, f.ring.variables());
    let coefficient = &mut |k: usize, text: &mut String| coefficient(&terms.coefficients[k], text);
    write_terms(&terms.monomials, variables, coefficient, text);
}

fn write_terms(
    Packed {
        packing,
        words,
        degree,
    }: &Packed,
    variables: &[String],
    coefficient: &mut dyn FnMut(usize, &mut String),
    text: &mut String,
) {
    if words.is_empty() {
        text.push('0');
    }
    let (mut c, mut factors) = (String::new(), vec![(0, 0); variables.len()]);
    for (k, key) in words.chunks_exact(packing.words).enumerate() {
        // Without a branch, as no processor can predict which variables occur.
        let mut count = 0;
        for (x, e) in packing.exponents(key).enumerate() {
            factors[count] = (x, e);
            count += usize::from(e > 0);
        }
        c.clear();
        coefficient(k, &mut c);
        let tail = c.as_bytes().get(1..).unwrap_or_default();
        // No early exit, so that the scan of a long number is vectorized.
        let signs =
            (tail.iter()).fold(0, |any, &b| any | u8::from(b == b'+') | u8::from(b == b'-'));
        let (sign, size) = match c.strip_prefix('-') {
            Some(size) if signs == 0 => (if k == 0 { "-" } else { " - " }, size),
            _ => (if k == 0 { "" } else { " + " }, &c[..]),
        };
        text.push_str(sign);
        let start = text.len();
        if signs != 0 && *degree > 0 {
            text.extend(["(", size, ")"]);
        } else if size != "1" || count == 0 {
            text.push_str(size);
        }
        for &(x, e) in &factors[..count] {
            if text.len() > start {
                text.push('*');
            }
            write_power(&variables[x], e, text);
        }
    }
}

#[inline]
fn write_power(name: &str, e: u32, text: &mut String) {
    // A copy of a constant length needs no call.
    match name.len() {
        1 => text.push_str(&name[..1]),
        2 => text.push_str(&name[..2]),
        3 => text.push_str(&name[..3]),
        4 => text.push_str(&name[..4]),
        _ => text.push_str(name),
    }
    let end = text.len();
    text.push('^');
    let digit = |e: u32| char::from((b'0' + (e % 10) as u8) & 127);
    match e {
        0..10 => {}
        10..100 => text.push(digit(e / 10)),
        _ => (1..=e.ilog10())
            .rev()
            .for_each(|k| text.push(digit(e / 10_u32.pow(k)))),
    }
    text.push(digit(e));
    text.truncate(std::hint::select_unpredictable(e == 1, end, text.len()));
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
