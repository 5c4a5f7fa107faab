//! The vertices of a Minkowski sum at which some positive weight is largest, one from each orbit of a group.
//!
//! The weights that pick one vertex form a cone, whose facets are its *walls*. These cones fill the positive orthant,
//! which is convex. So crossing walls leads from any such vertex to all others.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;
use sagbi_control::unstable::{Meter, parallel};
use sagbi_control::{Control, Stop};
use sagbi_linear::Int;

use crate::group::Group;
use crate::sum::{Choice, Point, Sum};
use crate::walls::walls;
use crate::weight::small_weight;

/// An orbit of vertices, given by one of them.
pub struct Orbit {
    /// The sum of the points that are picked.
    pub vertex: Vec<u64>,
    /// Small positive integers that pick one point of each summand.
    pub weight: Vec<Int>,
    /// The number of vertices in the orbit.
    pub size: u64,
}

/// The priority of the vertex that is the sum of these points. The walk visits the highest first.
type Promise<'a> = &'a (dyn Fn(&[&Point], &mut Meter) -> Result<u64, Stop> + Sync);

/// A vertex that was found across a wall: the least vertex of its orbit, its choice of points, the size of its orbit,
/// and its priority.
type Met = (Vec<u64>, Choice, u64, u64);

/// A walk that starts at the first points of the summands.
pub struct Walk<'a> {
    sum: &'a Sum,
    group: &'a Group,
    promise: Promise<'a>,
    seen: FxHashSet<Vec<u64>>,
    /// The vertices that are still to be visited, by priority and then in the order in which they were found.
    waiting: BinaryHeap<(u64, Reverse<usize>, Choice, u64)>,
}

impl<'a> Walk<'a> {
    /// `group` must permute the summands.
    pub fn new(
        sum: &'a Sum,
        group: &'a Group,
        promise: Promise<'a>,
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut walk = Self {
            sum,
            group,
            promise,
            seen: FxHashSet::default(),
            waiting: BinaryHeap::new(),
        };
        let start = walk.meet(vec![0; sum.summands.len()], &mut Meter::new(control))?;
        walk.enter(start);
        Ok(walk)
    }

    /// Visits at most so many more orbits, in parallel. The list is empty once all were visited. After a stop the walk
    /// cannot be continued.
    pub fn advance(&mut self, count: usize, control: &Control) -> Result<Vec<Orbit>, Stop> {
        let batch = Vec::from_iter(std::iter::from_fn(|| self.waiting.pop()).take(count));
        let visits = parallel::try_map(&batch, control, |(_, _, choice, size)| {
            self.visit(choice, *size, &mut Meter::new(control))
        })?;
        let (orbits, neighbours): (_, Vec<_>) = visits.into_iter().unzip();
        self.enter(neighbours.into_iter().flatten());
        Ok(orbits)
    }

    fn visit(
        &self,
        choice: &Choice,
        size: u64,
        meter: &mut Meter,
    ) -> Result<(Orbit, Vec<Met>), Stop> {
        let (sum, mut neighbours) = (self.sum, Vec::new());
        let walls = walls(sum.dimension, sum.directions(choice, meter)?, meter)?;
        for wall in &walls {
            meter.charge(sum.size() + sum.summands.len() * sum.dimension / 8)?;
            neighbours.extend(self.meet(sum.across(choice, wall), meter)?);
        }
        let orbit = Orbit {
            vertex: sum.vertex(choice),
            weight: small_weight(sum.dimension, &walls, meter)?,
            size,
        };
        Ok((orbit, neighbours))
    }

    /// `None` if its orbit is known.
    fn meet(&self, choice: Choice, meter: &mut Meter) -> Result<Option<Met>, Stop> {
        let (least, size) = self.group.least_image(self.sum.vertex(&choice), meter)?;
        if self.seen.contains(&least) {
            return Ok(None);
        }
        let promise = (self.promise)(&Vec::from_iter(self.sum.chosen(&choice)), meter)?;
        Ok(Some((least, choice, size, promise)))
    }

    fn enter(&mut self, met: impl IntoIterator<Item = Met>) {
        for (least, choice, size, promise) in met {
            if self.seen.insert(least) {
                self.waiting
                    .push((promise, Reverse(self.seen.len()), choice, size));
            }
        }
    }
}
