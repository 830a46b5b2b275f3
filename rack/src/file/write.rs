//! From a rack to TOML.

use std::fmt::{self, Write};
use std::path::{self, Path};

use stomprack_files::typed::quote;
use stomprack_files::{Result, disk};

use super::{MAX_BYTES, VERSION};
use crate::{ModuleSpec, Rack, SettingKind};

impl Rack {
    /// Writes a rack file, whole or not at all. The files that it names are still found from there.
    pub fn write(&self, path: &Path) -> Result<()> {
        let folder = path.parent().unwrap_or(Path::new(""));
        let text = fmt::from_fn(|out| self.spell(out, folder)).to_string();
        if text.len() as u64 > MAX_BYTES {
            return Err(disk::unwritable(
                path,
                format_args!("it would be over the limit of {} MiB", MAX_BYTES >> 20),
            ));
        }
        disk::write(path, text.as_bytes())
    }

    fn spell(&self, out: &mut dyn Write, folder: &Path) -> fmt::Result {
        writeln!(out, "version = {VERSION}")?;
        for (key, text) in [("name", &self.name), ("about", &self.about)] {
            if !text.is_empty() {
                entry(out, key, text)?;
            }
        }
        for module in &self.modules {
            self.spell_module(out, module, folder)?;
        }
        for cable in &self.cables {
            out.write_str("\n[[cable]]\n")?;
            entry(out, "from", &cable.from.to_string())?;
            entry(out, "to", &cable.to.to_string())?;
        }
        Ok(())
    }

    fn spell_module(&self, out: &mut dyn Write, module: &ModuleSpec, folder: &Path) -> fmt::Result {
        out.write_str("\n[[module]]\n")?;
        entry(out, "id", module.id())?;
        entry(out, "type", module.kind().key)?;
        if let Some(place) = module.place {
            writeln!(out, "at = [{}, {}]", place.row, place.column)?;
        }
        for setting in module.kind().settings {
            let text = module.setting(setting.key);
            let is_path = match setting.kind {
                SettingKind::File(_) | SettingKind::NewFile => true,
                SettingKind::Patch | SettingKind::Plugin => self.folder.join(text).exists(),
                _ => false,
            };
            match text {
                "" => {}
                _ if is_path => entry(out, setting.key, &rebased(text, &self.folder, folder))?,
                _ => entry(out, setting.key, text)?,
            }
        }
        for knob in &module.layout().knobs {
            let Some(&value) = module.knobs.get(knob.key) else {
                continue;
            };
            match knob.show_exactly(value) {
                bare if bare == value.to_string() => writeln!(out, "{} = {bare}", knob.key)?,
                text => entry(out, knob.key, &text)?,
            }
        }
        let Some(state) = &module.state else {
            return Ok(());
        };
        let moved = (folder != self.folder)
            .then(|| (module.kind().move_state)(state, &self.folder, folder));
        entry(out, "state", moved.flatten().as_deref().unwrap_or(state))
    }
}

/// The text of the rack's file, were it saved in its own folder.
impl fmt::Display for Rack {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spell(out, &self.folder)
    }
}

fn entry(out: &mut dyn Write, key: &str, text: &str) -> fmt::Result {
    writeln!(out, "{key} = {}", quote(text))
}

/// The path `text`, which starts from the folder `old`, as seen from `new`.
fn rebased(text: &str, old: &Path, new: &Path) -> String {
    let whole =
        |path: &Path| path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.into());
    let (file, new) = (whole(&old.join(text)), whole(new));
    file.strip_prefix(new)
        .unwrap_or(&file)
        .to_string_lossy()
        .into()
}
