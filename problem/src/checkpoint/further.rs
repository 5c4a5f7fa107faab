//! The work that each layer writes for itself. It stays as bytes until a question takes it up.

use sagbi_poly::unstable::{NumberSink, NumberSource, Sink, Source};
use sagbi_poly::{Poly, PolyRing};
use sagbi_ring_traits::Int;

use super::bytes::{Reader, Writer};
use crate::engine::rings::Supported;

/// The bytes that are gathered before they are handed on.
pub(super) const BLOCK: usize = 64 << 10;

/// Writes such work.
pub(crate) type Store<'a, R> = &'a dyn Fn(&mut dyn Sink<R>);

struct Blocks<'a, R> {
    ring: &'a R,
    writer: Writer,
    emit: &'a mut dyn FnMut(&[u8]),
}

impl<R> Blocks<'_, R> {
    fn writer(&mut self) -> &mut Writer {
        if self.writer.0.len() >= BLOCK {
            // Only whole blocks go, so that they are the same when the bytes are written again unread.
            let whole = self.writer.0.len() / BLOCK * BLOCK;
            (self.emit)(self.writer.0.drain(..whole).as_slice());
        }
        &mut self.writer
    }
}

impl<R> NumberSink for Blocks<'_, R> {
    fn number(&mut self, n: u64) {
        self.writer().number(n);
    }

    fn integer(&mut self, n: &Int) {
        self.writer().integer(n);
    }
}

impl<R: Supported> Sink<R> for Blocks<'_, R> {
    fn coefficient(&mut self, c: &R::Elem) {
        self.ring.write(c, self.writer());
    }

    fn poly(&mut self, f: &Poly<R>) {
        self.writer().polynomial(f);
    }
}

/// Hands what `store` writes to `emit`, a block at a time.
pub(super) fn write<R: Supported>(ring: &R, store: Store<R>, emit: &mut dyn FnMut(&[u8])) {
    let writer = Writer::default();
    let mut blocks = Blocks { ring, writer, emit };
    store(&mut blocks);
    (blocks.emit)(&blocks.writer.0);
}

/// The blocks up to an empty one, joined.
pub(super) fn read(reader: &mut Reader) -> Option<Vec<u8>> {
    let mut all = Vec::new();
    while let block @ [_, ..] = reader.bytes()? {
        all.extend_from_slice(block);
    }
    Some(all)
}

struct Stored<'a, R>(&'a R, Reader<'a>);

impl<R> NumberSource for Stored<'_, R> {
    fn number(&mut self) -> Option<u64> {
        self.1.number()
    }

    fn integer(&mut self) -> Option<Int> {
        self.1.integer()
    }
}

impl<R: Supported> Source<R> for Stored<'_, R> {
    fn coefficient(&mut self) -> Option<R::Elem> {
        self.0.read(&mut self.1)
    }

    fn poly(&mut self, ring: &PolyRing<R>) -> Option<Poly<R>> {
        self.1.polynomial(ring)
    }
}

/// Lets a layer take up its work. What it cannot read is left undone, which only a file that was changed along with
/// its checksum can cause.
pub(crate) fn take_up<R: Supported>(
    ring: &R,
    bytes: &[u8],
    load: &mut dyn FnMut(&mut dyn Source<R>) -> Option<()>,
) {
    if !bytes.is_empty() {
        let source = &mut Stored(ring, Reader(bytes));
        let is_whole = load(source).is_some() && source.1.0.is_empty();
        debug_assert!(is_whole, "stored work is read as it was written");
    }
}
