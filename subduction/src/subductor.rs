//! The steps of the paper's algorithms, one at a time, on a set that the caller grows.

use std::sync::Arc;

use sagbi_control::unstable::{Arrange, Metered, grouped, guard, parallel, uninterrupted};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_groebner_r::unstable::assert_in;
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

use crate::basis::{Algebra, Basis, relations_at, superseded};
use crate::construction::{Round, gradings};
use crate::critical::Relations;
use crate::element::Element;
use crate::program::{Node, Step};
use crate::quotient::Quotient;
use crate::reduction::{Matrix, Workspace};
use sagbi_poly::unstable::Multigrading;

/// The paper's finite set `H`, with all that was found out about its leading terms and its products.
///
/// `H` generates an algebra or a module over one. It changes only when the caller says so, and it need not be a basis.
/// A method that is stopped leaves it generating what it did.
///
/// # Panics
/// In every method, if a polynomial belongs to another ring.
#[doc(alias = "H")]
pub struct Subductor<R: Ring> {
    basis: Box<dyn Basis<R>>,
    multigrading: Multigrading,
    relations: Relations,
    /// The number of polynomials that were added.
    added: usize,
    trivial: Vec<(usize, Poly<R>)>,
}

/// A generator of the relations among the leading terms: the expression of `P`, and `P(H)`.
pub type Relation<R> = (Node, Poly<R>);

/// Factors with their exponents.
pub type PowerProduct<'a, R> = Vec<(&'a Poly<R>, u32)>;

/// A degree, and some polynomials that belong to it.
pub type InDegree<R> = (u64, Vec<Poly<R>>);

impl<R: Ring> Subductor<R> {
    /// The empty set, as generators of a subalgebra of `ring`.
    pub fn new(ring: &PolyRing<R>) -> Self {
        Self::starting_from(Box::new(Algebra::new(Quotient::new(ring, &[]), &[])))
    }

    /// The empty set, in the algebra or module that `empty` stands for.
    pub fn starting_from(empty: Box<dyn Basis<R>>) -> Self {
        debug_assert!(empty.generators().elements().is_empty());
        Self {
            multigrading: gradings(&*empty, &[]).0,
            basis: empty,
            relations: Relations::default(),
            added: 0,
            trivial: Vec::new(),
        }
    }

    /// [`Subductor::add`], as a step in making one.
    pub fn with(mut self, polys: &[Poly<R>], control: &Control) -> Result<Self, Stop> {
        self.add(polys, control).map(|()| self)
    }

    /// Adds polynomials to `H` as they are, up to units. The work in lower degrees is kept.
    pub fn add(&mut self, polys: &[Poly<R>], control: &Control) -> Result<(), Stop> {
        let quotient = self.basis.quotient();
        let (mut elements, mut trivial) = (Vec::new(), Vec::new());
        for (k, f) in (self.added..).zip(polys) {
            assert_in(&quotient.ring, f);
            let normal = quotient.normal_form(f, control)?;
            let element = quotient.primitive(normal.clone(), quotient.record(Step::Input(k)));
            match element.filter(|f| self.basis.admits(f)) {
                Some(element) => elements.push(element),
                None => trivial.push((k, normal)),
            }
            self.multigrading.coarsen(f);
        }
        self.replace(&[], &elements);
        self.trivial.extend(trivial);
        self.added += polys.len();
        Ok(())
    }

    fn replace(&mut self, old: &[Arc<Element<R>>], new: &[Arc<Element<R>>]) {
        if !old.is_empty() || !new.is_empty() {
            self.relations = Relations::default();
            self.basis.extend(new);
            self.basis.remove(old);
        }
    }

    /// The elements of `H`, ascending by leading monomial, each as its preferred associate.
    pub fn elements(&self) -> Vec<Poly<R>> {
        let mut elements = self.basis.generators().elements().to_vec();
        elements.arrange_by(|f, g| self.ring().compare(&f.lead, &g.lead));
        elements.iter().map(|h| h.poly.normalized()).collect()
    }

    /// The added polynomials that `H` has no use for, as they are zero or, in an algebra, constant. Each comes as its
    /// position among all that were added, and its normal form.
    pub fn trivial(&self) -> &[(usize, Poly<R>)] {
        &self.trivial
    }

    /// The polynomial ring.
    pub fn ring(&self) -> &PolyRing<R> {
        &self.basis.quotient().ring
    }

    /// The parts behind these methods.
    pub fn basis(&self) -> &dyn Basis<R> {
        &*self.basis
    }

