//! Ideals of a ring of parameters, completed once and then asked many times.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHasher;
use sagbi_poly::{Monomial, Poly, PolyRing, TermOrder};
use sagbi_ring_traits::Ring;

use super::Parameters;
use crate::buchberger::Buchberger;
use crate::meter::Meter;
use crate::reduction::Depth;
use crate::{Control, Ideal};

/// Each thread remembers recent ideals, in buckets by their monomials since coefficients have no
/// hash. A [`Completed`] is a function of its generators, so no answer depends on what is remembered.
const BUCKETS: usize = 128;
const BUCKET_SIZE: usize = 16;

thread_local! {
    static RECENT: RefCell<Vec<VecDeque<Rc<dyn Any>>>> = RefCell::new(vec![VecDeque::new(); BUCKETS]);
}

/// Without a bound or a clock, nothing else stops a construction.
const DEGREE_FITS: &str = "a degree in the parameters passes 2^32 - 1";

pub(super) struct Completed<R: Ring> {
    ring: Parameters<R>,
    generators: Vec<Poly<R>>,
    basis: OnceCell<Vec<Member<R>>>,
    syzygies: OnceCell<Vec<Vec<Poly<R>>>>,
}

/// An element of the reduced Gröbner basis.
struct Member<R: Ring> {
    poly: Poly<R>,
    monomial: Monomial,
    cofactors: Vec<Poly<R>>,
}

impl<R: Ring> Completed<R> {
    pub(super) fn of(ring: &Parameters<R>, generators: &[Poly<R>]) -> Rc<Self> {
        let mut hasher = FxHasher::default();
        for f in generators {
            (f.term_count(), f.leading_monomial()).hash(&mut hasher);
        }
        RECENT.with_borrow_mut(|recent| {
            let bucket = &mut recent[hasher.finish() as usize % BUCKETS];
            let known = bucket.iter().position(|old| {
                (old.downcast_ref::<Self>())
                    .is_some_and(|old| old.generators == generators && old.ring == *ring)
            });
            let known = known.and_then(|place| bucket.remove(place)?.downcast().ok());
            let ideal = known.unwrap_or_else(|| {
                Rc::new(Self {
                    ring: ring.clone(),
                    generators: generators.to_vec(),
                    basis: OnceCell::new(),
                    syzygies: OnceCell::new(),
                })
            });
            bucket.truncate(BUCKET_SIZE - 1);
            bucket.push_front(ideal.clone());
            ideal
        })
    }

    fn basis(&self) -> &[Member<R>] {
        self.basis.get_or_init(|| {
            let mut ideal = Ideal::new(self.ring.polynomials(), self.generators.clone());
            let basis = ideal.basis_with_cofactors(&Control::new()).complete();
            let member = |(poly, cofactors): (Poly<R>, _)| {
                let monomial = poly.leading_monomial()?;
                Some(Member {
                    poly,
                    monomial,
                    cofactors,
                })
            };
            basis
                .expect(DEGREE_FITS)
                .into_iter()
                .filter_map(member)
                .collect()
        })
    }

    /// The quotients by the Gröbner basis, and the normal form.
    pub(super) fn reduce(&self, c: &Poly<R>) -> (Vec<Poly<R>>, Poly<R>) {
        let (ring, basis) = (self.ring.polynomials(), self.basis());
        let (mut quotients, mut rest) = (vec![self.ring.zero(); basis.len()], c.clone());
        // So many leading terms of `rest` are final.
        let mut done = 0;
        loop {
            let Some((monomial, c)) = rest.terms().nth(done) else {
                return (quotients, rest);
            };
            let shift = |(k, g): (usize, &Member<R>)| Some((k, monomial.quotient(&g.monomial)?));
            let divisors: Vec<_> = basis.iter().enumerate().filter_map(shift).collect();
            let lead = |(k, _): &(usize, _)| basis[*k].poly.coefficients()[0].clone();
            let leads: Vec<_> = divisors.iter().map(lead).collect();
            let (factors, remainder) = ring.coefficients().reduce(c, &leads);
            done += usize::from(!ring.coefficients().is_zero(&remainder));
            for ((k, shift), factor) in divisors.into_iter().zip(factors) {
                if !ring.coefficients().is_zero(&factor) {
                    let term = ring.term(shift, factor);
                    rest = &rest - &(&term * &basis[k].poly);
                    quotients[k] = &quotients[k] + &term;
                }
            }
        }
    }

