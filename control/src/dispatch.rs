//! Routes take turns.
//!
//! A question often has several sound methods, one of them a thousand times faster than the rest,
//! and no rule of thumb tells which. So each is a [`Route`] that can be stopped and continued, and
//! the [`Dispatcher`] always runs the one that has had the least work for its share. The total is
//! then a small multiple of what the best route needs. No clock is read, so every run takes the same
//! course. The shares, and the estimates behind the bids, are in `thresholds.rs`.

use crate::explanation::Stopwatch;
use crate::guard::guard;
use crate::meter::Metered;
use crate::sorting::Arrange;
use crate::steps::FIRST_TURN;
use crate::{Control, Stop};

/// The factor by which one turn may raise the work that its route has had. With a smaller one, a
/// route that starts over after each cut wastes more; with a larger one, a loser does.
const TURN_GROWTH: u64 = 4;

/// A method for questions of type `Q` with answers of type `A`.
pub trait Route<Q: ?Sized, A> {
    /// What explanations and tests call it.
    fn name(&self) -> &'static str;

    /// Whether it applies to the question as it now stands, and how much it should run.
    fn bid(&self, question: &Q) -> Bid;

    /// Works on. After any error, the next call must be able to continue or to start again.
    fn advance(&mut self, question: &mut Q, control: &Control) -> Result<Turn<A>, Stop>;
}

/// A route's claim to the next turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bid {
    /// The route does not apply.
    Pass,
    /// It applies, but runs only if it is forced, or no other takes turns. The first listed does.
    Reserve,
    /// It takes turns.
    Turns {
        /// It gets steps in proportion to this.
        share: u64,
        /// The least budget with which its next turn can get anywhere, or 0 if any will do.
        cost: u64,
    },
    /// It takes turns with this share, and loses little when it is cut short. So it is never passed over for
    /// the length of its next turn, and no other route gets ahead of it.
    Steady(u64),
}

impl Bid {
    /// Turns of any length, with this share.
    pub fn share(share: u64) -> Self {
        Self::Turns { share, cost: 0 }
    }

    /// Turns if `is_promising`, and else in reserve.
    pub fn preferred_if(is_promising: bool) -> Self {
        if is_promising {
            Self::share(1)
        } else {
            Self::Reserve
        }
    }

    /// This bid if the route `applies`.
    #[must_use]
    pub fn only_if(self, applies: bool) -> Self {
        if applies { self } else { Self::Pass }
    }
}

/// How a turn ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn<A> {
    /// With the answer.
    Answered(A),
    /// With work left.
    Continues,
    /// The route will not find the answer. From a dispatcher: none will.
    GivesUp,
}

/// What one route has had.
#[derive(Clone, Debug, Default)]
struct Account {
    route: &'static str,
    spent: u64,
    /// The budget that it is owed, as its last turn was cut short.
    owed: u64,
    has_given_up: bool,
}

/// The accounts of the routes to one question.
#[derive(Clone, Debug)]
pub struct Dispatcher {
    question: &'static str,
    accounts: Vec<Account>,
    /// The least budget of a turn.
    first_turn: u64,
}

/// The routes to one question, in order of preference.
type List<'a, 'r, Q, A> = &'a mut [&'r mut dyn Route<Q, A>];

/// Gives a turn to the route at a position.
type Advance<'a> = &'a mut dyn FnMut(usize, &Control) -> Result<Turn<()>, Stop>;

impl Dispatcher {
    /// `question` is what explanations call it.
    pub fn new(question: &'static str) -> Self {
        Self {
            question,
            accounts: Vec::new(),
            first_turn: FIRST_TURN,
        }
    }

    /// The same with another least budget of a turn.
    #[must_use]
    pub fn starting_with(self, first_turn: u64) -> Self {
        Self { first_turn, ..self }
    }

    /// Turns until a route answers, or `None` once all have given up.
    pub fn run<Q: ?Sized, A>(
        &mut self,
        routes: List<'_, '_, Q, A>,
        question: &mut Q,
        control: &Control,
    ) -> Result<Option<A>, Stop> {
        loop {
            match self.turn(routes, question, control)? {
                Turn::Answered(answer) => return Ok(Some(answer)),
                Turn::Continues => {}
                Turn::GivesUp => return Ok(None),
            }
        }
    }

    /// One turn of the route that is furthest behind.
    pub fn turn<Q: ?Sized, A>(
        &mut self,
        routes: List<'_, '_, Q, A>,
        question: &mut Q,
        control: &Control,
    ) -> Result<Turn<A>, Stop> {
        let bids = routes
            .iter()
            .map(|route| (route.name(), route.bid(question)));
        let mut answer = None;
        let turn = self.grant(bids.collect(), control, &mut |k, control| {
            Ok(match routes[k].advance(question, control)? {
                Turn::Answered(found) => {
                    answer = Some(found);
                    Turn::Answered(())
                }
                Turn::Continues => Turn::Continues,
                Turn::GivesUp => Turn::GivesUp,
            })
        })?;
        Ok(match turn {
            Turn::GivesUp => Turn::GivesUp,
            _ => answer.map_or(Turn::Continues, Turn::Answered),
        })
    }

