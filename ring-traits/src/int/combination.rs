//! Linear combinations of many rows with long factors, summed in place, digit by digit.

use num_bigint::BigInt;

use super::{Big, Int, Small};

/// `Σ factor * row`, for rows of at most `width` entries.
pub(crate) fn combine_rows<'a, Row: Iterator<Item = &'a Int>>(
    rows: impl Iterator<Item = (&'a Int, Row)>,
    width: usize,
) -> Vec<Int> {
    // For each place of a digit, a signed sum of digits in each column; carries wait until the end.
    // A product adds less than 2^65 to a sum, so 2^62 of them fit.
    let mut places: Vec<Vec<i128>> = Vec::new();
    let mut entries = Vec::new();
    for (factor, row) in rows {
        // The digits of the row: column, place, digit and sign.
        entries.clear();
        let mut longest = 1;
        for (column, n) in row.enumerate() {
            match &n.0 {
                Small(0) => {}
                Small(n) => entries.push((
                    column,
                    0,
                    n.unsigned_abs(),
                    (*n < 0) != factor.is_negative(),
                )),
                Big(big) => {
                    let negative = n.is_negative() != factor.is_negative();
                    longest = longest.max(big.iter_u64_digits().len());
                    entries.extend(
                        big.iter_u64_digits()
                            .enumerate()
                            .map(|(place, d)| (column, place, d, negative)),
                    );
                }
            }
        }
        for (offset, digit) in factor.to_big().iter_u64_digits().enumerate() {
            places.resize_with(places.len().max(offset + longest + 1), || vec![0; width]);
            for &(column, place, by, negative) in &entries {
                let product = u128::from(digit) * u128::from(by);
                let [low, high] = [product as u64, (product >> 64) as u64].map(i128::from);
                places[offset + place][column] += if negative { -low } else { low };
                places[offset + place + 1][column] += if negative { -high } else { high };
            }
        }
    }
    let mut bytes = Vec::new();
    let carry_out = |column: usize| {
        if places.iter().all(|sums| sums[column] == 0) {
            return Int::ZERO;
        }
        bytes.clear();
        let mut carry = 0;
        for sums in &places {
            carry += sums[column];
            bytes.extend((carry as u64).to_le_bytes());
            carry >>= 64;
        }
        bytes.extend(carry.to_le_bytes());
        BigInt::from_signed_bytes_le(&bytes).into()
    };
    (0..width).map(carry_out).collect()
}
