//! Finds where a tail has died away.

/// When no length is asked for, a tail that has not died away is cut after this long.
pub const MAX_RING_SECONDS: u32 = 120;
/// The longest tail that can be asked for: a day.
pub const MAX_TAIL_SECONDS: f64 = 86_400.0;

/// −100 dBFS.
const SILENCE: f32 = 1e-5;

/// Holds back silent frames until it is known whether more sound follows them.
///
/// A steady offset counts as silence, since an amp model may rest at one.
pub struct Gate<const N: usize> {
    /// The last frame that was sound.
    rest: [f32; N],
    held: Vec<[f32; N]>,
}

impl<const N: usize> Gate<N> {
    /// A gate for what follows the frame `last`.
    pub fn after(last: [f32; N]) -> Self {
        Self {
            rest: last,
            held: Vec::new(),
        }
    }

    /// Takes a frame, and moves to `out` whatever is now known to belong to the tail.
    pub fn push(&mut self, frame: [f32; N], out: &mut Vec<[f32; N]>) {
        self.held.push(frame);
        if frame
            .iter()
            .zip(self.rest)
            .any(|(sample, rest)| (sample - rest).abs() > SILENCE)
        {
            self.rest = frame;
            out.append(&mut self.held);
        }
    }

    /// How many frames it has been silent for.
    pub fn silent_frames(&self) -> u64 {
        self.held.len() as u64
    }
}
