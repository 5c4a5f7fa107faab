//! The intersection of two subalgebras.
//!
//! Its elements come from linear algebra in each degree: the span of all `(t + u) a` and `t b`, for
//! `a` in one algebra and `b` in the other, meets the multiples of `u` in `u` times the intersection.
//! That need not be finitely generated, and no algorithm is known that always recognizes the end.
//! The algebra `C` found so far is proved to be all of it if one algebra contains the other, if `C`
//! has every leading term that both have, or if both are finite modules over `C`.

use std::collections::BTreeMap;

use sagbi_diophantine::{Matrix, Options, hilbert_basis};
use sagbi_groebner_r::{Control, Outcome, Stop, kernel_modulo};
use sagbi_poly::{Monomial, Poly, PolyRing};
use sagbi_ring_traits::Ring;

use crate::construction::{Construction, Setting};
use crate::leads::Leads;
use crate::markers::{anonymous_ring, transfer, with_markers};
use crate::parallel;
use crate::program::multiply;
use crate::reduction::Pieces;
use crate::relations::toric::within_budget;
use crate::{Error, Subalgebra};

/// The steps that the intersection of the monoids gets, for each degree that was searched.
const STEPS_PER_DEGREE: u64 = 1_000_000;

impl<R: Ring> Subalgebra<R> {
    /// The reduced SAGBI basis of the intersection with `other`. For homogeneous input a degree
    /// bound gives exactly the elements up to it. Without a bound the search may go on for ever,
    /// even where the answer is finite.
    pub fn intersect(
        &mut self,
        other: &mut Self,
        control: &Control,
    ) -> Result<Outcome<Vec<Poly<R>>>, Error> {
        if self.ring() != other.ring() || self.modulus() != other.modulus() {
            return Err(Error::DifferentRings);
        }
        let mut search = Search {
            doubled: Doubled::new(&self.setting),
            found: self.generated_by(Vec::new()),
            reached: 0,
            pair: [self, other],
        };
        let end = match search.contained(control) {
            Ok(Some(k)) => return Ok(search.pair[k].basis(control)),
            Ok(None) => search.run(control),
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
        Self::with_modulus(self.ring(), generators, self.modulus().to_vec())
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
                if !self.pair[1 - k].contains(&f, control)? {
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
        loop {
            self.extend_to(degree.min(bound), control)?;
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
            degree = degree.saturating_add(degree.div_ceil(2));
        }
    }

    fn extend_to(&mut self, degree: u64, control: &Control) -> Result<(), Stop> {
        let graded = self.pair.iter().all(|algebra| algebra.is_homogeneous());
        let inputs = self
            .pair
            .iter()
            .flat_map(|a| a.generators().iter().chain(a.modulus()));
        let pieces = Pieces::new(inputs);
        let mut rows: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (side, algebra) in self.pair.iter_mut().enumerate() {
            let construction = &mut algebra.plain;
            construction.run_to(degree, control)?;
            construction.leads.walk_to(degree, control)?;
            let wanted = |d: &u64| *d <= degree && (!graded || *d > self.reached);
            for d in construction
                .leads
                .walk
                .degrees()
                .filter(wanted)
                .collect::<Vec<_>>()
            {
                for f in construction.spanning_set(d, control)? {
                    let piece = f.leading_monomial().map(|lead| pieces.piece(&lead));
                    rows.entry(piece)
                        .or_default()
                        .push(self.doubled.lift(&f, side));
                }
            }
        }
        let echelon = |rows: &Vec<_>| self.doubled.setting.echelon(rows, control);
        let spans = parallel::try_map(&Vec::from_iter(rows.into_values()), echelon)?;
        let mut generators = self.found.plain.working_basis();
        generators.extend(
            spans
                .iter()
                .flatten()
                .filter_map(|f| self.doubled.common(f)),
        );
        let mut found = self.found.generated_by(generators);
        control.report(
            degree,
            self.found.plain.element_count(),
            found.generators().len(),
        );
        found.plain.run_to(degree, control)?;
        (self.found, self.reached) = (found, degree);
        Ok(())
    }

    /// Whether `C` has every leading term that both algebras have.
    fn has_common_leads(&mut self, control: &Control) -> Result<bool, Stop> {
        if !is_finite(self.pair[0], control)? || !is_finite(self.pair[1], control)? {
            return Ok(false);
        }
        // As generators of one algebra, all leading coefficients get valuations in one base.
        let sides = [&self.pair[0].plain.leads, &self.pair[1].plain.leads];
        let mut both = Leads::new(&sides[0].ring, None, &[], None);
        both.extend(
            &sides
                .iter()
                .flat_map(|side| side.elements().cloned())
                .collect::<Vec<_>>(),
        );
        let ring = both.coefficients();
        if !both.is_principal()
            && !both
                .elements()
                .all(|h| ring.is_unit(h.leading_coefficient()))
        {
            return Ok(false);
        }
        let first = |h| sides[0].elements().any(|g| std::sync::Arc::ptr_eq(g, h));
        let signs: Vec<i64> = both
            .elements()
            .map(|h| if first(h) { 1 } else { -1 })
            .collect();
        let variables = both.ring.variables().len();
        for prime in 0..both.primes().max(1) {
            // The last two columns are the prime itself, on either side.
            let row = |x: usize| {
                let entry = |g: &crate::leads::Generator<R>| match g.element.lead.get(x) {
                    Some(&e) => i128::from(e),
                    None => g.valuation.get(prime).map_or(0, |&v| v.into()),
                };
                let entries = both
                    .algebra
                    .iter()
                    .zip(&signs)
                    .map(|(g, &s)| entry(g) * i128::from(s));
                entries
                    .chain([1, -1].map(|s| if x == variables { s } else { 0 }))
                    .collect::<Vec<_>>()
            };
            let matrix =
                Matrix::from_rows(signs.len() + 2, (0..=variables).map(row)).expect("equal rows");
            let stop = || control.check().is_err();
            let options = Options::new()
                .stop_when(&stop)
                .budget(STEPS_PER_DEGREE.saturating_mul(self.reached));
            let Some(solutions) = within_budget(hilbert_basis(&matrix, &options), control)? else {
                return Ok(false);
            };
            for solution in solutions.sparse_rows() {
                let left = solution.iter().filter(|(k, _)| signs.get(*k) == Some(&1));
                let powers = left.map(|(k, e)| (*k, u64::try_from(e).unwrap_or(u64::MAX)));
                match crate::relations::leading_monomial(&both, powers).1 {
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
        let ideal = |algebra: &Subalgebra<R>| -> Result<Vec<R::Elem>, Stop> {
            let lead = |recipe: &crate::element::Combination<R>| {
                recipe.iter().fold(ring.zero(), |sum, (c, p)| {
                    ring.add(&sum, &ring.mul(c, &p.leading_coefficient()))
                })
            };
            Ok(algebra
                .plain
                .leads
                .recipes(monomial, control)?
                .iter()
                .map(lead)
                .collect())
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
        let over = self.found.module_setting();
        let mut spanning = Vec::new();
        for algebra in &self.pair {
            let Some(found) = module_generators(&over, algebra.generators(), control)? else {
                return Ok(false);
            };
            spanning.push(found);
        }
        // The relations of degree 1 in t among C and t times these are the equations between a
        // combination of the first list and one of the second.
        let (marked, basis) = (&self.doubled.setting, over.algebra.unwrap_or_default());
        let t = marked.ring.variable(over.ring.variables().len());
        let mut images: Vec<_> = basis.iter().map(|h| self.doubled.embed(h)).collect();
        images.extend(spanning.iter().flatten().map(|f| self.doubled.lift(f, 1)));
        let source = anonymous_ring(over.ring.coefficients(), images.len());
        let modulus = [&marked.modulus[..], &[&t * &t]].concat();
        let further = control.clone().max_degree(self.reached.saturating_mul(4));
        let relations = match kernel_modulo(&source, &images, &modulus, &further).complete() {
            Err(Stop::MaxDegree) => return Ok(false),
            relations => relations?,
        };
        let first = [
            &basis[..],
            &spanning[0],
            &vec![over.ring.zero(); spanning[1].len()],
        ]
        .concat();
        for relation in relations {
            let linear = relation
                .terms()
                .filter(|(y, _)| y[basis.len()..].iter().sum::<u32>() == 1);
            let common = source
                .sum_of_terms(linear.map(|(y, c)| (y, c.clone())))
                .evaluate(&over.ring, &first);
            if !self.found.plain.remainder(&common, control)?.0.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn is_finite<R: Ring>(algebra: &mut Subalgebra<R>, control: &Control) -> Result<bool, Stop> {
    let degree = control.degree_bound().unwrap_or(u64::MAX);
    algebra.run_below(degree, control, &mut |_| {})
}

/// Generators of `R[generators]` as a module over a subalgebra, if some lie within the degree bound.
fn module_generators<R: Ring>(
    over: &Setting<R>,
    generators: &[Poly<R>],
    control: &Control,
) -> Result<Option<Vec<Poly<R>>>, Stop> {
    let bound = control.degree_bound().unwrap_or(u64::MAX);
    let mut found = vec![over.ring.one()];
    let mut closed = 0;
    while closed < found.len() {
        if found.len() as u64 > bound.saturating_mul(16) || found.iter().any(|f| f.degree() > bound)
        {
            return Ok(None);
        }
        let mut products = Vec::new();
        for (f, g) in itertools::iproduct!(generators, &found[closed..]) {
            products.push(multiply(f, g, control)?);
        }
        let mut module = Construction::new(over, &found, false);
        module.run_to(
            products.iter().map(Poly::degree).max().unwrap_or(0),
            control,
        )?;
        let remainders = products.iter().map(|f| Ok(module.remainder(f, control)?.0));
        closed = found.len();
        found.extend(over.echelon(&remainders.collect::<Result<Vec<_>, Stop>>()?, control)?);
    }
    Ok(Some(found))
}

/// The ring with markers `t` and `u`, in an order that eliminates `t`.
struct Doubled<R: Ring> {
    ring: PolyRing<R>,
    setting: Setting<R>,
}

impl<R: Ring> Doubled<R> {
    fn new(original: &Setting<R>) -> Self {
        let mut doubled = Self {
            ring: original.ring.clone(),
            setting: Setting::plain(&with_markers(&original.ring, true)),
        };
        doubled.setting.modulus = original.modulus.iter().map(|g| doubled.embed(g)).collect();
        doubled
    }

    fn embed(&self, f: &Poly<R>) -> Poly<R> {
        transfer(f, &self.setting.ring)
    }

    /// `(t + u) f` for side 0, and `t f` for side 1.
    fn lift(&self, f: &Poly<R>, side: usize) -> Poly<R> {
        let (ring, t) = (&self.setting.ring, self.ring.variables().len());
        &ring.sum((t..t + 2 - side).map(|x| ring.variable(x))) * &self.embed(f)
    }

    /// `f / u`, if `f` is free of `t`.
    fn common(&self, f: &Poly<R>) -> Option<Poly<R>> {
        let free = f.leading_monomial()?[self.ring.variables().len()] == 0;
        free.then(|| transfer(f, &self.ring))
    }
}
