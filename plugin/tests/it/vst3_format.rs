//! What the pedal must get right in VST3 alone.

use stomprack_link::testing::wait_until;
use stomprack_pedal::{Control, Message, Name, SlotControl};
use stomprack_plugin::Param;
use stomprack_sysex::pedal::Sender;
use vmidi::{Mode, Word};
use vst3::Steinberg::Vst::RestartFlags_::{
    kLatencyChanged, kParamTitlesChanged, kParamValuesChanged,
};

use crate::host::Host;
use crate::support::*;
use crate::take::Take;
use crate::vst3_host::{Call, Vst3, legacy_event};

const PRESET: Param = Param::Pedal(Control::Preset);
const SNAPSHOT: Param = Param::Pedal(Control::Snapshot);
const VOLUME: Param = Param::Pedal(Control::Volume);

#[test]
fn it_sounds_as_the_clap_does_in_place_whatever_the_extra_buses_lack() {
    let ((state, _), take) = (board(), Take::of(noise(4_000, 1)));
    let expected = Host::playing(&state, 48_000).play(&take).audio;
    for extra in [
        vec![],
        vec![vec![]; 9],
        vec![vec![vec![]]; 9],
        vec![vec![vec![0.0; 4_000]; 2]; 9],
    ] {
        let mut buses = [vec![take.audio.to_vec()], extra].concat();
        Vst3::playing(&state).play(&mut buses, &[], &[]);
        assert_same_bits(&buses[0], &expected);
    }
}

#[test]
fn it_has_the_claps_parameters_its_hidden_ones_and_mono_layouts() {
    let (state, _) = board();
    let (host, mut params) = (
        Vst3::playing(&state),
        Host::playing(&state, 48_000).params(),
    );
    params.extend((0..120).map(|number| (0x5000 + number, format!("MIDI CC {number}"))));
    params.extend([
        (0x5078, "MIDI Program Change".into()),
        (0x4FFF, "Wake".into()),
        (0x50FF, "MIDI Unused".into()),
    ]);
    assert_eq!(host.params(), params);
    assert_eq!(
        [7, 130].map(|controller| host.id_for(controller)),
        [0x5007, 0x5078]
    );
    let layouts = [[1, 1], [1, 2], [2, 2], [6, 6], [0, 2]];
    assert_eq!(
        layouts.map(|[input, output]| host.arrange(&[input], &[output])),
        [true, true, true, false, false]
    );
}

#[test]
fn sysex_comes_with_or_without_its_ends_and_each_goes_out_with_its_own_bytes() {
    let commands = [
        Message::SetParam {
            slot: 0,
            id: 1,
            value: 127,
        },
        Message::SetName {
            name: Name::truncated("A name of some length"),
        },
        Message::SetEnabled {
            slot: 0,
            enabled: false.into(),
        },
        Message::SetMix {
            slot: 0,
            dry: 5,
            wet: 6,
        },
    ];
    let [a, b, c, d] = commands.map(|command| sysex(Sender::EDITOR, &command));
    let mut buses = [vec![vec![0.0; 256]; 2], vec![vec![0.0; 256]]];
    let stripped = [&a[..], &b[1..b.len() - 1], &c, &d[1..d.len() - 1]];
    let block = Vst3::playing(&state(DRIVE)).play(&mut buses, &[], &stripped);
    assert_eq!(
        block.sysex,
        commands.map(|command| sysex(Sender::PLUGIN, &command))
    );
    assert!(block.changes.contains(&(knob(0, 1).id(), 1.0)));
    let first_word = Word([0xF0, 0x7D, 2]).to_sample(Mode::Scaled);
    assert_eq!(
        buses[1][0]
            .iter()
            .filter(|word| **word == first_word)
            .count(),
        4
    );
}

#[test]
fn a_press_and_its_release_in_one_block_both_arrive() {
    let host = Vst3::playing(&state(DRIVE));
    let (toggle, enabled) = (host.id_for(20), in_slot(0, SlotControl::Enabled).id());
    for expected in [0.0, 1.0] {
        host.send(&[(toggle, 3, 1.0), (toggle, 9, 0.0)], &[]);
        assert_eq!(host.value(enabled), expected);
    }
}

#[test]
fn an_nrpn_arrives_whatever_the_order_of_its_queues() {
    let host = Vst3::playing(&state(DRIVE));
    let parts = [(38, 5.0), (6, 100.0), (98, 1.0), (99, 0.0)];
    host.send(
        &parts.map(|(number, value)| (host.id_for(number), 0, value / 127.0)),
        &[],
    );
    assert_eq!(
        host.value(knob(0, 1).id()),
        (100.0 * 128.0 + 5.0) / 16_383.0
    );
}

