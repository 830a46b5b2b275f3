//! Times that stay exact at any sample rate.

/// A time since the start, as an exact fraction of seconds.
#[derive(Clone, Copy, Debug)]
pub struct Time {
    /// Below 2⁸⁰, so that products with a rate or a denominator fit.
    pub(super) numerator: u128,
    /// From 1 to 2³⁶.
    pub(super) denominator: u64,
}

impl Time {
    /// The start.
    pub const ZERO: Self = Self {
        numerator: 0,
        denominator: 1,
    };

    /// The time of `frame`, at `rate` frames a second.
    pub fn from_frame(frame: u64, rate: u32) -> Self {
        Self {
            numerator: frame.into(),
            denominator: rate.max(1).into(),
        }
    }

    /// The nanosecond nearest to `seconds`. What is not positive gives zero.
    pub fn from_seconds(seconds: f64) -> Self {
        Self::from_frame((seconds * 1e9).round() as u64, 1_000_000_000)
    }

    /// The nearest frame, at `rate` frames a second.
    pub fn frame(self, rate: u32) -> u64 {
        let denominator = u128::from(self.denominator);
        let frame = (self.numerator * u128::from(rate) + denominator / 2) / denominator;
        frame.try_into().unwrap_or(u64::MAX)
    }

    /// In seconds.
    pub fn seconds(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

impl PartialEq for Time {
    fn eq(&self, other: &Self) -> bool {
        self.numerator * u128::from(other.denominator)
            == other.numerator * u128::from(self.denominator)
    }
}

impl Eq for Time {}
