//! Work on its way into a checkpoint. It is borrowed, as the last save is often made
//! when memory has run low.

use sagbi::internal::{Construction, Growing, State, completion};
use sagbi_poly::Poly;
use sagbi_sg_basis::internal::{IdealState, Work};

use super::bytes::Writer;
use super::{MAGIC, Reached, VERSION};
use crate::engine::rings::Supported;

/// The bytes that are gathered before they are handed on.
const BLOCK: usize = 64 << 10;

/// A [`State`] that does not own its polynomials.
pub(crate) struct View<'a, R: Supported> {
    basis: Vec<&'a Poly<R>>,
    pending: Vec<&'a Poly<R>>,
    next_degree: u64,
}

impl<'a, R: Supported> View<'a, R> {
    pub(crate) fn of_state(state: &'a State<R>) -> Self {
        Self {
            basis: state.basis.iter().collect(),
            pending: state.pending.iter().collect(),
            next_degree: state.next_degree,
        }
    }

    pub(crate) fn of<B: Growing<R>>(construction: &'a Construction<R, B>) -> Self {
        let mut basis = Vec::from_iter(construction.generators().map(|h| &h.poly));
        Self {
            pending: basis.split_off(construction.elements().len()),
            basis,
            next_degree: construction.next_degree(),
        }
    }
}

/// The same for an [`IdealState`].
pub(crate) struct IdealView<'a, R: Supported> {
    algebra: View<'a, R>,
    ideal: Option<View<'a, R>>,
}

impl<'a, R: Supported> IdealView<'a, R> {
    pub(crate) fn of_state(state: &'a IdealState<R>) -> Self {
        Self {
            algebra: View::of_state(&state.algebra),
            ideal: state.ideal.as_ref().map(View::of_state),
        }
    }

    pub(crate) fn of(work: &'a Work<R>) -> Self {
        let (algebra, module) = work.parts();
        Self {
            algebra: View::of(&completion(algebra).construction),
            ideal: module.map(|module| View::of(&module.construction)),
        }
    }
}

/// The constructions that have begun.
pub(crate) struct Snapshot<'a, R: Supported> {
    pub(crate) algebra: Option<Reached<View<'a, R>>>,
    pub(crate) ideal: Option<Reached<IdealView<'a, R>>>,
}

struct Encoder<'a> {
    writer: Writer,
    checksum: crc32fast::Hasher,
    emit: &'a mut dyn FnMut(&[u8]),
}

impl Encoder<'_> {
    fn flush(&mut self) {
        self.checksum.update(&self.writer.0);
        (self.emit)(&self.writer.0);
        self.writer.0.clear();
    }

    fn state<R: Supported>(&mut self, view: &View<R>) {
        for list in [&view.basis, &view.pending] {
            self.writer.number(list.len() as u64);
            for f in list {
                self.writer.polynomial(f);
                if self.writer.0.len() >= BLOCK {
                    self.flush();
                }
            }
        }
        self.writer.number(view.next_degree);
    }

    /// Writes whether there is an item, and hands it back.
    fn option<T>(&mut self, item: Option<T>) -> Option<T> {
        self.writer.number(item.is_some().into());
        item
    }
}

impl<R: Supported> Snapshot<'_, R> {
    pub(crate) const EMPTY: Self = Self {
        algebra: None,
        ideal: None,
    };

    /// Hands the bytes of the checkpoint to `emit`, a block at a time.
    pub(crate) fn encode(&self, identity: &[u8], emit: &mut dyn FnMut(&[u8])) {
        let mut out = Encoder {
            writer: Writer([&MAGIC[..], &VERSION.to_le_bytes()].concat()),
            checksum: crc32fast::Hasher::new(),
            emit,
        };
        out.writer.bytes(identity);
        if let Some(Reached { bound, work }) = out.option(self.algebra.as_ref()) {
            out.writer.number(*bound);
            out.state(work);
        }
        if let Some(Reached { bound, work }) = out.option(self.ideal.as_ref()) {
            out.writer.number(*bound);
            out.state(&work.algebra);
            if let Some(state) = out.option(work.ideal.as_ref()) {
                out.state(state);
            }
        }
        out.flush();
        (out.emit)(&out.checksum.finalize().to_le_bytes());
    }
}
