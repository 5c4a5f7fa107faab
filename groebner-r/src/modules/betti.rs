//! The Betti numbers of a graded quotient of a polynomial ring over a field.
//!
//! They stay the same modulo a linear form that is no zero divisor, so the ring is first cut down by as many as keep its finest grading.
//! Then they are read off Schreyer's resolution. `docs/theory.md` has the proof.

use std::collections::BTreeMap;
use std::sync::Arc;

use sagbi_control::unstable::{grouped, guard};
use sagbi_control::{Control, Stop};
use sagbi_poly::unstable::scattered;
use sagbi_poly::{Monomial, MonomialIdeal, Numerator, Poly, PolyRing};
use sagbi_ring_traits::{Int, Ring};

use super::graded::{Context, Level};
use super::map::Map;

/// In characteristic 0, the coefficients of a general linear form are at most this. Longer ones would lengthen all entries of the resolution.
const GENERAL_COEFFICIENT: u64 = 7;

/// An ideal without linear leads, in some of the variables.
struct Cut<R: Ring> {
    variables: Vec<usize>,
    basis: Vec<Poly<R>>,
    /// That of the Hilbert series of the quotient.
    numerator: Numerator,
}

impl<R: Ring> Cut<R> {
    /// The same quotient as by `generators`, without the variables that they express by the others.
    fn new(
        ring: &PolyRing<R>,
        mut variables: Vec<usize>,
        generators: &[Poly<R>],
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut ideal = Level::of_ideal(&context(ring, &variables, generators), generators)?;
        ideal.run(None, control)?;
        let (linear, others): (Vec<_>, Vec<_>) = ideal
            .polynomials()
            .into_iter()
            .partition(|(lead, _)| lead.total_degree() == 1);
        variables.retain(|&x| linear.iter().all(|(lead, _)| lead[x] == 0));
        let (leads, basis): (Vec<Monomial>, _) = others.into_iter().unzip();
        let degrees = Vec::from_iter(ring.grading().iter().map(|&w| u64::from(w)));
        let numerator =
            MonomialIdeal::new(degrees.len(), leads).hilbert_numerator(&degrees, &0, control)?;
        Ok(Self {
            variables,
            basis,
            numerator,
        })
    }

    fn dimension(&self) -> usize {
        self.variables.len() - self.numerator.order_at_one()
    }

    /// Goes on modulo a linear form, if that is no zero divisor. Just then the numerator stays the same.
    fn try_form(&mut self, form: Poly<R>, control: &Control) -> Result<bool, Stop> {
        let (ring, generators) = (form.ring().clone(), [&self.basis[..], &[form]].concat());
        let smaller = Self::new(&ring, self.variables.clone(), &generators, control)?;
        let is_regular =
            smaller.numerator == self.numerator && smaller.variables.len() < self.variables.len();
        if is_regular {
            *self = smaller;
        }
        Ok(is_regular)
    }

    /// Cuts by single variables where it can, and else by general forms in the variables of one multidegree.
    fn shrink(&mut self, ring: &PolyRing<R>, control: &Control) -> Result<(), Stop> {
        let (context, field) = (
            context(ring, &self.variables, &self.basis),
            ring.coefficients(),
        );
        let mut classes = grouped(
            self.variables
                .iter()
                .map(|&x| ((ring.grading()[x], context.class_of(x)), x))
                .collect(),
        );
        classes.sort_by_key(|((degree, _), class)| {
            (*degree, std::cmp::Reverse(class[class.len() - 1]))
        });
        let has_residues = field
            .as_modular()
            .is_some_and(|modular| modular.characteristic() > 0);
        for (_, mut class) in classes {
            while let Some(&last) = class.last().filter(|_| self.dimension() > 0) {
                let term = |&x: &usize| {
                    let n = scattered(x, class.len());
                    let n = if has_residues {
                        n
                    } else {
                        1 + n % GENERAL_COEFFICIENT
                    };
                    ring.variable(x).scale(&field.integer(&Int::from(n)))
                };
                if !(self.try_form(ring.variable(last), control)?
                    || class.len() > 1
                        && self.try_form(ring.sum(class.iter().map(term)), control)?)
                {
                    break;
                }
                class.retain(|x| self.variables.contains(x));
            }
        }
        Ok(())
    }
}

