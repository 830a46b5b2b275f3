//! AVX2 with FMA, and AVX-512.
//!
//! These types are private, and a kernel meets them only through [`run_avx2`] and [`run_avx512`].
//! So wherever one of their methods runs, its instructions exist: that is the safety argument for
//! every intrinsic here. Loads and stores slice to their length first.

use core::arch::x86_64::*;

use crate::portable::{Array, Fused};
use crate::{Kernel, Lanes, Simd, Stereo};

cpufeatures::new!(avx2, "avx2", "fma");
cpufeatures::new!(avx512, "avx2", "fma", "avx512f", "avx512vl", "avx512dq");

pub fn has_avx2() -> bool {
    avx2::get()
}

pub fn has_avx512() -> bool {
    avx512::get()
}

#[target_feature(enable = "avx2,fma")]
pub fn run_avx2<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx2>()
}

#[target_feature(enable = "avx2,fma,avx512f,avx512vl,avx512dq")]
pub fn run_avx512<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx512>()
}

#[derive(Clone, Copy)]
struct Avx2;

impl Fused for Avx2 {
    #[inline(always)]
    fn fma(a: f32, b: f32, c: f32) -> f32 {
        // SAFETY: see the module's comment.
        unsafe { _mm_cvtss_f32(_mm_fmadd_ss(_mm_set_ss(a), _mm_set_ss(b), _mm_set_ss(c))) }
    }
}

impl Simd for Avx2 {
    type Wide = X8;
    type Upto8 = X8;
    type Upto4 = X4;
    type Pair = X2;
    type One = Array<1, Avx2>;

    const REGISTERS: usize = 16;
}

struct Avx512;

impl Simd for Avx512 {
    type Wide = X16;
    type Upto8 = X8;
    type Upto4 = X4;
    type Pair = X2;
    type One = Array<1, Avx2>;

    const REGISTERS: usize = 32;
}

macro_rules! vector {
    (
        $name:ident($register:ty; $len:literal),
        arithmetic: $add:ident $sub:ident $mul:ident $div:ident $fma:ident $sqrt:ident $min:ident $max:ident,
        memory: $splat:ident $load:ident $store:ident $first:ident,
        bits: $and:ident $or:ident $to_bits:ident $from_bits:ident $left:ident $right:ident $to_float:ident,
        if_less: |$a:ident, $b:ident, $then:ident, $otherwise:ident| $if_less:expr,
    ) => {
        #[derive(Clone, Copy)]
        struct $name($register);

        operators!($name: $add $sub $mul $div);

        impl Lanes for $name {
            const LEN: usize = $len;

            #[inline(always)]
            fn splat(value: f32) -> Self {
                // SAFETY: see the module's comment.
                Self(unsafe { $splat(value) })
            }

            #[inline(always)]
            fn load(from: &[f32]) -> Self {
                // SAFETY: see the module's comment.
                Self(unsafe { $load(from[..$len].as_ptr()) })
            }

            #[inline(always)]
            fn store(self, to: &mut [f32]) {
                // SAFETY: see the module's comment.
                unsafe { $store(to[..$len].as_mut_ptr(), self.0) }
            }

            #[inline(always)]
            fn mul_add(self, factor: Self, addend: Self) -> Self {
                // SAFETY: see the module's comment.
                Self(unsafe { $fma(self.0, factor.0, addend.0) })
            }

            #[inline(always)]
            fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
                let ($a, $b, $then, $otherwise) = (self.0, other.0, then.0, otherwise.0);
                // SAFETY: see the module's comment.
                Self(unsafe { $if_less })
            }

            #[inline(always)]
            fn min(self, other: Self) -> Self {
                // SAFETY: see the module's comment.
                Self(unsafe { $min(self.0, other.0) })
            }

            #[inline(always)]
            fn max(self, other: Self) -> Self {
                // SAFETY: see the module's comment.
                Self(unsafe { $max(self.0, other.0) })
            }

            #[inline(always)]
            fn abs(self) -> Self {
                // SAFETY: see the module's comment.
                Self(unsafe { $and(self.0, $splat(f32::from_bits(0x7FFF_FFFF))) })
            }

            #[inline(always)]
            fn sqrt(self) -> Self {
                // SAFETY: see the module's comment.
                Self(unsafe { $sqrt(self.0) })
            }

            #[inline(always)]
            fn bits_to_exponent(self) -> Self {
                // SAFETY: see the module's comment.
                Self(unsafe { $from_bits($left::<23>($to_bits(self.0))) })
            }

            #[inline(always)]
            fn split(self) -> (Self, Self) {
                // SAFETY: see the module's comment.
                unsafe {
                    let biased = Self($to_float($right::<23>($to_bits(self.0))));
                    let fraction = $and(self.0, $splat(f32::from_bits(0x007F_FFFF)));
                    (biased - Self::splat(127.0), Self($or(fraction, $splat(1.0))))
                }
            }

            #[inline(always)]
            fn first(self) -> f32 {
                // SAFETY: see the module's comment.
                unsafe { $first(self.0) }
            }
        }
    };
}

