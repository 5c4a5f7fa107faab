//! A ring taken apart over ZZ, QQ or GF(p).

use sagbi_ring_traits::{Coordinate, Coordinates, Int, Rational, Ring, Scalars};

use crate::{Monomial, Poly, PolyRing};

/// A ring, or a part of it, as a free module over `S[t_1, ..., t_k]` with the basis `w_0 = 1, w_1, ...`, where the
/// scalars `S` are ZZ, QQ or GF(p).
///
/// The *parts* of an element are its terms `value * t^exponents * w_index` that are not zero. An engine that computes
/// on parts needs no ideals of the ring, and is compiled for the scalars alone.
pub struct Flattening<'a, R: Ring> {
    ring: &'a R,
    /// If not, only the elements of the prime field are taken apart, and each is its own part.
    is_whole: bool,
}

impl<'a, R: Ring> Flattening<'a, R> {
    /// That of the whole ring, if it has [`Coordinates`].
    pub fn of(ring: &'a R) -> Option<Self> {
        ring.as_coordinates().map(|_| Self {
            ring,
            is_whole: true,
        })
    }

    /// The least that serves the coefficients of `polys`: that of the prime field if they lie in it, and else that of the
    /// whole ring. The ring must have a [`Modular`](sagbi_ring_traits::Modular) form.
    pub fn least<'p>(ring: &'a R, polys: impl IntoIterator<Item = &'p Poly<R>>) -> Option<Self> {
        let (modular, mut all) = (
            ring.as_modular()?,
            polys.into_iter().flat_map(Poly::coefficients),
        );
        match all.all(|c| modular.fraction(c).is_some()) {
            true => Some(Self {
                ring,
                is_whole: false,
            }),
            false => Self::of(ring),
        }
    }

    fn basis(&self) -> Option<&'a dyn Coordinates<R::Elem>> {
        self.is_whole.then(|| self.ring.as_coordinates())?
    }

    /// The scalars of the whole ring, or `None` if this is the flattening of its prime field.
    pub fn scalars(&self) -> Option<Scalars> {
        self.basis().map(Coordinates::scalars)
    }

    /// The number of parameters `t_i`.
    pub fn parameters(&self) -> usize {
        self.basis().map_or(0, Coordinates::parameter_count)
    }

    /// The number of elements `w_j` of the basis.
    pub fn rank(&self) -> usize {
        self.basis().map_or(1, Coordinates::rank)
    }

    /// `w_index`.
    pub fn basis_element(&self, index: usize) -> R::Elem {
        self.element(&[(vec![0; self.parameters()], index, Int::ONE.into())])
    }

    /// The parts of `c`, in any order.
    ///
    /// # Panics
    /// If this is the flattening of the prime field, and `c` lies outside that.
    pub fn parts(&self, c: &R::Elem) -> impl Iterator<Item = Coordinate> + use<R> {
        let fraction = || {
            self.ring
                .as_modular()
                .and_then(|modular| modular.fraction(c))
        };
        let (only, parts) = match self.basis() {
            Some(basis) => (None, basis.coordinates(c)),
            None => (
                Some((
                    Vec::new(),
                    0,
                    fraction().expect("an element of the prime field"),
                )),
                Vec::new(),
            ),
        };
        only.into_iter()
            .chain(parts)
            .filter(|part| part.2 != Rational::default())
    }

    /// The scalar at each element of the basis, unless `c` involves a parameter.
    pub fn numbers(&self, c: &R::Elem) -> Option<Vec<Rational>> {
        let mut numbers = vec![Rational::default(); self.rank()];
        for (exponents, index, value) in self.parts(c) {
            exponents
                .iter()
                .all(|&e| e == 0)
                .then(|| numbers[index] += value)?;
        }
        Some(numbers)
    }

    /// The parts of `w_j * w_k`: the table of products.
    pub fn product(&self, j: usize, k: usize) -> impl Iterator<Item = Coordinate> + use<R> {
        self.parts(
            &self
                .ring
                .mul(&self.basis_element(j), &self.basis_element(k)),
        )
    }

    /// The sum of these parts.
    ///
    /// # Panics
    /// If a value is not in the ring.
    pub fn element(&self, parts: &[Coordinate]) -> R::Elem {
        if let Some(basis) = self.basis() {
            return basis.sum_of_terms(parts);
        }
        let (above, below) = parts
            .iter()
            .fold(Rational::default(), |sum, part| sum + &part.2)
            .parts();
        (self
            .ring
            .divide(&self.ring.integer(&above), &self.ring.integer(&below)))
        .expect("a fraction in the ring")
    }

    /// The parts of the coefficients of `f`, each after its monomial. The monomials descend.
    pub fn terms(&self, f: &Poly<R>) -> impl Iterator<Item = (Monomial, Coordinate)> {
        f.terms()
            .flat_map(|(m, c)| self.parts(c).map(move |part| (m.clone(), part)))
    }

    /// The sum of such terms. It is quickest if those with one monomial are neighbours.
    pub fn poly(
        &self,
        ring: &PolyRing<R>,
        terms: impl IntoIterator<Item = (Monomial, Coordinate)>,
    ) -> Poly<R> {
        let (monomials, parts): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        let mut rest = &parts[..];
        let whole = |run: &[Monomial]| {
            let own;
            (own, rest) = rest.split_at(run.len());
            (run[0].clone(), self.element(own))
        };
        ring.sum_of_terms(Vec::from_iter(monomials.chunk_by(|a, b| a == b).map(whole)))
    }
}

#[cfg(test)]
mod tests {
    use sagbi_ring_traits::{GaussianIntegers, Rationals};

    use super::*;
    use crate::TermOrder;

    fn whole(values: &[i64]) -> Vec<Rational> {
        values.iter().map(|&n| Int::from(n).into()).collect()
    }

    #[test]
    fn gaussian_integers_have_a_real_and_an_imaginary_part() {
        let ring = PolyRing::new(GaussianIntegers, ["x"], TermOrder::lex()).unwrap();
        let polys = ["2x - 1", "(3 - 4i)x^2 + 5i"].map(|text| ring.parse(text).unwrap());
        assert_eq!(
            Flattening::least(&GaussianIntegers, &polys[..1])
                .unwrap()
                .rank(),
            1
        );
        let flat = Flattening::least(&GaussianIntegers, &polys).unwrap();
        assert_eq!(
            flat.numbers(&polys[1].coefficients()[0]),
            Some(whole(&[3, -4]))
        );
        assert_eq!(
            Vec::from_iter(flat.product(1, 1)),
            [(Vec::new(), 0, Int::from(-1).into())]
        );
        assert_eq!(flat.terms(&polys[1]).count(), 3);
        assert_eq!(flat.poly(&ring, flat.terms(&polys[1])), polys[1]);
    }

    #[test]
    fn fractions_are_their_own_parts() {
        let ring = PolyRing::new(Rationals, ["x"], TermOrder::lex()).unwrap();
        let polys = [ring.parse("x/3 - 7/2").unwrap()];
        let flat = Flattening::least(&Rationals, &polys).unwrap();
        assert_eq!(flat.poly(&ring, flat.terms(&polys[0])), polys[0]);
    }
}
