//! The nonlinear functions, built from operations that round alike everywhere.

use alloc::vec::Vec;
use core::f32::consts::{LN_2, LOG2_E};

use stomprack_simd::Lanes;

/// A function of each sample by itself.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Activation {
    /// The hyperbolic tangent.
    Tanh,
    /// The rough tangent that NAM calls `Fasttanh`, for models that were trained with it.
    RoughTanh,
    /// `1 / (1 + e⁻ˣ)`.
    Sigmoid,
    /// `x · sigmoid(x)`.
    Silu,
    /// `x / (1 + |x|)`.
    Softsign,
    /// `x · clamp(x + 3, 0, 6) / 6`.
    Hardswish,
    /// `eˣ − 1` below zero, and `x` above.
    Elu,
    /// A slope below zero, and `x` above. The slopes repeat across the channels. ReLU has slope 0.
    Leaky(Vec<f32>),
    /// `x` between two knees, and a slope of its own beyond each.
    Clip {
        /// The lower and the upper knee.
        knees: [f32; 2],
        /// The slopes below and above them.
        slopes: [f32; 2],
    },
}

impl Activation {
    #[inline(always)]
    pub(crate) fn apply<V: Lanes>(&self, x: V, channel: usize) -> V {
        let [zero, half, one] = [V::splat(0.0), V::splat(0.5), V::splat(1.0)];
        match self {
            Self::Tanh => exact_tanh(x * V::splat(TANH_SCALE)),
            Self::RoughTanh => rough_tanh(x),
            Self::Sigmoid => sigmoid(x * V::splat(SIGMOID_SCALE)),
            Self::Silu => x * sigmoid(x * V::splat(SIGMOID_SCALE)),
            Self::Softsign => x / (one + x.abs()),
            Self::Hardswish => x * x.mul_add(V::splat(1.0 / 6.0), half).max(zero).min(one),
            Self::Elu => {
                let tangent = exact_tanh(x * V::splat(TANH_SCALE / 2.0));
                x.if_less(zero, (tangent + tangent) / (one - tangent), x)
            }
            Self::Leaky(slopes) => x.if_less(zero, x * V::splat(slopes[channel % slopes.len()]), x),
            Self::Clip { knees, slopes } => {
                let clipped = x.max(V::splat(knees[0])).min(V::splat(knees[1]));
                let slope = x.if_less(clipped, V::splat(slopes[0]), V::splat(slopes[1]));
                (x - clipped).mul_add(slope, clipped)
            }
        }
    }

    /// This function as one that a convolution can apply on its way, if it is such.
    pub(crate) fn quick(&self) -> Option<Quick> {
        match self {
            Self::Tanh => Some(Quick::Tanh),
            Self::Leaky(slopes) => {
                let slope = *slopes.first()?;
                let is_one_slope = slopes.iter().all(|other| *other == slope);
                let is_gentle = slope.is_sign_positive() && slope <= 1.0;
                (is_one_slope && is_gentle).then_some(Quick::Leaky(slope))
            }
            _ => None,
        }
    }

    /// Whether a [`Stack`](crate::Stack) can have it: tanh, or one leaky slope from 0 to 1.
    pub fn suits_a_stack(&self) -> bool {
        self.quick().is_some()
    }
}

/// The activations of the common WaveNets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quick {
    Tanh,
    Leaky(f32),
}

/// A minimax rational fit on ±7, within 1.5e-6 everywhere. That is enough for a WaveNet, but a
/// recurrent layer can magnify it a thousand times.
#[inline(always)]
pub fn tanh<V: Lanes>(x: V) -> V {
    // Both polynomials are divided by the denominator's top coefficient, which saves a step.
    const TOP: f64 = 1.446_58e-4;
    #[inline(always)]
    const fn scaled(coefficient: f64) -> f32 {
        (coefficient / TOP) as f32
    }
    let x = x.at_least(V::splat(-7.0)).at_most(V::splat(7.0));
    let square = x * x;
    let above = square
        .mul_add(
            V::splat(scaled(4.023_156_6e-6)),
            V::splat(scaled(2.299_693_2e-3)),
        )
        .mul_add(square, V::splat(scaled(0.123_301_275)))
        .mul_add(square, V::splat(scaled(1.0)));
    let below = (square + V::splat(scaled(2.118_403_5e-2)))
        .mul_add(square, V::splat(scaled(0.456_629_37)))
        .mul_add(square, V::splat(scaled(1.0)));
    x * above / below
}

/// What the arguments of [`sigmoid`] and [`exact_tanh`] are multiplied by first, so that a caller
/// can fold that into its weights.
pub(crate) const SIGMOID_SCALE: f32 = -LOG2_E;
pub(crate) const TANH_SCALE: f32 = 2.0 * LOG2_E;

/// `1 / (1 + 2ˣ)`, to within rounding.
#[inline(always)]
pub(crate) fn sigmoid<V: Lanes>(x: V) -> V {
    let (power, even, odd) = exp2(x);
    let below = even - odd;
    below / (power * (even + odd) + below)
}

/// `(2ˣ − 1) / (2ˣ + 1)`, to within rounding, also near zero.
#[inline(always)]
pub(crate) fn exact_tanh<V: Lanes>(x: V) -> V {
    let (power, even, odd) = exp2(x);
    let (more, less) = (power + V::splat(1.0), power - V::splat(1.0));
    more.mul_add(odd, less * even) / less.mul_add(odd, more * even)
}

/// 2ˣ as `power · (even + odd) / (even − odd)`: the third-order Padé form, whose division the
/// caller merges with its own. The clamp keeps products of gates from becoming denormal.
#[inline(always)]
fn exp2<V: Lanes>(x: V) -> (V, V, V) {
    let (fraction, power) = x
        .at_least(V::splat(-30.0))
        .at_most(V::splat(30.0))
        .exp2_parts();
    let square = fraction * fraction;
    let even = square + V::splat(10.0 / (LN_2 * LN_2));
    let odd = (square + V::splat(60.0 / (LN_2 * LN_2))) * (fraction * V::splat(LN_2 / 12.0));
    (power, even, odd)
}

#[inline(always)]
fn rough_tanh<V: Lanes>(x: V) -> V {
    let (size, square) = (x.abs(), x * x);
    let [gain, rest] = [V::splat(2.455_507_5), V::splat(2.445_066_5)];
    let cubic = size.mul_add(V::splat(0.821_226_66), V::splat(0.893_229_84));
    let above = cubic.mul_add(square, size.mul_add(gain, gain));
    let below = (rest + square).mul_add(square.mul_add(V::splat(0.814_642_7), size), rest);
    x * above / below
}