fn context<R: Ring>(
    ring: &PolyRing<R>,
    variables: &[usize],
    generators: &[Poly<R>],
) -> Arc<Context<R>> {
    Arc::new(Context::free(
        ring,
        variables,
        generators,
        &Map::new(vec![0], Vec::new()),
    ))
}

/// The work on the Betti numbers, which can be stopped and continued.
#[derive(Clone, Debug)]
pub struct BettiNumbers<R: Ring> {
    /// The step of Schreyer's resolution at hand, unless it has ended.
    level: Option<Level<R>>,
    /// For each step so far and each degree, the number of generators and the rank of their constant entries.
    counts: Vec<BTreeMap<u64, (usize, usize)>>,
    /// Whether `counts` has the step at hand.
    is_counted: bool,
    /// The degrees of the variables that the relations express by the others.
    needless: Vec<u64>,
    dimension: usize,
}

impl<R: Ring> BettiNumbers<R> {
    /// The start, for the polynomial ring in these `variables` of `ring` modulo homogeneous `relations` of positive degree. The coefficients are a field.
    pub fn new(
        ring: &PolyRing<R>,
        variables: &[usize],
        relations: &[Poly<R>],
        control: &Control,
    ) -> Result<Self, Stop> {
        guard(control, || {
            let mut cut = Cut::new(ring, variables.to_vec(), relations, control)?;
            let needless = variables.iter().filter(|x| !cut.variables.contains(x));
            let (needless, dimension) = (
                needless.map(|&x| ring.grading()[x].into()).collect(),
                cut.dimension(),
            );
            cut.shrink(ring, control)?;
            let mut ideal =
                Level::of_ideal(&context(ring, &cut.variables, &cut.basis), &cut.basis)?;
            ideal.run(None, control)?;
            Ok(Self {
                level: Some(ideal.first_step()),
                counts: vec![[(0, (1, 0))].into()],
                is_counted: false,
                needless,
                dimension,
            })
        })
    }

    /// The Krull dimension of the quotient.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Finishes one more step. False if all are finished.
    pub fn advance(&mut self, control: &Control) -> Result<bool, Stop> {
        let Some(level) = &mut self.level else {
            return Ok(false);
        };
        if self.is_counted {
            level.next_step(control)?;
            self.is_counted = false;
        }
        let counts = guard(control, || level.counts(control))?;
        self.level.take_if(|_| counts.is_empty());
        self.counts.push(counts);
        self.is_counted = true;
        Ok(true)
    }

    /// For each finished step of the minimal resolution, the number of its generators in each degree. `None` if a step has 2^64 generators or more.
    pub fn steps(&self) -> Option<Vec<BTreeMap<u64, u64>>> {
        let minimal = |pair: &[BTreeMap<u64, (usize, usize)>]| {
            let left = |(&degree, &(all, rank)): (&u64, _)| {
                (
                    degree,
                    (all - rank - pair[1].get(&degree).map_or(0, |next| next.1)) as u64,
                )
            };
            BTreeMap::from_iter(pair[0].iter().map(left).filter(|(_, count)| *count > 0))
        };
        let mut steps = Vec::from_iter(self.counts.windows(2).map(minimal));
        // Each needless variable multiplies the resolution by its Koszul complex.
        for &own in &self.needless {
            steps.extend(self.level.is_none().then(BTreeMap::new));
            for k in (1..steps.len()).rev() {
                for (degree, count) in steps[k - 1].clone() {
                    let sum = steps[k].entry(degree + own).or_default();
                    *sum = sum.checked_add(count)?;
                }
            }
        }
        steps.retain(|step| !step.is_empty());
        let fits = |step: &BTreeMap<u64, u64>| {
            step.values()
                .try_fold(0, |sum: u64, &count| sum.checked_add(count))
                .is_some()
        };
        steps.iter().all(fits).then_some(steps)
    }
}
