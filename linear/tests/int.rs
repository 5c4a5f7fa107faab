//! Integers against num-bigint.

use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;
use sagbi_linear::Int;
use sagbi_linear::unstable::{DigitSums, Digits, combine_rows};

/// Words at the edges make the carries and the corrections of a division that random ones never do.
fn draw(rng: &mut Rng) -> BigInt {
    let words = [0, 1, 1, 1, 2, 2, 3, 4, 5, 9, 70][rng.usize(..11)];
    let word = |_| {
        [
            0,
            1,
            1 << 63,
            (1 << 63) - 1,
            u64::MAX,
            u64::MAX - 1,
            rng.u64(..),
            rng.u64(..99),
        ][rng.usize(..8)]
    };
    let size = (0..words)
        .map(word)
        .fold(BigInt::ZERO, |n, word| (n << 64) + word);
    if rng.bool() { -size } else { size }
}

#[test]
fn arithmetic_agrees() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..20_000 {
        let [a, b, c] = [(); 3].map(|()| draw(rng));
        let [x, y, mut z] = [&a, &b, &c].map(Int::from);
        assert_eq!(&x + &y, (&a + &b).into());
        assert_eq!(&x - &y, (&a - &b).into());
        assert_eq!(&x * &y, (&a * &b).into());
        assert_eq!(-&x, (-&a).into());
        assert_eq!((x.cmp(&y), x.bits()), (a.cmp(&b), a.bits()));
        assert_eq!(format!("{x:+>30}"), format!("{a:+>30}"));
        assert_eq!(BigInt::from(x.clone()), a);
        z.add_product(&x, &y);
        assert_eq!(z, (&c + &a * &b).into());
        z.add_product(&-&x, &y);
        assert_eq!(z, (&c).into());
        let modulus = rng.u64(1..) >> rng.u32(..64) | 1;
        assert_eq!(
            BigInt::from(x.residue(modulus)),
            a.mod_floor(&modulus.into())
        );
        if !y.is_zero() {
            for a in [&a * &b + &c, a.clone()] {
                let (x, (q, r)) = (Int::from(&a), a.div_mod_floor(&b));
                assert_eq!(x.div_floor(&y), (&q).into());
                assert_eq!(x.div_mod_floor(&y), (q.into(), r.into()));
                let (q, r) = x.div_rem_nearest(&y);
                assert!(q * &y + &r == x && -y.abs() < &r + &r && &r + &r <= y.abs());
            }
        }
    }
}

#[test]
fn gcds_agree() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..1_000 {
        let common = draw(rng);
        let [a, b] = [(); 2].map(|()| draw(rng) * &common);
        let (x, y) = (Int::from(&a), Int::from(&b));
        let (g, s, t) = x.extended_gcd(&y);
        assert_eq!(g, a.gcd(&b).into());
        assert_eq!((x.gcd(&y), s * x + t * y), (g.clone(), g));
    }
}

#[test]
fn powers_of_ten_print() {
    for digits in (1..80).chain([1200, 1300, 7500, 9000]) {
        for text in [format!("1{}", "0".repeat(digits)), "9".repeat(digits)] {
            assert_eq!(text.parse::<Int>().unwrap().to_string(), text);
        }
    }
}

#[test]
fn rows_combine() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..500 {
        let mut list =
            |most| -> Vec<Int> { (0..rng.usize(..=most)).map(|_| draw(rng).into()).collect() };
        let factors = list(6);
        let rows: Vec<_> = factors.iter().map(|_| list(4)).collect();
        let entry = |j| {
            factors
                .iter()
                .zip(&rows)
                .filter_map(|(c, row)| Some(c * row.get(j)?))
                .sum()
        };
        let found = combine_rows(factors.iter().zip(rows.iter().map(|row| row.iter())), 4);
        assert_eq!(found, (0..4).map(entry).collect::<Vec<Int>>());
    }
}

/// So many rows that digits are carried on the way.
#[test]
fn sums_by_digits_agree() {
    let rng = &mut Rng::with_seed(3);
    for rows in [1, 2, 5, 40, 400, 400] {
        let (mut sums, mut expected) = (DigitSums::default(), vec![BigInt::ZERO; 8]);
        sums.reserve(expected.len());
        for _ in 0..rows {
            let (factor, entries) = (draw(rng), [(); 3].map(|()| draw(rng)));
            let (places, lane) = ([(); 2].map(|()| rng.u32(..4)), rng.usize(..2));
            let row = Digits::new(entries.each_ref().map(Int::from).iter()).unwrap();
            sums.add(
                &Digits::new([Int::from(-&factor)].iter()).unwrap().negated(),
                (&row, 1),
                &places,
                (2, lane),
            );
            (places.iter().zip(&entries[1..]))
                .for_each(|(&k, entry)| expected[2 * k as usize + lane] += &factor * entry);
        }
        expected
            .iter()
            .enumerate()
            .for_each(|(k, sum)| assert_eq!(sums.take(k), sum.into()));
        assert!(sums.take(0).is_zero());
    }
}

#[test]
fn the_largest_digits_do_not_overflow_a_sum() {
    let (n, mut sums) = (
        (BigInt::from(1) << (3 * 56u32)) - 1u32,
        DigitSums::default(),
    );
    let (factor, row) = (
        Digits::new([Int::from(&n)].iter()).unwrap(),
        Digits::new([&n, &n].map(Int::from).iter()).unwrap(),
    );
    sums.reserve(1);
    (0..20_000).for_each(|_| sums.add(&factor, (&row, 0), &[0, 0], (1, 0)));
    assert_eq!(sums.take(0), Int::from(&n * &n * 40_000u32));
}

/// Such a product is taken in halves, so that it can be stopped.
#[test]
fn a_product_of_millions_of_bits_agrees() {
    let rng = &mut Rng::with_seed(2);
    let mut dense = |words: usize| {
        BigInt::from_signed_bytes_le(&Vec::from_iter((0..8 * words).map(|_| rng.u8(..))))
    };
    let (long, short) = (dense(70_000), dense(100));
    for a in [(&short << 5_000_000) + 1, -&long, long] {
        assert_eq!(Int::from(&a) * Int::from(&short), Int::from(&a * &short));
    }
}
