//! Buchberger's algorithm over a ring: lift each syzygy of the leading terms, or add what is left.

use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Ring;

use crate::element::{Element, Role, generates, leads};
use crate::meter::Meter;
use crate::reduction::Reducer;
use crate::relations::{Colon, Kind, Relation, divides};

use crate::{Outcome, Stop};

/// A polynomial of the ideal that has yet to be reduced.
#[derive(Clone)]
struct Candidate<E> {
    relation: Relation<E>,
    /// The degree that a bound applies to.
    degree: u64,
    /// The degree that it would have, had the input been homogenized.
    sugar: u64,
}

/// A construction that can be stopped at any point and continued.
#[derive(Clone)]
pub(crate) struct Buchberger<R: Ring> {
    pub(crate) reducer: Reducer<R>,
    /// The degrees of the variables, which may be zero.
    weights: Vec<u64>,
    pub(crate) homogeneous: bool,
    /// The variables from this one on stand for the coordinates of a free module.
    first_coordinate: usize,
    /// The next one is last.
    queue: Vec<Candidate<R::Elem>>,
    sugar: u64,
}

impl<R: Ring> Buchberger<R> {
    pub(crate) fn new(ring: &PolyRing<R>, generators: &[Poly<R>], weights: Vec<u64>) -> Self {
        let mut this = Self {
            reducer: Reducer::new(ring),
            weights,
            homogeneous: true,
            first_coordinate: ring.variables().len(),
            queue: Vec::new(),
            sugar: 0,
        };
        let is_homogeneous = |f: &Poly<R>| {
            let top = this.poly_degree(f);
            top < u64::MAX && f.terms().all(|(m, _)| this.degree(&m) == top)
        };
        this.homogeneous = generators.iter().all(is_homogeneous);
        generators.iter().rev().for_each(|f| this.add_generator(f));
        this
    }

    /// The construction for the module that the generators span, as linear forms in the variables
    /// from `first_coordinate` on.
    pub(crate) fn of_module(self, first_coordinate: usize) -> Self {
        Self {
            first_coordinate,
            ..self
        }
    }

    /// Adds a generator, which must be homogeneous if the others are.
    pub(crate) fn add_generator(&mut self, f: &Poly<R>) {
        if !f.is_zero() {
            (self.reducer.elements).push(Element::new(f.clone(), Role::Idle));
            self.enqueue_element(self.reducer.elements.len() - 1, self.poly_degree(f));
        }
    }

    pub(crate) fn degree(&self, monomial: &[u32]) -> u64 {
        let products =
            (self.weights.iter().zip(monomial)).map(|(w, &e)| w.saturating_mul(e.into()));
        products.fold(0, u64::saturating_add)
    }

    pub(crate) fn poly_degree(&self, f: &Poly<R>) -> u64 {
        f.terms().map(|(m, _)| self.degree(&m)).max().unwrap_or(0)
    }

    /// Reduces every candidate up to the degree `bound`. `Ok` proves that the basis is complete.
    pub(crate) fn run(&mut self, bound: Option<u64>, meter: &mut Meter) -> Result<(), Stop> {
        let bound = bound.unwrap_or(u64::MAX);
        self.sort_queue();
        while let Some(place) = self.queue.iter().rposition(|c| c.degree <= bound) {
            let sugar = self.queue[place].sugar;
            if sugar != self.sugar {
                let candidates = self.queue.iter().filter(|c| c.sugar == sugar).count();
                (meter.control).report(sugar, self.reducer.basis().len(), candidates);
                self.reduce_tails(meter)?;
                self.sugar = sugar;
            }
            self.process(place, meter)?;
        }
        self.queue.is_empty().then_some(()).ok_or(Stop::MaxDegree)
    }

    /// The normal form of `f`, for which a homogeneous ideal is completed only up to its degree.
    pub(crate) fn normal_form(&mut self, f: &Poly<R>, meter: &mut Meter) -> Result<Poly<R>, Stop> {
        let needed = self.homogeneous.then(|| self.poly_degree(f));
        let bound = needed.into_iter().chain(meter.control.degree_bound()).min();
        match self.run(bound, meter) {
            Err(Stop::MaxDegree) if bound == needed => {}
            end => end?,
        }
        self.reducer.normal_form(f, meter)
    }

