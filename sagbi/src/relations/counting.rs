//! Counting, modulo a prime, the dimensions that some relations leave.
//!
//! They can only leave more there than over the field itself. So if they leave as many in one degree as the
//! algebra has, no relation is missing in it.

use sagbi_control::{Control, Outcome, Stop};
use sagbi_groebner_r::Ideal;
use sagbi_groebner_r::unstable::add_generator;
use sagbi_poly::unstable::ModuloPrime;
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::{Int, PrimeField, Ring};

use crate::series::HilbertSeries;

/// The ideal of the first relations, and perhaps more, modulo a prime.
#[derive(Clone, Debug, Default)]
pub(super) struct Count {
    ideal: Option<Ideal<PrimeField>>,
    /// The number of relations in it.
    taken: usize,
    /// That of the quotient by the leading monomials that were last found.
    series: Option<HilbertSeries>,
}

impl Count {
    #[inline]
    pub(super) fn starting_with(ring: &PolyRing<PrimeField>, polys: Vec<Poly<PrimeField>>) -> Self {
        let ideal = Some(Ideal::new(ring, polys));
        Self {
            ideal,
            ..Self::default()
        }
    }

    /// The leading monomials up to a degree of the ideal with `relations`, which begin with those of earlier calls.
    /// `None` if these have no images.
    pub(super) fn leads<R: Ring>(
        &mut self,
        ring: &PolyRing<R>,
        relations: &[Poly<R>],
        degree: u64,
        control: &Control,
    ) -> Result<Option<Vec<Monomial>>, Stop> {
        if self.taken < relations.len() {
            let map = ModuloPrime::choose(ring);
            let Some(images) = map.and_then(|map| map.images(&relations[self.taken..])) else {
                return Ok(None);
            };
            let ideal = (self.ideal).get_or_insert_with(|| Ideal::new(images[0].ring(), []));
            images.into_iter().for_each(|f| add_generator(ideal, f));
            self.taken = relations.len();
        }
        let control = &control.clone().max_degree(degree);
        let basis = match self.ideal.as_mut().map(|ideal| ideal.basis(control)) {
            None => Vec::new(),
            Some(Outcome::Partial(basis, Stop::MaxDegree)) => basis,
            Some(basis) => basis.complete()?,
        };
        Ok(Some(
            basis.iter().filter_map(Poly::leading_monomial).collect(),
        ))
    }

    /// Whether the relations leave only this rank in a degree. Fewer leading monomials can already show that.
    pub(super) fn leaves<R: Ring>(
        &mut self,
        rank: &Int,
        ring: (&PolyRing<R>, &[u64]),
        relations: &[Poly<R>],
        degree: u64,
        control: &Control,
    ) -> Result<bool, Stop> {
        let shows = |series: &HilbertSeries| series.coefficient(degree).as_ref() == Some(rank);
        if !self.series.as_ref().is_some_and(shows) {
            self.series = self.series(ring, relations, degree, control)?;
        }
        Ok(self.series.as_ref().is_some_and(shows))
    }

    /// A series that is that of the quotient up to the degree. Variables of degree 0 are left out.
    pub(super) fn series<R: Ring>(
        &mut self,
        (ring, degrees): (&PolyRing<R>, &[u64]),
        relations: &[Poly<R>],
        degree: u64,
        control: &Control,
    ) -> Result<Option<HilbertSeries>, Stop> {
        let leads = self.leads(ring, relations, degree, control)?;
        (leads.map(|leads| HilbertSeries::of_quotient(leads, degrees, control))).transpose()
    }
}