macro_rules! narrow_vector {
    ($name:ident, $len:literal, $load:ident, $store:ident) => {
        vector! {
            $name(__m128; $len),
            arithmetic: _mm_add_ps _mm_sub_ps _mm_mul_ps _mm_div_ps _mm_fmadd_ps _mm_sqrt_ps _mm_min_ps _mm_max_ps,
            memory: _mm_set1_ps $load $store _mm_cvtss_f32,
            bits: _mm_and_ps _mm_or_ps _mm_castps_si128 _mm_castsi128_ps _mm_slli_epi32 _mm_srli_epi32 _mm_cvtepi32_ps,
            if_less: |a, b, then, otherwise| _mm_blendv_ps(otherwise, then, _mm_cmplt_ps(a, b)),
        }
    };
}

narrow_vector!(X2, 2, load_pair, store_pair);
narrow_vector!(X4, 4, _mm_loadu_ps, _mm_storeu_ps);

vector! {
    X8(__m256; 8),
    arithmetic: _mm256_add_ps _mm256_sub_ps _mm256_mul_ps _mm256_div_ps _mm256_fmadd_ps _mm256_sqrt_ps _mm256_min_ps _mm256_max_ps,
    memory: _mm256_set1_ps _mm256_loadu_ps _mm256_storeu_ps _mm256_cvtss_f32,
    bits: _mm256_and_ps _mm256_or_ps _mm256_castps_si256 _mm256_castsi256_ps _mm256_slli_epi32 _mm256_srli_epi32 _mm256_cvtepi32_ps,
    if_less: |a, b, then, otherwise| _mm256_blendv_ps(otherwise, then, _mm256_cmp_ps::<_CMP_LT_OQ>(a, b)),
}

vector! {
    X16(__m512; 16),
    arithmetic: _mm512_add_ps _mm512_sub_ps _mm512_mul_ps _mm512_div_ps _mm512_fmadd_ps _mm512_sqrt_ps _mm512_min_ps _mm512_max_ps,
    memory: _mm512_set1_ps _mm512_loadu_ps _mm512_storeu_ps _mm512_cvtss_f32,
    bits: _mm512_and_ps _mm512_or_ps _mm512_castps_si512 _mm512_castsi512_ps _mm512_slli_epi32 _mm512_srli_epi32 _mm512_cvtepi32_ps,
    if_less: |a, b, then, otherwise| _mm512_mask_blend_ps(_mm512_cmp_ps_mask::<_CMP_LT_OQ>(a, b), otherwise, then),
}

/// The spare lanes repeat the pair, so they never hold a slow denormal that the pair does not.
#[inline(always)]
unsafe fn load_pair(from: *const f32) -> __m128 {
    // SAFETY: the caller gives two readable values.
    unsafe { _mm_castpd_ps(_mm_set1_pd(from.cast::<f64>().read_unaligned())) }
}

#[inline(always)]
unsafe fn store_pair(to: *mut f32, pair: __m128) {
    // SAFETY: the caller gives two writable values.
    unsafe {
        to.cast::<f64>()
            .write_unaligned(_mm_cvtsd_f64(_mm_castps_pd(pair)))
    }
}

impl Stereo for X2 {
    #[inline(always)]
    fn new(left: f32, right: f32) -> Self {
        // SAFETY: see the module's comment.
        Self(unsafe { _mm_setr_ps(left, right, left, right) })
    }

    #[inline(always)]
    fn get(self) -> (f32, f32) {
        // SAFETY: see the module's comment.
        (self.first(), unsafe {
            _mm_cvtss_f32(_mm_movehdup_ps(self.0))
        })
    }
}
