//! Reads the manual's Markdown.

use std::fs;
use std::path::{Path, PathBuf};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Every file in `folder` and the folders within it, in order of name.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_under(&path));
        } else {
            files.push(path);
        }
    }
    files.sort();
    files
}

pub struct Page {
    pub path: PathBuf,
    /// The text outside the fenced blocks.
    pub prose: String,
    pub blocks: Vec<Block>,
}

/// A fenced block.
pub struct Block {
    pub language: String,
    pub text: String,
}

impl Page {
    /// The README and every page under `docs`.
    pub fn all() -> Vec<Self> {
        let mut paths = files_under(&root().join("docs"));
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
        paths.push(root().join("README.md"));
        paths.iter().map(|path| Self::read(path)).collect()
    }

    pub fn read(path: &Path) -> Self {
        let text = fs::read_to_string(path).unwrap();
        let mut prose = String::new();
        let mut blocks = Vec::new();
        for (index, part) in text.split("```").enumerate() {
            if index % 2 == 0 {
                prose.push_str(part);
                continue;
            }
            let (language, text) = part.split_once('\n').unwrap();
            blocks.push(Block {
                language: language.trim().into(),
                text: text.into(),
            });
        }
        Self {
            path: path.into(),
            prose,
            blocks,
        }
    }

    /// Its path in the repository, for messages.
    pub fn name(&self) -> String {
        let path = self.path.strip_prefix(root()).unwrap();
        path.display().to_string()
    }
}