    /// The cofactors in the generators of a combination of the basis.
    pub(super) fn cofactors(&self, quotients: &[Poly<R>]) -> Vec<Poly<R>> {
        let mut sums = vec![self.ring.zero(); self.generators.len()];
        for (quotient, member) in quotients.iter().zip(self.basis()) {
            for (sum, cofactor) in sums.iter_mut().zip(&member.cofactors) {
                self.ring.add_product(sum, quotient, cofactor);
            }
        }
        sums
    }

    /// Few generators of the syzygies: one for each element that smaller ones generate, and those
    /// of the other elements.
    pub(super) fn syzygies(&self) -> &[Vec<Poly<R>>] {
        self.syzygies.get_or_init(|| {
            let (ring, generators) = (&self.ring, &self.generators);
            let mut ascending: Vec<usize> = (0..generators.len()).collect();
            ascending.sort_by_key(|&k| size(&generators[k..=k]));
            let (mut places, mut essential, mut found) = (Vec::new(), Vec::new(), Vec::new());
            let spread = |places: &[usize], entries: Vec<Poly<R>>| {
                let mut syzygy = vec![ring.zero(); generators.len()];
                places.iter().zip(entries).for_each(|(&k, f)| syzygy[k] = f);
                syzygy
            };
            for k in ascending {
                if let Some(cofactors) = ring.ideal_membership(&-&generators[k], &essential) {
                    let mut syzygy = spread(&places, cofactors);
                    syzygy[k] = ring.one();
                    found.push(syzygy);
                } else {
                    places.push(k);
                    essential.push(generators[k].clone());
                }
            }
            if essential.len() > 1 {
                let all = Ideal::new(ring.polynomials(), essential).syzygies(&Control::new());
                let few = prune(ring.polynomials(), all.complete().expect(DEGREE_FITS));
                found.extend(few.into_iter().map(|syzygy| spread(&places, syzygy)));
            }
            found
        })
    }
}

fn size<R: Ring>(vector: &[Poly<R>]) -> (Option<u64>, usize) {
    let degree = vector.iter().map(Poly::total_degree).max();
    (degree, vector.iter().map(Poly::term_count).sum())
}

/// The vectors that smaller ones do not generate.
///
/// A vector is a linear form in new variables, and a module is the part of degree 1 of an ideal.
fn prune<R: Ring>(ring: &PolyRing<R>, mut vectors: Vec<Vec<Poly<R>>>) -> Vec<Vec<Poly<R>>> {
    if vectors.len() < 2 {
        return vectors;
    }
    vectors.sort_by_key(|vector| size(vector));
    let (variables, rank) = (ring.variables().len(), vectors[0].len());
    let names = (0..variables + rank).map(|k| format!("#{k}"));
    let forms = PolyRing::new(ring.coefficients().clone(), names, TermOrder::degrevlex());
    let forms = forms.expect("distinct names");
    let weights = [vec![0; variables], vec![1; rank]].concat();
    let mut module = Buchberger::new(&forms, &[], weights, false);
    let control = Control::new();
    let meter = &mut Meter::new(&control);
    vectors.retain(|vector| {
        let form = forms.sum(vector.iter().enumerate().map(|(k, f)| {
            let unit = (0..rank).map(|j| u32::from(j == k));
            f.map_terms(&forms, |m, c| {
                (m.iter().copied().chain(unit.clone()).collect(), c.clone())
            })
        }));
        // An incomplete basis can only keep a vector that is not needed.
        let _ = module.run(Some(1), meter);
        module.reducer.load_poly(&form);
        let rest = module
            .reducer
            .reduce(Depth::All, meter)
            .expect(DEGREE_FITS)
            .poly;
        module.add_generator(&rest, 0);
        !rest.is_zero()
    });
    vectors
}
