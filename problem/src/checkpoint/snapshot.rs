//! Work on its way into a checkpoint. It is borrowed where it can be, as the last save is often made
//! when memory has run low.

use std::borrow::Cow;

use sagbi::internal::{Algebra, Construction, Grading, State};
use sagbi_poly::Poly;
use sagbi_sg_basis::internal::IdealState;

use super::bytes::Writer;
use super::{MAGIC, Reached, VERSION};
use crate::engine::rings::Supported;

/// The bytes that are gathered before they are handed on.
const BLOCK: usize = 64 << 10;

/// A [`State`] that need not own its polynomials.
pub(crate) struct View<'a, R: Supported> {
    basis: Vec<Cow<'a, Poly<R>>>,
    pending: Vec<Cow<'a, Poly<R>>>,
    next_degree: u64,
}

impl<'a, R: Supported> View<'a, R> {
    pub(crate) fn of_state(state: &'a State<R>) -> Self {
        Self {
            basis: state.basis.iter().map(Cow::Borrowed).collect(),
            pending: state.pending.iter().map(Cow::Borrowed).collect(),
            next_degree: state.next_degree,
        }
    }

    pub(crate) fn of(construction: &'a Construction<R, Algebra<R>>) -> Self {
        if construction.grading() == Grading::Filtered {
            let state = construction.state();
            return Self {
                basis: state.basis.into_iter().map(Cow::Owned).collect(),
                pending: state.pending.into_iter().map(Cow::Owned).collect(),
                next_degree: state.next_degree,
            };
        }
        // The first degree that is not passed, bit by bit.
        let next_degree = (0..u64::BITS).rev().fold(0, |known, bit| {
            let tried = known | 1 << bit;
            if construction.has_passed(Some(tried - 1)) {
                tried
            } else {
                known
            }
        });
        let mut basis = Vec::from_iter(construction.generators().map(|h| Cow::Borrowed(&h.poly)));
        Self {
            pending: basis.split_off(construction.elements().len()),
            basis,
            next_degree,
        }
    }
}

/// The constructions that have begun.
pub(crate) struct Snapshot<'a, R: Supported> {
    pub(crate) algebra: Option<Reached<View<'a, R>>>,
    pub(crate) ideal: Option<Reached<Cow<'a, IdealState<R>>>>,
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
            out.state(&View::of_state(&work.algebra));
            if let Some(state) = out.option(work.ideal.as_ref()) {
                out.state(&View::of_state(state));
            }
        }
        out.flush();
        (out.emit)(&out.checksum.finalize().to_le_bytes());
    }
}
