//! Vectors of `f32` whose every operation gives the same bits at every width, on x86-64, AArch64
//! and the Cortex-M7.
//!
//! Write the work once as a [`Kernel`], generic over [`Simd`], and let a [`Width`] run it.
//! Everything that a kernel calls with vectors must be `#[inline(always)]`, or it is compiled
//! without the wide instructions and crawls. Closures cannot be relied on to inline.
//!
//! ```
//! use stomprack_simd::{Kernel, Lanes, Simd, Width};
//!
//! struct Double<'a>(&'a mut [f32; 16]);
//!
//! impl Kernel for Double<'_> {
//!     type Output = ();
//!
//!     #[inline(always)]
//!     fn run<S: Simd>(self) {
//!         for frames in self.0.chunks_exact_mut(S::Wide::LEN) {
//!             (S::Wide::load(frames) * S::Wide::splat(2.0)).store(frames);
//!         }
//!     }
//! }
//!
//! let mut samples = [1.5; 16];
//! Width::best().run(Double(&mut samples));
//! assert_eq!(samples, [3.0; 16]);
//! ```
#![no_std]
#![allow(unsafe_code)]

use core::ops::{Add, Div, Mul, Sub};

/// Implements the four arithmetic operators of a vector type with intrinsics.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! operators {
    ($name:ident: $add:ident $sub:ident $mul:ident $div:ident) => {
        operators!($name, Add add $add, Sub sub $sub, Mul mul $mul, Div div $div);
    };
    ($name:ident, $($operator:ident $method:ident $intrinsic:ident),*) => {$(
        impl core::ops::$operator for $name {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: the type is reachable only where its instructions exist.
                Self(unsafe { $intrinsic(self.0, other.0) })
            }
        }
    )*};
}

#[cfg(all(target_arch = "arm", target_os = "none", target_abi = "eabihf"))]
mod m7;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

/// The most lanes that any vector has. A buffer padded to a multiple of this needs no remainder loop.
pub const MAX_LANES: usize = 16;

/// Adding this to a float below 2²² in size leaves it, rounded, in the low bits of the sum.
const ROUNDER: f32 = 12_582_912.0;

/// A vector of `f32`. No operation mixes lanes, so results cannot depend on their number.
pub trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// The number of lanes.
    const LEN: usize;

    /// `value` in every lane.
    fn splat(value: f32) -> Self;

    /// The first [`LEN`](Self::LEN) values of `from`. Panics if there are fewer.
    fn load(from: &[f32]) -> Self;

    /// Overwrites the first [`LEN`](Self::LEN) values of `to`. Panics if there are fewer.
    fn store(self, to: &mut [f32]);

    /// `self · factor + addend`, rounded once.
    fn mul_add(self, factor: Self, addend: Self) -> Self;

    /// `then` where `self < other`, and `otherwise` in the other lanes.
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self;

    /// Without the sign.
    fn abs(self) -> Self;

    /// The square root, correctly rounded.
    fn sqrt(self) -> Self;

    /// Each lane's bits, moved up by the 23 places of the mantissa.
    fn bits_to_exponent(self) -> Self;

    /// A positive, normal number as its exponent and a mantissa from 1 to below 2.
    fn split(self) -> (Self, Self);

    /// `self` where it is less than `other`, else `other`: unlike `f32::min`, the same for ±0 everywhere.
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.if_less(other, self, other)
    }

    /// `self` where it is greater than `other`, else `other`.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        other.if_less(self, self, other)
    }

    /// [`min`](Self::min) in one instruction on every processor. The two must not be zeros of
    /// opposite signs, and `ceiling` must be a number wherever `self` is.
    #[inline(always)]
    fn at_most(self, ceiling: Self) -> Self {
        self.min(ceiling)
    }

    /// [`max`](Self::max) in one instruction, on the terms of [`at_most`](Self::at_most).
    #[inline(always)]
    fn at_least(self, floor: Self) -> Self {
        self.max(floor)
    }

    /// The nearest whole number, ties to even, for sizes below 2²².
    #[inline(always)]
    fn round(self) -> Self {
        self + Self::splat(ROUNDER) - Self::splat(ROUNDER)
    }

    /// 2 to the power of a whole number from −126 to 127.
    #[inline(always)]
    fn exp2_whole(self) -> Self {
        (self + Self::splat(ROUNDER + 127.0)).bits_to_exponent()
    }

    /// For a size of at most 126 and its nearest whole number `n`: `self − n`, and 2ⁿ. A zero may
    /// have either sign.
    #[inline(always)]
    fn exp2_parts(self) -> (Self, Self) {
        let shifted = self + Self::splat(ROUNDER);
        let power = (shifted + Self::splat(127.0)).bits_to_exponent();
        (self - (shifted - Self::splat(ROUNDER)), power)
    }

    /// Takes `N` vectors off the front of `from`. Panics if there are fewer.
    ///
    /// The Cortex-M7 takes 3, 4, 9 or 16 in one instruction.
    #[inline(always)]
    fn take<const N: usize>(from: &mut &[f32]) -> [Self; N] {
        take_each(from)
    }

    /// Itself, computed before any later [`take`](Self::take). Without this the compiler loads all
    /// weights first on the Cortex-M7, and runs out of registers.
    #[inline(always)]
    fn now(self) -> Self {
        self
    }

    /// The first lane.
    #[inline(always)]
    fn first(self) -> f32 {
        let mut lanes = [0.0; MAX_LANES];
        self.store(&mut lanes);
        lanes[0]
    }
}

