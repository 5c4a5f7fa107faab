//! Power products as words in the generators: those of a range of degrees that no given one divides.

use sagbi_control::unstable::{Arrange, Metered};
use sagbi_control::{Control, Stop};
use sagbi_linear::unstable::{Prime, Row, Triangle, echelon};
use sagbi_poly::Monomial;
use sagbi_poly::unstable::scattered;

/// The steps of listing a power product, and sorting it among the others.
const WORD_STEPS: usize = 12;
/// The most factors, in all, of the power products of one stage. They take 8 bytes each.
const MOST_WORDS: usize = 1 << 27;

/// The classes of multidegrees are residues of this prime.
const CLASSES: u64 = (1 << 61) - 1;

/// Generators, ascending, with their exponents.
pub(crate) type Word<'a> = &'a [(u32, u32)];

/// A word as a monomial in so many variables.
pub(crate) fn monomial(word: Word, variables: usize) -> Monomial {
    let mut monomial = Monomial::one(variables);
    word.iter().for_each(|&(k, e)| monomial[k as usize] = e);
    monomial
}

/// The class of a product, from those of the generators.
pub(crate) fn class_of(exponents: &[u32], classes: &[u64]) -> u64 {
    let terms = exponents
        .iter()
        .zip(classes)
        .map(|(&e, &class)| u128::from(e) * u128::from(class));
    (terms.sum::<u128>() % u128::from(CLASSES)) as u64
}

/// The value, at each of some lists of monomials, of a linear form that is constant on every list and is otherwise
/// as general as can be.
pub(super) fn classes(
    supports: &[Vec<Monomial>],
    variables: usize,
    control: &Control,
) -> Result<Vec<u64>, Stop> {
    let prime = Prime::new(CLASSES);
    let pairs = supports.iter().flat_map(|terms| terms.windows(2));
    let pairs = Vec::from_iter(pairs);
    let difference = |k: usize, row: &mut Row| {
        let entries = pairs[k][0].iter().zip(pairs[k][1].iter());
        row.extend(
            (0..).zip(entries.map(|(&a, &b)| (CLASSES + u64::from(a) - u64::from(b)) % CLASSES)),
        );
    };
    let none = Triangle::empty(prime, variables);
    let form = echelon(&none, (pairs.len(), &difference), usize::MAX, control)?;
    let mut weights = Vec::from_iter((0..variables).map(|x| scattered(x, 0) % CLASSES));
    let value = |weights: &[u64], terms: &mut dyn Iterator<Item = (u32, u64)>| {
        terms.fold(0, |sum, (x, c)| {
            (sum + prime.mul(weights[x as usize], c)) % CLASSES
        })
    };
    for pivot in form.reduced(control)? {
        let others = value(&weights, &mut pivot.row.entries().skip(1));
        weights[pivot.row.columns[0] as usize] = prime.neg(others);
    }
    let class = |m: &Monomial| value(&weights, &mut (0..).zip(m.iter().map(|&e| e.into())));
    Ok(supports
        .iter()
        .map(|terms| terms.first().map_or(0, class))
        .collect())
}

/// Which words to list.
pub(crate) struct Range<'a> {
    /// The degree of each generator. One of degree 0 is left out.
    pub(crate) degrees: &'a [u64],
    pub(crate) classes: &'a [u64],
    /// The least and the highest degree.
    pub(crate) from: u64,
    pub(crate) to: u64,
    /// The most factors.
    pub(crate) length: u64,
    /// Multiples of these are left out.
    pub(crate) excluded: &'a [Monomial],
}

/// A list of words.
#[derive(Clone, Debug, Default)]
pub(crate) struct Words {
    letters: Vec<(u32, u32)>,
    /// Where each ends.
    ends: Vec<u32>,
    /// The class of each word with its number. Within a class they ascend in degrevlex.
    order: Vec<(u64, u32)>,
    /// The classes that have a word of the highest degree, if some have none.
    topmost: Option<Vec<u64>>,
    /// No word has a degree between the range and this. `None` if none has a higher one.
    pub(crate) next: Option<u64>,
}

/// A walk through the words, depth first.
struct Walk<'a> {
    range: &'a Range<'a>,
    /// The excluded words, by their last generator.
    excluded: Vec<Vec<Vec<(u32, u32)>>>,
    /// The least degree of a generator.
    lowest: u64,
    exponents: Vec<u32>,
    word: Vec<(u32, u32)>,
    steps: usize,
    words: Words,
    control: &'a Control,
}

