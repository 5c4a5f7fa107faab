//! The two questions of linear algebra that each degree asks: the kernel of some conditions, and generators modulo some rows.
//!
//! The matrices are sparse. The work is done in the least ring that holds their entries, which is all the same to kernels and
//! to the number of generators, as the coefficients are flat over it.

mod field;
mod principal;

use sagbi::matrices::Matrix;
use sagbi::rings::{Int, Integers, PrimeField, Rational, Rationals, Ring, Scalars};
use sagbi::{Control, Stop};
use sagbi_control::unstable::{Arrange, Metered, ascending, parallel};
use sagbi_linear::unstable::components;

pub(crate) use self::field::independent_polys;
use self::field::{Solutions, lifted};

/// A vector by its entries other than zero. The columns ascend.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Row<E> {
    pub(crate) columns: Vec<u32>,
    pub(crate) values: Vec<E>,
}

impl<E> Default for Row<E> {
    fn default() -> Self {
        Self {
            columns: Vec::new(),
            values: Vec::new(),
        }
    }
}

impl<E> Row<E> {
    /// From all its entries.
    pub(crate) fn of<R: Ring<Elem = E>>(ring: &R, entries: impl IntoIterator<Item = E>) -> Self {
        let (columns, values) = (0..).zip(entries).filter(|(_, c)| !ring.is_zero(c)).unzip();
        Self { columns, values }
    }

    pub(crate) fn unit<R: Ring<Elem = E>>(ring: &R, column: u32) -> Self {
        Self {
            columns: vec![column],
            values: vec![ring.one()],
        }
    }

    pub(crate) fn entries(&self) -> impl DoubleEndedIterator<Item = (u32, &E)> {
        self.columns.iter().copied().zip(&self.values)
    }

    /// Adds `a * b` in a column, after which the row has no entries.
    #[inline]
    pub(crate) fn add_product<R: Ring<Elem = E>>(&mut self, ring: &R, column: u32, a: &E, b: &E) {
        if self.columns.last() != Some(&column) {
            self.columns.push(column);
            self.values.push(ring.zero());
        }
        let sum = self.values.last_mut().expect("just seen");
        ring.add_product(sum, a, b);
        if ring.is_zero(sum) {
            self.columns.pop();
            self.values.pop();
        }
    }

    /// The image in another ring, where an entry may be zero.
    fn map<S: Ring>(&self, ring: &S, image: impl Fn(&E) -> S::Elem) -> Row<S::Elem> {
        let images = self.entries().map(|(column, c)| (column, image(c)));
        let (columns, values) = images.filter(|(_, c)| !ring.is_zero(c)).unzip();
        Row { columns, values }
    }

    pub(crate) fn dense<R: Ring<Elem = E>>(&self, ring: &R, width: usize) -> Vec<E>
    where
        E: Clone,
    {
        let mut all = vec![ring.zero(); width];
        (self.entries()).for_each(|(column, c)| all[column as usize] = c.clone());
        all
    }
}

/// The least ring that holds some elements of the coefficients, among those that have their own arithmetic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Numbers {
    Residues(PrimeField),
    Rationals,
    Integers,
    /// The coefficients themselves.
    Own,
}

impl Numbers {
    pub(crate) fn of<'a, R: Ring>(
        ring: &R,
        mut entries: impl Iterator<Item = &'a R::Elem>,
    ) -> Self {
        let Some(modular) = ring.as_modular() else {
            return Self::Own;
        };
        let scalars = ring.as_coordinates().map(|c| c.scalars());
        match PrimeField::new(modular.characteristic()) {
            _ if !entries.all(|c| modular.fraction(c).is_some()) => Self::Own,
            Ok(field) => Self::Residues(field),
            _ if ring.is_field() || scalars == Some(Scalars::Rationals) => Self::Rationals,
            _ if scalars == Some(Scalars::Integers) => Self::Integers,
            _ => Self::Own,
        }
    }

    pub(crate) fn are_a_field<R: Ring>(self, ring: &R) -> bool {
        ring.is_field() || matches!(self, Self::Residues(_) | Self::Rationals)
    }
}

/// The matrix with these rows.
pub(crate) struct Sparse<'a, R: Ring> {
    pub(crate) ring: &'a R,
    pub(crate) numbers: Numbers,
    pub(crate) width: usize,
    pub(crate) rows: Vec<Row<R::Elem>>,
}

