//! Cofactors and syzygies, from a Gröbner basis of the vectors `(g_k, e_k)`.
//!
//! Every vector of that module is a polynomial of the ideal followed by its cofactors, and those
//! that start with zero are the syzygies. Cofactors are thus reduced modulo syzygies as they arise;
//! merely recorded along the way, their coefficients would grow exponentially over a ring.

use sagbi_poly::unstable::{Give, Take};
use sagbi_poly::{Monomial, Poly, PolyRing, TermOrder, TieBreak};
use sagbi_ring_traits::Ring;

use crate::buchberger::Buchberger;
use crate::facts::Members;
use crate::weights::check_degree;
use crate::{Division, Outcome, Stop};
use sagbi_control::unstable::{Meter, ascending};

pub(crate) type WithCofactors<R> = (Poly<R>, Vec<Poly<R>>);

/// Vectors of a value and one cofactor for each generator, as linear forms in further variables.
#[derive(Clone)]
pub(crate) struct FreeModule<R: Ring> {
    ring: PolyRing<R>,
    /// Its order puts the value first, and is that of `ring` within a coordinate.
    forms: PolyRing<R>,
    weights: Vec<u64>,
}

impl<R: Ring> FreeModule<R> {
    fn new(ring: &PolyRing<R>, generators: &[Poly<R>]) -> Self {
        let (n, tie_break) = (ring.variables().len(), ring.order().tie_break());
        let all = n + 1 + generators.len();
        let mut order = TermOrder::from(tie_break);
        if tie_break != TieBreak::Lex {
            // A cofactor counts with the degree of its product with the generator.
            let shifts = generators
                .iter()
                .map(|g| g.total_degree().min(1 << 30) as i64);
            order = order.weighted(vec![1; n].into_iter().chain([0]).chain(shifts));
        }
        for row in ring.order().weights().iter().rev() {
            order = order.weighted((0..all).map(|k| row.get(k).copied().unwrap_or(0)));
        }
        let order = order.weighted((0..all).map(|k| i64::from(k == n)));
        let names = (0..all).map(|k| format!("#{k}"));
        let forms = PolyRing::new(ring.coefficients().clone(), names, order);
        let grading = ring.grading().iter().map(|&w| w.into());
        Self {
            ring: ring.clone(),
            forms: forms.expect("distinct names, and the weights of a term order"),
            weights: grading
                .chain([0])
                .chain(generators.iter().map(Poly::degree))
                .collect(),
        }
    }

    fn span(&self, forms: &[Poly<R>]) -> Buchberger<R> {
        Buchberger::new(&self.forms, forms, &self.weights).of_module(self.ring.variables().len())
    }

    /// The vector with this value and no cofactors.
    pub(crate) fn form(&self, value: &Poly<R>) -> Result<Poly<R>, Stop> {
        check_degree(value.total_degree() + 1)?;
        Ok(value.map_terms(&self.forms, |monomial, c| {
            let mut longer = Monomial::one(self.weights.len());
            longer[..monomial.len()].copy_from_slice(&monomial);
            longer[monomial.len()] = 1;
            (longer, c.clone())
        }))
    }

    /// Whether a form that leads with this monomial has a value other than zero.
    pub(crate) fn has_value(&self, lead: &[u32]) -> bool {
        lead[self.ring.variables().len()] > 0
    }

    /// The value and the cofactors.
    fn split(&self, form: &Poly<R>) -> (Poly<R>, Vec<Poly<R>>) {
        let n = self.ring.variables().len();
        let mut terms = vec![Vec::new(); self.weights.len() - n];
        for (monomial, c) in form.terms() {
            let place = monomial[n..]
                .iter()
                .position(|&e| e > 0)
                .expect("a linear form");
            terms[place].push((Monomial::from(&monomial[..n]), c.clone()));
        }
        let mut entries: Vec<_> = terms
            .into_iter()
            .map(|terms| self.ring.sum_of_terms(terms))
            .collect();
        (entries.remove(0), entries)
    }

    /// Reads the remainder of a [`FreeModule::form`], whose cofactors tell what was added to the value.
    pub(crate) fn division(&self, remainder: &Poly<R>) -> Division<R> {
        let (remainder, added) = self.split(remainder);
        let cofactors = added.iter().map(|f| -f).collect();
        Division {
            cofactors,
            remainder,
        }
    }

