//! Graded pieces over a principal ring by plain echelon forms. Nothing here subduces.

use std::collections::BTreeMap;

use sagbi::poly::{Monomial, Poly, PolyRing};
use sagbi::rings::Ring;

type Vector<R> = Vec<Poly<R>>;

/// A module over the coefficient ring, as one row for each leading position and monomial.
#[derive(Clone)]
pub(crate) struct Span<R: Ring>(BTreeMap<(usize, Monomial), Vector<R>>);

fn lead<R: Ring>(v: &Vector<R>) -> Option<((usize, Monomial), R::Elem)> {
    let (k, f) = v.iter().enumerate().find(|(_, f)| !f.is_zero())?;
    f.leading_term().map(|(m, c)| ((k, m), c.clone()))
}

fn combine<R: Ring>(a: &R::Elem, u: &Vector<R>, b: &R::Elem, v: &Vector<R>) -> Vector<R> {
    u.iter()
        .zip(v)
        .map(|(f, g)| &f.scale(a) + &g.scale(b))
        .collect()
}

impl<R: Ring> Span<R> {
    pub(crate) fn new(vectors: impl IntoIterator<Item = Vector<R>>) -> Self {
        let mut span = Self(BTreeMap::new());
        for v in vectors {
            span.insert(v);
        }
        span
    }

    pub(crate) fn of(polys: impl IntoIterator<Item = Poly<R>>) -> Self {
        Self::new(polys.into_iter().map(|f| vec![f]))
    }

    /// True if the span grew.
    fn insert(&mut self, mut v: Vector<R>) -> bool {
        let mut grew = false;
        while let Some((key, c)) = lead(&v) {
            let ring = v[0].ring().coefficients().clone();
            let Some(row) = self.0.get(&key).cloned() else {
                self.0.insert(key, self.tail_reduced(v));
                return true;
            };
            let d = lead(&row).unwrap().1;
            if let Some(q) = ring.divide(&c, &d) {
                v = combine(&ring.one(), &v, &ring.neg(&q), &row);
                continue;
            }
            let (g, s, t) = ring.as_principal().unwrap().bezout(&c, &d);
            self.0
                .insert(key, self.tail_reduced(combine(&s, &v, &t, &row)));
            let [c, d] = [c, d].map(|a| ring.divide(&a, &g).unwrap());
            (v, grew) = (combine(&d, &v, &ring.neg(&c), &row), true);
        }
        grew
    }

    /// `v` with its lead normalized and every other entry reduced.
    fn tail_reduced(&self, mut v: Vector<R>) -> Vector<R> {
        let ring = v[0].ring().clone();
        let (field, (top, c)) = (ring.coefficients(), lead(&v).unwrap());
        v = combine(&field.normalizing_unit(&c), &v, &field.zero(), &v);
        let mut rows: Vec<_> = self.0.iter().filter(|(key, _)| **key != top).collect();
        rows.sort_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(ring.compare(&b.1, &a.1)));
        for ((k, monomial), row) in rows {
            let entry = v[*k]
                .terms()
                .find(|(m, _)| m == monomial)
                .map(|(_, c)| c.clone());
            if let Some(c) = entry {
                let q = &field.reduce(&c, &[lead(row).unwrap().1]).0[0];
                v = combine(&field.one(), &v, &field.neg(q), row);
            }
        }
        v
    }

    pub(crate) fn contains(&self, v: Vector<R>) -> bool {
        !self.clone().insert(v)
    }

    /// The canonical rows.
    pub(crate) fn rows(&self) -> Vec<Vector<R>> {
        self.0
            .values()
            .map(|v| self.tail_reduced(v.clone()))
            .collect()
    }

    pub(crate) fn polys(&self) -> Vec<Poly<R>> {
        self.rows().into_iter().flatten().collect()
    }
}

/// The pieces of the algebra of homogeneous generators, from degree 0 to `top`.
pub(crate) fn algebra_pieces<R: Ring>(
    ring: &PolyRing<R>,
    generators: &[Poly<R>],
    top: u64,
) -> Vec<Vec<Poly<R>>> {
    let mut pieces = vec![vec![ring.one()]];
    let positive: Vec<_> = generators
        .iter()
        .filter(|f| !f.is_constant())
        .cloned()
        .collect();
    for degree in 1..=top {
        pieces.push(Span::of(multiples(&pieces, &positive, degree)).polys());
    }
    pieces
}

/// The products of this degree of one of `factors` with the algebra.
pub(crate) fn multiples<R: Ring>(
    pieces: &[Vec<Poly<R>>],
    factors: &[Poly<R>],
    degree: u64,
) -> Vec<Poly<R>> {
    let with = |f: &Poly<R>| {
        piece(pieces, degree, f.degree())
            .iter()
            .map(|a| a * f)
            .collect::<Vec<_>>()
    };
    factors.iter().flat_map(with).collect()
}

pub(crate) fn piece<R: Ring>(pieces: &[Vec<Poly<R>>], degree: u64, less: u64) -> &[Poly<R>] {
    degree
        .checked_sub(less)
        .map_or(&[], |d| &pieces[d as usize])
}

pub(crate) fn leading_terms<R: Ring>(polys: &[Poly<R>]) -> Vec<Poly<R>> {
    let term = |f: &Poly<R>| f.leading_term().map(|(m, c)| f.ring().term(m, c.clone()));
    polys.iter().filter_map(term).collect()
}

/// The syzygies of `ideal` in one degree.
pub(crate) fn syzygy_piece<R: Ring>(
    pieces: &[Vec<Poly<R>>],
    ideal: &[Poly<R>],
    degree: u64,
) -> Vec<Vector<R>> {
    let mut rows = Vec::new();
    for (k, h) in ideal.iter().enumerate() {
        for a in piece(pieces, degree, h.degree()) {
            let mut row = vec![h.ring().zero(); ideal.len() + 1];
            (row[0], row[k + 1]) = (a * h, a.clone());
            rows.push(row);
        }
    }
    let kernel = Span::new(rows)
        .rows()
        .into_iter()
        .filter(|row| row[0].is_zero());
    Span::new(kernel.map(|row| row[1..].to_vec())).rows()
}

/// One degree of the module that `vectors` generate.
pub(crate) fn module_piece<R: Ring>(
    pieces: &[Vec<Poly<R>>],
    ideal: &[Poly<R>],
    vectors: &[Vector<R>],
    degree: u64,
) -> Span<R> {
    Span::new(vectors.iter().flat_map(|v| {
        let multipliers = piece(pieces, degree, vector_degree(v, ideal));
        multipliers
            .iter()
            .map(|a| v.iter().map(|f| a * f).collect())
    }))
}

pub(crate) fn vector_degree<R: Ring>(v: &[Poly<R>], ideal: &[Poly<R>]) -> u64 {
    let entries = v.iter().zip(ideal).filter(|(a, _)| !a.is_zero());
    entries.map(|(a, h)| a.degree() + h.degree()).max().unwrap()
}
