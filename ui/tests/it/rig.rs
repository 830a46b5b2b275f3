//! An editor on a bench, and the things that a user does to it.

use std::path::Path;

use egui::{Key, Modifiers, Pos2, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::{RATE, effects};
use stomprack_files::library::{Library, Store};
use stomprack_pedal::{Patch, Slot};
use stomprack_ui::{Editor, SIZE, theme};
use tempfile::TempDir;

use crate::bench::Bench;
use crate::hands::Hands;

pub struct Rig {
    pub window: Harness<'static, Editor>,
    pub bench: Bench,
    pub library: Library,
    /// The user's presets go in `presets` here.
    pub folder: TempDir,
}

pub fn series(keys: &[&str]) -> Patch {
    let mut patch = Patch::default();
    for (index, key) in SlotIndex::all().zip(keys) {
        patch.slots[index.get()] = Slot::new(index, effects::by_key(key).unwrap());
    }
    patch
}

pub fn sine(hertz: f32, level: f32, frames: usize) -> Vec<f32> {
    let step = std::f32::consts::TAU * hertz / RATE as f32;
    (0..frames)
        .map(|at| level * (step * at as f32).sin())
        .collect()
}

impl Rig {
    pub fn new(keys: &[&str]) -> Self {
        Self::in_folder(keys, TempDir::new().unwrap())
    }

    /// As after a restart, with `folder` as the user's data folder.
    pub fn in_folder(keys: &[&str], folder: TempDir) -> Self {
        let library = Library::with_store(Store::at(folder.path().join("store")));
        let bench = Bench::new(&series(keys), &library);
        let editor = Editor::new(Box::new(bench.clone()), library.clone())
            .with_preset_folder(folder.path().join("presets"));
        let window = Harness::builder()
            .with_size(SIZE.map(|side| side as f32))
            .with_step_dt(0.05)
            .allow_missing_glyphs()
            .with_context_setup(theme::install)
            .build_ui_state(|ui, editor: &mut Editor| editor.show(ui), editor);
        Self {
            window,
            bench,
            library,
            folder,
        }
    }

    pub fn patch(&self) -> Patch {
        *self.bench.lock().pedal().patch()
    }

    /// The keys of the pedal's effects, up to the last.
    pub fn keys(&self) -> Vec<&'static str> {
        let mut keys = self
            .patch()
            .slots
            .map(|it| it.info().map_or("", |it| it.key))
            .to_vec();
        while keys.pop_if(|key| key.is_empty()).is_some() {}
        keys
    }

    /// What the pedal has for one knob, as text.
    pub fn knob(&self, slot: usize, key: &str) -> String {
        let slot = self.patch().slots[slot];
        let mut knobs = slot.info().unwrap().knobs.iter().zip(slot.knobs());
        let (knob, position) = knobs.find(|it| it.0.key == key).unwrap();
        knob.show(position).to_string()
    }

    /// A bare part of a pedal's face.
    pub fn body(&self, name: &str) -> Pos2 {
        self.window.get_by_label(name).rect().center_bottom() - Vec2::new(0.0, 58.0)
    }

    pub fn undo(&mut self) {
        self.key(Modifiers::COMMAND, Key::Z);
    }

    pub fn focus(&mut self, name: &str) {
        self.window.get_by_label(name).focus();
        self.settle();
    }

    /// Answers a file dialog.
    pub fn pick(&mut self, path: &Path) {
        self.enter(path.to_str().unwrap());
    }
}

impl Hands for Rig {
    type App = Editor;

    fn window(&self) -> &Harness<'static, Editor> {
        &self.window
    }

    fn window_mut(&mut self) -> &mut Harness<'static, Editor> {
        &mut self.window
    }

    /// It takes long enough that the next click makes no double one.
    fn settle(&mut self) {
        self.window.step();
        self.window.state_mut().poll();
        self.window.run_steps(5);
    }
}
