//! The questions about an algebra of power series.

use sagbi::{Control, LocalBasis, Outcome, SeriesAlgebra};
use sagbi_poly::Poly;

use super::Question;
use super::listed::Listed;
use super::rings::Supported;
use super::work::Work;
use crate::format::combination;
use crate::{Basis, BasisOptions, Error, Found, Key, Membership, Term};

impl<R: Supported> Work<R> {
    pub(super) fn answer_locally(
        &mut self,
        question: &Question,
        control: &Control,
    ) -> Result<Outcome<Listed>, Error> {
        match *question {
            Question::Basis(BasisOptions {
                without: None,
                certificate: false,
            }) => Ok(self
                .series_algebra()?
                .basis(control)
                .map(|found| Found::Basis(printed(&found)).into())),
            Question::Member {
                elements,
                values,
                in_ideal: false,
                ..
            } => {
                let (elements, mut results, mut end) =
                    (self.elements(elements, values)?, Vec::new(), Ok(()));
                let algebra = self.series_algebra()?;
                for f in elements {
                    let found = algebra.contains(&f, control);
                    end = end.and(found.map(drop));
                    results.push(Membership {
                        member: found.ok(),
                        ..Membership::open(&f.into(), false)
                    });
                }
                Ok(Outcome::new(
                    Found::Member {
                        in_ideal: false,
                        in_field: false,
                        results,
                    }
                    .into(),
                    end,
                ))
            }
            _ => Err(self.refusal_of_local_order()),
        }
    }

    pub(super) fn refusal_of_local_order(&self) -> Error {
        let cause = "a local order gives the algebra of power series, which can be asked only for `basis` and `member`, without options";
        self.given.refusal(Key::Order, cause)
    }

    fn series_algebra(&mut self) -> Result<&mut SeriesAlgebra<R>, Error> {
        let given = &self.given;
        given.limit_exponents()?;
        Ok(match &mut self.series {
            Some(algebra) => algebra,
            none => {
                let order = given.local.as_ref().expect("a problem with a local order");
                let algebra = SeriesAlgebra::new(&given.notation.ring, order, &given.algebra);
                none.insert(algebra.map_err(|fault| {
                    given.refusal(Key::Order, format!("with a local order, {fault}"))
                })?)
            }
        })
    }
}

/// Each series begins with its leading term.
fn printed<R: Supported>(found: &LocalBasis<R>) -> Basis {
    let terms = |f: &Poly<R>| {
        let field = f.ring().coefficients();
        Vec::from_iter(f.terms().rev().map(|(m, c)| {
            (
                field.format(c),
                R::print(&f.ring().term(&m, field.one())),
                m,
            )
        }))
    };
    let mut basis = Basis {
        precision: found.precision,
        codimension: found.codimension,
        conductor: found.conductor,
        ..Basis::default()
    };
    for terms in found.elements.iter().map(terms) {
        let (coefficient, _, lead) = terms[0].clone();
        basis.leading_terms.push(Term {
            coefficient,
            exponents: lead.to_vec(),
            position: None,
        });
        basis.elements.push(combination(
            terms.into_iter().map(|(c, monomial, _)| (c, monomial)),
        ));
    }
    if found
        .elements
        .first()
        .is_some_and(|f| f.ring().variables().len() == 1)
    {
        basis.semigroup = Some(
            basis
                .leading_terms
                .iter()
                .map(|term| term.exponents[0])
                .collect(),
        );
    }
    basis
}
