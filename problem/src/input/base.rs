//! The prime ring or finite field with which the name of a ring starts.

use sagbi_poly::unstable::{abridged, is_blank};
use sagbi_ring_traits::{Int, Integers, PrimeField, Ring, RingError};

use super::ring::{Base, integer};
use super::text::{enclosed, trim};
use crate::{Error, Text};

/// The base ends at a square bracket, or at a round one that starts with a name.
pub(super) fn end(ring: &str) -> usize {
    let ends = |&(k, c): &(usize, char)| {
        c == '['
            || c == '('
                && k > 0
                && trim(ring[k..].trim_start_matches('('))
                    .starts_with(|c: char| c.is_alphabetic() || c == '√')
                && !needs_size(trim(&ring[..k]))
    };
    ring.char_indices()
        .find(ends)
        .map_or(ring.len(), |(k, _)| k)
}

fn needs_size(name: &str) -> bool {
    let name = name.to_lowercase();
    name.ends_with('/') || name == "zmod" || is_field(&name)
}

fn is_field(name: &str) -> bool {
    matches!(
        name,
        "gf" | "f" | "ff" | "𝔽" | "finitefield" | "finitefieldofsize" | "galoisfield"
    )
}

/// The prime ring, and the degree over it.
pub(super) fn read(text: &Text, base: &str) -> Result<(Base, usize), Error> {
    let length = base.find(|c: char| !c.is_alphabetic() && c != ' ');
    let (name, rest) = base.split_at(length.unwrap_or(base.len()));
    let name = &*name.replace(' ', "").to_lowercase();
    // Sage and Oscar call a function, as in `Rationals()`.
    let rest = Some(trim(rest)).filter(|&rest| enclosed(rest) != Some(""));
    let rest = rest.unwrap_or_default();
    let size = match (name, rest) {
        ("zz" | "z" | "ℤ" | "integer" | "integers" | "integerring", "") => {
            return Ok((Base::Integers, 1));
        }
        // Singular names a field by its characteristic.
        ("qq" | "q" | "ℚ" | "rational" | "rationals" | "rationalfield", "") | ("", "0") => {
            return Ok((Base::Rationals, 1));
        }
        ("", _) if rest.parse::<u64>().is_ok() => rest,
        _ if (is_field(name) || matches!(name, "zmod" | "integers")) && !rest.is_empty() => {
            rest.trim_start_matches('_')
        }
        ("zz" | "z" | "ℤ", _) if rest.starts_with('/') => {
            let modulus = trim(&rest[1..]);
            let is_ring = |c| matches!(c, 'Z' | 'z' | 'ℤ' | '*') || is_blank(c);
            enclosed(modulus)
                .unwrap_or(modulus)
                .trim_end_matches(is_ring)
        }
        _ => {
            let cause = format!(
                "unknown ring `{}`; expected ZZ, QQ, GF(p), ZZ[i], ZZ[w]/(w^2 + 5), QQ[s, t], QQ(t) or the like",
                abridged(base)
            );
            return Err(text.error_at(base, cause));
        }
    };
    of_size(text, size, is_field(name))
}

/// The ring of this size: a prime, or for a ring that is called a field a power of one.
pub(super) fn of_size(text: &Text, size: &str, is_field: bool) -> Result<(Base, usize), Error> {
    let size = enclosed(size).unwrap_or(size);
    let number = match size.split_once(',') {
        Some((p, k)) => integer(text, &format!("({p})^({k})"))
            .map_err(|_| text.error_at(size, "expected a prime and a degree"))?,
        None => integer(text, size)?,
    };
    if number.is_negative() {
        return Err(text.error_at(size, "a prime is positive"));
    }
    let (p, degree) = if is_field {
        as_power(&number)
    } else {
        (number.clone(), 1)
    };
    let p = p.to_i64().map_or(u64::MAX, i64::unsigned_abs);
    match PrimeField::new(p) {
        Ok(_) => Ok((Base::Prime(p), degree)),
        Err(RingError::NotPrime(2..)) if is_field => {
            Err(text.error_at(size, format!("{number} is not a prime, nor a power of one")))
        }
        Err(RingError::NotPrime(2..)) => Err(text.error_at(
            size,
            format!(
                "{number} is not a prime; for ZZ/{number}, write `ring: ZZ` and `modulo: {number}`"
            ),
        )),
        Err(fault) => Err(text.error_at(size, fault)),
    }
}

/// The least number of which `n` is a power, and the exponent, if that could be the size of a field.
fn as_power(n: &Int) -> (Int, usize) {
    let exponents = (2..n.bits().min(2048) as u32)
        .rev()
        .filter(|_| n.bits() < 2048);
    let mut roots = exponents.map(|k| (Int::from(n.to_big().nth_root(k)), k));
    let exact = roots.find(|(root, k)| Integers.pow(root, (*k).into()) == *n);
    exact.map_or((n.clone(), 1), |(root, k)| (root, k as usize))
}
