//! Draws the panels from the modules' tables: `panels FOLDER [PICTURE.svg]`.

mod art;
mod font;
mod picture;

use std::fs;
use std::path::PathBuf;

use anyhow::Context;
use stomprack_vcv::model::MODELS;
use stomprack_vcv::panel::Panel;

use art::{Artist, THEMES};

fn main() -> anyhow::Result<()> {
    let mut paths = std::env::args_os().skip(1).map(PathBuf::from);
    let folder = paths.next().context("usage: panels FOLDER [PICTURE.svg]")?;
    let artist = Artist::new()?;
    fs::create_dir_all(&folder)?;
    for model in MODELS.iter() {
        for theme in &THEMES {
            let path = folder.join(format!("{}{}.svg", model.slug, theme.suffix));
            fs::write(path, artist.draw(model, &Panel::of(model), theme))?;
        }
    }
    if let Some(path) = paths.next() {
        fs::write(path, picture::draw(&artist, &MODELS))?;
    }
    Ok(())
}
