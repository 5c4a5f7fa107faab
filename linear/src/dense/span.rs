//! Rows of the reduced echelon form of a matrix of integers, and its kernel.

use sagbi_control::unstable::steps::DIGIT_PRODUCTS;
use sagbi_control::unstable::{Arrange, Metered, parallel};
use sagbi_control::{Control, Stop};

use super::lattice::Dual;
use super::lifting::{System, prime_bits};
use super::profile::{Profile, primes};
use super::{Matrix, Planes, columns, picked};
use crate::Int;
use crate::vector::make_primitive;

/// After so many unlucky primes another route takes over. Only input that was made for it gets there.
const PRIMES_TO_TRY: usize = 3;
/// Solving for a column costs so many times less than solving for a row and then adding up the rows.
const SOLUTIONS_PER_COMBINATION: usize = 3;

/// Where the factors of the rows come from.
#[derive(Clone, Copy)]
pub enum Over<'a> {
    /// QQ. A row is given by a whole multiple.
    Rationals,
    /// ZZ, with its choice of a remainder of the first number by the second.
    Integers(&'a (dyn Fn(&Int, &Int) -> Int + Sync)),
}

/// The entries of a row in the columns of the pivots, each with the number of its pivot. The leading entry comes first.
type Sparse = Vec<(usize, Int)>;

/// Tries `attempt` on the rank profile modulo one prime after another, and returns its first answer. `None` if several
/// primes were unlucky.
fn with_a_profile<T>(
    rows: &Matrix,
    control: &Control,
    attempt: &dyn Fn(&Profile) -> Result<Option<T>, Stop>,
) -> Result<Option<T>, Stop> {
    let longest = rows.iter().flatten().map(Int::bits).max().unwrap_or(0);
    for prime in primes(prime_bits(rows.len(), longest)).take(PRIMES_TO_TRY) {
        let profile = Profile::of(rows, prime, control)?;
        if !profile.rows.is_empty()
            && let Some(answer) = attempt(&profile)?
        {
            return Ok(Some(answer));
        }
    }
    Ok(None)
}

/// The reduced echelon basis over QQ of the combinations of `rows` that vanish: each ends at a row that no other
/// has, and they ascend by that row. So it is the same whichever prime finds it. `None` if no prime was lucky, or
/// all is zero.
pub fn left_kernel(rows: &Matrix, control: &Control) -> Result<Option<Vec<Vec<Int>>>, Stop> {
    with_a_profile(rows, control, &|profile| {
        if profile.other_rows.is_empty() {
            return Ok(Some(Vec::new()));
        }
        let some = |which: &[usize]| Vec::from_iter(which.iter().map(|&k| rows[k].clone()));
        let square = profile.columns.clone();
        let system = System::new(&some(&profile.rows), square, profile.prime, control)?;
        let Some(solutions) = system.solve(&some(&profile.other_rows), control)? else {
            return Ok(None);
        };
        let pairs = Vec::from_iter(solutions.iter().zip(&profile.other_rows));
        let kernel = parallel::map(&pairs, |&(y, &own)| {
            let mut factors = vec![Int::ZERO; rows.len()];
            factors[own] = -&y.denominator;
            for (k, &row) in profile.rows.iter().enumerate() {
                factors[row] = y.numerator(k);
            }
            make_primitive(&mut factors);
            factors
        });
        // Where the prime divides the last factor of a combination, that seems to end at an earlier row.
        let ends_there =
            |(factors, &own): (&Vec<Int>, &usize)| factors[own + 1..].iter().all(Int::is_zero);
        Ok(kernel
            .iter()
            .zip(&profile.other_rows)
            .all(ends_there)
            .then_some(kernel))
    })
}

/// The rows of the reduced echelon form, or of the Hermite form, whose column and pivot are wanted; over QQ each
/// pivot counts as 1. They ascend by column. `is_wanted` may refuse only a column that is known to hold a pivot.
/// `None` if no prime was lucky, or all is zero.
///
/// The rank modulo a prime is proved to be the true one, and each row to lead where the prime said. So the
/// pivots are those of the prime.
pub fn echelon_rows(
    rows: &Matrix,
    over: Over,
    is_wanted: &dyn Fn(usize, &Int) -> bool,
    control: &Control,
) -> Result<Option<Vec<Vec<Int>>>, Stop> {
    with_a_profile(rows, control, &|profile| {
        let mut span = Span {
            rows,
            profile,
            by_columns: None,
            control,
        };
        let Some(wanted) = span.on_pivots(over, is_wanted)? else {
            return Ok(None);
        };
        let combinations = wanted.len() + profile.other_rows.len();
        let found = match profile.other_columns.len() <= SOLUTIONS_PER_COMBINATION * combinations {
            true => span.extend_by_columns(&wanted, over)?,
            false => span.extend_by_rows(&wanted, over)?,
        };
        let leads = |(row, sparse): (&Vec<Int>, &Sparse)| {
            row[..profile.columns[sparse[0].0]].iter().all(Int::is_zero)
        };
        Ok(found.filter(|found| found.iter().zip(&wanted).all(leads)))
    })
}

/// A matrix with its rank profile modulo a prime, which is yet to be proved the profile over QQ.
struct Span<'a> {
    rows: &'a Matrix,
    profile: &'a Profile,
    by_columns: Option<System>,
    control: &'a Control,
}

