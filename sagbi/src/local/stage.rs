//! Miller's construction on power series, up to one precision.
//!
//! The ring has the opposite of the local order, so the leading term of a series is its last.

use rustc_hash::FxHashMap;
use sagbi_control::unstable::steps::product_steps;
use sagbi_control::unstable::{Arrange, Metered};
use sagbi_control::{Control, Stop};
use sagbi_poly::unstable::{Terms, mean_size, multiply, tidy};
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

use super::leads::{Gaps, Leads};

/// The leading monomial of a series other than zero.
pub(super) fn lead<R: Ring>(f: &Poly<R>) -> Monomial {
    f.terms().next_back().expect("it is not zero").0
}

/// The first terms of an element of the algebra, up to a unit.
#[derive(Clone, Debug)]
pub(super) struct Series<R: Ring> {
    poly: Poly<R>,
    /// Whether no term has been left out.
    is_exact: bool,
}

impl<R: Ring> Series<R> {
    pub(super) fn exact(poly: Poly<R>) -> Self {
        Self {
            poly,
            is_exact: true,
        }
    }

    fn order(&self) -> u64 {
        self.poly.ring().degree(&lead(&self.poly))
    }

    fn up_to(&self, last: u64) -> Self {
        let ring = self.poly.ring();
        let kept = Vec::from_iter(self.poly.terms().filter(|(m, _)| ring.degree(m) <= last));
        match kept.len() == self.poly.term_count() {
            true => self.clone(),
            false => Self {
                poly: ring.sum_of_terms(kept.into_iter().map(|(m, c)| (m, c.clone()))),
                is_exact: false,
            },
        }
    }

    /// The product up to a degree, which its leading term does not pass.
    fn times(&self, other: &Self, last: u64, control: &Control) -> Result<Self, Stop> {
        let (f, g) = (
            self.up_to(last - other.order()),
            other.up_to(last - self.order()),
        );
        Ok(Self {
            poly: multiply(&f.poly, &g.poly, control)?,
            is_exact: f.is_exact && g.is_exact,
        }
        .up_to(last))
    }

    /// Cancels the term at the leading monomial of `reducer`.
    fn reduce_by(&mut self, reducer: &Self, control: &Control) -> Result<(), Stop> {
        let (f, g) = (&self.poly, &reducer.poly);
        let (field, (monomial, c)) = (
            f.ring().coefficients(),
            g.terms().next_back().expect("it is not zero"),
        );
        control.charge(
            (f.term_count() + g.term_count()) * (4 + product_steps(mean_size(f), mean_size(g))),
        )?;
        let (unit, factor) = field
            .pseudo_divide(&f.coefficient(monomial), c)
            .expect("a field divides");
        self.poly = f.scale(&unit) - g.scale(&factor);
        tidy(&mut self.poly);
        self.is_exact &= reducer.is_exact;
        Ok(())
    }
}

/// A basis of the algebra modulo all terms above a degree.
#[derive(Clone, Debug)]
pub(super) struct Stage<R: Ring> {
    /// The degree that was asked for.
    pub(super) precision: u64,
    /// The highest degree that is kept. It falls to that of the last gap.
    last: u64,
    leads: Leads<R>,
    /// Those of the basis, ascending by degree.
    basis: Vec<Monomial>,
    /// For each of them, and each product of them that was needed, an element that leads with it.
    members: FxHashMap<Monomial, Series<R>>,
    /// The gaps of the algebra, if it is proved to have no others.
    pub(super) gaps: Option<Gaps>,
    /// Whether the elements are whole, and each of their relations has been reduced to zero without leaving out a term.
    pub(super) is_exact_basis: bool,
}

