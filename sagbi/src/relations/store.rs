//! The work on the relations, and on expressions by tag variables, in a checkpoint.

use sagbi_groebner_r::Ideal;
use sagbi_groebner_r::unstable::{load_ideal, store_ideal};
use sagbi_poly::unstable::{Sink, Source};
use sagbi_ring_traits::Ring;

use super::Presentation;
use super::kernels::{Purpose, Stages};
use super::saturation::Saturation;
use crate::Subalgebra;

impl<R: Ring> Presentation<R> {
    pub(crate) fn store(&self, sink: &mut dyn Sink<R>) {
        let running = || (self.kernels.iter()).chain(self.rough.iter().map(|work| &work.0));
        sink.count(running().count() + self.shelved.len());
        let running = running().map(|kernels| (kernels.stages(), &kernels.selection.kept));
        for (stages, kept) in running.chain(self.shelved.iter().map(|work| (work.0, &work.1))) {
            sink.optional(stages.purpose.length);
            sink.flag(stages.purpose.is_rough);
            sink.optional(stages.next);
            sink.flag(stages.is_whole);
            sink.polys(kept);
        }
        sink.flag(self.all.is_some());
        self.all.iter().for_each(|all| sink.polys(all));
        sink.flag(self.ideal.is_some());
        self.ideal.iter().for_each(|ideal| store_ideal(ideal, sink));
        sink.flag(self.elimination.is_some());
        self.elimination.iter().for_each(|work| work.store(sink));
        sink.flag(self.preimages.is_some());
        self.preimages.iter().for_each(|work| work.store(sink));
        sink.flag(self.saturation.is_some());
        self.saturation.iter().for_each(|work| work.store(sink));
    }

    pub(crate) fn load(algebra: &Subalgebra<R>, source: &mut dyn Source<R>) -> Option<Self> {
        let (ring, mut work) = (algebra.generator_ring(), Self::default());
        for _ in 0..source.number()? {
            let stages = Stages {
                purpose: Purpose {
                    length: source.optional()?,
                    is_rough: source.flag()?,
                },
                next: source.optional()?,
                is_whole: source.flag()?,
            };
            let kept = source.polys(ring)?;
            (work.shelved).push(
                kept.iter()
                    .all(|p| !p.is_zero())
                    .then_some((stages, kept))?,
            );
        }
        if source.flag()? {
            work.all = Some(source.polys(ring)?);
        }
        if source.flag()? {
            let ideal = Ideal::new(ring, work.all.clone()?);
            load_ideal(work.ideal.insert(ideal), source)?;
        }
        if source.flag()? {
            work.elimination(algebra).load(source)?;
        }
        if source.flag()? {
            work.preimages(algebra).load(source)?;
        }
        if source.flag()? {
            work.saturation = Some(Saturation::load(algebra, source)?);
        }
        Some(work)
    }
}
