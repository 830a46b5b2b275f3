//! Feeds both channels from the left jack while nothing is plugged into the right one.

use crate::BLOCK;

/// The right input counts as unplugged from 30 dB below the left, and as plugged in from 24 dB.
const UNPLUGGED: f32 = 0.0316;
const PLUGGED: f32 = 0.063;
/// Below -60 dBFS there is only noise to compare, and the last verdict stands.
const FLOOR: f32 = 0.001;
/// What a level keeps from block to block: it falls by 26 dB a second.
const HOLD: f32 = 0.998;
/// The frames of a change-over: 10 ms.
const FADE: u32 = 480;

#[derive(Default)]
pub struct RightInput {
    levels: [f32; 2],
    is_unplugged: bool,
    /// From 0, for the right jack, to [`FADE`], for the left.
    fade: u32,
}

impl RightInput {
    pub fn fill_in(&mut self, left: &[f32; BLOCK], right: &mut [f32; BLOCK]) {
        for (level, samples) in self.levels.iter_mut().zip([left, &*right]) {
            let louder = |level: f32, sample: &f32| level.max(sample.abs());
            *level = samples.iter().fold(*level * HOLD, louder);
        }
        let [left_level, right_level] = self.levels;
        if left_level.max(right_level) > FLOOR {
            let limit = if self.is_unplugged {
                PLUGGED
            } else {
                UNPLUGGED
            };
            self.is_unplugged = right_level < left_level * limit;
        }
        match (self.is_unplugged, self.fade) {
            (false, 0) => {}
            (true, FADE) => *right = *left,
            (toward_left, _) => {
                for (right, left) in right.iter_mut().zip(left) {
                    let step = if toward_left { 1 } else { -1 };
                    self.fade = self.fade.saturating_add_signed(step).min(FADE);
                    *right += (left - *right) * (self.fade as f32 / FADE as f32);
                }
            }
        }
    }
}
