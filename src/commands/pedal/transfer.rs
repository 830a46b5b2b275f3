//! The commands that move things between files and the pedal. Each reads its files before it connects.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use stomprack_devices::pedal::{Asset, Backup, Client, Progress, Uploaded};
use stomprack_dsp::AssetKind;
use stomprack_files::library::Library;
use stomprack_files::text::{printable, same_name, unknown};
use stomprack_files::{midi, patch};
use stomprack_pedal::{Entry, Name};

use super::talk;
use crate::commands::port;
use crate::console;

pub fn pull(port: &port::Args, out: Option<&Path>, preset: Option<u8>) -> anyhow::Result<()> {
    let library = Library::for_user();
    let (patch, assets) = talk(port, |pedal, progress| {
        let patch = match preset {
            None => pedal.pull()?,
            Some(number) => {
                let empty = || format!("preset {} is empty", u16::from(number) + 1);
                pedal.preset(number)?.with_context(empty)?
            }
        };
        // A dump cannot name a file, so only TOML gets its models beside it.
        match out.is_some_and(|out| !patch::is_dump_name(out)) {
            true => Ok((patch, pedal.download_for(&patch, &library, progress)?)),
            false => Ok((patch, Vec::new())),
        }
    })?;
    let Some(out) = out else {
        let text = patch::to_toml(&patch, Path::new("patch.toml"), &library);
        return Ok(write!(console::out(), "{text}")?);
    };
    for asset in assets {
        let path = asset.save_in(out.parent().unwrap_or(Path::new("")))?;
        library.add_file(asset.kind, &path)?;
        writeln!(console::out(), "saved {}", path.display())?;
    }
    Ok(patch::save(out, &patch, &library)?)
}

pub fn push(port: &port::Args, path: &Path, preset: Option<u8>) -> anyhow::Result<()> {
    let library = Library::for_user();
    let loaded = patch::open(path, &library)?;
    patch::check_files(&loaded.patch, path, &library)?;
    loaded.warnings.iter().for_each(console::warn);
    talk(port, |pedal, progress| match preset {
        None => Ok(pedal.push(&loaded.patch, &library, progress)?),
        Some(number) => Ok(pedal.push_preset(number, &loaded.patch, &library, progress)?),
    })?;
    Ok(writeln!(console::out(), "sent, and read back the same")?)
}

pub fn factory_presets(pedal: &mut Client, progress: Progress<'_>) -> anyhow::Result<()> {
    let (library, taken) = (Library::new(), pedal.presets()?);
    let (presets, catalogue) = (patch::factory(&library), library.catalogue());
    let (mut stored, mut kept) = (0, 0);
    for (number, preset) in (0..).zip(&presets) {
        progress("presets", number.into(), presets.len());
        if taken.iter().any(|it| it.0 == number) {
            kept += 1;
        } else if let Err(misfit) = preset.patch.fit(&catalogue) {
            console::warn(format_args!(
                "`{}` is left out: {misfit}",
                preset.patch.name
            ));
        } else {
            pedal.push_preset(number, &preset.patch, &library, &mut |_, _, _| {})?;
            stored += 1;
        }
    }
    Ok(writeln!(
        console::out(),
        "presets stored: {stored}; numbers already in use: {kept}"
    )?)
}

/// A patch from the hardware pedal names its uploads by checksum, so the store must know them.
fn keep_copies(assets: &[Asset]) {
    let library = Library::for_user();
    for asset in assets {
        // One that cannot be played here is the hardware pedal's to refuse.
        _ = library.add_stored(asset.kind, &asset.name, &asset.stored);
    }
    library.take_warnings().iter().for_each(console::warn);
}

pub fn backup(port: &port::Args, out: &Path) -> anyhow::Result<()> {
    midi::Format::for_output(out)?;
    let backup = talk(port, |pedal, progress| Ok(pedal.backup(progress)?))?;
    backup.save(out)?;
    keep_copies(&backup.assets);
    let (presets, uploads) = (backup.presets.len(), backup.assets.len());
    Ok(writeln!(
        console::out(),
        "saved the patch; presets: {presets}; uploads: {uploads}"
    )?)
}

pub fn restore(port: &port::Args, file: &Path) -> anyhow::Result<()> {
    let backup = Backup::open(file)?;
    keep_copies(&backup.assets);
    talk(
        port,
        |pedal, progress| Ok(pedal.restore(&backup, progress)?),
    )?;
    Ok(writeln!(
        console::out(),
        "restored, and read back the same"
    )?)
}

pub fn upload(port: &port::Args, files: &[PathBuf], name: Option<&str>) -> anyhow::Result<()> {
    ensure!(
        name.is_none() || files.len() == 1,
        "--name takes only one file"
    );
    let name = name.map(|name| {
        let name = Name::new(name.trim()).filter(|name| !name.is_empty());
        name.with_context(|| format!("a name has 1 to {} bytes", Name::MAX_BYTES))
    });
    let (name, mut assets) = (name.transpose()?, Vec::<Asset>::new());
    for file in files {
        let (mut asset, warnings) = Asset::open(file)?;
        warnings.iter().for_each(console::warn);
        asset.name = name.unwrap_or(asset.name);
        let is_namesake = |it: &Asset| (it.kind, it.name) == (asset.kind, asset.name);
        if assets.iter().any(is_namesake) {
            bail!(
                "{}: would replace another of these files, which has the same name",
                file.display()
            );
        }
        assets.push(asset);
    }
    keep_copies(&assets);
    talk(port, |pedal, progress| {
        for asset in &assets {
            let outcome = match pedal.upload(asset, progress)? {
                Uploaded::Added => "added".to_owned(),
                Uploaded::Replaced => "replaced".to_owned(),
                Uploaded::AlreadyThere(name) => format!("already there, as `{}`", printable(&name)),
            };
            writeln!(console::out(), "{}: {outcome}", printable(&asset.name))?;
        }
        Ok(())
    })
}

pub fn erase(pedal: &mut Client, typed: &str) -> anyhow::Result<()> {
    let catalogue = pedal.catalogue()?;
    let lists = [AssetKind::Model, AssetKind::Ir].map(|kind| catalogue.entries(kind));
    let all = || lists.iter().flat_map(|list| list.iter().enumerate());
    let checksum = u32::from_str_radix(typed, 16).ok();
    let tests: [&dyn Fn(&Entry) -> bool; 3] = [
        &|it| Some(it.checksum) == checksum || !it.factory && *it.name == *typed,
        &|it| !it.factory && same_name(&it.name, typed),
        &|it| same_name(&it.name, typed),
    ];
    for test in tests {
        match all().filter(|it| test(it.1)).collect::<Vec<_>>()[..] {
            [] => {}
            [(index, entry)] => return Ok(pedal.erase_asset(entry, index)?),
            _ => bail!("several are called `{typed}`; give the checksum that `info` shows"),
        }
    }
    bail!(unknown(
        "model or IR",
        typed,
        all().map(|it| it.1.name.as_str())
    ))
}
