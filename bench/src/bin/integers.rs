//! Sums of products of long integers: our `Int` beside num-bigint and dashu, on one thread.

use std::hint::black_box;
use std::time::Instant;

use dashu_int::IBig;
use num_bigint::BigInt;
use sagbi_bench::rounded;
use sagbi_linear::Int;

/// The entries of a row.
const LENGTH: usize = 512;

/// Nanoseconds for each entry of adding a multiple of one row to another, in the best of five runs, and the result.
fn time<T: Clone + ToString>(row: &[T], add_product: impl Fn(&mut T, &T, &T)) -> (f64, String) {
    let (mut best, mut sums) = (f64::MAX, Vec::new());
    for _ in 0..5 {
        sums = row.to_vec();
        let start = Instant::now();
        for factor in &row[..64] {
            (sums.iter_mut().zip(row)).for_each(|(sum, c)| add_product(sum, factor, c));
        }
        best = best.min(black_box(start.elapsed()).as_secs_f64());
    }
    (1e9 * best / (64 * LENGTH) as f64, sums[0].to_string())
}

fn main() {
    println!("Nanoseconds for `sum += a * b`.\n");
    println!("| bits | sagbi | num-bigint | dashu |\n| ---: | ---: | ---: | ---: |");
    let mut random = fastrand::Rng::with_seed(1);
    for digits in [6, 30, 150, 600, 3000] {
        let mut number = || {
            let sign = if random.bool() { "-" } else { "" };
            sign.to_owned() + &String::from_iter((0..digits).map(|_| random.char('1'..='9')))
        };
        let texts = Vec::from_iter((0..LENGTH).map(|_| number()));
        let big = Vec::from_iter(texts.iter().map(|n| n.parse::<BigInt>().expect("digits")));
        let dashu = Vec::from_iter(texts.iter().map(|n| n.parse::<IBig>().expect("digits")));
        let runs = [
            time(&Vec::from_iter(big.iter().map(Int::from)), Int::add_product),
            time(&big, |sum, a, b| *sum += a * b),
            time(&dashu, |sum, a, b| *sum += a * b),
        ];
        assert!(runs.iter().all(|run| run.1 == runs[0].1));
        let [ours, big, dashu] = runs.map(|run| rounded(run.0));
        println!("| {} | {ours} | {big} | {dashu} |", digits * 10 / 3);
    }
}