    fn reduce_tails(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let (ring, elements) = (&self.reducer.ring, &self.reducer.elements);
        let mut stale: Vec<usize> = (0..elements.len())
            .filter(|&k| elements[k].role != Role::Idle)
            .collect();
        stale.sort_by(|&j, &k| ring.compare(&elements[j].monomial, &elements[k].monomial));
        (stale.into_iter()).try_for_each(|k| self.reducer.reduce_tail(k, meter))
    }

    /// Reduces the candidate at `place`, which leaves the queue only when nothing can fail any more.
    fn process(&mut self, place: usize, meter: &mut Meter) -> Result<(), Stop> {
        let ring = self.reducer.ring.coefficients().clone();
        let Candidate {
            relation, sugar, ..
        } = &self.queue[place];
        let parts = relation.parts(&ring, &self.reducer.elements);
        let poly = self.reducer.reduce(&relation.monomial, &parts, meter)?;
        if poly.is_zero() {
            self.queue.remove(place);
            return Ok(());
        }
        let sugar = self.poly_degree(&poly).max(*sugar);
        let mut element = Element::new(poly, Role::Idle);
        element.excess = sugar - self.degree(&element.monomial);
        self.reducer.elements.push(element);
        let (new, rest) = self.split(self.reducer.elements.len() - 1, meter)?;
        if !ring.is_field() {
            // A remainder times a unit need not be a remainder.
            self.reducer.reduce_tail(new, meter)?;
        }
        let coordinate = |k: usize| &self.reducer.elements[k].monomial[self.first_coordinate..];
        let mut earlier = self.reducer.basis();
        earlier.retain(|&k| coordinate(k) == coordinate(new));
        let colon = Colon {
            ring: &ring,
            elements: &self.reducer.elements,
            earlier: &earlier,
            new,
        };
        let relations = colon.relations(meter)?;
        meter.charge(2 * self.queue.len())?;
        self.queue.remove(place);
        self.join(new, relations);
        if let Some(rest) = rest {
            self.enqueue_element(rest, sugar);
        }
        self.sort_queue();
        Ok(())
    }

    /// Over a principal ring, changes element `k` and the reducer at its leading monomial into one
    /// that leads with their gcd, and one in which the leading terms cancel.
    fn split(&mut self, k: usize, meter: &mut Meter) -> Result<(usize, Option<usize>), Stop> {
        let ring = self.reducer.ring.coefficients().clone();
        let Some(principal) = ring.as_principal().filter(|_| !ring.is_field()) else {
            return Ok((k, None));
        };
        let monomial = self.reducer.elements[k].monomial.clone();
        let Some(&j) = self.reducer.choose(&monomial, meter)?.first() else {
            return Ok((k, None));
        };
        let [a, b] = [k, j].map(|k| self.reducer.elements[k].lead());
        if divides(&ring, a, b) {
            return Ok((k, None));
        }
        let (gcd, s, t) = principal.bezout(a, b);
        let [a, b] = [a, b].map(|c| principal.div_rem(c, &gcd).0);
        let rest = (self.reducer).combine([(k, b), (j, ring.neg(&a))], Role::Idle, meter)?;
        let new = self.reducer.combine([(k, s), (j, t)], Role::Idle, meter)?;
        Ok((new.expect("a gcd is not zero"), rest))
    }

    /// Makes element `new` part of the basis.
    fn join(&mut self, new: usize, relations: Vec<Relation<R::Elem>>) {
        let ring = self.reducer.ring.coefficients().clone();
        let elements = &self.reducer.elements;
        (self.queue).retain(|c| !c.relation.follows_from(&ring, elements, &elements[new]));
        for relation in relations {
            let degree = self.degree(&relation.monomial);
            let sugar = degree.saturating_add(relation.excess(elements));
            self.queue.push(Candidate {
                relation,
                degree,
                sugar,
            });
        }
        self.reducer.admit(new);
        for k in 0..self.reducer.elements.len() {
            if k != new && self.is_superseded(k, new) {
                self.reducer.elements[k].role = Role::Idle;
            }
        }
    }

