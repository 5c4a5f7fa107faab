//! Two requests to the GNU C library's allocator, which has no safe interface. Others need neither.

#![allow(unsafe_code)]

/// Returns freed pages to the system. Until then they count as used, and the next run would be
/// measured from there.
pub(super) fn give_back() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes no pointer, touches only free memory, and locks what it changes.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Lets the arenas reserve an eighth of so many addresses. Each thread would have its own, of 64 MiB,
/// and a few dozen threads would use up a `ulimit -v` before any work is done.
pub(super) fn fit_into(addresses: u64) {
    let _arenas = (addresses / 8 / (64 << 20)).clamp(1, 1024) as i32;
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes no pointer, and sets a bound that is read only when a thread wants a new arena.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, _arenas);
    }
}
