//! Buchberger's algorithm over a ring: lift each syzygy of the leading terms, or add what is left.
//!
//! `pairs` finds those syzygies over a principal ring, and `colon` over any other. `reduction` reduces them by the elements
//! that `choice` picks at each monomial, and `interreduction` makes the final basis.

use sagbi_poly::unstable::divisor_mask;
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Ring;
mod choice;
mod colon;
mod element;
mod interreduction;
mod lead_ideals;
mod pairs;
mod reduction;
mod weights;

use sagbi_control::unstable::{Arrange, Meter, Metered, guard};
use sagbi_control::{Outcome, Stop};

use self::element::{Element, Role, divides};
use self::pairs::{Kind, Relation, pairs};
pub(crate) use self::reduction::Reducer;
use self::weights::{UNLIMITED, Weights, unpad};
use crate::facts::Members;

/// A polynomial of the ideal that has yet to be reduced.
#[derive(Clone)]
struct Candidate<E> {
    relation: Box<Relation<E>>,
    /// The divisor mask of the relation's monomial.
    mask: u64,
    /// The degree that it would have, had the input been homogenized.
    sugar: u64,
}

/// A construction that can be stopped at any point and continued.
#[derive(Clone)]
pub(crate) struct Buchberger<R: Ring> {
    pub(crate) reducer: Reducer<R>,
    pub(crate) homogeneous: bool,
    /// The variables from this one on stand for the coordinates of a free module.
    first_coordinate: usize,
    /// The candidates by descending sugar, so that the next one is last.
    queue: Vec<Candidate<R::Elem>>,
    /// The sugar of the candidate that was last taken up.
    sugar: Option<u64>,
    /// Below this degree the generators already have the leading terms of the ideal, so no relation of them is needed.
    settled: u64,
}

