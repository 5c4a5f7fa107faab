//! Counting, modulo a prime, the dimensions that some relations leave.
//!
//! They can only leave more there than over the field itself. So if they leave as many in one degree as the
//! algebra has, no relation is missing in it.

use sagbi_control::{Control, Outcome, Stop};
use sagbi_groebner_r::Ideal;
use sagbi_groebner_r::internal::add_generator;
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::{Int, PrimeField, Ring};

use crate::hilbert::HilbertSeries;
use crate::primes::over;
use crate::products::terms_modulo_a_prime;

/// The ideal of the first relations, modulo a prime.
#[derive(Clone, Debug, Default)]
pub(super) struct Count(Option<Ideal<PrimeField>>);

impl Count {
    /// The dimension of one degree of `ring` modulo `relations`, which begin with those of earlier calls. Variables
    /// of degree 0 are left out. `None` if the relations have no images.
    pub(super) fn dimension<R: Ring>(
        &mut self,
        (ring, degrees): (&PolyRing<R>, &[u64]),
        relations: &[Poly<R>],
        degree: u64,
        control: &Control,
    ) -> Result<Option<Int>, Stop> {
        let known = self.0.as_ref().map_or(0, |ideal| ideal.generators().len());
        if known < relations.len() {
            let Some((field, images)) = terms_modulo_a_prime(&relations[known..]) else {
                return Ok(None);
            };
            let ideal = (self.0).get_or_insert_with(|| Ideal::new(&over(field, ring), []));
            for terms in images {
                add_generator(ideal, ideal.ring().sum_of_terms(terms));
            }
        }
        let basis = match self
            .0
            .as_mut()
            .map(|ideal| ideal.basis(&control.clone().max_degree(degree)))
        {
            None => Vec::new(),
            Some(Outcome::Partial(basis, Stop::MaxDegree)) => basis,
            Some(basis) => basis.complete()?,
        };
        let leads = Vec::from_iter(basis.iter().filter_map(Poly::leading_monomial));
        Ok(HilbertSeries::of_quotient(leads, degrees, control)?.coefficient(degree))
    }
}
