//! How fast a device may be sent to.

use core::time::Duration;

/// The least time from the start of one message to the start of the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pace {
    per_byte: Duration,
    per_message: Duration,
}

impl Pace {
    /// As fast as the driver takes them.
    pub const NONE: Self = Self {
        per_byte: Duration::ZERO,
        per_message: Duration::ZERO,
    };

    /// A DIN cable: ten bits to a byte, at 31,250 baud.
    pub const DIN: Self = Self {
        per_byte: Duration::from_micros(320),
        ..Self::NONE
    };

    /// A pedal with the stock firmware, which loses commands that come faster than one in 20 ms.
    pub const STOCK_PEDAL: Self = Self {
        per_message: Duration::from_millis(20),
        ..Self::DIN
    };

    /// This pace on a line that carries bytes in no time, such as USB.
    pub const fn without_baud_limit(self) -> Self {
        Self {
            per_byte: Duration::ZERO,
            ..self
        }
    }

    /// This pace with no more time for a message than its bytes take.
    pub const fn without_pause(self) -> Self {
        Self {
            per_message: Duration::ZERO,
            ..self
        }
    }

    /// How long a message of `length` bytes holds the line.
    pub fn time_for(self, length: usize) -> Duration {
        let length = u32::try_from(length).unwrap_or(u32::MAX);
        (self.per_byte * length).max(self.per_message)
    }
}
