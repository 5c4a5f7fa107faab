use super::*;
use sagbi_diophantine::Task;

#[test]
fn text_round_trips() {
    let text = "2 3\n1 -2 0\n0 0 123456789012345678901234567890\n";
    assert_eq!(text.parse::<Matrix>().unwrap().to_string(), text);
    let messy = "\u{feff} 2\t3\r\n+1 -2\r\n0 0 0 123456789012345678901234567890\r\n\r\n";
    assert_eq!(messy.parse::<Matrix>().unwrap().to_string(), text);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, message) in [
        ("", "1:1: expected the number of rows, found the end"),
        ("2 -1", "1:3: expected the number of columns, found `-1`"),
        ("1 2\r\n3 0.5", "2:3: expected an integer, found `0.5`"),
        ("1 1\n1_000", "2:1: expected an integer"),
        (
            "1 2\n3\n",
            "2:2: the text ends after 1 of the entries of a 1 x 2",
        ),
        ("1 1\n3 4", "2:3: `4` follows the last entry"),
        ("99999999999 99999999999\n1", "2:2: the text ends after 1"),
        (
            "0 99999999999",
            "1:3: a matrix without entries may have at most",
        ),
        (
            "99999999999999999999 1",
            "1:1: `99999999999999999999` is too large",
        ),
    ] {
        let error = text.parse::<Matrix>().unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

fn load(task: Task, suffix: &str, content: impl AsRef<[u8]>) -> Result<System, String> {
    let folder = tempfile::tempdir().unwrap();
    let file = |suffix: &str| folder.path().join(format!("a.b.{suffix}"));
    std::fs::write(file("mat"), "1 2\n2 3\n").unwrap();
    std::fs::write(file(suffix), content).unwrap();
    let system = System::load(file("mat"), task);
    assert_eq!(system, System::load(folder.path().join("a.b"), task));
    system.map_err(|error| error.to_string())
}

#[test]
fn the_right_hand_side_is_read() {
    assert_eq!(
        load(Task::Solve, "rhs", "1 1\n7\n").unwrap().rhs(),
        [7.into()]
    );
    let utf16 = Vec::from_iter("\u{feff}1 1\r\n7".encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(load(Task::Solve, "rhs", utf16).unwrap().rhs(), [7.into()]);
    for (suffix, content, message) in [
        ("rhs", "1 2 7 8", "a.b.rhs: the size is 1 x 2"),
        ("rhs", "1 1\nx", "a.b.rhs:2:1: expected an integer"),
        ("txt", "", "a.b.rhs: cannot be read"),
    ] {
        assert!(
            load(Task::Solve, suffix, content)
                .unwrap_err()
                .contains(message)
        );
    }
}

#[test]
fn companions_are_refused_unless_they_change_nothing() {
    for (task, suffix, harmless, harmful) in [
        (Task::Markov, "sign", Some("1 2 1 1"), "1 2 1 0"),
        (Task::Hilbert, "sign", None, "1 3 1 1 1"),
        (Task::Hilbert, "rel", Some("1 1 ="), "1 1 <"),
        (Task::Hilbert, "sign", Some("1 2 h +"), "1 2 h -"),
        (Task::Markov, "sign", Some("1 2 hilbert 1"), "1 2 f g"),
        (Task::Hilbert, "rel", Some("1 1 0"), "1 1 1"),
        (Task::Hilbert, "rhs", Some("1 1 0"), "1 1 5"),
        (Task::Hilbert, "lb", Some("1 2 0 0"), "1 2 0 -1"),
        (Task::Hilbert, "ub", Some("1 2 * *"), "1 2 * 4"),
        (Task::Solve, "lat", None, "1 2 3 -2"),
        (Task::Markov, "zsol", None, "1 2 1 1"),
        (Task::Markov, "weights", None, "1 2 1 1"),
    ] {
        assert!(harmless.is_none_or(|text| load(task, suffix, text).is_ok()));
        let error = load(task, suffix, harmful).unwrap_err();
        assert!(error.contains(&format!("a.b.{suffix}: ")), "{error}");
    }
}

#[test]
fn a_word_that_is_no_sign_is_pointed_at() {
    let error = load(Task::Hilbert, "sign", "1 2\n1 x").unwrap_err();
    assert!(error.contains("a.b.sign:2:3: expected one of"), "{error}");
}

#[test]
fn only_a_matrix_is_read_as_one() {
    let folder = tempfile::tempdir().unwrap();
    let load = |name: &str| {
        std::fs::write(folder.path().join(name), "1 2\n3 -2\n").unwrap();
        System::load(folder.path().join(name), Task::Hilbert).map_err(|e| e.to_string())
    };
    assert!(load("p.lat").unwrap_err().contains("basis of a lattice"));
    for name in ["p.LAT", "p.mar", "p.hil", "p.sign"] {
        assert!(load(name).unwrap_err().contains("not the matrix"), "{name}");
    }
    assert_eq!(load("q.txt").unwrap(), load("q.lat.mat").unwrap());
}
