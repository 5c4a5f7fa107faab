//! A sum of polytopes that is never built. One of its vertices is a choice of a point from each summand.

use rustc_hash::FxHashSet;
use sagbi_control::unstable::{Arrange, Meter};
use sagbi_control::{Control, Stop};
use sagbi_linear::Int;

use crate::weight::{Direction, small_weight};

/// The exponents of a monomial.
pub type Point = Vec<u32>;

/// The position of a point in each summand.
pub(crate) type Choice = Vec<u32>;

/// The Minkowski sum of the convex hulls of some sets.
pub struct Sum {
    /// The length of each point.
    pub dimension: usize,
    /// Sets of distinct points, none of them empty. Their first points are the largest in one term order.
    pub summands: Vec<Vec<Point>>,
}

impl Sum {
    /// Small positive integers that weigh the first point of each summand above its others.
    pub fn first_weight(&self, control: &Control) -> Result<Vec<Int>, Stop> {
        let meter = &mut Meter::new(control);
        let directions = self.directions(&vec![0; self.summands.len()], meter)?;
        small_weight(self.dimension, &directions, meter)
    }

    pub(crate) fn chosen<'a>(&'a self, choice: &'a Choice) -> impl Iterator<Item = &'a Point> {
        (self.summands.iter().zip(choice)).map(|(points, &k)| &points[k as usize])
    }

    /// The sum of the chosen points, which determines them.
    pub(crate) fn vertex(&self, choice: &Choice) -> Vec<u64> {
        let mut vertex = vec![0; self.dimension];
        for point in self.chosen(choice) {
            (vertex.iter_mut().zip(point)).for_each(|(sum, &e)| *sum += u64::from(e));
        }
        vertex
    }

    /// The primitive differences of the chosen points and the others, the shortest first. Those on which every
    /// positive weight is positive are left out.
    pub(crate) fn directions(
        &self,
        choice: &Choice,
        meter: &mut Meter,
    ) -> Result<Vec<Direction>, Stop> {
        let mut found = FxHashSet::default();
        for (points, lead) in self.summands.iter().zip(self.chosen(choice)) {
            meter.charge(points.len() * (8 + self.dimension / 2))?;
            for point in points {
                let mut direction = Vec::from_iter(difference(lead, point));
                if direction.iter().any(|&a| a < 0) {
                    let content = direction.iter().fold(0, |all, a| gcd(all, a.abs()));
                    if content > 1 {
                        direction.iter_mut().for_each(|a| *a /= content);
                    }
                    found.insert(direction);
                }
            }
        }
        let length = |d: &Direction| d.iter().map(|a| a.unsigned_abs()).sum::<u64>();
        let mut found = Vec::from_iter(found.into_iter().map(|d| (length(&d), d)));
        found.arrange();
        Ok(found.into_iter().map(|(_, d)| d).collect())
    }

    /// The choice on the other side of the wall with this normal. Under a weight inside the wall, the chosen point of a
    /// summand ties exactly with the points on the line through it along the normal. Beyond the wall, the far end of
    /// that line weighs most.
    pub(crate) fn across(&self, choice: &Choice, wall: &Direction) -> Choice {
        let axis = wall.iter().position(|&a| a != 0).expect("a normal");
        let far_end = |(points, lead): (&Vec<Point>, &Point)| {
            let distance = |point: &Point| {
                let steps = (i64::from(lead[axis]) - i64::from(point[axis])) / wall[axis];
                let mut pairs = difference(lead, point).zip(wall);
                pairs
                    .all(|(a, b)| b.checked_mul(steps) == Some(a))
                    .then_some(steps)
            };
            let farthest = (0..).zip(points).max_by_key(|(_, point)| distance(point));
            farthest.expect("the chosen point").0
        };
        self.summands
            .iter()
            .zip(self.chosen(choice))
            .map(far_end)
            .collect()
    }

    /// The number of points.
    pub(crate) fn size(&self) -> usize {
        self.summands.iter().map(Vec::len).sum()
    }
}

fn difference<'a>(a: &'a Point, b: &'a Point) -> impl Iterator<Item = i64> + 'a {
    a.iter().zip(b).map(|(&a, &b)| i64::from(a) - i64::from(b))
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 || a == 1 { a } else { gcd(b, a % b) }
}
