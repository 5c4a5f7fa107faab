//! Markov bases by project-and-lift (Hemmecke and Malkin) along a flag of faces.
//!
//! Inverting the columns on a face of the cone projects the kernel onto the other columns. On the
//! whole cone nothing is left to generate. From there each [`Layer`] steps down to a face of one
//! dimension less, by one Gröbner basis computation. Most columns are redundant in a localization,
//! so the last layer usually takes most of the time.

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

use crate::int::{Int, sum};
use crate::kernel::Kernel;
use crate::matrix::Sparse;
use crate::{Error, Matrix, Options};
use completion::{complete, finish};
use flag::{Face, Flag};
use layer::Layer;
pub(crate) use layer::Limit;
use order::variable_order;
use ray::ray_relations;
use sagbi_control::unstable::{Arrange, Meter};

/// A Markov basis of `matrix`, one move in each row: kernel vectors that connect the
/// non-negative solutions of `A x = b` for every `b`. Their binomials generate the toric ideal.
///
/// Unless `options` say otherwise, no move can be left out.
///
/// # Errors
/// [`Error::Stopped`] and [`Error::OverBudget`], as `options` ask; [`Error::Length`] and
/// [`Error::NotAGrading`] for a truncation that does not fit the matrix.
pub fn markov_basis(matrix: &Matrix, options: &Options) -> Result<Matrix, Error> {
    options.run(|meter| {
        let columns = matrix.columns();
        let columns: Vec<&[Int]> = columns.iter().map(Vec::as_slice).collect();
        let limits = limits(&columns, options, meter)?;
        let moves = moves(&columns, &limits, options.minimal, meter)?;
        Ok(Matrix::from_sparse(columns.len(), moves))
    })
}

/// A minimal Gröbner basis of the toric ideal for some term order, with each leading monomial as the
/// positive part of its row. `degrees` are positive weights in the row space.
pub fn groebner_basis(
    matrix: &Matrix,
    degrees: &[u64],
    options: &Options,
) -> Result<Matrix, Error> {
    options.run(|meter| {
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

fn limits(columns: &[&[Int]], options: &Options, meter: &mut Meter) -> Result<Vec<Limit>, Error> {
    if options.truncations.is_empty() {
        return Ok(Vec::new());
    }
    let kernel = Kernel::new(columns.iter().copied(), meter)?;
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

/// The moves for the fibres within `limits`.
pub(crate) fn moves(
    columns: &[&[Int]],
    limits: &[Limit],
    minimal: bool,
    meter: &mut Meter,
) -> Result<Vec<Sparse>, Error> {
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
) -> Result<Vec<Sparse>, Error> {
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
