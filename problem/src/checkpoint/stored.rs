//! The problem that a checkpoint belongs to.

use sagbi_poly::PolyRing;

use super::bytes::Reader;
use super::{body, damaged};
use crate::engine::rings::{self, Supported};
use crate::{Error, Key, Problem};

/// The value of each key but `max-degree`, as it was understood when the checkpoint was saved.
pub fn stored_problem(checkpoint: &[u8]) -> Result<Vec<(Key, String)>, Error> {
    let mut identity = Reader(body(checkpoint)?.1.bytes().ok_or_else(damaged)?);
    let mut values = ring_keys(&mut identity).ok_or_else(damaged)?;
    let with = |problem: Problem, (key, value): &(Key, String)| problem.with(*key, &**value);
    let without_generators = Problem::new().with(Key::Algebra, "{}");
    let engine = rings::open(&values.iter().fold(without_generators, with))?;
    let lists = engine.stored_lists(identity.0).ok_or_else(damaged)?;
    values.extend(
        [Key::Algebra, Key::Ideal, Key::Modulo]
            .into_iter()
            .zip(lists),
    );
    Ok(values)
}

fn ring_keys(identity: &mut Reader) -> Option<Vec<(Key, String)>> {
    let ring = str::from_utf8(identity.bytes()?).ok()?;
    let (coefficients, variables) = ring.strip_suffix(']')?.rsplit_once('[')?;
    let order = str::from_utf8(identity.bytes()?).ok()?;
    let grading = identity.list(|reader| Some(reader.number()?.to_string()))?;
    Some(vec![
        (Key::Ring, coefficients.to_owned()),
        (Key::Variables, variables.to_owned()),
        (Key::Order, order.to_owned()),
        (Key::Grading, grading.join(", ")),
    ])
}

/// The three lists of polynomials that end the identity of a problem, as a problem file has them.
pub(crate) fn lists<R: Supported>(bytes: &[u8], ring: &PolyRing<R>) -> Option<[String; 3]> {
    let mut reader = Reader(bytes);
    let mut next = || {
        let list = reader.list(|reader| Some(reader.polynomial(ring)?.to_string()))?;
        Some(format!("{{{}}}", list.join(", ")))
    };
    Some([next()?, next()?, next()?])
}
