//! Where one of the host's blocks lies in time.

#[derive(Clone, Copy)]
pub struct Block {
    /// The frames before it, since the last reset.
    pub start: u64,
    pub frames: usize,
}

impl Block {
    pub fn last_frame(self) -> usize {
        self.frames.saturating_sub(1)
    }

    /// The nearest frame that it has.
    pub fn frame_at(self, offset: i32) -> usize {
        self.last_frame().min(offset.max(0) as usize)
    }
}
