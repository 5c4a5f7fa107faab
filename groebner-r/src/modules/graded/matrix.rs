//! The reduction of some multiples of vectors, with one sparse matrix for each multidegree.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sagbi_control::unstable::{Meter, Metered, parallel};
use sagbi_control::{Control, Stop};
use sagbi_matrices::unstable::{Lines, Remainder, SparseMatrix, Wanted};
use sagbi_poly::unstable::Keys;
use sagbi_ring_traits::Ring;

use super::context::Context;
use super::terms::{COFACTOR, Free, Vector, position};
use crate::packed::Leads;

/// A vector of so many terms, that fills a quarter of its table, keeps the columns of its multiples for the others in that table.
const LONG_VECTOR: usize = 64;

/// A multiple of a vector, by the key of the factor.
pub(super) type Multiple<'a, E> = (&'a [u64], &'a Vector<E>);

/// A basis so far, as a source of reducers.
pub(super) struct Reducers<'a, R: Ring> {
    pub(super) context: &'a Context<R>,
    /// The free modules of the values and of the cofactors.
    pub(super) free: [&'a Free; 2],
    pub(super) elements: &'a [Vector<R::Elem>],
    /// The leading monomials of the elements in each position.
    pub(super) leads: &'a [Leads],
}

/// What a reduction is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The reduced echelon form, without cofactors.
    Values,
    /// The same with cofactors, and the cofactors of all that reduces to zero.
    Cofactors,
    /// The cofactors of each row. All reduce to zero.
    Syzygies,
}

/// What the rows of one multidegree reduce to.
pub(super) struct Reduced<E> {
    /// Those that are not zero, each with the position of its row.
    pub(super) elements: Vec<(usize, Vector<E>)>,
    /// The cofactors of the others, as vectors in their own right.
    pub(super) syzygies: Vec<Vector<E>>,
}

/// The columns of a matrix, numbered as they come.
struct Columns {
    keys: Keys,
    /// For a table and a factor, the columns of the products that were looked up.
    known: FxHashMap<(usize, Vec<u64>), Vec<u32>>,
}

impl Columns {
    /// Appends the first `count` terms of a multiple. Returns the steps taken.
    fn append<'a, E>(
        &mut self,
        shift: &[u64],
        vector: &'a Vector<E>,
        count: usize,
        lines: &mut Lines<'a, E>,
    ) -> usize {
        let (terms, size) = (&vector.terms[..count], vector.table.len() / shift.len());
        let mut steps = 10 + count / 8;
        if count < LONG_VECTOR || 4 * count < size {
            self.keys
                .locate_sums_at(shift, &vector.table, terms, &mut lines.columns);
            steps += count;
        } else {
            let known = self
                .known
                .entry((vector.table.as_ptr().addr(), shift.to_vec()));
            let known = known.or_insert_with(|| vec![Keys::ABSENT; size]);
            let (new, mut found) = (
                terms
                    .iter()
                    .copied()
                    .filter(|&k| known[k as usize] == Keys::ABSENT),
                Vec::new(),
            );
            let new = Vec::from_iter(new);
            self.keys
                .locate_sums_at(shift, &vector.table, &new, &mut found);
            (new.iter().zip(found)).for_each(|(&k, column)| known[k as usize] = column);
            lines
                .columns
                .extend(terms.iter().map(|&k| known[k as usize]));
            steps += new.len();
        }
        lines.push(&vector.values[..count]);
        steps
    }
}

