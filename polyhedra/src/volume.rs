//! The volume of a polytope, as that of the pyramids from one vertex over the facets that miss it.
//!
//! A face is measured after projecting it to the pivot coordinates of an echelon form of its span. A pyramid has the
//! pivots of its base and one more. Reducing its apex by the rows of the base leaves its height in that coordinate.
//! Each face is measured once, however many simplices of the triangulation it would be part of.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use sagbi_control::Stop;
use sagbi_control::unstable::{Arrange, Meter};
use sagbi_linear::Int;
use sagbi_linear::unstable::make_primitive;
use sagbi_ring_traits::Rational;

use crate::bits::Bits;

/// A row of an echelon form. It is zero at the pivots of those `before`.
struct Row {
    entries: Vec<Int>,
    pivot: usize,
    before: Option<Rc<Row>>,
}

/// The volume of a face, and the last row of its span.
type Measure = (Rational, Option<Rc<Row>>);

/// A face whose facets are being measured.
struct Pending {
    face: Bits,
    dimension: usize,
    facets: Vec<Bits>,
    /// The facets before this one are done.
    next: usize,
    so_far: Measure,
}

/// The sum of `|det|` over the simplices of a triangulation, in the coordinates of the pivots. Each vertex is a vector
/// and a positive number to divide it by.
pub(crate) fn volume(
    vertices: &[(Vec<Int>, Int)],
    facets: Vec<Bits>,
    dimension: usize,
    meter: &mut Meter,
) -> Result<Rational, Stop> {
    let pending = |face, dimension, facets| Pending {
        face,
        dimension,
        facets,
        next: 0,
        so_far: (Rational::default(), None),
    };
    let (count, mut known) = (vertices.len(), FxHashMap::<Bits, Measure>::default());
    known.insert(Bits::new(count, []), (Int::ONE.into(), None));
    let mut stack = vec![pending(Bits::new(count, 0..count), dimension, facets)];
    loop {
        let top = stack
            .last_mut()
            .expect("the polytope is the last to be done");
        let apex = top.face.first().expect("the empty face is known");
        match top.facets.get(top.next) {
            Some(base) if base.contains(apex) => top.next += 1,
            Some(base) => match known.get(base) {
                Some((volume, span)) => {
                    meter.charge(10 + top.dimension * vertices[apex].0.len() / 4)?;
                    let (height, row) = height(&vertices[apex], span);
                    top.so_far = (&top.so_far.0 + &(volume * &height), Some(Rc::new(row)));
                    top.next += 1;
                }
                None => {
                    let ridges = ridges(base, &top.facets, top.dimension - 1, count, meter)?;
                    let base = pending(base.clone(), top.dimension - 1, ridges);
                    stack.push(base);
                }
            },
            None => {
                let done = stack.pop().expect("the top");
                if stack.is_empty() {
                    return Ok(done.so_far.0);
                }
                known.insert(done.face, done.so_far);
            }
        }
    }
}

/// The facets of one of `facets`: the largest of its intersections with the others.
fn ridges(
    face: &Bits,
    facets: &[Bits],
    dimension: usize,
    count: usize,
    meter: &mut Meter,
) -> Result<Vec<Bits>, Stop> {
    if dimension == 0 {
        return Ok(vec![Bits::new(count, [])]);
    }
    let sized =
        (facets.iter().filter(|&other| other != face)).map(|other| (face.shared(other), other));
    let mut sized = Vec::from_iter(sized.filter(|(size, _)| *size >= dimension));
    sized.arrange_by_key(|(size, _)| Reverse(*size));
    let mut ridges: Vec<Bits> = Vec::new();
    for &(size, other) in &sized {
        if ridges.iter().all(|ridge| ridge.shared(other) < size) {
            ridges.push(face.intersection(other));
        }
    }
    meter.charge(facets.len() + sized.len() * (4 + ridges.len() / 4))?;
    Ok(ridges)
}

/// The height of a vertex over a span, and the row that it adds.
fn height((vector, divisor): &(Vec<Int>, Int), span: &Option<Rc<Row>>) -> (Rational, Row) {
    let rows = std::iter::successors(span.as_deref(), |row| row.before.as_deref());
    let mut entries = Vec::from_iter(vector.iter().chain([divisor]).cloned());
    for row in Vec::from_iter(rows).into_iter().rev() {
        let (pivot, factor) = (&row.entries[row.pivot], entries[row.pivot].clone());
        if !factor.is_zero() {
            if !pivot.is_one() {
                entries.iter_mut().for_each(|a| *a *= pivot);
            }
            (entries.iter_mut().zip(&row.entries))
                .for_each(|(a, b)| a.subtract_product(&factor, b));
            if !pivot.is_one() {
                make_primitive(&mut entries);
            }
        }
    }
    let divisor = entries.pop().expect("the divisor");
    let pivot = entries
        .iter()
        .position(|a| !a.is_zero())
        .expect("a vertex outside the facet");
    let height = Rational::new(&entries[pivot].abs(), &divisor).expect("a positive divisor");
    if entries[pivot].is_negative() {
        sagbi_linear::unstable::negate(&mut entries);
    }
    make_primitive(&mut entries);
    let before = span.clone();
    (
        height,
        Row {
            entries,
            pivot,
            before,
        },
    )
}
