//! The characteristics in which an algebra over ZZ has other leading monomials than over QQ.

use std::cmp::Ordering;

use sagbi_control::unstable::Arrange;
use sagbi_control::{Control, Outcome, Stop};
use sagbi_diophantine::{Matrix, System, monoid_member};
use sagbi_linear::unstable::{Factors, factors};
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::{Int, Integers, PrimeField, Rationals, Ring};

use crate::completion::Goal;
use crate::{Error, Subalgebra};

/// A prime modulo which the generators give other leading monomials than over QQ.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct BadPrime {
    /// The prime.
    pub prime: Int,
    /// A monomial that leads over just one of the two fields: the largest one of the least degree. Without a grading,
    /// and if the basis modulo the prime looks infinite, it is the first such that was found to be gained.
    pub monomial: Monomial,
    /// Whether the monomial leads over QQ and is lost modulo the prime. Otherwise it is gained there.
    pub is_lost: bool,
}

/// The primes at which an algebra over ZZ behaves differently. Each list ascends.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BadPrimes {
    /// The primes that are proved to give other leading monomials.
    pub primes: Vec<BadPrime>,
    /// Numbers that could be neither split nor proved prime. With a grading each of their prime factors belongs to the
    /// list, and otherwise it may.
    pub unfactored: Vec<Int>,
    /// Without a grading, primes that were still to be tried at a stop.
    pub undecided: Vec<Int>,
}

impl Subalgebra<Integers> {
    /// The primes `p` for which the generators give other leading monomials over GF(p) than over QQ. This needs a
    /// finite basis over QQ, but not over ZZ. For homogeneous input, a degree bound gives the primes that show up to it.
    /// Modulo an ideal, its Gröbner basis must be monic.
    ///
    /// ```
    /// # use sagbi::{Control, Subalgebra, poly::{PolyRing, TermOrder}, rings::Integers};
    /// let ring = PolyRing::new(Integers, ["x", "y"], TermOrder::lex())?;
    /// let mut algebra = Subalgebra::new(&ring, ["x + y", "x^2 + y^2"].map(|f| ring.parse(f).unwrap()));
    /// let found = algebra.bad_primes(&Control::new())?.complete()?.primes;
    /// // Modulo 2 the second is the square of the first, and xy is lost.
    /// assert_eq!((found.len(), &found[0].prime, &found[0].monomial[..]), (1, &2.into(), &[1, 1][..]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    // Inline, so that the layers are compiled for these rings only where this is called.
    #[inline]
    pub fn bad_primes(&mut self, control: &Control) -> Result<Outcome<BadPrimes>, Error> {
        bad_primes(self, Rationals, control)
    }
}

/// [`Subalgebra::bad_primes`] for any types of ZZ and QQ.
pub fn bad_primes<Z: Ring, Q: Ring>(
    algebra: &mut Subalgebra<Z>,
    rationals: Q,
    control: &Control,
) -> Result<Outcome<BadPrimes>, Error> {
    let is_monic = |g: &Poly<Z>| g.ring().coefficients().is_unit(&g.coefficients()[0]);
    if !algebra.modulus().iter().all(is_monic) {
        return Err(Error::HasModulus);
    }
    let (mut generic, mut found) = (over(algebra, rationals), BadPrimes::default());
    let end = match algebra.is_homogeneous() {
        true => graded(algebra, &mut generic, &mut found, control),
        false => filtered(algebra, &mut generic, &mut found, control),
    };
    let end = end.and_then(|()| match found.unfactored.is_empty() {
        true => Ok(()),
        false => control.check().and(Err(Stop::Factoring)),
    });
    Ok(Outcome::new(found, end))
}

fn whole<Z: Ring>(integers: &Z, c: &Z::Elem) -> Int {
    let fraction = integers.as_modular().and_then(|ring| ring.fraction(c));
    fraction.expect("an integer").parts().0
}

fn over<Z: Ring, S: Ring>(algebra: &Subalgebra<Z>, field: S) -> Subalgebra<S> {
    let (integers, ring) = (algebra.ring().coefficients(), algebra.ring().over(field));
    let ring = &ring.expect("a prime field names no elements");
    let image = |f: &Poly<Z>| {
        f.map_terms(ring, |m, c| {
            (m, ring.coefficients().integer(&whole(integers, c)))
        })
    };
    Subalgebra::with_modulus(
        ring,
        algebra.generators().iter().map(image).collect(),
        algebra.modulus().iter().map(image).collect(),
    )
}

