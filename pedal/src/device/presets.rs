//! The stored patches. They live in memory here, and a front end saves one when told that it changed.

use stomprack_sysex::pedal::{Bundle, Code, Message, Sender};

use super::edits::Passage;
use super::report::Turn;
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
        turn: &mut Turn<'_>,
    ) -> Result<(), Refusal> {
        let number = match *message {
            Message::StorePreset { number } => {
                self.put(number, Some(self.patch), turn)?;
                self.preset = Some(number as u8);
                number
            }
            Message::WritePreset { number, bundle } => {
                let patch = (!bundle.is_empty()).then(|| Patch::from_bundle(bundle));
                self.put(number, patch, turn).map(|()| number)?
            }
            Message::ErasePreset { number } => self.put(number, None, turn).map(|()| number)?,
            Message::RecallPreset { number } => self.recall(number, turn).map(|()| number)?,
            Message::RequestPreset { number } => {
                let stored = self
                    .presets
                    .get(usize::from(number))
                    .ok_or(Refusal::NoPreset(number))?;
                self.mouth.say_bundle(
                    turn,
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
        self.acknowledge(message.code(), number.into(), turn);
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
        let turn = &mut Turn::new(outlet, Origin::SysEx(sender));
        let (code, outcome) = match number {
            Some(number) => (Code::WRITE_PRESET, self.put(number, Some(*patch), turn)),
            None => {
                let changed = self.replace(*patch, Passage::Either, turn);
                if changed == Ok(true) && self.tells(turn) {
                    self.report_patch(turn);
                }
                (
                    Code::LOAD_FULL_PATCH,
                    changed.map(|_| self.take_patch_tempo(turn)),
                )
            }
        };
        match outcome {
            Ok(()) => self.acknowledge(code, number.unwrap_or(0).into(), turn),
            Err(refusal) => self.refuse(code, refusal, turn),
        }
    }

    fn put(
        &mut self,
        number: u16,
        patch: Option<Patch>,
        turn: &mut Turn<'_>,
    ) -> Result<(), Refusal> {
        let room = self.presets_mut().get_mut(usize::from(number));
        *room.ok_or(Refusal::NoPreset(number))? = patch;
        turn.outlet.notify(Event::PresetChanged(number as u8));
        Ok(())
    }

    fn recall(&mut self, number: u16, turn: &mut Turn<'_>) -> Result<(), Refusal> {
        let stored = self.presets.get(usize::from(number)).copied().flatten();
        let changed = self.replace(
            stored.ok_or(Refusal::NoPreset(number))?,
            Passage::Fade,
            turn,
        )?;
        self.set_preset_number(Some(number as u8));
        turn.outlet
            .notify(Event::Moved(Control::Preset, turn.origin));
        // Whoever asked knows the number, but not what is stored under it.
        turn.as_local(|turn| {
            if self.role != Role::Plugin {
                self.mouth.say(&Message::PresetSelected { number }, turn);
            }
            if changed {
                self.report_patch(turn);
            }
            self.take_patch_tempo(turn);
        });
        Ok(())
    }

    /// Recalls the nearest stored preset above or below the current one, going round at the ends.
    pub(super) fn recall_neighbour(&mut self, upward: bool, turn: &mut Turn<'_>) {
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
                turn,
            );
        }
    }
}