#[inline(always)]
fn take_each<V: Lanes, const N: usize>(from: &mut &[f32]) -> [V; N] {
    let (taken, mut vectors);
    (taken, *from) = from.split_at(N * V::LEN);
    vectors = [V::splat(0.0); N];
    let mut index = 0;
    while index < N {
        vectors[index] = V::load(&taken[index * V::LEN..]);
        index += 1;
    }
    vectors
}

/// A left and a right sample, for recursive filters that cannot be vectorised across frames.
pub trait Stereo: Lanes {
    /// The two samples as a vector.
    fn new(left: f32, right: f32) -> Self;

    /// The left and the right sample.
    fn get(self) -> (f32, f32);
}

/// The vector types of one instruction set.
pub trait Simd {
    /// The widest vector: 1, 4, 8 or 16 lanes.
    type Wide: Lanes;
    /// The widest vector of at most 8 lanes.
    type Upto8: Lanes;
    /// The widest vector of at most 4 lanes.
    type Upto4: Lanes;
    /// Exactly two lanes.
    type Pair: Stereo;
    /// Exactly one lane.
    type One: Lanes;

    /// How many vectors the processor's registers hold, for sizing a tile of accumulators.
    const REGISTERS: usize;

    /// `a · b + c`, rounded once.
    #[inline(always)]
    fn fma(a: f32, b: f32, c: f32) -> f32 {
        let one = Self::One::splat;
        one(a).mul_add(one(b), one(c)).first()
    }
}

/// Work that can run on any instruction set.
pub trait Kernel {
    /// What the work gives.
    type Output;

    /// Does the work. Mark it `#[inline(always)]`.
    fn run<S: Simd>(self) -> Self::Output;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Set {
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "aarch64")]
    Neon,
}

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width(Set);

impl Width {
    /// One lane. This is what the Cortex-M7 runs.
    pub const SCALAR: Self = Self(Set::Scalar);

    /// Every width that this processor has, narrowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [
            Some(Set::Scalar),
            #[cfg(target_arch = "x86_64")]
            x86::has_avx2().then_some(Set::Avx2),
            #[cfg(target_arch = "x86_64")]
            x86::has_avx512().then_some(Set::Avx512),
            #[cfg(target_arch = "aarch64")]
            Some(Set::Neon),
        ]
        .into_iter()
        .flatten()
        .map(Self)
    }

    /// The widest that this processor has.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::SCALAR)
    }

    /// `scalar`, `avx2`, `avx512` or `neon`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Set::Scalar => "scalar",
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => "avx512",
            #[cfg(target_arch = "aarch64")]
            Set::Neon => "neon",
        }
    }

    /// Runs `kernel`, as a function of its own that is compiled for this instruction set.
    #[inline]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            Set::Scalar => portable::run(kernel),
            // SAFETY: only `available` makes this value, after asking the processor.
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => unsafe { x86::run_avx2(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => unsafe { x86::run_avx512(kernel) },
            #[cfg(target_arch = "aarch64")]
            Set::Neon => neon::run(kernel),
        }
    }
}
