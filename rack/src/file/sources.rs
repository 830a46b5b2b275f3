//! The files that a rack reads.

use std::path::PathBuf;

use stomprack_files::library::Library;
use stomprack_files::patch;

use crate::{Rack, SettingKind};

impl Rack {
    /// The files that its modules' settings name, and the models and IRs of its patch files.
    pub fn files(&self) -> Vec<PathBuf> {
        let library = Library::new();
        let mut files = Vec::new();
        for module in self.modules() {
            for setting in module.kind().settings {
                let path = self.folder.join(module.setting(setting.key));
                let is_read = matches!(setting.kind, SettingKind::File(_) | SettingKind::Patch);
                if !is_read || !path.is_file() {
                    continue;
                }
                if setting.kind == SettingKind::Patch
                    && let Ok(loaded) = patch::open(&path, &library)
                {
                    files.extend(patch::files_of(&loaded.patch, &library));
                }
                files.push(path);
            }
        }
        files
    }
}
