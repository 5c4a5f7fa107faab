//! Problems with gradings by any integers, with fractions, about subfields, and in local orders. Each starts from a plain one.

mod fractions;
mod gradings;
mod local;
mod subfields;

use sagbi_poly::{Fraction, Monomial};
use sagbi_problem::unstable::AnyRing;
use sagbi_ring_traits::Ring as _;

use crate::Report;
use crate::case::{Case, Draw};
use crate::judge::misread;
use crate::reference::{Checked, Poly, Ring, times};

pub(crate) fn audit(seed: u64, mut draw: Draw, case: Case, steps: u64) -> Report {
    let audit = match draw.rng.u8(..7) {
        0 | 1 if case.ring.coefficients().is_field() => local::audit,
        2 => subfields::audit,
        0 | 3 => fractions::audit,
        _ => gradings::audit,
    };
    audit(seed, draw, case, steps).into_report()
}

fn fraction(ring: &Ring, text: &str) -> Checked<Fraction<AnyRing>> {
    ring.parse_fraction(text)
        .map_err(|fault| misread(text, &fault))
}

/// The same ring with one more variable `u`, which comes last.
fn with_variable(ring: &Ring) -> Ring {
    let names = ring.variables().iter().map(String::as_str).chain(["u"]);
    Ring::new(ring.coefficients().clone(), names, ring.order().padded(1)).expect("a free name")
}

/// An echelon form over the field of fractions, in which `lead` picks the pivot of a row.
struct Span<'a> {
    rows: Vec<(Monomial, Poly)>,
    lead: &'a dyn Fn(&Poly) -> Option<Monomial>,
}

impl Span<'_> {
    /// A multiple of `f` minus a member, whose pivot is new. It is zero for a member.
    fn remainder(&self, mut f: Poly) -> Checked<Poly> {
        while let Some((pivot, g)) =
            (self.lead)(&f).and_then(|lead| self.rows.iter().find(|row| row.0 == lead))
        {
            let [a, b] = [&f, g].map(|row| row.ring().constant(row.coefficient(pivot)));
            f = (times(&f, &b)? - times(g, &a)?).normalized();
        }
        Ok(f)
    }

    /// Adds a row, and gives what is new in it.
    fn add(&mut self, f: Poly) -> Checked<Poly> {
        let rest = self.remainder(f)?;
        self.rows
            .extend((self.lead)(&rest).map(|lead| (lead, rest.clone())));
        Ok(rest)
    }
}
