//! Answers for scripts.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::Rows;
use crate::{Answer, Found};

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
    if let Found::Hilbert(hilbert) = &answer.found {
        // An answer holds these integers as text, since they can have any size.
        let quoted = format!(r#""values":{}"#, serde_json::to_string(&hilbert.values)?);
        let values = Vec::from_iter(hilbert.values.iter().map(|n| json_integer(n)));
        let exact = format!(r#""values":[{}]"#, values.join(","));
        return writeln!(out, "{}", text(answer)?.replace(&quoted, &exact));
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
