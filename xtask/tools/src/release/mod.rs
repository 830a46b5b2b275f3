//! `cargo xtask release`: records today's interfaces in `tests/released`, as those to keep.
//!
//! The Rust interface is recorded as a program that uses all of it. So the compiler is the judge of
//! what still works, an item may move behind a re-export, and only this task needs rustdoc's JSON.

mod functions;
mod paths;
mod shapes;
mod syntax;
mod traits;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Metadata, MetadataCommand};
use rustdoc_types::{Crate, FORMAT_VERSION, Item, ItemEnum};
use stomprack_files::disk;
use stomprack_released::{RECORD, is_released};

use paths::Paths;
use syntax::Syntax;

const HEADER: &str =
    "// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.\n";

/// Each has a test that checks a listing, or records it.
const WITH_LISTINGS: [&str; 4] = ["stomprack", "stomprack-released", "xtask", "xtask-tools"];

pub fn run() -> Result<()> {
    std::env::set_current_dir(crate::root())?;
    let metadata = MetadataCommand::new().no_deps().exec()?;
    let crates = read_crates(&metadata)?;
    write_program(&crates, Path::new("tests/released/program/crates"))?;

    let mut tests = cargo();
    tests.args(["test", "--lib", "--bins", "the_released_"]);
    for package in WITH_LISTINGS {
        tests.args(["--package", package]);
    }
    let status = tests.env(RECORD, "1").status()?;
    ensure!(status.success(), "the listings could not be recorded");
    Ok(())
}

fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// Rustdoc's description of each released library.
fn read_crates(metadata: &Metadata) -> Result<Vec<Crate>> {
    let mut doc = cargo();
    doc.args(["doc", "--no-deps", "--lib", "--all-features"]);
    doc.env("RUSTC_BOOTSTRAP", "1");
    doc.env("RUSTDOCFLAGS", "-Zunstable-options --output-format=json");

    let mut files = Vec::new();
    for package in metadata
        .packages
        .iter()
        .filter(|package| is_released(package))
    {
        let mut targets = package.targets.iter();
        if let Some(library) = targets.find(|target| target.is_lib() || target.is_rlib()) {
            doc.args(["--package", &package.name]);
            files.push(format!("doc/{}.json", library.name));
        }
    }
    ensure!(doc.status()?.success(), "`cargo doc` failed");

    let mut crates = Vec::new();
    for file in files {
        let json = fs::read(metadata.target_directory.join(&file))?;
        let library: Crate = serde_json::from_slice(&json).with_context(|| {
            format!("{file} is not of format {FORMAT_VERSION}: update `rustdoc-types`")
        })?;
        crates.push(library);
    }
    Ok(crates)
}

/// One file for each crate, with one check on each line.
fn write_program(crates: &[Crate], folder: &Path) -> Result<()> {
    let paths = Paths::of(crates);
    let mut files = Vec::new();
    let mut modules = BTreeSet::new();
    for library in crates {
        let lines = checks(Syntax::new(library, &paths))?;
        if !lines.is_empty() {
            let name = paths::crate_name(library);
            let text: String = lines.into_iter().map(|line| line + "\n").collect();
            files.push((name, format!("use crate::*;\n{text}")));
            modules.insert(format!("mod {name};\n"));
        }
    }
    files.push(("mod", modules.into_iter().collect()));

    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder)?;
    for (name, text) in files {
        let path = folder.join(format!("{name}.rs"));
        disk::write(&path, format!("{HEADER}{text}").as_bytes())?;
    }
    Ok(())
}

fn checks(syntax: Syntax) -> Result<BTreeSet<String>> {
    let mut lines = traits::implementations(&syntax)?;
    for export in paths::exports(syntax.library) {
        let path = &export.path;
        match syntax.library.index.get(&export.id) {
            Some(item) if syntax.public_path(item.id).as_ref() == Some(path) => {
                lines.extend(item_checks(&syntax, item, path).with_context(|| path.clone())?);
            }
            // A second path to something that is checked under its first.
            _ => lines.push(match syntax.public_path(export.id) {
                Some(first) if first != *path => format!("same_item!({path}, {first});"),
                _ => format!("use {path} as _;"),
            }),
        }
    }
    Ok(lines.into_iter().collect())
}

fn item_checks(syntax: &Syntax, item: &Item, path: &str) -> Result<Vec<String>> {
    let name = paths::check_name(path);
    let line = match &item.inner {
        ItemEnum::Function(function) => functions::call(syntax, path, path, &[], function)?,
        ItemEnum::Constant { type_, .. } => format!("const _: {} = {path};", syntax.ty(type_)?),
        ItemEnum::Static(value) => {
            let ty = syntax.ty(&value.type_)?;
            format!("fn {name}() {{ is::<{ty}>(&{path}) }}")
        }
        ItemEnum::TypeAlias(alias) => shapes::alias(syntax, path, alias)?,
        ItemEnum::Struct(shape) => {
            let mut lines = functions::members(syntax, path, &shape.impls)?;
            lines.extend(shapes::fields(syntax, path, item, shape)?);
            return Ok(lines);
        }
        ItemEnum::Enum(shape) => {
            let mut lines = functions::members(syntax, path, &shape.impls)?;
            lines.extend(shapes::variants(syntax, path, item, shape)?);
            return Ok(lines);
        }
        ItemEnum::Trait(definition) => return traits::definition(syntax, path, definition),
        _ => format!("use {path} as _;"),
    };
    Ok(vec![line])
}
