//! A route that the user has chosen or barred.

/// One route that is forced or barred, for one question or for all that have it.
pub(crate) struct Choice {
    question: Option<String>,
    pub(crate) route: String,
    pub(crate) is_barred: bool,
}

impl Choice {
    pub(crate) fn new(text: &str) -> Self {
        let name = text.strip_prefix('!').unwrap_or(text);
        let parts = name.split_once('=');
        Self {
            question: parts.map(|(question, _)| question.to_owned()),
            route: parts.map_or(name, |(_, route)| route).to_owned(),
            is_barred: name != text,
        }
    }

    pub(crate) fn names(&self, question: &str, route: &str) -> bool {
        self.route == route && self.question.as_ref().is_none_or(|own| own == question)
    }
}
