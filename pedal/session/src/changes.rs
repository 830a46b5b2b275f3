//! Counts the changes to what a project keeps of a pedal.
//!
//! It compares values and does not trust events, so that no way of making a change is missed.

use stomprack_pedal::Pedal;

use crate::SavedSettings;
use crate::queues::Bank;

pub struct ChangeCounter {
    count: u64,
    /// What the pedal was set to at the last count, with what CV has moved since.
    settings: SavedSettings,
    presets: Bank,
    /// The pedal's revision when it was last compared with `settings`.
    compared_revision: u32,
    has_uncounted_change: bool,
}

impl ChangeCounter {
    pub fn new(pedal: &Pedal) -> Self {
        Self {
            count: 0,
            settings: SavedSettings::of(pedal),
            presets: pedal.presets().into(),
            compared_revision: pedal.revision(),
            has_uncounted_change: false,
        }
    }

    /// Takes any difference since the last look for a change.
    pub fn compare(&mut self, pedal: &Pedal) {
        if !self.has_uncounted_change && self.compared_revision != pedal.revision() {
            self.has_uncounted_change = SavedSettings::of(pedal) != self.settings;
            self.compared_revision = pedal.revision();
        }
    }

    /// Takes any difference since the last look for no change.
    pub fn overlook(&mut self, pedal: &Pedal) {
        if !self.has_uncounted_change && self.compared_revision != pedal.revision() {
            self.remember_settings(pedal);
        }
    }

    /// Counts a change that the pedal's values do not show.
    pub fn note_change(&mut self) {
        self.has_uncounted_change = true;
    }

    /// Says whether the presets differ from the last ones seen, which is a change.
    pub fn compare_presets(&mut self, pedal: &Pedal) -> bool {
        let differs = *self.presets != *pedal.presets();
        if differs {
            self.presets.copy_from_slice(pedal.presets());
            self.has_uncounted_change = true;
        }
        differs
    }

    /// The pedal has been given a saved project, so nothing in it is unsaved.
    pub fn start_afresh(&mut self, pedal: &Pedal) {
        self.remember_settings(pedal);
        self.presets.copy_from_slice(pedal.presets());
    }

    pub fn count(&mut self, pedal: &Pedal) -> u64 {
        self.compare(pedal);
        if self.has_uncounted_change {
            self.count += 1;
            self.remember_settings(pedal);
        }
        self.count
    }

    fn remember_settings(&mut self, pedal: &Pedal) {
        self.settings = SavedSettings::of(pedal);
        self.compared_revision = pedal.revision();
        self.has_uncounted_change = false;
    }
}