impl<R: Ring> Stage<R> {
    pub(super) fn new(
        ring: &PolyRing<R>,
        generators: &[Poly<R>],
        precision: u64,
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut stage = Self {
            precision,
            last: precision,
            leads: Leads::new(ring),
            basis: Vec::new(),
            members: FxHashMap::default(),
            gaps: None,
            is_exact_basis: true,
        };
        let mut pending = Vec::from_iter(
            generators
                .iter()
                .map(|f| Series::exact(f.clone()).up_to(precision)),
        );
        // All relations below this degree have been taken.
        let mut from = 0;
        loop {
            for vanished in pending.extract_if(.., |f| f.poly.is_zero()) {
                stage.is_exact_basis &= vanished.is_exact;
            }
            let due = pending.iter().map(Series::order).min();
            if let Some((degree, critical)) =
                stage
                    .leads
                    .critical(from, due.or(Some(stage.last)), control)?
            {
                for monomial in &critical {
                    pending.extend(stage.products_at(monomial, control)?);
                }
                from = degree + 1;
            } else if let Some(degree) = due {
                control.report("local basis", degree, stage.basis.len(), pending.len());
                stage.settle(degree, &mut pending, control)?;
                from = degree + 1;
            } else {
                break;
            }
        }
        stage.gaps = stage.leads.gaps(precision, control)?;
        stage.is_exact_basis &= stage.basis.iter().all(|lead| stage.members[lead].is_exact)
            && !stage.leads.are_cofinite();
        stage.is_exact_basis =
            stage.is_exact_basis && stage.leads.critical(from, None, control)?.is_none();
        Ok(stage)
    }

    /// Reduces the series of this order until they have a higher one, or join the basis.
    fn settle(
        &mut self,
        degree: u64,
        pending: &mut [Series<R>],
        control: &Control,
    ) -> Result<(), Stop> {
        let known = self.basis.len();
        for f in pending.iter_mut() {
            while !f.poly.is_zero() && f.order() == degree {
                let monomial = lead(&f.poly);
                if !self.members.contains_key(&monomial) && !self.leads.monoid().contains(&monomial)
                {
                    tidy(&mut f.poly);
                    self.members.insert(monomial.clone(), f.clone());
                    self.basis.push(monomial.clone());
                }
                f.reduce_by(self.member(&monomial, control)?, control)?;
            }
        }
        if self.basis.len() == known {
            return Ok(());
        }
        self.leads.extend(&self.basis[known..]);
        // Above the last gap, every term can be cancelled.
        if let Some(gaps) = self.leads.gaps(self.last, control)? {
            self.last = self.last.min(gaps.end.saturating_sub(1).max(degree));
            let last = self.last;
            pending
                .iter_mut()
                .chain(self.members.values_mut())
                .for_each(|f| *f = f.up_to(last));
        }
        Ok(())
    }

    /// The ways to write a monomial of the monoid as the leading monomial of an element of the basis times another.
    fn factorizations(&self, monomial: &Monomial) -> Vec<[Monomial; 2]> {
        let (monoid, all) = (self.leads.monoid(), self.leads.monoid().generators());
        let vertices = monoid.vertices(all, monomial);
        vertices
            .map(|vertex| [all[vertex.generator].monomial.clone(), vertex.rest])
            .collect()
    }

    /// An element that leads with a monomial of the monoid other than 1. It is built from the shortest factors.
    fn member(&mut self, monomial: &Monomial, control: &Control) -> Result<&Series<R>, Stop> {
        let (mut rest, mut missing) = (monomial.clone(), Vec::new());
        while !self.members.contains_key(&rest) {
            control.charge(self.basis.len())?;
            let ways = self.factorizations(&rest).into_iter();
            let [factor, next] = ways
                .min_by_key(|[factor, _]| self.members[factor].poly.term_count())
                .expect("it lies in the monoid");
            missing.push([factor, next.clone()]);
            rest = next;
        }
        for [factor, rest] in missing.into_iter().rev() {
            let product = self.members[&factor].times(&self.members[&rest], self.last, control)?;
            self.members.insert(factor.times(&rest), product);
        }
        Ok(&self.members[monomial])
    }

