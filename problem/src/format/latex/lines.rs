//! Breaking formulas into lines, which TeX does not do in a display. Widths are estimates, in points at
//! a size of ten.

/// The width of a line. It fits the page of LaTeX's standard classes at each of their font sizes.
pub(super) const LINE: f32 = 310.0;
const INDENT: &str = r"\quad";
const DIGIT: f32 = 5.0;

/// The group or the character that `text` starts with, and the rest.
fn argument(text: &str) -> (&str, &str) {
    let end = crate::input::text::closing(text).map_or(1, |close| close + 1);
    text.split_at_checked(end).unwrap_or((text, ""))
}

pub(super) fn width(mut text: &str) -> f32 {
    let mut total = 0.0;
    while let Some(first) = text.chars().next() {
        text = &text[first.len_utf8()..];
        let mut command = "";
        if first == '\\' {
            let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
            (command, text) = text.split_at_checked(letters.max(1)).unwrap_or(("", text));
        }
        let is_applied = text.starts_with('{');
        let mut next = || {
            let group;
            (group, text) = argument(text);
            group
        };
        total += match (first, command) {
            (_, "frac") => width(next()).max(width(next())) + 3.0,
            (_, "text") => 4.6 * next().len() as f32,
            (_, ";" | ",") => 3.0,
            (_, "quad" | "in" | "notin" | "cdot") => 12.0,
            (_, "sum" | "dim") => 19.0,
            ('\\', _) if is_applied => 1.0,
            ('^' | '_', _) => 0.8 * width(next()) + 0.5,
            ('0'..='9', _) => DIGIT,
            ('+' | '-' | '=', _) => 12.5,
            ('m' | 'M' | 'W', _) => 10.5,
            ('A'..='Z' | 'w' | '\\', _) => 8.0,
            ('a'..='z', _) => 5.7,
            (' ' | '{' | '}', _) => 0.0,
            _ => 4.5,
        };
    }
    total
}

/// The parts between the blanks that lie outside of braces.
fn words(formula: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    formula.split(move |c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0 && c == ' '
    })
}

fn is_operator(word: &str) -> bool {
    matches!(word, "+" | "-" | "=" | r"\in" | r"\notin") || word.starts_with(r"\text")
}

struct Lines<'a> {
    text: &'a mut String,
    used: f32,
}

impl Lines<'_> {
    fn push(&mut self, word: &str) {
        self.text
            .extend([if self.used > 0.0 { " " } else { "" }, word]);
        self.used += width(word);
    }

    fn fits(&self, more: f32) -> bool {
        self.used + more <= LINE
    }

    fn start_line(&mut self) {
        self.text.push('\n');
        self.used = 0.0;
        self.push(INDENT);
    }

    /// Adds a factor that may hold numbers longer than a line. These go on after a backslash.
    fn push_long(&mut self, mut word: &str) {
        while !self.fits(width(&word[..word.floor_char_boundary(1000)])) {
            let (mut depth, mut used, mut cut) = (0, self.used + DIGIT, None);
            for (k, pair) in word.as_bytes().windows(2).enumerate() {
                depth += i32::from(pair[0] == b'{') - i32::from(pair[0] == b'}');
                used += DIGIT;
                if used > LINE && cut.is_some() {
                    break;
                } else if depth == 0 && pair.iter().all(u8::is_ascii_digit) {
                    cut = Some(k + 1);
                }
            }
            let Some(cut) = cut else { break };
            self.push(&word[..cut]);
            self.text.push_str(r" \backslash");
            self.start_line();
            word = &word[cut..];
        }
        self.push(word);
    }
}

/// Appends `formula` with line ends in it: before a sign or after a comma where that is enough, and
/// else between factors or digits.
pub(super) fn append(formula: &str, text: &mut String) {
    let (words, mut lines) = (Vec::from_iter(words(formula)), Lines { text, used: 0.0 });
    for term in words.chunk_by(|a, b| !is_operator(b) && !a.ends_with(r",\;")) {
        let whole: f32 = term.iter().map(|word| width(word)).sum();
        if lines.used > 0.0 && !lines.fits(whole) {
            lines.start_line();
        }
        for (k, word) in term.iter().enumerate() {
            let size = width(word);
            if k > 0 && !is_operator(term[k - 1]) && !lines.fits(size) {
                lines.start_line();
                lines.push(r"\cdot");
            }
            match size > 0.9 * LINE {
                true => lines.push_long(word),
                false => lines.push(word),
            }
        }
    }
}
