//! Bounds for a finite group, alone or with a torus.

use itertools::Itertools;
use sagbi::poly::unstable::ModuloPrime;
use sagbi::poly::{Monomial, Poly, PolyRing};
use sagbi::rings::{Int, PrimeField, Ring};
use sagbi::unstable::least_dimension;
use sagbi::{Control, Stop};
use sagbi_linear::unstable::components;

use super::king::HilbertIdeal;
use super::saturated::OverParameters;
use super::{Known, Proof, least};
use crate::Error;
use crate::action::{Action, image, standard, variable_of};
use crate::linear::Numbers;
use crate::parameters::Forms;

#[derive(Debug)]
pub(super) struct FiniteGroup<R: Ring> {
    order: u64,
    numbers: Numbers,
    /// The generators of the invariants of the torus, if there is one.
    monomials: Option<Vec<Monomial>>,
    /// A bound that holds over these coefficients: Göbel's, if it applies.
    whole: Option<u64>,
    /// One that holds once the order is inverted, unless that leaves nothing.
    coprime: Option<u64>,
    /// One for each prime of the order that is no unit, unless they cannot be told.
    primes: Option<Vec<AtPrime<R>>>,
    /// The ideal of so many generators.
    ideal: Option<(usize, HilbertIdeal<R>)>,
}

#[derive(Debug)]
struct AtPrime<R: Ring> {
    field: PrimeField,
    bound: Option<u64>,
    /// The work of the proof for other groups than permutations, once there are parameters.
    module: Option<OverParameters<R>>,
}

/// For a group that permutes and scales the variables, the degrees of the elementary symmetric polynomials in those powers of
/// the variables of each orbit that it only permutes.
pub(crate) fn permuted_degrees<R: Ring>(action: &Action<R>) -> Option<Vec<u64>> {
    let (maps, grading) = (action.monomial_maps()?, action.ring().grading());
    let pairs = Vec::from_iter(
        maps.iter()
            .flat_map(|map| (0..).zip(map).map(|(x, image)| [x, image.0 as u32])),
    );
    let orbits = components(grading.len(), pairs);
    // The multiples of a variable among its images are a union of orbits of the scalars that act on it.
    let multiples = action
        .group
        .as_ref()?
        .points
        .iter()
        .filter_map(Poly::leading_monomial)
        .counts_by(|m| variable_of(&m));
    let place = |x: usize| {
        orbits[..=x]
            .iter()
            .filter(|&&orbit| orbit == orbits[x])
            .count()
    };
    Some(
        (0..grading.len())
            .map(|x| ((place(x) * multiples[&x]) as u64).saturating_mul(grading[x].into()))
            .collect(),
    )
}

/// The generators of the invariants of the torus, if the group keeps those invariants.
pub(crate) fn monomials_kept<R: Ring>(
    action: &Action<R>,
    control: &Control,
) -> Result<Option<Vec<Monomial>>, Stop> {
    let ring = action.ring();
    let monomials = action.torus.generators(ring.variables().len(), control)?;
    for (monomial, map) in monomials.iter().cartesian_product(&action.maps) {
        let image = image(
            &ring.term(monomial, ring.coefficients().one()),
            map,
            control,
        )?;
        if !image.terms().all(|(m, _)| action.torus.fixes(&m)) {
            return Ok(None);
        }
    }
    Ok(Some(monomials))
}

