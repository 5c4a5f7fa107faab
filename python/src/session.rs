//! Questions in, and answers out as the JSON of their serialized form.

use std::collections::HashMap;
use std::path::PathBuf;

use pyo3::prelude::*;
use sagbi_problem::{Answer, BasisOptions, Format, Key, Problem, Text};

use crate::refusal;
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
        Run::default().attend(py, |_| {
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
        })
    }

    fn setting(&self) -> PyResult<String> {
        serde_json::to_string(self.0.setting()).map_err(refusal)
    }

    /// `argument` is the one thing that the question needs, if any.
    fn ask(
        &mut self,
        py: Python<'_>,
        question: &str,
        argument: Option<&str>,
        run: Run,
    ) -> PyResult<String> {
        let (session, given) = (&mut self.0, argument.unwrap_or_default());
        run.attend(py, |control| {
            let answer = match question {
                "basis" | "certificate" => {
                    let mut options = BasisOptions::new().certificate(question == "certificate");
                    if let Some(names) = argument {
                        options = options.without(Text::new("without", names));
                    }
                    session.basis_with(&options, control)
                }
                "sg" => session.sg(control),
                "syzygies" => session.syzygies(control),
                "groebner" => session.groebner(control),
                "member" => session.member([Text::new("element", given)], control),
                "ideal-member" => session.ideal_member([Text::new("element", given)], control),
                "check" => session.check(control),
                "relations" => session.relations(control),
                "hilbert" => session.hilbert(given.parse().map_err(refusal)?, control),
                "intersect" => {
                    session.intersect(&serde_json::from_str(given).map_err(refusal)?, control)
                }
                _ => return Err(refusal(format!("unknown question `{question}`"))),
            };
            serde_json::to_string(&answer.map_err(refusal)?).map_err(refusal)
        })
    }

    fn checkpoint(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        Run::default().attend(py, |_| Ok(self.0.checkpoint()))
    }

    fn restore(&mut self, py: Python<'_>, checkpoint: &[u8]) -> PyResult<()> {
        Run::default().attend(py, |_| self.0.restore(checkpoint).map_err(refusal))
    }

    fn keep_checkpoint(&mut self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        Run::default().attend(py, |_| self.0.keep_checkpoint(path).map_err(refusal))
    }

    fn checkpoint_fault(&self) -> Option<String> {
        self.0.checkpoint_fault().map(ToString::to_string)
    }
}

/// An answer in a format of the command, or as its `summary` or its `rows` of LaTeX.
#[pyfunction]
pub(crate) fn render(py: Python<'_>, answer: &str, format: &str) -> PyResult<String> {
    py.detach(|| {
        let answer: Answer = serde_json::from_str(answer).map_err(refusal)?;
        let format = match format {
            "summary" => return Ok(answer.summary()),
            "rows" => return Ok(answer.latex_rows().join("\n")),
            "text" => Format::Text,
            "json" => Format::Json,
            "macaulay2" | "m2" => Format::Macaulay2,
            "singular" => Format::Singular,
            "latex" => Format::Latex,
            _ => {
                return Err(refusal(
                    "the formats are text, json, macaulay2, singular and latex",
                ));
            }
        };
        let mut bytes = Vec::new();
        answer.write(format, &mut bytes)?;
        String::from_utf8(bytes).map_err(refusal)
    })
}

#[pyfunction]
pub(crate) fn latex(polynomial: &str) -> String {
    sagbi_problem::latex(polynomial)
}