impl Walk<'_> {
    /// Lists the word at hand and its multiples by later generators. False if they are too many.
    fn visit(&mut self, degree: u64, length: u64, class: u64) -> Result<bool, Stop> {
        let Range {
            degrees,
            classes,
            from,
            to,
            ..
        } = *self.range;
        if degree >= from {
            let words = &mut self.words;
            words.order.push((class, words.ends.len() as u32));
            words.letters.extend_from_slice(&self.word);
            words.ends.push(words.letters.len() as u32);
            (words.topmost.iter_mut()).for_each(|all| all.extend((degree == to).then_some(class)));
            self.steps += WORD_STEPS;
        }
        if self.steps > 1 << 12 {
            self.control.charge(std::mem::take(&mut self.steps))?;
        }
        if length == self.range.length {
            return Ok(true);
        } else if degree + self.lowest > to {
            // This may be no word's degree, which costs one empty range.
            let next = self.words.next.unwrap_or(u64::MAX);
            self.words.next = Some(next.min(degree + self.lowest));
            return Ok(true);
        }
        self.steps += degrees.len() / 8;
        let first = self.word.last().map_or(0, |&(k, _)| k as usize + 1);
        for k in (first..degrees.len()).filter(|&k| degrees[k] > 0) {
            let (mut degree, mut class) = (degree, class);
            for length in length + 1..=self.range.length {
                degree = degree.saturating_add(degrees[k]);
                class = (class + classes[k]) % CLASSES;
                if degree > to {
                    self.words.next = Some(self.words.next.map_or(degree, |d| d.min(degree)));
                    break;
                }
                self.exponents[k] += 1;
                self.steps += 2 + self.excluded[k].len() / 4;
                let divides = |word: &Vec<(u32, u32)>| {
                    word.iter().all(|&(j, e)| self.exponents[j as usize] >= e)
                };
                if self.excluded[k].iter().any(divides) {
                    break;
                }
                self.word.push((k as u32, self.exponents[k]));
                if self.words.letters.len() > MOST_WORDS || !self.visit(degree, length, class)? {
                    return Ok(false);
                }
                self.word.pop();
            }
            self.exponents[k] = 0;
        }
        Ok(true)
    }
}

impl Words {
    /// `None` if they are too many.
    pub(crate) fn new(range: &Range, control: &Control) -> Result<Option<Self>, Stop> {
        let mut walk = Walk {
            range,
            excluded: vec![Vec::new(); range.degrees.len()],
            lowest: (range.degrees.iter().copied().filter(|&d| d > 0).min()).unwrap_or(0),
            exponents: vec![0; range.degrees.len()],
            word: Vec::new(),
            steps: 0,
            words: Self::default(),
            control,
        };
        walk.words.topmost = (range.from < range.to).then(Vec::new);
        for monomial in range.excluded {
            let word = Vec::from_iter((0..).zip(monomial.iter().copied()).filter(|(_, e)| *e > 0));
            match word.last() {
                Some(&(last, _)) => walk.excluded[last as usize].push(word),
                None => return Ok(Some(walk.words)),
            }
        }
        if !walk.visit(0, 0, 0)? {
            return Ok(None);
        }
        let mut words = walk.words;
        words.topmost.iter_mut().for_each(|all| all.arrange());
        let mut order = std::mem::take(&mut words.order);
        order.sort_unstable();
        for part in order.chunk_by_mut(|a, b| a.0 == b.0) {
            part.arrange_by(|a, b| degrevlex(words.get(a.1), words.get(b.1)));
        }
        control
            .charge(walk.steps)
            .map(|()| Some(Self { order, ..words }))
    }

    pub(crate) fn get(&self, k: u32) -> Word<'_> {
        let start = k.checked_sub(1).map_or(0, |k| self.ends[k as usize]);
        &self.letters[start as usize..self.ends[k as usize] as usize]
    }

    /// All words. Within a class they ascend.
    pub(crate) fn all(&self) -> impl Iterator<Item = Word<'_>> {
        self.order.iter().map(|word| self.get(word.1))
    }

    /// The words of one class.
    pub(crate) fn of_class(&self, class: u64) -> impl Iterator<Item = Word<'_>> {
        let from = &self.order[self.order.partition_point(|word| word.0 < class)..];
        (from.iter().take_while(move |word| word.0 == class)).map(|word| self.get(word.1))
    }

    /// The numbers of the words of each class that has at least so many, and one of the highest degree.
    pub(super) fn parts(&self, fewest: usize) -> Vec<Vec<u32>> {
        let is_new = |class: &u64| {
            (self.topmost.as_ref()).is_none_or(|all| all.binary_search(class).is_ok())
        };
        let parts = self.order.chunk_by(|a, b| a.0 == b.0);
        let parts = parts.filter(|part| part.len() >= fewest && is_new(&part[0].0));
        parts
            .map(|part| part.iter().map(|word| word.1).collect())
            .collect()
    }
}

fn degrevlex(a: Word, b: Word) -> std::cmp::Ordering {
    let length = |word: Word| word.iter().map(|&(_, e)| u64::from(e)).sum::<u64>();
    (length(a).cmp(&length(b))).then_with(|| b.iter().rev().cmp(a.iter().rev()))
}