/// The leading monomials of the basis so far.
fn leads<R: Ring>(algebra: &Subalgebra<R>) -> Vec<Monomial> {
    algebra
        .generated
        .plain
        .construction
        .elements()
        .iter()
        .map(|h| h.lead.clone())
        .collect()
}

/// The order in which differences are reported: by ascending degree, and within a degree the largest monomial first.
type Precedence<'a> = &'a dyn Fn(&Monomial, &Monomial) -> Ordering;

fn precedence<R: Ring>(
    algebra: &Subalgebra<R>,
) -> impl Fn(&Monomial, &Monomial) -> Ordering + use<R> {
    let ring = algebra.ring().clone();
    move |a, b| ring.degree(a).cmp(&ring.degree(b)).then(ring.compare(b, a))
}

/// The gcd of the leading coefficients that the basis so far has at each monomial, which is 0 if it has none.
fn coefficients<Z: Ring>(algebra: &Subalgebra<Z>, monomials: &[Monomial]) -> Vec<Int> {
    let (integers, basis) = (
        algebra.ring().coefficients(),
        algebra.generated.plain.construction.elements(),
    );
    let gcd = |monomial: &Monomial| {
        let there = basis.iter().filter(|h| h.lead == *monomial);
        there.fold(Int::ZERO, |all, h| {
            all.gcd(&whole(integers, h.leading_coefficient()))
        })
    };
    monomials.iter().map(gcd).collect()
}

/// The case of homogeneous input. `generic` is the algebra over QQ. The basis over ZZ is computed only up to the
/// highest degree that the basis over QQ has reached.
fn graded<Z: Ring, Q: Ring>(
    algebra: &mut Subalgebra<Z>,
    generic: &mut Subalgebra<Q>,
    found: &mut BadPrimes,
    control: &Control,
) -> Result<(), Stop> {
    let (bound, mut settled) = (control.degree_bound().unwrap_or(u64::MAX), 0);
    let mut work = || loop {
        let step = generic.generated.plain.step(Goal::Basis, control);
        if let Err(stop) = step
            && stop != Stop::MaxDegree
        {
            return Err(stop);
        }
        let degrees = generic
            .generated
            .plain
            .construction
            .elements()
            .iter()
            .map(|h| h.degree);
        let top = degrees.clone().filter(|&d| d <= bound).max().unwrap_or(0);
        if top > settled {
            algebra.generated.plain.run_to(top, control)?;
            settled = top;
        }
        if step?.is_some() {
            return degrees
                .clone()
                .all(|d| d <= bound)
                .then_some(())
                .ok_or(Stop::MaxDegree);
        }
    };
    let end = work();
    let mut monomials = leads(generic);
    monomials.retain(|m| algebra.ring().degree(m) <= settled);
    monomials.arrange_by(precedence(algebra));
    lose(
        &monomials,
        &coefficients(algebra, &monomials),
        found,
        control,
    );
    end
}

/// Records the prime factors of the coefficients. Modulo each, the first monomial whose coefficient it divides is lost.
fn lose(monomials: &[Monomial], coefficients: &[Int], found: &mut BadPrimes, control: &Control) {
    assert!(
        !coefficients.contains(&Int::ZERO),
        "what leads over QQ leads over ZZ"
    );
    let Factors { primes, unfactored } = factors(coefficients, control);
    for prime in primes {
        let first = coefficients
            .iter()
            .position(|c| c.div_mod_floor(&prime).1.is_zero());
        found.primes.push(BadPrime {
            monomial: monomials[first.expect("a factor of one of them")].clone(),
            prime,
            is_lost: true,
        });
    }
    found.unfactored = unfactored;
}

