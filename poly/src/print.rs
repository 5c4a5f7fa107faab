//! Polynomials as text with explicit `*` and `^`, which Macaulay2, Singular and Sage all read.

use std::fmt::{self, Write};

use sagbi_ring_traits::Ring;

use crate::Poly;

impl<R: Ring> fmt::Display for Poly<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        }
        let mut term = String::new();
        for (k, (monomial, c)) in self.terms().enumerate() {
            term.clear();
            let c = self.ring.coefficients().format(c);
            let is_sum = c
                .as_bytes()
                .iter()
                .skip(1)
                .any(|b| matches!(b, b'+' | b'-'));
            let (sign, size) = match c.strip_prefix('-') {
                Some(size) if !is_sum => (if k == 0 { "-" } else { " - " }, size),
                _ => (if k == 0 { "" } else { " + " }, &c[..]),
            };
            if is_sum && !self.is_constant() {
                write!(term, "({size})")?;
            } else if size != "1" || monomial.is_one() {
                term.push_str(size);
            }
            for (name, &e) in self.ring.variables().iter().zip(monomial.iter()) {
                if e > 0 && !term.is_empty() {
                    term.push('*');
                }
                match e {
                    0 => {}
                    1 => term.push_str(name),
                    _ => write!(term, "{name}^{e}")?,
                }
            }
            f.write_str(sign)?;
            f.write_str(&term)?;
        }
        Ok(())
    }
}

impl<R: Ring> fmt::Debug for Poly<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
