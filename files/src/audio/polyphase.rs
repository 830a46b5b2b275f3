//! One direction of rate conversion: a Kaiser-windowed sinc, stored by phase.

use stomprack_simd::{Kernel, Lanes, MAX_LANES, Simd, Width};

/// Half the filter's length, in frames at the lower of the two rates.
pub const HALF_LENGTH: u32 = 40;
/// With [`BETA`], this puts the start of a 100 dB stop band at half the lower rate.
const CUTOFF: f64 = 0.459;
const BETA: f64 = 10.06;
/// A ratio whose phases would not fit in this many values is interpolated instead.
const MAX_EXACT_TABLE: usize = 1 << 16;
/// Phases a frame at the lower rate, when interpolating. The error is then below −105 dB.
const INTERPOLATED_PHASES: u64 = 512;

/// The low-pass filter's response `time` frames of the lower rate from its centre.
fn windowed_sinc(time: f64) -> f64 {
    let place = time / f64::from(HALF_LENGTH);
    if place.abs() >= 1.0 {
        return 0.0;
    }
    let angle = std::f64::consts::TAU * CUTOFF * time;
    let sinc = if angle == 0.0 {
        1.0
    } else {
        libm::sin(angle) / angle
    };
    const CENTRE: f64 = bessel(BETA);
    2.0 * CUTOFF * sinc * bessel(BETA * (1.0 - place * place).sqrt()) / CENTRE
}

/// The modified Bessel function I₀, by its power series.
const fn bessel(x: f64) -> f64 {
    let (mut sum, mut term, mut k) = (1.0, 1.0, 1.0);
    while term > 1e-12 {
        term *= x * x / (4.0 * k * k);
        sum += term;
        k += 1.0;
    }
    sum
}

const fn common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

/// A causal converter: output frame `m` needs input up to frame `m · from / to` only.
#[derive(Clone, Debug)]
pub struct Polyphase {
    /// `phases + 1` rows of `taps` weights, for the oldest input first.
    table: Vec<f32>,
    taps: usize,
    phases: u64,
    /// The input advances `step / unit` frames for each output frame.
    step: u64,
    unit: u64,
    history: Vec<Vec<f32>>,
    filled: usize,
    /// The oldest input of the next output, and that output's time in `unit`s past a frame.
    start: usize,
    fraction: u64,
    width: Width,
}

impl Polyphase {
    /// A converter that delays by `delay` input frames, at least [`HALF_LENGTH`] at the lower
    /// rate, and is given at most `max_block` frames at a time.
    pub fn new(from: u32, to: u32, delay: f64, channels: usize, max_block: usize) -> Self {
        let divisor = common_divisor(from, to);
        let (step, unit) = (u64::from(from / divisor), u64::from(to / divisor));
        let lower = from.min(to);
        let scale = f64::from(lower) / f64::from(from);
        let reach = delay + f64::from(HALF_LENGTH) / scale;
        let taps = (reach.ceil() as usize).next_multiple_of(MAX_LANES);
        let phases = match unit as usize * taps {
            ..=MAX_EXACT_TABLE => unit,
            _ => (INTERPOLATED_PHASES * u64::from(lower)).div_ceil(from.into()),
        };
        let weight = |phase: u64, age: usize| {
            let time = age as f64 + phase as f64 / phases as f64 - delay;
            (scale * windowed_sinc(time * scale)) as f32
        };
        let row = |phase| (0..taps).rev().map(move |age| weight(phase, age));
        Self {
            table: (0..=phases).flat_map(row).collect(),
            taps,
            phases,
            step,
            unit,
            history: vec![vec![0.0; 2 * (taps + max_block)]; channels],
            filled: taps - 1,
            start: 0,
            fraction: 0,
            width: Width::best(),
        }
    }

    /// Forgets all input.
    pub fn reset(&mut self) {
        self.history.iter_mut().for_each(|line| line.fill(0.0));
        (self.filled, self.start, self.fraction) = (self.taps - 1, 0, 0);
    }

