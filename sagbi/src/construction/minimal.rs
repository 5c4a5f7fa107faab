//! Leaving out generators of a module that the others generate.

use std::sync::Arc;

use rayon::prelude::*;
use sagbi_groebner_r::{Control, Outcome, Stop};
use sagbi_poly::Poly;
use sagbi_ring_traits::Ring;

use super::{Construction, Reducta, Setting, Work};
use crate::element::Element;
use crate::program::Node;
use crate::reduction::{Candidate, Matrix};

impl<R: Ring> Setting<R> {
    /// Generators of the module that `generators` generate, ascending by degree. If all is
    /// homogeneous none of them can be left out; else none reduces to zero via those before it.
    /// After a stop, those that were not examined are all included.
    pub fn minimal_generators(
        &self,
        generators: &[Poly<R>],
        control: &Control,
    ) -> Outcome<Vec<Poly<R>>> {
        let mut construction = Construction::new(self, generators, false);
        construction
            .pending
            .sort_by_cached_key(|f| (f.poly.degree(), weight(&f.poly)));
        let mut kept = Vec::new();
        let control = &control.clone().max_degree(None);
        let end = if construction.homogeneous {
            construction.select_by_degree(&mut kept, control)
        } else {
            construction.select_in_turn(&mut kept, control)
        };
        kept.extend(construction.pending.iter().map(|f| f.poly.clone()));
        Outcome::new(kept, end)
    }
}

impl<R: Ring> Construction<R> {
    fn select_by_degree(&mut self, kept: &mut Vec<Poly<R>>, control: &Control) -> Result<(), Stop> {
        while !self.pending.is_empty()
            && let Some(round) = self.next_round(control)?
        {
            let last = self.pending.iter().all(|f| Some(f.degree) == round.degree);
            let relevant = round
                .pieces
                .par_iter()
                .filter(|work| !last || !work.given.is_empty());
            let selected = relevant.map(|work| self.select(work, control));
            let (needed, reducta): (Vec<_>, _) = selected.collect::<Result<_, _>>()?;
            kept.extend(needed.into_iter().flatten());
            self.extend(round.degree, reducta);
        }
        Ok(())
    }

    /// The generators of one piece that neither lower degrees nor each other give.
    fn select(
        &self,
        work: &Work<R>,
        control: &Control,
    ) -> Result<(Vec<Poly<R>>, Reducta<R>), Stop> {
        let given = |f: &Arc<Element<R>>| Candidate::Given(Arc::clone(f));
        let mut matrix = Matrix::new(&self.leads, control);
        matrix.absorb(&self.candidates(&work.critical, control)?)?;
        let lower = (!self.leads.coefficients().is_field()).then(|| matrix.clone());
        let mut needed = Vec::new();
        for f in &work.given {
            if let Some(reduced) = Element::new(matrix.remainder(&f.poly)?.0.tidied(), Node::ZERO) {
                matrix.absorb(&[given(&reduced)])?;
                needed.push(std::cmp::min_by_key(Arc::clone(f), reduced, |f| {
                    weight(&f.poly)
                }));
            }
        }
        // Over a ring, later generators can also make an earlier one redundant.
        if let Some(lower) = lower {
            for k in (0..needed.len().saturating_sub(1)).rev() {
                let (mut others, f) = (lower.clone(), needed.remove(k));
                others.absorb(&needed.iter().map(given).collect::<Vec<_>>())?;
                if !others.remainder(&f.poly)?.0.is_zero() {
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

    fn select_in_turn(&mut self, kept: &mut Vec<Poly<R>>, control: &Control) -> Result<(), Stop> {
        self.pending.reverse();
        while let Some(f) = self.pending.last() {
            if let Some(reduced) =
                Element::new(self.remainder(&f.poly, control)?.0.tidied(), Node::ZERO)
            {
                kept.push(std::cmp::min_by_key(&f.poly, &reduced.poly, |f| weight(f)).clone());
                self.leads.extend(&[reduced]);
            }
            self.pending.pop();
        }
        Ok(())
    }
}

/// Roughly the length of a polynomial as text.
fn weight<R: Ring>(f: &Poly<R>) -> u64 {
    f.coefficients()
        .iter()
        .map(|c| 32 + f.ring().coefficients().size(c))
        .sum()
}
