//! Cortex-M7 instructions that the compiler does not choose by itself.

use core::arch::asm;

#[inline(always)]
pub fn fma(a: f32, b: f32, mut c: f32) -> f32 {
    // SAFETY: every hard-float Cortex-M has this instruction, and it touches registers only.
    unsafe {
        asm!(
            "vfma.f32 {c}, {a}, {b}",
            a = in(sreg) a,
            b = in(sreg) b,
            c = inout(sreg) c,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    c
}

/// Correctly rounded, like `libm`'s, which works it out in software.
#[inline(always)]
pub fn sqrt(mut value: f32) -> f32 {
    // SAFETY: every hard-float Cortex-M has this instruction, and it touches registers only.
    unsafe {
        asm!(
            "vsqrt.f32 {value}, {value}",
            value = inout(sreg) value,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    value
}

macro_rules! choice {
    ($name:ident, $instruction:literal) => {
        #[inline(always)]
        pub fn $name(a: f32, b: f32) -> f32 {
            let chosen;
            // SAFETY: the Cortex-M7's FPU has this instruction, and it touches registers only.
            unsafe {
                asm!(
                    ".fpu fpv5-d16",
                    concat!($instruction, " {chosen}, {a}, {b}"),
                    a = in(sreg) a,
                    b = in(sreg) b,
                    chosen = lateout(sreg) chosen,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            chosen
        }
    };
}

choice!(min, "vminnm.f32");
choice!(max, "vmaxnm.f32");

/// The nearest whole number, ties to even.
#[inline(always)]
pub fn round(value: f32) -> f32 {
    let whole;
    // SAFETY: the Cortex-M7's FPU has this instruction, and it touches registers only.
    unsafe {
        asm!(
            ".fpu fpv5-d16",
            "vrintn.f32 {whole}, {value}",
            value = in(sreg) value,
            whole = lateout(sreg) whole,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    whole
}

/// The biased exponent as a fixed-point number with 23 places has the bits of the power.
#[inline(always)]
pub fn exp2_whole(whole: f32) -> f32 {
    let mut power = whole + 127.0;
    // SAFETY: every hard-float Cortex-M has this instruction, and it touches registers only.
    unsafe {
        asm!(
            "vcvt.u32.f32 {power}, {power}, #23",
            power = inout(sreg) power,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    power
}

/// No instruction, but the compiler keeps it in order with those of [`take`].
#[inline(always)]
pub fn now(mut value: f32) -> f32 {
    // SAFETY: this is only a comment.
    unsafe { asm!("@ {0}", inout(sreg) value, options(nomem, nostack, preserves_flags)) };
    value
}

/// Takes `N` values off the front of `from` in one instruction, if there is one for so many.
///
/// The instruction needs neighbouring registers. Each count has its own, as far as there are
/// enough, so that sums loaded by one stay where they are while another brings weights.
#[inline(always)]
pub fn take<const N: usize>(from: &mut &[f32]) -> Option<[f32; N]> {
    let (mut address, left) = (from.as_ptr(), from.len().checked_sub(N)?);
    let mut values = [0.0; 16];
    macro_rules! load {
        ($range:literal: $($index:tt $register:tt),*) => {
            // SAFETY: `from` has `N` values, and this reads as many.
            unsafe {
                asm!(
                    concat!("vldmia {address}!, {{", $range, "}}"),
                    address = inout(reg) address,
                    $(out($register) values[$index],)*
                    options(readonly, nostack, preserves_flags),
                )
            }
        };
    }
    match N {
        3 => load!("s0-s2": 0 "s0", 1 "s1", 2 "s2"),
        4 => load!("s28-s31": 0 "s28", 1 "s29", 2 "s30", 3 "s31"),
        9 => load!("s0-s8": 0 "s0", 1 "s1", 2 "s2", 3 "s3", 4 "s4", 5 "s5", 6 "s6", 7 "s7", 8 "s8"),
        16 => load!(
            "s0-s15": 0 "s0", 1 "s1", 2 "s2", 3 "s3", 4 "s4", 5 "s5", 6 "s6", 7 "s7", 8 "s8",
            9 "s9", 10 "s10", 11 "s11", 12 "s12", 13 "s13", 14 "s14", 15 "s15"
        ),
        _ => return None,
    }
    // SAFETY: the instruction moved the address past the values that it read.
    *from = unsafe { core::slice::from_raw_parts(address, left) };
    values.first_chunk().copied()
}
