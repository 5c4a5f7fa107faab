//! Leaving out generators of an ideal of a polynomial ring that the others generate.

use std::sync::Arc;

use sagbi_control::internal::parallel;
use sagbi_control::{Control, Outcome, Stop};
use sagbi_groebner_r::Ideal;
use sagbi_groebner_r::internal::{add_generator, remainder_within};
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Ring;

use crate::construction::{Grading, Round};
use crate::element::Element;
use crate::multigrading::Multigrading;
use crate::quotient::Quotient;
use crate::reduction::Matrix;
use crate::selection::{in_order_of_preference, needed, shorter};

/// The generators that were needed, out of those offered so far. If they are graded none can be left
/// out; else none follows from those before it within its degree.
pub(super) struct Selection<R: Ring> {
    ideal: Ideal<R>,
    grading: Grading,
    multigrading: Multigrading,
    pub(super) kept: Vec<Poly<R>>,
}

impl<R: Ring> Selection<R> {
    /// If they are graded, no offer may have a lower degree than an earlier one.
    pub(super) fn new(ring: &PolyRing<R>, grading: Grading) -> Self {
        Self {
            ideal: Ideal::new(ring, []),
            grading,
            multigrading: Multigrading::new(ring.variables().len()),
            kept: Vec::new(),
        }
    }

    /// Keeps those of `generators` that are needed.
    pub(super) fn offer(&mut self, generators: &[Poly<R>], control: &Control) -> Result<(), Stop> {
        generators.iter().for_each(|f| self.multigrading.coarsen(f));
        let offered = in_order_of_preference(generators);
        if self.grading == Grading::Graded {
            let mut degrees = offered.chunk_by(|f, g| f.degree == g.degree);
            return degrees.try_for_each(|same| self.offer_forms(same, control));
        }
        for f in offered {
            let remainder = remainder_within(&mut self.ideal, &f.poly, f.degree, control)?;
            if let Some(needed) = shorter(&f, &remainder) {
                self.kept.push(needed.poly.clone());
                add_generator(&mut self.ideal, remainder);
            }
        }
        Ok(())
    }

    /// Offers forms of one degree.
    fn offer_forms(&mut self, forms: &[Arc<Element<R>>], control: &Control) -> Result<(), Stop> {
        let (ring, degree) = (self.ideal.ring().clone(), forms[0].degree);
        let lower = match self.ideal.basis(&control.clone().max_degree(degree)) {
            Outcome::Partial(basis, Stop::MaxDegree) => Quotient::new(&ring, &basis),
            basis => Quotient::new(&ring, &basis.complete()?),
        };
        let round = Round::new(&ring, &self.multigrading, Some(degree), Vec::new(), forms);
        let selected = parallel::try_map(&round.components, control, |component| {
            needed(
                ring.coefficients(),
                Matrix::new(&lower, control),
                &component.given,
            )
        })?;
        for (needed, reducta) in selected {
            self.kept.extend(needed);
            (reducta.elements.iter()).for_each(|h| add_generator(&mut self.ideal, h.poly.clone()));
        }
        Ok(())
    }
}
