//! Sums of parts that are printed already.

/// The text of a sum of products, each a printed multiplier and a product of names.
pub(crate) fn combination(summands: impl Iterator<Item = (String, String)>) -> String {
    let mut text = String::new();
    for (c, names) in summands.filter(|(c, _)| c != "0") {
        let is_sum = c.bytes().skip(1).any(|b| b == b'+' || b == b'-');
        let (is_negative, size) = match c.strip_prefix('-') {
            _ if is_sum => (false, format!("({c})")),
            size => (size.is_some(), size.unwrap_or(&c).to_owned()),
        };
        text += match (text.is_empty(), is_negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &match (&*size, &*names) {
            (_, "") => size,
            ("1", _) => names,
            _ => format!("{size}*{names}"),
        };
    }
    if text.is_empty() {
        "0".to_owned()
    } else {
        text
    }
}
