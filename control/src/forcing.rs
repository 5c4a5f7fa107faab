//! Choosing the routes from outside, to test and to measure them.

use crate::{Control, Explanation};

/// `control`, under which only these routes run wherever one of them applies and has not given up. A
/// name after `!` is that of a route that never runs.
///
/// This crate knows no route, so the caller must check the names. Tests use a [`Trial`], which does.
#[must_use]
pub fn force(mut control: Control, routes: &[impl AsRef<str>]) -> Control {
    control.forced = Some(routes.iter().map(|name| name.as_ref().to_owned()).collect());
    control
}

/// Whether a route is forced, and so must not give up merely because it expects to lose.
pub fn is_forced(control: &Control, route: &str) -> bool {
    (control.forced.as_deref()).is_some_and(|forced| forced.iter().any(|name| name == route))
}

/// Routes that a test forces, and what they did.
///
/// # Panics
/// When it is dropped, if one of the routes never ran: the test then says nothing about that route.
pub struct Trial {
    routes: Vec<String>,
    explanation: Explanation,
}

impl Trial {
    /// The names are as for [`force`].
    pub fn of(routes: &[&str]) -> Self {
        Self {
            routes: routes.iter().map(|&name| name.to_owned()).collect(),
            explanation: Explanation::new(),
        }
    }

    /// `control` with the routes forced.
    pub fn forced(&self, control: Control) -> Control {
        force(control, &self.routes).explain_to(&self.explanation)
    }

    /// The names, as they were given.
    pub fn routes(&self) -> &[String] {
        &self.routes
    }

    /// All routes that ran under [`Trial::forced`].
    pub fn explanation(&self) -> &Explanation {
        &self.explanation
    }

    /// Panics unless each of the routes gave at least so many answers.
    #[track_caller]
    pub fn assert_answered(&self, least: u64) {
        self.assert_each(least, |cost| cost.answers);
    }

    #[track_caller]
    fn assert_each(&self, least: u64, count: fn(&crate::RouteCost) -> u64) {
        let costs = self.explanation.routes();
        for route in self.routes.iter().filter(|route| !route.starts_with('!')) {
            let own = costs.iter().filter(|cost| cost.route == route);
            assert!(
                own.map(count).sum::<u64>() >= least,
                "the forced route `{route}` is unknown, or ran too seldom:\n{}",
                self.explanation
            );
        }
    }
}

impl Drop for Trial {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.assert_each(1, |cost| cost.turns);
        }
    }
}
