//! A matrix of digits, and its product with a vector.

use crate::instructions::Instructions;

/// The columns whose sums stay in registers.
pub(super) const STRIP: usize = 32;

/// The digits of one row in one strip.
pub(super) type Line = [i32; STRIP];

/// `Σ factors[k] * lines[k]`, which must fit.
#[inline]
pub(super) fn dot(instructions: Instructions, factors: &[i32], lines: &[Line]) -> [i64; STRIP] {
    instructions.run(
        #[inline(always)]
        || {
            let mut sums = [0; STRIP];
            // The test for zero also keeps the compiler from making vectors across the lines.
            for (&factor, line) in factors.iter().zip(lines) {
                if factor != 0 {
                    for l in 0..STRIP {
                        sums[l] += i64::from(factor) * i64::from(line[l]);
                    }
                }
            }
            sums
        },
    )
}

/// A matrix, stored strip by strip.
pub(super) struct Strips {
    height: usize,
    lines: Vec<Line>,
    instructions: Instructions,
}

impl Strips {
    /// The zero matrix of this shape. The height must be positive.
    pub(super) fn new(height: usize, width: usize) -> Self {
        Self {
            height,
            lines: vec![[0; STRIP]; height * width.div_ceil(STRIP)],
            instructions: Instructions::best(),
        }
    }

    pub(super) fn set(&mut self, row: usize, column: usize, digit: i32) {
        self.lines[column / STRIP * self.height + row][column % STRIP] = digit;
    }

    /// Takes `vector` times the matrix from `sums`.
    pub(super) fn subtract_from(&self, sums: &mut [i64], vector: &[i32]) {
        for (sums, strip) in sums.chunks_mut(STRIP).zip(self.lines.chunks(self.height)) {
            let product = dot(self.instructions, vector, strip);
            (sums.iter_mut().zip(product)).for_each(|(sum, part)| *sum -= part);
        }
    }
}
