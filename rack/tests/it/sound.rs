//! The modules that make, change or carry sound.

use std::f64::consts::TAU;
use std::path::Path;

use stomprack_files::audio::{Reader, Writer};
use stomprack_rack::Severity;
use stomprack_rack::modules::ScopeView;

use crate::support::{Rig, SECOND, amplitude, assert_near, peak, rises};

fn rig(modules: &str, cables: &str) -> Rig {
    Rig::new(
        &format!("type = 'audio_in'\ntype = 'audio_out'\n{modules}"),
        cables,
    )
}

fn tone(hertz: f64, rate: u32, frames: u32) -> Vec<f32> {
    (0..frames)
        .map(|frame| (TAU * hertz * f64::from(frame) / f64::from(rate)).sin() as f32)
        .collect()
}

fn samples(path: &Path) -> Vec<f32> {
    let (mut reader, mut all) = (Reader::open(path).unwrap(), Vec::new());
    while let Some(block) = reader.next_block().unwrap() {
        all.extend(block);
    }
    all
}

#[test]
fn the_mixer_and_the_vca_scale_as_their_knobs_say() {
    let modules =
        "type = 'mixer', level_2 = 50, pan_2 = -50, master = 50\ntype = 'vca', curve = 100";
    let cables = "audio_in.left > vca.in, audio_in.left > vca.cv, vca.out > mixer.in_2, mixer.left > audio_out.left, mixer.right > audio_out.right";
    let mut rig = rig(modules, cables);
    rig.feed(&[1.0]);
    assert_eq!(
        [rig.left[0], rig.right[0]],
        [5.0 / 16.0 / 4.0, 5.0 / 16.0 / 8.0]
    );
}

#[test]
fn the_filter_is_a_butterworth_pair() {
    for (hertz, low, high) in [
        (100.0, 1.0, 0.01),
        (1000.0, 0.5_f32.sqrt(), 0.5_f32.sqrt()),
        (4000.0, 0.06, 1.0),
    ] {
        let mut rig = rig(
            "type = 'filter'",
            "audio_in.left > filter.in, filter.low > audio_out.left, filter.high > audio_out.right",
        );
        rig.feed(&tone(hertz, 48_000, 9600));
        assert_near(amplitude(&rig.left[4800..], hertz) / 5.0, low, 0.005);
        assert_near(amplitude(&rig.right[4800..], hertz) / 5.0, high, 0.005);
    }
}

#[test]
fn the_oscillator_has_the_harmonics_of_its_waves_and_little_aliasing() {
    let cables = "oscillator.saw > audio_out.left, oscillator.square > audio_out.right";
    let mut rig = rig("type = 'oscillator', frequency = 1100", cables);
    rig.play(SECOND / 10);
    let unit = 10.0 / std::f32::consts::PI;
    assert_near(amplitude(&rig.left, 2200.0), unit / 2.0, 0.02);
    assert_near(amplitude(&rig.right, 1100.0), 2.0 * unit, 0.02);
    assert_near(amplitude(&rig.right, 2200.0), 0.0, 0.01);
    // The 41st harmonic folds to here, at 0.08 V from a plain ramp.
    assert_near(amplitude(&rig.left, 2900.0), 0.0, 0.001);
}

#[test]
fn a_string_is_in_tune_and_decays_on_time() {
    for octave in [-2, 0, 1] {
        let modules = format!(
            "type = 'pluck', decay = 2000\nid = 'pitch', type = 'attenuverter', offset = {octave}"
        );
        let mut rig = rig(
            &modules,
            "audio_in.left > pluck.gate, pitch.out > pluck.pitch, pluck.out > audio_out.left",
        );
        rig.feed(&[1.0]).play(SECOND);
        let hertz =
            |cents: i32| 440.0 * 2_f64.powf(f64::from(octave) - 0.75 + f64::from(cents) / 1200.0);
        let level = |cents| amplitude(&rig.left, hertz(cents));
        assert!(
            level(0) > level(-2) && level(0) > level(2),
            "octave {octave}"
        );
        let fall = amplitude(&rig.left[SECOND / 2..], hertz(0))
            / amplitude(&rig.left[..SECOND / 2], hertz(0));
        assert_near(20.0 * fall.log10(), -15.0, 1.5);
    }
}

#[test]
fn the_player_keeps_the_pitch_and_length_of_a_file_at_another_rate() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tone.wav");
    let mut writer = Writer::create(&path, 44_100, 1).unwrap();
    writer.write(&tone(1000.0, 44_100, 4410)).unwrap();
    writer.finish().unwrap();
    let modules = format!("type = 'player', loop = true, file = '{}'", path.display());
    let mut rig = rig(
        &modules,
        "player.right > audio_out.left, player.end > audio_out.right",
    );
    rig.play(10_000);
    assert_eq!(rises(&rig.right, 1.0), [4799, 9599]);
    for (volts, wanted) in rig.left.iter().zip(tone(1000.0, 48_000, 4700)).skip(100) {
        assert_near(*volts, 5.0 * wanted, 0.005);
    }
}

#[test]
fn a_missing_file_is_reported_and_the_rest_plays() {
    let mut rig = rig(
        "type = 'player', file = 'gone.wav'",
        "player.left > audio_out.left, audio_in.left > audio_out.left",
    );
    assert_eq!(rig.feed(&[0.5]).left, [2.5]);
    assert_eq!(rig.notices[0].severity, Severity::Error);
    assert!(
        rig.handle
            .fault("player")
            .unwrap()
            .text
            .contains("gone.wav")
    );
}

#[test]
fn the_recorder_writes_each_take_and_replaces_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::write(path("take.wav"), "precious").unwrap();
    let modules = format!(
        "type = 'recorder', record = true, file = '{}'",
        path("take.wav").display()
    );
    let mut rig = rig(
        &modules,
        "audio_in.left > recorder.left, audio_in.left > recorder.gate",
    );
    rig.feed(&[0.0, 0.5, 0.25, 0.0, 1.0]);
    drop(rig.engine);
    rig.handle.finish();
    assert_eq!(std::fs::read(path("take.wav")).unwrap(), b"precious");
    assert_eq!(samples(&path("take-2.wav")), [0.5, 0.5, 0.25, 0.25]);
    assert_eq!(samples(&path("take-3.wav")), [1.0, 1.0]);
}

#[test]
fn the_scope_starts_at_its_trigger() {
    let mut rig = rig("type = 'scope', time = 10", "audio_in.left > scope.in_1");
    rig.feed(&tone(100.0, 48_000, 4800)[100..]);
    let [first, second] = rig.handle.companion::<ScopeView>("scope").unwrap().traces();
    for (point, volts) in [(0, 0.0), (64, 5.0), (192, -5.0)] {
        assert_near(first[point].0, volts, 0.1);
    }
    assert!(second.iter().all(|point| *point == (0.0, 0.0)));
    assert_near(rig.handle.lights("audio_in").unwrap().level(0), 5.0, 0.01);
}

#[test]
fn a_stand_in_is_heard_until_an_input_is_chosen() {
    let cables = "oscillator.sine > audio_in.stand_in, audio_in.right > audio_out.left";
    let mut rig = rig("type = 'oscillator', frequency = 1000", cables);
    assert_near(peak(&rig.feed(&[0.1; 480]).left), 5.0, 0.001);
    rig.engine.set_has_input(true);
    assert_near(peak(&rig.feed(&[0.1; 960]).left[960..]), 0.5, 1e-6);
}