#[test]
fn the_first_preset_can_be_chosen_in_both_ways_and_the_host_hears_of_new_names() {
    for is_midi in [true, false] {
        let host = Vst3::playing(&state("[[slot]]\neffect = 'tuner'"));
        let preset = PRESET.id();
        host.send(
            &[(if is_midi { host.id_for(130) } else { preset }, 0, 0.0)],
            &[],
        );
        assert_eq!(host.value(preset), 0.0);
        let renames =
            |call: &Call| matches!(call, Call::Restart(flags) if flags & kParamTitlesChanged != 0);
        assert!(host.calls().iter().any(renames));
    }
}

#[test]
fn a_host_that_sends_every_value_back_changes_nothing() {
    let host = Vst3::playing(&board().0);
    let (before, params) = (host.save(), host.params());
    for params in params.chunks(100) {
        let points: Vec<_> = params
            .iter()
            .map(|(id, _)| (*id, 0, (host.value(*id) as f32).into()))
            .collect();
        assert!(host.send(&points, &[]).sysex.is_empty());
    }
    assert_eq!(host.save(), before);
}

#[test]
fn a_block_with_no_audio_still_sets_parameters() {
    let host = Vst3::playing(&state(DRIVE));
    host.play(&mut [], &[(knob(0, 0).id(), 0, 1.0)], &[]);
    assert_eq!(host.value(knob(0, 0).id()), 1.0);
}

#[test]
fn program_change_comes_as_juce_sends_it_on_the_pedals_channel_alone() {
    let host = Vst3::playing(&state(""));
    let channel_3 = Message::SetSetting {
        key: stomprack_sysex::pedal::Setting::MidiChannel,
        value: 3,
    };
    host.send(&[], &[&sysex(Sender::EDITOR, &channel_3)]);
    for (channel, name) in [(0, state("").patch().name), (2, factory_preset(3).name)] {
        let events = vec![legacy_event(9, channel, 130, 3)];
        host.process(&mut [vec![vec![0.0; 64]; 2]], &[], events);
        assert_eq!(host.state().patch().name, name);
    }
}

#[test]
fn turning_processing_off_and_on_clears_the_tails_and_keeps_the_amp() {
    let host = Vst3::playing(&board().0);
    let input = noise(8_000, 1);
    let fresh = host.hear(&input, &[]);
    for (input, expected) in [
        (&input, &fresh),
        (
            &vec![0.0; 8_000],
            &Vst3::playing(&board().0).hear(&[0.0; 8_000], &[]),
        ),
    ] {
        host.set_processing(false);
        host.set_processing(true);
        assert!(host.hear(input, &[]) == *expected);
    }
    assert!(peak(&fresh[..480]) > 0.01);
    assert_eq!(host.calls(), []);
}

#[test]
fn a_ramp_of_the_volume_is_the_same_in_long_blocks_and_short() {
    const FRAMES: usize = 16_384;
    let heard_in = |length: usize| {
        let host = Vst3::playing(&state(""));
        let mut heard = Vec::new();
        for end in (length..=FRAMES).step_by(length) {
            let point = (
                VOLUME.id(),
                length as i32 - 1,
                1.0 - end as f64 / FRAMES as f64,
            );
            heard.extend(host.hear(&vec![0.5; length], &[point]));
        }
        heard
    };
    let [long, short] = [4_096, 64].map(heard_in);
    let errors: Vec<_> = long
        .iter()
        .zip(&short)
        .map(|(long, short)| long - short)
        .collect();
    // In 64 frames the ramp falls by at most 0.004.
    assert!(peak(&errors) < 0.004, "{}", peak(&errors));
    assert!(
        long[..FRAMES - 64]
            .iter()
            .step_by(128)
            .is_sorted_by(|a, b| a > b)
    );
}

#[test]
fn a_list_is_not_ramped_through() {
    let host = Vst3::playing(&state("[[slot]]\neffect = 'delay'\ndivision = '1'"));
    let division = host
        .params()
        .into_iter()
        .find(|(_, name)| name.ends_with("Division"));
    let (id, _) = division.unwrap();
    let far_end = (1.0 - host.value(id)).round();
    let block = host.play(
        &mut [vec![vec![0.0; 4_096]; 2]],
        &[(id, 4_000, far_end)],
        &[],
    );
    assert_eq!(block.sysex.len(), 1);
}

#[test]
fn a_change_while_it_is_inactive_is_saved_and_heard() {
    let host = Vst3::inactive(&state(DRIVE));
    host.set(VOLUME.id(), 0.0);
    host.set(Param::Bypass.id(), 1.0);
    let reopened = Vst3::playing(&host.state());
    assert_eq!(
        [VOLUME, Param::Bypass].map(|param| reopened.value(param.id())),
        [0.0, 1.0]
    );
    host.start();
    assert_eq!(host.hear(&[0.5; 64], &[]), [0.5; 64]);
}

