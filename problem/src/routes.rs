//! The names of the routes of all layers, for those who force one.

use sagbi::Control;
use sagbi_control::unstable::{Routes, choose_routes};

use crate::Error;

/// The questions and routes of the layers above `sagbi`.
const OF_IDEALS: &[Routes] = &[
    ("SG-basis", &["construction", "module"]),
    ("reducta", &["leading-columns"]),
    (
        "ideal membership",
        &[
            "recorded-steps",
            "carried-cofactors",
            "basis",
            "presentation",
        ],
    ),
    (
        "syzygies",
        &[
            "recorded-steps",
            "carried-cofactors",
            "module",
            "presentation",
        ],
    ),
];

/// Every question with its routes. The audit fails if one runs that is not listed, or if one that is listed never runs.
pub fn routes() -> Vec<Routes> {
    [sagbi::unstable::ROUTES, OF_IDEALS].concat()
}

/// `control`, under which only these routes run wherever one of them applies. A name is `ROUTE` or `QUESTION=ROUTE`.
/// After a `!` it bars that route.
pub fn force(control: Control, names: &[impl AsRef<str>]) -> Result<Control, Error> {
    choose_routes(control, names, &routes()).map_err(|fault| Error::new(fault.to_string()))
}