impl<R: Ring> Reducers<'_, R> {
    /// The positions of the `rows` in each multidegree.
    pub(super) fn blocks(
        &self,
        rows: &[Multiple<R::Elem>],
        control: &Control,
    ) -> Result<Vec<Vec<usize>>, Stop> {
        let words = self.context.layout.words;
        control.charge(rows.len() * 8 * words)?;
        let (mut leads, mut key) = (Keys::new(words, Vec::new()), vec![0; words]);
        let numbers = Vec::from_iter(rows.iter().map(|(shift, vector)| {
            let lead = vector.key(0, words);
            (0..words - 1).for_each(|w| key[w] = shift[w] + lead[w]);
            key[words - 1] = self.free[0].roots[position(lead)].into();
            leads.locate(&key)
        }));
        let distinct = Vec::from_iter(leads.all().chunks(words));
        let degrees = parallel::map(&distinct, |key| {
            self.context.multidegree(key, key[words - 1] as u32)
        });
        let mut places = FxHashMap::default();
        let place = |degree| {
            let next = places.len();
            *places.entry(degree).or_insert(next)
        };
        let block_of = Vec::from_iter(degrees.iter().map(place));
        let mut blocks = vec![Vec::new(); places.len()];
        (numbers.iter().enumerate())
            .for_each(|(k, &number)| blocks[block_of[number as usize]].push(k));
        Ok(blocks)
    }

    /// Reduces rows of one degree.
    pub(super) fn reduce(
        &self,
        rows: &[Multiple<R::Elem>],
        goal: Goal,
        control: &Control,
    ) -> Result<Vec<Reduced<R::Elem>>, Stop> {
        parallel::try_map(&self.blocks(rows, control)?, control, |block| {
            self.reduce_block(rows, block, goal, control)
        })
    }

    fn reduce_block(
        &self,
        rows: &[Multiple<R::Elem>],
        block: &[usize],
        goal: Goal,
        control: &Control,
    ) -> Result<Reduced<R::Elem>, Stop> {
        let (context, words, meter) = (
            self.context,
            self.context.layout.words,
            &mut Meter::new(control),
        );
        let mut columns = Columns {
            keys: Keys::new(words, Vec::new()),
            known: FxHashMap::default(),
        };
        let count = |vector: &Vector<_>| {
            if goal == Goal::Values {
                vector.length
            } else {
                vector.terms.len()
            }
        };
        let (mut given, mut reducers) = (Lines::default(), Lines::default());
        for &(shift, vector) in block.iter().map(|&k| &rows[k]) {
            meter.charge(columns.append(shift, vector, count(vector), &mut given))?;
        }
        // Each column that the modulus or a lead divides gets a reducer, which may bring further columns.
        let (mut next, mut monomial, mut shift) = (0, Vec::new(), Vec::new());
        while next < columns.keys.count() {
            let key = columns.keys.get(next as u32);
            let is_cofactor = key[0] & COFACTOR != 0;
            self.free[usize::from(is_cofactor)].monomial(key, &mut monomial);
            let own = || {
                self.leads[position(key)]
                    .divisor(&monomial)
                    .map(|k| &self.elements[k])
            };
            let divisor = context
                .leads
                .divisor(&monomial)
                .map(|k| &context.modulus[k]);
            if let Some(vector) = divisor.or_else(|| if is_cofactor { None } else { own() }) {
                shift.clear();
                shift.extend(key.iter().zip(vector.key(0, words)).map(|(a, b)| a - b));
                meter.charge(columns.append(&shift, vector, count(vector), &mut reducers))?;
            }
            meter.charge(12)?;
            next += 1;
        }
        let keys = columns.keys;
        let (order, mut places) = (sorted(&keys), vec![0; keys.count()]);
        (0..)
            .zip(&order)
            .for_each(|(place, &k)| places[k as usize] = place);
        (given.columns.iter_mut().chain(&mut reducers.columns))
            .for_each(|k| *k = places[*k as usize]);
        let values = order.partition_point(|&k| keys.get(k)[0] & COFACTOR == 0);
        let matrix = SparseMatrix {
            field: context.ring.coefficients(),
            width: order.len(),
            reducers,
            rows: given,
        };
        let wanted = if goal == Goal::Syzygies {
            Wanted::Remainders
        } else {
            Wanted::ReducedBefore(values)
        };
        let (mut elements, syzygies): (Vec<_>, Vec<_>) =
            (matrix.reduce(wanted, control)?.into_iter())
                .partition(|row| (row.columns[0] as usize) < values);
        drop(matrix);
        elements.sort_unstable_by_key(|row| row.columns[0]);
        let sources = Vec::from_iter(elements.iter().map(|row| block[row.source]));
        Ok(Reduced {
            elements: sources
                .into_iter()
                .zip(vectors(elements, &keys, &order, 0))
                .collect(),
            syzygies: vectors(syzygies, &keys, &order, COFACTOR),
        })
    }
}

/// The numbers of the keys, from that of the largest term down.
fn sorted(keys: &Keys) -> Vec<u32> {
    // Most comparisons are decided by the first two words, which are kept beside the number.
    let head = |k: u32| {
        (
            u128::from(keys.get(k)[0]) << 64 | u128::from(keys.get(k)[1]),
            k,
        )
    };
    let mut order = Vec::from_iter((0..keys.count() as u32).map(head));
    order.sort_unstable_by_key(|key| key.0);
    for run in order
        .chunk_by_mut(|a, b| a.0 == b.0)
        .filter(|run| run.len() > 1)
    {
        run.sort_unstable_by(|a, b| keys.get(a.1)[2..].cmp(&keys.get(b.1)[2..]));
    }
    order.into_iter().map(|key| key.1).collect()
}

/// Rows as vectors with one table, whose keys lose the bits of `flag`. `order` has the number of the key of each column.
fn vectors<E>(
    mut rows: Vec<Remainder<E>>,
    keys: &Keys,
    order: &[u32],
    flag: u64,
) -> Vec<Vector<E>> {
    if rows.is_empty() {
        return Vec::new();
    }
    let (mut numbers, mut table, mut count) = (vec![Keys::ABSENT; order.len()], Vec::new(), 0);
    let is_value = |&column: &u32| keys.get(order[column as usize])[0] & COFACTOR == flag;
    let lengths = Vec::from_iter(rows.iter().map(|row| row.columns.partition_point(is_value)));
    for column in rows.iter_mut().flat_map(|row| &mut row.columns) {
        if numbers[*column as usize] == Keys::ABSENT {
            let key = keys.get(order[*column as usize]);
            table.push(key[0] & !flag);
            table.extend_from_slice(&key[1..]);
            (numbers[*column as usize], count) = (count, count + 1);
        }
        *column = numbers[*column as usize];
    }
    let table = Arc::<[u64]>::from(table);
    let vector = |(row, length): (Remainder<E>, _)| Vector {
        table: Arc::clone(&table),
        terms: row.columns,
        values: row.values,
        length,
    };
    rows.into_iter().zip(lengths).map(vector).collect()
}
