//! Two vectors that act as one. Their instructions alternate, so each fills the other's waits.

use core::ops::{Add, Div, Mul, Sub};

use stomprack_simd::Lanes;

#[derive(Clone, Copy)]
pub struct Double<V>(V, V);

/// Defines methods that apply their namesakes to both halves.
macro_rules! by_halves {
    ($($method:ident($($argument:ident),*)),*) => {$(
        #[inline(always)]
        fn $method(self, $($argument: Self),*) -> Self {
            Self(self.0.$method($($argument.0),*), self.1.$method($($argument.1),*))
        }
    )*};
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<V: Lanes> $operator for Double<V> {
            type Output = Self;

            by_halves!($method(other));
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<V: Lanes> Lanes for Double<V> {
    const LEN: usize = 2 * V::LEN;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self(V::splat(value), V::splat(value))
    }

    #[inline(always)]
    fn load(from: &[f32]) -> Self {
        Self(V::load(from), V::load(&from[V::LEN..]))
    }

    #[inline(always)]
    fn store(self, to: &mut [f32]) {
        self.0.store(to);
        self.1.store(&mut to[V::LEN..]);
    }

    #[inline(always)]
    fn split(self) -> (Self, Self) {
        let (low, high) = (self.0.split(), self.1.split());
        (Self(low.0, high.0), Self(low.1, high.1))
    }

    by_halves! {
        mul_add(factor, addend), if_less(other, then, otherwise), min(other), max(other),
        abs(), sqrt(), bits_to_exponent()
    }
}
