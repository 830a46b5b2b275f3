//! The preset browser, and the user's own presets, which are patch files in one folder.

use std::path::PathBuf;

use egui::{Key, Modifiers, ScrollArea, TextEdit, Ui};
use stomprack_files::text::file_stem;
use stomprack_files::{disk, patch};
use stomprack_pedal::{Name, Patch};

use super::files::FilePurpose;
use super::model::changes;
use super::{Dialog, Editor, arrange};
use crate::theme;
use crate::widgets::{self, caption, card, dialog, heading, primary};

const OWN: &str = "My presets";
const WIDTH: f32 = 820.0;

pub struct Presets {
    pub folder: PathBuf,
    entries: Vec<Entry>,
    /// The patch as it was loaded or saved, to tell whether it has been edited.
    clean: Patch,
    /// The entry that was loaded last.
    current: Option<Source>,
    /// The only category that the browser lists.
    category: Option<String>,
    /// The preset that the next press of Delete removes.
    doomed: Option<PathBuf>,
}

#[derive(Clone)]
struct Entry {
    name: String,
    about: String,
    category: String,
    source: Source,
}

#[derive(Clone, PartialEq)]
enum Source {
    Factory(Box<Patch>),
    /// It is read only when chosen, as reading adds its models to the library.
    File(PathBuf),
}

impl Presets {
    pub fn new(patch: &Patch) -> Self {
        Self {
            folder: crate::data_folder().join("presets"),
            entries: Vec::new(),
            clean: *patch,
            current: None,
            category: None,
            doomed: None,
        }
    }

    /// Whether `patch` is the last one loaded or saved here, with changes.
    pub fn is_edited(&self, patch: &Patch) -> bool {
        let mut clean = self.clean;
        clean.select_snapshot(patch.snapshot());
        patch.name == clean.name
            && (patch.tempo != clean.tempo || !changes(&clean, patch).is_empty())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.join(file_stem(name) + ".toml")
    }

    /// The place of the entry that `patch` came from.
    fn place(&self, patch: &Patch) -> Option<usize> {
        let is_named = |entry: &Entry| {
            [&entry.name, &file_stem(&entry.name)].contains(&&file_stem(patch.name.as_str()))
        };
        let current = self
            .current
            .as_ref()
            .filter(|_| patch.name == self.clean.name);
        let is_current = |entry: &Entry| Some(&entry.source) == current;
        let by_source = self.entries.iter().position(is_current);
        by_source.or_else(|| self.entries.iter().position(is_named))
    }
}

impl Editor {
    fn list_presets(&mut self) {
        let listing = std::fs::read_dir(&self.presets.folder)
            .into_iter()
            .flatten();
        let paths = listing.flatten().map(|entry| entry.path()).filter(|path| {
            let extension = path.extension().unwrap_or_default();
            patch::EXTENSIONS
                .iter()
                .any(|known| extension.eq_ignore_ascii_case(known))
        });
        let own = paths.map(|path| Entry {
            name: path
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into(),
            about: String::new(),
            category: OWN.into(),
            source: Source::File(path),
        });
        let mut own: Vec<_> = own.filter(|entry| !entry.name.starts_with('.')).collect();
        own.sort_by_cached_key(|entry| entry.name.to_lowercase());
        let factory = patch::factory(&self.model.library)
            .into_iter()
            .map(|preset| Entry {
                name: preset.patch.name.to_string(),
                about: preset.about,
                category: preset.category,
                source: Source::Factory(Box::new(preset.patch)),
            });
        self.presets.entries = factory.chain(own).collect();
    }

    pub(super) fn play_patch(&mut self, new: Patch) {
        self.model.replace(new);
        self.presets.clean = *self.model.patch();
        self.lent_to_tuner = None;
        if arrange::is_empty(&new, self.selected) {
            let mut slots = stomprack_dsp::graph::SlotIndex::all();
            self.selected = slots
                .find(|slot| !arrange::is_empty(&new, *slot))
                .unwrap_or_default();
        }
    }

    fn play_preset(&mut self, source: Source) {
        match &source {
            Source::Factory(patch) => self.play_patch(**patch),
            Source::File(path) => self.open_patch(path),
        }
        self.presets.current = Some(source);
    }

    /// Loads the next preset, or the one before.
    pub(super) fn step_preset(&mut self, forwards: bool) {
        self.list_presets();
        let count = self.presets.entries.len();
        let place = match (self.presets.place(self.model.patch()), forwards) {
            (Some(place), true) => (place + 1) % count,
            (Some(place), false) => (place + count - 1) % count,
            (None, _) => 0,
        };
        if let Some(entry) = self.presets.entries.get(place) {
            self.play_preset(entry.source.clone());
        }
    }

    pub(super) fn browse_presets(&mut self) {
        self.list_presets();
        self.presets.doomed = None;
        self.dialog = Some(Dialog::Presets(String::new()));
    }