impl<R: Ring> FiniteGroup<R> {
    pub(super) fn new(
        action: &Action<R>,
        numbers: Numbers,
        control: &Control,
    ) -> Result<Result<Self, Error>, Stop> {
        let (ring, field) = (action.ring(), action.ring().coefficients());
        let order = action.group_order().expect("a group");
        let (is_unit, is_zero) = (
            field.is_unit(&field.integer(&order.into())),
            field.is_zero(&field.integer(&order.into())),
        );
        let (mut top, mut monomials) = (ring.grading().iter().map(|&w| u64::from(w)).max(), None);
        let mut whole =
            permuted_degrees(action).map(|degrees| bound_of_parameters(&degrees, ring.grading()));
        if !action.torus.0.is_empty() {
            (whole, monomials) = (None, monomials_kept(action, control)?);
            let Some(monomials) = monomials.as_ref().filter(|_| is_unit) else {
                return Ok(Err(Error::NoProof(
                    "for a group with a torus, unless it keeps the monomials of weight 0 and its order is a unit",
                )));
            };
            top = monomials.iter().map(|m| ring.degree(m)).max();
        }
        let primes = match field.as_modular() {
            _ if is_unit => Some(Vec::new()),
            Some(modular) if numbers.are_a_field(field) => Some(vec![modular.characteristic()]),
            _ => (numbers == Numbers::Integers).then(|| prime_factors(order)),
        };
        if primes.is_none() && whole.is_none() {
            return Ok(Err(Error::NoProof(
                "over this ring, unless the matrices hold integers or only permute and scale the variables",
            )));
        }
        let at_prime = |p: u64| AtPrime {
            field: PrimeField::new(p).expect("a prime"),
            bound: None,
            module: None,
        };
        Ok(Ok(Self {
            order,
            numbers,
            monomials,
            whole,
            ideal: None,
            // This is Noether's bound.
            coprime: (!is_zero).then_some(order.saturating_mul(top.unwrap_or(0))),
            primes: primes.map(|primes| primes.into_iter().map(at_prime).collect()),
        }))
    }

    /// [`HilbertIdeal::bound`] for the ideal of the generators so far.
    fn king(
        &mut self,
        inverted: u64,
        known: &Known<R>,
        control: &Control,
    ) -> Result<Option<u64>, Stop> {
        let length = known.generators.len();
        self.ideal.take_if(|(former, _)| *former != length);
        let (_, ideal) =
            (self.ideal).get_or_insert_with(|| (length, HilbertIdeal::new(known, self.numbers)));
        known.attempt(control, |control| {
            ideal.bound(inverted, self.monomials.as_deref(), known, control)
        })
    }

    /// Whether the generators are as many as the variables, independent, and of the degrees that then make them all.
    fn are_a_polynomial_ring(&mut self, known: &Known<R>, control: &Control) -> Result<bool, Stop> {
        let (ring, grading) = (
            known.action.ring().coefficients(),
            known.action.ring().grading(),
        );
        let degrees = || {
            known
                .generators
                .iter()
                .map(|f| Int::from(f.degree()))
                .product::<Int>()
        };
        let index = || {
            grading
                .iter()
                .map(|&w| Int::from(w))
                .chain([self.order.into()])
                .product()
        };
        if self.monomials.is_some()
            || known.generators.len() != grading.len()
            || degrees() != index()
        {
            return Ok(false);
        }
        Ok(match self.numbers.are_a_field(ring) {
            true => least_dimension(known.generators, control)? == grading.len(),
            false => self.king(1, known, control)?.is_some(),
        })
    }

    /// Shares one attempt among the bounds that could still improve.
    fn improve(&mut self, known: &Known<R>, control: &Control) -> Result<(), Stop> {
        let Some(primes) = &self.primes else {
            return Ok(());
        };
        let needs_king = self.coprime > Some(known.settled);
        let tasks =
            primes.iter().filter(|prime| prime.bound.is_none()).count() + usize::from(needs_king);
        let known = &Known {
            steps: known.steps_before(self.best()) / tasks.max(1) as u64,
            ..*known
        };
        if needs_king {
            self.coprime = least(self.coprime, self.king(self.order, known, control)?);
        }
        for prime in self
            .primes
            .iter_mut()
            .flatten()
            .filter(|prime| prime.bound.is_none())
        {
            prime.bound = known.attempt(control, |control| {
                prime.attempt(known, self.numbers, control)
            })?;
        }
        Ok(())
    }

    /// The least bound so far.
    fn best(&self) -> Option<u64> {
        let parts = self.primes.as_ref().and_then(|primes| {
            let mut bounds = primes
                .iter()
                .map(|prime| prime.bound)
                .chain(self.coprime.map(Some));
            bounds.try_fold(0, |top: u64, bound| Some(top.max(bound?)))
        });
        least(self.whole, parts)
    }
}

