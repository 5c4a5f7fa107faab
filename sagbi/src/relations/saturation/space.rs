//! Polynomials over a ring of finite rank as vectors over ZZ.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use sagbi_control::unstable::{Arrange, Metered};
use sagbi_control::{Control, Stop};
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::unstable::basis_element;
use sagbi_ring_traits::{Coordinates, Int, Integers, Rational, Ring};

/// The most columns, times the number of generators, that it lists.
const MOST_SATURATED_COLUMNS: usize = 1 << 23;
/// The steps of listing a power product, and sorting it among the others.
const WORD_STEPS: usize = 12;

const UNKNOWN: u32 = u32::MAX;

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
    order: PolyRing<Integers>,
    pub(super) degrees: Vec<u64>,
    pub(super) rank: usize,
    /// The coordinates of the product of two elements of the ring's basis.
    products: Vec<Vec<Vec<(usize, Int)>>>,
    monomials: Vec<(u64, Monomial)>,
    numbers: FxHashMap<Monomial, u32>,
    /// The number of the product of each monomial and each variable.
    above: Vec<u32>,
    /// The multiples of those monomials that are not listed yet, by degree.
    next: BTreeMap<u64, Vec<Monomial>>,
}

fn basis_of<R: Ring>(ring: &PolyRing<R>) -> &dyn Coordinates<R::Elem> {
    (ring.coefficients().as_coordinates()).expect("the route applies only then")
}

/// The coordinates other than zero, with their positions.
fn whole_parts<E>(basis: &dyn Coordinates<E>, c: &E) -> Vec<(usize, Int)> {
    let parts = basis.coordinates(c).into_iter();
    let parts = parts.map(|(_, position, value)| (position, value.parts().0));
    parts.filter(|(_, value)| !value.is_zero()).collect()
}

impl Space {
    pub(super) fn new<R: Ring>(ring: &PolyRing<R>, degrees: &[u32]) -> Self {
        let (basis, count) = (basis_of(ring), degrees.len());
        let elements = Vec::from_iter((0..basis.rank()).map(|k| basis_element(basis, k)));
        let products = |a| {
            let product = |b| whole_parts(basis, &ring.coefficients().mul(a, b));
            elements.iter().map(product).collect()
        };
        Self {
            order: PolyRing::new(
                Integers,
                (0..count).map(|x| format!("#{x}")),
                ring.order().clone(),
            )
            .expect("an order of as many variables"),
            degrees: degrees.iter().map(|&d| d.into()).collect(),
            rank: basis.rank(),
            products: elements.iter().map(products).collect(),
            monomials: Vec::new(),
            numbers: FxHashMap::default(),
            above: Vec::new(),
            next: BTreeMap::from([(0, vec![Monomial::one(count)])]),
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
            if (self.monomials.len() + level.get().len()) * self.rank * count
                > MOST_SATURATED_COLUMNS
            {
                return Err(Stop::DegreeLimit);
            }
            control.charge(level.get().len() * (2 * WORD_STEPS + count))?;
            let (degree, mut level) = level.remove_entry();
            level.arrange_by(|a, b| self.order.compare(a, b));
            for monomial in level {
                for x in monomial.iter().rposition(|&e| e > 0).unwrap_or(0)..count {
                    let mut multiple = monomial.clone();
                    multiple[x] += 1;
                    self.next
                        .entry(degree + self.degrees[x])
                        .or_default()
                        .push(multiple);
                }
                self.numbers
                    .insert(monomial.clone(), self.monomials.len() as u32);
                self.monomials.push((degree, monomial));
            }
            self.above.resize(self.monomials.len() * count, UNKNOWN);
        }
        Ok(self.rank * self.monomials.partition_point(|(own, _)| *own <= degree))
    }

    pub(super) fn degree_of(&self, monomial: &[u32]) -> u64 {
        let products = monomial.iter().zip(&self.degrees);
        products.map(|(&e, degree)| u64::from(e) * degree).sum()
    }

    pub(super) fn degree(&self, column: u32) -> u64 {
        self.monomials[column as usize / self.rank].0
    }

    /// The monomial of a column, with the exponent of one more variable that brings it to this degree.
    pub(super) fn padded(&self, column: u32, degree: u64) -> Monomial {
        let (own, monomial) = &self.monomials[column as usize / self.rank];
        monomial
            .iter()
            .copied()
            .chain([(degree - own) as u32])
            .collect()
    }

    /// The columns times a monomial, padded or not. The products are listed.
    pub(super) fn shifted(&mut self, columns: &[u32], monomial: &[u32]) -> Vec<u32> {
        let (rank, count) = (self.rank as u32, self.degrees.len());
        let shift = |&column: &u32| {
            let mut number = column / rank;
            for x in (0..count).flat_map(|x| std::iter::repeat_n(x, monomial[x] as usize)) {
                let product = &mut self.above[number as usize * count + x];
                if *product == UNKNOWN {
                    let mut multiple = self.monomials[number as usize].1.clone();
                    multiple[x] += 1;
                    *product = self.numbers[&multiple];
                }
                number = *product;
            }
            number * rank + column % rank
        };
        columns.iter().map(shift).collect()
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
        let mut vector = Vector::default();
        for (monomial, c) in f.terms() {
            let mut parts = whole_parts(basis_of(f.ring()), c);
            parts.arrange_by(|a, b| b.0.cmp(&a.0));
            for (position, value) in parts {
                vector
                    .columns
                    .push(self.numbers[&monomial] * self.rank as u32 + position as u32);
                vector.values.push(value);
            }
        }
        Ok(vector)
    }

    pub(super) fn poly<R: Ring>(&self, vector: &Vector, ring: &PolyRing<R>) -> Poly<R> {
        let term = |(&column, value): (&u32, &Int)| {
            let (number, position) = (column as usize / self.rank, column as usize % self.rank);
            let part = (Vec::new(), position, Rational::from(value.clone()));
            (
                self.monomials[number].1.clone(),
                basis_of(ring).sum_of_terms(&[part]),
            )
        };
        ring.sum_of_terms(Vec::from_iter(
            vector.columns.iter().zip(&vector.values).map(term),
        ))
    }
}
