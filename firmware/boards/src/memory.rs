//! The stretches of RAM that a board's `memory.x` sets aside.

use core::ops::Range;

/// The addresses from one symbol of the linker's to another.
macro_rules! between {
    ($start:ident, $end:ident) => {{
        unsafe extern "C" {
            static $start: u8;
            static $end: u8;
        }
        (&raw const $start).expose_provenance()..(&raw const $end).expose_provenance()
    }};
}
pub(crate) use between;

/// # Safety
/// The addresses are aligned RAM that nothing else uses.
pub unsafe fn samples(addresses: Range<usize>) -> &'static mut [f32] {
    let count = addresses.len() / size_of::<f32>();
    // SAFETY: the caller gives the memory away, and whatever bits it holds are floats.
    unsafe { core::slice::from_raw_parts_mut(addresses.start as *mut f32, count) }
}
