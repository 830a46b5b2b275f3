//! `stomprack bench`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::builder::RangedU64ValueParser;
use serde_json::json;
use stomprack_dsp::{AssetOptions, Engine, RATE};
use stomprack_files::audio::MAX_BLOCK;
use stomprack_files::library::Library;
use stomprack_files::performance::offline_pedal;
use stomprack_files::{Kind, ir, model, patch};
use stomprack_neural::Player;
use stomprack_simd::Width;

use crate::bench::{Timing, time};
use crate::console;

#[derive(clap::Args)]
pub struct Args {
    /// A patch, a factory preset's name, an amp model or an impulse response [default: the first preset]
    #[arg(value_name = "PATCH|MODEL|IR")]
    subject: Option<PathBuf>,
    /// Frames per block
    #[arg(long, value_name = "N", default_value_t = 64)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_BLOCK as u64))]
    block: usize,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let library = Library::new();
    let first = || patch::factory(&library)[0].patch.name.as_str().into();
    let (subject, block) = (args.subject.unwrap_or_else(first), args.block);
    let Timing {
        ns_per_frame,
        worst_block_ns,
        passes,
    } = measure(&subject, block, &library)?;
    let (vectors, mut out) = (Width::best().name(), io::stdout());
    if args.json {
        let object = json!({
            "ns_per_frame": ns_per_frame, "worst_block_ns": worst_block_ns,
            "block": block, "passes": passes, "vectors": vectors,
        });
        return Ok(writeln!(out, "{object}")?);
    }
    let percent = ns_per_frame * f64::from(RATE) / 1e7;
    writeln!(
        out,
        "{ns_per_frame:.1} ns a frame, or {percent:.2}% of one core at 48 kHz"
    )?;
    Ok(writeln!(
        out,
        "worst block of {block}: {worst_block_ns} ns ({vectors}, best of {passes} passes)"
    )?)
}

fn measure(subject: &Path, block: usize, library: &Library) -> anyhow::Result<Timing> {
    Ok(match Kind::of(subject) {
        Ok(Kind::Audio) => {
            let mut convolver = ir::load(subject)?
                .ir
                .engine(AssetOptions::default(), Width::best());
            time(block, |mono, _| convolver.process(mono))
        }
        Ok(Kind::Model) => {
            let model = model::read(subject)?.model;
            let mut player = Player::new(model.largest(), model.rate());
            time(block, |mono, _| player.process(mono))
        }
        _ => {
            let loaded = patch::open(subject, library)?;
            patch::check_assets(&loaded.patch, subject, library)?;
            loaded.warnings.iter().for_each(console::warn);
            let mut pedal = offline_pedal(&loaded.patch, library);
            time(block, |left, right| pedal.process(left, right, &mut ()))
        }
    })
}