    /// Lets only this one of the routes so far go on.
    pub fn keep_only(&mut self, route: &str) {
        (self.accounts.iter_mut()).for_each(|other| other.has_given_up |= other.route != route);
    }

    /// The steps that a route has been charged.
    pub fn spent(&self, route: &str) -> u64 {
        let account = self.accounts.iter().find(|account| account.route == route);
        account.map_or(0, |account| account.spent)
    }

    fn grant(
        &mut self,
        bids: Vec<(&'static str, Bid)>,
        control: &Control,
        advance: Advance,
    ) -> Result<Turn<()>, Stop> {
        control.check()?;
        let Some((k, budget)) = self.choose(&bids, control) else {
            return Ok(Turn::GivesUp);
        };
        let watch = (control.explanation.as_ref()).map(|_| Stopwatch::start(control.is_in_a_turn));
        let (turn, steps) = control.within(budget, |inner| {
            let mut inner = inner.clone();
            inner.is_in_a_turn = true;
            guard(&inner, || advance(k, &inner))
        });
        if let (Some(explanation), Some(watch)) = (&control.explanation, watch) {
            for (route, _) in bids.iter().filter(|(_, bid)| *bid != Bid::Pass) {
                explanation.edit(self.question, route, |_| {});
            }
            explanation.edit(self.question, bids[k].0, |cost| {
                cost.turns += 1;
                cost.answers += u64::from(turn == Ok(Turn::Answered(())));
                cost.steps = cost.steps.saturating_add(steps);
                watch.stop(cost);
            });
        }
        // A turn that the clock cut short leaves no trace in the accounts.
        if matches!(turn, Err(Stop::Timeout | Stop::Cancelled)) {
            return turn;
        }
        let account = self.account(bids[k].0);
        account.spent = account.spent.saturating_add(steps);
        account.owed = 0;
        match turn {
            Err(Stop::Budget) => {
                account.owed = account.spent.saturating_mul(TURN_GROWTH - 1);
                control.check().map(|()| Turn::Continues)
            }
            Ok(Turn::GivesUp) => {
                account.has_given_up = true;
                Ok(Turn::Continues)
            }
            turn => turn,
        }
    }

    /// The route whose next turn would leave it with the least work for its share, and its budget.
    fn choose(&mut self, bids: &[(&'static str, Bid)], control: &Control) -> Option<(usize, u64)> {
        let mut open: Vec<usize> = (0..bids.len())
            .filter(|&k| bids[k].1 != Bid::Pass && !self.account(bids[k].0).has_given_up)
            .collect();
        if let Some(choices) = &control.forced {
            let says = |k: usize, is_barred: bool| {
                (choices.iter())
                    .any(|c| c.is_barred == is_barred && c.names(self.question, bids[k].0))
            };
            open.retain(|&k| !says(k, true));
            if open.iter().any(|&k| says(k, false)) {
                open.retain(|&k| says(k, false));
            }
        }
        let mut standings = Vec::new();
        for &k in &open {
            let Account { spent, owed, .. } = *self.account(bids[k].0);
            match bids[k].1 {
                Bid::Turns { share, cost } => {
                    let cost = cost.max(owed);
                    standings.push((spent.saturating_add(cost) / share, k, share, cost, spent));
                }
                Bid::Steady(share) => {
                    standings.push((spent / share, k, share, 1 + spent / 2, spent))
                }
                Bid::Pass | Bid::Reserve => {}
            }
        }
        standings.arrange();
        match standings[..] {
            [] => Some((*open.first()?, u64::MAX)),
            [(_, k, ..)] => Some((k, u64::MAX)),
            [(_, k, share, cost, spent), (next, ..), ..] => {
                let to_catch_up = next.saturating_mul(share).saturating_sub(spent);
                // A route that cannot tell its cost loses the step at which it is cut short.
                let ample = match cost {
                    0 => spent.saturating_mul(TURN_GROWTH - 1),
                    cost => cost,
                };
                Some((k, ample.max(to_catch_up).max(self.first_turn)))
            }
        }
    }

    fn account(&mut self, route: &'static str) -> &mut Account {
        let place = self.accounts.iter().position(|a| a.route == route);
        let place = place.unwrap_or_else(|| {
            self.accounts.push(Account {
                route,
                ..Account::default()
            });
            self.accounts.len() - 1
        });
        &mut self.accounts[place]
    }
}
