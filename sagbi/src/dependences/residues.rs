//! A homomorphism from the coefficients to a prime field, under which ranks can only fall.
//!
//! It depends on the ring alone. A parameter goes to a number that looks random, and a root to a root of its equation.

use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::unstable::{basis_element, root_modulo};
use sagbi_ring_traits::{Coordinates, Modular, PrimeField, Rational, Rationals, Ring, Scalars};

use super::scattered;
use crate::lifted_basis::over;

/// The highest degree of a number field whose elements get images modulo a prime. The search for one is cubic in it.
const HIGHEST_ROOT: usize = 32;
/// So many primes for each unit of that degree are tried. An equation has a root modulo at least one in its degree.
const PRIMES_FOR_A_ROOT: usize = 16;

/// The prime for characteristic 0: the largest on which elimination is at its fastest.
const PRIME: u64 = (1 << 24) - 3;

/// A polynomial modulo a prime.
pub(crate) type Terms = Vec<(Monomial, u64)>;

/// A prime and the images there, if all coefficients have them. The prime is the characteristic, if that is one.
pub(crate) fn terms_modulo_a_prime<R: Ring>(polys: &[Poly<R>]) -> Option<(PrimeField, Vec<Terms>)> {
    let ring = polys.first()?.ring().coefficients();
    let (modular, basis) = (ring.as_modular()?, ring.as_coordinates());
    let own = Some(modular.characteristic()).filter(|&p| p > 0);
    let point = basis.and_then(|basis| Some((basis, root_of(ring, basis)?)));
    let field = match point {
        Some((_, (field, _))) => field,
        None => PrimeField::new(own.unwrap_or(PRIME)).ok()?,
    };
    let image = |c: &R::Elem| {
        modular.image(c, &field).or_else(|| {
            let (basis, (_, root)) = point?;
            let mut sum = 0;
            for (exponents, index, value) in basis.coordinates(c) {
                let mut term = field.mul(
                    &Rationals.image(&value, &field)?,
                    &field.pow(&root, index as u64),
                );
                for (k, e) in exponents.into_iter().enumerate() {
                    let parameter = scattered(k, 0) % field.characteristic();
                    term = field.mul(&term, &field.pow(&parameter, e.into()));
                }
                sum = field.add(&sum, &term);
            }
            Some(sum)
        })
    };
    let terms = |f: &Poly<R>| f.terms().map(|(m, c)| Some((m, image(c)?))).collect();
    Some((field, polys.iter().map(terms).collect::<Option<_>>()?))
}

/// [`terms_modulo_a_prime`] as polynomials in the same variables.
pub(crate) fn images_modulo_a_prime<R: Ring>(
    polys: &[Poly<R>],
) -> Option<(PrimeField, Vec<Poly<PrimeField>>)> {
    let (field, images) = terms_modulo_a_prime(polys)?;
    let ring = over(field, polys[0].ring());
    let images = images.into_iter().map(|terms| ring.sum_of_terms(terms));
    Some((field, images.collect()))
}

/// The coordinates of an element that involves no parameter.
pub(super) fn numbers<E>(basis: &dyn Coordinates<E>, c: &E) -> Option<Vec<Rational>> {
    let mut numbers = vec![Rational::default(); basis.rank()];
    for (exponents, index, value) in basis.coordinates(c) {
        if exponents.iter().any(|&e| e > 0) && value != Rational::default() {
            return None;
        }
        numbers[index] += value;
    }
    Some(numbers)
}

/// A prime field and an image there of `w_1`, if the basis consists of the powers of that.
fn root_of<R: Ring>(ring: &R, basis: &dyn Coordinates<R::Elem>) -> Option<(PrimeField, u64)> {
    let rank = basis.rank();
    match basis.scalars() {
        Scalars::Residues(field) => return (rank == 1).then_some((field, 1)),
        _ if rank == 1 => return Some((PrimeField::new(PRIME).ok()?, 1)),
        _ if rank > HIGHEST_ROOT => return None,
        _ => {}
    }
    let (root, mut power) = (basis_element(basis, 1), ring.one());
    for index in 0..rank {
        power = (power == basis_element(basis, index)).then(|| ring.mul(&power, &root))?;
    }
    solved(&numbers(basis, &ring.neg(&power))?)
}

/// A prime modulo which the monic polynomial with these lower coefficients has a root, and that root.
fn solved(lower: &[Rational]) -> Option<(PrimeField, u64)> {
    let fields = (3..=PRIME).rev().filter_map(|p| PrimeField::new(p).ok());
    fields
        .take(PRIMES_FOR_A_ROOT * lower.len())
        .find_map(|field| {
            let images = lower.iter().map(|c| Rationals.image(c, &field));
            let equation: Vec<u64> = images.chain([Some(1)]).collect::<Option<_>>()?;
            Some((field, root_modulo(field, &equation)?))
        })
}
