//! Files as they really arrive: the same problem as a clean file, or a message at the fault.

use sagbi_problem::{Problem, Session, Setting};

use crate::{MILLER, assert_refused, open, session};

fn setting(text: &str) -> Setting {
    session(text).setting().clone()
}

fn generators(list: &str) -> Vec<String> {
    let setting = setting(&format!("ring: ZZ\nvariables: x, y, z\nalgebra:{list}"));
    setting.algebra.into_iter().map(|f| f.value).collect()
}

#[test]
fn encodings_and_line_ends() {
    let windows = MILLER.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    let capitals = MILLER.to_uppercase().replace('X', "x").replace('Y', "y");
    let files: [Vec<u8>; 9] = [
        MILLER.replace('\n', "\r").into(),
        format!("{windows}\u{1a}").into(),
        MILLER.chars().map(|c| c as u8).collect(),
        capitals.into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        // Only CR and LF end a comment.
        MILLER
            .replace("café", "\u{2028}ring: QQ\u{85}x\u{c}y")
            .into(),
        marked.clone().into(),
        windows.into(),
    ];
    for file in files {
        assert_eq!(*open(&file).unwrap().setting(), setting(MILLER), "{file:?}");
    }
    let latin = b"ring: ZZ\r\nvariables: x\r\nalgebra: x\xb2";
    let error = open(latin).unwrap_err().to_string();
    assert!(error.starts_with("test:3:11: this is neither UTF-8"));
    let unmarked = MILLER.encode_utf16().flat_map(u16::to_le_bytes);
    let utf32 = marked.chars().flat_map(|c| u32::from(c).to_le_bytes());
    for file in [unmarked.collect::<Vec<u8>>(), utf32.collect()] {
        assert!(open(file).unwrap_err().cause().ends_with("as UTF-8"));
    }
}

#[test]
fn rings() {
    let spellings = [
        ("ZZ", "Z; zz; ℤ; integer; Integers"),
        ("QQ", "Q; qq; 0; Rationals"),
        (
            "GF(101)",
            "gf(101); GF 101; ZZ/101; Z/101Z; ZZ/(101); F_101; F_{101}; 101; Zmod(101)",
        ),
        ("GF(2147483647)", "GF(2^31 - 1)"),
        ("ZZ[i]", "Z[i]; ZZ[I]; ZZ[sqrt(-1)]; ZZ[i]/(1 + i^2)"),
        ("ZZ[w]/(w^2 + 5)", "ZZ[sqrt(-5)]; Z[√−5]; ZZ[w] / (w2+5)"),
        ("QQ[s, t]", "Q[s,t]; QQ[s][t]; QQ[s..t]"),
        ("GF(7)[t]", "ZZ/7[t]"),
        (
            "GF(2)[a]/(a^2 + a + 1)",
            "GF(4); GF(2^2); GF(2, 2); F_4; ZZ/2[a]/(a^2 - a + 3)",
        ),
        ("GF(7)[i]/(i^2 + 1)", "GF(7)[i]"),
        ("QQ(t)", "Q (t)"),
        ("GF(7)(s, t)", "ZZ/7(s,t); GF(7)(s)(t)"),
        ("QQ[i]/(i^2 + 1)", "QQ(i); QQ(sqrt(-1))"),
        ("QQ[i]/(i^2 + 1)(s)[t]", "QQ[i](s)[t]"),
        ("ZZ[i][t]", "Z[sqrt(-1)][t]"),
        ("ZZ[w]/(w^2 + 5)[s, t]", "ZZ[sqrt(-5)][s, t]"),
    ];
    for (ring, spellings) in spellings {
        for spelling in spellings.split("; ").chain([ring]) {
            assert_eq!(
                setting(&format!("ring: {spelling}\nvariables: x")).ring,
                ring
            );
        }
    }
    let root = setting("ring: ZZ[sqrt(-5)]\nvariables: w\nalgebra: sqrt(-5)^3 w");
    assert_eq!(root.algebra[0].value, "-5*ww*w");
    assert_eq!(
        setting("ring: QQ[i]\nvariables: x\nalgebra: x/i").algebra[0].value,
        "-i*x"
    );
    for (ring, cause) in [
        ("GF(|6)", "6 is not a prime"),
        ("GF(|2^63 + 29)", "below 2^63"),
        ("|RR", "unknown ring"),
        ("|Z_7", "unknown ring"),
        ("|ZZ[w]/(w^2 - 1)", "reducible"),
        ("|ZZ[w]/(2w^2 + 1)", "monic"),
        ("|GF(5)[i]", "reducible"),
        ("ZZ/|4", "`modulo: 4`"),
        ("ZZ[|i, t]", "ZZ[i][t]"),
        ("ZZ[t][|i]", "comes first"),
        ("ZZ|(t)", "QQ(t)"),
        ("ZZ[s, t]/|(st)", "one name"),
        ("ZZ|[t", "never closed"),
    ] {
        assert_refused(&format!("ring: {ring}\nvariables: x"), cause);
    }
}

