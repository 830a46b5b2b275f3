//! Values that move without a click. Both are closed forms of the frames since the last change,
//! so they start on the exact frame, vectorise, and cannot depend on the block size.
//!
//! Each comes to rest only at the end of a step. So code may take a faster path while one is
//! still, even a path that rounds differently.

use core::ops::Deref;

use stomprack_simd::{Lanes, MAX_LANES, Simd};

use crate::span::{STEP, Span};

/// The time constant of each of a glide's two poles, in frames.
const POLE_FRAMES: usize = 128;
/// After 14 time constants, 1.2e-5 of the jump is left.
const GLIDE_FRAMES: usize = 14 * POLE_FRAMES;
const TABLE_LEN: usize = GLIDE_FRAMES + 2 * STEP + MAX_LANES;

/// What is left after n frames of an offset in the second pole, and of one in the first.
static RESPONSES: [[f32; TABLE_LEN]; 2] = {
    let mut tables = [[0.0; TABLE_LEN]; 2];
    let share = 1.0 / POLE_FRAMES as f64;
    let (mut frame, mut decay) = (0, 1.0);
    while frame < GLIDE_FRAMES {
        tables[0][frame] = decay as f32;
        tables[1][frame] = (decay * share * frame as f64) as f32;
        decay *= 1.0 - share;
        frame += 1;
    }
    tables
};

/// Follows a target through two one-pole filters, and arrives in 37 ms.
/// It never leaves the range of the targets that it was given, but for rounding.
#[derive(Clone, Copy, Debug)]
pub struct Glide {
    target: f32,
    /// How far each pole was from the target when that was set.
    first: f32,
    second: f32,
    /// Frames since then, or `None` once still.
    age: Option<u16>,
}

impl Glide {
    /// Still, at `value`.
    pub const fn new(value: f32) -> Self {
        Self {
            target: value,
            first: 0.0,
            second: 0.0,
            age: None,
        }
    }

    /// Heads for `target` from the next frame on.
    pub fn set(&mut self, target: f32) {
        if target == self.target {
            return;
        }
        let (jump, age) = (self.target - target, self.index());
        let (decay, rise) = (RESPONSES[0][age], RESPONSES[1][age]);
        *self = Self {
            target,
            first: jump + self.first * decay,
            second: jump + self.second * decay + self.first * rise,
            age: Some(0),
        };
    }

    #[inline(always)]
    pub fn target(&self) -> f32 {
        self.target
    }

    #[inline(always)]
    pub fn is_still(&self) -> bool {
        self.age.is_none()
    }

    /// The values from `frame` of the current block on.
    #[inline(always)]
    pub fn at<L: Lanes>(&self, frame: usize) -> L {
        if self.is_still() {
            return L::splat(self.target);
        }
        let age = self.index() + frame;
        let (decay, rise) = (L::load(&RESPONSES[0][age..]), L::load(&RESPONSES[1][age..]));
        let value = decay.mul_add(L::splat(self.second), L::splat(self.target));
        rise.mul_add(L::splat(self.first), value)
    }

    /// The value at `frame` of the current block, in every lane.
    #[inline(always)]
    pub fn one<S: Simd, L: Lanes>(&self, frame: usize) -> L {
        L::splat(self.at::<S::One>(frame).first())
    }

    /// Moves on to the next block.
    #[inline(always)]
    pub fn advance(&mut self, span: Span) {
        if let Some(age) = &mut self.age {
            *age += span.len() as u16;
            if span.ends_step() && usize::from(*age) >= GLIDE_FRAMES {
                *self = Self::new(self.target);
            }
        }
    }

    #[inline(always)]
    fn index(&self) -> usize {
        self.age.map_or(0, usize::from).min(GLIDE_FRAMES + STEP)
    }
}

/// Several [`Glide`]s that are set and advanced together.
#[derive(Clone, Copy, Debug)]
pub struct Glides<const N: usize> {
    glides: [Glide; N],
    still: bool,
}

impl<const N: usize> Glides<N> {
    pub fn new(values: [f32; N]) -> Self {
        Self {
            glides: values.map(Glide::new),
            still: true,
        }
    }

    pub fn set(&mut self, targets: [f32; N]) {
        for (glide, target) in self.glides.iter_mut().zip(targets) {
            glide.set(target);
            self.still &= glide.is_still();
        }
    }

    #[inline(always)]
    pub fn is_still(&self) -> bool {
        self.still
    }

    #[inline(always)]
    pub fn advance(&mut self, span: Span) {
        if !self.still {
            self.advance_each(span);
        }
    }

    fn advance_each(&mut self, span: Span) {
        self.glides.iter_mut().for_each(|glide| glide.advance(span));
        self.still = self.glides.iter().all(Glide::is_still);
    }
}

impl<const N: usize> Deref for Glides<N> {
    type Target = [Glide; N];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.glides
    }
}

/// The length of a [`Fade`]: 10.7 ms.
pub const FADE_FRAMES: usize = 512;

/// 0, 1, 2 and so on: each frame's distance from the first.
pub static LANE_INDEX: [f32; STEP] = {
    let (mut indices, mut lane) = ([0.0; STEP], 0);
    while lane < STEP {
        indices[lane] = lane as f32;
        lane += 1;
    }
    indices
};

/// A gain that moves between 0 and 1 along an S-curve, and can turn back on the way.
#[derive(Clone, Copy, Debug)]
pub struct Fade {
    /// From 0 to [`FADE_FRAMES`].
    position: i16,
    open: bool,
    moving: bool,
}

impl Fade {
    /// Still, at 1 if `open` and otherwise at 0.
    pub const fn new(open: bool) -> Self {
        Self {
            position: if open { FADE_FRAMES as i16 } else { 0 },
            open,
            moving: false,
        }
    }

    /// Heads for 1 if `open`, and otherwise for 0.
    pub fn set(&mut self, open: bool) {
        self.moving |= open != self.open;
        self.open = open;
    }

    #[inline(always)]
    pub fn is_still(&self) -> bool {
        !self.moving
    }

    /// At 1, or on its way there.
    pub fn is_opening(&self) -> bool {
        self.open
    }

    /// Still, at 1.
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.open && !self.moving
    }

    /// Still, at 0.
    #[inline(always)]
    pub fn is_shut(&self) -> bool {
        !self.open && !self.moving
    }

    /// The gains from `frame` of the current block on.
    #[inline(always)]
    pub fn at<L: Lanes>(&self, frame: usize) -> L {
        if !self.moving {
            return L::splat(f32::from(u8::from(self.open)));
        }
        let pace = f32::from(self.direction()) / FADE_FRAMES as f32;
        let start = f32::from(self.position) / FADE_FRAMES as f32;
        let frames = L::load(&LANE_INDEX[frame..]);
        let way = frames.mul_add(L::splat(pace), L::splat(start));
        let way = way.max(L::splat(0.0)).min(L::splat(1.0));
        way * way * way.mul_add(L::splat(-2.0), L::splat(3.0))
    }

    /// Moves on to the next block.
    #[inline(always)]
    pub fn advance(&mut self, span: Span) {
        if self.moving {
            let moved = self.position + self.direction() * span.len() as i16;
            self.position = moved.clamp(0, FADE_FRAMES as i16);
            self.moving = !span.ends_step() || self.position != Self::new(self.open).position;
        }
    }

    #[inline(always)]
    fn direction(&self) -> i16 {
        if self.open { 1 } else { -1 }
    }
}
