//! Buchberger's algorithm over any ring (Adams and Loustaunau, *An Introduction to Gröbner Bases*, chapter 4).

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use sagbi_poly::Monomial;
use sagbi_problem::unstable::AnyRing;
use sagbi_ring_traits::Ring as _;

use super::{Checked, Poly, Ring, charge, length, times};

type Coefficient = <AnyRing as sagbi_ring_traits::Ring>::Elem;

struct Element {
    poly: Poly,
    lead: Monomial,
    /// Terms `c m` for which `c (m / lead) poly` has been cancelled against earlier elements, and reduced.
    cancelled: Vec<(Monomial, Coefficient)>,
}

/// An ideal, and as much of its Gröbner basis as was needed so far.
pub(crate) struct Ideal {
    ring: Ring,
    /// The degree of each variable, which may be zero.
    degrees: Vec<u64>,
    is_homogeneous: bool,
    /// Variables that stand for the positions of a module. Their products are of no interest.
    markers: Range<usize>,
    elements: Vec<Element>,
    /// Common multiples of the lead of an element and earlier leads, by their degree, and with that element.
    open: BTreeSet<(u64, Monomial, usize)>,
    seen: HashSet<(Monomial, usize)>,
}

impl Ideal {
    /// The ideal, with the degrees of its ring.
    pub(crate) fn new(ring: &Ring, generators: &[Poly]) -> Checked<Self> {
        let degrees = ring.grading().iter().map(|&d| d.into()).collect();
        Self::graded(ring, generators, degrees, 0..0)
    }

    pub(crate) fn graded(
        ring: &Ring,
        generators: &[Poly],
        degrees: Vec<u64>,
        markers: Range<usize>,
    ) -> Checked<Self> {
        let mut ideal = Self {
            ring: ring.clone(),
            degrees,
            is_homogeneous: true,
            markers,
            elements: Vec::new(),
            open: BTreeSet::new(),
            seen: HashSet::new(),
        };
        for f in generators {
            let degree = ideal.degree_of(f);
            ideal.is_homogeneous &= f.terms().all(|(m, _)| ideal.degree(&m) == degree);
            ideal.add(f)?;
        }
        Ok(ideal)
    }

    /// A Gröbner basis. If the generators are homogeneous, only its part up to the bound.
    pub(crate) fn basis(&mut self, bound: Option<u64>) -> Checked<Vec<Poly>> {
        self.complete(bound)?;
        let is_wanted = |f: &&Poly| self.is_within(self.degree_of(f), bound);
        let all = self.elements.iter().map(|g| &g.poly);
        Ok(all.filter(is_wanted).cloned().collect())
    }

    /// A remainder that is zero exactly if `f` is in the ideal.
    pub(crate) fn normal_form(&mut self, f: &Poly) -> Checked<Poly> {
        let rest = self.reduce(f.clone())?;
        if rest.is_zero() {
            return Ok(rest);
        }
        self.complete(Some(self.degree_of(f)))?;
        self.reduce(rest)
    }

    pub(crate) fn contains(&mut self, f: &Poly) -> Checked<bool> {
        Ok(self.normal_form(f)?.is_zero())
    }

    fn degree(&self, monomial: &[u32]) -> u64 {
        let weighted = monomial.iter().zip(&self.degrees);
        weighted.map(|(&e, d)| u64::from(e) * d).sum()
    }

    fn degree_of(&self, f: &Poly) -> u64 {
        f.terms().map(|(m, _)| self.degree(&m)).max().unwrap_or(0)
    }

    fn is_within(&self, degree: u64, bound: Option<u64>) -> bool {
        !self.is_homogeneous || bound.is_none_or(|bound| degree <= bound)
    }

    fn complete(&mut self, bound: Option<u64>) -> Checked {
        while let Some((degree, ..)) = self.open.first()
            && self.is_within(*degree, bound)
        {
            let (_, monomial, k) = self.open.pop_first().expect("just seen");
            self.cancel(&monomial, k)?;
        }
        Ok(())
    }

