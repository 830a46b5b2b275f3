//! MIDI, vMIDI and CV, in and out.

use stomprack_files::library::Library;
use stomprack_files::patch;
use stomprack_pedal::{Control, Message, Name, SlotControl};
use stomprack_plugin::{Param, Report};
use stomprack_sysex::pedal::{Q16, Sender, decode};
use vmidi::{Mode, Receiver, Word};

use crate::host::Host;
use crate::support::*;
use crate::take::{Sent, Take};

fn words_of(messages: &[&[u8]]) -> Vec<f32> {
    let words = messages
        .iter()
        .flat_map(|bytes| Word::split(vmidi::Message::parse(bytes).unwrap()));
    let words = words.map(|word| word.to_sample(Mode::Scaled));
    [0.0; Mode::GUARD_FRAMES].into_iter().chain(words).collect()
}

#[test]
fn several_sysex_in_one_block_each_keep_their_own_bytes() {
    let commands = [
        Message::SetParam {
            slot: 0,
            id: 1,
            value: 3,
        },
        Message::SetName {
            name: Name::truncated("A name of some length"),
        },
        Message::SetEnabled {
            slot: 0,
            enabled: false.into(),
        },
        Message::SetInputGain {
            decibels: Q16::from_f64(4.5),
        },
    ];
    for rate in [48_000, 96_000] {
        let mut take = Take::silence(1_000);
        take.events = commands.iter().map(|it| (70, command(it))).collect();
        let heard = Host::playing(&state(DRIVE), rate).play(&take);
        let expected = commands.map(|it| sysex(Sender::PLUGIN, &it));
        assert_eq!(heard.messages(), expected);
        assert!(rate != 48_000 || heard.sysex.iter().all(|(frame, _)| *frame == 70));
        let mut on_cable = Vec::new();
        let mut receiver = Receiver::new([0; 512], Mode::Scaled);
        receiver.process(&heard.words, |_, message| {
            on_cable.push(message.bytes().to_vec())
        });
        assert_eq!(on_cable, expected);
    }
}

#[test]
fn vmidi_reaches_the_pedal_the_midi_output_and_the_host_at_any_rate() {
    let turn = Message::SetParam {
        slot: 0,
        id: 0,
        value: 127,
    };
    let for_a_synth = [0xF0, 0x42, 0x30, 0x58, 0x10, 0xF7];
    for rate in [22_050, 48_000, 192_000] {
        let mut take = Take::silence(1_000);
        take.words = words_of(&[&sysex(Sender::EDITOR, &turn), &for_a_synth]);
        let heard = Host::playing(&state(DRIVE), rate).play(&take);
        assert_eq!(
            heard.messages(),
            [&sysex(Sender::PLUGIN, &turn)[..], &for_a_synth]
        );
        let drive = knob(0, 0);
        assert_eq!(
            heard.reports,
            [
                Report::Begin(drive),
                Report::Played(drive, 1.0),
                Report::End(drive)
            ]
        );
    }
}

#[test]
fn audio_in_the_vmidi_input_changes_nothing() {
    let mut host = Host::playing(&state(DRIVE), 48_000);
    let (before, mut take) = (host.save(), Take::silence(48_000));
    take.words = [
        vec![0.0; 100],
        sine(24_000, 110.0, 48_000),
        noise(23_900, 1),
    ]
    .concat();
    assert!(host.play(&take).sysex.is_empty());
    assert_eq!(host.save(), before);
}

#[test]
fn a_cv_turns_its_knob_once_it_carries_anything_and_is_not_for_recording() {
    let mapped = state(&format!(
        "{DRIVE}drive = 50\n[[cv]]\ninput = 1\ntarget = 'slot 1 drive'"
    ));
    let mut host = Host::playing(&mapped, 44_100);
    assert!(host.play(&Take::silence(2_000)).reports.is_empty());
    let mut take = Take::silence(2_000);
    take.cv = vec![1.0; 2_000];
    let heard = host.play(&take);
    assert_eq!(heard.reports, [Report::Moved(knob(0, 0), 1.0)]);
    let turn = Message::SetParam {
        slot: 0,
        id: 0,
        value: 127,
    };
    assert_eq!(heard.messages(), [sysex(Sender::PLUGIN, &turn)]);
    host.play(&Take::silence(2_000));
    assert_eq!(host.value(knob(0, 0)), 0.0);
}

#[test]
fn a_pedals_changes_are_followed_and_not_sent_back() {
    let mut host = Host::playing(&state(DRIVE), 48_000);
    let turn = sysex(
        Sender::DEVICE,
        &Message::SetParam {
            slot: 0,
            id: 0,
            value: 0,
        },
    );
    assert!(
        host.play(&Take::silence(256).with(0, Sent::Midi(turn)))
            .sysex
            .is_empty()
    );
    assert_eq!(host.value(knob(0, 0)), 0.0);
}

#[test]
fn each_program_change_gives_that_factory_preset() {
    let mut host = Host::playing(&state(DRIVE), 48_000);
    for (number, preset) in (0..).zip(patch::factory(&Library::new())) {
        host.play(&Take::silence(64).with(0, Sent::Midi(vec![0xC0, number])));
        assert_eq!(host.state().patch().name, preset.patch.name);
        let param = Param::Pedal(Control::Preset);
        assert_eq!(host.value(param), f64::from(number));
        assert_eq!(
            host.text(param, number.into()),
            format!("{} {}", number + 1, preset.patch.name)
        );
    }
}

#[test]
fn one_press_toggles_with_either_kind_of_footswitch_across_a_preset_change() {
    let (drive, enabled) = (state(DRIVE), in_slot(0, SlotControl::Enabled));
    for press in [&[127, 0][..], &[127]] {
        let mut host = Host::playing(&drive, 48_000);
        let mut pressed = Take::silence(256);
        pressed.events = press
            .iter()
            .map(|value| (9, Sent::Midi(vec![0xB0, 20, *value])))
            .collect();
        host.play(&pressed);
        assert_eq!(host.value(enabled), 0.0);
        let recall = Take::silence(256).with(0, write_preset(90, drive.patch()));
        host.play(&recall.with(1, Sent::Midi(vec![0xC0, 90])));
        for expected in [0.0, 1.0] {
            host.play(&pressed);
            assert_eq!(host.value(enabled), expected);
        }
    }
}

#[test]
fn midi_fed_back_settles_at_once_in_the_right_state() {
    let target = state(&format!(
        "{DRIVE}enabled = false\n[[slot]]\neffect = 'delay'"
    ));
    let mut host = Host::playing(&state(DRIVE), 48_000);
    let take = Take::silence(2_048).with(0, write_preset(90, target.patch()));
    let heard = host.play(&take.with(1, Sent::Midi(vec![0xC0, 90])));
    let is_patch = |bytes: &Vec<u8>| matches!(decode(bytes), Ok((_, Message::LoadPatch { .. })));
    assert!(heard.messages().iter().any(is_patch));
    let mut echo = Take::silence(2_048);
    echo.events = heard
        .messages()
        .into_iter()
        .map(|it| (0, Sent::Midi(it)))
        .collect();
    echo.words = heard.words;
    assert!(host.play(&echo).sysex.is_empty());
    assert_eq!(host.state().patch(), target.patch());
}
