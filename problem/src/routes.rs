//! The names of the routes of all layers, for those who force one.

use sagbi::Control;

use crate::Error;

/// Every route. The audit fails if one runs that is not listed, or if one that is listed never runs.
pub const ROUTES: [&str; 35] = [
    "basis",
    "blocks",
    "buchberger",
    "carried-cofactors",
    "construction",
    "counting",
    "echelon-form",
    "elimination",
    "enumeration",
    "f4",
    "groebner",
    "kernels",
    "known-columns",
    "leading-columns",
    "lifted-echelon",
    "lifted-f4",
    "lifted-kernel",
    "markov-basis",
    "module",
    "over-integers",
    "over-the-ring",
    "parameters",
    "power-products",
    "presentation",
    "primes",
    "products",
    "recorded-steps",
    "reduced-products",
    "relations",
    "residues",
    "saturation",
    "series",
    "subduction",
    "tag-variables",
    "wanted-pairs",
];

/// `control`, under which only these routes run wherever one of them applies. A name after `!` bars that route.
pub fn force(control: Control, routes: &[impl AsRef<str>]) -> Result<Control, Error> {
    for route in routes.iter().map(AsRef::as_ref) {
        if !ROUTES.contains(&route.strip_prefix('!').unwrap_or(route)) {
            let known = ROUTES.join(", ");
            return Err(Error::new(format!(
                "unknown route `{route}`; the routes are: {known}"
            )));
        }
    }
    Ok(sagbi_control::unstable::force(control, routes))
}
