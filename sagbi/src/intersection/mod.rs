//! The intersection of two subalgebras.
//!
//! Its elements come from linear algebra in each degree: the span of all `(t + u) a` and `t b`, for
//! `a` in one algebra and `b` in the other, meets the multiples of `u` in `u` times the intersection.
//! That need not be finitely generated, and no algorithm is known that always recognizes the end.
//! The algebra `C` found so far is proved to be all of it if one algebra contains the other, if `C`
//! has every leading term that both have, or if both are finite modules over `C`.

mod doubled;

use sagbi_control::unstable::{Metered, grouped, guard, parallel};
use sagbi_control::{Control, Outcome, Stop};
use sagbi_diophantine::{Matrix, hilbert_basis};
use sagbi_groebner_r::kernel_modulo;
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;

use self::doubled::Doubled;
use crate::completion::Goal;
use crate::subalgebra::Common;
use crate::{Error, Subalgebra};
use sagbi_poly::unstable::Multigrading;
use sagbi_subduction::basis::{Algebra, Basis};
use sagbi_subduction::critical::positive_part;
use sagbi_subduction::markers::anonymous_ring;
use sagbi_subduction::monoid::Lead;
use sagbi_subduction::quotient::Reducing;
use sagbi_subduction::reduction::Workspace;

/// The steps that the intersection of two monoids gets, for each degree that was searched.
const INTERSECTION_STEPS_PER_DEGREE: u64 = 1_000_000;

impl<R: Ring> Subalgebra<R> {
    /// The reduced SAGBI basis of the intersection with `other`. For homogeneous input a degree
    /// bound gives exactly the elements up to it. Without a bound the search may go on for ever,
    /// even where the answer is finite. The next call with the same `other` goes on from the last degree.
    pub fn intersect(
        &mut self,
        other: &mut Self,
        control: &Control,
    ) -> Result<Outcome<Vec<Poly<R>>>, Error> {
        if self.ring() != other.ring() || self.modulus() != other.modulus() {
            return Err(Error::DifferentRings);
        }
        let is_wanted = |degree: u64| control.degree_bound().is_none_or(|bound| degree <= bound);
        let earlier = (self.common.as_ref())
            .filter(|common| common.other == other.generators() && is_wanted(common.degree));
        let mut search = Search {
            doubled: Doubled::new(self),
            found: self
                .generated_by(earlier.map_or(Vec::new(), |common| common.generators.clone())),
            reached: earlier.map_or(0, |common| common.degree),
            pair: [self, other],
        };
        let end = match search.contained(control) {
            Ok(Some(k)) => return Ok(search.pair[k].basis(control)),
            Ok(None) => guard(control, || search.run(control)),
            Err(stop) => Err(stop),
        };
        let basis = search.found.basis(control);
        let end = match end {
            Ok(()) | Err(Stop::MaxDegree) => basis.stop().map_or(end, Err),
            Err(_) => end,
        };
        Ok(Outcome::new(basis.so_far(), end))
    }

    fn generated_by(&self, generators: Vec<Poly<R>>) -> Self {
        Self::with_modulus(self.ring(), generators.into(), self.modulus().to_vec())
    }
}

struct Search<'a, R: Ring> {
    pair: [&'a mut Subalgebra<R>; 2],
    doubled: Doubled<R>,
    /// `C`: it holds all common elements up to the degree `reached`.
    found: Subalgebra<R>,
    reached: u64,
}

