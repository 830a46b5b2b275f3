//! The patch that is playing, the presets and the set-up. Whatever is written is read back.

use stomprack_dsp::graph::SlotIndex;
use stomprack_files::library::Library;
use stomprack_pedal::{Message, Name, Patch, Setup};
use stomprack_sysex::pedal::Bundle;

use super::{Client, Firmware, Progress};
use crate::Result;

/// Gives `work` the stored form of `patch`.
pub(super) fn bundled<T>(patch: Option<&Patch>, work: impl FnOnce(Bundle<'_>) -> T) -> T {
    let mut room = [0; Bundle::MAX_BYTES];
    let bundle = patch.map(|patch| patch.to_bundle(&mut room).expect("any patch fits"));
    work(bundle.unwrap_or(Bundle::EMPTY))
}

pub(super) fn unbundled(bundle: Bundle<'_>) -> Option<Patch> {
    (!bundle.is_empty()).then(|| Patch::from_bundle(bundle))
}

fn preset_name(number: u8) -> String {
    format!("preset {}", u16::from(number) + 1)
}

impl Client {
    /// The patch that is playing.
    pub fn pull(&mut self) -> Result<Patch> {
        if self.firmware == Firmware::Stock {
            return self.pull_from_stock();
        }
        let what = "the request for its patch";
        self.ask(what, &Message::RequestFullPatch, |reply| match reply {
            Message::FullPatch { bundle } => Some(Patch::from_bundle(bundle)),
            _ => None,
        })
    }

    /// Makes the pedal play `patch`, after uploading from `library` what it lacks.
    pub fn push(&mut self, patch: &Patch, library: &Library, progress: Progress<'_>) -> Result<()> {
        if self.firmware == Firmware::Stock {
            return self.push_to_stock(patch);
        }
        let patch = self.provide(patch, library, progress)?;
        bundled(Some(&patch), |bundle| {
            self.command("the patch", &Message::LoadFullPatch { bundle })
        })?;
        let held = self.pull()?;
        self.compare("the patch", &as_moved_in(patch, &held), &held)
    }

    /// The number, from 0, and the name of each stored preset.
    pub fn presets(&mut self) -> Result<Vec<(u8, Name)>> {
        self.need_stomprack("store presets")?;
        let what = "the list of presets";
        self.list(what, &Message::ListPresets, |reply| match reply {
            Message::PresetEntry { number, name } => Some((number.try_into().ok()?, name)),
            _ => None,
        })
    }

    /// The preset with this number, from 0, unless it is empty.
    pub fn preset(&mut self, number: u8) -> Result<Option<Patch>> {
        self.need_stomprack("store presets")?;
        let (what, wanted) = (preset_name(number), number.into());
        let request = Message::RequestPreset { number: wanted };
        self.ask(what, &request, |reply| match reply {
            Message::PresetData { number, bundle } if number == wanted => Some(unbundled(bundle)),
            _ => None,
        })
    }

    /// As [`push`](Self::push), but stores `patch` as a preset, and leaves the sound as it is.
    pub fn push_preset(
        &mut self,
        number: u8,
        patch: &Patch,
        library: &Library,
        progress: Progress<'_>,
    ) -> Result<()> {
        self.need_stomprack("store presets")?;
        let patch = self.provide(patch, library, progress)?;
        self.write_preset(number, Some(&patch))
    }

    /// Empties a preset.
    pub fn erase_preset(&mut self, number: u8) -> Result<()> {
        self.need_stomprack("store presets")?;
        self.write_preset(number, None)
    }

    pub(super) fn write_preset(&mut self, number: u8, patch: Option<&Patch>) -> Result<()> {
        let what = preset_name(number);
        bundled(patch, |bundle| {
            let number = number.into();
            self.command(&what, &Message::WritePreset { number, bundle })
        })?;
        match (patch, self.preset(number)?) {
            (Some(sent), Some(held)) => self.compare(&what, sent, &held),
            (None, None) => Ok(()),
            _ => Err(self.fault(format_args!("{what} did not change"))),
        }
    }

    /// Stores the patch that is playing.
    pub fn store_preset(&mut self, number: u8) -> Result<()> {
        self.need_stomprack("store presets")?;
        let (what, number) = (preset_name(number), number.into());
        self.command(what, &Message::StorePreset { number })
            .map(drop)
    }

    /// Plays a preset.
    pub fn recall_preset(&mut self, number: u8) -> Result<()> {
        self.need_stomprack("store presets")?;
        let (what, number) = (preset_name(number), number.into());
        self.command(what, &Message::RecallPreset { number })
            .map(drop)
    }

    /// The settings and controller mappings.
    pub fn setup(&mut self) -> Result<Setup> {
        self.need_stomprack("store settings")?;
        let what = "the request for its settings";
        self.ask(what, &Message::RequestSetup, |reply| match reply {
            Message::Setup { bundle } => Some(Setup::from_bundle(bundle)),
            _ => None,
        })
    }

    /// Replaces them.
    pub fn set_setup(&mut self, setup: &Setup) -> Result<()> {
        self.need_stomprack("store settings")?;
        let mut room = [0; Bundle::MAX_BYTES];
        let bundle = setup.to_bundle(&mut room).expect("any set-up fits");
        self.command("the settings", &Message::Setup { bundle })?;
        match self.setup()? == *setup {
            true => Ok(()),
            false => Err(self.fault("the settings came back changed")),
        }
    }

    pub(super) fn compare(&self, what: &str, sent: &Patch, held: &Patch) -> Result<()> {
        if sent == held {
            return Ok(());
        }
        let differs = |slot: &SlotIndex| sent.slots[slot.get()] != held.slots[slot.get()];
        let place = SlotIndex::all().find(differs);
        let place = place.map_or(String::new(), |slot| format!(" in slot {slot}"));
        Err(self.fault(format_args!("{what} came back changed{place}")))
    }
}

/// `patch`, with the knobs that it maps to a CV input standing as in `held`. An expression pedal
/// takes them over as soon as the patch is loaded.
fn as_moved_in(mut patch: Patch, held: &Patch) -> Patch {
    use stomprack_pedal::{Control, SlotControl};
    for map in patch.cv_maps.into_iter().flatten() {
        match Control::from_target(map.target) {
            Some(Control::Slot(index, control)) => {
                let (slot, theirs) = (&mut patch.slots[index.get()], &held.slots[index.get()]);
                match control {
                    SlotControl::Knob(id) => {
                        if let Some((_, value)) = theirs.pairs().find(|pair| pair.0 == id) {
                            slot.set_knob(id, value);
                        }
                    }
                    _ => {
                        (slot.enabled, slot.dry, slot.wet) =
                            (theirs.enabled, theirs.dry, theirs.wet)
                    }
                }
            }
            Some(Control::InputGain) => patch.set_input_gain(held.gains().input),
            Some(Control::OutputGain) => patch.set_output_gain(held.gains().output),
            _ => {}
        }
    }
    patch
}