impl<R: Ring> Proof<R> for FiniteGroup<R> {
    fn bound(&mut self, known: &Known<R>, control: &Control) -> Result<Option<u64>, Stop> {
        let has_enough = self.monomials.is_some()
            || known.generators.len() >= known.action.ring().variables().len();
        if has_enough && self.best().is_none_or(|bound| bound > known.settled) {
            if self.are_a_polynomial_ring(known, control)? {
                return Ok(Some(known.settled));
            }
            self.improve(known, control)?;
        }
        Ok(self.best())
    }

    fn open_primes(&self, settled: u64) -> Option<Vec<PrimeField>> {
        let is_open = |bound: Option<u64>| bound.is_none_or(|bound| bound > settled);
        let primes = self
            .primes
            .as_ref()
            .filter(|_| self.numbers == Numbers::Integers && !is_open(self.coprime))?;
        Some(
            primes
                .iter()
                .filter(|prime| is_open(prime.bound))
                .map(|prime| prime.field)
                .collect(),
        )
    }
}

impl<R: Ring> AtPrime<R> {
    fn attempt(
        &mut self,
        known: &Known<R>,
        numbers: Numbers,
        control: &Control,
    ) -> Result<Option<u64>, Stop> {
        let (action, field) = (known.action, known.action.ring().coefficients());
        if numbers != Numbers::Integers {
            return symonds(action.ring(), known.generators, known, control);
        }
        // Each invariant modulo the prime is then the image of an orbit sum.
        if action.monomial_maps().is_some()
            && (self.field.characteristic() > 2 || action.entries().all(|c| field.is_one(c)))
        {
            let map = ModuloPrime::at(action.ring(), self.field);
            let images = map
                .images(known.generators)
                .expect("they have integers as coefficients");
            return symonds(map.ring(), &images, known, control);
        }
        if self.module.is_none() {
            self.module = OverParameters::new(self.field, known, control)?;
        }
        let are_all = self
            .module
            .as_mut()
            .map(|module| module.are_all(known, control))
            .transpose()?;
        Ok((are_all == Some(true)).then_some(known.settled))
    }
}

/// The bound from parameters among `generators`, which are those of `known` or their images in `ring`.
fn symonds<R: Ring, F: Ring>(
    ring: &PolyRing<F>,
    generators: &[Poly<F>],
    known: &Known<R>,
    control: &Control,
) -> Result<Option<u64>, Stop> {
    let ring = standard(ring);
    // Over ZZ, a generator may combine forms of one degree that differ in their total degrees.
    let generators = Vec::from_iter(
        generators
            .iter()
            .map(|f| f.moved_to(&ring))
            .filter(Poly::is_homogeneous),
    );
    let forms = Forms {
        ring: &ring,
        modulus: &[],
        generators: &generators,
        dimension: ring.variables().len(),
    };
    Ok(forms
        .parameters(known.settled, None, control)?
        .map(|parameters| {
            let degrees = Vec::from_iter(parameters.iter().map(|p| p.degree));
            bound_of_parameters(&degrees, &vec![1; degrees.len()]).saturating_mul(known.scale())
        }))
}

/// The highest degree of a parameter, or of a polynomial modulo the parameters.
fn bound_of_parameters(degrees: &[u64], grading: &[u32]) -> u64 {
    let excess = degrees.iter().zip(grading).map(|(d, &w)| d - u64::from(w));
    degrees
        .iter()
        .copied()
        .fold(excess.fold(0, u64::saturating_add), u64::max)
}

/// Those of the order of a permutation group, which are at most its number of points.
fn prime_factors(mut order: u64) -> Vec<u64> {
    let (mut primes, mut p) = (Vec::new(), 2);
    while order > 1 {
        while order.is_multiple_of(p) {
            order /= p;
            primes.push(p);
        }
        p += 1;
    }
    primes.into_iter().dedup().collect()
}
