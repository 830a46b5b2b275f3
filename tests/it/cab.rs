//! `stomprack cab`, and cabinets in a slot.

use std::f64::consts::TAU;
use std::fs;

use crate::support::Folder;

pub fn write_wav(folder: &Folder, name: &str, sample_rate: u32, channels: u16, samples: &[f32]) {
    let spec = hound::WavSpec {
        channels,
        sample_rate,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut writer = hound::WavWriter::create(folder.path(name), spec).unwrap();
    samples
        .iter()
        .for_each(|sample| writer.write_sample(*sample).unwrap());
    writer.finalize().unwrap();
}

/// The interleaved samples of `out.wav`.
fn output(folder: &Folder) -> Vec<f32> {
    let reader = hound::WavReader::open(folder.path("out.wav")).unwrap();
    reader.into_samples().map(Result::unwrap).collect()
}

/// The left channel of `in.wav` through one slot with these keys.
fn render(folder: &Folder, keys: &str) -> Vec<f32> {
    folder.write(
        "patch.toml",
        format!("[[slot]]\neffect = \"cabinet_ir\"\n{keys}\n"),
    );
    folder.run(&["render", "patch.toml", "in.wav", "out.wav", "--tail", "0"]);
    output(folder).into_iter().step_by(2).collect()
}

fn impulse(at: usize, length: usize) -> Vec<f32> {
    (0..length).map(|frame| f32::from(frame == at)).collect()
}

fn decibels_at(response: &[f32], hertz: f64, rate: u32) -> f64 {
    let part = |wave: fn(f64) -> f64| -> f64 {
        let turned = |(frame, tap): (u32, &f32)| {
            f64::from(*tap) * wave(TAU * hertz * f64::from(frame) / f64::from(rate))
        };
        (0..).zip(response).map(turned).sum()
    };
    20.0 * part(f64::cos).hypot(part(f64::sin)).log10()
}

#[test]
fn each_channel_is_convolved_with_the_first_of_the_response_at_its_own_gain() {
    let folder = Folder::new();
    write_wav(&folder, "ir.wav", 48_000, 2, &[2.0, 9.0, 0.5, 9.0]);
    write_wav(&folder, "in.wav", 48_000, 2, &[1.0, 0.0, 0.0, -1.0]);
    folder.run(&["cab", "ir.wav", "in.wav", "out.wav"]);
    assert_eq!(output(&folder), [2.0, 0.0, 0.5, -2.0, 0.0, -0.5]);
    folder.run(&[
        "cab", "ir.wav", "in.wav", "out.wav", "--tail", "0", "--block", "1",
    ]);
    assert_eq!(output(&folder), [2.0, 0.0, 0.5, -2.0]);
}

#[test]
fn the_tone_does_not_change_with_the_projects_rate() {
    let (folder, taps) = (Folder::new(), [0.8, 0.3, -0.1]);
    write_wav(&folder, "ir.wav", 44_100, 1, &taps);
    for rate in [44_100, 48_000, 96_000, 192_000] {
        write_wav(&folder, "in.wav", rate, 1, &impulse(700, 1_400));
        folder.run(&["cab", "ir.wav", "in.wav", "out.wav"]);
        let direct = output(&folder);
        let peak = (0..direct.len()).max_by(|a, b| direct[*a].total_cmp(&direct[*b]));
        assert!(peak.unwrap().abs_diff(700) <= 1, "{peak:?} at {rate} Hz");
        let in_slot = render(
            &folder,
            "cabinet = \"ir.wav\"\nown_level = true\noutput = 0",
        );
        // Lower down, so short a window would cut the ring of the slot's DC blocker.
        for hertz in [400.0, 1_000.0, 5_000.0, 12_000.0, 18_000.0] {
            for response in [&direct, &in_slot] {
                let error = decibels_at(response, hertz, rate) - decibels_at(&taps, hertz, 44_100);
                assert!(error.abs() < 0.25, "{error} dB at {hertz} of {rate} Hz");
            }
        }
    }
}

#[test]
fn in_a_slot_a_loud_file_and_a_quiet_one_play_alike_from_any_folder() {
    let folder = Folder::new();
    fs::create_dir(folder.path("Heß é 音")).unwrap();
    write_wav(&folder, "Heß é 音/loud.wav", 48_000, 1, &[16.0, 8.0]);
    write_wav(&folder, "quiet.wav", 48_000, 1, &[0.0625, 0.031_25]);
    write_wav(&folder, "in.wav", 48_000, 1, &impulse(0, 100));
    let loud = render(&folder, "cabinet = \"Heß é 音/loud.wav\"");
    assert!((0.5..1.0).contains(&loud[0]), "{}", loud[0]);
    assert_eq!(loud, render(&folder, "cabinet = \"quiet.wav\""));
}

#[test]
fn a_late_echo_is_played_unless_the_patch_asks_for_the_pedals_length() {
    let (folder, mut taps) = (Folder::new(), impulse(0, 5_001));
    taps[5_000] = 0.5;
    write_wav(&folder, "ir.wav", 48_000, 1, &taps);
    write_wav(&folder, "in.wav", 48_000, 1, &impulse(0, 6_000));
    let whole = render(&folder, "cabinet = \"ir.wav\"");
    assert!((whole[5_000] / whole[0] - 0.5).abs() < 1e-4);
    let cut = render(&folder, "cabinet = \"ir.wav\"\npedal_size = true");
    assert!(cut[0] > 0.5 && cut[5_000].abs() < 1e-3);
}

#[test]
fn a_factory_cabinet_goes_by_its_name_and_sounds_as_it_does_in_a_slot() {
    let folder = Folder::new();
    write_wav(&folder, "in.wav", 48_000, 1, &impulse(0, 1_024));
    folder.run(&["cab", "4X12-vintage", "in.wav", "out.wav"]);
    let direct = output(&folder);
    let in_slot = render(&folder, "cabinet = \"4x12 Vintage\"\noutput = 0");
    assert!(decibels_at(&direct, 10_000.0, 48_000) < -24.0);
    assert!(
        direct
            .iter()
            .zip(in_slot)
            .all(|(a, b)| (a - b).abs() < 0.003)
    );
}

#[test]
fn a_bad_response_is_named_and_the_old_output_is_kept() {
    let folder = Folder::new();
    write_wav(&folder, "in.wav", 48_000, 1, &[1.0]);
    write_wav(&folder, "silent.wav", 48_000, 1, &[0.0; 8]);
    folder.write("page.wav", "<html>Not found</html>");
    folder.write("out.wav", "old");
    for (name, cause) in [
        ("silent.wav", "no sound"),
        ("page.wav", "is not a WAV"),
        ("missing.wav", "cannot be read"),
        ("4x13", "4x12 Vintage"),
    ] {
        let error = folder.refuse(&["cab", name, "in.wav", "out.wav"]);
        assert!(error.contains(name) && error.contains(cause), "{error}");
        assert_eq!(folder.read("out.wav"), b"old");
    }
}

#[test]
fn a_channel_that_is_left_out_of_a_response_gets_a_warning() {
    let folder = Folder::new();
    write_wav(&folder, "in.wav", 48_000, 1, &[0.5]);
    folder.write(
        "patch.toml",
        "[[slot]]\neffect = 'cabinet_ir'\ncabinet = 'hall.wav'\n",
    );
    let effect = "[[module]]\ntype = 'effect'\neffect = 'cabinet_ir'\nfile = 'hall.wav'\n";
    folder.write("rack.toml", effect);
    for (taps, is_lost) in [
        ([0.5, 0.0, 0.0, 0.5], true),
        ([0.5, 0.5, 0.25, 0.25], false),
        ([0.5, 0.0, 0.25, 0.0], false),
    ] {
        write_wav(&folder, "hall.wav", 48_000, 2, &taps);
        for line in [
            "cab hall.wav in.wav out.wav",
            "render patch.toml in.wav out.wav",
            "run rack.toml --seconds 0.1 --out out.wav",
        ] {
            let said = folder.run(&Vec::from_iter(line.split(' '))).err;
            assert_eq!(
                said.contains("only the first channel is played"),
                is_lost,
                "{line}"
            );
        }
    }
}