    /// The paper's `P(H)`, for the generators `P` of the relations among the leading terms that have the least degree
    /// from `from` on. `None` means that no relation is left up to the degree bound of `control`, or at all if there is
    /// no bound. `H` is a basis exactly if all candidates of all degrees subduce to zero (Theorems 3.6 and 4.9).
    #[doc(alias = "P(H)", alias = "tete-a-tete", alias = "S-polynomials")]
    pub fn candidates(
        &mut self,
        from: u64,
        control: &Control,
    ) -> Result<Option<InDegree<R>>, Stop> {
        guard(control, || {
            let Some((degree, round)) = self.next_round(from, control.degree_bound(), control)?
            else {
                return Ok(None);
            };
            let values = self.relations_of(&round, control)?.into_iter();
            Ok(Some((degree, values.map(|(_, value)| value).collect())))
        })
    }

    /// The final reductum of each polynomial via `H`, in which no term can be reduced. One call shares the products of
    /// `H` among all, and is much quicker than a call for each.
    #[doc(alias = "s-reduction", alias = "si-reduction")]
    pub fn subduce(&self, polys: &[Poly<R>], control: &Control) -> Result<Vec<Poly<R>>, Stop> {
        let found = self.remainders(polys, control)?;
        Ok(found.into_iter().map(|(rest, _)| rest).collect())
    }

    /// [`Subductor::subduce`], each with the expression of what was taken away if steps are recorded.
    pub fn remainders(
        &self,
        polys: &[Poly<R>],
        control: &Control,
    ) -> Result<Vec<(Poly<R>, Node)>, Stop> {
        polys.iter().for_each(|f| assert_in(self.ring(), f));
        // Polynomials whose leads differ in multidegree seldom share a product, and would only widen each other's rows.
        let leads = polys.iter().map(|f| {
            f.leading_monomial()
                .map(|lead| self.multigrading.degree(&lead))
        });
        let groups = grouped(leads.zip(0..).collect());
        let reduced = parallel::try_map(&groups, control, |(_, positions): &(_, Vec<usize>)| {
            let mut matrix = Matrix::new(self.basis(), control);
            let reduce = |&k: &usize| Ok((k, matrix.remainder(&polys[k])?));
            positions
                .iter()
                .map(reduce)
                .collect::<Result<Vec<_>, Stop>>()
        });
        let mut reduced = Vec::from_iter(reduced?.into_iter().flatten());
        reduced.arrange_by_key(|(k, _)| *k);
        Ok(reduced.into_iter().map(|(_, split)| split).collect())
    }

    /// Reduces `f` via `H` only until its leading term cannot be cancelled (Definitions 3.2 and 4.2).
    #[doc(alias = "top reduction")]
    pub fn subduce_head(&self, f: &Poly<R>, control: &Control) -> Result<Poly<R>, Stop> {
        assert_in(self.ring(), f);
        let ring = self.ring().coefficients();
        guard(control, || {
            let (mut f, mut workspace) = (f.clone(), Workspace::new(self.basis(), control));
            while let Some((monomial, c)) = f.leading_term() {
                let reducers = self.basis.reducers_at(&monomial, control)?;
                let values = reducers.iter().map(|reducer| workspace.value(reducer));
                let values = values.collect::<Result<Vec<_>, _>>()?;
                let leads = Vec::from_iter(values.iter().map(|g| g.coefficients()[0].clone()));
                let Some(factors) = ring.ideal_membership(c, &leads) else {
                    break;
                };
                control.charge(f.term_count())?;
                f -= self.ring().linear_combination(factors.iter().zip(&values));
            }
            Ok(f)
        })
    }

    /// Reduces polynomials via `H` and by linear combinations of each other, and returns an echelon form of what is
    /// left. Those are the elements to add: with them, all of `polys` subduce to zero. If all is homogeneous and of one
    /// degree, so do the new relations of that degree.
    pub fn subduce_together(
        &self,
        polys: &[Poly<R>],
        control: &Control,
    ) -> Result<Vec<Poly<R>>, Stop> {
        polys.iter().for_each(|f| assert_in(self.ring(), f));
        guard(control, || {
            let given = Vec::from_iter(polys.iter().filter_map(Element::untracked));
            let left = self.reducta(&given, control)?;
            Ok(left.iter().map(|h| h.poly.clone()).collect())
        })
    }

    fn reducta(
        &self,
        given: &[Arc<Element<R>>],
        control: &Control,
    ) -> Result<Vec<Arc<Element<R>>>, Stop> {
        let mut multigrading = self.multigrading.clone();
        given.iter().for_each(|f| multigrading.coarsen(&f.poly));
        let round = Round::new(self.ring(), &multigrading, None, Vec::new(), given);
        let parts = round.reduce(self.basis(), control)?;
        Ok(parts.into_iter().flat_map(|part| part.elements).collect())
    }

