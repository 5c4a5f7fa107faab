//! The limit is on the whole process, so this is the only test in its program.

#![cfg(target_os = "linux")]

use std::time::Duration;

use sagbi_control::internal::make_room;
use sagbi_control::{Control, Stop};

const MIB: usize = 1 << 20;

#[test]
fn memory_gets_tight_and_then_stops_the_work_within_the_limit() {
    // The second run is measured from what the first has given back.
    for _ in 0..2 {
        let control = Control::new().max_memory(64 * MIB as u64);
        let (mut held, mut was_tight) = (Vec::new(), false);
        assert!(!control.is_memory_tight());
        while control.check().is_ok() {
            was_tight |= control.is_memory_tight();
            held.extend((0..64).map(|_| vec![1u8; MIB / 64]));
            assert!(held.len() < 64 * 64, "the limit is passed");
            std::thread::sleep(Duration::from_millis(10));
        }
        assert!(was_tight && held.len() > 32 * 64);
        drop(held);
        assert_eq!(control.check(), Err(Stop::Memory));
    }
    assert_eq!(Control::new().max_memory(0).check(), Err(Stop::Memory));
    let control = Control::new().max_memory(64 * MIB as u64);
    assert_eq!(make_room(&control, 16 * MIB), Ok(()));
    assert_eq!(make_room(&control, 64 * MIB), Err(Stop::Memory));
    assert_eq!(Control::new().safe_memory().check(), Ok(()));
}