    /// Takes in frames. NaN, infinities and values that would be slow or overflow become 0.
    pub fn push(&mut self, block: &[&mut [f32]]) {
        let count = block[0].len();
        if self.filled + count > self.history[0].len() {
            for line in &mut self.history {
                line.copy_within(self.start..self.filled, 0);
            }
            (self.filled, self.start) = (self.filled - self.start, 0);
        }
        for (line, input) in self.history.iter_mut().zip(block) {
            for (kept, sample) in line[self.filled..][..count].iter_mut().zip(input.iter()) {
                *kept = if (1e-20..1e30).contains(&sample.abs()) {
                    *sample
                } else {
                    0.0
                };
            }
        }
        self.filled += count;
    }

    /// How many frames can be pulled.
    pub fn ready(&self) -> usize {
        let starts = (self.filled + 1).saturating_sub(self.start + self.taps) as u64;
        (starts * self.unit)
            .saturating_sub(self.fraction)
            .div_ceil(self.step) as usize
    }

    /// Fills `block`, which is no longer than what is [`ready`](Self::ready).
    pub fn pull(&mut self, block: &mut [&mut [f32]]) {
        for (line, out) in self.history.iter().zip(block.iter_mut()) {
            self.width.run(Filter {
                converter: self,
                line,
                out,
            });
        }
        let advance = self.fraction + block[0].len() as u64 * self.step;
        self.start += (advance / self.unit) as usize;
        self.fraction = advance % self.unit;
    }
}

struct Filter<'a> {
    converter: &'a Polyphase,
    line: &'a [f32],
    out: &'a mut [f32],
}

impl Kernel for Filter<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let &Polyphase {
            ref table,
            taps,
            phases,
            step,
            unit,
            mut start,
            mut fraction,
            ..
        } = self.converter;
        let (whole_step, part_step) = ((step / unit) as usize, step % unit);
        for out in self.out {
            let input = &self.line[start..][..taps];
            *out = if phases == unit {
                dot::<S>(input, &table[fraction as usize * taps..][..taps])
            } else {
                let rows = &table[(fraction * phases / unit) as usize * taps..][..2 * taps];
                let (early, late) = (
                    dot::<S>(input, &rows[..taps]),
                    dot::<S>(input, &rows[taps..]),
                );
                early + (late - early) * ((fraction * phases % unit) as f32 / unit as f32)
            };
            start += whole_step;
            fraction += part_step;
            if fraction >= unit {
                start += 1;
                fraction -= unit;
            }
        }
    }
}

/// Sixteen partial sums at every width, so that every width gives the same bits.
#[inline(always)]
fn dot<S: Simd>(input: &[f32], weights: &[f32]) -> f32 {
    let (input, weights) = (
        input.as_chunks::<MAX_LANES>().0,
        weights.as_chunks::<MAX_LANES>().0,
    );
    let mut sums = [0.0; MAX_LANES];
    for lane in (0..MAX_LANES).step_by(S::Wide::LEN) {
        let mut sum = S::Wide::splat(0.0);
        for (input, weights) in input.iter().zip(weights) {
            sum = S::Wide::load(&input[lane..]).mul_add(S::Wide::load(&weights[lane..]), sum);
        }
        sum.store(&mut sums[lane..]);
    }
    let mut quarters = [0.0; 4];
    for lane in (0..4).step_by(S::Upto4::LEN) {
        let load = S::Upto4::load;
        let (even, odd) = (
            load(&sums[lane..]) + load(&sums[lane + 8..]),
            load(&sums[lane + 4..]) + load(&sums[lane + 12..]),
        );
        (even + odd).store(&mut quarters[lane..]);
    }
    (quarters[0] + quarters[2]) + (quarters[1] + quarters[3])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_width_gives_the_same_bits() {
        for from in [44_100, 44_101] {
            let outputs = Width::available().map(|width| {
                let mut converter = Polyphase::new(from, 48_000, 40.0, 1, 200);
                converter.width = width;
                let mut input: Vec<f32> = (0..200).map(|n| libm::sinf(n as f32)).collect();
                converter.push(&[&mut input]);
                let mut output = vec![0.0; converter.ready()];
                converter.pull(&mut [&mut output]);
                output
            });
            let outputs: Vec<_> = outputs.collect();
            assert_eq!(outputs[0].len(), 218);
            assert!(outputs.iter().all(|output| *output == outputs[0]));
        }
    }
}
