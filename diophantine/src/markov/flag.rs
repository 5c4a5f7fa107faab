//! The chain of faces along which the columns are lifted.

use super::{Limit, select};
use crate::Stop;
use crate::cone::Cone;
use crate::int::Int;
use sagbi_control::unstable::{Arrange, Meter};

/// A chain of faces of the cone with one of each dimension, from the least face up.
pub(super) struct Flag {
    /// The columns, renumbered so that each face consists of the first few.
    pub(super) order: Vec<usize>,
    pub(super) faces: Vec<Face>,
    /// A kernel vector on the least face that is positive there.
    pub(super) positive: Vec<Int>,
}

pub(super) struct Face {
    /// The number of its columns.
    pub(super) size: usize,
    /// A vector of the row space that is zero on its columns and positive on the others.
    pub(super) grading: Vec<Int>,
}

impl Face {
    pub(super) fn select(&self, order: &[usize]) -> Self {
        Self {
            size: self.size,
            grading: select(&self.grading, order),
        }
    }
}

impl Flag {
    pub(super) fn new(
        columns: &[&[Int]],
        limits: &[Limit],
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let mut cone = Cone::new(columns, meter)?;
        let mut order: Vec<usize> = (0..columns.len()).filter(|&j| cone.on_face[j]).collect();
        let positive = select(&cone.positive_vector(), &order);
        let mut faces = Vec::new();
        loop {
            faces.push(Face {
                size: order.len(),
                grading: cone.grading.clone(),
            });
            // A limit can truncate a layer only while its weights are zero on the face, so rays on which they vanish
            // are preferred.
            let in_force = limits
                .iter()
                .filter(|l| order.iter().all(|&j| l.weights[j].is_zero()));
            let mut preferences: Vec<&[Int]> = in_force.map(|limit| &limit.weights[..]).collect();
            preferences.arrange_by_key(|weights| weights.iter().filter(|w| !w.is_zero()).count());
            // The first ray gives the pivot of the last layer, which costs most. That layer is cheapest with a pivot of
            // low degree, so several rays are compared for it.
            let choices = if faces.len() == 1 { 32 } else { 1 };
            let rays = cone.extreme_rays(&preferences).take(choices);
            let Some(ray) = rays.min_by_key(|ray| (&cone.grading[ray[0]], ray.len())) else {
                break;
            };
            meter.charge(columns.len() * (choices + cone.dimension() / 8))?;
            cone.contract(&ray, meter)?;
            order.extend(ray);
        }
        let faces = faces.iter().map(|face| face.select(&order)).collect();
        Ok(Self {
            order,
            faces,
            positive,
        })
    }
}
