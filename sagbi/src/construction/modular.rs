//! A way round the swell of coefficients over the rationals, for input that is not homogeneous.
//!
//! There the basis may pass through huge elements on its way to small ones. A candidate `G` is
//! lifted from bases modulo primes, and accepted only with this proof. Let `H` generate the algebra
//! and keep its leading monomials modulo `p`, where it generates the same algebra as `G`. Let `G` be a
//! SAGBI basis over the rationals via which `H` reduces to zero, and let only finitely many leading
//! monomials of `G`'s algebra be missing from the monoid of `H`. Over the integers localized at `p`,
//! the quotient of the two algebras is then a finite module that vanishes modulo `p`, and so is zero
//! by Nakayama's lemma.

use std::any::Any;

use sagbi_groebner_r::{Control, Stop};
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::{PrimeField, Rationals, Ring};

use super::{Construction, Setting};
use crate::element::Element;
use crate::leads::Leads;
use crate::lifting::{Residues, image, over, primes};

use crate::relations::Relations;

/// The most monomials below one that is tested for lying in a monoid.
const MOST_DIVISORS: u64 = 1 << 20;

impl<R: Ring> Construction<R> {
    /// Jumps to the final basis if the coefficients have swollen and that basis can be proved.
    pub(super) fn skip_swell(&mut self, control: &Control) -> Result<(), Stop> {
        let Some(this) = (self as &mut dyn Any).downcast_mut::<Construction<Rationals>>() else {
            return Ok(());
        };
        this.try_modular(control)
    }
}

impl Construction<Rationals> {
    fn try_modular(&mut self, control: &Control) -> Result<(), Stop> {
        let leads = &self.leads;
        if self.homogeneous
            || leads.module.is_some()
            || leads.program.is_some()
            || !leads.modulus.is_empty()
        {
            return Ok(());
        }
        let elements = || leads.elements().chain(&self.pending).map(|h| &h.poly);
        let bits = elements()
            .flat_map(Poly::coefficients)
            .map(|c| Rationals.size(c))
            .max()
            .unwrap_or(0);
        if bits < 512.max(2 * self.swell_tried) {
            return Ok(());
        }
        let generators: Vec<_> = elements().cloned().collect();
        let basis = proved_basis(leads, &generators, 4 * bits, control)?;
        self.swell_tried = bits;
        if let Some(basis) = basis {
            let basis: Vec<_> = basis.iter().filter_map(Element::untracked).collect();
            self.leads = Leads::new(&self.leads.ring, None, &[], None);
            self.leads.extend(&basis);
            (self.relations, self.pending, self.next_degree) =
                (Relations::default(), Vec::new(), 0);
        }
        Ok(())
    }
}

/// The reduced basis, if primes of this many bits together give one that can be proved.
fn proved_basis(
    leads: &Leads<Rationals>,
    generators: &[Poly<Rationals>],
    bits: u64,
    control: &Control,
) -> Result<Option<Vec<Poly<Rationals>>>, Stop> {
    let mut residues = Residues::new(&leads.ring);
    for (k, field) in primes().take(1 + bits as usize / 62).enumerate() {
        let Some(basis) = modular_basis(generators, field, control)? else {
            return Ok(None);
        };
        let found: Vec<_> = basis.iter().filter_map(Poly::leading_monomial).collect();
        if !residues.include(field, &basis) || (k == 0 && !leaves_finitely_many(leads, &found)) {
            return Ok(None);
        }
        if let Some(basis) = residues.lift()
            && is_basis_for(&basis, generators, control)?
        {
            return Ok(Some(basis));
        }
    }
    Ok(None)
}

/// The reduced basis of integral generators modulo a prime, if they keep their leads there and it
/// ends before it passes them by far.
fn modular_basis(
    generators: &[Poly<Rationals>],
    field: PrimeField,
    control: &Control,
) -> Result<Option<Vec<Poly<PrimeField>>>, Stop> {
    let setting = Setting::plain(&over(field, generators[0].ring()));
    let faithful = |f: &Poly<Rationals>| {
        let image = image(f, &setting.ring);
        (image.leading_monomial() == f.leading_monomial()).then_some(image)
    };
    let Some(images) = generators.iter().map(faithful).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let top = generators.iter().map(Poly::degree).max().unwrap_or(0);
    let grown = |c: &Construction<PrimeField>| c.leads.elements().any(|h| h.degree / 4 > top);
    let mut construction = Construction::new(&setting, &images, false);
    let control = &control.clone().max_degree(None);
    if !construction.run_until(control, &mut |_| {}, &grown)? {
        return Ok(None);
    }
    construction
        .reduced_basis(Ok(()), control)
        .complete()
        .map(Some)
}

/// Whether the monoid of `leads` is shown to miss only finitely many products of `monomials`: each
/// has a power in it that stays in it when multiplied by any one of them.
fn leaves_finitely_many(leads: &Leads<Rationals>, monomials: &[Monomial]) -> bool {
    let divisors = |m: &Monomial| {
        m.iter()
            .fold(1u64, |count, &e| count.saturating_mul(u64::from(e) + 1))
    };
    let absorbs = |power: Monomial| {
        leads.in_monoid(&power) && monomials.iter().all(|m| leads.in_monoid(&power.times(m)))
    };
    monomials
        .iter()
        .all(|monomial| divisors(monomial) <= MOST_DIVISORS)
        && monomials.iter().all(|monomial| {
            let powers = std::iter::successors(Some(monomial.clone()), |m| Some(m.times(m)));
            powers
                .take_while(|m| divisors(m) <= MOST_DIVISORS)
                .any(absorbs)
        })
}

/// Whether `basis` is a SAGBI basis of an algebra that holds `generators`.
fn is_basis_for(
    basis: &[Poly<Rationals>],
    generators: &[Poly<Rationals>],
    control: &Control,
) -> Result<bool, Stop> {
    let mut given =
        Construction::as_given(&Setting::plain(generators[0].ring()), basis, false, control)?;
    for f in generators {
        if !given.remainder(f, control)?.0.is_zero() {
            return Ok(false);
        }
    }
    Ok(given.obstruction(None, control)?.is_none())
}