#[test]
fn orders() {
    let problem = |order: &str| format!("ring: QQ\nvariables: x, y\norder: {order}");
    for (order, spellings) in [
        ("lex", "Lex; lp"),
        ("deglex", "GLex; Dp; grlex"),
        ("degrevlex", "GRevLex; dp; DEGREVLEX"),
        (
            "weights(3, 1), lex",
            "Wp(3,1); (a(3,1),lp); {Weights => {3, 1}, Lex}",
        ),
        (
            "weights(1, 0), weights(-1, 2), deglex",
            "Weights(1 0),\n weights(−1, 2), Dp",
        ),
    ] {
        for spelling in spellings.split("; ").chain([order]) {
            assert_eq!(setting(&problem(spelling)).order, order);
        }
    }
    for (order, cause) in [
        ("|DP", "two readings"),
        ("|revlex", "not a term order"),
        ("|weights(1, -1), lex", "no term order"),
        ("weights|(1, 2, 3), lex", "expected 2 entries"),
        ("weights(1, |0.5), lex", "whole number"),
        ("weights(1, 2)|", "expected lex"),
        ("lex, |weights(1, 2)", "weights come first"),
    ] {
        assert_refused(&problem(order), cause);
    }
}

#[test]
fn variables() {
    let problem = |list: &str| format!("ring: ZZ[i]\nvariables: {list}");
    for (names, spellings) in [
        ("x y z", "x y z; [x, y, z]; x..z; x,\n y,\n z"),
        ("x9 x10 x11", "x9..x11; x9..11; x9, ..., x11; x9 .. x11"),
        ("x10 x09", "x10..x09"),
        ("x_2 x_1", "x(2..1); x[2], x[1]; x_{2}..x_{1}; x₂, x₁"),
        (
            "x1_1 x1_2 x2_1 x2_2",
            "x_{1,1}..x_{2,2}; x(1..2)(1..2); x_(1,1)..x_(2,2); x[1..2, 1..2]",
        ),
    ] {
        for spelling in spellings.split("; ") {
            assert_eq!(
                setting(&problem(spelling)).variables.join(" "),
                names,
                "{spelling}"
            );
        }
    }
    let indexed = setting(&problem("x_{1,2}, y(1,2,3)\nalgebra: x[1,2]x1_2 y_{1,2,3}"));
    assert_eq!(indexed.algebra[0].value, "x1_2^2*y1i2_3");
    for (list, cause) in [
        ("x, |x", "twice"),
        ("x_1, |x(1)", "twice"),
        ("x, |i", "already names"),
        ("x, |2y", "not a name"),
        ("|x1..y3", "not a range"),
        ("|x1..x99999999999", "limit of 10000 variables"),
        ("|x(1..9999)(1..9999)", "limit of 10000 variables"),
    ] {
        assert_refused(&problem(list), cause);
    }
}