impl<R: Ring> Sparse<'_, R> {
    /// A basis of the vectors whose product with each row is zero. They end in different columns, and ascend by those. Over a
    /// field each is zero where another ends.
    pub(crate) fn kernel(self, control: &Control) -> Result<Vec<Row<R::Elem>>, Stop> {
        let ring = self.ring;
        let mut basis = self.by_blocks(control, &|block, _| {
            Ok(match block.numbers {
                Numbers::Residues(field) => {
                    let kernel =
                        Solutions::of(&field, &block.residues(field), block.width, control)?
                            .basis(&field);
                    kernel
                        .iter()
                        .map(|row| row.map(ring, |&c| ring.integer(&c.into())))
                        .collect()
                }
                Numbers::Rationals => {
                    block.of_integers(&lifted(&block.integers(), block.width, control)?.1)
                }
                Numbers::Integers => block.of_integers(&dense_kernel(
                    &Integers,
                    &block.integers(),
                    block.width,
                    control,
                )?),
                Numbers::Own if ring.is_field() => {
                    Solutions::of(ring, &block.rows, block.width, control)?.basis(ring)
                }
                Numbers::Own => dense_kernel(ring, &block.rows, block.width, control)?,
            })
        })?;
        basis.arrange_by_key(|row| row.columns.last().copied());
        Ok(basis)
    }

    /// The fewest vectors that span all with the rows. As many as can be are unit vectors, of the least `costs`. Over ZZ, `primes` may say
    /// that the rows span all but for torsion at those.
    pub(crate) fn complement(
        self,
        costs: &[usize],
        primes: Option<&[PrimeField]>,
        control: &Control,
    ) -> Result<Vec<Row<R::Elem>>, Stop> {
        let ring = self.ring;
        if let Some(primes) = primes {
            let modulo = |&field: &PrimeField| {
                Self {
                    numbers: Numbers::Residues(field),
                    rows: self.rows.clone(),
                    ..self
                }
                .complement(costs, None, control)
            };
            let mut found = primes.iter().map(modulo).collect::<Result<Vec<_>, _>>()?;
            found.retain(|vectors| !vectors.is_empty());
            if found.len() <= 1 {
                return Ok(found.concat());
            }
        }
        if self.numbers == Numbers::Integers {
            return Ok(self.of_integers(&principal::complement(
                &Integers,
                &self.integers(),
                costs,
                control,
            )?));
        } else if !self.numbers.are_a_field(ring) {
            return principal::complement(ring, &self.rows, costs, control);
        }
        self.by_blocks(control, &|block, columns| {
            let costs = &Vec::from_iter(columns.iter().map(|&column| costs[column as usize]));
            let chosen = match block.numbers {
                Numbers::Residues(field) => {
                    Solutions::of(&field, &block.residues(field), block.width, control)?
                        .cheapest(&field, costs, control)
                }
                Numbers::Rationals => {
                    let (field, solutions) = lifted(&block.integers(), block.width, control)?.0;
                    solutions.cheapest(&field, costs, control)
                }
                _ => Solutions::of(ring, &block.rows, block.width, control)?
                    .cheapest(ring, costs, control),
            };
            Ok(chosen?
                .into_iter()
                .map(|column| Row::unit(ring, column))
                .collect())
        })
    }

    /// All that `solve` finds for each set of columns that the rows connect. It gets the matrix on those columns, and their
    /// positions. A column without entries gives its unit vector.
    fn by_blocks(self, control: &Control, solve: Solve<R>) -> Result<Vec<Row<R::Elem>>, Stop> {
        let Self {
            ring,
            numbers,
            width,
            mut rows,
        } = self;
        rows.retain(|row| !row.columns.is_empty());
        control.charge(width + 2 * rows.iter().map(|row| row.columns.len()).sum::<usize>())?;
        let block_of = components(width, rows.iter().map(|row| row.columns.iter().copied()));
        let (mut blocks, mut places) = (Vec::<(Self, Vec<u32>)>::new(), Vec::new());
        for (column, &block) in (0..).zip(&block_of) {
            if block == blocks.len() {
                blocks.push((
                    Self {
                        ring,
                        numbers,
                        width: 0,
                        rows: Vec::new(),
                    },
                    Vec::new(),
                ));
            }
            places.push(blocks[block].0.width as u32);
            blocks[block].0.width += 1;
            blocks[block].1.push(column);
        }
        for mut row in rows {
            let block = block_of[row.columns[0] as usize];
            (row.columns.iter_mut()).for_each(|column| *column = places[*column as usize]);
            blocks[block].0.rows.push(row);
        }
        let found = parallel::try_map(&blocks, control, |(block, columns)| {
            let mut found = match block.rows.is_empty() {
                true => vec![Row::unit(ring, 0)],
                false => solve(block, columns)?,
            };
            (found.iter_mut().flat_map(|row| &mut row.columns))
                .for_each(|k| *k = columns[*k as usize]);
            Ok(found)
        })?;
        Ok(found.into_iter().flatten().collect())
    }

    fn residues(&self, field: PrimeField) -> Vec<Row<u64>> {
        let modular = self.ring.as_modular().expect("the entries are residues");
        let image = |c: &R::Elem| modular.image(c, &field).expect("a residue");
        self.rows.iter().map(|row| row.map(&field, image)).collect()
    }

    /// The rows, without their denominators.
    fn integers(&self) -> Vec<Row<Int>> {
        let modular = self.ring.as_modular().expect("the entries are fractions");
        let whole = |row: &Row<R::Elem>| {
            let mut values = Vec::from_iter(
                row.values
                    .iter()
                    .map(|c| modular.fraction(c).expect("a fraction")),
            );
            if values.iter().any(|c| c.as_integer().is_none()) {
                Rationals.tidy(&mut values);
            }
            Row {
                columns: row.columns.clone(),
                values: values.iter().map(|c: &Rational| c.parts().0).collect(),
            }
        };
        self.rows.iter().map(whole).collect()
    }

    fn of_integers(&self, rows: &[Row<Int>]) -> Vec<Row<R::Elem>> {
        rows.iter()
            .map(|row| row.map(self.ring, |c| self.ring.integer(c)))
            .collect()
    }
}

