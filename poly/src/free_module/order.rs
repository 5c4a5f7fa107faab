//! Orders on the terms `X^a e_j` of a free module.

use crate::{Monomial, TermOrder, TieBreak};

#[derive(Clone, Debug, PartialEq, Eq)]
enum Kind {
    TermFirst,
    PositionFirst,
    DegreeFirst,
    Schreyer(Vec<Monomial>),
}

/// An order on the terms `X^a e_j` of a [`FreeModule`](crate::FreeModule). Within one position it is the order of the
/// ring. Unless it is [`ascending`](Self::ascending), the first position is the largest.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct ModuleOrder {
    kind: Kind,
    pub(super) is_ascending: bool,
    pub(super) eliminated: usize,
}

impl ModuleOrder {
    fn of(kind: Kind) -> Self {
        Self {
            kind,
            is_ascending: false,
            eliminated: 0,
        }
    }

    /// Compares the monomials, and then the positions.
    #[doc(alias = "TOP")]
    pub fn term_first() -> Self {
        Self::of(Kind::TermFirst)
    }

    /// Compares the positions, and then the monomials.
    #[doc(alias = "POT")]
    pub fn position_first() -> Self {
        Self::of(Kind::PositionFirst)
    }

    /// As [`term_first`](Self::term_first), but where the ring compares total degrees, the shift of the position counts too.
    /// In degrevlex, the smaller shift and then the position decide before the variables do. No order is cheaper.
    pub fn degree_first() -> Self {
        Self::of(Kind::DegreeFirst)
    }

    /// Schreyer's order for one monomial `m_j` in each position. It compares the products `X^a m_j`, and then the positions.
    pub fn schreyer(monomials: impl IntoIterator<Item = Monomial>) -> Self {
        Self::of(Kind::Schreyer(monomials.into_iter().collect()))
    }

    /// This order with the last position as the largest.
    pub fn ascending(self) -> Self {
        Self {
            is_ascending: true,
            ..self
        }
    }

    /// This order with every term in the first `count` positions above all others.
    pub fn eliminating(self, count: usize) -> Self {
        Self {
            eliminated: count,
            ..self
        }
    }

    /// The monomials of Schreyer's order.
    pub(super) fn monomials(&self) -> Option<&[Monomial]> {
        match &self.kind {
            Kind::Schreyer(monomials) => Some(monomials),
            _ => None,
        }
    }

    /// The number of markers. The last three are `u`, `z` and `v`, and an elimination has `t` before them.
    pub(super) fn markers(&self) -> usize {
        3 + usize::from(self.eliminated > 0)
    }

    /// The order of the forms, for a ring with `n` variables in the order `own`.
    pub(super) fn of_forms(&self, own: &TermOrder, n: usize) -> TermOrder {
        let all = n + self.markers();
        let ones =
            |range: std::ops::Range<usize>| (0..all).map(move |x| i64::from(range.contains(&x)));
        let mut order = own.padded(self.markers());
        match self.kind {
            Kind::DegreeFirst => {}
            Kind::PositionFirst => order = order.weighted(ones(all - 3..all - 2)),
            // The tie-break would count the markers too early, so it is spelled out in rows. In lex they come last.
            Kind::TermFirst | Kind::Schreyer(_) => {
                let shortest = match own.tie_break() {
                    TieBreak::Lex => n + 1,
                    TieBreak::DegLex => n,
                    TieBreak::DegRevLex => 1,
                };
                let sums =
                    (shortest..=n).fold(TermOrder::lex(), |order, k| order.weighted(ones(0..k)));
                order = (order.weights().iter().rev())
                    .fold(sums, |order, row| order.weighted(row.clone()));
            }
        }
        match self.eliminated {
            0 => order,
            _ => order.weighted(ones(n..n + 1)),
        }
    }
}
