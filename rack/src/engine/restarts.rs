//! Keeps a module that asks to be built again whenever it starts from doing so for ever.

use crate::RATE;

const MOST_IN_A_ROW: u32 = 4;
/// A module that has played for this many frames has started well.
const SETTLED_FRAMES: u64 = RATE as u64;

/// How often a module has been restarted, each time soon after the last.
#[derive(Clone, Copy, Default)]
pub struct Restarts {
    in_a_row: u32,
    last_frame: u64,
}

impl Restarts {
    /// The count after one more restart at `frame`, unless that is one too many.
    pub fn and_one_more(self, frame: u64) -> Option<Self> {
        let has_settled = frame - self.last_frame >= SETTLED_FRAMES;
        let in_a_row = if has_settled { 1 } else { self.in_a_row + 1 };
        (in_a_row <= MOST_IN_A_ROW).then_some(Self {
            in_a_row,
            last_frame: frame,
        })
    }
}
