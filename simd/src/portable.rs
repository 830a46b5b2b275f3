//! Vectors as plain arrays, for processors with no vector unit that has a fused multiply-add.

use core::marker::PhantomData;
use core::ops::{Add, Div, Mul, Sub};

use crate::{Kernel, Lanes, Simd, Stereo};

/// How a processor does a fused multiply-add on one value.
pub trait Fused: Copy {
    fn fma(a: f32, b: f32, c: f32) -> f32;
}

#[derive(Clone, Copy)]
pub struct Scalar;

impl Fused for Scalar {
    #[cfg(all(target_arch = "arm", target_os = "none", target_abi = "eabihf"))]
    #[inline(always)]
    fn fma(a: f32, b: f32, c: f32) -> f32 {
        crate::m7::fma(a, b, c)
    }

    #[cfg(not(all(target_arch = "arm", target_os = "none", target_abi = "eabihf")))]
    #[inline(always)]
    fn fma(a: f32, b: f32, c: f32) -> f32 {
        libm::fmaf(a, b, c)
    }
}

impl Simd for Scalar {
    type Wide = Array<1, Self>;
    type Upto8 = Self::Wide;
    type Upto4 = Self::Wide;
    type Pair = Array<2, Self>;
    type One = Self::Wide;

    const REGISTERS: usize = 32;
}

#[inline(never)]
pub fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Scalar>()
}

#[derive(Clone, Copy)]
pub struct Array<const N: usize, F>([f32; N], PhantomData<F>);

/// An [`Array`] whose lane `$i` is `$value`.
macro_rules! each {
    (|$i:ident| $value:expr) => {{
        let mut lanes = [0.0; N];
        let mut $i = 0;
        while $i < N {
            lanes[$i] = $value;
            $i += 1;
        }
        Array(lanes, PhantomData)
    }};
}

macro_rules! operator {
    ($operator:ident $method:ident $sign:tt) => {
        impl<const N: usize, F> $operator for Array<N, F> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                each!(|i| self.0[i] $sign other.0[i])
            }
        }
    };
}

operator!(Add add +);
operator!(Sub sub -);
operator!(Mul mul *);
operator!(Div div /);

impl<const N: usize, F: Fused> Lanes for Array<N, F> {
    const LEN: usize = N;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self([value; N], PhantomData)
    }

    #[inline(always)]
    fn load(from: &[f32]) -> Self {
        each!(|i| from[i])
    }

    #[inline(always)]
    fn store(self, to: &mut [f32]) {
        to[..N].copy_from_slice(&self.0);
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        each!(|i| F::fma(self.0[i], factor.0[i], addend.0[i]))
    }

    #[inline(always)]
    fn if_less(self, other: Self, then: Self, otherwise: Self) -> Self {
        each!(|i| if self.0[i] < other.0[i] {
            then.0[i]
        } else {
            otherwise.0[i]
        })
    }

    #[cfg(all(target_arch = "arm", target_os = "none", target_abi = "eabihf"))]
    #[inline(always)]
    fn at_most(self, ceiling: Self) -> Self {
        each!(|i| crate::m7::min(self.0[i], ceiling.0[i]))
    }

    #[cfg(all(target_arch = "arm", target_os = "none", target_abi = "eabihf"))]
    #[inline(always)]
    fn at_least(self, floor: Self) -> Self {
        each!(|i| crate::m7::max(self.0[i], floor.0[i]))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        each!(|i| self.0[i].abs())
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        #[cfg(not(all(target_arch = "arm", target_os = "none", target_abi = "eabihf")))]
        use libm::sqrtf as sqrt;

        #[cfg(all(target_arch = "arm", target_os = "none", target_abi = "eabihf"))]
        use crate::m7::sqrt;
        each!(|i| sqrt(self.0[i]))
    }

    #[inline(always)]
    fn bits_to_exponent(self) -> Self {
        each!(|i| f32::from_bits(self.0[i].to_bits() << 23))
    }

    #[inline(always)]
    fn split(self) -> (Self, Self) {
        (
            each!(|i| ((self.0[i].to_bits() >> 23) as i32 - 127) as f32),
            each!(|i| f32::from_bits(self.0[i].to_bits() & 0x007F_FFFF | 0x3F80_0000)),
        )
    }

    #[cfg(all(target_arch = "arm", target_os = "none", target_abi = "eabihf"))]
    #[inline(always)]
    fn exp2_parts(self) -> (Self, Self) {
        let whole: Self = each!(|i| crate::m7::round(self.0[i]));
        (self - whole, each!(|i| crate::m7::exp2_whole(whole.0[i])))
    }

    #[cfg(all(target_arch = "arm", target_os = "none", target_abi = "eabihf"))]
    #[inline(always)]
    fn take<const COUNT: usize>(from: &mut &[f32]) -> [Self; COUNT] {
        if N == 1
            && let Some(values) = crate::m7::take::<COUNT>(from)
        {
            return core::array::from_fn(|index| Self::splat(values[index]));
        }
        crate::take_each(from)
    }

    #[cfg(all(target_arch = "arm", target_os = "none", target_abi = "eabihf"))]
    #[inline(always)]
    fn now(self) -> Self {
        each!(|i| crate::m7::now(self.0[i]))
    }

    #[inline(always)]
    fn first(self) -> f32 {
        self.0[0]
    }
}

impl<F: Fused> Stereo for Array<2, F> {
    #[inline(always)]
    fn new(left: f32, right: f32) -> Self {
        Self([left, right], PhantomData)
    }

    #[inline(always)]
    fn get(self) -> (f32, f32) {
        (self.0[0], self.0[1])
    }
}
