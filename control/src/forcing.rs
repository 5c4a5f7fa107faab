//! Choosing the routes from outside, to test and to measure them.

use crate::choice::Choice;
use crate::{Control, Explanation};

/// A question as explanations name it, and the names of its routes.
pub type Routes = (&'static str, &'static [&'static str]);

/// A name that fits no route.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown route `{name}`; the routes are: {known}")]
pub struct UnknownRoute {
    name: String,
    known: String,
}

/// `control`, under which only the routes with these `names` run, wherever one of them applies and has not given
/// up. `QUESTION=ROUTE` names a route for one question only. A name after `!` is that of a route that never runs.
///
/// This crate knows no route, so the caller passes all that are `known`.
pub fn choose_routes(
    control: Control,
    names: &[impl AsRef<str>],
    known: &[Routes],
) -> Result<Control, UnknownRoute> {
    let all = || {
        (known.iter())
            .flat_map(|(question, routes)| routes.iter().map(move |route| (question, route)))
    };
    for name in names.iter().map(AsRef::as_ref) {
        let choice = Choice::new(name);
        if !all().any(|(question, route)| choice.names(question, route)) {
            let known =
                Vec::from_iter(all().map(|(question, route)| format!("{question}={route}")));
            return Err(UnknownRoute {
                name: name.to_owned(),
                known: known.join(", "),
            });
        }
    }
    Ok(force(control, names))
}

/// [`choose_routes`] without the check of the names. Tests use a [`Trial`], which checks that the routes ran.
#[must_use]
pub fn force(mut control: Control, names: &[impl AsRef<str>]) -> Control {
    control.forced = Some(
        names
            .iter()
            .map(|name| Choice::new(name.as_ref()))
            .collect(),
    );
    control
}

/// Whether a route is forced, and so must not give up merely because it expects to lose.
pub fn is_forced(control: &Control, route: &str) -> bool {
    let mut choices = control.forced.as_deref().into_iter().flatten();
    choices.any(|choice| choice.route == route && !choice.is_barred)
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
            let choice = Choice::new(route);
            let own = (costs.iter()).filter(|cost| choice.names(cost.question, cost.route));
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