/// The case without a grading. The construction over ZZ runs until it has every leading monomial of the basis over QQ.
/// Only the prime factors of those leading coefficients can be bad, and the basis is computed modulo each.
fn filtered<Z: Ring, Q: Ring>(
    algebra: &mut Subalgebra<Z>,
    generic: &mut Subalgebra<Q>,
    found: &mut BadPrimes,
    control: &Control,
) -> Result<(), Stop> {
    let mut end = generic.generated.plain.run(control);
    let monomials = leads(generic);
    while matches!(end, Ok(()) | Err(Stop::MaxDegree))
        && coefficients(algebra, &monomials).contains(&Int::ZERO)
    {
        match algebra.generated.plain.step(Goal::Basis, control) {
            Ok(None) => {}
            Ok(Some(_)) => break,
            Err(stop) => {
                end = Err(stop);
                break;
            }
        }
    }
    // Long coefficients are hard to factor, and usually shrink as the construction goes on, so it is finished if it
    // looks finite.
    let is_long = |c: &Int| c.to_i64().is_none();
    if end.is_ok()
        && control.degree_bound().is_none()
        && coefficients(algebra, &monomials).iter().any(is_long)
    {
        end = algebra
            .generated
            .plain
            .reach(Goal::EndIfFinite, control)
            .map(drop);
    }
    let mut numbers = coefficients(algebra, &monomials);
    assert!(
        end.is_err() || !numbers.contains(&Int::ZERO),
        "what leads over QQ leads over ZZ"
    );
    numbers.retain(|c| !c.is_zero());
    let Factors { primes, unfactored } = factors(&numbers, control);
    (found.undecided, found.unfactored) = (primes, unfactored);
    end?;
    // The first pass skips each prime whose basis looks infinite, so that one which is never decided does not hide the
    // others.
    for is_patient in [false, true] {
        for prime in found.undecided.clone() {
            let field = prime
                .to_i64()
                .and_then(|p| PrimeField::new(p.unsigned_abs()).ok());
            let tried = match field {
                Some(field) => difference(over(algebra, field), &monomials, is_patient, control),
                None => {
                    let modulus = algebra
                        .ring()
                        .constant(algebra.ring().coefficients().integer(&prime));
                    let image = Subalgebra::with_modulus(
                        algebra.ring(),
                        algebra.generators().into(),
                        [&[modulus], algebra.modulus()].concat(),
                    );
                    difference(image, &monomials, is_patient, control)
                }
            };
            let Some(difference) = tried? else { continue };
            found.undecided.retain(|p| *p != prime);
            let place = found.primes.partition_point(|bad| bad.prime < prime);
            if let Some((monomial, is_lost)) = difference {
                found.primes.insert(
                    place,
                    BadPrime {
                        prime,
                        monomial,
                        is_lost,
                    },
                );
            }
        }
    }
    found
        .undecided
        .is_empty()
        .then_some(())
        .ok_or(Stop::MaxDegree)
}

/// The first monomial that leads on one side only, if there is one, and whether it is lost.
type Difference = Option<(Monomial, bool)>;

/// How an algebra modulo a prime differs from the monoid of `generic`. `None` if that is not decided within the degree
/// bound or, without patience, before the basis looks infinite.
fn difference<R: Ring>(
    mut image: Subalgebra<R>,
    generic: &[Monomial],
    is_patient: bool,
    control: &Control,
) -> Result<Option<Difference>, Stop> {
    let precedence = &precedence(&image);
    loop {
        let (is_whole, is_last) = match image.generated.plain.step(Goal::Basis, control) {
            Err(Stop::MaxDegree) => (false, true),
            step => (step?.is_some(), false),
        };
        if is_whole || is_last || image.generated.plain.looks_endless() {
            let own = &leads(&image);
            let gained = first_outside(own, generic, precedence, control)?.map(|m| (m, false));
            if is_whole {
                let lost = first_outside(generic, own, precedence, control)?.map(|m| (m, true));
                return Ok(Some(
                    gained
                        .into_iter()
                        .chain(lost)
                        .min_by(|a, b| precedence(&a.0, &b.0)),
                ));
            } else if gained.is_some() || is_last || !is_patient {
                return Ok(gained.map(Some));
            }
        }
    }
}

/// The first of `monomials` that is no product of `generators`.
fn first_outside(
    monomials: &[Monomial],
    generators: &[Monomial],
    precedence: Precedence,
    control: &Control,
) -> Result<Option<Monomial>, Stop> {
    let mut monomials = Vec::from_iter(
        monomials
            .iter()
            .filter(|m| !generators.contains(m))
            .cloned(),
    );
    monomials.arrange_by(precedence);
    for monomial in monomials {
        let rows = (0..monomial.len()).map(|x| generators.iter().map(move |m| m[x]));
        let matrix = Matrix::from_rows(generators.len(), rows).expect("rows of one length");
        let system =
            System::new(&matrix, monomial.iter().copied()).expect("a row for each variable");
        if monoid_member(&system, control)?.is_none() {
            return Ok(Some(monomial));
        }
    }
    Ok(None)
}
