//! The paths by which another crate names things. Rustdoc gives only where they are defined.

use std::collections::HashMap;

use rustdoc_types::{Crate, Id, ItemEnum, ItemSummary};

const PRELUDE: &str = "AsMut AsRef Box Clone Copy Default DoubleEndedIterator Eq ExactSizeIterator \
    Extend Fn FnMut FnOnce From FromIterator Future Into IntoIterator Iterator Option Ord PartialEq \
    PartialOrd Result Send Sized String Sync ToString TryFrom TryInto Unpin Vec";

/// Where other makers' items are found, by the start of their definition's path. The rest are at
/// the top of their crate, or of their module of `std`.
const FOREIGN: &[(&str, &str)] = &[
    ("serde_core::de", "serde::de"),
    ("serde_core::ser", "serde::ser"),
    (
        "embedded_storage::nor_flash",
        "embedded_storage_async::nor_flash",
    ),
    ("baseview::host", "baseview::host"),
    ("ecolor", "egui"),
    ("emath", "egui"),
    ("epaint", "egui"),
];

/// One way to name an item from outside.
pub struct Export {
    pub path: String,
    pub id: Id,
}

/// The shortest public path of each of the project's items, by its definition's path and its kind.
pub struct Paths {
    shortest: HashMap<Definition, String>,
}

type Definition = (Vec<String>, rustdoc_types::ItemKind);

impl Paths {
    pub fn of(crates: &[Crate]) -> Self {
        let mut shortest = HashMap::new();
        for library in crates {
            let mut exports = exports(library);
            exports.sort_by_key(|export| (export.path.len(), export.path.clone()));
            for export in exports {
                if let Some(summary) = library.paths.get(&export.id)
                    && summary.crate_id == 0
                {
                    let definition = (summary.path.clone(), summary.kind);
                    shortest.entry(definition).or_insert(export.path);
                }
            }
        }
        Self { shortest }
    }

    /// `None` for one of the project's items that no other crate can name.
    pub fn find(&self, summary: &ItemSummary) -> Option<String> {
        let [maker, .., name] = &summary.path[..] else {
            return summary.path.first().cloned();
        };
        if maker.starts_with("stomprack") || maker == "vmidi" {
            let definition = (summary.path.clone(), summary.kind);
            return self.shortest.get(&definition).cloned();
        }
        let defined = summary.path.join("::");
        if let Some((_, module)) = FOREIGN.iter().find(|(start, _)| defined.starts_with(start)) {
            return Some(format!("{module}::{name}"));
        }
        if !["std", "core", "alloc"].contains(&maker.as_str()) {
            return Some(format!("{maker}::{name}"));
        }
        let module = &summary.path[1];
        // `fmt` and `io` have a `Result` of their own.
        let is_in_prelude = PRELUDE.split(' ').any(|known| known == name)
            && !["fmt", "io"].contains(&module.as_str());
        if is_in_prelude {
            return Some(name.clone());
        }
        Some(format!("std::{module}::{name}"))
    }
}

/// What the program calls this crate.
pub fn crate_name(library: &Crate) -> &str {
    let name = library.index[&library.root].name.as_deref();
    name.unwrap_or_default().trim_start_matches("stomprack_")
}

/// A name for the function that checks `path`, among those of its crate.
pub fn check_name(path: &str) -> String {
    let parts: Vec<_> = path.split("::").skip(1).collect();
    parts.join("_")
}

/// Every public path in the crate.
pub fn exports(library: &Crate) -> Vec<Export> {
    let mut found = Vec::new();
    walk(library, library.root, crate_name(library), &mut found);
    found
}

fn walk(library: &Crate, parent: Id, prefix: &str, found: &mut Vec<Export>) {
    let Some(ItemEnum::Module(module)) = library.index.get(&parent).map(|item| &item.inner) else {
        return;
    };
    for item in module.items.iter().map(|id| &library.index[id]) {
        let (name, id) = match (&item.inner, &item.name) {
            (ItemEnum::Use(import), _) => {
                let id = import.id.expect("only a primitive type has no id");
                if import.is_glob {
                    walk(library, id, prefix, found);
                    continue;
                }
                (&import.name, id)
            }
            (_, Some(name)) => (name, item.id),
            (_, None) => continue,
        };
        let path = format!("{prefix}::{name}");
        walk(library, id, &path, found);
        found.push(Export { path, id });
    }
}
