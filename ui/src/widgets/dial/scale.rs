//! What a knob turns.

use stomprack_dsp::knob::{Knob, Position};

/// How a knob's values relate to its travel and to text.
pub trait Scale {
    /// What the knob sets.
    type Value: Copy + PartialEq;

    /// The label, and one line about the knob.
    fn words(&self) -> [&str; 2];
    /// Where a double click puts it.
    fn default(&self) -> Self::Value;
    /// How many positions it has, or 0 if it is continuous.
    fn positions(&self) -> usize;
    /// Whether its rest is in the middle.
    fn is_bipolar(&self) -> bool;
    /// How far it is turned, from 0 to 1.
    fn share(&self, value: Self::Value) -> f32;
    /// The reverse of [`share`](Self::share).
    fn value(&self, share: f32) -> Self::Value;
    /// The value with its unit.
    fn show(&self, value: Self::Value) -> String;
    /// Reads a typed value, or says what is wrong with it.
    fn parse(&self, text: &str) -> Result<Self::Value, String>;
}

impl Scale for Knob {
    type Value = Position;

    fn words(&self) -> [&str; 2] {
        [self.name, self.about]
    }

    fn default(&self) -> Position {
        self.default
    }

    fn positions(&self) -> usize {
        let (lowest, highest) = self.range();
        match self.whole {
            true => (highest - lowest) as usize + 1,
            false => self.options().len(),
        }
    }

    fn is_bipolar(&self) -> bool {
        let (lowest, highest) = self.range();
        lowest == -highest
    }

    fn share(&self, value: Position) -> f32 {
        match self.options().len() {
            0 | 1 => value.share(),
            count => self.choice(value) as f32 / (count - 1) as f32,
        }
    }

    fn value(&self, share: f32) -> Position {
        self.snap(Position::from_share(share.into()))
    }

    fn show(&self, value: Position) -> String {
        Knob::show(self, value).to_string()
    }

    fn parse(&self, text: &str) -> Result<Position, String> {
        Knob::parse(self, text).map_err(|fault| fault.to_string())
    }
}
