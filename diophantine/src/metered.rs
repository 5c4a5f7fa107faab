//! Running a computation under a control.

use sagbi_control::unstable::{Meter, guard};
use sagbi_control::{Control, Stop};

/// Runs `work` with a meter that charges `control`. A stop inside long arithmetic is returned like any other.
///
/// The meter is settled at the end too, so that whether a budget suffices does not depend on when threads report.
pub(crate) fn metered<T>(
    control: &Control,
    work: impl FnOnce(&mut Meter) -> Result<T, Stop>,
) -> Result<T, Stop> {
    guard(control, || {
        control.check()?;
        let mut meter = Meter::new(control);
        let answer = work(&mut meter)?;
        meter.settle().map(|()| answer)
    })
}
