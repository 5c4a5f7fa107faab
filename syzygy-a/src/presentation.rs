//! A module by generators and relations, in the ring of the algebra's generators.

use sagbi::groebner::unstable::Map;
use sagbi::poly::Poly;
use sagbi::rings::Ring;
use sagbi::{Control, Outcome, Stop};
use sagbi_sg_basis::unstable::{Work, presentation};

use crate::routes::search;

/// The map onto the syzygies of the generators. For homogeneous input it may end at the degree bound, which is one on vectors.
pub(crate) fn syzygy_map<R: Ring>(
    work: &mut Work<R>,
    control: &Control,
) -> Result<Outcome<Map<R>>, Stop> {
    let control = &control
        .clone()
        .max_degree(control.degree_bound().filter(|_| work.is_graded()));
    if work.expressions(control)?.is_some() {
        return work.presented_syzygies(control);
    }
    let found =
        search(work, &mut None, &work.shifted(control), &mut |_| Ok(())).unless_cut_short()?;
    let (end, mut vectors) = (found.end(), found.so_far());
    for entry in vectors.iter_mut().flatten() {
        *entry = work
            .expression(entry, control)?
            .expect("a syzygy has its entries in the algebra");
    }
    Ok(Outcome::new(Map::of_vectors(work.degrees(), vectors), end))
}

/// The positions of generators of which none can be left out, by ascending degree. No degree bound applies.
pub(crate) fn needed_generators<R: Ring>(
    work: &mut Work<R>,
    control: &Control,
) -> Result<Vec<usize>, Stop> {
    let degrees = work.degrees();
    let control = &control
        .clone()
        .max_degree(degrees.iter().max().copied().filter(|_| work.is_graded()));
    let mut ring = presentation(work.algebra_mut(), control)?.so_far();
    if let Some(map) = work.expressions(control)? {
        return ring.needed(&map, 0, control);
    }
    // A generator is needless just if its unit vector follows from the syzygies and the other unit vectors.
    let mut map = syzygy_map(work, control)?.so_far();
    let (first, one): (_, Poly<R>) = (map.columns.len(), ring.ring().one());
    map.columns
        .extend((0..degrees.len()).map(|j| vec![(j, one.clone())]));
    map.degrees.extend(degrees);
    Ok(ring
        .needed(&map, first, control)?
        .into_iter()
        .map(|k| k - first)
        .collect())
}
