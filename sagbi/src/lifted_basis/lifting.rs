//! Rational polynomials from their images modulo primes. What comes out is a guess until it is checked.

use sagbi_poly::unstable::tidied;
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::{Int, Integers, PrimeField, Rational, Rationals, Ring};

/// The fields of the primes below 2^62, from the largest down.
pub(crate) fn primes() -> impl Iterator<Item = PrimeField> {
    (0..1 << 62).rev().filter_map(|p| PrimeField::new(p).ok())
}

/// `ring` over coefficients without named elements.
pub(crate) fn over<R: Ring, S: Ring>(coefficients: S, ring: &PolyRing<R>) -> PolyRing<S> {
    ring.over(coefficients).expect("no name is taken")
}

/// The image of an associate of `f`, if each of its coefficients has one.
pub(crate) fn image<R: Ring>(f: &Poly<R>, ring: &PolyRing<PrimeField>) -> Option<Poly<PrimeField>> {
    let (modular, f) = (f.ring().coefficients().as_modular()?, tidied(f));
    let terms = f
        .terms()
        .map(|(m, c)| Some((m, modular.image(c, ring.coefficients())?)));
    Some(ring.sum_of_terms(terms.collect::<Option<Vec<_>>>()?))
}

/// `f` over a field that holds the rational numbers.
fn embed<R: Ring>(f: &Poly<Rationals>, ring: &PolyRing<R>) -> Poly<R> {
    let field = ring.coefficients();
    f.map_terms(ring, |m, c| {
        let (numerator, denominator) = c.parts();
        let c = field.divide(&field.integer(&numerator), &field.integer(&denominator));
        (m, c.expect("a field of characteristic 0"))
    })
}

/// A list of monic polynomials, known modulo a product of primes.
pub(crate) struct Residues {
    ring: PolyRing<Rationals>,
    polys: Vec<Poly<Integers>>,
    modulus: Int,
}

impl Residues {
    pub(crate) fn new<R: Ring>(ring: &PolyRing<R>) -> Self {
        Self {
            ring: over(Rationals, ring),
            polys: Vec::new(),
            modulus: Int::ONE,
        }
    }

    /// Takes in the images modulo one more prime. False if they have other leading monomials.
    pub(crate) fn include(&mut self, field: PrimeField, images: &[Poly<PrimeField>]) -> bool {
        if self.modulus.is_one() {
            self.polys = vec![over(Integers, &self.ring).zero(); images.len()];
        } else if !self
            .polys
            .iter()
            .map(Poly::leading_monomial)
            .eq(images.iter().map(Poly::leading_monomial))
        {
            return false;
        }
        let inverse = field.normalizing_unit(&field.integer(&self.modulus));
        for (f, g) in self.polys.iter_mut().zip(images) {
            let change = (g - &f.map_terms(g.ring(), |m, c| (m, field.integer(c)))).scale(&inverse);
            *f = &*f + &change.map_terms(f.ring(), |m, c| (m, &Int::from(*c) * &self.modulus));
        }
        self.modulus = &self.modulus * &Int::from(field.characteristic());
        true
    }

    /// Polynomials with these images and coefficients that are small beside the modulus, if any.
    pub(crate) fn lift<R: Ring>(&self, ring: &PolyRing<R>) -> Option<Vec<Poly<R>>> {
        Some(self.fractions()?.iter().map(|f| embed(f, ring)).collect())
    }

    fn fractions(&self) -> Option<Vec<Poly<Rationals>>> {
        let lift = |f: &Poly<Integers>| {
            // Denominators are mostly shared, so each coefficient is first cleared of those before.
            let mut common = Int::ONE;
            let terms = f.terms().map(|(monomial, c)| {
                let (numerator, denominator) =
                    self.fraction((c * &common).div_mod_floor(&self.modulus).1)?;
                common = &common * &denominator;
                Some((monomial, Rational::new(&numerator, &common)?))
            });
            let f = self.ring.sum_of_terms(terms.collect::<Option<Vec<_>>>()?);
            common.gcd(&self.modulus).is_one().then_some(f)
        };
        self.polys.iter().map(lift).collect()
    }

    /// The fraction with this residue whose parts are well below the square root of the modulus.
    fn fraction(&self, residue: Int) -> Option<(Int, Int)> {
        let small = |n: &Int| 2 * n.bits() + 16 < self.modulus.bits();
        let (mut upper, mut lower) = ((self.modulus.clone(), Int::ZERO), (residue, Int::ONE));
        while !small(&lower.0) {
            let (quotient, remainder) = upper.0.div_mod_floor(&lower.0);
            let next = (remainder, &upper.1 - &(&quotient * &lower.1));
            upper = std::mem::replace(&mut lower, next);
        }
        small(&lower.1).then_some(lower)
    }
}
