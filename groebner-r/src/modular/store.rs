//! The polynomials of the work modulo primes in a checkpoint.

use std::sync::Arc;

use sagbi_poly::unstable::{NumberSink, NumberSource};

use super::lifting::Integral;
use super::matrix::Residues;
use super::monomials::{Layout, Monomials};
use super::system::{Support, System};

/// Writes the coefficient of a polynomial at a position.
type Put<'a> = &'a dyn Fn(&Support, usize, &mut dyn NumberSink);

fn write_with(
    polys: &mut dyn ExactSizeIterator<Item = &Support>,
    (table, put): (&Monomials, Put),
    sink: &mut dyn NumberSink,
) {
    sink.count(polys.len());
    for f in polys {
        sink.count(f.monomials.len());
        for (k, &m) in f.monomials.iter().enumerate() {
            sink.exponents(&table.exponents(m));
            put(f, k, sink);
        }
    }
}

/// The monomials join `table`. `keep` takes the coefficients of a polynomial, and numbers them.
fn read_with<C>(
    table: &mut Monomials,
    get: &dyn Fn(&mut dyn NumberSource) -> Option<C>,
    keep: &mut dyn FnMut(Vec<C>) -> usize,
    source: &mut dyn NumberSource,
) -> Option<Vec<Support>> {
    let mut polys = Vec::new();
    for _ in 0..source.number()? {
        let (mut monomials, mut list) = (Vec::new(), Vec::new());
        for _ in 0..source.number().filter(|&terms| terms > 0)? {
            let exponents = source.exponents(table.layout.degrees.len())?;
            monomials.push(table.number_of(&exponents).ok()?);
            list.push(get(source)?);
        }
        let source = keep(list);
        polys.push(Support { monomials, source });
    }
    Some(polys)
}

/// Writes a list of polynomials whose monomials are in `table`.
pub(super) fn write<'a>(
    mut polys: impl ExactSizeIterator<Item = &'a Support>,
    (table, residues): (&Monomials, &Residues),
    sink: &mut dyn NumberSink,
) {
    let put: Put = &|f, k, sink| {
        let list = &residues.lists[f.source];
        sink.number(list[list.len() - f.monomials.len() + k]);
    };
    write_with(&mut polys, (table, put), sink);
}

/// Reads such a list, whose monomials and coefficients join `table` and `residues`.
pub(super) fn read(
    (table, residues): (&mut Monomials, &mut Residues),
    source: &mut dyn NumberSource,
) -> Option<Vec<Support>> {
    let p = residues.prime.get();
    read_with(
        table,
        &|source| source.number().filter(|&c| c < p),
        &mut |list| residues.push(list),
        source,
    )
}

impl Integral {
    pub(super) fn store(&self, sink: &mut dyn NumberSink) {
        let put: Put = &|f, k, sink| sink.integer(&self.lists[f.source][k]);
        write_with(
            &mut self.system.polys.iter(),
            (&self.system.table, put),
            sink,
        );
    }

    pub(super) fn load(layout: &Arc<Layout>, source: &mut dyn NumberSource) -> Option<Self> {
        let (mut system, mut lists) = (System::new(layout), Vec::new());
        let keep = &mut |list| {
            lists.push(list);
            lists.len() - 1
        };
        system.polys = read_with(&mut system.table, &|source| source.integer(), keep, source)?;
        Some(Self { system, lists })
    }
}

impl System {
    /// Writes the monomials alone.
    pub(super) fn store_supports(&self, sink: &mut dyn NumberSink) {
        write_with(&mut self.polys.iter(), (&self.table, &|_, _, _| {}), sink);
    }

    /// No polynomial gets a list of coefficients.
    pub(super) fn load_supports(
        layout: &Arc<Layout>,
        source: &mut dyn NumberSource,
    ) -> Option<Self> {
        let mut system = Self::new(layout);
        system.polys = read_with(
            &mut system.table,
            &|_| Some(()),
            &mut |_| usize::MAX,
            source,
        )?;
        Some(system)
    }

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
