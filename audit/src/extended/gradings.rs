//! Gradings by any integers. Without a bound, an answer is that of the problem without the grading. Ranks are those of
//! the power products.

use std::collections::BTreeMap;

use itertools::Itertools;
use sagbi_poly::{Monomial, PolyRing, TermOrder};
use sagbi_problem::{Answer, Found, Stopped};
use sagbi_ring_traits::{Int, Integers, Ring as _};

use super::{Span, with_variable};
use crate::case::{Case, Draw};
use crate::interview::{Inquiry, Interview};
use crate::judge::{misread, read_all, require};
use crate::question::Question;
use crate::reference::{Checked, Doubt, Poly, times};

/// Ranks are compared up to this degree.
const TOP: i64 = 5;

fn dot(a: &[i64], b: impl IntoIterator<Item = i64>) -> i64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

struct Graded {
    case: Case,
    rows: Vec<Vec<i64>>,
    heft: Vec<i64>,
}

impl Graded {
    /// Either a new variable alone has a degree, or the generators are cut down to forms for random rows.
    fn draw(draw: &mut Draw, mut case: Case) -> Self {
        let count = case.ring.variables().len();
        let mut this = Self {
            case: case.clone(),
            rows: Vec::new(),
            heft: Vec::new(),
        };
        if draw.rng.bool() {
            case.ring = with_variable(&case.ring);
            this.rows
                .push((0..=count).map(|x| i64::from(x == count)).collect());
            let power = |f: &Poly| {
                f.moved_to(&case.ring) * case.ring.variable(count).pow(1 + draw.rng.u32(..3) / 2)
            };
            case.algebra = case.algebra.iter().map(power).collect();
            case.modulo = case.modulo.iter().map(|f| f.moved_to(&case.ring)).collect();
        } else {
            let row = |_| (0..count).map(|_| draw.rng.i64(-1..=2)).collect();
            this.rows = (0..1 + usize::from(count > 1 && case.algebra.len().is_multiple_of(2)))
                .map(row)
                .collect();
            for f in case.algebra.iter_mut().chain(&mut case.modulo) {
                let degree = this.degree(f);
                *f = case.ring.sum_of_terms(
                    f.terms()
                        .filter(|(m, _)| this.of(m) == degree)
                        .map(|(m, c)| (m, c.clone())),
                );
            }
        }
        let product = |(f, g): (&Poly, &Poly)| if draw.rng.bool() { f * g } else { f.clone() };
        case.ideal = case
            .algebra
            .iter()
            .rev()
            .zip(&case.algebra)
            .take(2)
            .map(product)
            .collect();
        let ring = case
            .ring
            .clone()
            .with_grading(vec![1; case.ring.variables().len()])
            .expect("positive degrees");
        for f in case
            .algebra
            .iter_mut()
            .chain(&mut case.ideal)
            .chain(&mut case.modulo)
        {
            *f = f.moved_to(&ring);
        }
        Self {
            case: Case { ring, ..case },
            ..this
        }
    }

    fn of(&self, monomial: &Monomial) -> Vec<i64> {
        self.rows
            .iter()
            .map(|row| dot(row, monomial.iter().map(|&e| e.into())))
            .collect()
    }

    fn degree(&self, f: &Poly) -> Vec<i64> {
        f.leading_monomial()
            .map_or(vec![0; self.rows.len()], |lead| self.of(&lead))
    }

    /// The power products up to a degree under the heft, by their degrees.
    fn products(&self, top: i64) -> Checked<BTreeMap<Vec<i64>, Vec<Poly>>> {
        let mut all = vec![self.case.ring.one()];
        for f in self.case.algebra.iter().filter(|f| !f.is_constant()) {
            let mut next = 0;
            while let Some(g) = all.get(next) {
                if dot(&self.heft, self.degree(g)) + dot(&self.heft, self.degree(f)) <= top {
                    all.push(times(f, g)?);
                }
                next += 1;
            }
        }
        Ok(all
            .into_iter()
            .into_group_map_by(|f| self.degree(f))
            .into_iter()
            .collect())
    }

    fn ranks(&self) -> Checked<BTreeMap<Vec<i64>, usize>> {
        if !self.case.modulo.is_empty() && !self.case.ring.coefficients().is_field() {
            return Err(Doubt::TooLong);
        }
        let mut modulus = self.case.modulus()?.basis(None)?;
        modulus.iter_mut().for_each(|g| *g = g.normalized());
        let rank = |(degree, products): (_, Vec<Poly>)| {
            let mut span = Span {
                rows: Vec::new(),
                lead: &Poly::leading_monomial,
            };
            for f in products {
                span.add(fully_reduced(f, &modulus)?)?;
            }
            Ok((degree, span.rows.len()))
        };
        self.products(TOP)?.into_iter().map(rank).collect()
    }

