//! The questions about resolutions, graded parts and contractions.

use num_integer::gcd;
use sagbi::{Control, Outcome};
use sagbi_control::unstable::parallel;
use sagbi_poly::Poly;
use sagbi_sg_basis::Module;
use sagbi_syzygy_a::unstable::{Resolver, contract_with};
use sagbi_syzygy_a::{BettiTable, HilbertOptions};

use super::listed::Listed;
use super::questions::{bound, or_empty};
use super::rings::Supported;
use super::work::{UNBOUNDED, Work, guarded, take_up};
use crate::{Betti, Contraction, Counted, Error, Found, Hilbert, Key, Resolution, Steps};

/// The most degrees of generators that an answer lists one by one.
const MAX_SHIFTS: u64 = 10_000_000;

impl<R: Supported> Work<R> {
    fn steps(&self, table: &BettiTable, is_graded: bool) -> Steps {
        let (steps, betti, scale) = (table.steps().iter(), table.totals(), self.given.scale);
        let are_few = betti
            .iter()
            .try_fold(MAX_SHIFTS, |room, &count| room.checked_sub(count))
            .is_some();
        let pairs = steps
            .clone()
            .map(|step| step.iter().map(|(&degree, &count)| (degree / scale, count)));
        let each = |(degree, count): (u64, u64)| std::iter::repeat_n(degree, count as usize);
        let degrees = steps
            .flat_map(|step| step.keys().copied())
            .chain(self.given.algebra.iter().map(Poly::degree));
        Steps {
            shifts: (is_graded && are_few).then(|| {
                pairs
                    .clone()
                    .map(|step| step.flat_map(each).collect())
                    .collect()
            }),
            graded_betti: is_graded.then(|| pairs.map(Iterator::collect).collect()),
            unit: (degrees.fold(0, gcd) / scale).max(1),
            betti,
        }
    }

    pub(super) fn resolve(
        &mut self,
        length: usize,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        [Key::Algebra, Key::Ideal]
            .into_iter()
            .try_for_each(|key| self.given.limit_generators(key, "`resolve`"))?;
        let (is_of_quotient, mut resolver, stored) = (
            self.given.free.is_none(),
            self.resolver.take(),
            self.restored.resolution.clone(),
        );
        let found = self.with_ideal(UNBOUNDED, control, |ideal, _| {
            let work = ideal.work_mut();
            let resolver = resolver.get_or_insert_with(|| {
                let mut resolver = Resolver::new(work, is_of_quotient);
                stored
                    .iter()
                    .for_each(|facts| take_up(&mut resolver, facts));
                resolver
            });
            let found = resolver.run(work, length, control);
            let (end, found) = (found.end(), found.so_far());
            // A map needed the relations, so these are at hand.
            let known =
                Control::new().max_degree(control.degree_bound().filter(|_| work.is_graded()));
            let relations =
                (!found.maps.is_empty()).then(|| work.algebra_mut().relations(&known).so_far());
            Ok(Outcome::new(
                Some((found, relations.unwrap_or_default(), work.is_graded())),
                end,
            ))
        });
        self.resolver = resolver;
        Ok(or_empty(found)?.map(|found| {
            let (given, stem) = (
                &self.given,
                self.given
                    .names
                    .numbered(&self.given.notation.ring, 'e', 1)
                    .remove(0),
            );
            let (found, relations, is_graded) = found.unwrap_or_default();
            let named = |entries: &Vec<(usize, Poly<R>)>| {
                Vec::from_iter(
                    entries
                        .iter()
                        .map(|(j, f)| (*j, R::print(&given.named(f.clone())))),
                )
            };
            let generators = match is_of_quotient {
                true => Vec::from_iter(found.shifts.first().map(|_| "1".to_owned())),
                false => found
                    .generators
                    .iter()
                    .map(|&k| given.setting.module[k].name.clone())
                    .collect(),
            };
            let resolution = Resolution {
                length,
                steps: self.steps(&found.betti_table(), is_graded),
                ends: found.is_whole,
                generators,
                maps: found
                    .maps
                    .iter()
                    .map(|columns| parallel::map(columns, named))
                    .collect(),
                relations: relations
                    .into_iter()
                    .map(|p| R::print(&given.named(p)))
                    .collect(),
                stem: stem.trim_end_matches('1').to_owned(),
            };
            let entries = found
                .maps
                .into_iter()
                .flatten()
                .flatten()
                .map(|entry| given.named(entry.1));
            Listed::from(Found::Resolve(Box::new(resolution))).with("maps", entries)
        }))
    }

