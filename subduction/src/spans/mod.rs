//! A route to the reducta of one degree, for algebras with few relations and a long basis.
//!
//! Products of long basis elements cost the product of their lengths. The power products of the given
//! generators span the same degree, and each costs one product with a short generator. If there are
//! hardly more of them than leading monomials, it is cheaper to find their combinations in which all
//! known leading monomials cancel. Over a field, equal numbers settle a degree outright.

mod chunk;
mod component;
mod orbits;
mod rows;
mod solve;
mod symmetry;

pub use self::orbits::{is_symmetric, symmetric_member};

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use sagbi_control::unstable::{Arrange, Bid, Dispatcher, Ending, Route, Turn, is_forced};
use sagbi_control::{Control, Stop};
use sagbi_poly::{MAX_DEGREE, Monomial, MonomialIdeal};
use sagbi_ring_traits::Ring;

use self::component::{Found, LONG_BASIS_BITS, Span, by_lifted_echelon, can_lift};
use self::rows::{Layers, are_whole};
use self::solve::by_known_columns;
use crate::basis::{Algebra, Basis};
use crate::construction::{Grading, Reduction};
use crate::element::Element;
use crate::program::{Node, Step};
use crate::quotient::{Quotient, Reducing};
use crate::reduction::Reducta;
use sagbi_poly::unstable::{Multidegree, Multigrading};

/// With more generators there are too many power products before the basis grows long.
const POWER_PRODUCT_GENERATORS: usize = 8;
/// Nor may the generators outnumber the variables by more than this, or relations abound.
const POWER_PRODUCT_EXCESS: usize = 2;
/// The most power products of one degree that are listed.
const POWER_PRODUCTS_IN_A_DEGREE: usize = 20_000;
/// Power products pay once a basis element is so many times as long as every generator.
const POWER_PRODUCT_LENGTH_RATIO: usize = 4;

/// The most power products in a graded component with so many known leading monomials. Their
/// elimination is cubic, where a product of basis elements is quadratic in their `length`.
fn power_products_in_a_component(known: usize, length: usize) -> usize {
    length.min(2 * known + 16)
}
/// The most generators for which long coefficients are a reason to use power products.
const SHORT_PRODUCT_GENERATORS: usize = 16;

/// The most power products in a component with so many known leading monomials, when the basis has long coefficients. A
/// power product that the others span costs only its part in the proof of the rank.
fn short_products_in_a_component(known: usize) -> usize {
    (4 * known + 32).min(4000)
}

/// A power product of the generators, as an exponent for each.
type Exponents = Monomial;

/// The power products of the generators of a graded algebra that no known relation rewrites.
#[derive(Debug)]
pub struct PowerProducts<R: Ring> {
    /// The generators, from the shortest up. There are none where the route does not apply.
    generators: Vec<Arc<Element<R>>>,
    by_degree: BTreeMap<u64, Vec<Exponents>>,
    /// The leading monomials, in lex, of relations that lead with a unit.
    rewritten: MonomialIdeal,
    layers: Option<Layers<R>>,
}

/// A clone has no caches.
impl<R: Ring> Clone for PowerProducts<R> {
    fn clone(&self) -> Self {
        Self {
            rewritten: self.rewritten.clone(),
            ..Self::of(self.generators.clone())
        }
    }
}

impl<R: Ring> PowerProducts<R> {
    /// What explanations call the route.
    pub(crate) const ROUTE: &'static str = "power-products";

    pub(crate) fn bid(&self, reduction: &Reduction<R, Algebra<R>>) -> Bid {
        let variables = reduction.basis.quotient().ring.variables().len();
        let are_few =
            self.generators.len() <= POWER_PRODUCT_GENERATORS.min(variables + POWER_PRODUCT_EXCESS);
        let length = longest(reduction.basis.generators().elements());
        let applies = matches!(reduction.round.degree, Some(1..=MAX_DEGREE))
            && !self.generators.is_empty()
            && reduction.basis.uses_gcds();
        Bid::preferred_if(
            are_few && length >= POWER_PRODUCT_LENGTH_RATIO * longest(&self.generators)
                || self.avoid_swell(reduction.basis),
        )
        .only_if(applies)
    }

