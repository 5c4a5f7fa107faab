//! Leaving out generators of an ideal of a polynomial ring that the others generate.

use std::sync::Arc;

use sagbi_control::unstable::steps::FIRST_TURN;
use sagbi_control::unstable::{Metered, ascending, parallel};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_groebner_r::Ideal;
use sagbi_groebner_r::unstable::{add_generator, remainder_within};
use sagbi_poly::unstable::tidy;
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

use sagbi_poly::unstable::Multigrading;
use sagbi_subduction::construction::{Grading, Round};
use sagbi_subduction::element::Element;
use sagbi_subduction::quotient::Quotient;
use sagbi_subduction::reduction::Matrix;
use sagbi_subduction::selection::{in_order_of_preference, length, needed, shorter};

/// The generators that were needed, out of those offered so far. If they are graded none can be left
/// out; else none follows from those before it within its degree.
#[derive(Clone, Debug)]
pub(super) struct Selection<R: Ring> {
    ideal: Ideal<R>,
    pub(super) grading: Grading,
    /// Those that were kept, and that the ideal has not been given yet.
    waiting: Vec<Poly<R>>,
    multigrading: Multigrading,
    /// That of the last forms that were judged.
    degree: Option<u64>,
    pub(super) kept: Vec<Poly<R>>,
}

impl<R: Ring> Selection<R> {
    /// If they are graded, no offer may have a lower degree than an earlier one.
    pub(super) fn new(ring: &PolyRing<R>, grading: Grading) -> Self {
        Self {
            ideal: Ideal::new(ring, []),
            grading,
            waiting: Vec::new(),
            multigrading: Multigrading::new(ring.variables().len()),
            degree: None,
            kept: Vec::new(),
        }
    }

    /// Keeps generators that are known to be needed.
    pub(super) fn keep(&mut self, mut generators: Vec<Poly<R>>) {
        let ring = self.ideal.ring();
        generators.iter_mut().for_each(|f| drop(tidy(f)));
        let leads = Vec::from_iter(generators.iter().filter_map(Poly::leading_monomial));
        let order = ascending(leads.len(), &|j, k| ring.compare(&leads[j], &leads[k]));
        self.kept
            .extend(order.iter().map(|&k| generators[k].clone()));
        self.waiting.extend(generators);
    }

    /// Starts with those that an earlier selection kept.
    pub(super) fn resume(&mut self, kept: Vec<Poly<R>>) {
        for f in &kept {
            self.multigrading.coarsen(f);
            match self.grading {
                Grading::Graded => self.waiting.push(f.clone()),
                Grading::Filtered => add_generator(&mut self.ideal, f.clone()),
            }
        }
        self.kept = kept;
    }

    /// The Gröbner basis of a graded ideal, up to a degree.
    pub(super) fn basis_to(
        &mut self,
        degree: u64,
        control: &Control,
    ) -> Result<Vec<Poly<R>>, Stop> {
        (self.waiting.drain(..)).for_each(|f| add_generator(&mut self.ideal, f));
        match self.ideal.basis(&control.clone().max_degree(degree)) {
            Outcome::Partial(basis, Stop::MaxDegree) => Ok(basis),
            basis => basis.complete(),
        }
    }

    /// [`Selection::offer`] for all generators at once. Without a grading it is not worth much more than
    /// they cost, and is then left undone. With one, the same call continues after a stop.
    pub(super) fn offer_basis(
        &mut self,
        mut basis: Vec<Poly<R>>,
        control: &Control,
    ) -> Result<(), Stop> {
        basis.retain(|f| !f.is_zero());
        let size: u64 = basis.iter().map(length).sum();
        let budget = match self.grading {
            Grading::Graded => u64::MAX,
            Grading::Filtered => FIRST_TURN / 4 + size,
        };
        let is_alone = basis.len() < 2;
        basis.retain(|f| is_alone || Some(f.degree()) > self.degree);
        if is_alone
            || control
                .attempt(budget, |control| self.offer(&basis, control))?
                .is_none()
        {
            self.kept = Vec::from_iter(
                in_order_of_preference(&basis)
                    .iter()
                    .map(|f| f.poly.clone()),
            );
        }
        Ok(())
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
        let lower = Quotient::new(&ring, &self.basis_to(degree, control)?);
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
        self.degree = Some(degree);
        Ok(())
    }
}

/// Generators of the same homogeneous ideal, of which none can be left out.
pub(crate) fn minimal_forms<R: Ring>(
    ring: &PolyRing<R>,
    forms: &[Poly<R>],
    control: &Control,
) -> Result<Vec<Poly<R>>, Stop> {
    let mut selection = Selection::new(ring, Grading::Graded);
    selection.offer(forms, control).map(|()| selection.kept)
}

/// The leading monomials of those that lead with a unit.
pub(super) fn monic_leads<R: Ring>(polys: &[Poly<R>]) -> Vec<Monomial> {
    let lead = |f: &Poly<R>| {
        let (monomial, c) = f.leading_term()?;
        f.ring().coefficients().is_unit(c).then_some(monomial)
    };
    polys.iter().filter_map(lead).collect()
}
