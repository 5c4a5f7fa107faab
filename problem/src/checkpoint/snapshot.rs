//! Work on its way into a checkpoint. It is borrowed, as the last save is often made
//! when memory has run low.

use sagbi::Subalgebra;
use sagbi::subduction::construction::{Construction, Growing, State};
use sagbi::unstable::{completion, store_further};
use sagbi_groebner_r::unstable::store_ideal;
use sagbi_poly::Poly;
use sagbi_sg_basis::unstable::Work;

use super::bytes::Writer;
use super::further::{self, BLOCK, Store};
use super::{Checkpoint, MAGIC, Reached, VERSION};
use crate::engine::rings::Supported;

/// The constructions that a session has taken up or begun.
pub(crate) struct Snapshot<'a, R: Supported> {
    pub(crate) algebra: Option<Reached<&'a Subalgebra<R>>>,
    pub(crate) ideal: Option<Reached<&'a Work<R>>>,
    pub(crate) groebner: Option<Reached<&'a sagbi_groebner_r::Ideal<R>>>,
}

struct Encoder<'a> {
    writer: Writer,
    checksum: crc32fast::Hasher,
    emit: &'a mut dyn FnMut(&[u8]),
}

impl Encoder<'_> {
    /// Hands on what is written, if it is at least so long.
    fn flush(&mut self, least: usize) {
        if self.writer.0.len() >= least {
            self.checksum.update(&self.writer.0);
            (self.emit)(&self.writer.0);
            self.writer.0.clear();
        }
    }

    fn lists<R: Supported>(&mut self, lists: [&[&Poly<R>]; 2], next_degree: u64) {
        for list in lists {
            self.writer.number(list.len() as u64);
            for f in list {
                self.writer.polynomial(f);
                self.flush(BLOCK);
            }
        }
        self.writer.number(next_degree);
    }

    fn state<R: Supported>(&mut self, state: &State<R>) {
        let all = Vec::from_iter(state.polys());
        self.lists(all.split_at(state.basis.len()).into(), state.next_degree);
    }

    fn construction<R: Supported, B: Growing<R>>(&mut self, work: &Construction<R, B>) {
        let all = Vec::from_iter(work.generators().map(|h| &h.poly));
        self.lists(
            all.split_at(work.elements().len()).into(),
            work.next_degree(),
        );
    }

    fn blocks(&mut self, bytes: &[u8]) {
        for block in bytes.chunks(BLOCK) {
            self.writer.bytes(block);
            self.flush(BLOCK);
        }
    }

    fn further<R: Supported>(&mut self, ring: &R, store: Store<R>) {
        further::write(ring, store, &mut |bytes| self.blocks(bytes));
        self.writer.bytes(&[]);
    }

    fn unread(&mut self, further: &[u8]) {
        self.blocks(further);
        self.writer.bytes(&[]);
    }

    /// Writes that there is work, and its bound.
    fn begin<'a, T>(&mut self, reached: &'a Reached<T>) -> &'a T {
        self.writer.number(1);
        self.writer.number(reached.bound);
        &reached.work
    }
}

impl<R: Supported> Snapshot<'_, R> {
    pub(crate) const EMPTY: Self = Self {
        algebra: None,
        ideal: None,
        groebner: None,
    };

    /// Hands the bytes of the checkpoint to `emit`, a block at a time. `rest` has the work that was not taken up.
    pub(crate) fn encode(
        &self,
        (ring, identity): (&R, &[u8]),
        rest: &Checkpoint<R>,
        emit: &mut dyn FnMut(&[u8]),
    ) {
        let mut out = Encoder {
            writer: Writer([&MAGIC[..], &VERSION.to_le_bytes()].concat()),
            checksum: crc32fast::Hasher::new(),
            emit,
        };
        out.writer.bytes(identity);
        if let Some(reached) = &self.algebra {
            let algebra = *out.begin(reached);
            out.construction(&completion(algebra).construction);
            out.further(ring, &|sink| store_further(algebra, sink));
        } else if let Some(reached) = &rest.algebra {
            let (state, further) = out.begin(reached);
            out.state(state);
            out.unread(further);
        } else {
            out.writer.number(0);
        }
        if let Some(reached) = &self.ideal {
            let work = *out.begin(reached);
            let (algebra, module) = work.parts();
            out.construction(&completion(algebra).construction);
            out.writer.number(module.is_some().into());
            module
                .iter()
                .for_each(|m| out.construction(&m.construction));
            out.further(ring, &|sink| work.store_further(sink));
        } else if let Some(reached) = &rest.ideal {
            let (state, further) = out.begin(reached);
            out.state(&state.algebra);
            out.writer.number(state.ideal.is_some().into());
            state.ideal.iter().for_each(|state| out.state(state));
            out.unread(further);
        } else {
            out.writer.number(0);
        }
        if let Some(reached) = &self.groebner {
            let ideal = *out.begin(reached);
            out.further(ring, &|sink| store_ideal(ideal, sink));
        } else if let Some(reached) = &rest.groebner {
            let further = out.begin(reached);
            out.unread(further);
        } else {
            out.writer.number(0);
        }
        rest.checked
            .iter()
            .for_each(|&degree| out.writer.number(degree));
        out.flush(0);
        (out.emit)(&out.checksum.finalize().to_le_bytes());
    }
}
