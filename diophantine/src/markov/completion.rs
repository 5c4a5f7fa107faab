//! Buchberger's algorithm for the binomials of one layer, degree by degree.

use super::basis::{Basis, Term, weigh};
use super::fibres::{Link, Rule, rules};
use super::layer::{Layer, weight};
use super::pairs::Chooser;
use super::reduce::{Reducer, Sink};
use crate::Stop;
use crate::int::Int;
use crate::matrix::Sparse;
use crate::word::{Abort, Word, or_widen};
use sagbi_control::unstable::{Arrange, Meter};
use std::collections::BTreeMap;

/// Generators for the ideal of a layer, from generators with the pivot inverted. They are minimal
/// unless there are ray variables.
pub(super) fn complete(
    layer: &Layer,
    generators: &[Sparse],
    meter: &mut Meter,
) -> Result<Vec<Sparse>, Stop> {
    finish(layer, generators, layer.has_ray_variables(), meter)
}

/// The whole Gröbner basis of a layer if `all`, else its minimal generators.
pub(super) fn finish(
    layer: &Layer,
    generators: &[Sparse],
    all: bool,
    meter: &mut Meter,
) -> Result<Vec<Sparse>, Stop> {
    if generators.is_empty() {
        return Ok(Vec::new());
    }
    or_widen(
        Completion::<i64>::run(layer, generators, all, meter),
        || Completion::<Int>::run(layer, generators, all, meter),
    )
}

/// Generators and critical pairs that can be reduced in parallel. Their degrees differ by less than the degree of any
/// outer variable, so no result can reduce another. Ray variables have degree zero, and if there are any, the same must
/// hold of the heights.
struct Batch<W> {
    generators: Vec<[Sink<W>; 2]>,
    pairs: Vec<[u32; 2]>,
}

struct Completion<'a, W> {
    layer: &'a Layer<'a>,
    basis: Basis<W>,
    /// For each binomial, whether a minimal generating set needs it.
    needed: Vec<bool>,
    queue: BTreeMap<(W, W), Batch<W>>,
    least_degree: W,
    least_height: Option<W>,
}

impl<'a, W: Word> Completion<'a, W> {
    fn run(
        layer: &'a Layer,
        generators: &[Sparse],
        all: bool,
        meter: &mut Meter,
    ) -> Result<Vec<Sparse>, Abort> {
        let basis = Basis::<W>::new(layer)?;
        let least = |weights: &[W]| weights.iter().filter(|w| **w > W::ZERO).min().cloned();
        let mut reducer = Reducer::new(layer.heights.len());
        let mut chooser = Chooser::new(&basis);
        let mut this = Self {
            layer,
            least_degree: least(&basis.degrees).unwrap_or(W::ONE),
            least_height: least(&basis.heights[..layer.first_outer])
                .filter(|_| layer.has_ray_variables()),
            basis,
            needed: Vec::new(),
            queue: BTreeMap::new(),
        };
        for vector in generators {
            meter.charge(20 + 2 * vector.len())?;
            this.enqueue(vector)?;
        }
        while let Some(((window, _), batch)) = this.queue.pop_first() {
            let first = this.basis.len();
            for rule in rules(&this.reduce(&batch, &mut reducer, meter)?) {
                this.insert(&rule, &mut reducer, meter)?;
            }
            this.pair_up(first, &mut chooser, meter)?;
            this.retire(first, &window, meter)?;
        }
        let kept = this
            .basis
            .live()
            .filter(|(i, _)| all || this.needed[*i as usize]);
        Ok(kept
            .map(|(i, _)| this.basis.vector(i, layer.pivot))
            .collect())
    }

    fn key(&self, degree: &W, height: &W) -> (W, W) {
        let height = self
            .least_height
            .as_ref()
            .map_or(W::ZERO, |least| height.over(least));
        (degree.over(&self.least_degree), height)
    }

    fn batch(&mut self, key: (W, W)) -> &mut Batch<W> {
        self.queue.entry(key).or_insert_with(|| Batch {
            generators: Vec::new(),
            pairs: Vec::new(),
        })
    }

