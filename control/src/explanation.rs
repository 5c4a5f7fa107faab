//! Which routes ran, and where the time went.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A record of the routes that ran under [`Control::explain_to`](crate::Control::explain_to).
/// Clones share one record.
///
/// It prints as a table, which also lists the routes that applied and had no turn. The last column
/// adds up to the time since the record was made.
#[derive(Clone, Debug)]
pub struct Explanation {
    start: Instant,
    costs: Arc<Mutex<Costs>>,
}

/// The rows of the table, by question and route.
type Costs = BTreeMap<(&'static str, &'static str), RouteCost>;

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
    /// That time without the questions which it asked. What it hands to other threads stays its own.
    pub own_time: Duration,
}

thread_local! {
    /// The time of the turns that have ended inside this thread's current turn, if it is in one.
    static INNER_TIME: Cell<Option<Duration>> = const { Cell::new(None) };
}

impl Default for Explanation {
    fn default() -> Self {
        Self::new()
    }
}

impl Explanation {
    /// An empty record.
    pub fn new() -> Self {
        Self {
            start: Instant::now(),
            costs: Arc::default(),
        }
    }

    /// The routes that ran so far, ascending by question and name.
    pub fn routes(&self) -> Vec<RouteCost> {
        let costs = self.costs();
        Vec::from_iter(costs.values().filter(|cost| cost.turns > 0).cloned())
    }

    /// Runs `work`, which is no route, and gives its time a row with this name.
    pub fn time<T>(&self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let watch = Stopwatch::start(false);
        let result = work();
        self.edit(name, "-", |cost| watch.stop(cost));
        result
    }

    /// Changes the row of a route, which is first made if it is missing.
    pub(crate) fn edit(
        &self,
        question: &'static str,
        route: &'static str,
        change: impl FnOnce(&mut RouteCost),
    ) {
        change(self.costs().entry((question, route)).or_insert(RouteCost {
            question,
            route,
            ..RouteCost::default()
        }));
    }

    fn costs(&self) -> MutexGuard<'_, Costs> {
        self.costs.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Measures one turn.
pub(crate) struct Stopwatch {
    start: Instant,
    /// What [`INNER_TIME`] held at the start.
    outer: Option<Duration>,
    /// False on a thread that only helps with the turn of another, which already counts this time.
    counts: bool,
}

impl Stopwatch {
    /// `is_nested` says that the turn lies inside another one, on whichever thread.
    pub(crate) fn start(is_nested: bool) -> Self {
        let outer = INNER_TIME.get();
        let counts = outer.is_some() || !is_nested;
        INNER_TIME.set(counts.then_some(Duration::ZERO));
        let start = Instant::now();
        Self {
            start,
            outer,
            counts,
        }
    }

    /// Adds the time of the turn to `cost`.
    pub(crate) fn stop(self, cost: &mut RouteCost) {
        let time = self.start.elapsed();
        let inner = INNER_TIME.replace(self.outer.map(|outer| outer + time));
        cost.time += time;
        if self.counts {
            cost.own_time += time.saturating_sub(inner.unwrap_or_default());
        }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut costs = Vec::from_iter(self.costs().values().cloned());
        let counted = costs.iter().map(|cost| cost.own_time).sum();
        let rest = self.start.elapsed().saturating_sub(counted);
        costs.push(RouteCost {
            question: "outside the routes",
            route: "-",
            time: rest,
            own_time: rest,
            ..RouteCost::default()
        });
        let mut row = |[question, route, turns, answers, steps, time, own]: [&str; 7]| {
            writeln!(
                f,
                "{question:<23} {route:<18} {turns:>7} {answers:>7} {steps:>13} {time:>8} {own:>8}"
            )
        };
        row([
            "question", "route", "turns", "answers", "steps", "seconds", "own",
        ])?;
        costs.iter().try_for_each(|cost| {
            let [turns, answers, steps] =
                [cost.turns, cost.answers, cost.steps].map(|n| n.to_string());
            let [time, own] = [cost.time, cost.own_time].map(|t| format!("{:.3}", t.as_secs_f64()));
            row([
                cost.question,
                cost.route,
                &turns,
                &answers,
                &steps,
                &time,
                &own,
            ])
        })
    }
}
