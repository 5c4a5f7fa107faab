//! Fractions with powers of one denominator `d`. The plain algorithms work modulo `u*d - 1`.

use itertools::Itertools;
use sagbi_problem::{Answer, Found};

use super::{fraction, with_variable};
use crate::case::{Case, Draw};
use crate::interview::{Inquiry, Interview};
use crate::judge::require;
use crate::question::Question;
use crate::reference::{Checked, Doubt, Poly, times};

/// The highest power of `d` that is tried for a denominator.
const HIGHEST_POWER: u32 = 40;

/// A polynomial in `u` and the variables, as a fraction.
fn written(f: &Poly, below: &Poly) -> String {
    f.to_string().replace('u', &format!("(1/({below}))"))
}

/// A printed fraction as a polynomial in `u` and the variables.
fn lifted(text: &str, case: &Case, below: &Poly) -> Checked<String> {
    let f = fraction(below.ring(), text)?;
    let (mut above, u) = (
        f.numerator().clone(),
        case.ring.variable(below.ring().variables().len()),
    );
    for power in 0..HIGHEST_POWER {
        if let Some(whole) = above.exact_div(&f.denominator()) {
            return Ok((whole.moved_to(&case.ring) * u.pow(power)).to_string());
        }
        above = times(&above, below)?;
    }
    Err(Doubt::TooLong)
}

/// The answer that the problem modulo `u*d - 1` would have got.
fn translated(answer: &Answer, question: &Question, case: &Case, below: &Poly) -> Checked<Answer> {
    let mut answer = answer.clone();
    if let (Found::Member { results, .. }, Question::Member { elements, .. }) =
        (&mut answer.found, question)
    {
        for (result, f) in results.iter_mut().zip(elements) {
            let read = |text: &str| fraction(below.ring(), text);
            require!(
                read(&result.element)? == read(&written(f, below))?,
                "the result is about another element"
            );
            result.element = f.to_string();
        }
    }
    let texts: Vec<&mut String> = match &mut answer.found {
        Found::Syzygies { syzygies, .. } => syzygies.iter_mut().flatten().collect(),
        Found::Member { results, .. } => {
            let parts = results.iter_mut().flat_map(|result| {
                std::iter::once(&mut result.remainder).chain(result.cofactors.iter_mut().flatten())
            });
            parts.filter(|text| !text.is_empty()).collect()
        }
        _ => Vec::new(),
    };
    for text in texts {
        *text = lifted(text, case, below)?;
    }
    Ok(answer)
}

pub(super) fn audit(seed: u64, mut draw: Draw, plain: Case, steps: u64) -> Interview {
    let (small, ring) = (&plain.ring, with_variable(&plain.ring));
    let count = small.variables().len();
    let below = match draw.rng.u8(..3) {
        0 => small.product(small.all_variables()),
        1 => small.variable(0) + small.variable(count - 1).pow(draw.rng.u32(..3)),
        _ => small.variable(count - 1),
    };
    // In the characteristic 2 that sum may be zero.
    let below = if below.is_zero()
        || below.term_count() == 1 && !small.one().coefficients().eq(below.coefficients())
    {
        small.variable(0)
    } else {
        below
    };
    let over =
        |f: &Poly| f.moved_to(&ring) * ring.variable(count).pow(draw.rng.u32(..3).div_ceil(2));
    let algebra = Vec::from_iter(plain.algebra.iter().take(3).map(over));
    let case = Case {
        ideal: algebra.iter().take(2).cloned().collect(),
        algebra,
        modulo: vec![below.moved_to(&ring) * ring.variable(count) - ring.one()],
        ring: ring.clone(),
        ..plain.clone()
    };
    let list = |list: &[Poly]| list.iter().map(|f| written(f, &below)).join(", ");
    let (names, [algebra, ideal]) = (
        small.variables().join(", "),
        [&case.algebra, &case.ideal].map(|own| list(own)),
    );
    let text = format!(
        "ring: {}\nvariables: {names}\nalgebra: {{{algebra}}}\nideal: {{{ideal}}}\n",
        case.ring_name
    );
    let mut interview = Interview::new(seed, draw.in_ring(&ring), text, steps);
    for _ in 0..2 * crate::QUESTIONS_PER_PROBLEM {
        let question = Question::draw(&mut interview.draw, &case);
        let elements = match &question {
            Question::Member { elements, .. } => {
                elements.iter().map(|f| written(f, &below)).collect()
            }
            Question::Syzygies | Question::Relations { .. } | Question::Generators { .. } => {
                Vec::new()
            }
            _ => continue,
        };
        interview.check(&Inquiry {
            name: format!("{question:?}"),
            routes: question.routes(),
            is_bounded: false,
            ask: &|session, control| match question {
                Question::Member {
                    in_ideal,
                    expressed,
                    ..
                } => Question::member(session, &elements, [in_ideal, expressed], control),
                _ => question.ask(&case, session, control),
            },
            judge: &|answer| case.judge(&question, &translated(answer, &question, &case, &below)?),
        });
    }
    interview
}