    pub(super) fn betti(&mut self, control: &Control) -> Result<Outcome<Listed>, Error> {
        self.given.limit_generators(Key::Algebra, "`betti`")?;
        let ring = self.given.notation.ring.coefficients();
        if !ring.is_field() {
            let cause = format!(
                "`betti` needs a field, and {ring} is none: ask over its field of fractions or modulo a prime"
            );
            return Err(self.given.problem.require(Key::Ring)?.error(cause));
        }
        let mut work = std::mem::take(&mut self.betti);
        let found = self.with_algebra(UNBOUNDED, control, |algebra, _| {
            Ok(work.run(algebra, control)?)
        });
        self.betti = work;
        Ok(or_empty(found)?.map(|found| {
            let betti = Betti {
                steps: self.steps(&found.table, true),
                dimension: found.dimension,
                depth: found.depth,
                cohen_macaulay: found.is_cohen_macaulay(),
                gorenstein: found.is_gorenstein(),
            };
            Found::Betti(betti).into()
        }))
    }

    /// The Hilbert function of the ideal or the module, or of the quotient by it.
    pub(super) fn hilbert_of_module(
        &mut self,
        counted: Counted,
        up_to: u64,
        whole: bool,
        control: &Control,
    ) -> Result<Outcome<Hilbert>, Error> {
        let options = HilbertOptions::up_to(up_to)
            .quotient(counted == Counted::Quotient)
            .whole_series(whole);
        let found = self.with_ideal(UNBOUNDED, control, |ideal, _| {
            Ok(sagbi_syzygy_a::hilbert(ideal, options, control)?
                .map(|found| (found.values, found.series, found.torsion)))
        });
        let ring = self.given.notation.ring.coefficients();
        Ok(or_empty(found)?.map(|(values, series, torsion)| Hilbert {
            of: Some(counted),
            torsion: torsion.map(|all| {
                all.iter()
                    .step_by(self.given.scale as usize)
                    .map(|factors| factors.iter().map(|d| ring.format(d)).collect())
                    .collect()
            }),
            ..self.hilbert_of(&values, series.as_ref())
        }))
    }

    /// The generators are listed by their `degree`.
    pub(super) fn contract(
        &mut self,
        degree: &dyn Fn(&Poly<R>) -> u64,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        self.given.require_ideal("`contract`")?;
        self.given.limit_generators(Key::Algebra, "`contract`")?;
        let (generators, mut image, stored) = (
            self.given.ideal.clone(),
            self.image.take(),
            self.restored.image.clone(),
        );
        let is_graded = generators.iter().all(Poly::is_homogeneous);
        let found = self.with_algebra(
            if is_graded { bound(control) } else { UNBOUNDED },
            control,
            |algebra, _| {
                if image.is_none() {
                    let own = image.insert(guarded(control, || {
                        Ok(algebra.modulo(generators, control)?)
                    })?);
                    stored.iter().for_each(|facts| take_up(own, facts));
                }
                Ok(contract_with(
                    algebra,
                    image.as_mut().expect("just made"),
                    control,
                ))
            },
        );
        self.image = image;
        Ok(or_empty(found)?.map(|mut list: Vec<Poly<R>>| {
            list.sort_by_cached_key(degree);
            let (generators, degrees) = (
                self.given.notation.print(&list),
                list.iter().map(degree).collect(),
            );
            Listed::from(Found::Contract(Contraction {
                generators,
                degrees,
            }))
            .with("generators", list)
        }))
    }
}
