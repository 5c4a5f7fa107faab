//! The change of order of Faugère, Gianni, Lazard and Mora, for a quotient of finite dimension.
//!
//! Monomials are visited in the new order. One whose normal form depends on those before it leads an element of
//! the new basis, and its multiples are passed over.

use std::collections::BTreeMap;
use std::sync::Arc;

use sagbi_control::unstable::Metered;
use sagbi_control::{Control, Stop};
use sagbi_linear::unstable::{Prime, Row};

use super::matrix::{Goal, Residues};
use super::monomials::Layout;
use super::symbolic::{Multiple, preprocess};
use super::system::{Support, System};
use crate::packed::Leads;

/// The largest dimension of a quotient for FGLM, whose dense matrices then take about a gigabyte.
const FGLM_DIMENSION: usize = 8192;

/// The normal form of a variable times a standard monomial.
#[derive(Clone, Debug)]
enum Product {
    Unknown,
    Standard(usize),
    Dense(Vec<u64>),
}

/// The quotient as a vector space.
#[derive(Clone, Debug)]
struct Space {
    /// The first numbers in its table are those of the standard monomials, beginning with 1.
    basis: System,
    dimension: usize,
    /// By variable, and then by standard monomial.
    products: Vec<Vec<Product>>,
}

/// A dense vector to which multiples of others are added, and reduced only now and then.
struct Sum<'a> {
    prime: &'a Prime,
    entries: Vec<u64>,
    additions: usize,
}

impl Sum<'_> {
    fn add(&mut self, start: usize, factor: u64, row: &[u64]) {
        self.prime
            .add_multiple(&mut self.entries[start..], factor, row);
        self.additions += 1;
        if self.additions.is_multiple_of(255) {
            self.prime.settle_row(&mut self.entries);
        }
    }

    fn finish(mut self, control: &Control) -> Result<Vec<u64>, Stop> {
        control.charge(50 + (8 + self.additions) * self.entries.len() / 32)?;
        self.prime.settle_row(&mut self.entries);
        Ok(self.entries)
    }
}

impl Space {
    /// `None` if the dimension is infinite or too large.
    fn new(old: &System) -> Result<Option<Self>, Stop> {
        let (leads, mut basis) = (old.leads(), System::new(old.layout()));
        let variables = old.layout().degrees.len();
        let is_pure = |k: &usize| {
            let exponents = old.table.exponents(old.polys[*k].monomials[0]);
            exponents.iter().filter(|&&e| e > 0).count() == 1
        };
        if (0..old.polys.len()).filter(is_pure).count() < variables {
            return Ok(None);
        }
        let mut border = old.table.clone();
        let mut dimension = basis.table.number_of(&vec![0; variables])?;
        while (dimension as usize) < basis.table.len() {
            for x in 0..variables {
                let mut exponents = basis.table.exponents(dimension);
                exponents[x] += 1;
                let product = border.number_of(&exponents)?;
                if leads.divisor(border.get(product)).is_none() {
                    basis.table.number(border.get(product))?;
                }
            }
            dimension += 1;
            if basis.table.len() > FGLM_DIMENSION {
                return Ok(None);
            }
        }
        for f in &old.polys {
            let numbers = f
                .monomials
                .iter()
                .map(|&m| basis.table.number(old.table.get(m)));
            let (monomials, source) = (numbers.collect::<Result<_, _>>()?, f.source);
            basis.polys.push(Support { monomials, source });
        }
        let dimension = dimension as usize;
        Ok(Some(Self {
            basis,
            dimension,
            products: vec![vec![Product::Unknown; dimension]; variables],
        }))
    }

    /// Finds the products of variable `x` with these standard monomials, from one matrix.
    fn learn(
        &mut self,
        x: usize,
        wanted: Vec<usize>,
        residues: &mut Residues,
        control: &Control,
    ) -> Result<(), Stop> {
        let (source, mut border) = (residues.push(vec![1]), Vec::new());
        for k in wanted {
            let mut exponents = self.basis.table.exponents(k as u32);
            exponents[x] += 1;
            let product = self.basis.table.number_of(&exponents)?;
            if (product as usize) < self.dimension {
                self.products[x][k] = Product::Standard(product as usize);
            } else {
                let monomials = vec![product];
                border.push((k, Support { monomials, source }));
            }
        }
        let rows = (border.iter()).map(|(_, f)| Multiple::from(0, f, &self.basis.table));
        let mut parts = preprocess(
            &self.basis,
            &self.basis.leads(),
            Vec::new(),
            rows.collect(),
            control,
        )?;
        let results = residues.eliminate(parts.matrices, Goal::Remainders, control)?;
        for (part, (lines, origins)) in results.into_iter().zip(parts.origins).enumerate() {
            for (mut line, origin) in lines.into_iter().zip(origins) {
                (parts.headings).translate(part, &mut line.columns, &mut self.basis.table)?;
                let (mut dense, values) =
                    (vec![0; self.dimension], &mut residues.lists[line.source]);
                for (&m, value) in line.columns.iter().zip(std::mem::take(values)) {
                    dense[m as usize] = value;
                }
                self.products[x][border[origin as usize].0] = Product::Dense(dense);
            }
        }
        Ok(())
    }

