//! Prime factors.

use sagbi_control::Control;
use sagbi_linear::Int;
use sagbi_linear::unstable::factors;

fn mersenne(exponent: usize) -> Int {
    (0..exponent).map(|_| Int::from(2)).product::<Int>() - Int::ONE
}

fn numbers(text: &str) -> Vec<Int> {
    text.split(' ').map(|n| n.parse().unwrap()).collect()
}

#[test]
fn against_trial_division() {
    let rng = &mut fastrand::Rng::with_seed(3);
    for _ in 0..100 {
        let mut n = rng.u64(1..1 << 18) * rng.u64(1..1 << 18);
        let (found, mut primes) = (factors(&[-Int::from(n)], &Control::new()), Vec::new());
        for p in 2..1 << 18 {
            while n.is_multiple_of(p) {
                n /= p;
                primes.push(Int::from(p));
            }
        }
        primes.dedup();
        assert_eq!((found.primes, found.unfactored), (primes, vec![]));
    }
}

#[test]
fn known_factors() {
    let primes = |list: &[Int]| factors(list, &Control::new()).primes;
    // Cole's factors, and the least strong pseudoprime to the first nine primes.
    assert_eq!(primes(&[mersenne(67)]), numbers("193707721 761838257287"));
    assert_eq!(
        primes(&numbers("3825123056546413051")),
        numbers("149491 747451 34233211")
    );
    // These primes need a certificate, and show only as a root or a common factor.
    let [p, q, r] = [89, 107, 127].map(mersenne);
    assert_eq!(primes(&[&p * &p * &p]), std::slice::from_ref(&p));
    assert_eq!(primes(&[&p * &q, &q * &r]), [p, q, r]);
}

#[test]
fn what_is_not_split_is_reported() {
    let control = &Control::new().budget(1_000_000);
    let hard = mersenne(89) * mersenne(107);
    let found = factors(&[&hard * &Int::from(12)], control);
    assert_eq!(
        (found.primes, found.unfactored),
        (numbers("2 3"), vec![hard])
    );
    // The least strong pseudoprime to all thirteen bases.
    let found = factors(&numbers("3317044064679887385961981"), &Control::new());
    assert!(
        !found
            .primes
            .contains(&"3317044064679887385961981".parse().unwrap())
    );
}
