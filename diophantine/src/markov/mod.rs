//! Markov bases by project-and-lift (Hemmecke and Malkin) along a flag of faces.
//!
//! Inverting the columns on a face of the cone projects the kernel onto the other columns. On the
//! whole cone nothing is left to generate. From there each [`Layer`] steps down to a face of one
//! dimension less, by one Gröbner basis computation. Most columns are redundant in a localization,
//! so the last layer usually takes most of the time.

mod basis;
mod completion;
mod fibres;
mod layer;
mod pairs;
mod reduce;
mod trie;
mod units;

use crate::cone::Cone;
use crate::int::{Int, sum};
use crate::kernel::Kernel;
use crate::matrix::Sparse;
use crate::meter::Meter;
use crate::{Error, Matrix, Options};
use completion::complete;
use layer::{Layer, Limit};

/// A Markov basis of `matrix`, one move in each row: kernel vectors that connect the
/// non-negative solutions of `A x = b` for every `b`. Their binomials generate the toric ideal.
///
/// Unless `options` say otherwise, no move can be left out.
///
/// # Errors
/// [`Error::Stopped`] and [`Error::OverBudget`], as `options` ask; [`Error::Length`] and
/// [`Error::NotAGrading`] for a truncation that does not fit the matrix.
pub fn markov_basis(matrix: &Matrix, options: &Options) -> Result<Matrix, Error> {
    Meter::run(options, |meter| {
        let columns = matrix.columns();
        let limits = limits(&columns, options, meter)?;
        let moves = moves(&columns, &limits, options.minimal, meter)?;
        Ok(Matrix::from_sparse(columns.len(), moves))
    })
}

fn limits(columns: &[Vec<Int>], options: &Options, meter: &mut Meter) -> Result<Vec<Limit>, Error> {
    if options.truncations.is_empty() {
        return Ok(Vec::new());
    }
    let kernel = Kernel::new(columns, meter)?;
    let limits = options.truncations.iter().map(|truncation| {
        let weights: Vec<Int> = truncation.weights.iter().map(|&w| w.into()).collect();
        Error::check_length(|| "a truncation".into(), columns.len(), weights.len())?;
        let weight = |j| sum(kernel.sparse(j, 0).iter().map(|(k, a)| a * &weights[*k]));
        if !(0..columns.len()).all(|j| weight(j).is_zero()) {
            return Err(Error::NotAGrading);
        }
        Ok(Limit {
            weights,
            bound: truncation.bound.into(),
        })
    });
    limits.collect()
}

fn moves(
    columns: &[Vec<Int>],
    limits: &[Limit],
    minimal: bool,
    meter: &mut Meter,
) -> Result<Vec<Sparse>, Error> {
    let (zero, kept): (Vec<usize>, Vec<usize>) = (0..columns.len())
        .filter(|&j| limits.iter().all(|limit| limit.weights[j] <= limit.bound))
        .partition(|&j| columns[j].iter().all(Int::is_zero));
    let columns = select(columns, &kept);
    let limits: Vec<Limit> = limits.iter().map(|limit| limit.select(&kept)).collect();

    let flag = Flag::new(&columns, &limits, meter)?;
    let limits: Vec<Limit> = limits
        .iter()
        .map(|limit| limit.select(&flag.order))
        .collect();
    let kernel = Kernel::new(flag.order.iter().map(|&j| &columns[j]), meter)?;
    let mut moves = descend(&flag, &kernel, &limits, minimal, meter)?;
    if !flag.positive.is_empty() {
        moves = units::extend(moves, &flag.positive, &kernel, meter)?;
    }
    for (j, _) in moves.iter_mut().flatten() {
        *j = kept[flag.order[*j]];
    }
    Ok(zero
        .into_iter()
        .map(|j| vec![(j, Int::ONE)])
        .chain(moves)
        .collect())
}

/// The moves of the monoid modulo its units.
fn descend(
    flag: &Flag,
    kernel: &Kernel,
    limits: &[Limit],
    minimal: bool,
    meter: &mut Meter,
) -> Result<Vec<Sparse>, Error> {
    let mut moves = Vec::new();
    for (k, faces) in flag.faces.windows(2).enumerate().rev() {
        let (lower, upper) = (&faces[0], &faces[1]);
        for vector in &mut moves {
            kernel.lift(vector, lower.size..upper.size);
            meter.charge(10 + kernel.essential.len())?;
        }
        moves.extend((lower.size + 1..upper.size).map(|j| kernel.sparse(j, lower.size)));
        let layer = Layer::between(lower, upper, limits);
        moves = complete(&layer, &moves, k == 0 && minimal, meter)?;
        if k == 0 {
            moves.retain(|vector| limits.iter().all(|limit| limit.admits(vector)));
            if minimal && layer.has_ray_variables() {
                moves = complete(&Layer::graded(lower, &moves, limits), &moves, true, meter)?;
            }
        }
    }
    Ok(moves)
}

fn select<T: Clone>(items: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().map(|&j| items[j].clone()).collect()
}

/// A chain of faces of the cone with one of each dimension, from the least face up.
struct Flag {
    /// The columns, renumbered so that each face consists of the first few.
    order: Vec<usize>,
    faces: Vec<Face>,
    /// A kernel vector on the least face that is positive there.
    positive: Vec<Int>,
}

struct Face {
    /// The number of its columns.
    size: usize,
    /// Zero on them and positive on the others.
    grading: Vec<Int>,
}

impl Flag {
    fn new(columns: &[Vec<Int>], limits: &[Limit], meter: &mut Meter) -> Result<Self, Error> {
        let mut cone = Cone::new(columns, meter)?;
        let mut order: Vec<usize> = (0..columns.len()).filter(|&j| cone.on_face[j]).collect();
        let positive = select(&cone.positive_vector(), &order);
        let mut faces = Vec::new();
        loop {
            faces.push(Face {
                size: order.len(),
                grading: cone.grading.clone(),
            });
            // A limit stays in force for as long as the faces have no weight.
            let in_force = limits
                .iter()
                .filter(|l| order.iter().all(|&j| l.weights[j].is_zero()));
            let ray = cone.extreme_ray(in_force.map(|limit| &limit.weights[..]));
            if ray.is_empty() {
                break;
            }
            cone.contract(&ray, meter)?;
            order.extend(ray);
        }
        for face in &mut faces {
            face.grading = select(&face.grading, &order);
        }
        Ok(Self {
            order,
            faces,
            positive,
        })
    }
}
