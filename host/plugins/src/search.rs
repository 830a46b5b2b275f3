//! Finds the files of installed plugins.

use std::path::{Path, PathBuf};

use crate::clap;

/// Deep enough for any vendor, and an end to a loop of links.
const DEPTH: usize = 6;

pub fn is_plugin(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(clap::EXTENSION))
}

/// Every plugin's file, once.
pub fn files() -> Vec<PathBuf> {
    let mut files = Vec::new();
    for folder in clap::folders() {
        gather(&folder, DEPTH, &mut files);
    }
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
