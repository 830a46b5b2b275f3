//! Where CLAP plugins are installed.

use std::env;
use std::path::{Path, PathBuf};

/// Deep enough for any vendor, and an end to a loop of links.
const DEPTH: usize = 6;

pub fn is_plugin(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("clap"))
}

/// `CLAP_PATH`, then the folders that CLAP's `entry.h` names.
fn folders() -> Vec<PathBuf> {
    let under =
        |variable, rest: &str| env::var_os(variable).map(|base| Path::new(&base).join(rest));
    let standard = match env::consts::OS {
        "windows" => vec![
            under("LOCALAPPDATA", r"Programs\Common\CLAP"),
            under("COMMONPROGRAMFILES", "CLAP"),
        ],
        "macos" => vec![
            under("HOME", "Library/Audio/Plug-Ins/CLAP"),
            Some("/Library/Audio/Plug-Ins/CLAP".into()),
        ],
        _ => vec![
            under("HOME", ".clap"),
            Some("/usr/local/lib/clap".into()),
            Some("/usr/lib/clap".into()),
        ],
    };
    env::split_paths(&env::var_os("CLAP_PATH").unwrap_or_default())
        .chain(standard.into_iter().flatten())
        .collect()
}

/// Every .clap, once.
pub fn files() -> Vec<PathBuf> {
    let mut files = Vec::new();
    folders()
        .iter()
        .for_each(|folder| gather(folder, DEPTH, &mut files));
    files
}

fn gather(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) {
    let mut paths: Vec<_> = folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    for path in paths {
        if is_plugin(&path) {
            let path = path.canonicalize().unwrap_or(path);
            if !files.contains(&path) {
                files.push(path);
            }
        } else if depth > 0 {
            gather(&path, depth - 1, files);
        }
    }
}
