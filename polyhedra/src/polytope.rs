//! The polytope of a graded monoid.

use sagbi_control::unstable::{Arrange, Meter, guard};
use sagbi_control::{Control, Stop};
use sagbi_linear::Int;
use sagbi_linear::unstable::{Hermite, make_primitive};
use sagbi_ring_traits::Rational;

use crate::bits::Bits;
use crate::hull::Hull;
use crate::volume::volume;

/// The convex hull of lattice points, each divided by its degree. It is the slice of their cone in degree 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polytope {
    /// Each vertex as a lattice point, and the degree by which it is divided.
    vertices: Vec<(Vec<Int>, Int)>,
    facets: Vec<Facet>,
    equations: Vec<Vec<Int>>,
    dimension: usize,
    /// The determinant of the lattice of the points, in the coordinates of its pivots.
    determinant: Int,
}

/// A face of one dimension less than its polytope.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Facet {
    /// A primitive linear form that is zero on the facet, and positive on the rest of the polytope.
    pub normal: Vec<Int>,
    /// Its positions in [`Polytope::vertices`], ascending.
    pub vertices: Vec<usize>,
}

impl Polytope {
    /// The polytope of some points with their degrees, unless there are none. The degrees must be positive, and the
    /// values of one linear form.
    ///
    /// # Panics It may panic if the degrees are not such, or if the points differ in length.
    pub fn new<'a>(
        points: impl IntoIterator<Item = (&'a [u32], u64)>,
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        let whole = |(point, degree): (&[u32], u64)| {
            let entries = point.iter().map(|&e| u64::from(e)).chain([degree]);
            Vec::from_iter(entries.map(Int::from))
        };
        let rows = points.into_iter().map(whole).collect();
        guard(control, || Self::of_rows(rows, &mut Meter::new(control)))
    }

    /// Each row is a point, and then its degree.
    fn of_rows(mut rows: Vec<Vec<Int>>, meter: &mut Meter) -> Result<Option<Self>, Stop> {
        let Some(width) = rows.first().map(|row| row.len() - 1) else {
            return Ok(None);
        };
        let mut lattice = Hermite::new(width);
        for row in &mut rows {
            lattice.include(row[..width].to_vec());
            meter.charge(lattice.take_steps())?;
            make_primitive(row);
        }
        let basis = lattice.into_rows();
        let pivots = basis
            .iter()
            .filter_map(|row| row.iter().find(|a| !a.is_zero()));
        // In lexicographic order the intermediate hulls have few facets, and each point lies outside the hull of those
        // before it.
        rows.arrange_by(|a, b| {
            let mut orders = a
                .iter()
                .zip(b)
                .map(|(x, y)| (y * &a[width]).cmp(&(x * &b[width])));
            orders
                .find(|order| order.is_ne())
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        rows.dedup();
        let degrees = Vec::from_iter(rows.iter_mut().filter_map(Vec::pop));
        let Hull { equations, sides } = Hull::new(&rows, width, meter)?;
        let (count, mut extreme) = (rows.len(), Vec::new());
        for k in 0..count {
            meter.charge(sides.len() * (1 + count / 64))?;
            let through = sides.iter().filter(|(_, on)| on.contains(k));
            let face = through.fold(Bits::new(count, 0..count), |face, (_, on)| {
                face.intersection(on)
            });
            extreme.extend((face == Bits::new(count, [k])).then_some(k));
        }
        let facet = |(normal, on): (Vec<Int>, Bits)| {
            let is_normal = |&x: &usize| {
                extreme
                    .iter()
                    .all(|&k| rows[k][x].is_zero() == on.contains(k))
            };
            // Of the forms that agree on the polytope, a coordinate is the plainest.
            let unit = |x| Vec::from_iter((0..width).map(|y| Int::from(i64::from(x == y))));
            Facet {
                normal: (0..width).find(is_normal).map_or(normal, unit),
                vertices: (0..extreme.len())
                    .filter(|&j| on.contains(extreme[j]))
                    .collect(),
            }
        };
        let mut facets = Vec::from_iter(sides.into_iter().map(facet));
        facets.retain(|facet| !facet.vertices.is_empty());
        facets.arrange_by(|a, b| a.vertices.cmp(&b.vertices));
        Ok(Some(Self {
            vertices: extreme
                .iter()
                .map(|&k| (rows[k].clone(), degrees[k].clone()))
                .collect(),
            facets,
            equations,
            dimension: basis.len() - 1,
            determinant: pivots.product(),
        }))
    }

    /// The dimension of its affine span.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The vertices, lexicographically descending.
    pub fn vertices(&self) -> Vec<Vec<Rational>> {
        let divided = |(point, degree): &(Vec<Int>, Int)| {
            Vec::from_iter(point.iter().filter_map(|a| Rational::new(a, degree)))
        };
        self.vertices.iter().map(divided).collect()
    }

    /// The facets. A point has none.
    pub fn facets(&self) -> &[Facet] {
        &self.facets
    }

    /// A basis of the linear forms that are zero on it.
    pub fn equations(&self) -> &[Vec<Int>] {
        &self.equations
    }

    /// The volume in the lattice that the points generate. If the gcd of the degrees is 1, a least simplex of that
    /// lattice in degree 1 has the volume 1.
    pub fn normalized_volume(&self, control: &Control) -> Result<Rational, Stop> {
        let count = self.vertices.len();
        let on = |facet: &Facet| Bits::new(count, facet.vertices.iter().copied());
        let facets = match self.dimension {
            0 => vec![Bits::new(count, [])],
            _ => self.facets.iter().map(on).collect(),
        };
        let meter = &mut Meter::new(control);
        let volume = guard(control, || {
            volume(&self.vertices, facets, self.dimension, meter)
        })?;
        let (above, below) = volume.parts();
        Ok(Rational::new(&above, &(below * &self.determinant)).expect("positive pivots"))
    }
}
