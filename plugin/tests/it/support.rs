//! Patches, signals and measurements.

use std::f64::consts::TAU;
use std::path::{Path, PathBuf};

use stomprack_dsp::graph::SlotIndex;
use stomprack_files::library::Library;
use stomprack_files::patch;
use stomprack_pedal::{Control, Message, Patch, SlotControl};
use stomprack_plugin::{Param, State};
use stomprack_storm::Dice;
use stomprack_sysex::pedal::{Bundle, Sender};

use crate::take::Sent;

pub fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/data")
        .join(name)
}

/// Overdrive, amp, cabinet, chorus, delay and reverb.
pub fn board() -> (State, Library) {
    let library = Library::new();
    let patch = patch::open(&data("board.toml"), &library).unwrap().patch;
    (State::playing(&patch, &library), library)
}

pub fn factory_preset(number: usize) -> Patch {
    patch::factory(&Library::new())[number].patch
}

/// The patch in `text`, whose files lie in `folder`.
pub fn state_in(folder: &Path, text: &str) -> State {
    let library = Library::new();
    let loaded = patch::from_toml(text, &folder.join("patch.toml"), &library);
    State::playing(&loaded.unwrap().patch, &library)
}

pub fn state(text: &str) -> State {
    state_in(&data(""), text)
}

/// A folder with an `amp.nam` of its own, which has an offset and is made for `rate`.
pub fn amp_folder(seed: u64, rate: u32) -> tempfile::TempDir {
    let (folder, mut dice) = (tempfile::tempdir().unwrap(), Dice(seed));
    let mut model = std::fs::read_to_string(data("amp.nam")).unwrap();
    for weight in ["2.1", "-1.3", "1.2"] {
        model = model.replace(weight, &(1.5 + dice.sample()).to_string());
    }
    std::fs::write(
        folder.path().join("amp.nam"),
        model.replace("48000", &rate.to_string()),
    )
    .unwrap();
    folder
}

pub const DRIVE: &str = "[[slot]]\neffect = 'overdrive'\n";
pub const AMP: &str = "[[slot]]\neffect = 'neural_amp'\nmodel = 'amp.nam'";

pub fn amp(seed: u64, rate: u32) -> State {
    state_in(amp_folder(seed, rate).path(), AMP)
}

pub fn in_slot(slot: usize, control: SlotControl) -> Param {
    Param::Pedal(Control::Slot(SlotIndex::new(slot).unwrap(), control))
}

pub fn knob(slot: usize, id: u8) -> Param {
    in_slot(slot, SlotControl::Knob(id))
}

pub fn sysex(sender: Sender, message: &Message<'_>) -> Vec<u8> {
    message
        .encode_into(sender, &mut [0; 4_096])
        .unwrap()
        .to_vec()
}

/// `message`, as an editor sends it.
pub fn command(message: &Message<'_>) -> Sent {
    Sent::Midi(sysex(Sender::EDITOR, message))
}

pub fn write_preset(number: u16, patch: &Patch) -> Sent {
    let room = &mut [0; Bundle::MAX_BYTES];
    let bundle = patch.to_bundle(room).unwrap();
    command(&Message::WritePreset { number, bundle })
}

pub fn noise(frames: usize, seed: u64) -> Vec<f32> {
    let mut dice = Dice(seed);
    (0..frames).map(|_| 0.5 * dice.sample()).collect()
}

pub fn sine(frames: usize, hertz: f64, rate: u32) -> Vec<f32> {
    let at = |frame| 0.25 * (TAU * hertz * frame as f64 / f64::from(rate)).sin() as f32;
    (0..frames).map(at).collect()
}

pub fn impulse(frames: usize, at: usize) -> Vec<f32> {
    (0..frames)
        .map(|frame| if frame == at { 0.5 } else { 0.0 })
        .collect()
}

pub fn peak(samples: &[f32]) -> f32 {
    samples
        .iter()
        .fold(0.0, |peak, sample| sample.abs().max(peak))
}

pub fn loudest_frame(samples: &[f32]) -> usize {
    let highest = peak(samples);
    samples
        .iter()
        .position(|sample| sample.abs() == highest)
        .unwrap()
}

/// The level in dBFS of one frequency, which has a whole number of cycles in `samples`.
pub fn level_at(samples: &[f32], hertz: f64, rate: u32) -> f64 {
    let part = |wave: fn(f64) -> f64| -> f64 {
        let turn = |frame| wave(TAU * hertz * frame as f64 / f64::from(rate));
        samples
            .iter()
            .enumerate()
            .map(|(frame, sample)| f64::from(*sample) * turn(frame))
            .sum()
    };
    20.0 * (2.0 * part(f64::sin).hypot(part(f64::cos)) / samples.len() as f64).log10()
}

#[track_caller]
pub fn assert_same_bits(ours: &[Vec<f32>], theirs: &[Vec<f32>]) {
    for (ours, theirs) in ours.iter().zip(theirs) {
        assert_eq!(ours.len(), theirs.len());
        assert!(peak(theirs) > 1e-3, "silence proves nothing");
        let differs = ours
            .iter()
            .zip(theirs)
            .position(|(a, b)| a.to_bits() != b.to_bits());
        assert_eq!(differs, None, "the first frame that differs");
    }
}
