//! `stomprack stegosaurus`.

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> anyhow::Result<()> {
    anyhow::bail!("`stegosaurus` is not built yet")
}