impl<R: Ring> Search<'_, R> {
    /// The algebra that lies in the other, if one does.
    fn contained(&mut self, control: &Control) -> Result<Option<usize>, Stop> {
        'sides: for k in 0..2 {
            for f in self.pair[k].generators().to_vec() {
                if !is_known_in(self.pair[1 - k], &f, control)? {
                    continue 'sides;
                }
            }
            return Ok(Some(k));
        }
        Ok(None)
    }

    /// Searches ever higher degrees until `C` is proved to be the intersection.
    fn run(&mut self, control: &Control) -> Result<(), Stop> {
        let generators = self.pair.iter().flat_map(|algebra| algebra.generators());
        let mut degree = generators.map(Poly::degree).max().unwrap_or(1).max(1);
        let bound = control.degree_bound().unwrap_or(u64::MAX);
        let next = |degree: u64| degree.saturating_add(degree.div_ceil(2));
        while degree < self.reached {
            degree = next(degree);
        }
        loop {
            if self.reached == 0 || self.reached < degree.min(bound) {
                self.extend_to(degree.min(bound), control)?;
            }
            self.found.generated.plain.run_to(self.reached, control)?;
            let within = control
                .clone()
                .max_degree(self.reached.saturating_mul(2).min(bound));
            if is_finite(&mut self.found, &within)?
                && (self.has_common_leads(&within)? || self.is_closed_as_module(&within)?)
            {
                return Ok(());
            } else if degree >= bound {
                return Err(Stop::MaxDegree);
            }
            degree = next(degree);
        }
    }

    fn extend_to(&mut self, degree: u64, control: &Control) -> Result<(), Stop> {
        let graded = self.pair.iter().all(|algebra| algebra.is_homogeneous());
        let inputs = self
            .pair
            .iter()
            .flat_map(|a| a.generators().iter().chain(a.modulus()));
        let mut multigrading = Multigrading::new(self.found.ring().variables().len());
        inputs.for_each(|f| multigrading.coarsen(f));
        let mut rows = Vec::new();
        for (side, algebra) in self.pair.iter_mut().enumerate() {
            algebra.generated.plain.run_to(degree, control)?;
            algebra
                .generated
                .plain
                .construction
                .basis
                .monoid
                .enumerate(degree, u64::MAX, control)?;
            let basis = algebra.generated.plain.basis();
            let wanted = |d: &u64| *d <= degree && (!graded || *d > self.reached);
            for d in basis.monoid.levels().degrees().filter(wanted) {
                for f in spanning_set(basis, d, control)? {
                    let component = f.leading_monomial().map(|lead| multigrading.degree(&lead));
                    rows.push((component, self.doubled.lift(&f, side)));
                }
            }
        }
        let echelon = |(_, rows): &(_, Vec<_>)| self.doubled.quotient.echelon(rows, control);
        let spans = parallel::try_map(&grouped(rows), control, echelon)?;
        let known = self.found.generated.plain.construction.generators();
        let mut generators = Vec::from_iter(known.map(|h| h.poly.clone()));
        generators.extend(
            spans
                .iter()
                .flatten()
                .filter_map(|f| self.doubled.common(f)),
        );
        let mut found = self.found.generated_by(generators);
        control.report(
            "intersection",
            degree,
            self.found.generated.plain.construction.elements().len(),
            found.generators().len(),
        );
        found.generated.plain.run_to(degree, control)?;
        let [first, second] = &mut self.pair;
        let is_further = |old: &Common<R>| old.other != second.generators() || old.degree < degree;
        if first.common.as_deref().is_none_or(is_further) {
            let known = found.generated.plain.construction.generators();
            first.common = Some(Box::new(Common {
                other: second.generators().to_vec(),
                generators: known.map(|h| h.poly.clone()).collect(),
                degree,
            }));
        }
        (self.found, self.reached) = (found, degree);
        Ok(())
    }

    /// Whether `C` has every leading term that both algebras have.
    fn has_common_leads(&mut self, control: &Control) -> Result<bool, Stop> {
        if !is_finite(self.pair[0], control)? || !is_finite(self.pair[1], control)? {
            return Ok(false);
        }
        // As generators of one algebra, all leading coefficients get valuations in one base.
        let [first, second] = [0, 1].map(|k| self.pair[k].generated.plain.construction.elements());
        let both = Algebra::new(
            self.found.generated.quotient.clone(),
            &[first, second].concat(),
        );
        let leads: Vec<_> = both.generators().leads().iter().collect();
        if !both.quotient().is_principal() && !leads.iter().all(|h| h.is_unit) {
            return Ok(false);
        }
        let is_first = |h| first.iter().any(|g| std::sync::Arc::ptr_eq(g, h));
        let is_first: Vec<bool> = both.generators().elements().iter().map(is_first).collect();
        let budget = INTERSECTION_STEPS_PER_DEGREE.saturating_mul(self.reached);
        for prime in 0..both.monoid.primes().max(1) {
            let matrix = balance(
                &leads,
                &is_first,
                self.found.ring().variables().len(),
                prime,
            );
            let solve = |control: &Control| hilbert_basis(&matrix, control);
            let Some(solutions) = control.attempt(budget, solve)? else {
                return Ok(false);
            };
            for solution in solutions.sparse_rows() {
                let mut powers = positive_part(solution, leads.len());
                powers.retain(|(k, _)| is_first[*k]);
                match both.monoid.monomials().locate(&leads, &powers).1 {
                    Some(monomial) if self.has_lead(&monomial, control)? => {}
                    _ => return Ok(false),
                }
            }
        }
        Ok(true)
    }

    /// Whether `C` has at this monomial every coefficient that both algebras have there.
    fn has_lead(&self, monomial: &Monomial, control: &Control) -> Result<bool, Stop> {
        let ring = self.found.ring().coefficients();
        let ideal = |algebra: &Subalgebra<R>| {
            algebra
                .generated
                .plain
                .basis()
                .leading_coefficients(monomial, control)
        };
        let (found, first) = (ideal(&self.found)?, ideal(self.pair[0])?);
        let syzygies = ring.syzygies(&[first.clone(), ideal(self.pair[1])?].concat());
        Ok(syzygies.iter().all(|s| {
            ring.ideal_membership(&ring.dot(s, &first), &found)
                .is_some()
        }))
    }

    /// Whether both algebras are finite modules over `C`, whose intersection is `C`.
    fn is_closed_as_module(&mut self, control: &Control) -> Result<bool, Stop> {
        let (ring, basis) = (
            self.found.ring(),
            self.found.generated.plain.construction.state().basis,
        );
        let mut spanning = Vec::new();
        for algebra in &self.pair {
            let Some(found) =
                self.doubled
                    .module_generators(&basis, algebra.generators(), control)?
            else {
                return Ok(false);
            };
            spanning.push(found);
        }
        // The relations of degree 1 in t among C and t times these are the equations between a
        // combination of the first list and one of the second.
        let mut images: Vec<_> = basis.iter().map(|h| self.doubled.embed(h)).collect();
        images.extend(spanning.iter().flatten().map(|f| self.doubled.lift(f, 1)));
        let source = anonymous_ring(ring.coefficients(), images.len());
        let modulus = self.doubled.dual_modulus();
        let further = control.clone().max_degree(self.reached.saturating_mul(4));
        let relations = match kernel_modulo(&source, &images, &modulus, &further).complete() {
            Err(Stop::MaxDegree) => return Ok(false),
            relations => relations?,
        };
        let first = [
            &basis[..],
            &spanning[0],
            &vec![ring.zero(); spanning[1].len()],
        ]
        .concat();
        for relation in relations {
            let linear = relation
                .terms()
                .filter(|(y, _)| y[basis.len()..].iter().sum::<u32>() == 1);
            let common = source
                .sum_of_terms(linear.map(|(y, c)| (y, c.clone())))
                .evaluate(ring, &first);
            if !self
                .found
                .generated
                .plain
                .construction
                .remainder(&common, control)?
                .0
                .is_zero()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Whether `f` is found in the algebra. Under a degree bound, no more is spent on that than on the search itself.
fn is_known_in<R: Ring>(
    algebra: &mut Subalgebra<R>,
    f: &Poly<R>,
    control: &Control,
) -> Result<bool, Stop> {
    let budget = match control.degree_bound() {
        Some(bound) if f.degree() > bound || !algebra.is_homogeneous() => {
            INTERSECTION_STEPS_PER_DEGREE.saturating_mul(bound.max(1))
        }
        _ => u64::MAX,
    };
    // The bounded search must not meet work beyond its bound.
    let mut copy = (budget < u64::MAX).then(|| algebra.clone());
    let algebra = copy.as_mut().unwrap_or(algebra);
    Ok(control.attempt(budget, |control| algebra.contains(f, control))? == Some(true))
}

fn is_finite<R: Ring>(algebra: &mut Subalgebra<R>, control: &Control) -> Result<bool, Stop> {
    let degree = control.degree_bound().unwrap_or(u64::MAX);
    algebra
        .generated
        .plain
        .reach(Goal::EndBelow(degree), control)
}

/// Elements that span the part of the algebra whose leading monomials have this degree, which has been
/// enumerated.
fn spanning_set<R: Ring>(
    basis: &Algebra<R>,
    degree: u64,
    control: &Control,
) -> Result<Vec<Poly<R>>, Stop> {
    let (mut workspace, mut spanning) = (Workspace::new(basis, control), Vec::new());
    for monomial in basis.monoid.levels().monomials(degree) {
        for reducer in basis.reducers_at(&monomial, control)? {
            spanning.push(workspace.value(&reducer)?);
        }
    }
    Ok(spanning)
}

/// The equations between a product of the `leads` that come first and one of the others, locally at
/// one prime. The last two columns are the prime itself, on either side.
fn balance(leads: &[&Lead], is_first: &[bool], variables: usize, prime: usize) -> Matrix {
    let row = |x: usize| {
        let entry = |(h, &is_first): (&&Lead, &bool)| {
            let entry = match h.monomial.get(x) {
                Some(&e) => i128::from(e),
                None => h.valuation.get(prime).map_or(0, |&v| v.into()),
            };
            if is_first { entry } else { -entry }
        };
        let primes = [1, -1].map(|s| if x == variables { s } else { 0 });
        leads
            .iter()
            .zip(is_first)
            .map(entry)
            .chain(primes)
            .collect::<Vec<_>>()
    };
    Matrix::from_rows(leads.len() + 2, (0..=variables).map(row)).expect("equal rows")
}
