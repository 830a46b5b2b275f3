//! The files that a rack's modules lack, and how the user supplies them.

use std::path::{self, Path, PathBuf};

use stomprack_files::library::{Found, Library, Missing};
use stomprack_files::{Error, Result, moved_with, patch};

use crate::modules::{EffectFile, PedalView};
use crate::{Handle, ModuleSpec, Rack, SettingKind};

/// A file that a module needs and cannot find.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MissingFile {
    /// The module's id.
    pub module: String,
    /// The file's name, as shown to people.
    pub name: String,
    /// Where it should be, if that is known.
    pub path: Option<PathBuf>,
    /// The extensions that it may have.
    pub extensions: &'static [&'static str],
    named_by: NamedBy,
}

#[derive(Clone, Debug, PartialEq)]
enum NamedBy {
    /// The setting of this key.
    Setting(&'static str),
    Patch(Missing),
    StoredPreset(Missing),
}

impl MissingFile {
    fn in_pedal(&self) -> Option<&Missing> {
        match &self.named_by {
            NamedBy::Setting(_) => None,
            NamedBy::Patch(missing) | NamedBy::StoredPreset(missing) => Some(missing),
        }
    }

    /// Whether the module lacks it from the first frame, and not only once a preset is recalled.
    pub(crate) fn is_needed_now(&self) -> bool {
        !matches!(self.named_by, NamedBy::StoredPreset(_))
    }

    /// Two modules may lack the same file.
    fn is_same_file(&self, other: &Self) -> bool {
        match (&self.path, &other.path) {
            (Some(ours), Some(theirs)) => ours == theirs,
            _ => self.in_pedal().is_some() && self.in_pedal() == other.in_pedal(),
        }
    }
}

fn missing_in_pedal(id: &str, view: &PedalView) -> Vec<MissingFile> {
    let patches = view.saved().patches();
    let in_patch = view.library().missing(&patches[..1]);
    let describe = |missing: Missing| MissingFile {
        module: id.into(),
        name: missing.to_string(),
        path: missing.path.clone(),
        extensions: missing.extensions(),
        named_by: match in_patch.contains(&missing) {
            true => NamedBy::Patch(missing),
            false => NamedBy::StoredPreset(missing),
        },
    };
    let missing = view.library().missing(&patches);
    missing.into_iter().map(describe).collect()
}

fn missing_in_settings(
    module: &ModuleSpec,
    folder: &Path,
    handle: &mut Handle,
) -> Vec<MissingFile> {
    let mut files = Vec::new();
    for setting in module.kind().settings {
        let mut extensions = match setting.kind {
            SettingKind::File(extensions) => extensions,
            // A state wins over the patch file.
            SettingKind::Patch if module.state.is_none() => patch::EXTENSIONS,
            _ => continue,
        };
        if EffectFile::is_for(module) {
            // It may be playing the store's copy.
            let file = handle.companion::<EffectFile>(module.id());
            match file.and_then(|file| file.missing()) {
                Some(missing) => extensions = missing.extensions(),
                None => continue,
            }
        }
        let text = module.setting(setting.key);
        let path = folder.join(text);
        let is_named = EffectFile::is_for(module) || module.file(setting.key, folder).is_some();
        if is_named && !path.is_file() {
            let name = path.file_name().unwrap_or(text.as_ref());
            files.push(MissingFile {
                module: module.id().into(),
                name: name.to_string_lossy().into(),
                path: Some(path::absolute(&path).unwrap_or(path)),
                extensions,
                named_by: NamedBy::Setting(setting.key),
            });
        }
    }
    files
}

/// What the modules of `rack`, which `handle` plays, lack.
pub fn missing_files(rack: &Rack, handle: &mut Handle) -> Vec<MissingFile> {
    let mut files = Vec::new();
    for module in &rack.modules {
        match handle.companion::<PedalView>(module.id()) {
            Some(view) => files.extend(missing_in_pedal(module.id(), view)),
            None => files.extend(missing_in_settings(module, &rack.folder, handle)),
        }
    }
    files
}

/// The user has said that `wanted` is the file at `chosen`.
pub struct Search<'a> {
    pub wanted: &'a MissingFile,
    pub chosen: &'a Path,
}

impl Search<'_> {
    /// Makes `rack` name that file and those near it. It gives the ids of the modules that must be
    /// built again, one for each file that was found.
    pub fn supply(&self, rack: &mut Rack, handle: &mut Handle) -> Result<Vec<String>> {
        if !self.chosen.is_file() {
            return Err(Error::new(self.chosen, "is not a file"));
        }
        let files = missing_files(rack, handle);
        let mut supplied = Vec::new();
        // The chosen file comes first, so that nothing changes if it cannot be read.
        let mut modules: Vec<_> = rack.modules.iter_mut().collect();
        modules.sort_by_key(|module| module.id() != self.wanted.module);
        for module in modules {
            let mut own: Vec<_> = files
                .iter()
                .filter(|file| file.module == module.id())
                .collect();
            own.sort_by_key(|file| *file != self.wanted);
            let count = match handle.companion::<PedalView>(module.id()) {
                Some(view) => self.supply_pedal(module, &own, view, &rack.folder)?,
                None => self.supply_settings(module, &own),
            };
            supplied.extend(vec![module.id().to_owned(); count]);
        }
        Ok(supplied)
    }

    fn supply_pedal(
        &self,
        module: &mut ModuleSpec,
        files: &[&MissingFile],
        view: &PedalView,
        folder: &Path,
    ) -> Result<usize> {
        let mut saved = view.saved();
        let mut count = 0;
        for file in files {
            if let Some(found) = self.find_for_pedal(file, view.library())? {
                saved.apply(&found);
                count += 1;
            }
        }
        if count > 0 {
            module.state = Some(saved.to_text(folder, view.library()).into());
        }
        Ok(count)
    }

    fn find_for_pedal(&self, file: &MissingFile, library: &Library) -> Result<Option<Found>> {
        let Some(missing) = file.in_pedal() else {
            return Ok(None);
        };
        if file.is_same_file(self.wanted) {
            return Ok(library.locate(missing, self.chosen, &[])?.pop());
        }
        Ok(library.find_near(missing, self.wanted.path.as_deref(), self.chosen))
    }

    fn supply_settings(&self, module: &mut ModuleSpec, files: &[&MissingFile]) -> usize {
        let mut count = 0;
        for file in files {
            let (NamedBy::Setting(key), Some(path)) = (&file.named_by, &file.path) else {
                continue;
            };
            let found = if file.is_same_file(self.wanted) {
                // The user's choice stands, whatever its content.
                module.file_checksum = None;
                path::absolute(self.chosen).ok()
            } else {
                let near = moved_with(path, self.wanted.path.as_deref(), self.chosen);
                near.into_iter().next()
            };
            if let Some(found) = found {
                module.rename_file(key, found.to_string_lossy().into());
                count += 1;
            }
        }
        count
    }
}