type Solve<'a, R> =
    &'a (dyn Fn(&Sparse<R>, &[u32]) -> Result<Vec<Row<<R as Ring>::Elem>>, Stop> + Sync);

/// [`Sparse::kernel`] over a principal ring.
fn dense_kernel<R: Ring>(
    ring: &R,
    rows: &[Row<R::Elem>],
    width: usize,
    control: &Control,
) -> Result<Vec<Row<R::Elem>>, Stop> {
    control.charge(rows.len() * width)?;
    // An echelon form of the kernel begins in different columns, so the columns are reversed.
    let mut matrix = Matrix::from_fn(ring, width, rows.len(), |_, _| ring.zero());
    for (k, row) in rows.iter().enumerate() {
        (row.entries())
            .for_each(|(column, c)| matrix[(width - 1 - column as usize, k)] = c.clone());
    }
    let kernel = matrix.left_kernel(control)?;
    Ok(kernel
        .rows()
        .iter()
        .map(|row| Row::of(ring, row.iter().rev().cloned()))
        .collect())
}

/// The positions of so many rows, in an order in which each stretch has rows from all over. Neighbours have much in common.
fn spread(count: usize) -> Vec<usize> {
    ascending(count, &|j, k| j.reverse_bits().cmp(&k.reverse_bits()))
}

/// The rows that are reduced together while so many columns are free: enough that they mostly reach the rank.
fn batch_size(free: usize) -> usize {
    2 * free + 64
}

/// For each column, the shortest row that begins there with an entry that `may_lead`.
fn reducers<E>(rows: &[Row<E>], width: usize, may_lead: impl Fn(&E) -> bool) -> Vec<Option<usize>> {
    let mut best: Vec<Option<usize>> = vec![None; width];
    for (k, row) in rows.iter().enumerate() {
        if let Some((column, _)) = row.entries().next().filter(|(_, c)| may_lead(c)) {
            let slot = &mut best[column as usize];
            if slot.is_none_or(|other| row.columns.len() < rows[other].columns.len()) {
                *slot = Some(k);
            }
        }
    }
    best
}

/// Each unit vector in terms of those of the *free* columns, modulo rows that begin with units in all other columns. Zeros at
/// the end are left out, and the free columns are counted from the last.
fn substituted<R: Ring>(
    ring: &R,
    pivots: &[Option<&Row<R::Elem>>],
    control: &Control,
) -> Result<Vec<Vec<R::Elem>>, Stop> {
    let (mut images, mut free) = (vec![Vec::new(); pivots.len()], 0);
    for (column, pivot) in pivots.iter().enumerate().rev() {
        images[column] = match pivot {
            None => {
                free += 1;
                control.charge(free)?;
                Row::unit(ring, free as u32 - 1).dense(ring, free)
            }
            Some(row) => {
                let factor = ring
                    .divide(&ring.neg(&ring.one()), &row.values[0])
                    .expect("a unit");
                combination(
                    ring,
                    &row.columns[1..],
                    &ring.scale_row(&row.values[1..], &factor),
                    &images,
                    control,
                )?
            }
        };
    }
    Ok(images)
}

/// The sum of `factors[k] * rows[columns[k]]`, as long as the longest of those.
fn combination<R: Ring>(
    ring: &R,
    columns: &[u32],
    factors: &[R::Elem],
    rows: &[Vec<R::Elem>],
    control: &Control,
) -> Result<Vec<R::Elem>, Stop> {
    let rows = Vec::from_iter(columns.iter().map(|&k| &rows[k as usize][..]));
    let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
    let bits = rows
        .first()
        .and_then(|row| row.first())
        .map_or(0, |c| ring.size(c));
    control.charge(rows.len() * (1 + width / 4) * (1 + bits as usize / 32))?;
    Ok(ring.combine_rows(factors, &rows, width))
}
