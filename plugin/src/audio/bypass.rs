//! The host's bypass: a crossfade to the input, delayed by the plugin's latency.

const FADE_SECONDS: f32 = 0.01;

pub struct Bypass {
    line: Vec<[f32; 2]>,
    place: usize,
    /// The input's share of the output, or `None` before the first frame.
    dry: Option<f32>,
    step: f32,
}

impl Bypass {
    pub fn new(rate: u32, latency: u32) -> Self {
        Self {
            line: vec![[0.0; 2]; latency as usize + 1],
            place: 0,
            dry: None,
            step: 1.0 / (FADE_SECONDS * rate as f32),
        }
    }

    pub fn reset(&mut self) {
        self.line.fill([0.0; 2]);
        self.dry = None;
    }

    /// At either end of the fade, one of the two passes to the bit.
    pub fn blend(&mut self, is_on: bool, input: [&[f32]; 2], output: [&mut [f32]; 2]) {
        let target = f32::from(u8::from(is_on));
        let dry = self.dry.get_or_insert(target);
        if *dry == 0.0 && !is_on && self.line.len() == 1 {
            return;
        }
        let [left, right] = output;
        for (frame, (left, right)) in left.iter_mut().zip(right).enumerate() {
            self.line[self.place] = input.map(|channel| channel[frame]);
            self.place = match self.place + 1 {
                end if end == self.line.len() => 0,
                next => next,
            };
            let step = if is_on { self.step } else { -self.step };
            *dry = (*dry + step).clamp(0.0, 1.0);
            for (wet, delayed) in [left, right].into_iter().zip(self.line[self.place]) {
                match *dry {
                    0.0 => {}
                    1.0 => *wet = delayed,
                    share => *wet += share * (delayed - *wet),
                }
            }
        }
    }
}
