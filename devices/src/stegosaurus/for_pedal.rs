//! Set-ups that play a Stomprack pedal through its default controllers.

use stomprack_dsp::graph::SlotIndex;
use stomprack_pedal::{ButtonMode, Control, Patch, SlotControl};
use stomprack_sysex::stegosaurus::Trigger::{EnterPreset, LongPress, ShortPress};
use stomprack_sysex::stegosaurus::{Action, PRESETS, Preset, Slot, Switch, Trigger};
use vmidi::Channel;

use super::{Named, Setup};

/// A preset for each of up to 128 patches, which the pedal holds under these program numbers.
///
/// A and B step through them, C toggles a slot and D taps the tempo. Holding A or B toggles two
/// more slots. C and D have no long press, which would hold back their short one.
pub fn for_patches(patches: &[(u8, Patch)], channel: Channel) -> Setup {
    let mut setup = Setup::default();
    let last = patches.len().saturating_sub(1);
    for (number, (program, patch)) in patches.iter().enumerate().take(PRESETS) {
        let mut slots = vec![recall(*program, channel)];
        // Past either end lie presets that are not ours, and may have no way back.
        slots.extend((number > 0).then(|| step(Switch::A, Action::PresetDown)));
        slots.extend((number < last).then(|| step(Switch::B, Action::PresetUp)));
        slots.push(fire(ShortPress, Switch::D, Control::Tap, channel));
        let presses = [
            (ShortPress, Switch::C),
            (LongPress, Switch::A),
            (LongPress, Switch::B),
        ];
        for ((trigger, switch), slot) in presses.into_iter().zip(stomps(patch)) {
            let toggle = Control::Slot(slot, SlotControl::Toggle);
            slots.push(fire(trigger, switch, toggle, channel));
        }
        let (name, preset) = (patch.name.to_string(), holding(&slots));
        setup.presets.insert(number as u8, Named { name, preset });
    }
    setup
}

/// A preset that recalls `program`. A and B step, C is the pedal's first footswitch, and D taps.
pub fn for_any_pedal(program: u8) -> Preset {
    let channel = Channel::default();
    holding(&[
        recall(program, channel),
        step(Switch::A, Action::PresetDown),
        step(Switch::B, Action::PresetUp),
        fire(ShortPress, Switch::C, Control::Footswitch(0), channel),
        fire(ShortPress, Switch::D, Control::Tap, channel),
    ])
}

/// The slots worth a switch, the best first: those on the patch's own footswitches, then those that
/// start off. Amps and cabinets are left alone.
fn stomps(patch: &Patch) -> Vec<SlotIndex> {
    let slot = |index: &SlotIndex| &patch.slots[index.get()];
    let has_footswitch = |index: &SlotIndex| {
        let mut buttons = patch.buttons.into_iter();
        buttons.any(|it| ButtonMode::of(it) == ButtonMode::Toggle && it.slot == index.get() as u8)
    };
    let mut slots: Vec<_> = SlotIndex::all().collect();
    slots.retain(|it| slot(it).info().is_some() && slot(it).asset_kind().is_none());
    slots.sort_by_key(|it| (!has_footswitch(it), slot(it).enabled.is_on()));
    slots
}

fn holding(slots: &[Slot]) -> Preset {
    let mut preset = Preset::default();
    preset.slots[..slots.len()].copy_from_slice(slots);
    preset
}

fn recall(program: u8, channel: Channel) -> Slot {
    Slot {
        trigger: EnterPreset,
        action: Action::ProgramChange,
        switch: Switch::A,
        channel: channel.number(),
        data: [program, 0, 0],
    }
}

fn step(switch: Switch, action: Action) -> Slot {
    Slot {
        trigger: ShortPress,
        action,
        switch,
        ..Slot::default()
    }
}

/// Toggles are momentary: the pedal keeps the state, so the two can never disagree.
fn fire(trigger: Trigger, switch: Switch, control: Control, channel: Channel) -> Slot {
    let defaults = stomprack_pedal::Setup::default();
    let found = defaults
        .mappings()
        .find(|it| it.1.target == control.target());
    let (controller, _) = found.expect("each of these controls has a default controller");
    Slot {
        trigger,
        action: Action::ControlChange,
        switch,
        channel: channel.number(),
        data: [controller, 127, 0],
    }
}
