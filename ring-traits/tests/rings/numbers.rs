use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use sagbi_ring_traits::{
    Gaussian, GaussianIntegers, Int, Integers, PrimeField, Principal, Rational, Rationals, Ring,
    RingError,
};

/// The primes at 2, on both sides of 2^31 and 2^32, and the last below 2^63.
pub(crate) const PRIMES: [u64; 8] = [
    2,
    3,
    32003,
    (1 << 31) - 1,
    (1 << 31) + 11,
    (1 << 32) - 5,
    (1 << 32) + 15,
    (1 << 63) - 25,
];

fn random(rng: &mut fastrand::Rng) -> BigInt {
    let size = match rng.u8(..3) {
        0 => {
            (BigInt::from(1)
                << rng
                    .choice([0, 1, 31, 32, 62, 63, 64, 126, 127, 128])
                    .unwrap())
                + rng.i32(-2..3)
        }
        1 => BigInt::from(rng.u64(..) >> rng.u32(..64)),
        _ => (0..rng.usize(..8)).fold(BigInt::ZERO, |n, _| (n << rng.u32(1..65)) + rng.u64(..)),
    };
    if rng.bool() { -size } else { size }
}

/// Equality with the conversion also shows that the form is canonical.
#[track_caller]
fn assert_is(found: Int, expected: BigInt) {
    assert_eq!(found.to_string(), expected.to_string());
    assert_eq!(found, Int::from(expected));
}

#[test]
fn integers_agree_with_num_bigint() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let [a, b, c] = [(); 3].map(|()| random(rng));
        let [x, y, mut z] = [&a, &b, &c].map(|n| Int::from(n.clone()));
        assert_is(&x + &y, &a + &b);
        assert_is(&x - &y, &a - &b);
        assert_is(&x * &y, &a * &b);
        assert_is(-&x, -&a);
        assert_is(x.abs(), a.abs());
        assert_is(a.to_string().parse().unwrap(), a.clone());
        assert_eq!((x.cmp(&y), x.bits()), (a.cmp(&b), a.bits()));
        Integers.add_product(&mut z, &x, &y);
        assert_is(z.clone(), &c + &a * &b);
        Integers.add_product(&mut z, &-&x, &y);
        assert_is(z, c);
        if !b.is_zero() {
            let (q, r) = a.div_mod_floor(&b);
            assert_eq!(x.div_mod_floor(&y), (q.into(), r.into()));
            let (q, r) = x.div_rem_nearest(&y);
            let twice = &r + &r;
            assert!(&(&q * &y) + &r == x && -&y.abs() < twice && twice <= y.abs());
        }
    }
}

#[test]
fn gcds_agree_with_num_bigint() {
    let rng = &mut fastrand::Rng::with_seed(2);
    for round in 0..10_000 {
        let [mut a, mut b, common] = [(); 3].map(|()| random(rng));
        // Runs of small quotients are the longest that Lehmer's method takes at once.
        for _ in 0..if round % 8 == 0 { rng.usize(..400) } else { 0 } {
            (a, b) = (&a * rng.u32(1..3) + b, a);
        }
        if rng.bool() {
            (a, b) = (a * &common, b * &common);
        }
        let (x, y) = (Int::from(a.clone()), Int::from(b.clone()));
        assert_is(x.gcd(&y), a.gcd(&b));
        let (g, s, t) = x.extended_gcd(&y);
        assert_is(&(&s * &x) + &(&t * &y), a.gcd(&b));
        assert_is(g, a.gcd(&b));
        assert!(s.bits() <= y.bits().max(1) && t.bits() <= x.bits().max(1));
    }
}

#[test]
fn rationals_agree_with_num_rational() {
    let rng = &mut fastrand::Rng::with_seed(3);
    for _ in 0..3000 {
        let [a, b, c] = [(); 3].map(|()| {
            let denominator = Some(random(rng)).filter(|d| !d.is_zero() && rng.bool());
            BigRational::new(random(rng), denominator.unwrap_or(1.into()))
        });
        let [x, y, mut z] = [&a, &b, &c].map(|q| Rational::from(q.clone()));
        Rationals.add_product(&mut z, &x, &y);
        let mut cases = vec![
            (&x + &y, &a + &b),
            (&x - &y, &a - &b),
            (&x - &x, &a - &a),
            (-&x, -&a),
        ];
        cases.extend([(&x * &y, &a * &b), (z, &c + &a * &b)]);
        cases.extend(Rationals.divide(&x, &y).map(|q| (q, &a / &b)));
        for (found, expected) in cases {
            assert_eq!(found.to_string(), expected.to_string());
            assert_eq!(found, Rational::from(expected));
        }
    }
}

#[test]
fn prime_fields_agree_with_num_bigint() {
    let rng = &mut fastrand::Rng::with_seed(4);
    for p in PRIMES {
        let field = PrimeField::new(p).unwrap();
        let residue = |n: BigInt| u64::try_from(n.mod_floor(&p.into())).unwrap();
        for _ in 0..2000 {
            let [a, b, c] = [(); 3].map(|()| random(rng));
            let [x, y, z] = [&a, &b, &c].map(|n| field.integer(&n.clone().into()));
            assert_eq!(x, residue(a.clone()));
            assert_eq!(field.sub(&x, &y), residue(&a - &b));
            assert_eq!(field.mul(&x, &y), residue(&a * &b));
            let mut row = [z];
            field.add_scaled(&mut row, &x, &[0], &[y]);
            assert_eq!(row, [residue(c + a * &b)]);
            assert_eq!(
                field.divide(&x, &y).map(|q| residue(q * b)),
                (y != 0).then_some(x)
            );
        }
    }
}

#[test]
fn only_primes_make_fields() {
    for n in 0..2000u64 {
        assert_eq!(
            PrimeField::new(n).is_ok(),
            n > 1 && (2..n).all(|d| n % d != 0)
        );
    }
    // Strong pseudoprimes to the first four and the first nine primes, and a square.
    for n in [
        151 * 751 * 28351,
        149_491 * 747_451 * 34_233_211,
        ((1u64 << 31) - 1).pow(2),
    ] {
        assert_eq!(PrimeField::new(n), Err(RingError::NotPrime(n)));
    }
    assert_eq!(
        PrimeField::new((1 << 63) + 29),
        Err(RingError::PrimeTooLarge)
    );
}

#[test]
fn gaussian_associates_and_remainders_are_canonical() {
    let (ring, rng) = (GaussianIntegers, &mut fastrand::Rng::with_seed(5));
    let preferred = |a: &Gaussian| ring.mul(a, &ring.normalizing_unit(a));
    for _ in 0..2000 {
        let [a, b, c] = [(); 3].map(|()| Gaussian::new(rng.i32(-6..7), rng.i32(-6..7)));
        assert_eq!(
            preferred(&a),
            preferred(&ring.mul(&a, &Gaussian::new(0, 1)))
        );
        if !ring.is_zero(&b) {
            let shifted = ring.add(&a, &ring.mul(&b, &c));
            assert_eq!(ring.div_rem(&a, &b).1, ring.div_rem(&shifted, &b).1);
        }
    }
}
