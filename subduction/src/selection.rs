//! Leaving out relations, or syzygies, that the others generate.

use std::sync::Arc;
use std::time::Duration;

use sagbi_control::unstable::{ascending, guard};
use sagbi_control::{Control, Stop};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use crate::construction::Grading;
use crate::element::Element;
use crate::program::Node;
use crate::reduction::{Candidate, Matrix, Reducta};

/// The steps still spent on the lowest relations after a stop, so that there is something to show.
const GRACE: u64 = 25_000_000;
/// The most time that those may take, unless the stop came from a budget and must not depend on a clock.
const GRACE_TIME: Duration = Duration::from_millis(150);

/// Hands `take` what reduced to zero in a run that ended with `end`, a degree at a time and within the
/// bound of `control`. Returns how all that ended. After a stop, the lowest degrees are still taken.
pub fn for_each_degree(
    zeros: &[(u64, Vec<Node>)],
    grading: Grading,
    end: Result<(), Stop>,
    control: &Control,
    mut take: impl FnMut(u64, &[Node], &Control) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let bound = control
        .degree_bound()
        .filter(|_| grading == Grading::Graded);
    let bound = bound.unwrap_or(u64::MAX);
    let control = &match control.check() {
        Ok(()) => control.clone().max_degree(None),
        Err(Stop::Budget) => Control::new().budget(GRACE),
        Err(_) => Control::new().budget(GRACE).timeout(GRACE_TIME),
    };
    let (within, beyond) = zeros.split_at(zeros.partition_point(|(degree, _)| *degree <= bound));
    let taken = guard(control, || {
        within
            .iter()
            .try_for_each(|(degree, nodes)| take(*degree, nodes, control))
    });
    let end = match end {
        Ok(()) | Err(Stop::MaxDegree) => taken.and(end),
        Err(_) => end,
    };
    end.and(beyond.is_empty().then_some(()).ok_or(Stop::MaxDegree))
}

/// Those of `generators` that are not zero, the lowest and shortest first.
pub fn in_order_of_preference<R: Ring>(generators: &[Poly<R>]) -> Vec<Arc<Element<R>>> {
    let offered: Vec<_> = generators.iter().filter_map(Element::untracked).collect();
    let keys: Vec<_> = offered
        .iter()
        .map(|f| (f.poly.degree(), length(&f.poly)))
        .collect();
    let order = ascending(offered.len(), &|j, k| keys[j].cmp(&keys[k]));
    order.into_iter().map(|k| Arc::clone(&offered[k])).collect()
}

/// `f` or its `remainder`, whichever is shorter, unless the remainder is zero.
pub fn shorter<R: Ring>(f: &Arc<Element<R>>, remainder: &Poly<R>) -> Option<Arc<Element<R>>> {
    let reduced = Element::untracked(remainder)?;
    Some(std::cmp::min_by_key(Arc::clone(f), reduced, |f| {
        length(&f.poly)
    }))
}

/// The generators of one graded component that neither the basis of the empty matrix `lower` nor each
/// other give, and what they add to that basis.
pub fn needed<R: Ring>(
    ring: &R,
    mut lower: Matrix<'_, R>,
    offered: &[Arc<Element<R>>],
) -> Result<(Vec<Poly<R>>, Reducta<R>), Stop> {
    let given = |f: &Arc<Element<R>>| Candidate::Given(Arc::clone(f));
    let (mut matrix, mut needed) = (lower.clone(), Vec::new());
    for f in offered {
        let remainder = matrix.remainder(&f.poly)?.0;
        if let Some(reduced) = Element::untracked(&remainder) {
            matrix.absorb(&[given(&reduced)])?;
            needed.extend(shorter(f, &remainder));
        }
    }
    // Over a ring, later generators can also make an earlier one redundant.
    if !ring.is_field() && needed.len() > 1 {
        for f in &needed {
            lower.remainder(&f.poly)?;
        }
        for k in (0..needed.len() - 1).rev() {
            let (mut others, f) = (lower.clone(), needed.remove(k));
            others.absorb(&needed.iter().map(given).collect::<Vec<_>>())?;
            if others.absorb(&[given(&f)])? {
                needed.insert(k, f);
            }
        }
    }
    Ok((
        needed.iter().map(|f| f.poly.clone()).collect(),
        matrix.into_reducta()?,
    ))
}

/// Roughly the length of a polynomial as text.
pub fn length<R: Ring>(f: &Poly<R>) -> u64 {
    f.coefficients()
        .iter()
        .map(|c| 32 + f.ring().coefficients().size(c))
        .sum()
}
