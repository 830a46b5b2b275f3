//! Functions of vectors, and conversions between units.

use core::f32::consts::TAU;

use stomprack_simd::Lanes;

use crate::RATE;

/// Values smaller than this are made zero in software: hardware does it differently everywhere.
pub const TINY: f32 = 1e-20;

/// Frames in a millisecond.
pub const MILLISECOND: f32 = RATE as f32 / 1000.0;

/// The angle that 1 Hz turns through in a frame.
pub const RADIANS_A_HERTZ: f32 = TAU / RATE as f32;

/// Decibels in a doubling of level.
pub const DB_AN_OCTAVE: f32 = 6.020_6;

/// Decibels as a factor.
pub fn gain(decibels: f32) -> f32 {
    libm::exp2f(decibels / DB_AN_OCTAVE)
}

/// What the stock firmware takes for 2 to a power: straight lines between the whole powers, moved
/// over to even out the error. It gives 0.971 for 0.
pub fn stock_exp2(power: f32) -> f32 {
    let power = power - 0.057_305;
    let whole = libm::floorf(power);
    libm::exp2f(whole) * (1.0 + power - whole)
}

/// The whole number of frames nearest to a time.
pub const fn frames(seconds: f32) -> usize {
    (seconds * RATE as f32 + 0.5) as usize
}

/// What a one-pole filter with this time constant keeps of its state in a frame.
pub fn retention(milliseconds: f32) -> f32 {
    libm::expf(-1.0 / (milliseconds * MILLISECOND))
}

/// The coefficient of a one-pole low-pass with its corner at `hertz`.
pub fn corner(hertz: f32) -> f32 {
    1.0 - libm::expf(-hertz * RADIANS_A_HERTZ)
}

/// Exactly `from` where `way` is 0, and exactly `to` where it is 1.
#[inline(always)]
pub fn between<L: Lanes>(from: L, to: L, way: L) -> L {
    to.mul_add(way, from * (L::splat(1.0) - way))
}

#[inline(always)]
pub fn clamp<L: Lanes>(value: L, lowest: f32, highest: f32) -> L {
    value.max(L::splat(lowest)).min(L::splat(highest))
}

/// `value`, or zero where it is on its way to becoming a denormal.
#[inline(always)]
pub fn flushed<L: Lanes>(value: L) -> L {
    value.abs().if_less(L::splat(TINY), L::splat(0.0), value)
}

/// The polynomial with these coefficients, lowest power first.
#[inline(always)]
pub fn polynomial<L: Lanes, const N: usize>(x: L, coefficients: [f32; N]) -> L {
    let mut sum = L::splat(coefficients[N - 1]);
    for power in (0..N - 1).rev() {
        sum = sum.mul_add(x, L::splat(coefficients[power]));
    }
    sum
}

/// The cubic through four samples at −1, 0, 1 and 2, at `x`.
#[inline(always)]
pub fn cubic<L: Lanes>([before, first, second, after]: [L; 4], x: L) -> L {
    let (rise, one) = (second - first, L::splat(1.0));
    let bends = (rise - (first - before), (after - second) - rise);
    let bend = bends.0.mul_add(L::splat(2.0) - x, bends.1 * (one + x));
    bend.mul_add((x - one) * L::splat(1.0 / 6.0), rise)
        .mul_add(x, first)
}

/// The same angle, from −½ to ½ of a turn.
#[inline(always)]
pub fn wrap<L: Lanes>(turns: L) -> L {
    turns - turns.round()
}

/// sin(2π·`turns`), within 1e-5.
#[inline(always)]
pub fn sine<L: Lanes>(turns: L) -> L {
    let x = wrap(turns);
    let square = x * x;
    x * (L::splat(0.25) - square)
        * polynomial(square, [25.132_17, -64.792_86, 66.241_02, -32.617_99])
}

/// Runs from 0 at whole turns to 1 at half turns.
#[inline(always)]
pub fn triangle<L: Lanes>(turns: L) -> L {
    wrap(turns).abs() * L::splat(2.0)
}

/// 2 to a power from −126 to 127, within 5 parts in a million.
#[inline(always)]
pub fn exp2<L: Lanes>(power: L) -> L {
    let whole = power.round();
    let coefficients = [1.0, 0.693_121, 0.240_222_28, 0.055_922_203, 0.009_672_19];
    polynomial(power - whole, coefficients) * whole.exp2_whole()
}

/// The base-2 logarithm of a positive, normal number, within 1e-5.
#[inline(always)]
pub fn log2<L: Lanes>(value: L) -> L {
    let (exponent, mantissa) = value.split();
    let x = mantissa - L::splat(1.0);
    let coefficients = [
        0.442_527_26,
        -0.275_386_2,
        0.181_154_2,
        -0.094_814_755,
        0.025_285_507,
    ];
    (x * (L::splat(1.0) - x)).mul_add(polynomial(x, coefficients), exponent + x)
}

#[cfg(test)]
mod tests {
    use stomprack_simd::{Kernel, Simd, Width};

    use super::*;

    struct WorstErrors;

    impl Kernel for WorstErrors {
        type Output = [f64; 3];

        fn run<S: Simd>(self) -> [f64; 3] {
            let mut worst = [0.0_f64; 3];
            for x in (1..8000).map(|index| index as f32 / 997.0) {
                let (lanes, exact) = (S::One::splat(x), f64::from(x));
                let errors = [
                    f64::from(sine(lanes).first()) - libm::sin(core::f64::consts::TAU * exact),
                    f64::from(exp2(lanes).first()) / libm::exp2(exact) - 1.0,
                    f64::from(log2(lanes).first()) - libm::log2(exact),
                ];
                worst = core::array::from_fn(|index| worst[index].max(errors[index].abs()));
            }
            worst
        }
    }

    #[test]
    fn the_approximations_are_as_close_as_they_say() {
        let [sine, exp2, log2] = Width::SCALAR.run(WorstErrors);
        assert!(
            sine < 1e-5 && exp2 < 5e-6 && log2 < 1e-5,
            "{sine} {exp2} {log2}"
        );
    }
}
