//! Seeded mutation of good input. `SAGBI_FUZZ_ROUNDS` makes a run longer, and `SAGBI_FUZZ_SEED` another.

use fastrand::Rng;
use sagbi_problem::{Control, Format, Setting};

use crate::checkpoints::infinite_problems;
use crate::{MILLER, open, session, up_to, written};

fn rounds() -> u64 {
    std::env::var("SAGBI_FUZZ_ROUNDS").map_or(3_000, |rounds| rounds.parse().unwrap())
}

fn first_seed() -> u64 {
    std::env::var("SAGBI_FUZZ_SEED").map_or(0, |seed| seed.parse::<u64>().unwrap() << 32)
}

fn mutated(rng: &mut Rng, original: &[u8], pieces: &[&[u8]]) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..3));
        let new = match rng.u8(..8) {
            0 => vec![rng.u8(..)],
            1 => Vec::new(),
            2 => original
                .iter()
                .skip(rng.usize(..original.len()))
                .take(9)
                .copied()
                .collect(),
            _ => pieces[rng.usize(..pieces.len())].to_vec(),
        };
        bytes.splice(start..end, new);
    }
    bytes
}

/// The clean file for a problem.
fn file(setting: &Setting) -> String {
    let Setting {
        ring,
        variables,
        order,
        algebra,
        ..
    } = setting;
    let algebra: Vec<&str> = algebra.iter().map(|f| &*f.value).collect();
    let (variables, algebra) = (variables.join(", "), algebra.join(", "));
    format!("ring: {ring}\nvariables: {variables}\norder: {order}\nalgebra: {{{algebra}}}")
}

#[test]
fn any_file_is_read_or_refused() {
    let seeds = [
        MILLER,
        "ring: ZZ[sqrt(-5)]\nvariables: x_{1,1}..x_{1,2}\nalgebra: {sqrt(-5)x(1,1)², x[1,2]};",
        "ring: Z/7Z[s, t]\nvariables: a..c\norder: weights(1, 0, 2), Dp\nalgebra:\n a2b\n  − s/2",
        "ring: QQ[w]/(w^2 - 2)\nvariables: x(1..2)\ngrading: 1, 2\nmax-degree: 4\nmodulo: w",
        "ring: (0,a); minpoly=a2+1\nvariables: x,y,z\norder: (a(1,2),wp(2,1),dp(1),C)\nalgebra:\n_[1]=(1/2a)*x2\nI[2]=y",
        "ring: frac((ZZ/7)[symbol t'])\nvariables: symbol x, symbol y\norder: {Eliminate 1, GRevLex => {2:3}}\nalgebra: | x2 ty |",
        "ring: ZZ[i]\nvariables: x, y\norder: MonomialOrder => {1, Lex => 1}\ngrading: {1..2}\nalgebra: o1 = [(1+ii)*x, 4//2*y]",
        "ring: \\mathbb{Q}(t)\nvariables: x, x_1\norder: M(1,1,0,-1)\nalgebra: $\\left\\{\\frac{1}{t}\\,x,\\:x_{1}\\right\\}$",
        "ring: \\mathbb{F}_{7}(\\eta)[\\mathit{mass}_{1}]\nvariables: x..z\norder: VerticalList{Weights => {1, 2}, RevLex => 2, ip}\nalgebra: I = ideal x^3",
        "ring: Rationals()\nvariables: α, y_1\nalgebra:\n  3,\n  α - 1\n  2\n  -α y_1\n  12\n  [α - y_1]",
    ];
    let pieces = "\n|\r| |\t|,|;|:|#|..|…|(|)|[|]|{|}|_|-|+|/|^|0|1|9|x|i|é|²|₁|√|\u{feff}|\u{a0}|ideal|  |--|=|=>|//|\\,|\\|'|$|2|ii|dp|symbol |frac(|minpoly=";
    let pieces: Vec<&[u8]> = pieces.split('|').map(str::as_bytes).collect();
    let mut read = 0;
    for seed in (first_seed()..).take(rounds() as usize) {
        let mut rng = Rng::with_seed(seed);
        let bytes = mutated(
            &mut rng,
            seeds[seed as usize % seeds.len()].as_bytes(),
            &pieces,
        );
        let result = std::panic::catch_unwind(|| match open(&bytes) {
            Ok(mut first) => {
                let answer = first.basis(&Control::new().budget(0)).unwrap();
                for format in [Format::Macaulay2, Format::Singular] {
                    written(&answer, format);
                }
                assert!(written(&answer, Format::Latex).is_ascii());
                let clean = file(first.setting());
                assert_eq!(file(session(&clean).setting()), clean);
                1
            }
            Err(error) => {
                assert!(
                    error.place().is_some() || error.cause().contains("missing"),
                    "{error}"
                );
                0
            }
        });
        read += result.unwrap_or_else(|_| panic!("{:?}", String::from_utf8_lossy(&bytes)));
    }
    assert!(read > rounds() / 50);
}

/// The checksum is put right, so that the damage reaches the reader.
#[test]
fn any_checkpoint_is_read_or_refused() {
    let pieces: [&[u8]; 5] = [
        &[0],
        &[1],
        &[0x80],
        &[0xff; 10],
        &[0xff, 0xff, 0xff, 0xff, 0x0f],
    ];
    let (mut rng, mut read) = (Rng::with_seed(1), 0);
    for text in infinite_problems() {
        let mut session = session(&text);
        session.sg(&up_to(4)).unwrap();
        let good = session.checkpoint();
        for _ in 0..rounds() / 4 {
            let mut bytes = mutated(&mut rng, &good[..good.len() - 4], &pieces);
            bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
            if session.restore(&bytes).is_ok() {
                let again = session.checkpoint();
                session.restore(&again).unwrap();
                assert_eq!(session.checkpoint(), again);
                read += 1;
            }
        }
    }
    assert!(read > 0);
}
