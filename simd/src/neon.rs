//! NEON, which every AArch64 processor has. Loads and stores slice to their length first.

use core::arch::aarch64::*;

use crate::portable::{Array, Fused};
use crate::{Kernel, Lanes, Simd};

#[inline(never)]
pub fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Neon>()
}

#[derive(Clone, Copy)]
struct Neon;

impl Fused for Neon {
    #[inline(always)]
    fn fma(a: f32, b: f32, c: f32) -> f32 {
        // SAFETY: see the module's comment.
        unsafe { vfmas_lane_f32::<0>(c, a, vdup_n_f32(b)) }
    }
}

impl Simd for Neon {
    type Wide = X4;
    type Upto8 = X4;
    type Upto4 = X4;
    type Pair = Array<2, Neon>;
    type One = Array<1, Neon>;

    const REGISTERS: usize = 32;
}

#[derive(Clone, Copy)]
struct X4(float32x4_t);

operators!(X4: vaddq_f32 vsubq_f32 vmulq_f32 vdivq_f32);

impl Lanes for X4 {
    const LEN: usize = 4;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        // SAFETY: see the module's comment.
        Self(unsafe { vdupq_n_f32(value) })
    }

    #[inline(always)]
    fn load(from: &[f32]) -> Self {
        // SAFETY: see the module's comment.
        Self(unsafe { vld1q_f32(from[..4].as_ptr()) })
    }

    #[inline(always)]
    fn store(self, to: &mut [f32]) {
        // SAFETY: see the module's comment.
        unsafe { vst1q_f32(to[..4].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        // SAFETY: see the module's comment.
        Self(unsafe { vfmaq_f32(addend.0, self.0, factor.0) })
    }

    #[inline(always)]
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        // SAFETY: see the module's comment.
        Self(unsafe { vbslq_f32(vcltq_f32(self.0, other.0), then.0, otherwise.0) })
    }

    #[inline(always)]
    fn at_most(self, ceiling: Self) -> Self {
        // SAFETY: see the module's comment.
        Self(unsafe { vminnmq_f32(self.0, ceiling.0) })
    }

    #[inline(always)]
    fn at_least(self, floor: Self) -> Self {
        // SAFETY: see the module's comment.
        Self(unsafe { vmaxnmq_f32(self.0, floor.0) })
    }

    #[inline(always)]
    fn abs(self) -> Self {
        // SAFETY: see the module's comment.
        Self(unsafe { vabsq_f32(self.0) })
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        // SAFETY: see the module's comment.
        Self(unsafe { vsqrtq_f32(self.0) })
    }

    #[inline(always)]
    fn bits_to_exponent(self) -> Self {
        // SAFETY: see the module's comment.
        Self(unsafe { vreinterpretq_f32_u32(vshlq_n_u32::<23>(vreinterpretq_u32_f32(self.0))) })
    }

    #[inline(always)]
    fn split(self) -> (Self, Self) {
        // SAFETY: see the module's comment.
        unsafe {
            let biased = vcvtq_f32_u32(vshrq_n_u32::<23>(vreinterpretq_u32_f32(self.0)));
            let mantissa = vbslq_f32(vdupq_n_u32(0x007F_FFFF), self.0, vdupq_n_f32(1.0));
            (Self(biased) - Self::splat(127.0), Self(mantissa))
        }
    }
}
