//! Where `Syz(Lt G)` has generators (Proposition 4.10).
//!
//! Give each `lt(g)` one more variable `e` as a factor. The relations among these terms and those of the
//! algebra that have degree 1 in `e` are then the syzygies.

use std::sync::Arc;

use sagbi::rings::Ring;
use sagbi::subduction::basis::Basis;
use sagbi::subduction::critical::LeadingTerms;
use sagbi::subduction::critical::{kernel_of_terms, markov_moves};
use sagbi::subduction::element::Element;
use sagbi::subduction::monoid::TiedBy;
use sagbi::subduction::monoid::{Lead, Levels, Located, Monoid, Multiples};
use sagbi::subduction::quotient::Reducing;
use sagbi::{Control, Stop};

use super::SgBasis;

impl<R: Ring> SgBasis<R> {
    /// The leading terms of the algebra, and then of the module.
    fn all_leads(&self) -> Vec<&Lead> {
        self.monoid()
            .generators()
            .iter()
            .chain(self.generators.leads())
            .collect()
    }

    /// The monomials of those power products of [`SgBasis::all_leads`] that have degree 1 in `e`.
    fn linear(&self, products: &[Vec<(usize, u64)>]) -> Vec<Located> {
        let (leads, first) = (self.all_leads(), self.monoid().generators().len());
        let is_linear = |powers: &&Vec<(usize, u64)>| {
            powers
                .iter()
                .filter(|(k, _)| *k >= first)
                .map(|(_, e)| e)
                .eq([&1])
        };
        let locate = |powers: &Vec<_>| self.monoid().monomials().locate(&leads, powers);
        products.iter().filter(is_linear).map(locate).collect()
    }
}

impl<R: Ring> LeadingTerms for SgBasis<R> {
    fn monoid(&self) -> &Monoid {
        &self.algebra.monoid
    }

    fn has_valuations(&self) -> bool {
        self.algebra.has_valuations()
    }

    fn enumeration(&self) -> (&Levels, Multiples<'_>) {
        (
            &self.levels,
            self.monoid()
                .multiples_of(self.generators.leads(), TiedBy::Start),
        )
    }

    fn enumerate(&mut self, last: u64, most: u64, control: &Control) -> Result<bool, Stop> {
        let multiples = self
            .algebra
            .monoid
            .multiples_of(self.generators.leads(), TiedBy::Start);
        self.levels.extend(&multiples, last, most, control)
    }

    fn markov_relations(
        &self,
        prime: usize,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Vec<Located>, Stop> {
        let (leads, first) = (self.all_leads(), self.monoid().generators().len());
        let marks: Vec<u64> = (0..leads.len()).map(|k| u64::from(k >= first)).collect();
        Ok(self.linear(&markov_moves(
            self.monoid(),
            &leads,
            Some(&marks),
            prime,
            bound,
            control,
        )?))
    }

    fn tag_relations(&self, control: &Control) -> Result<Vec<Located>, Stop> {
        let term = |h: &Arc<Element<R>>, e: u32| {
            (
                h.lead.iter().copied().chain([e]).collect(),
                h.leading_coefficient().clone(),
            )
        };
        let of_algebra = self
            .algebra
            .generators()
            .elements()
            .iter()
            .map(|h| term(h, 0));
        let terms = of_algebra.chain(self.generators.elements().iter().map(|g| term(g, 1)));
        Ok(self.linear(&kernel_of_terms(self.quotient(), terms.collect(), control)?))
    }
}
