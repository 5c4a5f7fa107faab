//! The leading terms that a finite set generates, and polynomials that have them.
//!
//! For a set `F` with `lt(f) = c X^a`, the coefficients that `X^b` has in `R[Lt F]` form the ideal
//! `L(b) = Σ c L(b - a)`, with `L(0) = R`. The same sum over the generators of a module gives its
//! coefficients. [`Leads`] answers for either, so that one engine serves subalgebras and ideals.

mod coprime;
mod fibre;
mod memo;
mod monoid;
mod reducers;
mod walk;

use std::sync::Arc;

use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

use self::coprime::{CoprimeBase, Valuation};
use self::memo::Memo;
use self::reducers::Reducers;
pub(crate) use self::reducers::irredundant;
use self::walk::Walk;
use crate::element::Element;
use crate::program::{Node, Program, Step};

/// Roughly the bytes that cached power products may take.
const CACHE_BYTES: usize = 320 << 20;

/// An element as a generator of leading terms.
#[derive(Clone, Debug)]
pub(crate) struct Generator<R: Ring> {
    pub(crate) element: Arc<Element<R>>,
    pub(crate) valuation: Valuation,
    support: u64,
}

/// A way to reach a monomial: one generator, and a rest that lies in the algebra's monoid.
#[derive(Clone, Debug)]
struct Vertex {
    generator: usize,
    rest: Monomial,
    /// Of the leading coefficients that are reached this way.
    valuation: Valuation,
}

/// Generators of an algebra, or of a module over one, perhaps modulo an ideal.
#[derive(Debug)]
pub(crate) struct Leads<R: Ring> {
    pub(crate) ring: PolyRing<R>,
    /// Both lists ascend by number of terms, so that the first way to a monomial is the cheapest.
    pub(crate) algebra: Vec<Generator<R>>,
    pub(crate) module: Option<Vec<Generator<R>>>,
    /// A Gröbner basis of the ideal to work modulo.
    pub(crate) modulus: Vec<Arc<Element<R>>>,
    pub(crate) program: Option<Arc<Program<R::Elem>>>,
    /// The monomials that the generators reach, as far as they have been listed.
    pub(crate) walk: Walk,
    /// For a module, a free module over the algebra that is known to hold it.
    pub(crate) ambient: Option<Box<Self>>,
    /// Whether this is such a free module.
    pub(crate) is_free: bool,
    base: CoprimeBase<R>,
    /// Each variable with the generators of the algebra whose leads hold it, the rarest first.
    branches: Vec<(usize, Vec<usize>)>,
    monoid: Memo<Option<Valuation>>,
    cache: Memo<Arc<Reducers<R::Elem>>>,
}

impl<R: Ring> Leads<R> {
    /// No generators yet: of a module over `algebra` if that is given, else of an algebra.
    pub(crate) fn new(
        ring: &PolyRing<R>,
        algebra: Option<&[Arc<Element<R>>]>,
        modulus: &[Arc<Element<R>>],
        program: Option<Arc<Program<R::Elem>>>,
    ) -> Self {
        let mut leads = Self {
            ring: ring.clone(),
            algebra: Vec::new(),
            module: None,
            modulus: modulus.to_vec(),
            program,
            base: CoprimeBase::new(ring.coefficients()),
            walk: Walk::default(),
            ambient: None,
            is_free: false,
            branches: (0..ring.variables().len())
                .map(|x| (x, Vec::new()))
                .collect(),
            monoid: Memo::new(usize::MAX),
            cache: Memo::new(CACHE_BYTES),
        };
        leads.extend(algebra.unwrap_or_default());
        leads.module = algebra.map(|_| Vec::new());
        leads
    }

    pub(crate) fn coefficients(&self) -> &R {
        self.ring.coefficients()
    }

    pub(crate) fn is_principal(&self) -> bool {
        self.coefficients().as_principal().is_some()
    }

    /// The length of a [`Valuation`].
    pub(crate) fn primes(&self) -> usize {
        self.base.len()
    }