    pub(crate) fn advance(
        &mut self,
        reduction: &mut Reduction<R, Algebra<R>>,
        control: &Control,
    ) -> Ending<Vec<Reducta<R>>> {
        let Reduction {
            basis,
            round,
            multigrading,
            ..
        } = reduction;
        let degree = round.degree.expect("it bids only for a degree");
        if !self.list_to(degree, control)? {
            return Ok(Turn::GivesUp);
        }
        basis.monoid.enumerate(degree, u64::MAX, control)?;
        let mut parts = FxHashMap::<&Multidegree, (Vec<Exponents>, Vec<Monomial>)>::default();
        for component in &round.components {
            parts.insert(&component.multidegree, Default::default());
        }
        for product in self.by_degree.get(&degree).into_iter().flatten() {
            if let Some(part) =
                parts.get_mut(&multigrading.degree(&lead(&self.generators, product)))
            {
                part.0.push(product.clone());
            }
        }
        for monomial in basis.monoid.levels().monomials(degree) {
            if let Some(part) = parts.get_mut(&multigrading.degree(&monomial)) {
                part.1.push(monomial);
            }
        }
        let length = longest(basis.generators().elements());
        let avoid_swell = self.avoid_swell(basis);
        let is_large = |(products, known): &(Vec<_>, Vec<_>)| {
            products.len() > power_products_in_a_component(known.len(), length)
                && !(avoid_swell && products.len() <= short_products_in_a_component(known.len()))
        };
        if parts.values().any(is_large) && !is_forced(control, Self::ROUTE) {
            return Ok(Turn::GivesUp);
        }
        let (mut reducta, mut rewritten) = (Vec::new(), Vec::new());
        for component in &round.components {
            let (products, known) = parts.remove(&component.multidegree).unwrap_or_default();
            let is_field = basis.quotient().coefficients().is_field();
            if !products.is_empty() && (products.len() > known.len() || !is_field) {
                let Some((found, leads)) =
                    self.solve(products, known, basis, multigrading, control)?
                else {
                    // A ring that has lacked one gcd is likely to lack more.
                    *self = Self::of(Vec::new());
                    return Ok(Turn::GivesUp);
                };
                reducta.push(found);
                rewritten.extend(leads);
            }
        }
        // The relations are applied only now, since a round that is stopped must be able to find them again.
        rewritten.into_iter().for_each(|lead| self.rewrite(lead));
        Ok(Turn::Answered(reducta))
    }
}

fn longest<R: Ring>(elements: &[Arc<Element<R>>]) -> usize {
    elements
        .iter()
        .map(|f| f.poly.term_count())
        .max()
        .unwrap_or(0)
}

/// The most bits of a leading coefficient of the basis, or of the coefficient that ends an element.
fn longest_coefficient<R: Ring>(basis: &Algebra<R>) -> u64 {
    let ends = |h: &Arc<Element<R>>| {
        let (ring, all) = (h.poly.ring().coefficients(), h.poly.coefficients());
        ring.size(&all[0]).max(ring.size(&all[all.len() - 1]))
    };
    basis
        .generators()
        .elements()
        .iter()
        .map(ends)
        .max()
        .unwrap_or(0)
}

impl<R: Ring> PowerProducts<R> {
    pub(crate) fn new(
        quotient: &Quotient<R>,
        generators: &[Arc<Element<R>>],
        grading: Grading,
    ) -> Self {
        let applies = grading == Grading::Graded && quotient.modulus.is_empty();
        let mut generators: Vec<_> = generators
            .iter()
            .filter(|f| applies && f.degree > 0)
            .cloned()
            .collect();
        generators.arrange_by_key(|f| (f.poly.term_count(), f.degree));
        Self::of(generators)
    }

    fn of(generators: Vec<Arc<Element<R>>>) -> Self {
        Self {
            by_degree: [(0, vec![Exponents::one(generators.len())])].into(),
            rewritten: MonomialIdeal::new(generators.len(), []),
            generators,
            layers: None,
        }
    }

