//! Polynomials over a ring of finite rank as vectors over ZZ.

use std::collections::BTreeMap;

use sagbi_control::unstable::{Arrange, Metered};
use sagbi_control::{Control, Stop};
use sagbi_poly::unstable::{Columns, Flattening};
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::{Coordinate, Int, Ring};

/// The most columns, times the number of generators, that it lists.
const MOST_SATURATED_COLUMNS: usize = 1 << 23;
/// The steps of listing a power product, and sorting it among the others.
const WORD_STEPS: usize = 12;

/// The entries other than zero, by descending columns.
#[derive(Clone, Debug, Default)]
pub(super) struct Vector {
    pub(super) columns: Vec<u32>,
    pub(super) values: Vec<Int>,
}

/// All monomials up to a degree, ascending in an order that compares degrees first. Each has a column for every
/// element of the ring's basis, which is that column's *position*.
#[derive(Clone, Debug)]
pub(super) struct Space {
    pub(super) degrees: Vec<u64>,
    pub(super) rank: usize,
    /// The coordinates of the product of two elements of the ring's basis.
    products: Vec<Vec<Vec<(usize, Int)>>>,
    /// The monomials that are listed, and the degree of each.
    table: Columns,
    listed: Vec<u64>,
    /// The products of listed monomials and variables that are not listed yet, by degree.
    next: BTreeMap<u64, Vec<Monomial>>,
}

fn flattening<R: Ring>(ring: &PolyRing<R>) -> Flattening<'_, R> {
    Flattening::of(ring.coefficients()).expect("the ring has a basis over ZZ")
}

impl Space {
    pub(super) fn new<R: Ring>(ring: &PolyRing<R>, degrees: &[u32]) -> Self {
        let (flat, rank) = (flattening(ring), flattening(ring).rank());
        let product = |j, k| {
            flat.product(j, k)
                .map(|(_, position, c)| (position, c.parts().0))
                .collect()
        };
        Self {
            degrees: degrees.iter().map(|&d| d.into()).collect(),
            rank,
            products: (0..rank)
                .map(|j| (0..rank).map(|k| product(j, k)).collect())
                .collect(),
            table: Columns::new(ring),
            listed: Vec::new(),
            next: BTreeMap::from([(0, vec![Monomial::one(degrees.len())])]),
        }
    }

    /// Lists the monomials up to a degree. Returns the number of their columns.
    pub(super) fn reach(&mut self, degree: u64, control: &Control) -> Result<usize, Stop> {
        let count = self.degrees.len();
        while let Some(level) = self
            .next
            .first_entry()
            .filter(|level| *level.key() <= degree)
        {
            if (self.listed.len() + level.get().len()) * self.rank * count > MOST_SATURATED_COLUMNS
            {
                return Err(Stop::DegreeLimit);
            }
            control.charge(level.get().len() * (2 * WORD_STEPS + count))?;
            let (degree, mut level) = level.remove_entry();
            level.arrange_by(|a, b| self.table.compare_monomials(a, b));
            for monomial in level {
                for x in monomial.iter().rposition(|&e| e > 0).unwrap_or(0)..count {
                    let mut multiple = monomial.clone();
                    multiple[x] += 1;
                    self.next
                        .entry(degree + self.degrees[x])
                        .or_default()
                        .push(multiple);
                }
                self.table.locate_monomial(&monomial);
                self.listed.push(degree);
            }
        }
        Ok(self.rank * self.listed.partition_point(|&own| own <= degree))
    }

    pub(super) fn degree_of(&self, monomial: &[u32]) -> u64 {
        let products = monomial.iter().zip(&self.degrees);
        products.map(|(&e, degree)| u64::from(e) * degree).sum()
    }

    pub(super) fn degree(&self, column: u32) -> u64 {
        self.listed[column as usize / self.rank]
    }

    /// The monomial of a column, with the exponent of one more variable that brings it to this degree.
    pub(super) fn padded(&self, column: u32, degree: u64) -> Monomial {
        let (monomial, own) = (
            self.table.monomial(column / self.rank as u32),
            self.degree(column),
        );
        monomial
            .iter()
            .copied()
            .chain([(degree - own) as u32])
            .collect()
    }

    /// The columns times a monomial, padded or not. The products must have been listed.
    pub(super) fn shifted(&self, columns: &[u32], monomial: &[u32]) -> Vec<u32> {
        let (rank, monomial) = (self.rank as u32, monomial[..self.degrees.len()].into());
        let numbers = Vec::from_iter(columns.iter().map(|column| column / rank));
        let products = self
            .table
            .find_shifted_columns(&monomial, &self.table, &numbers);
        assert_eq!(products.len(), columns.len(), "a product is not listed");
        (products.iter().zip(columns))
            .map(|(number, column)| number * rank + column % rank)
            .collect()
    }

    /// The vector times an element of the ring's basis.
    pub(super) fn times(&self, vector: &Vector, element: usize) -> Vector {
        let mut sums = BTreeMap::<u32, Int>::new();
        for (&column, value) in vector.columns.iter().zip(&vector.values) {
            let own = column as usize % self.rank;
            for (position, c) in &self.products[element][own] {
                let sum = sums
                    .entry(column - own as u32 + *position as u32)
                    .or_default();
                sum.add_product(value, c);
            }
        }
        let (columns, values) = sums.into_iter().rev().filter(|(_, c)| !c.is_zero()).unzip();
        Vector { columns, values }
    }

    pub(super) fn vector<R: Ring>(
        &mut self,
        f: &Poly<R>,
        control: &Control,
    ) -> Result<Vector, Stop> {
        self.reach(
            f.leading_monomial().map_or(0, |m| self.degree_of(&m)),
            control,
        )?;
        let entry = |(monomial, (_, position, value)): (Monomial, Coordinate)| {
            let number = self.table.find(&monomial).expect("it is listed");
            (number * self.rank as u32 + position as u32, value.parts().0)
        };
        let mut entries = Vec::from_iter(flattening(f.ring()).terms(f).map(entry));
        entries.arrange_by(|a, b| b.0.cmp(&a.0));
        let (columns, values) = entries.into_iter().unzip();
        Ok(Vector { columns, values })
    }

    pub(super) fn poly<R: Ring>(&self, vector: &Vector, ring: &PolyRing<R>) -> Poly<R> {
        let term = |(&column, value): (&u32, &Int)| {
            let part = (
                Vec::new(),
                column as usize % self.rank,
                value.clone().into(),
            );
            (self.table.monomial(column / self.rank as u32), part)
        };
        flattening(ring).poly(ring, vector.columns.iter().zip(&vector.values).map(term))
    }
}
