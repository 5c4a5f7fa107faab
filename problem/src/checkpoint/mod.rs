//! The work on a problem as bytes. docs/checkpoints.md describes the format.

pub(crate) mod bytes;
pub(crate) mod file;
pub(crate) mod further;
pub(crate) mod snapshot;
pub(crate) mod stored;

use sagbi::subduction::construction::State;
use sagbi_poly::{Poly, PolyRing};
use sagbi_sg_basis::unstable::IdealState;

use crate::Error;
use crate::engine::rings::Supported;
use bytes::{Reader, Writer};

const MAGIC: &[u8; 16] = b"sagbi checkpoint";
const VERSION: u32 = 2;

/// Work, and the highest degree bound under which any of it was done.
#[derive(Clone, Copy)]
pub(crate) struct Reached<T> {
    pub(crate) bound: u64,
    pub(crate) work: T,
}

impl<T> Reached<T> {
    pub(crate) fn map<'a, U>(&'a self, f: impl FnOnce(&'a T) -> U) -> Reached<U> {
        let (bound, work) = (self.bound, f(&self.work));
        Reached { bound, work }
    }
}

/// The work that a checkpoint held. Each state comes with the bytes of the [`further`] work.
pub(crate) struct Checkpoint<R: Supported> {
    pub(crate) algebra: Option<Reached<(State<R>, Vec<u8>)>>,
    pub(crate) ideal: Option<Reached<(IdealState<R>, Vec<u8>)>>,
    pub(crate) groebner: Option<Reached<Vec<u8>>>,
    /// Below these degrees the given generators of the algebra, and of the ideal, have passed the criterion.
    pub(crate) checked: [u64; 2],
}

/// What makes two problems the same. The degree bound and the spelling do not.
pub(crate) fn identity<R: Supported>(ring: &PolyRing<R>, lists: [&[Poly<R>]; 3]) -> Vec<u8> {
    let mut writer = Writer::default();
    writer.bytes(ring.to_string().as_bytes());
    writer.bytes(ring.order().to_string().as_bytes());
    writer.list(ring.grading(), |writer, &degree| {
        writer.number(degree.into())
    });
    lists
        .iter()
        .for_each(|list| writer.list(list, Writer::polynomial));
    writer.0
}

impl<R: Supported> Checkpoint<R> {
    pub(crate) const EMPTY: Self = Self {
        algebra: None,
        ideal: None,
        groebner: None,
        checked: [0; 2],
    };

    pub(crate) fn decode(bytes: &[u8], identity: &[u8], ring: &PolyRing<R>) -> Result<Self, Error> {
        let (version, mut reader) = body(bytes)?;
        if reader.bytes().ok_or_else(damaged)? != identity {
            return Err(Error::new("the checkpoint belongs to another problem"));
        }
        let checkpoint = Self::read(&mut reader, version, ring);
        checkpoint
            .filter(|_| reader.0.is_empty())
            .ok_or_else(damaged)
    }

    /// Version 1 has the states alone.
    fn read(reader: &mut Reader, version: u32, ring: &PolyRing<R>) -> Option<Self> {
        let further = |reader: &mut Reader| match version {
            1 => Some(Vec::new()),
            _ => further::read(reader),
        };
        let mut all = Self::EMPTY;
        all.algebra = reader.option(|reader| {
            let bound = reader.number()?;
            let work = (read_state(reader, ring)?, further(reader)?);
            Some(Reached { bound, work })
        })?;
        all.ideal = reader.option(|reader| {
            let (bound, algebra) = (reader.number()?, read_state(reader, ring)?);
            let ideal = reader.option(|reader| read_state(reader, ring))?;
            let work = (IdealState { algebra, ideal }, further(reader)?);
            Some(Reached { bound, work })
        })?;
        if version > 1 {
            all.groebner = reader.option(|reader| {
                let (bound, work) = (reader.number()?, further(reader)?);
                Some(Reached { bound, work })
            })?;
            all.checked = [reader.number()?, reader.number()?];
        }
        Some(all)
    }
}

fn damaged() -> Error {
    Error::new("the checkpoint is damaged")
}

/// The version and what lies between it and the checksum, if both are right.
fn body(bytes: &[u8]) -> Result<(u32, Reader<'_>), Error> {
    let rest = bytes.strip_prefix(MAGIC);
    let rest = rest.ok_or_else(|| Error::new("this is not a checkpoint, or it is damaged"))?;
    let (version, rest) = rest.split_first_chunk().ok_or_else(damaged)?;
    let (body, checksum) = rest.split_last_chunk().ok_or_else(damaged)?;
    if crc32fast::hash(&bytes[..bytes.len() - 4]).to_le_bytes() != *checksum {
        return Err(damaged());
    }
    match u32::from_le_bytes(*version) {
        version @ 1..=VERSION => Ok((version, Reader(body))),
        other => Err(Error::new(format!(
            "the checkpoint has version {other}, and this release reads versions up to {VERSION}"
        ))),
    }
}

fn read_state<R: Supported>(reader: &mut Reader, ring: &PolyRing<R>) -> Option<State<R>> {
    Some(State {
        basis: reader.list(|reader| reader.polynomial(ring))?,
        pending: reader.list(|reader| reader.polynomial(ring))?,
        next_degree: reader.number()?,
    })
}
