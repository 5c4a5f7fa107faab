//! Ideals of a ring of parameters, completed once and then asked many times.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHasher;
use sagbi_control::Outcome;
use sagbi_control::unstable::{Arrange, Meter, guarding};
use sagbi_poly::{Monomial, Poly};
use sagbi_ring_traits::Ring;

use super::arithmetic::watch_terms;
use super::{Parameters, or_abandon, times};
use crate::cofactors::{Cofactors, Lifting};
use crate::ideal::Ideal;

/// Each thread remembers recent ideals, in buckets by their monomials since coefficients have no
/// hash. A [`Completed`] is a function of its generators, so no answer depends on what is remembered.
const BUCKETS: usize = 128;
const BUCKET_SIZE: usize = 16;

thread_local! {
    static RECENT: RefCell<Vec<VecDeque<Rc<dyn Any>>>> = RefCell::new(vec![VecDeque::new(); BUCKETS]);
}

pub(super) struct Completed<R: Ring> {
    ring: Parameters<R>,
    generators: Vec<Poly<R>>,
    basis: OnceCell<Basis<R>>,
    lifted: OnceCell<Lifted<R>>,
    syzygies: OnceCell<Vec<Vec<Poly<R>>>>,
}

/// A Gröbner basis, with its leading monomials.
type Basis<R> = Vec<(Monomial, Poly<R>)>;

/// The completed [`Lifting`] of the essential generators, which smaller ones do not generate.
struct Lifted<R: Ring> {
    places: Vec<usize>,
    module: Cofactors<R>,
    basis: Basis<R>,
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
                    lifted: OnceCell::new(),
                    syzygies: OnceCell::new(),
                })
            });
            bucket.truncate(BUCKET_SIZE - 1);
            bucket.push_front(ideal.clone());
            ideal
        })
    }

    pub(super) fn basis(&self) -> &Basis<R> {
        self.basis.get_or_init(|| {
            let mut ideal = Ideal::new(self.ring.polynomials(), self.generators.clone());
            with_leads(ideal.basis(&guarding()))
        })
    }

    pub(super) fn remainder(&self, c: &Poly<R>) -> Poly<R> {
        normal_form(c.clone(), self.basis())
    }

    pub(super) fn contains(&self, c: &Poly<R>) -> bool {
        self.remainder(c).is_zero()
    }

    fn lifted(&self) -> &Lifted<R> {
        self.lifted.get_or_init(|| {
            let mut places: Vec<usize> = (0..self.generators.len()).collect();
            let size = |k: usize| {
                (
                    self.generators[k].total_degree(),
                    self.generators[k].term_count(),
                )
            };
            places.arrange_by(|&j, &k| size(j).cmp(&size(k)));
            let mut essential = Vec::new();
            places.retain(|&k| {
                let is_new = !self.ring.contains(&self.generators[k], &essential);
                essential.extend(is_new.then(|| self.generators[k].clone()));
                is_new
            });
            let mut lifting = or_abandon(Lifting::new(self.ring.polynomials(), &essential));
            let basis = lifting.graph.basis(&|_| true, &mut Meter::new(&guarding()));
            Lifted {
                places,
                module: lifting.module,
                basis: with_leads(basis),
            }
        })
    }

    /// Cofactors that are reduced modulo the syzygies, and the normal form.
    pub(super) fn reduce(&self, c: &Poly<R>) -> (Vec<Poly<R>>, Poly<R>) {
        let Lifted { module, basis, .. } = self.lifted();
        let form = or_abandon(module.form(c));
        let division = module.division(&normal_form(form, basis));
        (self.spread(division.cofactors), division.remainder)
    }

    /// Few generators of the syzygies of the essential generators, and one for each other generator.
    pub(super) fn syzygies(&self) -> &[Vec<Poly<R>>] {
        self.syzygies.get_or_init(|| {
            let Lifted {
                places,
                module,
                basis,
            } = self.lifted();
            let forms = basis.iter().filter(|(lead, _)| !module.has_value(lead));
            let forms: Vec<_> = forms.map(|(_, form)| form.clone()).collect();
            let few = or_abandon(
                module
                    .syzygies(&forms, &[], &mut Meter::new(&guarding()))
                    .complete(),
            );
            let mut found: Vec<_> = few.into_iter().map(|s| self.spread(s)).collect();
            for (k, generator) in self.generators.iter().enumerate() {
                if !places.contains(&k) {
                    let mut syzygy = self.reduce(&-generator).0;
                    syzygy[k] = self.ring.one();
                    found.push(syzygy);
                }
            }
            found
        })
    }

    /// Cofactors of all generators, from those of the essential ones.
    fn spread(&self, essential: Vec<Poly<R>>) -> Vec<Poly<R>> {
        let mut all = vec![self.ring.zero(); self.generators.len()];
        (self.lifted().places.iter().zip(essential)).for_each(|(&k, f)| all[k] = f);
        all
    }
}

/// The normal form of `f` modulo a Gröbner basis. Unlike a construction it keeps no state.
fn normal_form<R: Ring>(mut f: Poly<R>, basis: &[(Monomial, Poly<R>)]) -> Poly<R> {
    let ring = f.ring().clone();
    // So many leading terms are final.
    let mut done = 0;
    loop {
        watch_terms(f.term_count());
        let Some((monomial, c)) = f.terms().nth(done) else {
            return f;
        };
        let divisors: Vec<_> = (basis.iter())
            .filter_map(|(lead, g)| Some((monomial.quotient(lead)?, g)))
            .collect();
        let leads: Vec<_> = divisors
            .iter()
            .map(|(_, g)| g.coefficients()[0].clone())
            .collect();
        let (factors, remainder) = ring.coefficients().reduce(c, &leads);
        done += usize::from(!ring.coefficients().is_zero(&remainder));
        for ((shift, g), factor) in divisors.into_iter().zip(factors) {
            if !ring.coefficients().is_zero(&factor) {
                f = &f - &times(&ring.term(shift, factor), g);
            }
        }
    }
}

fn with_leads<R: Ring>(basis: Outcome<Vec<Poly<R>>>) -> Basis<R> {
    let basis = or_abandon(basis.complete()).into_iter();
    basis
        .filter_map(|g| Some((g.leading_monomial()?, g)))
        .collect()
}
