//! Which part of the pedal each message of its protocol goes to.

use stomprack_sysex::pedal::{self as wire, Bundle, Message, Sender};

use super::lists::List;
use super::report::Turn;
use super::{Pedal, Role};
use crate::patch::slot_of;
use crate::{Control, Event, Origin, Outlet, Refusal, Setup};

impl Pedal {
    /// Carries out a command from the front end itself. A refusal also reaches `outlet` as an event.
    pub fn command(
        &mut self,
        message: &Message<'_>,
        outlet: &mut dyn Outlet,
    ) -> Result<(), Refusal> {
        self.run(message, &mut Turn::new(outlet, Origin::Local))
    }

    /// Takes a SysEx with the pedal's manufacturer id.
    pub(super) fn receive_own(&mut self, sysex: &[u8], outlet: &mut dyn Outlet) {
        let Ok((sender, code)) = wire::header(sysex) else {
            return;
        };
        if sender == self.mouth.sender {
            return;
        }
        let turn = &mut Turn::new(outlet, Origin::SysEx(sender));
        self.peer.is_stomprack |= sender == Sender::DEVICE && code.is_extension();
        match wire::decode(sysex) {
            Ok((_, message)) => _ = self.run(&message, turn),
            // A stock pedal keeps silent, and answering a broken answer could go on for ever.
            Err(_) if !code.is_extension() || code == wire::Code::REFUSED => {}
            Err(error) => self.refuse(code, Refusal::Unreadable(error), turn),
        }
    }

    pub(super) fn run(
        &mut self,
        message: &Message<'_>,
        turn: &mut Turn<'_>,
    ) -> Result<(), Refusal> {
        let result = self.dispatch(message, turn);
        result.inspect_err(|refusal| self.refuse(message.code(), *refusal, turn))
    }

    fn dispatch(&mut self, message: &Message<'_>, turn: &mut Turn<'_>) -> Result<(), Refusal> {
        if let Some(slot) = slot_of(message) {
            return self.edit_slot(slot, message, turn);
        }
        let follows = self.role == Role::Plugin;
        match *message {
            Message::RequestPatch => self.say_dump(turn),
            Message::RequestFullPatch => self.say_full_patch(turn),
            Message::RequestMeta => self.start_list(List::Effects),
            Message::ListPresets => self.start_list(List::Presets),
            Message::ListAssets => self.start_list(List::Assets),
            Message::PatchDump { ref patch }
                if follows && self.peer.has_news(patch, &self.patch) =>
            {
                self.edit_patch(message, turn)?;
            }
            Message::FullPatch { .. } if follows => self.edit_patch(message, turn)?,
            Message::LoadFullPatch { .. } => {
                self.edit_patch(message, turn)?;
                self.acknowledge(message.code(), 0, turn);
            }
            Message::Bundle { bundle } => {
                self.run_bundle(bundle, turn)?;
                self.acknowledge(message.code(), 0, turn);
            }
            Message::LoadPatch { .. }
            | Message::SetVoicing { .. }
            | Message::SetName { .. }
            | Message::SetButton { .. }
            | Message::SetCvMap { .. }
            | Message::SelectSnapshot { .. }
            | Message::SetSnapshot { .. } => self.edit_patch(message, turn)?,
            Message::SetInputGain { .. } => self.edit_gain(Control::InputGain, message, turn),
            Message::SetOutputGain { .. } => self.edit_gain(Control::OutputGain, message, turn),
            Message::SetGlobalBypass { bypass } => self.bypass(bypass.is_on(), turn),
            Message::SetTempo { bpm } => self.play_at(bpm, turn),
            Message::TempoUpdate { bpm } if follows => self.play_at(bpm, turn),
            Message::Tap => self.tap(turn),
            Message::PressButton { button } => self.press(button, turn),
            Message::StorePreset { .. }
            | Message::RecallPreset { .. }
            | Message::ErasePreset { .. }
            | Message::RequestPreset { .. }
            | Message::WritePreset { .. } => self.run_preset_command(message, turn)?,
            // The firmware, which has the storage, takes these before they get here.
            Message::UploadBegin { .. }
            | Message::UploadChunk { .. }
            | Message::UploadEnd
            | Message::RequestAssetChunk { .. }
            | Message::EraseAsset { .. } => return Err(Refusal::Unsupported),
            _ => self.run_setup_command(message, turn),
        }
        Ok(())
    }

    /// The records that change the patch count as one change, and the others follow it.
    fn run_bundle(&mut self, bundle: Bundle<'_>, turn: &mut Turn<'_>) -> Result<(), Refusal> {
        self.edit_patch(&Message::Bundle { bundle }, turn)?;
        let mut ignored = self.patch;
        for record in bundle.records().filter(|record| !ignored.apply(record)) {
            self.dispatch(&record, turn)?;
        }
        Ok(())
    }

    fn run_setup_command(&mut self, message: &Message<'_>, turn: &mut Turn<'_>) {
        // Each pedal has a set-up of its own, and one that it hears from another is an answer.
        if let Origin::SysEx(Sender::DEVICE | Sender::PLUGIN) = turn.origin
            && matches!(message, Message::Setup { .. } | Message::SetCcMap { .. })
        {
            return;
        }
        let mut setup = self.setup;
        match *message {
            Message::RequestSetup => {
                self.mouth.say_bundle(
                    turn,
                    |room| setup.to_bundle(room),
                    |bundle| Message::Setup { bundle },
                );
            }
            Message::Learn { target } => {
                self.learning = target.and_then(Control::from_target);
                self.touch();
            }
            Message::Setup { bundle } => setup = Setup::from_bundle(bundle),
            _ => _ = setup.apply(message),
        }
        self.change_setup(setup, turn);
        if let Message::Setup { .. } = message {
            self.acknowledge(message.code(), 0, turn);
        }
    }

    pub(super) fn change_setup(&mut self, setup: Setup, turn: &mut Turn<'_>) {
        if setup != self.setup {
            self.set_setup(setup);
            turn.outlet.notify(Event::SetupChanged);
            self.send_gmboop_notice(turn);
        }
    }
}
