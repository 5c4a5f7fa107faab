//! The dispatcher, on routes whose costs are known.

use sagbi_control::unstable::{
    Bid, Dispatcher, Metered, Route, Turn, abandon, force, guard, parallel,
};
use sagbi_control::{Control, Explanation, Stop};

/// A route that needs so many steps. Unless it `keeps` its work, it needs them in one turn.
struct Needs {
    name: &'static str,
    bid: Bid,
    steps: u64,
    keeps: bool,
}

impl Route<(), &'static str> for Needs {
    fn name(&self) -> &'static str {
        self.name
    }

    fn bid(&self, (): &()) -> Bid {
        self.bid
    }

    fn advance(&mut self, (): &mut (), control: &Control) -> Result<Turn<&'static str>, Stop> {
        let mut left = self.steps;
        while left > 0 {
            control.charge(1000)?;
            left -= 1000;
            if self.keeps {
                self.steps = left;
            }
        }
        Ok(if self.name == "hopeless" {
            Turn::GivesUp
        } else {
            Turn::Answered(self.name)
        })
    }
}

fn needs(name: &'static str, bid: Bid, millions: u64, keeps: bool) -> Needs {
    let steps = millions * 1_000_000;
    Needs {
        name,
        bid,
        steps,
        keeps,
    }
}

/// The winner, and the millions of steps that all took together.
fn race(mut routes: Vec<Needs>, control: Control) -> (Result<Option<&'static str>, Stop>, u64) {
    let explanation = Explanation::new();
    let mut routes: Vec<_> = routes
        .iter_mut()
        .map(|route| route as &mut dyn Route<_, _>)
        .collect();
    let winner =
        Dispatcher::new("race").run(&mut routes, &mut (), &control.explain_to(&explanation));
    (
        winner,
        explanation
            .routes()
            .iter()
            .map(|cost| cost.steps)
            .sum::<u64>()
            / 1_000_000,
    )
}

#[test]
fn the_total_is_a_small_multiple_of_the_best_route() {
    for (best, keeps) in (1..60).zip([true, false].into_iter().cycle()) {
        let routes = vec![
            needs("slow", Bid::share(1), 1 << 30, true),
            needs("fast", Bid::share(1), best, keeps),
        ];
        let (winner, total) = race(routes, Control::new());
        assert_eq!(winner, Ok(Some("fast")));
        assert!(total <= 8 * best, "{total} for {best}");
    }
}

#[test]
fn a_larger_share_wins_between_equals_and_pays_little_for_the_other() {
    let routes = vec![
        needs("small", Bid::share(1), 64, true),
        needs("large", Bid::share(16), 64, true),
    ];
    let (winner, total) = race(routes, Control::new());
    assert!(winner == Ok(Some("large")) && total <= 80, "{total}");
}

#[test]
fn a_reserve_runs_only_if_it_is_forced_or_the_others_give_up() {
    let routes = |first| {
        vec![
            needs("never", Bid::Pass, 1, true),
            needs("reserve", Bid::Reserve, 1, true),
            needs(first, Bid::share(1), 9, true),
        ]
    };
    assert_eq!(
        race(routes("first"), Control::new()),
        (Ok(Some("first")), 9)
    );
    assert_eq!(
        race(routes("hopeless"), Control::new()),
        (Ok(Some("reserve")), 10)
    );
    assert_eq!(
        race(
            routes("first"),
            force(Control::new(), &["never", "reserve"])
        ),
        (Ok(Some("reserve")), 1)
    );
    assert_eq!(
        race(
            vec![needs("hopeless", Bid::Reserve, 1, true)],
            Control::new()
        ),
        (Ok(None), 1)
    );
}

#[test]
fn a_spent_budget_is_its_own_error() {
    let routes = vec![
        needs("one", Bid::share(1), 9, true),
        needs("other", Bid::share(1), 9, true),
    ];
    assert_eq!(
        race(routes, Control::new().budget(5_000_000)),
        (Err(Stop::Budget), 5)
    );
}

#[test]
fn a_guard_returns_what_any_thread_abandons_and_lets_panics_through() {
    let control = Control::new();
    let abandons = |&k: &u32| {
        if k == 77 {
            abandon(Stop::ParameterLimit)
        } else {
            k
        }
    };
    let found = guard(&control, || {
        Ok(parallel::map(&Vec::from_iter(0..100), abandons))
    });
    assert_eq!(found, Err(Stop::ParameterLimit));
    let panics = std::thread::spawn(move || guard::<()>(&control, || panic!("a fault")));
    assert!(panics.join().is_err());
}
