//! What the VST3 adapter alone must get right.

use stomprack_pedal::{Control, Message, Name, SlotControl};
use stomprack_plugin::Param;
use stomprack_sysex::pedal::Sender;
use vmidi::{Mode, Word};
use vst3::Steinberg::Vst::RestartFlags_::kParamTitlesChanged;

use crate::host::Host;
use crate::support::*;
use crate::take::Take;
use crate::vst3_host::{Call, Vst3};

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
    ]);
    assert_eq!(host.params(), params);
    assert_eq!(
        [7, 130].map(|controller| host.id_for(controller)),
        [0x5007, 0x5078]
    );
    let layouts = [[1, 1], [1, 2], [2, 2], [6, 6], [0, 2]];
    assert_eq!(
        layouts.map(|it| host.accepts(it)),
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
    let [a, b, c, d] = commands.map(|it| sysex(Sender::EDITOR, &it));
    let mut buses = [vec![vec![0.0; 256]; 2], vec![vec![0.0; 256]]];
    let stripped = [&a[..], &b[1..b.len() - 1], &c, &d[1..d.len() - 1]];
    let block = Vst3::playing(&state(DRIVE)).play(&mut buses, &[], &stripped);
    assert_eq!(block.sysex, commands.map(|it| sysex(Sender::PLUGIN, &it)));
    assert!(block.changes.contains(&(knob(0, 1).id(), 1.0)));
    let first_word = Word([0xF0, 0x7D, 2]).to_sample(Mode::Scaled);
    assert_eq!(
        buses[1][0].iter().filter(|it| **it == first_word).count(),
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
        let preset = Param::Pedal(Control::Preset).id();
        host.send(
            &[(if is_midi { host.id_for(130) } else { preset }, 0, 0.0)],
            &[],
        );
        assert_eq!(host.value(preset), 0.0);
        let renames =
            |call: &Call| matches!(call, Call::Restart(flags) if flags & kParamTitlesChanged != 0);
        assert!(host.handler.0.take().iter().any(renames));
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