    /// The differences of the products that lead with a critical monomial.
    fn products_at(
        &mut self,
        monomial: &Monomial,
        control: &Control,
    ) -> Result<Vec<Series<R>>, Stop> {
        let mut differences = Vec::new();
        for [factor, rest] in self.factorizations(monomial) {
            self.member(&rest, control)?;
            let mut product =
                self.members[&factor].times(&self.members[&rest], self.last, control)?;
            product.reduce_by(self.member(monomial, control)?, control)?;
            differences.push(product);
        }
        Ok(differences)
    }

    /// The basis, with its tails as they are.
    pub(super) fn elements(&self) -> Vec<Poly<R>> {
        self.basis
            .iter()
            .map(|lead| self.members[lead].poly.clone())
            .collect()
    }

    /// Whether a series without a constant term is in the algebra, if this precision tells.
    pub(super) fn decide(&mut self, f: Series<R>, control: &Control) -> Result<Option<bool>, Stop> {
        let mut f = f.up_to(self.last);
        while !f.poly.is_zero() {
            let monomial = lead(&f.poly);
            if !self.leads.monoid().contains(&monomial) {
                return Ok(Some(false));
            }
            f.reduce_by(self.member(&monomial, control)?, control)?;
        }
        Ok((f.is_exact || self.gaps.is_some()).then_some(true))
    }

    /// The basis in which no term but the first leads anything. It is that of another local order, if there is a ring with its `opposite`.
    pub(super) fn reduced_basis(
        &mut self,
        opposite: Option<&PolyRing<R>>,
        control: &Control,
    ) -> Result<Vec<Poly<R>>, Stop> {
        let last = self
            .gaps
            .map_or(self.last, |gaps| gaps.end.saturating_sub(1));
        let Some(ring) = opposite else {
            return (self.basis.clone().iter())
                .map(|lead| self.reduced(lead, last, control))
                .collect();
        };
        // The algebra has a linear basis with one element for each leading monomial, whose echelon form has those of the other order.
        let mut other = Self {
            leads: Leads::new(ring),
            basis: Vec::new(),
            members: FxHashMap::default(),
            ..*self
        };
        for degree in 1..=last {
            for monomial in self.leads.level(degree, control)? {
                let mut f = Series::exact(
                    self.member(&monomial, control)?
                        .up_to(last)
                        .poly
                        .moved_to(ring),
                );
                while let Some(reducer) = other.members.get(&lead(&f.poly)) {
                    f.reduce_by(reducer, control)?;
                }
                other.members.insert(lead(&f.poly), f);
            }
        }
        // With finitely many gaps, each monomial past twice their end is a product of two that lead.
        let mut all = Vec::from_iter(other.members.keys().cloned());
        for degree in self.gaps.iter().flat_map(|_| last + 1..=2 * last + 1) {
            all.extend(self.leads.level(degree, control)?);
        }
        all.arrange_by(|a, b| (a.total_degree(), a).cmp(&(b.total_degree(), b)));
        let mut basis = Vec::new();
        for monomial in all {
            if !other.leads.monoid().contains(&monomial) {
                other.leads.extend(std::slice::from_ref(&monomial));
                basis.push(monomial);
            }
        }
        let reduced = |lead: &Monomial| match other.members.contains_key(lead) {
            true => other.reduced(lead, last, control),
            false => Ok(ring.term(lead, ring.coefficients().one())),
        };
        basis.iter().map(reduced).collect()
    }

    /// The element that leads with `own`, and has only gaps of at most the degree `last` after it.
    fn reduced(&mut self, own: &Monomial, last: u64, control: &Control) -> Result<Poly<R>, Stop> {
        let mut f = self.members[own].up_to(last);
        let ring = f.poly.ring().clone();
        if f.poly.is_zero() {
            return Ok(ring.term(own, ring.coefficients().one()));
        }
        // So many of its last terms are final.
        let mut done = 1;
        while done < f.poly.term_count() {
            let monomial = Terms::of(&f.poly).monomial(f.poly.term_count() - 1 - done);
            match self.leads.monoid().contains(&monomial) {
                true => f.reduce_by(&self.member(&monomial, control)?.up_to(last), control)?,
                false => done += 1,
            }
        }
        Ok(f.poly)
    }
}
