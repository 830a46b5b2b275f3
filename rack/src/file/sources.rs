//! The files that a rack reads and records to.

use std::path::{Path, PathBuf};

use stomprack_files::audio::Take;
use stomprack_files::library::Library;
use stomprack_files::patch;

use crate::modules::SavedPedal;
use crate::{Rack, SettingKind};

impl Rack {
    /// The files that its modules' settings name, and the models and IRs of its Pedals.
    pub fn files(&self) -> Vec<PathBuf> {
        let mut files =
            self.named_by(|kind| matches!(kind, SettingKind::File(_) | SettingKind::Patch));
        let library = Library::new().without_files();
        for module in self.modules() {
            if module.kind().key == "pedal"
                && let Ok(saved) = SavedPedal::of_module(module, &self.folder, &library)
            {
                for patch in saved.patches() {
                    files.extend(patch::files_of(&patch, &library));
                }
            }
        }
        files
    }

    /// Whether one of its Recorders has made, or could make, a take at `path`.
    pub fn records_to(&self, path: &Path) -> bool {
        let names = self.named_by(|kind| kind == SettingKind::NewFile);
        names.iter().any(|name| Take::could_be_at(name, path))
    }

    fn named_by(&self, is_wanted: impl Fn(SettingKind) -> bool) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        for module in self.modules() {
            for setting in module.kind().settings {
                if is_wanted(setting.kind) {
                    paths.extend(module.file(setting.key, &self.folder));
                }
            }
        }
        paths
    }
}
