//! Markov bases by project-and-lift (Hemmecke and Malkin) along a flag of faces.
//!
//! Each column is a variable of the toric ideal. A *fibre* is the set of monomials with one image under the matrix, and a
//! *move* is a kernel vector, which stands for a binomial.
//!
//! Inverting the variables on a face of the cone of the columns amounts to forgetting their entries in all moves. With all
//! variables inverted, no moves are needed. From there each [`Layer`] steps down to a face of one dimension less, by one Gröbner
//! basis computation. While some variables are inverted, most others can be expressed by the rest, so the last layer usually takes
//! most of the time.

mod basis;
mod completion;
mod fibres;
mod flag;
mod layer;
mod order;
mod pairs;
mod ray;
mod reduce;
mod trie;
mod units;

use crate::int::Int;
use crate::kernel::Kernel;
use crate::matrix::Sparse;
use crate::metered::metered;
use crate::{Control, Error, Matrix, Stop};
use completion::{complete, finish};
use flag::{Face, Flag};
use layer::{Layer, Limit};
use order::variable_order;
use ray::ray_relations;
use sagbi_control::unstable::{Arrange, Meter};

/// A Markov basis of `matrix`, one move in each row: kernel vectors that connect the
/// non-negative solutions of `A x = b` for every `b`. Their binomials generate the toric ideal.
///
/// No move can be left out. [`Markov`] finds a part of the basis, or any generating set.
pub fn markov_basis(matrix: &Matrix, control: &Control) -> Result<Matrix, Stop> {
    Markov::new(matrix).basis(control)
}

/// A request for a Markov basis that may be truncated, or need not be minimal.
///
/// ```
/// use sagbi_diophantine::{Control, Markov, Matrix};
///
/// // The relations of the curve (t^3, t^4, t^5) have the degrees 8, 9 and 10.
/// let curve = Matrix::from_rows(3, [[3, 4, 5]])?;
/// let low = Markov::new(&curve).truncate(0, 9)?.basis(&Control::new())?;
/// assert_eq!(low.row_count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Markov<'a> {
    matrix: &'a Matrix,
    limits: Vec<Limit>,
    minimal: bool,
}

impl<'a> Markov<'a> {
    /// Asks for the whole minimal basis.
    pub fn new(matrix: &'a Matrix) -> Self {
        Self {
            matrix,
            limits: Vec::new(),
            minimal: true,
        }
    }

    /// Asks to connect only the solutions for those `b` whose entry in this row, counted from 0, is at most `bound`. The basis
    /// then has no move beyond them. Several truncations all apply. To truncate by another grading, add it to the matrix
    /// as a row, which leaves the kernel as it is.
    ///
    /// # Errors
    /// [`Error::NotAGrading`] if there is no such row, or it has a negative entry.
    pub fn truncate(mut self, row: usize, bound: u64) -> Result<Self, Error> {
        let weights = self.matrix.rows().nth(row);
        let limit = weights.and_then(|weights| Limit::new(weights, bound.into()));
        self.limits.push(limit.ok_or(Error::NotAGrading)?);
        Ok(self)
    }

    /// Whether the basis must be minimal, which is the default. Otherwise it may have redundant moves, where that saves time.
    pub fn minimal(self, minimal: bool) -> Self {
        Self { minimal, ..self }
    }

    /// The moves, one in each row.
    pub fn basis(&self, control: &Control) -> Result<Matrix, Stop> {
        let columns = self.matrix.columns();
        let columns: Vec<&[Int]> = columns.iter().map(Vec::as_slice).collect();
        let moves = metered(control, |meter| {
            moves(&columns, &self.limits, self.minimal, meter)
        })?;
        Ok(Matrix::from_sparse(columns.len(), moves))
    }
}

/// A minimal Gröbner basis of the toric ideal for some term order, with each leading monomial as the
/// positive part of its row. `degrees` are positive weights in the row space.
pub fn groebner_basis(matrix: &Matrix, degrees: &[u64], control: &Control) -> Result<Matrix, Stop> {
    metered(control, |meter| {
        let columns = matrix.columns();
        let columns: Vec<&[Int]> = columns.iter().map(Vec::as_slice).collect();
        let order = variable_order(&columns, 0, meter)?;
        let generators = moves(&select(&columns, &order), &[], true, meter)?;
        let degrees: Vec<Int> = order.iter().map(|&j| degrees[j].into()).collect();
        let layer = Layer {
            pivot: None,
            first_outer: 0,
            degrees: &degrees,
            heights: &degrees,
            limits: Vec::new(),
        };
        let mut basis = finish(&layer, &generators, true, meter)?;
        rename(&mut basis, &order);
        Ok(Matrix::from_sparse(columns.len(), basis))
    })
}

