//! The stretches of RAM that a board's linker script sets aside.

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

/// Runs `work` on a stack from the heap. Making a pedal moves it about whole, which takes more
/// stack than fast memory can spare.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    const WORDS: usize = (512 << 10) / size_of::<u64>();

    extern "C" fn call(work: &mut &mut dyn FnMut()) {
        work();
    }

    #[unsafe(naked)]
    unsafe extern "C" fn call_on(work: &mut &mut dyn FnMut(), top: *mut u64) {
        core::arch::naked_asm!(
            "push {{r4, lr}}",
            "mov r4, sp",
            "mov sp, r1",
            "bl {}",
            "mov sp, r4",
            "pop {{r4, pc}}",
            sym call,
        );
    }

    let mut stack = alloc::vec::Vec::<u64>::with_capacity(WORDS);
    let (mut work, mut result) = (Some(work), None);
    let mut once: &mut dyn FnMut() = &mut || result = work.take().map(|work| work());
    // SAFETY: the new stack is aligned and outlives the call, which cannot unwind.
    unsafe { call_on(&mut once, stack.as_mut_ptr().add(WORDS)) };
    result.expect("the work was done")
}