    /// The product of variable `x` and a vector.
    fn multiply(
        &mut self,
        x: usize,
        vector: &[u64],
        residues: &mut Residues,
        control: &Control,
    ) -> Result<Vec<u64>, Stop> {
        let terms = || (0..vector.len()).filter(|&k| vector[k] != 0);
        let is_unknown = |k: &usize| matches!(self.products[x][*k], Product::Unknown);
        // Most variables are only ever multiplied by a monomial or two.
        let mut wanted = Vec::from_iter(terms().filter(is_unknown));
        if !wanted.is_empty() {
            if terms().count() > 1 {
                wanted = (0..self.dimension).filter(is_unknown).collect();
            }
            self.learn(x, wanted, residues, control)?;
        }
        let mut sum = Sum {
            prime: &residues.prime,
            entries: vec![0; self.dimension],
            additions: 0,
        };
        for k in terms() {
            if let Product::Standard(place) = self.products[x][k] {
                sum.entries[place] = vector[k];
            }
        }
        for k in terms() {
            if let Product::Dense(row) = &self.products[x][k] {
                sum.add(0, vector[k], row);
            }
        }
        sum.finish(control)
    }
}

/// The variable and the new standard monomial whose product a monomial is. The monomial 1 has none.
type Origin = Option<(usize, usize)>;

/// A change of order under way.
#[derive(Clone, Debug)]
pub(super) struct Fglm {
    space: Space,
    pub(super) found: System,
    leads: Leads,
    /// The new standard monomials, ascending, with their normal forms.
    standard: Vec<(u32, Vec<u64>)>,
    /// An echelon form of those: the leading column, and the entries from there on. Columns beyond the
    /// dimension tell the combination of the new standard monomials.
    pivots: Vec<(usize, Vec<u64>)>,
    /// By their place in the new order: the monomials to visit.
    queue: BTreeMap<Vec<u64>, (u32, Origin)>,
}

impl Fglm {
    /// From a minimal basis of a proper ideal, if its quotient has a finite and moderate dimension.
    pub(super) fn new(basis: &System, target: &Arc<Layout>) -> Result<Option<Self>, Stop> {
        let Some(space) = Space::new(basis)? else {
            return Ok(None);
        };
        let mut found = System::new(target);
        let one = found.table.number_of(&vec![0; target.degrees.len()])?;
        Ok(Some(Self {
            space,
            found,
            leads: Leads::default(),
            standard: Vec::new(),
            pivots: Vec::new(),
            queue: BTreeMap::from([(Vec::new(), (one, None))]),
        }))
    }

    /// Visits one monomial, unless its degree passes `bound`. True once the basis is complete.
    pub(super) fn step(
        &mut self,
        residues: &mut Residues,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<bool, Stop> {
        let Some((_, &(monomial, origin))) = self.queue.first_key_value() else {
            return Ok(true);
        };
        control.charge(50 + self.found.polys.len() / 16)?;
        if self.leads.divisor(self.found.table.get(monomial)).is_none() {
            if bound.is_some_and(|bound| self.found.table.degree(monomial) > bound) {
                return Err(Stop::MaxDegree);
            }
            let form = match origin {
                Some((x, k)) => self
                    .space
                    .multiply(x, &self.standard[k].1, residues, control)?,
                None => (0..self.space.dimension)
                    .map(|k| u64::from(k == 0))
                    .collect(),
            };
            self.visit(monomial, form, residues, control)?;
        }
        self.queue.pop_first();
        Ok(false)
    }

    fn visit(
        &mut self,
        monomial: u32,
        form: Vec<u64>,
        residues: &mut Residues,
        control: &Control,
    ) -> Result<(), Stop> {
        let (prime, dimension) = (&residues.prime, self.space.dimension);
        let mut sum = Sum {
            prime,
            entries: [&form[..], &vec![0; self.standard.len()], &[1]].concat(),
            additions: 0,
        };
        for (lead, tail) in &self.pivots {
            let factor = prime.neg(prime.residue(sum.entries[*lead]));
            if factor != 0 {
                sum.add(*lead, factor, tail);
            }
        }
        let (rest, table) = (sum.finish(control)?, &mut self.found.table);
        let Some(lead) = rest[..dimension].iter().position(|&c| c != 0) else {
            let monomials = self.standard.iter().map(|known| known.0).chain([monomial]);
            let mut row = Row::default();
            row.extend(monomials.rev().zip(rest.into_iter().rev()));
            self.leads.push(table.get(monomial), self.found.polys.len());
            let (monomials, source) = (row.columns, residues.push(row.values));
            self.found.polys.push(Support { monomials, source });
            return Ok(());
        };
        for x in 0..table.layout.degrees.len() {
            let (mut exponents, mut key) = (table.exponents(monomial), Vec::new());
            exponents[x] += 1;
            let product = table.number_of(&exponents)?;
            table.layout.push_key(table.get(product), &mut key);
            // The last variables have the most products that are standard.
            let origin = Some((x, self.standard.len()));
            let entry = self.queue.entry(key).or_insert((product, origin));
            entry.1 = entry.1.max(origin);
        }
        self.pivots
            .push((lead, prime.scaled(prime.inverse(rest[lead]), &rest[lead..])));
        self.standard.push((monomial, form));
        Ok(())
    }
}
