//! One session, asked a question after another under random limits.

use std::fmt::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use sagbi_control::unstable::{cancelled_in_arithmetic, guard};
use sagbi_problem::unstable::force;
use sagbi_problem::{Answer, Control, Error, Explanation, Format, Session, Stopped};

use crate::case::{Draw, session};
use crate::reference::{Checked, Doubt, start_check};
use crate::{Report, limited, route_names};

/// A question, and the way to check its answer.
pub(crate) struct Inquiry<'a> {
    pub(crate) name: String,
    /// The routes to its answer, of which one is forced at a time.
    pub(crate) routes: &'a [&'static str],
    /// Whether it may get a degree bound.
    pub(crate) is_bounded: bool,
    pub(crate) ask: &'a dyn Fn(&mut Session, &Control) -> Result<Answer, Error>,
    pub(crate) judge: &'a dyn Fn(&Answer) -> Checked,
}

/// The session of one problem, with what its answers have shown.
pub(crate) struct Interview {
    pub(crate) draw: Draw,
    pub(crate) session: Session,
    text: String,
    /// The most steps of a question, and of its check.
    steps: u64,
    log: String,
    explanation: Explanation,
    report: Report,
}

impl Interview {
    pub(crate) fn new(seed: u64, draw: Draw, text: String, steps: u64) -> Self {
        Self {
            draw,
            session: session(&text),
            log: format!("seed {seed}\n{text}"),
            text,
            steps,
            explanation: Explanation::new(),
            report: Report::default(),
        }
    }

    /// Asks and judges, unless an answer was wrong before.
    pub(crate) fn check(&mut self, inquiry: &Inquiry) {
        if !self.report.wrong.is_empty() {
            return;
        }
        let control = self.control(inquiry).explain_to(&self.explanation);
        let is_restored = self.draw.one_in(4);
        let _ = writeln!(
            self.log,
            "{}{}",
            inquiry.name,
            if is_restored {
                ", from a checkpoint"
            } else {
                ""
            }
        );
        let verdict = catch_unwind(AssertUnwindSafe(|| {
            if is_restored {
                let checkpoint =
                    std::mem::replace(&mut self.session, session(&self.text)).checkpoint();
                (self.session.restore(&checkpoint))
                    .map_err(|error| Doubt::Wrong(error.to_string()))?;
            }
            let answer = (inquiry.ask)(&mut self.session, &control);
            let answer = answer.map_err(|error| Doubt::Wrong(format!("refused: {error}")))?;
            start_check(self.steps);
            confirm(inquiry, &answer).map(|()| answer.stopped)
        }));
        match verdict.unwrap_or_else(|_| Err(Doubt::Wrong("a panic".to_owned()))) {
            Ok(None | Some(Stopped::MaxDegree)) => self.report.confirmed += 1,
            Ok(Some(_)) => self.report.cut_short += 1,
            Err(Doubt::TooLong) => self.report.left_out += 1,
            Err(Doubt::Wrong(reason)) => self
                .report
                .wrong
                .push(format!("{}wrong: {reason}", self.log)),
        }
    }

    pub(crate) fn into_report(mut self) -> Report {
        (self.report.routes).extend(self.explanation.routes().iter().map(|cost| cost.route));
        self.report
    }

    fn control(&mut self, inquiry: &Inquiry) -> Control {
        let (draw, log) = (&mut self.draw, &mut self.log);
        let steps = match draw.one_in(5) {
            true => 1 << draw.rng.u32(4..18),
            false => self.steps,
        };
        let bound = draw
            .rng
            .bool()
            .then(|| draw.rng.u64(..11))
            .filter(|_| inquiry.is_bounded);
        let rarity = [2, 2, 8, u32::MAX][draw.rng.usize(..4)];
        let mut routes = Vec::from_iter(route_names().into_iter().filter(|_| draw.one_in(rarity)));
        if !routes.is_empty() {
            routes.retain(|route| !inquiry.routes.contains(route));
            routes.extend(draw.rng.choice(inquiry.routes));
        }
        let _ = write!(
            log,
            "- budget {steps}, bound {bound:?}, routes [{}]: ",
            routes.join(",")
        );
        let control = force(limited(steps).max_degree(bound), &routes).expect("they are listed");
        if !draw.one_in(4) {
            return control;
        }
        let bits = draw.rng.u32(1..14);
        let calls = draw.rng.u64(..1 << bits);
        let _ = write!(log, "cancelled after {calls} operations: ");
        cancelled_in_arithmetic(control, calls)
    }
}

fn confirm(inquiry: &Inquiry, answer: &Answer) -> Checked {
    let verdict = guard(&limited(u64::MAX), || Ok((inquiry.judge)(answer)));
    verdict
        .unwrap_or(Err(Doubt::TooLong))
        .map_err(|doubt| match doubt {
            Doubt::Wrong(reason) => {
                let mut text = Vec::new();
                answer
                    .write(Format::Text, &mut text)
                    .expect("it writes to memory");
                Doubt::Wrong(format!("{reason}\n{}", String::from_utf8_lossy(&text)))
            }
            Doubt::TooLong => Doubt::TooLong,
        })
}
