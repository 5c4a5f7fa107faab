//! Asks random questions about random problems, and holds each answer against a plain algorithm.
//!
//! One problem gets a sequence of questions in one session, so each meets the work that those before it left. Any of them
//! may have a degree bound, forced routes or a budget that cuts it short, or be cancelled in the middle of its arithmetic, and between two the work may pass through a
//! checkpoint. A seed fixes the problem and its questions.

mod case;
mod extended;
mod interview;
mod judge;
mod question;
mod reference;

use std::collections::BTreeSet;
use std::ops::Range;
use std::time::Duration;

use sagbi_problem::unstable::routes;
use sagbi_problem::{Answer, Control};
use sagbi_ring_traits::Ring;

pub use crate::case::RINGS;
use crate::case::{Case, Draw};
use crate::interview::{Inquiry, Interview};
use crate::question::Question;
use crate::reference::{Checked, Doubt, steps_left};

const QUESTIONS_PER_PROBLEM: usize = 10;
/// Steps do not count the work inside a ring of parameters, so a clock ends that. The check is then left out.
const LONGEST_CALL: Duration = Duration::from_secs(2);

/// What an audit found.
#[derive(Debug, Default)]
pub struct Report {
    /// The answers that were complete or reached their bound, and were confirmed.
    pub confirmed: u64,
    /// Those that a budget cut short, and were right as far as they went.
    pub cut_short: u64,
    /// Those on which the plain algorithm took too long.
    pub left_out: u64,
    /// For each wrong answer, the problem, the questions up to it, and the fault.
    pub wrong: Vec<String>,
    /// The routes that had a turn.
    pub routes: BTreeSet<&'static str>,
}

impl Report {
    /// Audits the problems with these seeds. A question gets at most so many steps, and so does its check.
    pub fn of(seeds: Range<u64>, steps: u64) -> Self {
        use rayon::prelude::*;
        // Each problem gets a pool of its own, so that it never waits for the work of another.
        let audit = |seed: u64| {
            let alone = || {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(1 + seed as usize % 7 / 6);
                (pool.build().expect("threads can be started"))
                    .install(|| Self::of_problem(seed, steps))
            };
            std::thread::scope(|scope| scope.spawn(alone).join().expect("panics are caught"))
        };
        seeds
            .into_par_iter()
            .map(audit)
            .reduce(Self::default, Self::and)
    }

    /// Both together.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        self.confirmed += other.confirmed;
        self.cut_short += other.cut_short;
        self.left_out += other.left_out;
        self.wrong.extend(other.wrong);
        self.routes.extend(other.routes);
        self
    }

    fn of_problem(seed: u64, steps: u64) -> Self {
        let (mut draw, mut case) = Draw::new(seed);
        if seed % 5 == 4 {
            return extended::audit(seed, draw, case, steps);
        }
        if seed % 7 == 3 {
            let (rank, count) = (draw.rng.usize(1..=2), draw.rng.usize(1..=3));
            (case.module, case.ideal) = (
                (0..count).map(|_| draw.vector(&case, rank)).collect(),
                Vec::new(),
            );
        }
        let mut question = Question::draw(&mut draw, &case);
        let mut interview = Interview::new(seed, draw, case.text(), steps);
        for _ in 0..QUESTIONS_PER_PROBLEM {
            interview.check(&Inquiry {
                name: format!("{question:?}"),
                routes: question.routes(),
                is_bounded: true,
                ask: &|session, control| question.ask(&case, session, control),
                judge: &|answer| {
                    case.judge(&question, answer)
                        .and_then(|()| is_as_if_alone(&case, &question, answer))
                },
            });
            // The same question again meets its own unfinished work.
            if !interview.draw.one_in(4) {
                question = Question::draw(&mut interview.draw, &case);
            }
        }
        interview.into_report()
    }
}

fn limited(steps: u64) -> Control {
    Control::new().budget(steps).timeout(LONGEST_CALL)
}

/// Over a principal ring a reduced basis is unique, so a fresh session must give the same one by its own routes.
fn is_as_if_alone(case: &Case, question: &Question, answer: &Answer) -> Checked {
    let is_principal = case.ring.coefficients().as_principal().is_some();
    let Some(basis) = answer
        .basis()
        .filter(|_| is_principal && answer.is_complete())
    else {
        return Ok(());
    };
    let alone = question
        .ask(case, &mut case.session(), &limited(steps_left()))
        .ok();
    match alone
        .as_ref()
        .filter(|alone| alone.is_complete())
        .and_then(Answer::basis)
    {
        Some(other) if other.elements != basis.elements => Err(Doubt::Wrong(format!(
            "a fresh session gives {:?}",
            other.elements
        ))),
        _ => Ok(()),
    }
}

/// Routes of one name are forced together, whatever their question.
pub fn route_names() -> BTreeSet<&'static str> {
    (routes().into_iter().flat_map(|(_, names)| names).copied()).collect()
}
