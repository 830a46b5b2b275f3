//! Shows an edit at once, while it is still on its way to the pedal.

use stomprack_dsp::Voicing;
use stomprack_dsp::knob::Position;
use stomprack_pedal::{Catalogue, Control, Message, Slot, SlotControl, knobs};
use stomprack_sysex::pedal::Q16;

use crate::{Command, State};

/// Does to `state` what the pedal will do. Doing so twice changes nothing more.
pub fn foresee(state: &mut State, command: &Command, catalogue: &Catalogue) {
    match command {
        Command::Load(patch) => state.patch = **patch,
        Command::Set(control, value) => set(state, *control, *value),
        Command::Message(message) => {
            receive(state, message);
            for slot in &mut state.patch.slots {
                slot.resolve(catalogue);
            }
        }
        _ => {}
    }
}

fn receive(state: &mut State, message: &Message<'_>) {
    match *message {
        Message::Learn { target } => state.learning = target.and_then(Control::from_target),
        Message::SetTempo { bpm } => state.tempo = Some(bpm.to_f32()),
        _ => {
            let was_for_setup = state.setup.apply(message);
            if !was_for_setup {
                state.patch.apply(message);
            }
        }
    }
}

fn is_on(value: Position) -> bool {
    value.share() > 0.5
}

fn set(state: &mut State, control: Control, value: Position) {
    let patch = &mut state.patch;
    match control {
        Control::Slot(index, control) => set_in_slot(&mut patch.slots[index.get()], control, value),
        Control::InputGain => patch.set_input_gain(Q16::from_f32(knobs::INPUT.value(value))),
        Control::OutputGain => patch.set_output_gain(Q16::from_f32(knobs::OUTPUT.value(value))),
        Control::Snapshot => patch.select_snapshot(value.wire().into()),
        Control::Voicing if is_on(value) => patch.voicing = Voicing::Studio,
        Control::Voicing => patch.voicing = Voicing::Stock,
        Control::Volume => state.volume = value,
        Control::Bypass => state.bypassed = is_on(value),
        _ => {}
    }
}

fn set_in_slot(slot: &mut Slot, control: SlotControl, value: Position) {
    match control {
        SlotControl::Knob(id) => slot.set_knob(id, value),
        SlotControl::Enabled => slot.enabled = is_on(value).into(),
        SlotControl::Dry => slot.dry = value.wire(),
        SlotControl::Wet => slot.wet = value.wire(),
        SlotControl::SumToMono => slot.sum_to_mono = is_on(value).into(),
        SlotControl::Trails => slot.trails = is_on(value),
        _ => {}
    }
}