/// A JUCE host sets the controller, and then sends the processor every value that it has cached.
#[test]
fn a_preset_that_is_chosen_while_stopped_survives_the_hosts_stale_values() {
    let host = Vst3::inactive(&state(""));
    let stale = |param: Param| (param.id(), 0, host.value(param.id()));
    let mut points: Vec<_> = Param::all()
        .filter(|param| *param != PRESET)
        .map(stale)
        .collect();
    points.push((PRESET.id(), 0, 5.0 / 127.0));
    host.set(PRESET.id(), 5.0 / 127.0);
    let chosen = host.state();
    assert_eq!(chosen.patch().name, factory_preset(5).name);
    host.start();
    host.send(&points, &[]);
    assert_eq!(host.state(), chosen);
}

#[test]
fn automatable_steps_keep_the_meaning_of_saved_automation_and_the_preset_follows_the_sdk() {
    let host = Vst3::playing(&state(DRIVE));
    for (share, snapshot) in [(0.2, "2"), (0.8, "3")] {
        host.send(&[(SNAPSHOT.id(), 0, share)], &[]);
        assert_eq!(
            host.text(SNAPSHOT.id(), host.value(SNAPSHOT.id())).unwrap(),
            snapshot
        );
    }
    assert_eq!(host.text(PRESET.id(), 100.0 / 128.0).unwrap(), "101 -");
}

#[test]
fn automated_snapshots_are_reported_and_ask_nothing_else_of_the_host() {
    let host = Vst3::playing(&state(DRIVE));
    let drive = knob(0, 0).id();
    host.send(&[(SNAPSHOT.id(), 0, 1.0), (drive, 1, 1.0)], &[]);
    for share in [0.0, 1.0].repeat(4) {
        let block = host.send(&[(SNAPSHOT.id(), 0, share)], &[]);
        assert!(block.changes.iter().any(|(id, _)| *id == drive));
    }
    assert_eq!(host.calls(), []);
}

#[test]
fn an_empty_preset_is_not_shown_as_chosen() {
    let empty = 120.0 / 127.0;
    for is_playing in [false, true] {
        let host = Vst3::playing(&state(""));
        if is_playing {
            host.keep_playing();
        }
        host.set(PRESET.id(), empty);
        if is_playing {
            host.send(&[(PRESET.id(), 0, empty)], &[]);
        }
        assert_eq!(host.value(PRESET.id()), 1.0);
        assert_eq!(host.calls(), [Call::Restart(kParamValuesChanged)]);
    }
}

#[test]
fn choosing_the_same_preset_again_undoes_the_edits() {
    let host = Vst3::playing(&state(""));
    let third = (PRESET.id(), 0, 2.0 / 127.0);
    host.send(&[third], &[]);
    let chosen = host.state();
    host.send(&[(Param::Pedal(Control::InputGain).id(), 0, 1.0)], &[]);
    assert_ne!(host.state(), chosen);
    host.send(&[third], &[]);
    assert_eq!(host.state(), chosen);
}

#[test]
fn a_state_that_is_loaded_with_no_audio_running_reports_its_latency_at_once() {
    let slow = amp(1, 44_100);
    let host = Vst3::playing(&amp(1, 48_000));
    assert!(host.load(&slow.to_bytes()));
    assert!(host.latency() > 0);
    assert_eq!(host.latency(), Vst3::playing(&slow).latency());
}

/// JUCE hosts read the new latency, but do not restart the plugin.
#[test]
fn bypass_follows_a_new_latency_with_no_restart() {
    let host = Vst3::playing(&amp(1, 48_000));
    host.send(&[], &[]);
    assert!(host.load(&amp(1, 44_100).to_bytes()));
    wait_until("the host has heard of the latency", || {
        host.send(&[], &[]);
        let has_latency =
            |call: &Call| matches!(call, Call::Restart(flags) if flags & kLatencyChanged != 0);
        host.calls().iter().any(has_latency) && host.latency() > 0
    });
    let heard = host.hear(&impulse(8_000, 6_000), &[(Param::Bypass.id(), 0, 1.0)]);
    assert_eq!(
        heard[4_000..],
        impulse(8_000, 6_000 + host.latency())[4_000..]
    );
}

#[cfg(feature = "editor")]
#[test]
fn only_the_editor_has_a_view() {
    let host = Vst3::inactive(&state(""));
    assert!(host.view(c"editor").is_some() && host.view(c"meter").is_none());
}