    /// The generators of the module if this is one, else of the algebra.
    pub(crate) fn generators(&self) -> &[Generator<R>] {
        self.module.as_ref().unwrap_or(&self.algebra)
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = &Arc<Element<R>>> {
        self.generators().iter().map(|g| &g.element)
    }

    pub(crate) fn record(&self, step: Step<R::Elem>) -> Node {
        self.program.as_ref().map_or(Node::ZERO, |p| p.record(step))
    }

    /// The associate of `f` that is cheapest to compute with, unless it is zero.
    pub(crate) fn tidy_element(&self, mut f: Poly<R>, mut node: Node) -> Option<Arc<Element<R>>> {
        let unit = f.tidy();
        if !self.coefficients().is_one(&unit) {
            node = self.record(Step::Sum(vec![(unit, node)]));
        }
        Element::new(f, node)
    }

    /// Adds generators.
    pub(crate) fn extend(&mut self, elements: &[Arc<Element<R>>]) {
        let mut refined = false;
        for element in elements {
            refined |= self.base.include(element.leading_coefficient());
        }
        if refined {
            self.monoid.retain(|_| false);
            for g in self
                .algebra
                .iter_mut()
                .chain(self.module.iter_mut().flatten())
            {
                g.valuation = self.base.valuation(g.element.leading_coefficient());
            }
        }
        let list = self.module.as_mut().unwrap_or(&mut self.algebra);
        list.extend(elements.iter().map(|element| Generator {
            element: Arc::clone(element),
            valuation: self.base.valuation(element.leading_coefficient()),
            support: support(&element.lead),
        }));
        list.sort_by_key(|g| g.element.poly.term_count());
        self.refresh(elements, refined);
    }

    /// Takes generators away.
    pub(crate) fn remove(&mut self, elements: &[Arc<Element<R>>]) {
        let list = self.module.as_mut().unwrap_or(&mut self.algebra);
        list.retain(|g| !elements.iter().any(|e| Arc::ptr_eq(e, &g.element)));
        self.refresh(elements, false);
    }

    /// Forgets what depended on generators that came or went.
    fn refresh(&mut self, changed: &[Arc<Element<R>>], refined: bool) {
        // A reducer's recipe depends on the base, and an expression on the recipe.
        if refined && self.program.is_some() {
            self.cache.retain(|_| false);
        }
        let Some(degree) = changed.iter().map(|e| e.degree).min() else {
            return;
        };
        self.walk.forget_from(degree);
        if self.module.is_none() {
            self.monoid.retain(|m| self.ring.degree(m) < degree);
            self.cache.retain(|m| self.ring.degree(m) < degree);
            let holders = |variable: usize| {
                let holds = |k: &usize| self.algebra[*k].element.lead[variable] > 0;
                (
                    variable,
                    (0..self.algebra.len()).filter(holds).collect::<Vec<_>>(),
                )
            };
            self.branches = (0..self.ring.variables().len()).map(holders).collect();
            self.branches.sort_by_key(|(_, holders)| holders.len());
        }
    }

    /// The element of the modulus that reduces a monomial, if one does.
    pub(crate) fn vanishing(&self, monomial: &[u32]) -> Option<&Arc<Element<R>>> {
        self.modulus.iter().find(|g| g.lead.divides(monomial))
    }

    /// The ways to reach `monomial` through one of `generators`.
    fn vertices<'a>(
        &'a self,
        generators: &'a [Generator<R>],
        monomial: &'a Monomial,
    ) -> impl Iterator<Item = Vertex> + 'a {
        let absent = !support(monomial);
        let possible = generators
            .iter()
            .enumerate()
            .filter(move |(_, g)| g.support & absent == 0);
        possible.filter_map(|(generator, g)| {
            let rest = monomial.quotient(&g.element.lead)?;
            if self.vanishing(&rest).is_some() {
                return None;
            }
            let valuation = coprime::sum(self.valuation(&rest)?, &g.valuation);
            Some(Vertex {
                generator,
                rest,
                valuation,
            })
        })
    }
}

/// A clone has the same generators, and empty caches.
impl<R: Ring> Clone for Leads<R> {
    fn clone(&self) -> Self {
        Self {
            algebra: self.algebra.clone(),
            module: self.module.clone(),
            ambient: self.ambient.clone(),
            is_free: self.is_free,
            base: self.base.clone(),
            branches: self.branches.clone(),
            ..Self::new(&self.ring, None, &self.modulus, self.program.clone())
        }
    }
}

/// A bit for each variable that occurs, shared among variables 64 apart.
fn support(monomial: &[u32]) -> u64 {
    let bits = monomial
        .iter()
        .enumerate()
        .map(|(k, &e)| u64::from(e > 0) << (k % 64));
    bits.fold(0, |all, bit| all | bit)
}