    fn add(&mut self, f: &Poly) -> Checked {
        let poly = self.reduce(f.clone())?.normalized();
        let Some(lead) = poly.leading_monomial() else {
            return Ok(());
        };
        self.elements.push(Element {
            poly,
            lead: lead.clone(),
            cancelled: Vec::new(),
        });
        self.open_multiples(&lead, self.elements.len() - 1)
    }

    /// Opens the least common multiples of `monomial` with each lead before that of element `k`.
    fn open_multiples(&mut self, monomial: &Monomial, k: usize) -> Checked {
        charge(k as u64)?;
        for j in 0..k {
            let multiple = monomial.lcm(&self.elements[j].lead);
            let positions: u32 = multiple[self.markers.clone()].iter().sum();
            if positions <= 1 && self.seen.insert((multiple.clone(), k)) {
                self.open.insert((self.degree(&multiple), multiple, k));
            }
        }
        Ok(())
    }

    /// Reduces the S-polynomials at a monomial that end with element `k`, but for multiples of those at its divisors.
    fn cancel(&mut self, monomial: &Monomial, k: usize) -> Checked {
        let ring = self.ring.coefficients().clone();
        let earlier = self.elements[k].cancelled.iter();
        let divisors = earlier.filter(|(m, _)| m.divides(monomial));
        let mut done = Vec::from_iter(divisors.map(|(_, c)| c.clone()));
        let is_in =
            |c: &Coefficient, ideal: &[Coefficient]| ring.ideal_membership(c, ideal).is_some();
        charge(1 + done.len() as u64)?;
        if is_in(&ring.one(), &done) {
            return Ok(());
        }
        let (used, leading) = self.divisors(monomial, k + 1)?;
        for syzygy in ring.syzygies(&leading) {
            let last = &syzygy[syzygy.len() - 1];
            if !is_in(last, &done) {
                let multiples = self.combination(monomial, &used, &syzygy)?;
                self.add(&multiples)?;
                done.push(last.clone());
                (self.elements[k].cancelled).push((monomial.clone(), last.clone()));
            }
        }
        // Over a principal ring, pairs of leads give all syzygies.
        if ring.as_principal().is_none() && !is_in(&ring.one(), &done) {
            self.open_multiples(monomial, k)?;
        }
        Ok(())
    }

    /// The positions and leading coefficients of those of the first elements whose leads divide a monomial.
    fn divisors(
        &self,
        monomial: &Monomial,
        count: usize,
    ) -> Checked<(Vec<usize>, Vec<Coefficient>)> {
        let used = (0..count).filter(|&j| self.elements[j].lead.divides(monomial));
        let leading = |j: usize| (j, self.elements[j].poly.coefficients()[0].clone());
        let (used, leading): (Vec<_>, Vec<_>) = used.map(leading).unzip();
        let words = leading
            .iter()
            .map(|c| 1 + self.ring.coefficients().size(c) / 64);
        charge(count as u64 / 8 + words.sum::<u64>().pow(2))?;
        Ok((used, leading))
    }

    /// The sum of multiples of some elements that all lead with `monomial`.
    fn combination(
        &self,
        monomial: &Monomial,
        used: &[usize],
        factors: &[Coefficient],
    ) -> Checked<Poly> {
        let mut sum = self.ring.zero();
        for (&j, c) in used.iter().zip(factors) {
            if !self.ring.coefficients().is_zero(c) {
                let Element { poly, lead, .. } = &self.elements[j];
                let shift = monomial.quotient(lead).expect("a divisor");
                sum += times(&self.ring.term(shift, c.clone()), poly)?;
            }
        }
        Ok(sum)
    }

    fn reduce(&self, mut f: Poly) -> Checked<Poly> {
        let ring = self.ring.coefficients();
        // So many of the highest terms are reduced.
        let mut kept = 0;
        loop {
            let Some((monomial, c)) = f.terms().nth(kept).map(|(m, c)| (m, c.clone())) else {
                return Ok(f);
            };
            let (used, leading) = self.divisors(&monomial, self.elements.len())?;
            let (factors, rest) = ring.reduce(&c, &leading);
            if rest != c {
                charge(length(&f))?;
                f -= self.combination(&monomial, &used, &factors)?;
            }
            kept += usize::from(!ring.is_zero(&rest));
        }
    }
}