impl Span<'_> {
    /// Some rows in the columns of the pivots.
    fn part(&self, which: &[usize]) -> Vec<Vec<Int>> {
        let part = |&k: &usize| picked(&self.rows[k], &self.profile.columns);
        which.iter().map(part).collect()
    }

    /// The wanted rows, in the columns of the pivots.
    fn on_pivots(
        &mut self,
        over: Over,
        is_wanted: &dyn Fn(usize, &Int) -> bool,
    ) -> Result<Option<Vec<Sparse>>, Stop> {
        let (profile, control) = (self.profile, self.control);
        let pivots = profile.columns.iter().copied().enumerate();
        let Over::Integers(remainder) = over else {
            let wanted = pivots.filter(|&(_, column)| is_wanted(column, &Int::ONE));
            return Ok(Some(wanted.map(|(k, _)| vec![(k, Int::ONE)]).collect()));
        };
        let (square, all) = (self.part(&profile.rows), Vec::from_iter(0..pivots.len()));
        let system = System::new(&columns(&square, &all), all, profile.prime, control)?;
        let dual = Dual::of(&square, &self.part(&profile.other_rows), &system, control)?;
        if profile.other_rows.is_empty() {
            self.by_columns = Some(system);
        }
        Ok(dual.map(|dual| {
            let wanted = pivots.filter(|&(k, column)| is_wanted(column, dual.pivot(k)));
            parallel::map(&Vec::from_iter(wanted), |&(k, _)| dual.row(k, remainder))
        }))
    }

    /// Writes each other column in those of the pivots, which proves the rank.
    fn extend_by_columns(
        &mut self,
        wanted: &[Sparse],
        over: Over,
    ) -> Result<Option<Vec<Vec<Int>>>, Stop> {
        let (rows, profile, control) = (self.rows, self.profile, self.control);
        let is_proved = profile.other_rows.is_empty() && wanted.is_empty();
        let mut solutions = Vec::new();
        if !profile.other_columns.is_empty() && !is_proved {
            let pivots = columns(rows, &profile.columns);
            let system = match self.by_columns.take() {
                Some(system) => system,
                None => System::new(&pivots, profile.rows.clone(), profile.prime, control)?,
            };
            match system.solve(&columns(rows, &profile.other_columns), control)? {
                Some(found) => solutions = found,
                None => return Ok(None),
            }
        }
        let lcm = |a: Int, b: &Int| b.div_floor(&a.gcd(b)) * &a;
        let common = (solutions.iter().map(|x| &x.denominator)).fold(Int::ONE, lcm);
        let mut used = Vec::from_iter(wanted.iter().flatten().map(|(k, _)| *k));
        used.arrange();
        used.dedup();
        let numerators = parallel::map(&solutions, |x| {
            let (factor, mut entries) = (common.div_floor(&x.denominator), Vec::new());
            entries.resize(profile.columns.len(), Int::ZERO);
            (used.iter()).for_each(|&k| entries[k] = x.numerator(k) * &factor);
            entries
        });
        Ok(Some(parallel::map(wanted, |sparse| {
            let mut row = vec![Int::ZERO; rows[0].len()];
            for (k, y) in sparse {
                row[profile.columns[*k]] = y * &common;
                for (x, &column) in numerators.iter().zip(&profile.other_columns) {
                    row[column].add_product(y, &x[*k]);
                }
            }
            finished(row, &common, over)
        })))
    }

    /// Writes the wanted rows in the independent ones, and the other rows too, which proves the rank.
    fn extend_by_rows(&self, wanted: &[Sparse], over: Over) -> Result<Option<Vec<Vec<Int>>>, Stop> {
        let (rows, profile, control) = (self.rows, self.profile, self.control);
        let (rank, width) = (profile.rows.len(), rows[0].len());
        let mut targets = self.part(&profile.other_rows);
        for sparse in wanted {
            let mut target = vec![Int::ZERO; rank];
            sparse.iter().for_each(|(k, y)| target[*k] = y.clone());
            targets.push(target);
        }
        if targets.is_empty() {
            return Ok(Some(Vec::new()));
        }
        let square = self.part(&profile.rows);
        let system = System::new(&square, (0..rank).collect(), profile.prime, control)?;
        let solutions = system.solve(&targets, control)?;
        let solutions = solutions.expect("an invertible square");
        let planes = parallel::map(&profile.rows, |&k| Planes::of(&rows[k]));
        let planes = Vec::from_iter(&planes);
        let numbered = Vec::from_iter(solutions.iter().enumerate());
        let found = parallel::try_map(&numbered, control, |&(k, y)| {
            let factors = Planes::of(&y.numerators(rank));
            control.charge(factors.cost(&planes) / DIGIT_PRODUCTS)?;
            let row = factors.combine(&planes, 0..width);
            Ok(match profile.other_rows.get(k) {
                None => Some(finished(row, &y.denominator, over)),
                Some(&own) => (rows[own].iter().map(|c| c * &y.denominator).eq(row)).then(Vec::new),
            })
        })?;
        let found: Option<Vec<_>> = found.into_iter().collect();
        Ok(found.map(|mut found| found.split_off(profile.other_rows.len())))
    }
}

/// A row from its numerators.
fn finished(mut row: Vec<Int>, denominator: &Int, over: Over) -> Vec<Int> {
    if matches!(over, Over::Integers(_)) {
        row.iter_mut().for_each(|c| *c = c.div_floor(denominator));
    }
    row
}
