//! CLAP plugins: finding them, and playing them as modules.

mod events;
mod instance;
mod module;
mod parameters;
mod probe;
mod processor;
mod search;

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use stomprack_files::text::{same_name, unknown};
use stomprack_rack::module::{Built, Plugins, Setup};

pub use probe::probe;

/// One plugin in a .clap file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PluginInfo {
    /// What a rack file should call it.
    pub id: String,
    /// As shown to people.
    pub name: String,
    /// Who made it.
    pub vendor: String,
    /// Its file.
    pub path: PathBuf,
}

/// One of a plugin's parameters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Parameter {
    /// The plugin's number for it.
    pub id: u32,
    /// As shown to people.
    pub name: String,
    /// The lowest and the highest value.
    pub range: (f64, f64),
    /// Where it stands in a new plugin.
    pub default: f64,
    /// Whether it takes only whole numbers.
    pub is_stepped: bool,
}

/// What a plugin says once it is loaded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Details {
    /// The name and the number of channels of each audio input.
    pub inputs: Vec<(String, usize)>,
    /// Likewise for the outputs.
    pub outputs: Vec<(String, usize)>,
    /// Those that can be set.
    pub parameters: Vec<Parameter>,
}

/// What a search found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scan {
    /// In the order of their folders and files.
    pub plugins: Vec<PluginInfo>,
    /// Each file that could not be loaded, and why.
    pub broken: Vec<String>,
}

/// Looks in `CLAP_PATH` and the system's folders for CLAP plugins.
pub fn scan() -> Scan {
    Installed::default().scan()
}

/// The plugins on this computer. None is loaded here until it has played in a child process.
pub struct Installed {
    program: PathBuf,
    files: RefCell<HashMap<PathBuf, Result<Vec<PluginInfo>, String>>>,
}

impl Default for Installed {
    fn default() -> Self {
        Self::probed_by(&std::env::current_exe().unwrap_or_default())
    }
}

impl Installed {
    /// `program` is the `stomprack` command.
    pub fn probed_by(program: &Path) -> Self {
        Self {
            program: program.into(),
            files: RefCell::default(),
        }
    }

    /// Asks every file what it holds.
    pub fn scan(&self) -> Scan {
        let mut scan = Scan::default();
        for file in search::files() {
            match self.plugins_in(&file) {
                Ok(plugins) => scan.plugins.extend(plugins),
                Err(error) => scan.broken.push(error),
            }
        }
        scan
    }

    /// The plugin with this id or name, or the first in this file, which is found from `folder`.
    /// It has been seen to load and play.
    pub fn find(&self, name: &str, folder: &Path) -> Result<(PluginInfo, Details), String> {
        let plugin = self.locate(name, folder)?;
        let details = probe::ask(&self.program, &plugin.path, Some(&plugin.id))?;
        Ok((plugin, details))
    }

    fn locate(&self, name: &str, folder: &Path) -> Result<PluginInfo, String> {
        let path = folder.join(name);
        if search::is_plugin(&path) && (path.exists() || name.contains(['/', '\\'])) {
            let path = path
                .canonicalize()
                .map_err(|cause| format!("{}: cannot be read: {cause}", path.display()))?;
            return self
                .plugins_in(&path)?
                .into_iter()
                .next()
                .ok_or_else(|| format!("{}: holds no plugin", path.display()));
        }
        // A file is usually named after its plugin, which spares asking the others.
        let (mut files, lower) = (search::files(), name.to_lowercase());
        files.sort_by_key(|file| {
            !lower.contains(
                &file
                    .file_stem()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .to_lowercase(),
            )
        });
        let all = || {
            files
                .iter()
                .flat_map(|file| self.plugins_in(file).unwrap_or_default())
        };
        let found = all().find(|plugin| plugin.id == name || same_name(&plugin.name, name));
        found.ok_or_else(|| {
            unknown(
                "plugin",
                name,
                all().flat_map(|plugin| [plugin.id, plugin.name]),
            )
        })
    }

    fn plugins_in(&self, file: &Path) -> Result<Vec<PluginInfo>, String> {
        let mut files = self.files.borrow_mut();
        files
            .entry(file.into())
            .or_insert_with(|| probe::ask(&self.program, file, None))
            .clone()
    }
}

impl Plugins for Installed {
    fn load(&self, setup: &Setup<'_>) -> Result<Built, String> {
        match self.find(setup.spec.setting("plugin"), setup.folder) {
            Ok((plugin, _)) => module::build(&plugin, setup),
            Err(error) => Ok(module::stand_in(&error)),
        }
    }
}