    /// Rewrites `H` until no leading term is generated by the others and all other terms are reduced. It generates the
    /// same as before. A basis becomes the reduced basis.
    #[doc(alias = "autosubduce")]
    pub fn interreduce(&mut self, control: &Control) -> Result<(), Stop> {
        guard(control, || {
            loop {
                let needless = superseded(self.basis(), 0, control)?;
                if needless.is_empty() {
                    break;
                }
                let rewritten = guard(control, || {
                    self.replace(&needless, &[]);
                    let left = self.reducta(&needless, control)?;
                    self.replace(&[], &left);
                    Ok(())
                });
                rewritten.inspect_err(|_| uninterrupted(|| self.replace(&[], &needless)))?;
            }
            let old = self.basis.generators().elements().to_vec();
            let new = Matrix::new(self.basis(), control).reduce_tails(&old)?;
            self.replace(&old, &new);
            Ok(())
        })
    }

    /// All power products of the algebra's generators with this leading monomial, each as its factors with their
    /// exponents. For a module, the algebra is the one that it lies over.
    #[doc(alias = "factorizations", alias = "fibre")]
    pub fn power_products(
        &self,
        lead: &Monomial,
        control: &Control,
    ) -> Result<Vec<PowerProduct<'_, R>>, Stop> {
        assert_eq!(
            lead.len(),
            self.ring().variables().len(),
            "an exponent for each variable"
        );
        let algebra = self.basis.algebra();
        let (elements, leads) = (
            algebra.generators().elements(),
            algebra.generators().leads(),
        );
        // Factors are split off in the order of the generators, so each product is met once.
        let (mut found, mut stack) = (Vec::new(), vec![(lead.clone(), Vec::<(usize, u32)>::new())]);
        while let Some((rest, factors)) = stack.pop() {
            control.charge(20 + leads.len())?;
            if rest.is_one() {
                found.push(Vec::from_iter(
                    factors.iter().map(|&(k, e)| (&elements[k].poly, e)),
                ));
            }
            let first = factors.last().map_or(0, |&(k, _)| k);
            for vertex in algebra.monoid.vertices(&leads[first..], &rest) {
                let (mut longer, k) = (factors.clone(), first + vertex.generator);
                let exponent = longer
                    .pop_if(|(last, _)| *last == k)
                    .map_or(1, |(_, e)| e + 1);
                longer.push((k, exponent));
                stack.push((vertex.rest, longer));
            }
        }
        Ok(found)
    }

    /// The criterion (Theorems 3.6 and 4.9): a final reductum other than zero of a relation among the
    /// leading terms, or `None` if the set is a basis, up to `bound`. This ends without a bound too.
    /// All relations below the degree `passed` are known to reduce to zero, and it moves on as more do.
    pub fn obstruction(
        &mut self,
        passed: &mut u64,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Option<Poly<R>>, Stop> {
        while let Some((degree, round)) = self.next_round(*passed, bound, control)? {
            let reducta = guard(control, || round.reduce(self.basis(), control))?;
            if let Some(h) = reducta.iter().flat_map(|found| &found.elements).next() {
                return Ok(Some(h.poly.normalized()));
            }
            *passed = degree + 1;
        }
        Ok(None)
    }

    /// Generators of the relations among the leading terms, ascending by degree, within the bound of
    /// `control`.
    pub fn relations(&mut self, control: &Control) -> Outcome<Vec<Relation<R>>> {
        let (mut found, mut from, bound) = (Vec::new(), 0, control.degree_bound());
        let end = guard(control, || {
            while let Some((degree, round)) = self.next_round(from, bound, control)? {
                found.extend(self.relations_of(&round, control)?);
                from = degree + 1;
            }
            match bound.map(|bound| bound.saturating_add(1)) {
                Some(from) if !self.relations.exhausted(&mut *self.basis, from, control)? => {
                    Err(Stop::MaxDegree)
                }
                _ => Ok(()),
            }
        });
        Outcome::new(found, end)
    }

    fn relations_of(&self, round: &Round<R>, control: &Control) -> Result<Vec<Relation<R>>, Stop> {
        let basis = self.basis();
        let found = parallel::try_map(&round.components, control, |component| {
            let (mut found, mut workspace) = (Vec::new(), Workspace::new(basis, control));
            for monomial in &component.critical {
                for relation in relations_at(basis, monomial, control)? {
                    let row = workspace.expand(&relation)?;
                    found.push((row.origin, workspace.poly(row)));
                }
            }
            Ok(found)
        });
        Ok(found?.into_iter().flatten().collect())
    }

    /// The least degree from `from` to `bound` that has critical monomials, and these.
    fn next_round(
        &mut self,
        from: u64,
        bound: Option<u64>,
        control: &Control,
    ) -> Result<Option<(u64, Round<R>)>, Stop> {
        let next = (self.relations).next(&mut *self.basis, from, bound, control)?;
        Ok(next.map(|(degree, critical)| {
            let count = self.basis.generators().leads().len();
            control.report(
                "relations of the leading terms",
                degree,
                count,
                critical.len(),
            );
            let round = Round::new(self.ring(), &self.multigrading, Some(degree), critical, &[]);
            (degree, round)
        }))
    }
}
