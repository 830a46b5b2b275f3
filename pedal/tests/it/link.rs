//! Pedals that hear each other, or themselves.

use stomprack_pedal::{Control, Message, Role, SlotControl};

use crate::rig::{Rig, chain, index, knob};

/// Carries messages both ways until there are none.
fn settle(plugin: &mut Rig, device: &mut Rig) {
    for _ in 0..4 {
        plugin.take().iter().for_each(|sysex| device.midi(sysex));
        device.take().iter().for_each(|sysex| plugin.midi(sysex));
    }
    assert!(
        plugin.take().is_empty() && device.take().is_empty(),
        "the traffic goes on"
    );
    assert_eq!(plugin.pedal.patch(), device.pedal.patch());
}

#[test]
fn the_plugin_and_a_device_follow_each_other_and_fall_silent() {
    let mut plugin = Rig::new(Role::Plugin, &chain(&["mixer", "delay"]));
    let mut device = Rig::device(&[]);
    device.pedal.presets_mut()[1] = Some(chain(&["reverb"]));
    plugin.call(|pedal, outlet| pedal.announce(outlet));
    settle(&mut plugin, &mut device);

    plugin.set(knob(0, 0), 1_234);
    plugin.set(Control::Slot(index(2), SlotControl::Effect), 10 << 7);
    plugin.set(knob(2, 1), 77);
    settle(&mut plugin, &mut device);
    assert_eq!(
        [device.get(knob(0, 0)), device.get(knob(2, 1))],
        [1_234, 77]
    );

    device.set(knob(1, 3), 4_321);
    device.send(Message::PressButton { button: 0 });
    settle(&mut plugin, &mut device);
    assert_eq!((plugin.get(knob(1, 3)), plugin.is_on(0)), (4_321, false));

    device.midi(&[0xC0, 1]);
    settle(&mut plugin, &mut device);
    assert_eq!(*plugin.pedal.patch(), chain(&["reverb"]));
}

#[test]
fn with_its_output_looped_back_it_settles_at_once_in_the_right_state() {
    let mut preset = chain(&["overdrive", "delay"]);
    preset.slots[1].enabled = false.into();
    for role in [Role::Device, Role::Plugin] {
        let mut rig = Rig::new(role, &chain(&["mixer", "mixer"]));
        rig.pedal.presets_mut()[7] = Some(preset);
        rig.cc(20, 127);
        rig.midi(&[0xC0, 7]);
        let echoes = rig.take();
        assert!(echoes.len() > 1);
        echoes.iter().for_each(|sysex| rig.midi(sysex));
        assert!(rig.take().is_empty());
        assert_eq!(*rig.pedal.patch(), preset);
    }
}