#[test]
fn lists_and_wrapped_lines() {
    for list in [
        " x - y - z, -z",
        " {x - y - z, -z};",
        " ideal (x - y - z,\n -z)",
        " matrix{{x - y - z, -z}}",
        "\n[\n  x - y\n  - z,\n  -z\n];",
        "\n  x - y - z\n  -z",
        "\n  x - y - z,\n    -z,",
        "\n  x -\n  y - z, # a comment, with: everything\n\n  -z",
        "\n  x\n    - y\n    − z,\n  - z",
        "\n  -y\n  + x + (0\n  - z),\n  -z",
        " x\n  - y - z,\n-z",
        " (x) - (y + z); (-z);",
    ] {
        assert_eq!(generators(list), ["x - y - z", "-z"], "{list}");
    }
    assert_eq!(generators(" 0, x, x"), ["0", "x", "x"]);
    assert!(generators(" {}").is_empty());
    for (list, cause) in [
        (" x,|, y", "no polynomial"),
        (" {x\n |y}", "put `,` or `*`"),
        (" x\t|y", "put `,` or `*`"),
        (" x\n         |-y", "indent"),
        ("\n\tx\n    |-y", "indent"),
        (" x |-- y", "comment"),
        ("\n  x\n  y + |(z\n  x", "never closed"),
        ("\n  x\n  y +|\nideal: x", "ends here"),
        ("\n  x² + |0.5y", "decimal"),
    ] {
        assert_refused(
            &format!("ring: ZZ\nvariables: x, y, z\nalgebra:{list}"),
            cause,
        );
    }
}

#[test]
fn keys() {
    assert_eq!(
        setting("  Ring : ZZ\nVARIABLES: x\nMax_Degree: 7").max_degree,
        Some(7)
    );
    for (text, cause) in [
        ("ring: ZZ\n|ordering: lex", "unknown key `ordering`"),
        ("ring: ZZ\nvariables: x\n|RING: QQ", "repeated"),
        ("|My problem\nring: ZZ", "key: value"),
        ("ring: ZZ variables|: x", "line of its own"),
        ("ring: ZZ\nvariables: x\nmax-degree: |-1", "whole number"),
        ("ring: ZZ\nvariables: x, y\ngrading: 1, |a", "whole number"),
        ("ring: ZZ\nvariables: x\nalgebra:|", "no generators"),
    ] {
        assert_refused(text, cause);
    }
    assert!(
        open("ring: ZZ")
            .unwrap_err()
            .cause()
            .contains("`variables` is missing")
    );
}

#[test]
fn a_message_shows_the_line_and_only_so_much_of_it() {
    let error = open("ring: ZZ\nvariables: x\nalgebra: x + y").unwrap_err();
    let expected =
        "test:3:14: unknown variable `y`; the names are: x\n  | algebra: x + y\n  |              ^";
    assert_eq!(error.to_string(), expected);
    let sum = "x + ".repeat(1000);
    let error = open(format!("ring: ZZ\nvariables: x\nalgebra: {sum}y + {sum}x")).unwrap_err();
    assert!(error.to_string().len() < 300, "{error}");
}

#[test]
fn the_limit_on_expansion_is_for_the_whole_list() {
    let error = open(format!(
        "ring: GF(7)\nvariables: x\nalgebra: {}",
        "(x+1)^300, ".repeat(10_000)
    ));
    assert!(error.unwrap_err().cause().contains("limit"));
}

#[test]
fn a_problem_survives_serialization() {
    let text = "ring: ZZ\nvariables: x, y\n  algebra: x # one\n   - y\n  y";
    let json = serde_json::to_string(&Problem::read("test", text.as_bytes()).unwrap()).unwrap();
    let session = Session::new(&serde_json::from_str(&json).unwrap()).unwrap();
    assert_eq!(*session.setting(), setting(text));
    assert_eq!(session.setting().algebra.len(), 2);
}
