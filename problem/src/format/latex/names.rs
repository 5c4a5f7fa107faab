//! Names as LaTeX that pdflatex compiles, and in which no two look alike.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use sagbi_control::unstable::Arrange;

use crate::input::ring::GREEK;

/// The capital letters that have commands. The others look Latin.
const CAPITALS: [(char, &str); 11] = [
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Λ', "Lambda"),
    ('Ξ', "Xi"),
    ('Π', "Pi"),
    ('Σ', "Sigma"),
    ('Υ', "Upsilon"),
    ('Φ', "Phi"),
    ('Ψ', "Psi"),
    ('Ω', "Omega"),
];

const OTHERS: [(char, &str); 10] = [
    ('ϵ', "varepsilon"),
    ('ϑ', "vartheta"),
    ('ϰ', "varkappa"),
    ('ϖ', "varpi"),
    ('ϱ', "varrho"),
    ('ς', "varsigma"),
    ('ϕ', "varphi"),
    ('ℓ', "ell"),
    ('ℏ', "hbar"),
    ('ℵ', "aleph"),
];

/// A command, the letters that it gives, and what it is applied to for each.
const MARKED: [(&str, &str, &str); 10] = [
    ("acute", "áéíóúýćńśźÁÉÍÓÚÝ", "aeiouycnszAEIOUY"),
    ("grave", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"),
    ("hat", "âêîôûŷÂÊÎÔÛ", "aeiouyAEIOU"),
    ("ddot", "äëïöüÿẍÄËÏÖÜ", "aeiouyxAEIOU"),
    ("tilde", "ãñõÃÑÕ", "anoANO"),
    ("check", "čěňřšžČŠŽ", "cenrszCSZ"),
    ("bar", "āēīōūȳ", "aeiouy"),
    ("dot", "ẋẏż", "xyz"),
    ("mathring", "åůÅ", "auA"),
    ("mathrm", "οΑΒΕΖΗΙΚΜΝΟΡΤΧ", "oABEZHIKMNOPTX"),
];

/// The spelling of the names of a problem.
pub(super) struct Names<'a>(FxHashMap<&'a str, String>);

impl<'a> Names<'a> {
    /// Of names that would look alike, as `x_1` and `x1` do, all but one are set as they are typed.
    pub(super) fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut names = Vec::from_iter(names);
        names.arrange_by_key(|name| {
            (
                name.is_ascii(),
                -(name.matches('_').count() as isize),
                *name,
            )
        });
        names.dedup();
        let mut owners = FxHashMap::default();
        let spelled = names
            .into_iter()
            .map(|name| match owners.entry(usual(name)) {
                Entry::Vacant(free) => (name, free.insert_entry(()).key().clone()),
                Entry::Occupied(_) => (name, format!(r"\mathtt{{{}}}", letters(name))),
            });
        Self(spelled.collect())
    }

    pub(super) fn get(&self, name: &str) -> String {
        self.0.get(name).cloned().unwrap_or_else(|| usual(name))
    }
}

fn letter(c: char) -> String {
    let small = "αβγδεζηθικλμνξπρστυφχψω".chars().zip(GREEK);
    let mut commands = small.chain(CAPITALS).chain(OTHERS);
    let marked = || {
        MARKED.iter().find_map(|(mark, letters, bases)| {
            let (_, base) = letters
                .chars()
                .zip(bases.chars())
                .find(|pair| pair.0 == c)?;
            Some(format!(r"\{mark}{{{base}}}"))
        })
    };
    match c {
        '_' => r"\_".to_owned(),
        _ if c.is_ascii() => c.to_string(),
        _ => (commands.find_map(|(known, name)| (known == c).then(|| format!(r"\{name}"))))
            .or_else(marked)
            .unwrap_or_else(|| format!(r"\mathsf{{u{:04X}}}", u32::from(c))),
    }
}

fn letters(word: &str) -> String {
    let spelled = word.chars().map(|c| match c.is_ascii() {
        true => letter(c),
        false => format!("{{{}}}", letter(c)),
    });
    spelled.collect()
}

fn usual(name: &str) -> String {
    let length = name.find(|c: char| !c.is_alphabetic());
    let (stem, rest) = name.split_at(length.unwrap_or(name.len()));
    let stem = match Vec::from_iter(stem.chars())[..] {
        [c] => letter(c),
        _ if GREEK.contains(&stem) || CAPITALS.iter().any(|(_, name)| *name == stem) => {
            format!(r"\{stem}")
        }
        _ => format!(r"\mathit{{{}}}", letters(stem)),
    };
    // The `i` joins indices in the printed form of x_{1,2,3}.
    let is_numeric = rest
        .split(['_', 'i'])
        .skip(1)
        .all(|index| index.parse::<u64>().is_ok());
    let indices = rest.split(|c| c == '_' || is_numeric && c == 'i');
    let indices: Vec<String> = indices.filter(|i| !i.is_empty()).map(letters).collect();
    if indices.is_empty() {
        stem
    } else {
        format!("{stem}_{{{}}}", indices.join(","))
    }
}