    /// Whether element `k` is not needed any more, now that `new` has joined.
    fn is_superseded(&self, k: usize, new: usize) -> bool {
        let (ring, elements) = (self.reducer.ring.coefficients(), &self.reducer.elements);
        let old = &elements[k];
        if old.role == Role::Idle || !elements[new].divides(&old.monomial, old.mask) {
            return false;
        }
        if ring.as_principal().is_some() {
            return divides(ring, elements[new].lead(), old.lead());
        }
        self.is_generated(k, &self.reducer.basis())
    }

    /// Whether the leading term of element `k` is generated by those of the others `among`.
    fn is_generated(&self, k: usize, among: &[usize]) -> bool {
        let (ring, elements) = (self.reducer.ring.coefficients(), &self.reducer.elements);
        let old = &elements[k];
        let divides = |&j: &usize| j != k && elements[j].divides(&old.monomial, old.mask);
        let divisors: Vec<usize> = among.iter().copied().filter(divides).collect();
        generates(ring, &leads(elements, &divisors), old.lead())
    }

    fn enqueue_element(&mut self, k: usize, sugar: u64) {
        let relation = Relation {
            monomial: self.reducer.elements[k].monomial.clone(),
            kind: Kind::Sum(vec![(k, self.reducer.ring.coefficients().one())]),
        };
        // Unless it is homogeneous, input is no relation, and no bound holds it back.
        let degree = if self.homogeneous { sugar } else { 0 };
        self.queue.push(Candidate {
            relation,
            degree,
            sugar,
        });
    }

    fn sort_queue(&mut self) {
        let ring = &self.reducer.ring;
        self.queue.sort_by(|a, b| {
            let by_monomial = || ring.compare(&b.relation.monomial, &a.relation.monomial);
            b.sugar.cmp(&a.sugar).then_with(by_monomial)
        });
    }

    /// Runs up to the bound of the control, and returns the elements of the reduced basis whose
    /// leading monomials `wanted` accepts, in ascending order.
    pub(crate) fn basis(
        &mut self,
        wanted: impl Fn(&[u32]) -> bool,
        meter: &mut Meter,
    ) -> Outcome<Vec<Poly<R>>> {
        let bound = meter.control.degree_bound();
        let mut end = self.run(bound, meter);
        let (ring, elements) = (&self.reducer.ring, &self.reducer.elements);
        let mut basis = self.reducer.basis();
        basis.retain(|&k| wanted(&elements[k].monomial));
        basis.sort_by(|&j, &k| ring.compare(&elements[j].monomial, &elements[k].monomial));
        if let Some(bound) = bound.filter(|_| self.homogeneous) {
            let all = basis.len();
            basis.retain(|&k| self.degree(&elements[k].monomial) <= bound);
            if basis.len() < all {
                end = end.and(Err(Stop::MaxDegree));
            }
        }
        if matches!(end, Ok(()) | Err(Stop::MaxDegree)) {
            end = self.interreduce(&mut basis, meter).and(end);
        }
        let polys = basis
            .iter()
            .map(|&k| self.reducer.elements[k].poly.normalized());
        Outcome::new(polys.collect(), end)
    }

    fn interreduce(&mut self, basis: &mut Vec<usize>, meter: &mut Meter) -> Result<(), Stop> {
        for place in (0..basis.len()).rev() {
            meter.charge(basis.len() / 8)?;
            if self.is_generated(basis[place], basis) {
                basis.remove(place);
            }
        }
        if self.reducer.ring.coefficients().as_principal().is_some() {
            basis.dedup_by_key(|k| &self.reducer.elements[*k].monomial);
            for k in basis.iter_mut() {
                // No combination of proper divisors is as good, so the choice leads with `monomial`.
                let monomial = self.reducer.elements[*k].monomial.clone();
                *k = self.reducer.choose(&monomial, meter)?[0];
            }
        }
        (basis.iter()).try_for_each(|&k| self.reducer.reduce_tail(k, meter))
    }
}