    fn enqueue(&mut self, vector: &Sparse) -> Result<(), Abort> {
        if !self.layer.limits.iter().all(|limit| limit.admits(vector)) {
            return Ok(());
        }
        let degree = W::from_int(&weight(vector, self.layer.degrees))?;
        let height = W::from_int(&weight(vector, self.layer.heights))?;
        let mut sides = [0, 1].map(|_| Sink {
            terms: Vec::new(),
            height: W::ZERO,
            power: W::ZERO,
        });
        for (j, a) in vector {
            let (side, exponent) = (
                &mut sides[usize::from(a.is_negative())],
                W::from_int(&a.abs())?,
            );
            if Some(*j) == self.layer.pivot {
                side.power = exponent;
            } else {
                side.terms.push((*j as u32, exponent));
            }
        }
        self.batch(self.key(&degree, &height))
            .generators
            .push(sides);
        Ok(())
    }

    fn reduce(
        &self,
        batch: &Batch<W>,
        reducer: &mut Reducer<W>,
        meter: &mut Meter,
    ) -> Result<Vec<Link<W>>, Stop> {
        let count = batch.pairs.len() + batch.generators.len();
        meter.flat_map(count, reducer, |i, reducer, links, meter| {
            let sinks = match batch.pairs.get(i) {
                Some(&pair) => reducer.pair(&self.basis, pair, meter)?,
                None => reducer.binomial(
                    &self.basis,
                    batch.generators[i - batch.pairs.len()].each_ref(),
                    meter,
                )?,
            };
            if let Some(sinks) = sinks {
                links.push(Link {
                    sinks,
                    from_pair: i < batch.pairs.len(),
                });
                meter.charge(25)?;
            }
            Ok(())
        })
    }

    fn insert(
        &mut self,
        rule: &Rule<W>,
        reducer: &mut Reducer<W>,
        meter: &mut Meter,
    ) -> Result<(), Abort> {
        let pivot_height = self
            .layer
            .pivot
            .map_or(W::ONE, |pivot| self.basis.heights[pivot].clone());
        let gain =
            |lead: &Sink<W>, trail: &Sink<W>| lead.height.minus(&trail.height).over(&pivot_height);
        meter.charge(40)?;
        // With ray variables, a rule may have a common factor or yield to one just inserted.
        let lead = Sink {
            terms: rule.lead.terms.clone(),
            height: W::ZERO,
            power: W::ZERO,
        };
        let trail = Sink {
            terms: rule.trail.terms.clone(),
            height: W::ZERO,
            power: gain(rule.lead, rule.trail),
        };
        if let Some(mut sinks) = reducer.binomial(&self.basis, [&lead, &trail], meter)? {
            sinks.arrange_by(Sink::compare);
            let [trail, lead] = &sinks;
            self.basis
                .insert(&lead.terms, &trail.terms, gain(lead, trail))?;
            self.needed.push(rule.needed);
        }
        Ok(())
    }

    /// Queues the pairs of the binomials from `first` on.
    fn pair_up(
        &mut self,
        first: u32,
        chooser: &mut Chooser<W>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let basis = &self.basis;
        let count = (basis.len() - first) as usize;
        let pairs = meter.flat_map(count, chooser, |i, chooser, pairs, meter| {
            let new = first + i as u32;
            let binomial = &basis.binomials[new as usize];
            let steps = chooser.choose(basis, new, |old, quotient| {
                if self.is_within_limits(basis.lead(new), quotient) {
                    let degree = binomial.degree.plus(&weigh(quotient, &basis.degrees));
                    let height = binomial.height.plus(&weigh(quotient, &basis.heights));
                    pairs.push((self.key(&degree, &height), [old, new]));
                }
            });
            meter.charge(steps)
        })?;
        for (key, pair) in pairs {
            meter.charge(1)?;
            self.batch(key).pairs.push(pair);
        }
        Ok(())
    }

    /// With ray variables, a lead from `first` on may divide earlier ones of its own degree.
    fn retire(&mut self, first: u32, window: &W, meter: &mut Meter) -> Result<(), Stop> {
        let Some(least_height) = &self.least_height else {
            return Ok(());
        };
        for new in first..self.basis.len() {
            if self.basis.binomials[new as usize].height.plus(least_height) <= self.basis.tallest {
                meter.charge(
                    self.basis
                        .retire_multiples(new, &window.times(&self.least_degree))
                        / 3,
                )?;
            }
        }
        Ok(())
    }

    fn is_within_limits(&self, lead: &[Term<W>], quotient: &[Term<W>]) -> bool {
        self.layer.limits.iter().all(|limit| {
            let terms = lead.iter().chain(quotient);
            terms
                .map(|(v, e)| &e.to_int() * &limit.weights[*v as usize])
                .sum::<Int>()
                <= limit.bound
        })
    }
}