    /// Whether the basis has long coefficients, and the power products can do without them.
    fn avoid_swell(&self, basis: &Algebra<R>) -> bool {
        self.generators.len() <= SHORT_PRODUCT_GENERATORS
            && can_lift(basis)
            && longest_coefficient(basis) >= LONG_BASIS_BITS
            && are_whole(&self.generators)
    }

    /// The new elements of a component with these power products and known leading monomials. `None` if
    /// they need a gcd that the ring does not have.
    fn solve(
        &mut self,
        mut products: Vec<Exponents>,
        known: Vec<Monomial>,
        basis: &Algebra<R>,
        multigrading: &Multigrading,
        control: &Control,
    ) -> Result<Option<Found<R>>, Stop> {
        products.arrange_by(|a, b| b.cmp(a));
        let node = |product| recorded(basis.quotient(), &self.generators, product);
        let layers = (self.layers).get_or_insert_with(|| Layers::new(&self.generators));
        let span = &mut Span {
            basis,
            layer: layers.build(&products, &self.generators, multigrading, control)?,
            nodes: products.iter().map(node).collect(),
            products,
            known,
            is_whole: are_whole(&self.generators),
        };
        let routes = |span: &Span<R>| {
            [
                Route::new("known-columns", Bid::RESERVE, by_known_columns),
                Route::new("lifted-echelon", span.lifting_bid(), by_lifted_echelon),
            ]
        };
        Dispatcher::new("span of power products").run(span, routes, control)
    }

    /// Lists the power products up to this degree. False if they are too many.
    fn list_to(&mut self, last: u64, control: &Control) -> Result<bool, Stop> {
        loop {
            control.check()?;
            let (&top, products) = self.by_degree.last_key_value().expect("degree 0");
            if products.len() > POWER_PRODUCTS_IN_A_DEGREE {
                return Ok(false);
            }
            let above = |f: &Arc<Element<R>>| {
                let (below, _) = self
                    .by_degree
                    .range((top + 1).saturating_sub(f.degree)..)
                    .next()?;
                Some(below + f.degree)
            };
            let Some(degree) = self
                .generators
                .iter()
                .filter_map(above)
                .min()
                .filter(|&d| d <= last)
            else {
                return Ok(true);
            };
            let mut products = Vec::new();
            for (k, f) in self.generators.iter().enumerate() {
                let below = degree
                    .checked_sub(f.degree)
                    .and_then(|d| self.by_degree.get(&d));
                for product in below
                    .into_iter()
                    .flatten()
                    .filter(|product| product[..k].iter().all(|&e| e == 0))
                {
                    let mut product = product.clone();
                    product[k] += 1;
                    if !self.rewritten.contains(&product) {
                        products.push(product);
                    }
                }
            }
            self.by_degree.insert(degree, products);
        }
    }

    /// Drops a power product that a relation writes in smaller ones, and its multiples.
    fn rewrite(&mut self, lead: Exponents) {
        for products in self.by_degree.values_mut() {
            products.retain(|product| !lead.divides(product));
        }
        self.rewritten.insert(lead);
    }
}

/// The leading monomial of a power product.
fn lead<R: Ring>(generators: &[Arc<Element<R>>], product: &Exponents) -> Monomial {
    let exponent = |x: usize| {
        generators
            .iter()
            .zip(product.iter())
            .map(|(f, e)| f.lead[x] * e)
            .sum()
    };
    (0..generators[0].lead.len()).map(exponent).collect()
}

/// The expression of a power product.
fn recorded<R: Ring>(
    quotient: &Quotient<R>,
    generators: &[Arc<Element<R>>],
    product: &Exponents,
) -> Node {
    let powers = generators.iter().zip(product.iter());
    let factors = powers.flat_map(|(f, &e)| std::iter::repeat_n(f.node, e as usize));
    factors.fold(Node::ONE, |product, f| {
        quotient.record(Step::Product(f, product))
    })
}
