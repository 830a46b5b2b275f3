//! The host's bypass: a crossfade to the input, delayed by the plugin's latency.

const FADE_SECONDS: f32 = 0.01;

pub struct Bypass {
    /// The latest input. Its length is a power of two, so that a place wraps by a mask.
    line: Vec<[f32; 2]>,
    place: usize,
    delay: usize,
    /// The input's share of the output, or `None` before the first frame.
    dry: Option<f32>,
    step: f32,
}

impl Bypass {
    pub fn new(rate: u32, longest_delay: u32) -> Self {
        Self {
            line: vec![[0.0; 2]; (longest_delay as usize + 1).next_power_of_two()],
            place: 0,
            delay: 0,
            dry: None,
            step: 1.0 / (FADE_SECONDS * rate as f32),
        }
    }

    pub fn set_delay(&mut self, frames: u32) {
        self.delay = (frames as usize).min(self.line.len() - 1);
    }

    pub fn reset(&mut self) {
        self.line.fill([0.0; 2]);
        self.dry = None;
    }

    /// At either end of the fade, one of the two passes to the bit.
    pub fn blend(&mut self, is_on: bool, input: [&[f32]; 2], output: [&mut [f32]; 2]) {
        let dry = self.dry.get_or_insert(if is_on { 1.0 } else { 0.0 });
        let step = if is_on { self.step } else { -self.step };
        let mask = self.line.len() - 1;
        let [left, right] = output;
        for (frame, (left, right)) in left.iter_mut().zip(right).enumerate() {
            self.place = (self.place + 1) & mask;
            self.line[self.place] = input.map(|channel| channel[frame]);
            if *dry == 0.0 && !is_on {
                continue;
            }
            *dry = (*dry + step).clamp(0.0, 1.0);
            let delayed = self.line[self.place.wrapping_sub(self.delay) & mask];
            for (wet, delayed) in [left, right].into_iter().zip(delayed) {
                match *dry {
                    0.0 => {}
                    1.0 => *wet = delayed,
                    share => *wet += share * (delayed - *wet),
                }
            }
        }
    }
}
