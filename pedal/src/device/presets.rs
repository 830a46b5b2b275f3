//! The stored patches. They live in memory here, and a front end saves one when told that it changed.

use stomprack_sysex::pedal::{Bundle, Code, Message, Sender};

use super::edits::Passage;
use super::report::CallContext;
use super::{Pedal, Role};
use crate::{Control, Event, Origin, Outlet, Patch, Refusal};

/// The number of presets: one for each Program Change.
pub const PRESETS: usize = 128;

impl Pedal {
    /// The presets, by number from 0.
    pub fn presets(&self) -> &[Option<Patch>] {
        &self.presets
    }

    /// The presets, to be filled from storage.
    pub fn presets_mut(&mut self) -> &mut [Option<Patch>] {
        self.touch();
        &mut self.presets
    }

    /// The preset that was last recalled or stored.
    pub fn preset(&self) -> Option<u8> {
        self.preset
    }

    /// Sets that number without recalling anything, as when a state is restored.
    pub fn set_preset_number(&mut self, number: Option<u8>) {
        self.preset = number.filter(|number| usize::from(*number) < PRESETS);
        self.touch();
    }

    pub(super) fn run_preset_command(
        &mut self,
        message: &Message<'_>,
        call: &mut CallContext<'_>,
    ) -> Result<(), Refusal> {
        let number = match *message {
            Message::StorePreset { number } => {
                self.put(number, Some(self.patch), call)?;
                self.preset = Some(number as u8);
                number
            }
            Message::WritePreset { number, bundle } => {
                let patch = (!bundle.is_empty()).then(|| Patch::from_bundle(bundle));
                self.put(number, patch, call).map(|()| number)?
            }
            Message::ErasePreset { number } => self.put(number, None, call).map(|()| number)?,
            Message::RecallPreset { number } => self.recall(number, call).map(|()| number)?,
            Message::RequestPreset { number } => {
                let stored = self
                    .presets
                    .get(usize::from(number))
                    .ok_or(Refusal::NoPreset(number))?;
                self.encoder.say_bundle(
                    call,
                    |room| {
                        stored
                            .as_ref()
                            .map_or(Ok(Bundle::EMPTY), |patch| patch.to_bundle(room))
                    },
                    |bundle| Message::PresetData { number, bundle },
                );
                return Ok(());
            }
            _ => return Ok(()),
        };
        self.acknowledge(message.code(), number.into(), call);
        Ok(())
    }

    /// Carries out a WRITE_PRESET from `sender`, or without a `number` a LOAD_FULL_PATCH, whose
    /// bundle has been read already. Reading is most of the work, so firmware does it elsewhere.
    pub fn receive_patch(
        &mut self,
        sender: Sender,
        number: Option<u16>,
        patch: &Patch,
        outlet: &mut dyn Outlet,
    ) {
        let call = &mut CallContext::new(outlet, Origin::SysEx(sender));
        let (code, outcome) = match number {
            Some(number) => (Code::WRITE_PRESET, self.put(number, Some(*patch), call)),
            None => {
                let changed = self.replace(*patch, Passage::Either, call);
                if changed == Ok(true) && self.tells(call) {
                    self.report_patch(call);
                }
                (
                    Code::LOAD_FULL_PATCH,
                    changed.map(|_| self.take_patch_tempo(call)),
                )
            }
        };
        match outcome {
            Ok(()) => self.acknowledge(code, number.unwrap_or(0).into(), call),
            Err(refusal) => self.refuse(code, refusal, call),
        }
    }

    fn put(
        &mut self,
        number: u16,
        patch: Option<Patch>,
        call: &mut CallContext<'_>,
    ) -> Result<(), Refusal> {
        let room = self.presets_mut().get_mut(usize::from(number));
        *room.ok_or(Refusal::NoPreset(number))? = patch;
        call.outlet.notify(Event::PresetChanged(number as u8));
        Ok(())
    }

    fn recall(&mut self, number: u16, call: &mut CallContext<'_>) -> Result<(), Refusal> {
        let stored = self.presets.get(usize::from(number)).copied().flatten();
        let changed = self.replace(
            stored.ok_or(Refusal::NoPreset(number))?,
            Passage::Fade,
            call,
        )?;
        self.set_preset_number(Some(number as u8));
        call.outlet
            .notify(Event::Moved(Control::Preset, call.origin));
        // Whoever asked knows the number, but not what is stored under it.
        call.as_local(|call| {
            if self.role != Role::Plugin {
                self.encoder.say(&Message::PresetSelected { number }, call);
            }
            if changed {
                self.report_patch(call);
            }
            self.take_patch_tempo(call);
        });
        Ok(())
    }

    /// Recalls the nearest stored preset above or below the current one, going round at the ends.
    pub(super) fn recall_neighbour(&mut self, upward: bool, call: &mut CallContext<'_>) {
        let stride = if upward { 1 } else { PRESETS - 1 };
        let start = self
            .preset
            .map_or(if upward { PRESETS - 1 } else { 0 }, usize::from);
        let mut numbers = (1..=PRESETS).map(|count| (start + count * stride) % PRESETS);
        if let Some(number) = numbers.find(|number| self.presets[*number].is_some()) {
            _ = self.run(
                &Message::RecallPreset {
                    number: number as u16,
                },
                call,
            );
        }
    }
}
