//! Criterion benchmarks of each layer, as a library.
#![allow(missing_docs)]

use criterion::{Criterion, criterion_group, criterion_main};
use sagbi::poly::{Poly, PolyRing, TermOrder};
use sagbi::rings::{Int, Integers, NumberOrder, Rationals, Ring};
use sagbi::{Control, Subalgebra};
use sagbi_diophantine::{Matrix, hilbert_basis, markov_basis};

fn polys<R: Ring>(coefficients: R, list: &str) -> Vec<Poly<R>> {
    let ring = PolyRing::new(coefficients, ["x", "y", "z"], TermOrder::degrevlex()).unwrap();
    list.split(',').map(|f| ring.parse(f).unwrap()).collect()
}

fn lower_layers(c: &mut Criterion) {
    let f = polys(Integers, "(x + y + z + 1)^12").remove(0);
    c.bench_function("poly/square", |b| b.iter(|| &f * &f));
    let magic: Matrix = include_str!("../problems/hilbert/magic-4.mat")
        .parse()
        .unwrap();
    c.bench_function("diophantine/hilbert", |b| {
        b.iter(|| hilbert_basis(&magic, &Control::new()))
    });
    let table: Matrix = include_str!("../problems/markov/table-3x3x4.mat")
        .parse()
        .unwrap();
    c.bench_function("diophantine/markov", |b| {
        b.iter(|| markov_basis(&table, &Control::new()))
    });
    let h = polys(
        Integers,
        "3x^3 + 2yz^2 - y, 5y^3 - 4xz + 1, 7z^3 + 6x^2y - x",
    );
    let ideal = sagbi_groebner_r::Ideal::new(h[0].ring(), h.clone());
    c.bench_function("groebner/ZZ", |b| {
        b.iter(|| ideal.clone().basis(&Control::new()))
    });
}

fn basis<R: Ring>(c: &mut Criterion, name: &str, generators: &[Poly<R>], degree: u64) {
    let control = Control::new().max_degree(degree);
    let algebra = Subalgebra::new(generators[0].ring(), generators.to_vec());
    c.bench_function(name, |b| b.iter(|| algebra.clone().basis(&control)));
}

fn upper_layers(c: &mut Criterion) {
    basis(
        c,
        "basis/hk0",
        &polys(Rationals, "x^6, x^5y, y^5z, xz^5, y^6 + y^3z^3"),
        96,
    );
    basis(
        c,
        "basis/power-sums",
        &polys(
            Rationals,
            "x^6 + y^6 + z^6, x^7 + y^7 + z^7, x^8 + y^8 + z^8",
        ),
        100,
    );
    let order = NumberOrder::new("w", [5, 0, 1].map(Int::from)).unwrap();
    basis(
        c,
        "basis/ZZ[sqrt(-5)]",
        &polys(order, "2x^2 + yz, (1 + w)y^2 + xz, 3xy + wz^2, (1 - w)z^2"),
        12,
    );
    let scaled = polys(
        Integers,
        "2x^2 + yz, 3y^2 + xz, 6xy + 5z^2, 10z^2, 4xz + yz",
    );
    basis(c, "basis/ZZ", &scaled, 20);

    let control = Control::new().max_degree(12);
    let mut algebra = Subalgebra::new(scaled[0].ring(), scaled.clone());
    let ideal = sagbi_sg_basis::Ideal::new(&mut algebra, scaled[..3].to_vec(), &control).unwrap();
    c.bench_function("sg/ZZ", |b| b.iter(|| ideal.clone().basis(&control)));
    c.bench_function("syzygies/ZZ", |b| {
        b.iter(|| sagbi_syzygy_a::syzygies(&mut ideal.clone(), &control))
    });
}

criterion_group!(layers, lower_layers, upper_layers);
criterion_main!(layers);
