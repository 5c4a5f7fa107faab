//! What a computation may ask about the memory that its control leaves it.

use crate::Control;
use crate::memory::Watch;

/// The room that each thread of a pool needs, as a multiple of its stack.
const ROOM_PER_STACK: u64 = 8;

/// Whether there is no room left even to copy an answer. Code that goes on after a stop asks this.
pub fn is_memory_full(control: &Control) -> bool {
    (control.interrupts.memory.as_deref()).is_some_and(Watch::is_full)
}

/// What to tell a user who asked for a limit on memory, if `control` could not be given one.
pub fn missing_memory_guard(control: &Control) -> Option<&'static str> {
    const WARNING: &str =
        "memory is not guarded, as this system does not tell how much is in use or free";
    control.interrupts.memory.is_none().then_some(WARNING)
}

/// The bytes that the process can still take within the limit of `control`, if that has one. This
/// includes what is held back for the time after a stop. It asks the system, and so is not cheap.
pub fn memory_left(control: &Control) -> Option<u64> {
    control.interrupts.memory.as_deref().map(Watch::left)
}

/// The most threads with stacks of this size that leave room for the work.
pub fn most_threads(control: &Control, stack_bytes: usize) -> usize {
    let left = memory_left(control).unwrap_or(u64::MAX);
    usize::try_from(left / ROOM_PER_STACK / stack_bytes as u64).map_or(usize::MAX, |n| n.max(1))
}
