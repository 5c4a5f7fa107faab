//! The limit is on the whole process, so this is the only test in its program.

#![cfg(target_os = "linux")]

use std::time::Duration;

use sagbi_control::unstable::is_memory_full;
use sagbi_control::{Control, Stop};

const MIB: usize = 1 << 20;

#[test]
fn memory_gets_tight_and_then_stops_the_work_within_the_limit() {
    // The second run is measured from what the first has given back.
    for _ in 0..2 {
        let control = Control::new().max_memory(64 * MIB as u64);
        let (mut held, mut when_tight, mut when_spent) = (Vec::new(), None, None);
        assert!(!control.is_memory_tight());
        while !is_memory_full(&control) {
            when_tight = when_tight.or(control.is_memory_tight().then_some(held.len()));
            when_spent = when_spent.or(control.check().err().map(|_| held.len()));
            held.extend((0..64).map(|_| vec![1u8; MIB / 64]));
            assert!(held.len() < 64 * 64, "the limit is passed");
            std::thread::sleep(Duration::from_millis(10));
        }
        assert!(when_tight > Some(24 * 64) && when_spent > when_tight);
        drop(held);
        assert_eq!(control.check(), Err(Stop::Memory));
    }
    assert_eq!(Control::new().max_memory(0).check(), Err(Stop::Memory));
    assert_eq!(Control::new().safe_memory().check(), Ok(()));
}
