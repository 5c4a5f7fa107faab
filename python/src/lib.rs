//! `sagbi._native`: sessions, answers as JSON and lattices as text. The package's Python code gives
//! them their public shape, and `sagbi/_native.pyi` their types.

mod lattice;
mod render;
mod run;
mod session;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Bad input, as Python knows it.
fn refusal(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<session::Session>()?;
    module.add_function(wrap_pyfunction!(session::stored_keys, module)?)?;
    module.add_function(wrap_pyfunction!(render::render, module)?)?;
    module.add_function(wrap_pyfunction!(render::latex, module)?)?;
    module.add_function(wrap_pyfunction!(run::size, module)?)?;
    module.add_function(wrap_pyfunction!(lattice::lattice, module)?)
}
