//! Leaving out generators of a module that the others generate.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use sagbi_groebner_r::{Control, Outcome, Stop};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use super::{Construction, Reducta, Setting};
use crate::element::Element;
use crate::leads::Leads;
use crate::parallel;
use crate::program::Node;
use crate::reduction::{Candidate, Matrix};

/// The time that is still spent on the lowest degrees after a stop, so that there is something to show.
const GRACE: Duration = Duration::from_millis(250);
/// The most look-ups that counting the monomials of one degree may take.
const LONGEST_COUNT: u64 = 5_000_000;

impl<R: Ring> Construction<R> {
    /// Generators of the relations among the generators, from all that reduced to zero in a run that
    /// ended with `end`. They live in `setting`, where degrees are greater by `shift`. For homogeneous
    /// input none can be left out; else none follows from those before it within its degree.
    pub fn minimal_relations(
        &mut self,
        end: Result<(), Stop>,
        (setting, shift): (&Setting<R>, u64),
        evaluate: impl Fn(&Self, &[Node], &Control) -> Result<Vec<Poly<R>>, Stop>,
        control: &Control,
    ) -> Outcome<Vec<Poly<R>>> {
        let mut by_degree: BTreeMap<u64, Vec<Node>> = BTreeMap::new();
        for &(degree, node) in &self.zeros {
            by_degree
                .entry(if self.homogeneous { degree } else { 0 })
                .or_default()
                .push(node);
        }
        let bound = control
            .degree_bound()
            .filter(|_| self.homogeneous)
            .unwrap_or(u64::MAX);
        let beyond = by_degree.keys().any(|&degree| degree > bound);
        let control = &match control.check() {
            Ok(()) => control.clone().max_degree(None),
            Err(_) => Control::new().timeout(GRACE),
        };
        let mut selection = Selection::new(setting, self.homogeneous);
        let selected = by_degree.range(..=bound).try_for_each(|(&degree, nodes)| {
            // Over a field the relations of one degree are as many as the free module has to spare,
            // and once the lower ones give that many, no expression need be multiplied out.
            if let Some(rank) = self.rank(degree, control)?
                && selection.reaches_corank(degree + shift, rank, control)?
            {
                return Ok(());
            }
            selection.offer(&evaluate(self, nodes, control)?, control)
        });
        let end = match end {
            Ok(()) | Err(Stop::MaxDegree) => selected.and(end),
            Err(_) => end,
        };
        Outcome::new(
            selection.kept,
            end.and(if beyond { Err(Stop::MaxDegree) } else { Ok(()) }),
        )
    }

    /// The dimension of a degree of a graded module over a field, if it is cheap to count.
    fn rank(&mut self, degree: u64, control: &Control) -> Result<Option<u64>, Stop> {
        if !self.homogeneous || self.leads.module.is_none() || !self.leads.coefficients().is_field()
        {
            return Ok(None);
        }
        count(&mut self.leads, degree, control)
    }
}

fn count<R: Ring>(
    leads: &mut Leads<R>,
    degree: u64,
    control: &Control,
) -> Result<Option<u64>, Stop> {
    Ok(leads
        .walk_within(degree, LONGEST_COUNT, control)?
        .then(|| leads.walk.count(degree)))
}

/// Generators of a module that were needed, out of those offered so far.
pub struct Selection<R: Ring> {
    construction: Construction<R>,
    /// The generators that were needed.
    pub kept: Vec<Poly<R>>,
}

impl<R: Ring> Selection<R> {
    /// If `graded`, all offers are homogeneous and none has a lower degree than an earlier one.
    pub fn new(setting: &Setting<R>, graded: bool) -> Self {
        Self {
            construction: Construction::new(setting, &[], false).graded_if(graded),
            kept: Vec::new(),
        }
    }

    /// Whether what was kept has this codimension in one degree of the free module.
    fn reaches_corank(
        &mut self,
        degree: u64,
        corank: u64,
        control: &Control,
    ) -> Result<bool, Stop> {
        let construction = &mut self.construction;
        let Some(ambient) = &mut construction.leads.ambient else {
            return Ok(false);
        };
        let Some(free) = count(ambient, degree, control)? else {
            return Ok(false);
        };
        for settled in [degree.saturating_sub(1), degree] {
            construction.run_to(settled, control)?;
            if construction
                .rank(degree, control)?
                .is_some_and(|rank| rank + corank == free)
            {
                construction.next_degree = degree + 1;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Keeps those of `generators` that are needed.
    pub fn offer(&mut self, generators: &[Poly<R>], control: &Control) -> Result<(), Stop> {
        let construction = &mut self.construction;
        construction.pieces.coarsen(generators);
        let mut offered: Vec<_> = generators.iter().filter_map(Element::untracked).collect();
        offered.sort_by_cached_key(|f| (f.poly.degree(), weight(&f.poly)));
        if !construction.homogeneous {
            for f in offered {
                construction.run_to(f.degree, control)?;
                if let Some(reduced) =
                    Element::untracked(&construction.remainder(&f.poly, control)?.0)
                {
                    self.kept
                        .push(std::cmp::min_by_key(&f.poly, &reduced.poly, |f| weight(f)).clone());
                    construction.pending.push(reduced);
                }
            }
            return Ok(());
        }
        for same in offered.chunk_by(|f, g| f.degree == g.degree) {
            let degree = Some(same[0].degree);
            construction.run_to(same[0].degree, control)?;
            construction.leads.walk_ambient(same[0].degree, control)?;
            construction.pending = same.to_vec();
            let round = construction.round(degree, Vec::new());
            let selected = parallel::try_map(&round.pieces, |work| {
                select(&construction.leads, &work.given, control)
            })?;
            let (needed, reducta): (Vec<_>, _) = selected.into_iter().unzip();
            self.kept.extend(needed.into_iter().flatten());
            construction.extend(degree, reducta);
        }
        Ok(())
    }
}

/// The generators of one piece that neither the basis nor each other give.
fn select<R: Ring>(
    leads: &Leads<R>,
    offered: &[Arc<Element<R>>],
    control: &Control,
) -> Result<(Vec<Poly<R>>, Reducta<R>), Stop> {
    let given = |f: &Arc<Element<R>>| Candidate::Given(Arc::clone(f));
    let degree = offered.first().map(|f| f.degree);
    let mut matrix = Matrix::for_members(leads, degree, control);
    let mut needed = Vec::new();
    for f in offered {
        if let Some(reduced) = Element::untracked(&matrix.remainder(&f.poly)?.0) {
            matrix.absorb(&[given(&reduced)])?;
            needed.push(std::cmp::min_by_key(Arc::clone(f), reduced, |f| {
                weight(&f.poly)
            }));
        }
    }
    // Over a ring, later generators can also make an earlier one redundant.
    if !leads.coefficients().is_field() && needed.len() > 1 {
        let mut lower = Matrix::for_members(leads, degree, control);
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
    let reducta = Reducta {
        elements: matrix.into_new_elements()?,
        zeros: Vec::new(),
    };
    Ok((needed.iter().map(|f| f.poly.clone()).collect(), reducta))
}

/// Roughly the length of a polynomial as text.
fn weight<R: Ring>(f: &Poly<R>) -> u64 {
    f.coefficients()
        .iter()
        .map(|c| 32 + f.ring().coefficients().size(c))
        .sum()
}
