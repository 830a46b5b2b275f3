//! Taps, MIDI clock and the host.

use stomprack_pedal::Message;
use stomprack_sysex::pedal::{Code, Q16};

use crate::rig::{Rig, chain, codes, messages};

#[test]
fn taps_set_the_tempo_and_a_pause_starts_afresh() {
    let mut rig = Rig::device(&[]);
    for frames in [24_000, 24_000, 150_000, 32_000, 0] {
        rig.cc(82, 127);
        rig.wait(frames);
    }
    let told = [120.0, 90.0].map(|bpm| Message::TempoUpdate {
        bpm: Q16::from_f64(bpm),
    });
    assert_eq!(messages(&rig.take()), told);
}

#[test]
fn a_jittery_clock_sets_the_tempo_once() {
    let mut rig = Rig::device(&[]);
    for pulse in 0..24 * 8 {
        rig.midi(&[0xF8]);
        rig.wait([1_200, 1_230, 1_170, 1_215, 1_185][pulse % 5]);
    }
    assert!((rig.pedal.tempo().unwrap() - 100.0).abs() < 0.2);
    assert_eq!(codes(&rig.take()), [Code::TEMPO_UPDATE]);
}

#[test]
fn a_patch_sets_the_tempo_unless_a_host_has_one() {
    let mut patch = chain(&["mixer"]);
    patch.tempo = Some(Q16::from_f64(77.0));
    for (host, expected) in [(None, 77.0), (Some(140.0), 140.0)] {
        let mut rig = Rig::device(&[]);
        rig.pedal.set_host_tempo(host, &mut ());
        rig.pedal.load(&patch, &mut ()).unwrap();
        assert_eq!(rig.pedal.tempo(), Some(expected));
    }
}
