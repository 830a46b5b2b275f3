//! Every operation of every vector type, against the standard library's scalar arithmetic.

extern crate std;

use std::vec;
use std::vec::Vec;

use crate::{Kernel, Lanes, Simd, Stereo, Width};

const COUNT: usize = 1_024;

/// Zeros of both signs, ties, a denormal, and then values of every sign and many sizes.
fn values(mut seed: u32) -> Vec<f32> {
    let mut values = vec![0.0, -0.0, 0.5, -0.5, 1.5, 2.5, -2.5, 1e-40, 100.0, -100.0];
    values.rotate_left(seed as usize % 2);
    values.extend([0.0, -0.0].map(|zero: f32| if seed == 1 { -zero } else { zero }));
    values.resize_with(COUNT, || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed as i32 >> 8) as f32 / 70_000.0 / (1 << (seed >> 4 & 15)) as f32
    });
    values
}

fn expected(a: f32, b: f32, c: f32) -> [f32; 18] {
    let (whole, normal) = (a.round_ties_even() + 0.0, a.abs() + 1e-9);
    let exponent = f64::from(normal).log2().floor();
    [
        a + b,
        a - b,
        a * b,
        b / normal,
        a.mul_add(b, c),
        if a < b { c } else { a },
        if a < b { a } else { b },
        if a > b { a } else { b },
        a.clamp(-1.0, 2.0),
        a.abs().sqrt(),
        whole,
        whole.exp2(),
        a - whole + 0.0,
        whole.exp2(),
        exponent as f32,
        (f64::from(normal) / exponent.exp2()) as f32,
        a,
        b,
    ]
}

#[inline(always)]
fn check<V: Lanes>([a, b, c]: &[Vec<f32>; 3]) {
    for start in (0..COUNT).step_by(V::LEN) {
        let (x, y, z) = (
            V::load(&a[start..]),
            V::load(&b[start..]),
            V::load(&c[start..]),
        );
        let normal = x.abs() + V::splat(1e-9);
        let both = [&a[start..][..V::LEN], &b[start..][..V::LEN], &[7.0]].concat();
        let mut rest = &both[..];
        let taken = V::take::<2>(&mut rest);
        assert_eq!(
            (rest, x.first().to_bits()),
            (&[7.0][..], a[start].to_bits())
        );
        let found = [
            x + y,
            x - y,
            x * y,
            y / normal,
            x.mul_add(y, z),
            x.if_less(y, z, x),
            x.min(y),
            x.max(y),
            x.at_least(V::splat(-1.0)).at_most(V::splat(2.0)),
            x.abs().sqrt(),
            x.round(),
            x.round().exp2_whole(),
            x.exp2_parts().0 + V::splat(0.0),
            x.exp2_parts().1,
            normal.split().0,
            normal.split().1,
            taken[0],
            taken[1],
        ];
        for (operation, vector) in found.into_iter().enumerate() {
            let mut lanes = vec![0.0; V::LEN];
            vector.store(&mut lanes);
            for (i, lane) in (start..).zip(lanes) {
                let wanted = expected(a[i], b[i], c[i])[operation];
                let place = (V::LEN, operation, a[i], b[i]);
                assert_eq!(
                    lane.to_bits(),
                    wanted.to_bits(),
                    "lanes, operation, operands: {place:?}"
                );
            }
        }
    }
}

struct CheckAll;

impl Kernel for CheckAll {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let operands = [1, 2, 3].map(values);
        check::<S::Wide>(&operands);
        check::<S::Upto8>(&operands);
        check::<S::Upto4>(&operands);
        check::<S::Pair>(&operands);
        check::<S::One>(&operands);
        assert_eq!(
            (S::Pair::new(1.0, 2.0) * S::Pair::splat(3.0)).get(),
            (3.0, 6.0)
        );
    }
}

#[test]
fn every_width_gives_the_bits_of_scalar_arithmetic() {
    Width::available().for_each(|width| width.run(CheckAll));
}
