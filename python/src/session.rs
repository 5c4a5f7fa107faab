//! Questions in, and answers out as the JSON of their serialized form.

use std::collections::HashMap;
use std::path::PathBuf;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyString;
use sagbi_control::unstable::{guard, memory_left};
use sagbi_problem::unstable::{Question, draft, stored_problem};
use sagbi_problem::{BasisOptions, Key, OrderOptions, Problem, Text};

use crate::refusal;
use crate::render::{Buffer, COPIES};
use crate::run::Run;

#[pyclass(module = "sagbi._native")]
pub(crate) struct Session(sagbi_problem::Session);

#[pymethods]
impl Session {
    /// `file` is the name and the contents of a problem file, and `keys` override it.
    #[new]
    fn new(
        py: Python<'_>,
        file: Option<(String, Vec<u8>)>,
        keys: HashMap<String, String>,
    ) -> PyResult<Self> {
        let read = || {
            let mut problem = match file {
                Some((name, bytes)) => Problem::read(&name, &bytes[..]).map_err(refusal)?,
                None => Problem::new(),
            };
            for (name, value) in keys {
                let key: Key = serde_json::from_value(name.as_str().into()).map_err(refusal)?;
                problem = problem.with(key, Text::new(name, &value));
            }
            let session = sagbi_problem::Session::new(&problem);
            session.map(Self).map_err(refusal)
        };
        // Ctrl-C raises its own exception, so a stop that arrives here means that memory ran low.
        let no_room = |stop| PyMemoryError::new_err(format!("{stop} while the problem was read"));
        Run::within_safe_memory().attend(py, |control| {
            guard(control, || Ok(read())).map_err(no_room)?
        })
    }

    fn setting(&self) -> PyResult<String> {
        serde_json::to_string(self.0.setting()).map_err(refusal)
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    /// `argument` is the one thing that the question needs, if any. An `outline` is a basis without
    /// its elements.
    fn ask<'py>(
        &mut self,
        py: Python<'py>,
        question: &str,
        argument: Option<&str>,
        run: Run,
    ) -> PyResult<Bound<'py, PyString>> {
        let (session, given) = (&mut self.0, argument.unwrap_or_default());
        let json = run.attend(py, |control| {
            let (mut options, elements, other, listing);
            let asked = match question {
                "basis" | "certificate" | "outline" => {
                    options = BasisOptions::new().certificate(question == "certificate");
                    if let Some(names) = argument {
                        options = options.without(Text::new("without", names));
                    }
                    Question::Basis(&options)
                }
                "sg" => Question::Sg,
                "syzygies" => Question::Syzygies,
                "groebner" => Question::Groebner,
                "member" | "ideal-member" | "contains" | "ideal-contains" => {
                    elements = [Text::new("element", given)];
                    let (elements, in_ideal) = (&elements, question.starts_with("ideal"));
                    let expressed = question.ends_with("member");
                    Question::Member {
                        elements,
                        in_ideal,
                        expressed,
                    }
                }
                "check" => Question::Check,
                "relations" => Question::Relations {
                    up_to: argument.map(str::parse).transpose().map_err(refusal)?,
                },
                "hilbert" | "series" => Question::Hilbert {
                    whole: question == "series",
                    up_to: given.parse().map_err(refusal)?,
                },
                "intersect" => {
                    other = serde_json::from_str(given).map_err(refusal)?;
                    Question::Intersect(&other)
                }
                "generators" | "bare-generators" => Question::Generators {
                    expressed: question == "generators",
                },
                "orders" => {
                    let [first, up_to_symmetry, untested] =
                        serde_json::from_str(given).map_err(refusal)?;
                    let options = OrderOptions::new().first(first).untested(untested);
                    listing = options.up_to_symmetry(up_to_symmetry);
                    Question::Orders(&listing)
                }
                "degenerate" => Question::Degenerate,
                "primes" => Question::Primes,
                _ => return Err(refusal(format!("unknown question `{question}`"))),
            };
            let draft = draft(session, &asked, control).map_err(refusal)?;
            let answer = match question {
                "outline" => draft.outline().clone(),
                _ => draft.into_answer(memory_left(control).map(|bytes| bytes / COPIES)),
            };
            Buffer::written(|out| Ok(serde_json::to_writer(out, &answer)?))
        })?;
        json.into_python(py)
    }

    fn checkpoint(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        Run::default().attend(py, |_| Ok(self.0.checkpoint()))
    }

    fn restore(&mut self, py: Python<'_>, checkpoint: &[u8]) -> PyResult<()> {
        Run::default().attend(py, |_| self.0.restore(checkpoint).map_err(refusal))
    }

    /// `listener` is called on another thread, with the cause, when saving begins to fail.
    fn keep_checkpoint(
        &mut self,
        py: Python<'_>,
        path: PathBuf,
        listener: Py<PyAny>,
    ) -> PyResult<()> {
        Run::default().attend(py, |_| self.0.keep_checkpoint(path).map_err(refusal))?;
        let tell = move |py: Python<'_>, fault: String| drop(listener.call1(py, (fault,)));
        (self.0).on_checkpoint_fault(move |fault| Python::attach(|py| tell(py, fault.to_string())));
        Ok(())
    }

    fn checkpoint_fault(&self) -> Option<String> {
        self.0.checkpoint_fault().map(ToString::to_string)
    }
}

/// The keys of the problem that a checkpoint belongs to.
#[pyfunction]
pub(crate) fn stored_keys(checkpoint: &[u8]) -> PyResult<HashMap<&'static str, String>> {
    let values = stored_problem(checkpoint).map_err(refusal)?.into_iter();
    Ok(values.map(|(key, value)| (key.name(), value)).collect())
}