    /// The cofactors of those `forms` that neither smaller ones nor the `known` generate.
    pub(crate) fn syzygies(
        &self,
        forms: &[Poly<R>],
        known: &[Poly<R>],
        meter: &mut Meter,
    ) -> Outcome<Vec<Vec<Poly<R>>>> {
        let mut span = self.span(known);
        let size = |form: &Poly<R>| (span.reducer.weights.poly_degree(form), form.term_count());
        let sizes: Vec<_> = forms.iter().map(size).collect();
        let order = ascending(forms.len(), &|j, k| sizes[j].cmp(&sizes[k]));
        let mut kept = Vec::new();
        let end = order.into_iter().try_for_each(|k| {
            let form = &forms[k];
            match span.run(Some(sizes[k].0), meter) {
                Err(Stop::MaxDegree) => {}
                end => end?,
            }
            if !span.reducer.normal_form(form, meter)?.is_zero() {
                span.add_generators(std::slice::from_ref(form));
                kept.push(self.split(form).1);
            }
            Ok(())
        });
        Outcome::new(kept, end)
    }
}

/// The construction for the vectors `(g_k, e_k)`.
#[derive(Clone)]
pub(crate) struct Lifting<R: Ring> {
    pub(crate) module: FreeModule<R>,
    pub(crate) graph: Buchberger<R>,
    /// The multiples of the modulus by each `e_k`.
    trivial: Vec<Poly<R>>,
}

impl<R: Ring> Lifting<R> {
    pub(crate) fn new(ring: &PolyRing<R>, generators: &[Poly<R>]) -> Result<Self, Stop> {
        Self::modulo(ring, generators, &[])
    }

    /// The same over the quotient by an ideal.
    pub(crate) fn modulo(
        ring: &PolyRing<R>,
        generators: &[Poly<R>],
        modulus: &[Poly<R>],
    ) -> Result<Self, Stop> {
        let (module, value) = (FreeModule::new(ring, generators), ring.variables().len());
        let (mut forms, mut trivial) = (Vec::new(), Vec::new());
        for g in modulus {
            forms.push(module.form(g)?);
            for place in value + 1..=value + generators.len() {
                trivial.push(
                    forms[forms.len() - 1].map_terms(&module.forms, |mut monomial, c| {
                        monomial.swap(value, place);
                        (monomial, c.clone())
                    }),
                );
            }
        }
        for (g, place) in generators.iter().zip(value + 1..) {
            forms.push(&module.form(g)? + &module.forms.variable(place));
        }
        Ok(Self {
            graph: module.span(&[&trivial[..], &forms].concat()),
            module,
            trivial,
        })
    }

    /// The vectors of the construction so far.
    pub(crate) fn members<'a, P: Give<'a, R>>(&self) -> Members<Vec<P>> {
        let Members { members, settled } = self.graph.members();
        let vector = |form| {
            let (value, cofactors) = self.module.split(form);
            P::owned([value].into_iter().chain(cofactors).collect())
        };
        let members = members.into_iter().map(vector).collect();
        Members { members, settled }
    }

    pub(crate) fn go_on_from<P: Take<R>>(&mut self, known: &Members<Vec<P>>) -> Option<()> {
        let FreeModule {
            ring,
            forms,
            weights,
        } = &self.module;
        let (n, mut members) = (ring.variables().len(), Vec::new());
        for entries in P::vectors(&known.members, weights.len() - n, ring)? {
            let placed = |(f, place): (&Poly<R>, usize)| {
                Some(
                    self.module
                        .form(f)
                        .ok()?
                        .map_terms(forms, |mut monomial, c| {
                            monomial.swap(n, place);
                            (monomial, c.clone())
                        }),
                )
            };
            members.push(
                forms.sum(
                    entries
                        .iter()
                        .zip(n..)
                        .map(placed)
                        .collect::<Option<Vec<_>>>()?,
                ),
            );
        }
        self.graph.go_on_from(members, known.settled);
        Some(())
    }

    pub(crate) fn basis(&mut self, meter: &mut Meter) -> Outcome<Vec<WithCofactors<R>>> {
        let basis = self.graph.basis(&|lead| self.module.has_value(lead), meter);
        basis.map(|basis| basis.iter().map(|form| self.module.split(form)).collect())
    }

    pub(crate) fn divide(&mut self, f: &Poly<R>, meter: &mut Meter) -> Result<Division<R>, Stop> {
        let remainder = self.graph.normal_form(&self.module.form(f)?, meter)?;
        Ok(self.module.division(&remainder))
    }

    pub(crate) fn syzygies(&mut self, meter: &mut Meter) -> Outcome<Vec<Vec<Poly<R>>>> {
        let forms = self
            .graph
            .basis(&|lead| !self.module.has_value(lead), meter);
        let stop = forms.stop();
        let few = self.module.syzygies(&forms.so_far(), &self.trivial, meter);
        let stop = few.stop().or(stop);
        Outcome::new(few.so_far(), stop.map_or(Ok(()), Err))
    }
}
