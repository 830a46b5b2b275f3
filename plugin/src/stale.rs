//! Tells the values that a host only sends back from those that it means.
//!
//! Hosts made with JUCE send their cached value of every parameter together with a new preset or
//! effect, which those would overwrite. But a lane of automation may also repeat its value to hold
//! a knob across such a change. So repeats are dropped only where automation is not the likely cause.

use stomprack_dsp::{MAX_KNOBS, effects};
use stomprack_pedal::{Control, SlotControl};

use crate::Param;
use crate::reports::Reports;

/// This many repeats in one frame are no automation: it is every parameter of four slots.
const MANY: usize = 48;
/// Nor are a whole slot's worth of knobs that their effects lack. Fewer may be lanes for the next effect.
const MANY_LACKING: usize = MAX_KNOBS;
const PRESET: Param = Param::Pedal(Control::Preset);

/// Looks at one block's values, a frame at a time.
pub struct StaleFilter<'a> {
    reports: &'a Reports,
    /// Only a parameter's first value in the block can be a repeat of what the host knew.
    has_come: [bool; Param::COUNT],
}

impl<'a> StaleFilter<'a> {
    pub fn new(reports: &'a Reports) -> Self {
        Self {
            reports,
            has_come: [false; Param::COUNT],
        }
    }

    /// Takes all the values of the next frame, and says which are stale.
    pub fn judge(&mut self, values: impl Iterator<Item = (Param, f64)>) -> Verdict<'a> {
        let mut is_repeated = [false; Param::COUNT];
        let mut repeats = 0;
        let mut lacking = 0;
        let mut has_preset = false;
        for (param, value) in values {
            let Some(index) = param.index() else {
                continue;
            };
            if !self.has_come[index] && self.reports.is_known(param, value) {
                is_repeated[index] = true;
                repeats += 1;
                if self.is_lacking(param) {
                    lacking += 1;
                }
            }
            self.has_come[index] = true;
            has_preset |= param == PRESET;
        }
        Verdict {
            reports: self.reports,
            is_repeated,
            has_many_repeats: repeats >= MANY || lacking >= MANY_LACKING,
            has_preset,
        }
    }

    /// Whether it is a knob that the slot's effect does not have, as far as the host knows.
    fn is_lacking(&self, param: Param) -> bool {
        let Param::Pedal(Control::Slot(slot, SlotControl::Knob(id))) = param else {
            return false;
        };
        let chooser = Param::Pedal(Control::Slot(slot, SlotControl::Effect));
        let effect = self
            .reports
            .known(chooser)
            .and_then(|id| effects::by_id(id as u8));
        effect.is_none_or(|effect| usize::from(id) >= effect.knobs.len())
    }
}

pub struct Verdict<'a> {
    reports: &'a Reports,
    is_repeated: [bool; Param::COUNT],
    has_many_repeats: bool,
    has_preset: bool,
}

impl Verdict<'_> {
    pub fn is_stale(&self, param: Param, value: f64) -> bool {
        // The preset cannot be automated, so what comes with it is not automation either.
        let is_resend = self.has_many_repeats || (self.has_preset && param != PRESET);
        is_resend
            && param.index().is_some_and(|index| self.is_repeated[index])
            && self.reports.is_known(param, value)
    }
}
