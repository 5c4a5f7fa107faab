//! Rational polynomials from their images modulo primes. What comes out is a guess until it is checked.

use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::{Int, Integers, PrimeField, Rational, Rationals, Ring};

/// The fields of the primes below 2^62, from the largest down.
pub(crate) fn primes() -> impl Iterator<Item = PrimeField> {
    (0..1 << 62).rev().filter_map(|p| PrimeField::new(p).ok())
}

/// The same variables, order and grading over other coefficients.
pub(crate) fn over<S: Ring>(coefficients: S, ring: &PolyRing<Rationals>) -> PolyRing<S> {
    PolyRing::new(coefficients, ring.variables(), ring.order().clone())
        .and_then(|new| new.with_grading(ring.grading().iter().copied()))
        .expect("the same variables, order and grading")
}

/// The image of the primitive integer multiple of `f`.
pub(crate) fn image(f: &Poly<Rationals>, ring: &PolyRing<PrimeField>) -> Poly<PrimeField> {
    f.tidied()
        .map_terms(ring, |m, c| (m, ring.coefficients().integer(&c.parts().0)))
}

/// A list of monic polynomials, known modulo a product of primes.
pub(crate) struct Residues {
    ring: PolyRing<Rationals>,
    polys: Vec<Poly<Integers>>,
    modulus: Int,
}

impl Residues {
    pub(crate) fn new(ring: &PolyRing<Rationals>) -> Self {
        Self {
            ring: ring.clone(),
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
    pub(crate) fn lift(&self) -> Option<Vec<Poly<Rationals>>> {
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