    fn hilbert(&self, answer: &Answer) -> Checked {
        let (Found::Hilbert(found), ranks) = (&answer.found, self.ranks()?) else {
            return Err(Doubt::Wrong("the answer is to another question".to_owned()));
        };
        for (total, value) in (0..).zip(&found.values) {
            let rank: usize = ranks
                .iter()
                .filter(|(degree, _)| dot(&self.heft, degree.to_vec()) == total)
                .map(|(_, rank)| rank)
                .sum();
            require!(
                *value == rank.to_string(),
                "the rank in degree {total} is {rank}"
            );
        }
        if let (Some(at), Some(value)) = (&found.at, &found.value) {
            let rank = ranks.get(at).unwrap_or(&0);
            require!(
                *value == rank.to_string() || dot(&self.heft, at.clone()) > TOP,
                "the rank there is {rank}"
            );
        }
        let Some(series) = &found.multigraded_series else {
            return Ok(());
        };
        let ring = PolyRing::new(Integers, ["t1", "t2"], TermOrder::lex()).expect("two names");
        let start = ranks
            .iter()
            .map(|(degree, rank)| format!("{rank}*t1^{}*t2^{}", degree[0], degree[1]))
            .join(" + ");
        let text = format!("{series} - ({start})");
        let error = ring
            .parse_fraction(&text)
            .map_err(|fault| misread(&text, &fault))?;
        let least = |f: &sagbi_poly::Poly<Integers>| {
            f.terms()
                .map(|(m, _): (_, &Int)| dot(&self.heft, m.iter().map(|&e| e.into())))
                .min()
        };
        let orders = least(error.numerator()).zip(least(&error.denominator()));
        require!(
            orders.is_none_or(|(above, below)| above - below > TOP),
            "the multigraded series does not give the ranks"
        );
        Ok(())
    }

    /// A basis up to a bound has no element beyond it, and reduces each power product up to it.
    fn bounded_basis(&self, answer: &Answer) -> Checked {
        let (Some(bound), Some(basis), Some(Stopped::MaxDegree)) =
            (answer.problem.max_degree, answer.basis(), answer.stopped)
        else {
            return Ok(());
        };
        let basis = read_all(&self.case.ring, &basis.elements)?;
        require!(
            basis
                .iter()
                .all(|f| dot(&self.heft, self.degree(f)) <= bound as i64),
            "an element is beyond the bound"
        );
        let mut leads = self.case.leads(&basis, None)?;
        for products in self.products(bound as i64)?.into_values() {
            for f in [self.case.ring.sum(products.clone())]
                .iter()
                .chain(&products)
            {
                require!(leads.reduces_to_zero(f)?, "{f} does not reduce to zero");
            }
        }
        Ok(())
    }
}

/// The remainder in which no term is a multiple of the leading term of a monic Gröbner basis.
fn fully_reduced(mut f: Poly, modulus: &[Poly]) -> Checked<Poly> {
    loop {
        let step = |((m, c), g): ((Monomial, &_), &Poly)| {
            Some((
                f.ring()
                    .term(m.quotient(&g.leading_monomial()?)?, Clone::clone(c)),
                g.clone(),
            ))
        };
        let Some((term, g)) = f.terms().cartesian_product(modulus).find_map(step) else {
            return Ok(f);
        };
        f -= times(&term, &g)?;
    }
}

pub(super) fn audit(seed: u64, mut draw: Draw, case: Case, steps: u64) -> Interview {
    let mut graded = Graded::draw(&mut draw, case);
    let rows = graded
        .rows
        .iter()
        .map(|row| format!("({})", row.iter().join(", ")))
        .join(", ");
    let text = graded
        .case
        .text_with(&graded.case.ring.order().to_string(), &rows);
    let mut interview = Interview::new(seed, draw.in_ring(&graded.case.ring), text, steps);
    let setting = interview.session.setting();
    graded.heft = if setting.gradings.is_empty() {
        vec![1]
    } else {
        setting.heft.clone()
    };
    let (case, has_heft) = (&graded.case, !graded.heft.is_empty());
    let is_positive = case
        .algebra
        .iter()
        .all(|f| f.is_constant() || dot(&graded.heft, graded.degree(f)) > 0);
    for _ in 0..crate::QUESTIONS_PER_PROBLEM {
        let (kind, whole) = (interview.draw.rng.u8(..8), interview.draw.rng.bool());
        let at = (graded.rows.iter().map(|_| interview.draw.rng.i64(-1..4))).join(",");
        let question = Question::draw(&mut interview.draw, case);
        let plain = Inquiry {
            name: format!("{question:?}"),
            routes: question.routes(),
            is_bounded: false,
            ask: &|session, control| question.ask(case, session, control),
            judge: &|answer| case.judge(&question, answer),
        };
        let ranks = Inquiry {
            routes: &["enumeration", "series"],
            judge: &|answer| graded.hilbert(answer),
            name: format!("hilbert, at {at}"),
            ..plain
        };
        match (kind, &question) {
            _ if kind < 3 && !(has_heft && is_positive) => {}
            (0, _) => interview.check(&Inquiry {
                ask: &|session, control| session.hilbert_at(&*at, control),
                ..ranks
            }),
            (1, _) if whole => interview.check(&Inquiry {
                ask: &|session, control| session.hilbert_with_series(TOP as u64, control),
                ..ranks
            }),
            (1, _) => interview.check(&Inquiry {
                ask: &|session, control| session.hilbert(TOP as u64, control),
                ..ranks
            }),
            (2, _) => interview.check(&Inquiry {
                name: "basis".to_owned(),
                is_bounded: true,
                ask: &|session, control| session.basis(control),
                judge: &|answer| graded.bounded_basis(answer),
                ..plain
            }),
            // Their answers hold degrees, or they need a second problem with this grading.
            (
                _,
                Question::Hilbert { .. }
                | Question::Betti
                | Question::Resolve { .. }
                | Question::Contract
                | Question::Intersect(_),
            ) => {}
            _ => interview.check(&plain),
        }
    }
    interview
}
