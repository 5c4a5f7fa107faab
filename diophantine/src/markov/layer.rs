//! One step of project-and-lift, and the limits that truncate it.

use super::flag::Face;
use super::select;
use crate::int::Int;
use crate::matrix::Sparse;

/// Keeps the monomials of at most this weight. The weights are a non-negative grading.
#[derive(Clone, Debug)]
pub(super) struct Limit {
    pub(super) weights: Vec<Int>,
    pub(super) bound: Int,
}

/// The weight of the positive part of a vector.
pub(super) fn weight(vector: &Sparse, weights: &[Int]) -> Int {
    let terms = vector.iter().filter(|(_, a)| a.is_positive());
    terms.map(|(j, a)| a * &weights[*j]).sum::<Int>()
}

impl Limit {
    /// `None` if a weight is negative.
    pub(super) fn new(weights: Vec<Int>, bound: Int) -> Option<Self> {
        (!weights.iter().any(Int::is_negative)).then_some(Self { weights, bound })
    }

    pub(super) fn select(limits: &[Self], columns: &[usize]) -> Vec<Self> {
        let select = |limit: &Self| Self {
            weights: select(&limit.weights, columns),
            bound: limit.bound.clone(),
        };
        limits.iter().map(select).collect()
    }

    pub(super) fn admits(&self, vector: &Sparse) -> bool {
        weight(vector, &self.weights) <= self.bound
    }

    /// A bound on `grading` for all monomials within this limit, if there is one.
    fn bound_for(&self, grading: &[Int]) -> Option<Int> {
        let mut most = Int::ZERO;
        for (degree, weight) in grading
            .iter()
            .zip(&self.weights)
            .filter(|(d, _)| !d.is_zero())
        {
            if weight.is_zero() {
                return None;
            }
            most = most.max((degree * &self.bound).div_floor(weight));
        }
        Some(most)
    }
}

/// The step from the localization at a face to that at one of its facets.
///
/// The columns of the facet are left out. One other column of the face, the *pivot*, is inverted
/// in the ideal that is given and not in the ideal that is wanted. The remaining columns of the
/// face are the *ray variables*, and the columns off the face are *outer*.
///
/// A Gröbner basis in the reverse lexicographic order with the pivot last generates the wanted
/// ideal. Its leading terms are free of the pivot, so it is found with the pivot still inverted.
pub(super) struct Layer<'a> {
    pub(super) pivot: Option<usize>,
    pub(super) first_outer: usize,
    /// A grading that is positive on the outer variables and zero on the others. It gives the *degree* of a monomial.
    pub(super) degrees: &'a [Int],
    /// A grading that is positive on all variables, the pivot included. It gives the *height* of a monomial.
    pub(super) heights: &'a [Int],
    /// Their weights are zero on the face, since common factors in its variables are cancelled, which must change no weight.
    pub(super) limits: Vec<Limit>,
}

impl<'a> Layer<'a> {
    pub(super) fn between(facet: &'a Face, face: &'a Face, limits: &[Limit]) -> Self {
        let (mut kept, lost): (Vec<Limit>, Vec<Limit>) = (limits.iter().cloned())
            .partition(|limit| limit.weights[..face.size].iter().all(Int::is_zero));
        if let Some(bound) = lost.iter().filter_map(|l| l.bound_for(&face.grading)).min() {
            kept.push(Limit {
                weights: face.grading.clone(),
                bound,
            });
        }
        Self {
            pivot: Some(facet.size),
            first_outer: face.size,
            degrees: &face.grading,
            heights: &facet.grading,
            limits: kept,
        }
    }

    /// A step that inverts nothing, and only serves to make `generators` minimal.
    pub(super) fn graded(face: &'a Face, generators: &[Sparse], limits: &[Limit]) -> Self {
        let degrees = generators
            .iter()
            .map(|vector| weight(vector, &face.grading));
        let highest = Limit {
            weights: face.grading.clone(),
            bound: degrees.max().unwrap_or_default(),
        };
        Self {
            pivot: None,
            first_outer: face.size,
            degrees: &face.grading,
            heights: &face.grading,
            limits: [limits, &[highest]].concat(),
        }
    }

    pub(super) fn has_ray_variables(&self) -> bool {
        self.pivot.is_some_and(|pivot| pivot + 1 < self.first_outer)
    }
}
