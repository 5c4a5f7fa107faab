//! Which routes ran, and what each cost.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A record of the routes that ran under [`Control::explain_to`](crate::Control::explain_to).
/// Clones share one record. It prints as a table.
#[derive(Clone, Debug, Default)]
pub struct Explanation(Arc<Mutex<Vec<RouteCost>>>);

/// All turns of one route. Its cost includes that of the questions which it asked in its turn.
///
/// The names are for people, and another release may have other routes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct RouteCost {
    /// What was asked, such as `critical monomials`.
    pub question: &'static str,
    /// The method, such as `markov-basis`.
    pub route: &'static str,
    /// How often it ran.
    pub turns: u64,
    /// How often it gave the answer.
    pub answers: u64,
    /// The work that it was charged, as [`Control::budget`](crate::Control::budget) counts it.
    pub steps: u64,
    /// The time that it took, which never decides anything.
    pub time: Duration,
}

impl Explanation {
    /// An empty record.
    pub fn new() -> Self {
        Self::default()
    }

    /// The routes that ran so far, ascending by question and name.
    pub fn routes(&self) -> Vec<RouteCost> {
        self.costs().clone()
    }

    pub(crate) fn add(&self, turn: RouteCost) {
        let mut costs = self.costs();
        let key = |cost: &RouteCost| (cost.question, cost.route);
        match costs.binary_search_by_key(&key(&turn), key) {
            Err(place) => costs.insert(place, turn),
            Ok(place) => {
                let sum = &mut costs[place];
                sum.turns += turn.turns;
                sum.answers += turn.answers;
                sum.steps = sum.steps.saturating_add(turn.steps);
                sum.time += turn.time;
            }
        }
    }

    fn costs(&self) -> MutexGuard<'_, Vec<RouteCost>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = |[question, route, turns, answers, steps, time]: [&dyn fmt::Display; 6]| {
            writeln!(
                f,
                "{question:<20} {route:<18} {turns:>7} {answers:>7} {steps:>13} {time:>8}"
            )
        };
        row([
            &"question",
            &"route",
            &"turns",
            &"answers",
            &"steps",
            &"seconds",
        ])?;
        self.routes().iter().try_for_each(|cost| {
            let time = format!("{:.3}", cost.time.as_secs_f64());
            row([
                &cost.question,
                &cost.route,
                &cost.turns,
                &cost.answers,
                &cost.steps,
                &time,
            ])
        })
    }
}
