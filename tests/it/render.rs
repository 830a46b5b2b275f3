//! `stomprack render`.

use std::f64::consts::TAU;

use stomprack_files::audio::{Reader, Writer};
use stomprack_files::midi::{self, Event, Time};

use crate::support::Folder;

const ECHO: &str = "[[slot]]\neffect = 'delay'\ntime = '500 ms'\nfeedback = 0\nmix = 100";

fn record(folder: &Folder, name: &str, rate: u32, samples: &[f32]) {
    let mut writer = Writer::create(&folder.path(name), rate, 1).unwrap();
    writer.write(samples).unwrap();
    writer.finish().unwrap();
}

fn left(folder: &Folder, name: &str) -> Vec<f32> {
    let (mut reader, mut samples) = (Reader::open(&folder.path(name)).unwrap(), Vec::new());
    assert_eq!(reader.channels(), 2);
    while let Some(block) = reader.next_block().unwrap() {
        samples.extend(block.iter().step_by(2));
    }
    samples
}

/// A folder with `p.toml`, and a click in `in.wav`.
fn with_patch(text: &str) -> Folder {
    let folder = Folder::new();
    folder.write("p.toml", text);
    record(
        &folder,
        "in.wav",
        48_000,
        &[&[0.5][..], &[0.0; 999]].concat(),
    );
    folder
}

fn render(folder: &Folder, flags: &[&str]) -> Vec<f32> {
    folder.run(&[&["render", "p.toml", "in.wav", "out.wav"], flags].concat());
    left(folder, "out.wav")
}

fn echo_at(samples: &[f32]) -> usize {
    samples.iter().position(|sample| *sample > 0.25).unwrap()
}

#[test]
fn it_waits_for_an_echo_and_takes_a_tempo() {
    let folder = with_patch(ECHO);
    assert!(echo_at(&render(&folder, &[])).abs_diff(24_000) < 6);
    assert_eq!(echo_at(&render(&folder, &["--bpm", "90"])), 32_000);
    assert_eq!(render(&folder, &["--tail", "0"]).len(), 1_000);
}

#[test]
fn messages_come_on_time_at_any_block_size_and_replies_are_kept() {
    let folder = with_patch("[[slot]]\neffect = 'mixer'");
    record(&folder, "in.wav", 48_000, &[0.5; 2_000]);
    let at = |frame, sysex: &[u8]| {
        Event::new(
            Time::from_frame(frame, 48_000),
            vmidi::Message::SysEx(sysex),
        )
        .unwrap()
    };
    let events = [
        at(777, &[0xF0, 0x7D, 3, 0x20, 0, 0, 5, 0xF7]),
        at(1_500, &[0xF0, 0x7D, 3, 0x12, 0xF7]),
    ];
    midi::write(&folder.path("in.mid"), &events, 48_000).unwrap();
    let still = render(&folder, &["--tail", "0"]);
    let play = |block| {
        render(
            &folder,
            &[
                "--tail",
                "0",
                "--midi",
                "in.mid",
                "--midi-out",
                "out.mid",
                "--block",
                block,
            ],
        )
    };
    let moved = play("64");
    assert!(still[..777] == moved[..777] && still[777..780] != moved[777..780]);
    assert!(play("1") == moved && play("8192") == moved);
    let replies = midi::read(&folder.path("out.mid")).unwrap().events;
    let replies: Vec<_> = replies
        .iter()
        .map(|event| (event.time.frame(48_000), event.bytes()[3]))
        .collect();
    assert_eq!(replies, [(1_500, 0x13)]);
}

#[test]
fn the_tone_is_the_same_at_any_rate() {
    let folder = with_patch("[[slot]]\neffect = 'overdrive'\ndrive = 60");
    let harmonics = [44_100, 48_000, 96_000].map(|rate| {
        let angle = |frame: usize| TAU * 1_000.0 * frame as f64 / f64::from(rate);
        let tone: Vec<_> = (0..rate as usize * 3 / 10)
            .map(|frame| 0.3 * angle(frame).sin() as f32)
            .collect();
        record(&folder, "in.wav", rate, &tone);
        let out = render(&folder, &["--tail", "0"]);
        let window = &out[rate as usize / 10..][..rate as usize / 10];
        [1.0, 3.0, 9.0, 17.0].map(|harmonic| {
            let part = |wave: fn(f64) -> f64| {
                window
                    .iter()
                    .enumerate()
                    .map(|(frame, sample)| f64::from(*sample) * wave(harmonic * angle(frame)))
                    .sum::<f64>()
            };
            20.0 * (part(f64::sin).hypot(part(f64::cos)) / window.len() as f64).log10()
        })
    });
    let agrees = |levels: &[f64; 4]| {
        levels
            .iter()
            .zip(harmonics[1])
            .all(|(a, b)| (a - b).abs() < 0.25)
    };
    assert!(harmonics.iter().all(agrees), "{harmonics:?}");
}

#[test]
fn many_files_go_to_a_folder_and_a_bad_one_stops_no_other() {
    let folder = with_patch(ECHO);
    record(&folder, "b.wav", 44_100, &[0.1; 100]);
    folder.write("bad.wav", "no");
    let errors = folder.refuse(&["render", "p.toml", "in.wav", "bad.wav", "b.wav", "wet"]);
    assert!(
        errors.contains("bad.wav") && errors.contains("1 of 3"),
        "{errors}"
    );
    assert_eq!(left(&folder, "wet/in.wav"), render(&folder, &[]));
    assert!(left(&folder, "wet/b.wav").len() > 22_050);

    let before = folder.read("b.wav");
    assert!(
        folder
            .refuse(&["render", "p.toml", "in.wav", "b.wav", "."])
            .contains("an input")
    );
    assert!(
        folder
            .refuse(&["render", "p.toml", "in.wav", "in.wav", "b.wav"])
            .contains("must be a folder")
    );
    assert_eq!(folder.read("b.wav"), before);
}

#[test]
fn a_model_that_is_not_at_hand_is_an_error() {
    let folder = with_patch("[[slot]]\neffect = 'neural_amp'\nmodel = 'Gone'\nchecksum = '1'");
    let error = folder.refuse(&["render", "p.toml", "in.wav", "out.wav"]);
    assert!(
        error.contains("slot 1: `Gone` is not in the library"),
        "{error}"
    );
    assert!(!folder.path("out.wav").exists());
}
