//! The rate of multiply-adds of the elimination modulo a prime, beside the processor's peak, on one thread.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use sagbi_bench::rounded;
use sagbi_control::Control;
use sagbi_linear::unstable::{Instructions, Prime, Row, Triangle, remainders};

/// The reducers, the columns and the rows of the matrix, which is dense.
const SHAPE: (usize, usize, usize) = (1920, 2880, 512);

/// Billions of `products` in a second, in the best of five runs.
fn rate(products: usize, mut work: impl FnMut()) -> f64 {
    let seconds = (0..5).map(|_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    });
    products as f64 / seconds.fold(f64::MAX, f64::min) / 1e9
}

/// Products of 32 by 32 bits that are added to sums of 64, in so many independent chains and without memory.
fn peak<const CHAINS: usize>(instructions: Instructions) -> f64 {
    const ROUNDS: usize = 2_000_000;
    rate(ROUNDS * CHAINS, || {
        instructions.run(
            #[inline(always)]
            || {
                let (mut sums, factor) = black_box(([3u64; CHAINS], 12345u32));
                for round in 0..ROUNDS as u32 {
                    for sum in &mut sums {
                        *sum = sum.wrapping_add(u64::from(*sum as u32) * u64::from(factor ^ round));
                    }
                }
                black_box(sums);
            },
        );
    })
}

/// The reduction of rows by a triangle, with their loading and unloading.
fn kernel(prime: Prime) -> Result<f64, Box<dyn Error>> {
    let ((height, width, count), control) = (SHAPE, &Control::new());
    let mut random = fastrand::Rng::with_seed(1);
    let mut row =
        |first| Row::of((0..width).map(|k| u64::from(k >= first) * random.u64(1..prime.get())));
    let reducers = Vec::from_iter((0..height).map(&mut row));
    let rows = Vec::from_iter((0..count).map(|_| row(0)));
    let reducer = |k: usize, row: &mut Row| row.clone_from(&reducers[k]);
    let triangle = Triangle::new(prime, width, (height, &reducer), control)?;
    let entries: usize = reducers.iter().map(|row| row.columns.len() - 1).sum();
    let row = |k: usize, row: &mut Row| row.clone_from(&rows[k]);
    Ok(rate(entries * count, || {
        drop(black_box(remainders(&triangle, (count, &row), control)))
    }))
}

fn main() -> Result<(), Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build_global()?;
    println!("Billions of multiply-adds in a second.\n");
    println!(
        "| instructions | peak | modulo 32003 | of the peak | modulo 2^31 - 1 | modulo 2^61 - 1 |"
    );
    println!("| --- |{}", " ---: |".repeat(5));
    for instructions in Instructions::available() {
        let peaks = [peak::<8>, peak::<24>, peak::<48>, peak::<96>, peak::<128>];
        let peak = peaks
            .map(|peak| peak(instructions))
            .into_iter()
            .fold(0.0, f64::max);
        let rate = |p| kernel(Prime::with(p, instructions));
        let (small, medium, large) = (rate(32003)?, rate((1 << 31) - 1)?, rate((1 << 61) - 1)?);
        let share = 100.0 * small / peak;
        let [peak, small, medium, large] = [peak, small, medium, large].map(rounded);
        println!("| {instructions} | {peak} | {small} | {share:.0}% | {medium} | {large} |");
    }
    Ok(())
}
