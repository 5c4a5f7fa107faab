//! Every question modulo the unit ideal, where 1 = 0 and so all is 0.

use sagbi_problem::{Answer, BasisOptions, Control, Error, Found};

use crate::session;

#[test]
fn every_question_over_every_kind_of_ring() {
    let control = &Control::new();
    let found = |answer: Result<Answer, Error>| {
        let answer = answer.unwrap();
        assert!(answer.is_complete(), "{answer:?}");
        serde_json::to_value::<Found>(answer.found).unwrap()
    };
    let none = serde_json::json!([]);
    for ring in [
        "QQ",
        "ZZ",
        "GF(7)",
        "GF(4)",
        "ZZ[i][t]",
        "ZZ[sqrt(-5)]",
        "QQ(t)",
        "GF(5)[t]",
    ] {
        for modulo in ["1", "x, x + 1"] {
            let text = format!(
                "ring: {ring}\nvariables: x, y\nmodulo: {modulo}\nalgebra: x^2, y\nideal: y, x^2"
            );
            let (mut zero, other) = (session(&text), session(&text));
            assert_eq!(found(zero.basis(control))["basis"], none, "{text}");
            assert_eq!(
                found(zero.basis_with(&BasisOptions::new().certificate(true), control))["basis"],
                none,
                "{text}"
            );
            assert_eq!(found(zero.sg(control))["basis"], none, "{text}");
            assert_eq!(found(zero.groebner(control))["basis"], none, "{text}");
            assert_eq!(
                found(zero.intersect(other.setting(), control))["basis"],
                none,
                "{text}"
            );
            assert_eq!(
                found(zero.relations(control))["relations"],
                serde_json::json!(["1"]),
                "{text}"
            );
            assert_eq!(found(zero.check(control))["is_basis"], true, "{text}");
            assert_eq!(
                found(zero.member(["x + 1"], control))["results"][0]["member"],
                true,
                "{text}"
            );
            assert_eq!(
                found(zero.ideal_member(["1"], control))["results"][0]["member"],
                true,
                "{text}"
            );
            assert_eq!(found(zero.syzygies(control))["syzygies"], none, "{text}");
            assert_eq!(
                found(zero.hilbert(2, control))["values"],
                serde_json::json!(["0", "0", "0"]),
                "{text}"
            );
        }
    }
}
