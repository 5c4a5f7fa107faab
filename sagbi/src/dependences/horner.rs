//! The value of an expression in the generators.

use sagbi_control::unstable::Arrange;
use sagbi_control::{Control, Stop};
use sagbi_poly::unstable::multiply;
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;

use sagbi_subduction::quotient::Quotient;

/// The normal form of `expression` at `values`, by Horner's rule in one variable after another.
pub fn value_of<R: Ring>(
    expression: &Poly<R>,
    values: &[Poly<R>],
    quotient: &Quotient<R>,
    control: &Control,
) -> Result<Poly<R>, Stop> {
    // Each is the value of the terms that agree with its monomial in the variables that are still to be put in.
    let constant = |(m, c): (Monomial, &R::Elem)| (m, quotient.ring.constant(c.clone()));
    let mut parts = Vec::from_iter(expression.terms().map(constant));
    parts.arrange_by(|a, b| b.0.cmp(&a.0));
    for (x, value) in values.iter().enumerate().rev() {
        let times = |mut f: Poly<R>, count: u32| {
            for _ in 0..count {
                f = quotient.normal_form(&multiply(&f, value, control)?, control)?;
            }
            Ok(f)
        };
        let mut merged: Vec<(Monomial, Poly<R>)> = Vec::new();
        for (monomial, mut f) in parts {
            if let Some((higher, g)) = merged.pop_if(|(higher, _)| higher[..x] == monomial[..x]) {
                f += times(g, higher[x] - monomial[x])?;
            }
            merged.push((monomial, f));
        }
        parts = Vec::new();
        for (monomial, f) in merged {
            let f = times(f, monomial[x])?;
            parts.push((monomial, f));
        }
    }
    quotient.normal_form(
        &parts.pop().map_or(quotient.ring.zero(), |(_, f)| f),
        control,
    )
}
