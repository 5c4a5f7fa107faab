//! Answers for scripts.

use std::io::{self, Write};

use super::Rows;
use crate::{Answer, Found};

/// Writes an answer that holds all its text.
pub(super) fn whole(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    if let Found::Hilbert(hilbert) = &answer.found {
        // JSON has integers of any size, and serde does not.
        let quoted = format!(r#""values":{}"#, serde_json::to_string(&hilbert.values)?);
        let bare = format!(r#""values":[{}]"#, hilbert.values.join(","));
        let text = serde_json::to_string(answer)?.replace(&quoted, &bare);
        return writeln!(out, "{text}");
    }
    serde_json::to_writer(&mut *out, answer)?;
    writeln!(out)
}

/// Writes `outline` with `rows` in its empty list. No printed polynomial has a character to escape.
pub(super) fn filled(outline: &Answer, rows: &dyn Rows, out: &mut dyn Write) -> io::Result<()> {
    if let Found::Orders(_) = outline.found {
        return super::classes::fill_json(&serde_json::to_string(outline)?, rows, out);
    }
    let (key, open, close) = match outline.found {
        Found::Syzygies { .. } => ("syzygies", "[\"", "\"]"),
        Found::Relations { .. } => ("relations", "\"", "\""),
        _ => ("basis", "\"", "\""),
    };
    let text = serde_json::to_string(outline)?;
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