impl<R: Ring> Buchberger<R> {
    /// `weights` are the degrees of the variables, and may be zero.
    pub(crate) fn new(ring: &PolyRing<R>, generators: &[Poly<R>], weights: &[u64]) -> Self {
        let mut this = Self {
            reducer: Reducer::new(ring, Weights::new(weights)),
            homogeneous: true,
            first_coordinate: ring.variables().len(),
            queue: Vec::new(),
            sugar: None,
            settled: 0,
        };
        this.add_generators(generators);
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

    /// The finished construction for the same ideal, which has this reduced basis.
    pub(crate) fn with_basis(&self, basis: &[Poly<R>]) -> Self {
        let mut this = Self::new(&self.reducer.ring, &[], self.reducer.weights.of_variables());
        this.homogeneous = self.homogeneous;
        for f in basis {
            let k = this.reducer.push(Element::new(f.clone(), 0, Role::Idle));
            this.reducer.admit(k);
        }
        this
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.queue.is_empty()
    }

    /// The basis so far, with the elements that the open candidates are made of.
    pub(crate) fn members(&self) -> Members<&Poly<R>> {
        let elements = &self.reducer.elements;
        let mut is_used = Vec::from_iter(elements.iter().map(|f| f.role == Role::Basis));
        for candidate in &self.queue {
            match &candidate.relation.kind {
                Kind::Pair(pair, _) => pair.iter().for_each(|&k| is_used[k] = true),
                Kind::Sum(parts) => parts.iter().for_each(|part| is_used[part.0] = true),
            }
        }
        let used = elements.iter().zip(is_used).filter(|pair| pair.1);
        let next = self
            .queue
            .last()
            .map(|next| if self.homogeneous { next.sugar } else { 0 });
        Members {
            members: used.map(|(f, _)| &f.poly).collect(),
            settled: next.unwrap_or(u64::MAX).max(self.settled),
        }
    }

    /// Adds members of the ideal that have its leading terms below the degree `settled`, before any work is done.
    ///
    /// Once they are reduced, the basis has those leading terms too. So all relations there would reduce to zero.
    pub(crate) fn go_on_from(&mut self, members: Vec<Poly<R>>, settled: u64) {
        let (
            Reducer {
                elements, weights, ..
            },
            mut new,
        ) = (&self.reducer, Vec::new());
        for f in members {
            debug_assert!(!self.homogeneous || weights.is_homogeneous(&f));
            if elements.iter().all(|given| given.poly != f) && !new.contains(&f) {
                new.push(f);
            }
        }
        self.add_generators(&new);
        self.settled = settled;
    }

    pub(crate) fn add_generators(&mut self, generators: &[Poly<R>]) {
        let mut relations = Vec::new();
        self.settled = 0;
        for f in generators.iter().filter(|f| !f.is_zero()) {
            self.homogeneous &= self.reducer.weights.is_homogeneous(f);
            let k = self.reducer.push(Element::new(f.clone(), 0, Role::Idle));
            relations.push((self.itself(k), self.reducer.weights.poly_degree(f)));
        }
        self.enqueue(relations);
    }

    /// Whether to work as if the input were homogenized, which keeps coefficients short. Those that own no memory, as in
    /// GF(p), cannot grow, so there it is better to profit from every fall in degree.
    fn is_padded(&self) -> bool {
        !self.homogeneous && std::mem::needs_drop::<R::Elem>()
    }

    /// Reduces every candidate up to the degree `bound`. `Ok` proves that the basis is complete.
    pub(crate) fn run(&mut self, bound: Option<u64>, meter: &mut Meter) -> Result<(), Stop> {
        guard(meter.control, || self.reduce_candidates(bound, meter))
    }

    fn reduce_candidates(&mut self, bound: Option<u64>, meter: &mut Meter) -> Result<(), Stop> {
        while let Some(&Candidate { sugar, .. }) = self.queue.last() {
            if bound.is_some_and(|bound| sugar > bound) {
                return Err(Stop::MaxDegree);
            }
            meter.settle()?;
            if self.sugar != Some(sugar) {
                let candidates = self.queue.iter().rev().take_while(|c| c.sugar == sugar);
                (meter.control).report(
                    "Gröbner basis",
                    sugar,
                    self.reducer.basis().len(),
                    candidates.count(),
                );
                self.reduce_tails(meter)?;
                self.sugar = Some(sugar);
            }
            self.process(meter)?;
        }
        Ok(())
    }

    /// The normal form of `f`, for which a homogeneous ideal is completed only up to its degree.
    pub(crate) fn normal_form(&mut self, f: &Poly<R>, meter: &mut Meter) -> Result<Poly<R>, Stop> {
        let needed = (self.homogeneous).then(|| self.reducer.weights.poly_degree(f));
        let bound = needed.into_iter().chain(meter.control.degree_bound()).min();
        match self.run(bound, meter) {
            Err(Stop::MaxDegree) if bound == needed => {}
            end => end?,
        }
        self.remainder(f, meter)
    }

    /// The remainder of `f` modulo the basis as it stands.
    pub(crate) fn remainder(&mut self, f: &Poly<R>, meter: &mut Meter) -> Result<Poly<R>, Stop> {
        if self.reducer.has_padding() && self.queue.is_empty() {
            self.reducer = self.reducer.interreduced(self.reducer.basis(), meter)?;
        }
        self.reducer.normal_form(f, meter)
    }

    /// Runs up to the bound of the control, and returns the elements of the reduced basis whose
    /// leading monomials `wanted` accepts, in ascending order.
    pub(crate) fn basis(
        &mut self,
        wanted: &dyn Fn(&[u32]) -> bool,
        meter: &mut Meter,
    ) -> Outcome<Vec<Poly<R>>> {
        let end = self.run(meter.control.degree_bound(), meter);
        self.basis_after(end, wanted, meter)
    }

    /// As [`Buchberger::basis`], after a run that came to this `end`.
    pub(crate) fn basis_after(
        &self,
        mut end: Result<(), Stop>,
        wanted: &dyn Fn(&[u32]) -> bool,
        meter: &mut Meter,
    ) -> Outcome<Vec<Poly<R>>> {
        let bound = meter.control.degree_bound();
        let mut basis = self.reducer.basis();
        if let Some(bound) = bound.filter(|_| self.homogeneous) {
            let all = basis.len();
            basis.retain(|&k| self.reducer.degree(k) <= bound);
            if basis.len() < all {
                end = end.and(Err(Stop::MaxDegree));
            }
        }
        // The wanted elements come first in the order, or all are needed to reduce them.
        let is_wanted = |k: &usize| wanted(unpad(&self.reducer.elements[*k].monomial));
        self.reducer.sort(&mut basis);
        basis.truncate(basis.iter().rposition(is_wanted).map_or(0, |last| last + 1));
        let reduced = match end {
            Ok(()) | Err(Stop::MaxDegree) => self.reducer.interreduced(basis.clone(), meter),
            Err(stop) => Err(stop),
        };
        let (reducer, basis) = match &reduced {
            Ok(reducer) => (reducer, reducer.basis()),
            Err(stop) => {
                end = Err(*stop);
                (&self.reducer, basis)
            }
        };
        let elements = basis.iter().map(|&k| &reducer.elements[k]);
        let polys = elements.filter(|element| wanted(unpad(&element.monomial)));
        let polys = polys.map(|element| &element.poly);
        match guard(meter.control, || {
            Ok(polys.clone().map(Poly::normalized).collect())
        }) {
            Ok(normalized) => Outcome::new(normalized, end),
            Err(stop) => Outcome::Partial(polys.cloned().collect(), stop),
        }
    }

    /// Reduces the tails that may have become reducible.
    fn reduce_tails(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let is_graded = self.homogeneous || self.is_padded();
        let reducer = &self.reducer;
        let is_stale = |&k: &usize| {
            let element = &reducer.elements[k];
            let is_open = !is_graded || Some(reducer.degree(k)) >= self.sugar;
            element.role != Role::Idle && (element.reduced_at.is_none() || is_open)
        };
        let mut stale: Vec<usize> = (0..reducer.elements.len()).filter(is_stale).collect();
        reducer.sort(&mut stale);
        stale
            .into_iter()
            .try_for_each(|k| self.reduce_tail(k, meter))
    }

    fn reduce_tail(&mut self, k: usize, meter: &mut Meter) -> Result<(), Stop> {
        let degree = if self.is_padded() {
            self.reducer.degree(k)
        } else {
            UNLIMITED
        };
        self.reducer.reduce_tail(k, degree, meter)
    }

    /// Reduces the next candidate, which leaves the queue only once its successors are found.
    fn process(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let ring = self.reducer.ring.coefficients().clone();
        let Candidate {
            relation, sugar, ..
        } = self.queue.last().expect("a candidate");
        let parts = relation.parts(&ring, &self.reducer.elements);
        let degree = if self.is_padded() { *sugar } else { UNLIMITED };
        let poly = (self.reducer).reduce(&relation.monomial, &parts, degree, meter)?;
        let Some(lead) = poly.leading_monomial() else {
            self.queue.pop();
            return Ok(());
        };
        let sugar = self.reducer.weights.poly_degree(&poly).max(*sugar);
        let excess = sugar - self.reducer.weights.degree(&lead);
        let padding = if self.is_padded() { excess } else { 0 };
        let mut element = Element::new(poly, padding, Role::Idle);
        element.excess = excess - padding;
        let k = self.reducer.push(element);
        let (new, rest) = self.split(k, meter)?;
        if !ring.is_field() {
            // A remainder times a unit need not be a remainder.
            self.reduce_tail(new, meter)?;
        }
        let elements = &self.reducer.elements;
        let coordinate = |k: usize| &unpad(&elements[k].monomial)[self.first_coordinate..];
        let mut earlier = self.reducer.basis();
        earlier.retain(|&k| coordinate(k) == coordinate(new));
        let relations = match ring.as_principal() {
            Some(_) => pairs(&self.reducer, &earlier, new, meter)?,
            None => colon::relations(&mut self.reducer, &earlier, new, meter)?,
        };
        meter.charge(self.queue.len() / 2)?;
        let lead = &self.reducer.elements[new];
        let is_unit = lead.poly.is_constant() && ring.is_unit(lead.lead());
        let mut is_needed = self.still_needed(new).into_iter();
        self.queue.retain(|_| is_needed.next() == Some(true));
        if let Some(rest) = rest {
            self.enqueue(vec![(self.itself(rest), sugar)]);
        }
        self.join(new, relations, is_unit);
        self.reducer.retire_multiples_of(new, meter)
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

    /// For each candidate before the one at hand, whether the chain criterion for element `new` keeps it.
    fn still_needed(&self, new: usize) -> Vec<bool> {
        let (ring, elements) = (self.reducer.ring.coefficients(), &self.reducer.elements);
        let is_needed = |c: &Candidate<R::Elem>| {
            elements[new].mask & !c.mask != 0
                || !c.relation.follows_from(ring, elements, &elements[new])
        };
        self.queue[..self.queue.len() - 1]
            .iter()
            .map(is_needed)
            .collect()
    }

    /// Makes element `new` part of the basis. If it is a unit, nothing is left to do.
    fn join(&mut self, new: usize, relations: Vec<Relation<R::Elem>>, is_unit: bool) {
        let elements = &self.reducer.elements;
        let with_sugar = |relation: Relation<R::Elem>| {
            let degree = self.reducer.weights.degree(&relation.monomial);
            let sugar = degree.saturating_add(relation.excess(elements));
            (relation, sugar)
        };
        let relations = relations.into_iter().map(with_sugar);
        self.enqueue(relations.filter(|open| open.1 >= self.settled).collect());
        if is_unit {
            self.queue.clear();
        }
        self.reducer.admit(new);
    }

    /// The relation whose polynomial is element `k`.
    fn itself(&self, k: usize) -> Relation<R::Elem> {
        Relation {
            monomial: self.reducer.elements[k].monomial.clone(),
            kind: Kind::Sum(vec![(k, self.reducer.ring.coefficients().one())]),
        }
    }

    /// Merges relations, each with its sugar, into the queue. Of equal ones the older are reduced first.
    fn enqueue(&mut self, relations: Vec<(Relation<R::Elem>, u64)>) {
        let candidate = |(relation, sugar): (Relation<R::Elem>, u64)| Candidate {
            mask: divisor_mask(&relation.monomial),
            relation: Box::new(relation),
            sugar,
        };
        let compare = |a: &Candidate<R::Elem>, b: &Candidate<R::Elem>| {
            let [m, n] = [a, b].map(|c| unpad(&c.relation.monomial));
            (a.sugar.cmp(&b.sugar)).then_with(|| self.reducer.ring.compare(m, n))
        };
        let mut new = Vec::from_iter(relations.into_iter().rev().map(candidate));
        new.arrange_by(|a, b| compare(b, a));
        let mut merged = Vec::with_capacity(self.queue.len() + new.len());
        let mut old = std::mem::take(&mut self.queue).into_iter();
        for candidate in new {
            let before = (old.as_slice()).partition_point(|c| compare(c, &candidate).is_gt());
            merged.extend(old.by_ref().take(before));
            merged.push(candidate);
        }
        merged.extend(old);
        self.queue = merged;
    }
}
