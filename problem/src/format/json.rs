//! Answers for scripts.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::Rows;
use crate::{Answer, Found, Hilbert};

/// An integer in JSON: a number if a double holds it and its neighbours, and else a string, which no reader rounds.
pub fn json_integer(digits: &str) -> String {
    match digits.parse::<i64>() {
        Ok(n) if n.unsigned_abs() < 1 << f64::MANTISSA_DIGITS => digits.to_owned(),
        _ => format!(r#""{digits}""#),
    }
}

struct ExactIntegers;

impl Formatter for ExactIntegers {
    fn write_u64<W: ?Sized + Write>(&mut self, out: &mut W, n: u64) -> io::Result<()> {
        out.write_all(json_integer(&n.to_string()).as_bytes())
    }
}

fn serialize(answer: &Answer, out: impl Write) -> io::Result<()> {
    Ok(answer.serialize(&mut Serializer::with_formatter(out, ExactIntegers))?)
}

fn text(answer: &Answer) -> io::Result<String> {
    let mut bytes = Vec::new();
    serialize(answer, &mut bytes)?;
    String::from_utf8(bytes).map_err(io::Error::other)
}

/// Writes an answer that holds all its text.
pub(super) fn whole(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    // An answer holds these integers as text, since they can have any size.
    let one = |key: &str, n: &String| {
        [
            format!(r#""{key}":"{n}"}}"#),
            format!(r#""{key}":{}}}"#, json_integer(n)),
        ]
    };
    let spellings = match &answer.found {
        Found::Field(field) => field.index.as_ref().map(|index| one("index", index)),
        Found::Hilbert(Hilbert {
            value: Some(value), ..
        }) => Some(one("value", value)),
        Found::Hilbert(hilbert) => {
            let values = Vec::from_iter(hilbert.values.iter().map(|n| json_integer(n)));
            let lists = [
                serde_json::to_string(&hilbert.values)?,
                format!("[{}]", values.join(",")),
            ];
            Some(lists.map(|list| format!(r#""values":{list}"#)))
        }
        _ => None,
    };
    if let Some([quoted, exact]) = spellings {
        let text = text(answer)?;
        let (before, after) = text.rsplit_once(&quoted).expect("it was just written");
        return writeln!(out, "{before}{exact}{after}");
    }
    serialize(answer, &mut *out)?;
    writeln!(out)
}

/// Writes `outline` with `rows` in its empty list. Polynomials are copied as they are, since they need no escapes.
pub(super) fn filled(outline: &Answer, rows: &dyn Rows, out: &mut dyn Write) -> io::Result<()> {
    if let Found::Orders(_) = outline.found {
        return super::classes::fill_json(&text(outline)?, rows, out);
    }
    let (key, open, close) = match outline.found {
        Found::Syzygies { .. } => ("syzygies", "[\"", "\"]"),
        Found::Relations { .. } => ("relations", "\"", "\""),
        _ => ("basis", "\"", "\""),
    };
    let text = text(outline)?;
    let parts = text.split_once(&format!(r#""{key}":[]"#));
    let (before, after) = parts.expect("an outline has an empty list");
    write!(out, r#"{before}"{key}":["#)?;
    let render = |row, text: &mut String| {
        text.extend([if row == 0 { "" } else { "," }, open]);
        rows.join(row, r#"",""#, text);
        text.push_str(close);
    };
    rows.stream(&render, &mut |text| out.write_all(text.as_bytes()))?;
    writeln!(out, "]{after}")
}