/// Moves that connect the fibre of the last column. `grading` is in the row space, non-negative, and positive there.
pub(crate) fn moves_for_last(
    columns: &[&[Int]],
    grading: Vec<Int>,
    minimal: bool,
    meter: &mut Meter,
) -> Result<Vec<Sparse>, Stop> {
    let rows =
        (0..columns[0].len()).map(|i| columns.iter().map(|column| column[i].clone()).collect());
    let limit = |weights: Vec<Int>| {
        let bound = weights[columns.len() - 1].clone();
        Limit::new(weights, bound)
    };
    let limits = Vec::from_iter(rows.chain([grading]).filter_map(limit));
    moves(columns, &limits, minimal, meter)
}

/// The moves for the fibres within `limits`.
fn moves(
    columns: &[&[Int]],
    limits: &[Limit],
    minimal: bool,
    meter: &mut Meter,
) -> Result<Vec<Sparse>, Stop> {
    let (zero, kept): (Vec<usize>, Vec<usize>) = (0..columns.len())
        .filter(|&j| limits.iter().all(|limit| limit.weights[j] <= limit.bound))
        .partition(|&j| columns[j].iter().all(Int::is_zero));
    let columns = select(columns, &kept);
    let limits = Limit::select(limits, &kept);

    let flag = Flag::new(&columns, &limits, meter)?;
    let (columns, limits) = (
        select(&columns, &flag.order),
        Limit::select(&limits, &flag.order),
    );
    let kernel = Kernel::new(columns.iter().copied(), meter)?;
    let mut moves = Vec::new();
    for (k, [facet, face]) in flag.faces.array_windows().enumerate().rev() {
        for vector in &mut moves {
            kernel.lift(vector, facet.size..face.size);
            meter.charge(10 + kernel.essential.len())?;
        }
        moves.extend(ray_relations(
            &kernel,
            facet.size..face.size,
            &facet.grading,
            meter,
        )?);
        moves = match k {
            0 => last_layer(moves, [facet, face], &columns, &limits, minimal, meter)?,
            _ => complete(&Layer::between(facet, face, &limits), &moves, meter)?,
        };
    }
    if !flag.positive.is_empty() {
        moves = units::extend(moves, &flag.positive, &kernel, meter)?;
    }
    rename(&mut moves, &select(&kept, &flag.order));
    Ok(zero
        .into_iter()
        .map(|j| vec![(j, Int::ONE)])
        .chain(moves)
        .collect())
}

/// The moves of the monoid modulo its units, from those with an extreme ray inverted.
fn last_layer(
    mut moves: Vec<Sparse>,
    faces: [&Face; 2],
    columns: &[&[Int]],
    limits: &[Limit],
    minimal: bool,
    meter: &mut Meter,
) -> Result<Vec<Sparse>, Stop> {
    let order = variable_order(columns, faces[1].size, meter)?;
    let mut places: Vec<usize> = (0..order.len()).collect();
    places.arrange_by_key(|&place| order[place]);
    rename(&mut moves, &places);
    let [units, ray] = faces.map(|face| face.select(&order));
    let limits = Limit::select(limits, &order);

    let layer = Layer::between(&units, &ray, &limits);
    moves = complete(&layer, &moves, meter)?;
    moves.retain(|vector| limits.iter().all(|limit| limit.admits(vector)));
    if minimal && layer.has_ray_variables() {
        moves = complete(&Layer::graded(&units, &moves, &limits), &moves, meter)?;
    }
    rename(&mut moves, &order);
    Ok(moves)
}

fn rename(moves: &mut [Sparse], names: &[usize]) {
    moves.iter_mut().flatten().for_each(|(j, _)| *j = names[*j]);
}

fn select<T: Clone>(items: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().map(|&j| items[j].clone()).collect()
}
