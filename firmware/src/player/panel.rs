//! The footswitches, their LEDs and the expression input.

use stomprack_dsp::RATE;
use stomprack_pedal::{ButtonMode, Pedal};

use crate::{BLOCK, Controls};

const BLOCKS_A_MINUTE: f32 = (60 * RATE as usize / BLOCK) as f32;

/// A press counts after 2 ms, which no spike lasts, and a release after 20 ms, which no bounce does.
const PRESS_BLOCKS: u8 = 3;
const RELEASE_BLOCKS: u8 = 30;

/// The share of the way to a new reading that is gone in a block: a time constant of 10 ms.
const SMOOTHING: f32 = 1.0 / 15.0;
/// The move that shows that a pedal is plugged in and meant, and the one that counts from then on.
const FIRST_MOVE: f32 = 0.03;
const LEAST_MOVE: f32 = 0.002;
/// Few pedals reach the very ends of their travel.
const DEAD_END: f32 = 0.02;

#[derive(Default)]
pub struct Panel {
    switches: [Footswitch; 2],
    expression: Expression,
    /// Where the tempo's light is in its beat, from 0 to 1.
    beat: f32,
}

impl Panel {
    pub fn read(&mut self, controls: Controls) {
        for (switch, is_down) in self.switches.iter_mut().zip(controls.switches) {
            switch.read(is_down);
        }
        self.expression.read(controls.expression);
    }

    pub fn take_press(&mut self) -> Option<u8> {
        let take = |switch: &mut Footswitch| core::mem::take(&mut switch.was_pressed);
        let button = self.switches.iter_mut().position(take)?;
        self.beat = 0.0;
        Some(button as u8)
    }

    /// The expression pedal while it moves. At rest it leaves its control to MIDI.
    pub fn expression(&self) -> Option<f32> {
        let share = (self.expression.held - DEAD_END) / (1.0 - 2.0 * DEAD_END);
        (self.expression.news > 0).then(|| share.clamp(0.0, 1.0))
    }

    /// Call it once a block.
    pub fn lights(&mut self, pedal: &Pedal) -> [bool; 2] {
        self.beat += pedal.tempo().unwrap_or(0.0) / BLOCKS_A_MINUTE;
        if self.beat >= 1.0 {
            self.beat -= 1.0;
        }
        let patch = pedal.patch();
        [0, 1].map(|index| {
            let (button, is_down) = (patch.buttons[index], self.switches[index].is_down);
            let slot = patch.slots.get(usize::from(button.slot));
            match ButtonMode::of(button) {
                ButtonMode::Unused => false,
                ButtonMode::Toggle => slot.is_some_and(|slot| slot.enabled.is_on()),
                ButtonMode::Tap if pedal.tempo().is_some() => self.beat < 0.2,
                ButtonMode::Bypass => !pedal.is_bypassed(),
                ButtonMode::Snapshot => patch.snapshot() != 0,
                _ => is_down,
            }
        })
    }
}

#[derive(Default)]
struct Footswitch {
    is_down: bool,
    /// For how many blocks the contact has said otherwise.
    dissent: u8,
    was_pressed: bool,
}

impl Footswitch {
    fn read(&mut self, is_down: bool) {
        self.dissent = match is_down == self.is_down {
            true => 0,
            false => self.dissent + 1,
        };
        if self.dissent
            == if is_down {
                PRESS_BLOCKS
            } else {
                RELEASE_BLOCKS
            }
        {
            (self.is_down, self.dissent) = (is_down, 0);
            self.was_pressed |= is_down;
        }
    }
}

#[derive(Default)]
struct Expression {
    smoothed: Option<f32>,
    held: f32,
    has_moved: bool,
    /// For how many more blocks `held` is offered. The pedal reads it in every second one.
    news: u8,
}

impl Expression {
    fn read(&mut self, level: f32) {
        if self.smoothed.is_none() {
            self.held = level;
        }
        let smoothed = self.smoothed.get_or_insert(level);
        *smoothed += (level - *smoothed) * SMOOTHING;
        self.news = self.news.saturating_sub(1);
        let least = if self.has_moved {
            LEAST_MOVE
        } else {
            FIRST_MOVE
        };
        if (*smoothed - self.held).abs() > least {
            (self.held, self.has_moved, self.news) = (*smoothed, true, 2);
        }
    }
}
