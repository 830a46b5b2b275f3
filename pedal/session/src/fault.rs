//! What can go wrong on the audio thread, and the words that the user reads of it.

use std::fmt;

use stomprack_pedal::{Refusal, Warning};
use stomprack_sysex::pedal::Explanation;

/// Something that went wrong.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Fault {
    /// The pedal did not carry out a command.
    Refused(Refusal),
    /// A slot lacks its engine or its memory.
    CannotPlay(Warning),
    /// The hardware pedal gave this reason.
    HardwareRefused(Explanation),
    /// The stock firmware has sent the patch that it starts with.
    PowerOnPatch,
}

impl Fault {
    /// Whether the sound suffers, so that it matters to a user who has no editor open.
    pub(crate) fn is_warning(self) -> bool {
        matches!(self, Self::CannotPlay(_))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused(refusal) => write!(out, "A command was refused: {refusal}"),
            Self::CannotPlay(warning) => write!(out, "Part of the patch is missing: {warning}"),
            Self::HardwareRefused(why) => write!(out, "The pedal refused a change: {why}"),
            Self::PowerOnPatch => out.write_str(
                "The pedal sent its power-on patch. After a footswitch is pressed, the stock \
                 firmware does that whatever it is playing",
            ),
        }
    }
}

/// What there was no room or no time for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// Messages that were meant for the pedal.
    Input,
    /// Messages that the pedal sent.
    Output,
    /// Values of parameters, whose last values were kept.
    Automation,
    /// Messages to or from a hardware pedal's port.
    Port,
    /// Blocks of audio, which were silent because another thread had the pedal.
    Blocks,
    /// [`Fault`]s.
    Faults,
}

impl Loss {
    pub(crate) const ALL: [Self; 6] = [
        Self::Input,
        Self::Output,
        Self::Automation,
        Self::Port,
        Self::Blocks,
        Self::Faults,
    ];

    pub(crate) fn describe(self, count: u64) -> String {
        let what = match self {
            Self::Input => "Too much MIDI came in at once. Messages lost",
            Self::Output => "There was more MIDI to send than the output could take. Messages lost",
            Self::Automation => {
                "The automation was too dense. Each parameter reached its last value. Points skipped"
            }
            Self::Port => "The link's port had too much MIDI, or damaged MIDI. Messages lost",
            Self::Blocks => "The audio started again in the middle of a change. Silent blocks",
            Self::Faults => "Too many errors came at once. Errors not shown",
        };
        format!("{what}: {count}")
    }
}

/// Turns a running total of losses into reports that do not flood the user.
#[derive(Clone, Debug, Default)]
pub struct LossReporter {
    reported: u64,
    quiet_polls: u32,
}

impl LossReporter {
    /// About two seconds of a window's polls.
    const POLLS_BETWEEN_REPORTS: u32 = 60;

    /// How many more have been lost, if it is time to say so. The first loss is reported at once.
    pub fn poll(&mut self, total: u64) -> Option<u64> {
        if self.quiet_polls > 0 {
            self.quiet_polls -= 1;
            return None;
        }
        self.flush(total)
    }

    /// Leaves the losses up to `total` out of all reports.
    pub fn excuse(&mut self, total: u64) {
        self.reported = total;
    }

    /// How many more have been lost, however recent the last report.
    pub fn flush(&mut self, total: u64) -> Option<u64> {
        if total <= self.reported {
            return None;
        }
        let count = total - self.reported;
        self.reported = total;
        self.quiet_polls = Self::POLLS_BETWEEN_REPORTS;
        Some(count)
    }
}