    pub(super) fn preset_browser(&mut self, ui: &Ui, query: &mut String) -> bool {
        dialog(ui, "Presets", WIDTH, |ui| {
            let is_entered = widgets::search(ui, query);
            ui.horizontal_top(|ui| {
                ui.set_height(400.0);
                ui.vertical(|ui| self.categories(ui));
                ui.vertical(|ui| self.preset_list(ui, query, is_entered));
            });
            ui.separator();
            ui.horizontal(|ui| self.browser_buttons(ui));
        })
    }

    fn categories(&mut self, ui: &mut Ui) {
        ui.set_width(140.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        let mut names = vec![None, Some(OWN.to_owned())];
        for entry in &self.presets.entries {
            let name = Some(entry.category.clone());
            if !names.contains(&name) && !entry.category.is_empty() {
                names.push(name);
            }
        }
        for name in names {
            let text = name.clone().unwrap_or_else(|| "All".into());
            ui.selectable_value(&mut self.presets.category, name, text);
        }
    }

    fn preset_list(&mut self, ui: &mut Ui, query: &str, takes_first: bool) {
        let presets = &self.presets;
        let place = presets.place(self.model.patch());
        let listed = presets.entries.iter().enumerate().filter(|(_, entry)| {
            presets
                .category
                .as_ref()
                .is_none_or(|only| *only == entry.category)
                && widgets::matches(query, &[&entry.name, &entry.about, &entry.category])
        });
        let mut chosen = listed
            .clone()
            .next()
            .filter(|_| takes_first)
            .map(|(_, entry)| entry);
        let mut is_done = chosen.is_some();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            if listed.clone().next().is_none() {
                ui.label(caption("No preset matches."));
            }
            for (index, entry) in listed {
                let colour = match entry.source {
                    Source::Factory(_) => theme::LINE,
                    Source::File(_) => theme::ACCENT,
                };
                let words = [entry.name.as_str(), &entry.about];
                let row = card(ui, WIDTH - 165.0, colour, words, place == Some(index));
                chosen = chosen.or(row.clicked().then_some(entry));
                is_done |= row.double_clicked();
            }
        });
        if let Some(entry) = chosen {
            self.play_preset(entry.source.clone());
        }
        if is_done {
            ui.close();
        }
    }

    fn browser_buttons(&mut self, ui: &mut Ui) {
        if ui.button("New patch").clicked() {
            self.play_patch(Patch::default());
            ui.close();
        }
        for (purpose, text, hint) in FilePurpose::BUTTONS {
            if ui.button(text).on_hover_text(hint).clicked() {
                self.ask_for_file(purpose);
            }
        }
        let place = self.presets.place(self.model.patch());
        if let Some(entry) = place.map(|place| self.presets.entries[place].clone())
            && let Source::File(path) = entry.source
        {
            let is_doomed = self.presets.doomed.as_ref() == Some(&path);
            let text = if is_doomed {
                format!("Delete {} for good", entry.name)
            } else {
                "Delete…".into()
            };
            let is_clicked = ui.button(text).clicked();
            if is_clicked && !is_doomed {
                self.presets.doomed = Some(path);
            } else if is_clicked {
                let removed = std::fs::remove_file(&path);
                (self.model.notices).check(removed.map_err(|cause| disk::unwritable(&path, cause)));
                self.presets.doomed = None;
                self.list_presets();
            }
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if ui.add(primary("Done")).clicked() {
                ui.close();
            }
        });
    }

    pub(super) fn ask_to_save(&mut self) {
        self.dialog = Some(Dialog::Save(self.model.patch().name.to_string()));
    }

    pub(super) fn save_dialog(&mut self, ui: &Ui, name: &mut String) -> bool {
        dialog(ui, "Save preset", 380.0, |ui| {
            heading(ui, "Name");
            let field = ui.add(
                TextEdit::singleline(name)
                    .desired_width(f32::INFINITY)
                    .margin(6),
            );
            name.truncate(Name::truncated(name).as_str().len());
            widgets::select_at_first(ui, &field);
            let is_entered =
                field.lost_focus() && widgets::pressed(ui, Modifiers::NONE, Key::Enter);
            field.accessible_name("Preset name");
            let is_taken = self.presets.path(name).exists();
            ui.label(caption(if is_taken {
                "You have a preset of this name, which this one replaces.".into()
            } else {
                format!("It goes in {}", self.presets.folder.display())
            }));
            ui.horizontal(|ui| {
                let button = primary(if is_taken { "Replace" } else { "Save preset" });
                if ui.add(button).clicked() || is_entered {
                    self.save_preset(name.trim());
                    ui.close();
                }
                if ui.button("Cancel").clicked() {
                    ui.close();
                }
            });
        })
    }

    fn save_preset(&mut self, name: &str) {
        let path = self.presets.path(name);
        let mut named = *self.model.patch();
        named.name = Name::truncated(name);
        let made = std::fs::create_dir_all(&self.presets.folder);
        let made = made.map_err(|cause| disk::unwritable(&path, cause));
        if self.model.notices.check(made).is_some() && self.model.write_patch(&path, named) {
            self.model.edit(|patch| patch.name = named.name);
            self.presets.clean = named;
            self.presets.current = Some(Source::File(path));
        }
    }
}
