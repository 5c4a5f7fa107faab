//! Tokens, in all the spellings that other systems and typeset pages use.

use super::ParseError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Number(&'a str),
    /// Letters, digits and indices: one name, or several written together.
    Word(&'a str),
    Superscript(&'a str),
    Plus,
    Minus,
    Times,
    Over,
    Power,
    Fraction,
    /// An opening bracket, and the one that must close it.
    Open(char, char),
    Close(char),
    End,
}

/// The ASCII operator that a character stands for, if it is one.
pub fn operator(c: char) -> Option<char> {
    match c {
        '+' | '-' | '*' | '/' | '^' => Some(c),
        '−' | '–' | '‐' | '‑' | '－' => Some('-'),
        '·' | '⋅' | '∙' | '×' | '∗' => Some('*'),
        '⁄' | '∕' => Some('/'),
        '＋' => Some('+'),
        _ => None,
    }
}

/// Whether a character is a space, or one of the invisible marks that pasted text carries.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// The length of the space of LaTeX, such as `\,` or `\quad`, that `text` starts with; 0 if there is none.
pub fn latex_space(text: &str) -> usize {
    match text.as_bytes() {
        [b'\\', b',' | b';' | b':' | b'!' | b'>' | b' ', ..] => 2,
        [b'\\', ..] if matches!(command(text), r"\quad" | r"\qquad" | r"\thinspace") => {
            command(text).len()
        }
        _ => 0,
    }
}

/// The backslash at the start of `text`, with the letters after it.
fn command(text: &str) -> &str {
    &text[..1 + span(&text[1..], |c| c.is_ascii_alphabetic())]
}

pub(super) fn superscript_digit(c: char) -> Option<char> {
    let digit = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|d| d == c)?;
    char::from_digit(digit as u32, 10)
}

fn subscript_digit(c: char) -> Option<char> {
    char::from_digit(u32::from(c).checked_sub('₀'.into())?, 10)
}

fn is_letter(c: char) -> bool {
    // Raised letters, as in xⁿ, count as alphabetic but are exponents.
    c.is_alphabetic() && !matches!(c, 'ʰ'..='˿' | 'ᴬ'..='ᶿ' | '⁰'..='ₜ' | 'ª' | 'º')
}

fn span(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accept(c)).unwrap_or(text.len())
}

/// The length and the inside of an index such as `_{1,2}`, `_(1,2)`, `(1)`, `[1]` or `₁`.
fn index(text: &str) -> Option<(usize, &str)> {
    let bracketed = text.strip_prefix('_').unwrap_or(text);
    let close = match bracketed.chars().next()? {
        '(' => ')',
        '[' => ']',
        '{' if bracketed.len() < text.len() => '}',
        _ => {
            let length = span(text, |c| subscript_digit(c).is_some());
            return (length > 0).then(|| (length, &text[..length]));
        }
    };
    let rest = &bracketed[1..];
    let inside = &rest[..span(rest, |c| c.is_ascii_digit() || c == ',' || c == ' ')];
    let is_number = |entry: &str| !entry.trim().is_empty() && !entry.trim().contains(' ');
    (rest[inside.len()..].starts_with(close) && inside.split(',').all(is_number))
        .then_some((text.len() - rest.len() + inside.len() + 1, inside))
}

fn stem_length(text: &str) -> usize {
    let length = span(text, |c| {
        c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii() && is_letter(c)
    });
    let opens_index = text[..length].ends_with('_') && index(&text[length - 1..]).is_some();
    length - usize::from(opens_index)
}

/// The length of the name, with its indices, that `text` starts with; 0 if there is none.
pub fn name_length(text: &str) -> usize {
    if !text.starts_with(is_letter) {
        return 0;
    }
    let mut length = stem_length(text);
    while let Some((more, _)) = index(&text[length..]) {
        length += more;
    }
    length
}

/// A name with each index after an underscore: `x_{1,2}`, `x(1)(2)` and `x[1,2]` give `x_1_2`.
pub fn plain_name(name: &str) -> String {
    let (stem, mut rest) = name.split_at(stem_length(name));
    let mut plain = stem.to_owned();
    while let Some((length, inside)) = index(rest) {
        for entry in inside.split(',') {
            plain.push('_');
            let digits = entry.trim().chars();
            plain.extend(digits.map(|c| subscript_digit(c).unwrap_or(c)));
        }
        rest = &rest[length..];
    }
    plain + rest
}

