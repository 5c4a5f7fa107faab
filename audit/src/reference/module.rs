//! Membership and relations in a module over a subalgebra, by tag variables.
//!
//! A vector is a polynomial that is linear in markers `e`. Generators `f` of the algebra get tags `y`, and generators
//! `v` of the module tags `z`. All is read off the ideal of the modulus, the `y - f` and the `z - v`, in an order that
//! eliminates the variables and the markers. The algebra itself is the module that 1 generates.

use sagbi_poly::{Monomial, TermOrder};

use super::{Checked, Ideal, Poly, Ring, anonymous_ring, value};

pub(crate) struct Module {
    ring: Ring,
    algebra: Vec<Poly>,
    /// The ring of the variables, the `e`, the `z` and the `y`, in this order.
    whole: Ring,
    rank: usize,
    /// The number of the `z`.
    count: usize,
    graph: Ideal,
}

/// `f` in a ring that has its variables from this position on.
fn embed(f: &Poly, ring: &Ring, start: usize) -> Poly {
    f.map_terms(ring, |short, c| {
        let mut monomial = Monomial::one(ring.variables().len());
        monomial[start..][..short.len()].copy_from_slice(&short);
        (monomial, c.clone())
    })
}

fn marked(vector: &[Poly], whole: &Ring) -> Poly {
    let entry = |(k, f): (usize, &Poly)| {
        embed(f, whole, 0) * whole.variable(f.ring().variables().len() + k)
    };
    whole.sum(vector.iter().enumerate().map(entry))
}

impl Module {
    /// The span of `vectors` over the algebra, modulo an ideal. Each position has a shift that is added to degrees.
    pub(crate) fn new(
        ring: &Ring,
        algebra: &[Poly],
        vectors: &[Vec<Poly>],
        shifts: &[u64],
        modulus: &[Poly],
    ) -> Checked<Self> {
        let (variables, rank) = (ring.variables().len(), shifts.len());
        let mut degrees = Vec::from_iter(ring.grading().iter().map(|&d| u64::from(d)));
        degrees.extend(shifts);
        degrees.extend(vectors.iter().map(|v| Self::degree(v, shifts)));
        degrees.extend(algebra.iter().map(Poly::degree));
        let order = TermOrder::degrevlex()
            .weighted(degrees.iter().map(|&d| d as i64))
            .weighted((0..degrees.len()).map(|k| i64::from(k < variables + rank)));
        let whole = anonymous_ring(ring, degrees.len(), order);
        let images = vectors.iter().map(|v| marked(v, &whole));
        let images = images.chain(algebra.iter().map(|f| embed(f, &whole, 0)));
        let tagged = (variables + rank..)
            .zip(images)
            .map(|(k, image)| image - whole.variable(k));
        let graph = Vec::from_iter(modulus.iter().map(|f| embed(f, &whole, 0)).chain(tagged));
        let markers = variables..variables + rank + vectors.len();
        Ok(Self {
            ring: ring.clone(),
            algebra: algebra.to_vec(),
            graph: Ideal::graded(&whole, &graph, degrees, markers)?,
            whole,
            rank,
            count: vectors.len(),
        })
    }

    /// The module of rank 1 that some polynomials generate.
    pub(crate) fn ideal(
        ring: &Ring,
        algebra: &[Poly],
        generators: &[Poly],
        modulus: &[Poly],
    ) -> Checked<Self> {
        let vectors = Vec::from_iter(generators.iter().map(|h| vec![h.clone()]));
        Self::new(ring, algebra, &vectors, &[0], modulus)
    }

    pub(crate) fn algebra(ring: &Ring, generators: &[Poly], modulus: &[Poly]) -> Checked<Self> {
        Self::ideal(ring, generators, &[ring.one()], modulus)
    }

    pub(crate) fn degree(vector: &[Poly], shifts: &[u64]) -> u64 {
        let entries = vector.iter().zip(shifts).filter(|(f, _)| !f.is_zero());
        entries
            .map(|(f, shift)| f.degree() + shift)
            .max()
            .unwrap_or(0)
    }

    /// The position of the first `z`.
    fn first_tag(&self) -> usize {
        self.ring.variables().len() + self.rank
    }

    fn is_in_tags(&self, f: &Poly) -> bool {
        f.terms()
            .all(|(m, _)| m[..self.first_tag()].iter().all(|&e| e == 0))
    }

    /// A polynomial in the tags whose value is the vector, if that is a member.
    pub(crate) fn expression(&mut self, vector: &[Poly]) -> Checked<Option<Poly>> {
        let rest = self.graph.normal_form(&marked(vector, &self.whole))?;
        Ok(self.is_in_tags(&rest).then_some(rest))
    }

    /// Whether a module of rank 1 holds `f`.
    pub(crate) fn contains(&mut self, f: &Poly) -> Checked<bool> {
        Ok(self.expression(std::slice::from_ref(f))?.is_some())
    }

    /// The value in `ring` of a polynomial in the tags, with these for the `z` and for the `y`.
    pub(crate) fn value(&self, p: &Poly, ring: &Ring, [of_z, of_y]: [&[Poly]; 2]) -> Checked<Poly> {
        let unused = vec![ring.zero(); self.first_tag()];
        value(p, ring, &[&unused, of_z, of_y].concat())
    }

    /// The polynomials in the tags that a Gröbner basis has: those without a `z`, and those with one. A bound holds
    /// only for homogeneous input.
    pub(crate) fn kernel(&mut self, bound: Option<u64>) -> Checked<(Vec<Poly>, Vec<Poly>)> {
        let mut basis = self.graph.basis(bound)?;
        basis.retain(|f| self.is_in_tags(f));
        let z = self.first_tag()..self.first_tag() + self.count;
        let lacks_z = |f: &Poly| f.terms().all(|(m, _)| m[z.clone()].iter().all(|&e| e == 0));
        Ok(basis.into_iter().partition(lacks_z))
    }

    /// Generators of the relations among the algebra's generators, in a ring with a variable for each.
    pub(crate) fn relations(&mut self, tags: &Ring, bound: Option<u64>) -> Checked<Vec<Poly>> {
        let first = self.first_tag() + self.count;
        let renamed = |p: &Poly| p.map_terms(tags, |m, c| (m[first..].into(), c.clone()));
        Ok(self.kernel(bound)?.0.iter().map(renamed).collect())
    }

    /// Generators of the syzygies of the module's generators.
    pub(crate) fn syzygies(&mut self, bound: Option<u64>) -> Checked<Vec<Vec<Poly>>> {
        let linear = self.kernel(bound)?.1;
        let entry = |p: &Poly, k: usize| {
            let mut unit = vec![self.ring.zero(); self.count];
            unit[k] = self.ring.one();
            self.value(p, &self.ring, [&unit, &self.algebra])
        };
        let vector = |p| (0..self.count).map(|k| entry(p, k)).collect();
        linear.iter().map(vector).collect()
    }
}
