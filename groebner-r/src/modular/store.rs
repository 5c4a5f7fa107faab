//! The work modulo a prime in a checkpoint.

use std::sync::Arc;

use sagbi_poly::internal::{NumberSink, NumberSource};

use super::matrix::Residues;
use super::monomials::{Layout, Monomials};
use super::system::{Support, System};

/// Writes a list of polynomials whose monomials are in `table`.
pub(super) fn write<'a>(
    polys: impl ExactSizeIterator<Item = &'a Support>,
    (table, residues): (&Monomials, &Residues),
    sink: &mut dyn NumberSink,
) {
    sink.count(polys.len());
    for f in polys {
        let list = &residues.lists[f.source];
        sink.count(f.monomials.len());
        for (&m, &c) in (f.monomials.iter()).zip(&list[list.len() - f.monomials.len()..]) {
            sink.exponents(&table.exponents(m));
            sink.number(c);
        }
    }
}

/// Reads such a list, whose monomials and coefficients join `table` and `residues`.
pub(super) fn read(
    (table, residues): (&mut Monomials, &mut Residues),
    source: &mut dyn NumberSource,
) -> Option<Vec<Support>> {
    let mut polys = Vec::new();
    for _ in 0..source.number()? {
        let (mut monomials, mut list) = (Vec::new(), Vec::new());
        for _ in 0..source.number().filter(|&terms| terms > 0)? {
            let exponents = source.exponents(table.layout.degrees.len())?;
            monomials.push(table.number_of(&exponents).ok()?);
            list.push(source.number().filter(|&c| c < residues.prime.get())?);
        }
        let source = residues.push(list);
        polys.push(Support { monomials, source });
    }
    Some(polys)
}

impl System {
    pub(super) fn store(&self, residues: &Residues, sink: &mut dyn NumberSink) {
        write(self.polys.iter(), (&self.table, residues), sink);
    }

    pub(super) fn load(
        layout: &Arc<Layout>,
        residues: &mut Residues,
        source: &mut dyn NumberSource,
    ) -> Option<Self> {
        let mut system = Self::new(layout);
        system.polys = read((&mut system.table, residues), source)?;
        Some(system)
    }
}