/// A text with one token of lookahead.
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub(super) token: Token<'a>,
    /// Where `token` starts.
    pub(super) start: usize,
    end: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, ParseError> {
        let mut lexer = Self {
            text,
            token: Token::End,
            start: 0,
            end: 0,
        };
        lexer.advance()?;
        Ok(lexer)
    }

    pub(super) fn error(&self, cause: impl Into<String>) -> ParseError {
        ParseError::new(self.start, cause)
    }

    /// An error that says what should stand in place of the token.
    pub(super) fn expected(&self, what: &str) -> ParseError {
        if self.token == Token::End {
            return self.error(format!("expected {what}, but the polynomial ends here"));
        }
        let found = super::abridged(&self.text[self.start..self.end]);
        self.error(format!("expected {what}, but found `{found}`"))
    }

    pub(super) fn advance(&mut self) -> Result<(), ParseError> {
        let mut rest = self.text[self.end..].trim_start_matches(is_blank);
        while let length @ 1.. = latex_space(rest) {
            rest = rest[length..].trim_start_matches(is_blank);
        }
        let Some(first) = rest.chars().next() else {
            (self.token, self.start) = (Token::End, self.end);
            return Ok(());
        };
        self.start = self.text.len() - rest.len();
        let (token, length) = self.scan(rest, first)?;
        (self.token, self.end) = (token, self.start + length);
        Ok(())
    }

    /// The command of LaTeX that `rest` starts with.
    fn latex(&self, rest: &'a str) -> Result<(Token<'a>, usize), ParseError> {
        let (name, after) = rest.split_at(command(rest).len());
        let token = match &name[1..] {
            "cdot" | "times" => Token::Times,
            "frac" | "dfrac" | "tfrac" => Token::Fraction,
            "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" => {
                let token = match after.chars().next() {
                    Some('(') => Token::Open('(', ')'),
                    Some('[') => Token::Open('[', ']'),
                    Some(close @ (')' | ']')) => Token::Close(close),
                    _ => return Err(self.error("expected a round or square bracket after this")),
                };
                return Ok((token, name.len() + 1));
            }
            _ => return Err(self.error("unknown LaTeX command")),
        };
        Ok((token, name.len()))
    }

    /// Whether the token is a word, and all from `first` up to it is a fraction such as `-1/2`.
    pub(super) fn ends_fraction(&self, first: usize) -> bool {
        let is_number = |text: &str| text.bytes().all(|b| b.is_ascii_digit());
        let fraction = self.text[first..self.start].trim_start_matches(['+', '-']);
        let parts = fraction.split_once('/');
        matches!(self.token, Token::Word(_))
            && parts.is_some_and(|(a, b)| is_number(a) && is_number(b))
    }

    /// Whether the token is a word that a round bracket follows at once.
    pub(super) fn is_call(&self) -> bool {
        self.text[self.end..].starts_with('(')
    }

    fn scan(&self, rest: &'a str, first: char) -> Result<(Token<'a>, usize), ParseError> {
        const DECIMAL: &str = "a decimal is not exact: write a fraction, such as 1/2 for 0.5";
        let token = match operator(first).unwrap_or(first) {
            '0'..='9' => {
                let length = span(rest, |c| c.is_ascii_digit());
                if rest[length..].starts_with('.') {
                    return Err(self.error(DECIMAL));
                }
                return Ok((Token::Number(&rest[..length]), length));
            }
            '*' if rest.starts_with("**") => return Ok((Token::Power, 2)),
            '/' if rest.starts_with("//") => {
                // Oscar's fractions have no blanks, and Singular's comments do.
                if self.start == 0 || self.start > self.end || rest[2..].starts_with(is_blank) {
                    return Err(self.error("write `/` for a fraction, or `#` for a comment"));
                }
                return Ok((Token::Over, 2));
            }
            '=' => {
                return Err(
                    self.error("expected a polynomial, not an equation: for f = g write f - g")
                );
            }
            '+' => Token::Plus,
            '-' => Token::Minus,
            '*' => Token::Times,
            '/' => Token::Over,
            '^' => Token::Power,
            '(' => Token::Open('(', ')'),
            '[' => Token::Open('[', ']'),
            '{' => Token::Open('{', '}'),
            ')' | ']' | '}' => Token::Close(first),
            '\\' => return self.latex(rest),
            '.' if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                return Err(self.error(DECIMAL));
            }
            '⁻' => {
                let length = first.len_utf8()
                    + span(&rest[first.len_utf8()..], |c| {
                        superscript_digit(c).is_some()
                    });
                return Ok((Token::Superscript(&rest[..length]), length));
            }
            _ if is_letter(first) => {
                let length = name_length(rest);
                return Ok((Token::Word(&rest[..length]), length));
            }
            _ => {
                let length = span(rest, |c| superscript_digit(c).is_some());
                if length == 0 {
                    let shown = first.escape_debug();
                    return Err(self.error(format!("unexpected character `{shown}`")));
                }
                return Ok((Token::Superscript(&rest[..length]), length));
            }
        };
        Ok((token, first.len_utf8()))
    }
}
