//! Colon ideals of packed monomials, whose generators are the critical pairs that must be reduced.

use super::{divides, excess, support};

/// A minimal generator of a [`Colon`].
struct Quotient {
    support: u64,
    position: usize,
    partner: usize,
    is_coprime: bool,
}

/// The minimal generators of `(earlier leads) : (new lead)`.
pub(crate) struct Colon {
    words: usize,
    all: Vec<u64>,
    minimal: Vec<Quotient>,
}

impl Colon {
    /// Each of the `earlier` leads comes with the number of its element.
    pub(crate) fn new<'a>(earlier: impl Iterator<Item = (&'a [u64], usize)>, lead: &[u64]) -> Self {
        let (words, mut all, mut minimal) = (lead.len(), Vec::new(), Vec::<Quotient>::new());
        for (old, partner) in earlier {
            let position = all.len();
            all.extend(old.iter().zip(lead).map(|(&a, &b)| excess(a, b)));
            let of = |q: &Quotient| &all[q.position..][..words];
            let quotient = &all[position..];
            let support = support(quotient);
            let is_below = |q: &Quotient| q.support & !support == 0 && divides(of(q), quotient);
            let is_coprime = || quotient.iter().zip(old).all(|(a, b)| a == b);
            if let Some(k) = minimal.iter().position(is_below) {
                let is_same = minimal[k].support == support && divides(quotient, of(&minimal[k]));
                minimal[k].is_coprime |= is_same && is_coprime();
                // What divided one quotient is likely to divide the next.
                minimal.swap(k / 2, k);
                all.truncate(position);
            } else {
                minimal.retain(|q| support & !q.support != 0 || !divides(quotient, of(q)));
                minimal.push(Quotient {
                    support,
                    position,
                    partner,
                    is_coprime: is_coprime(),
                });
            }
        }
        Self {
            words,
            all,
            minimal,
        }
    }

    /// Each generator, the element that gives it, and whether it is an earlier lead itself. In an ideal such a pair reduces to zero.
    pub(crate) fn generators(&self) -> impl Iterator<Item = (&[u64], usize, bool)> {
        (self.minimal.iter()).map(|q| {
            (
                &self.all[q.position..][..self.words],
                q.partner,
                q.is_coprime,
            )
        })
    }
}
