//! The work on a module in a checkpoint.
//!
//! Left out is what is cheap to make again: the coordinates of monomials, and reducers that are mere shifts.

use std::sync::Arc;

use sagbi_poly::unstable::{NumberSink, NumberSource};
use sagbi_ring_traits::Ring;

use super::closure::Closure;
use super::frame::{Frame, Level};
use super::groebner::Groebner;
use super::ideals::Lead;
use super::reducers::{Reducers, Version};
use super::vector::Vector;

/// A sink that also takes scalars.
pub(super) struct Writer<'a, K: ?Sized, E> {
    pub(super) sink: &'a mut K,
    pub(super) scalar: fn(&mut K, &E),
}

/// A source that also gives them.
pub(super) struct Reader<'a, K: ?Sized, S: Ring> {
    pub(super) source: &'a mut K,
    pub(super) scalar: fn(&mut K, &S) -> Option<S::Elem>,
}

impl<K: NumberSink + ?Sized, E> Writer<'_, K, E> {
    fn level(&mut self, (degree, sugar): Level) {
        self.sink.number(degree);
        self.sink.number(sugar);
    }

    fn vector(&mut self, vector: &Vector<E>) {
        self.sink.count(vector.columns.len());
        self.sink.exponents(&vector.columns);
        (vector.values.iter()).for_each(|c| (self.scalar)(self.sink, c));
    }

    fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        let items = items.into_iter();
        self.sink.count(items.len());
        items.for_each(|item| write(self, item));
    }
}

impl<K: NumberSource + ?Sized, S: Ring> Reader<'_, K, S> {
    fn level(&mut self) -> Option<Level> {
        Some((self.source.number()?, self.source.number()?))
    }

    fn column(&mut self, frame: &Frame) -> Option<u32> {
        Some(self.source.index(frame.table.len())? as u32)
    }

    fn vector(&mut self, Reducers { ring, frame, .. }: &Reducers<S>) -> Option<Vector<S::Elem>> {
        let columns = self.list(|reader| reader.column(frame))?;
        let values = columns.iter().map(|_| (self.scalar)(self.source, ring));
        let values = values.collect::<Option<_>>()?;
        Some(Vector::new(ring, columns, values))
    }

    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.source.number()?).map(|_| read(self)).collect()
    }
}

impl<S: Ring> Closure<S> {
    pub(super) fn store<K: NumberSink + ?Sized>(&self, out: &mut Writer<K, S::Elem>) {
        self.basis.store(out);
        out.level(self.reached);
        out.list(&self.members, |out, members| {
            out.list(members, |out, exponents| out.sink.exponents(exponents));
        });
        out.list(&self.waiting, |out, (multiple, (vector, generator))| {
            out.level(multiple.0);
            out.sink.count(multiple.1);
            out.sink.exponents(&multiple.2);
            out.vector(vector);
            out.sink.optional(generator.map(|k| k as u64));
        });
    }

    /// Takes up the stored work on the same module, before any of its own.
    pub(super) fn load<K: NumberSource + ?Sized>(&mut self, from: &mut Reader<K, S>) -> Option<()> {
        let count = self.expansion.generators.len();
        let exponents = |from: &mut Reader<K, S>| Some(from.source.exponents(count)?[..].into());
        self.basis.load(from)?;
        self.reached = from.level()?;
        self.members = from.list(|from| from.list(exponents))?;
        for _ in 0..from.source.number()? {
            let (level, given) = (from.level()?, from.source.index(self.members.len())?);
            let multiple = (level, given, exponents(from)?);
            let vector = Arc::new(from.vector(&self.basis.reducers)?);
            let generator = match from.source.flag()? {
                true => Some(from.source.index(count)?),
                false => None,
            };
            self.waiting.insert(multiple, (vector, generator));
        }
        Some(())
    }
}

impl<S: Ring> Groebner<S> {
    fn store<K: NumberSink + ?Sized>(&self, out: &mut Writer<K, S::Elem>) {
        self.reducers.store(out);
        out.level(self.level);
        out.sink.flag(self.reducers.open.is_some());
        out.list(&self.paired, |out, &count| out.sink.count(count));
        out.list(&self.critical, |out, &(level, column)| {
            out.level(level);
            out.sink.number(column.into());
        });
        out.list(&self.pending, Writer::vector);
    }

    fn load<K: NumberSource + ?Sized>(&mut self, from: &mut Reader<K, S>) -> Option<()> {
        self.reducers.load(from)?;
        self.level = from.level()?;
        self.reducers.open = from.source.flag()?.then_some(self.level);
        self.paired = from.list(|from| from.source.index(usize::MAX))?;
        for _ in 0..from.source.number()? {
            (self.critical).insert((from.level()?, from.column(&self.reducers.frame)?));
        }
        self.pending = from.list(|from| from.vector(&self.reducers))?;
        Some(())
    }
}

impl<S: Ring> Reducers<S> {
    fn store<K: NumberSink + ?Sized>(&self, out: &mut Writer<K, S::Elem>) {
        out.list(0..self.frame.table.len() as u32, |out, column| {
            out.sink.exponents(self.frame.monomial(column));
        });
        let leads = Vec::from_iter(self.leads.leads.iter().flatten());
        out.list(leads, |out, lead| {
            out.sink.number(lead.column.into());
            out.sink.number(lead.padding);
            (out.scalar)(out.sink, self.leads.generator(lead.ideal));
        });
        let is_costly = |version: &&Version<_>| version.is_own || version.reduced.is_some();
        let versions = Vec::from_iter(self.versions.iter().flatten().filter(is_costly));
        out.list(versions, |out, version| {
            out.vector(&version.vector);
            out.sink.number(version.sugar);
            out.sink.flag(version.is_own);
            out.sink.flag(self.is_current(version));
        });
    }

    fn load<K: NumberSource + ?Sized>(&mut self, from: &mut Reader<K, S>) -> Option<()> {
        for column in 0..from.source.number()? {
            let monomial = from.source.exponents(self.frame.shape.position() + 4)?;
            let position = monomial[self.frame.shape.position()] as usize;
            self.frame.shape.positions.get(position)?;
            let found = self.frame.locate(monomial[..].into()).ok()?;
            (u64::from(found) == column).then_some(())?;
        }
        for _ in 0..from.source.number()? {
            let lead = Lead {
                column: from.column(&self.frame)?,
                padding: from.source.number()?,
                ideal: self.leads.ideal(&(from.scalar)(from.source, &self.ring)?),
            };
            self.leads.push(&self.frame, lead);
            self.found += 1;
        }
        for _ in 0..from.source.number()? {
            let (vector, sugar) = (from.vector(self)?, from.source.number()?);
            let column = *vector.columns.first()?;
            let version = Version {
                sugar,
                ideal: self.leads.ideal(&vector.values[0]),
                vector: Arc::new(vector),
                is_own: from.source.flag()?,
                reduced: from.source.flag()?.then_some((sugar, self.found)),
            };
            self.insert(column, version);
        }
        Some(())
    }
}
