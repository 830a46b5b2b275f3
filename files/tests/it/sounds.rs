//! A user's own model and impulse response, in a folder with a store beside it.

use std::fs;
use std::path::{Path, PathBuf};

use stomprack_dsp::convolver::Ir;
use stomprack_files::audio::Writer;
use stomprack_files::library::{Library, Store};
use stomprack_files::patch::{self, Loaded};
use stomprack_files::performance::offline_pedal;
use stomprack_neural::{Shape, random};
use stomprack_pedal::Patch;
use tempfile::TempDir;

pub const PATCH: &str = "[[slot]]\neffect = 'neural_amp'\nmodel = 'amps/Crème.sram'\n\
    [[slot]]\neffect = 'cabinet_ir'\ncabinet = 'cabs/Room.wav'\n";

pub struct Computer(TempDir);

impl Computer {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With `typed.toml`, which holds [`PATCH`], and its two files.
    pub fn with_sound() -> Self {
        let computer = Self::empty();
        computer.write("amps/Crème.sram", model(1));
        computer.write_ir("cabs/Room.wav", &[0.5, 0.25, -0.25]);
        computer.write("typed.toml", PATCH);
        computer
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn write_ir(&self, name: &str, taps: &[f32]) {
        self.write(name, []);
        let mut writer = Writer::create(&self.path(name), 48_000, 1).unwrap();
        writer.write(taps).unwrap();
        writer.finish().unwrap();
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn remove(&self, folder: &str) {
        fs::remove_dir_all(self.path(folder)).unwrap();
    }

    /// As a program that has just started has it.
    pub fn library(&self) -> Library {
        Library::with_store(Store::at(self.path("store")))
    }

    pub fn open(&self, name: &str) -> (Loaded, Library) {
        let library = self.library();
        (patch::open(&self.path(name), &library).unwrap(), library)
    }

    /// Opens `typed.toml`, saves it as `name`, and gives its sound.
    pub fn save_as(&self, name: &str) -> Vec<f32> {
        let (loaded, library) = self.open("typed.toml");
        assert_eq!(loaded.warnings, [""; 0]);
        patch::save(&self.path(name), &loaded.patch, &library).unwrap();
        let wet = sound(&loaded.patch, &library);
        assert!(wet != sound(&Patch::default(), &library));
        wet
    }

    /// The sound of a file in a program that has just started, and the warnings.
    pub fn play(&self, name: &str) -> (Vec<f32>, String) {
        let (loaded, library) = self.open(name);
        (sound(&loaded.patch, &library), loaded.warnings.join("\n"))
    }
}

pub fn model(seed: u32) -> Vec<u8> {
    random(Shape::Gru, seed).to_bytes()
}

pub fn stored_ir(number: usize) -> Vec<u8> {
    Ir::new(vec![1.0, number as f32]).unwrap().to_bytes()
}

pub fn sound(patch: &Patch, library: &Library) -> Vec<f32> {
    let mut left: Vec<_> = (0..480).map(|frame| (frame % 40) as f32 / 100.0).collect();
    let mut right = left.clone();
    offline_pedal(patch, library).process(&mut left, &mut right, &mut ());
    left
}

/// The names of the files in `folder`, in order.
pub fn files_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let files = entries.filter(|entry| entry.path().is_file());
    let mut names: Vec<_> = files
        .map(|entry| entry.file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}
