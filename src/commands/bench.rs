//! `stomprack bench`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use clap::builder::RangedU64ValueParser;
use serde_json::json;
use stomprack_dsp::knob::Position;
use stomprack_dsp::{AssetOptions, Engine, RATE};
use stomprack_files::audio::MAX_BLOCK;
use stomprack_files::library::Library;
use stomprack_files::performance::offline_pedal;
use stomprack_files::text::{same_name, unknown};
use stomprack_files::{Kind, ir, model, patch};
use stomprack_neural::Player;
use stomprack_pedal::{Control, Patch, Pedal};
use stomprack_simd::Width;

use crate::bench::{Signal, Timing, time};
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
    /// Turn one of the patch's controls on every frame, such as "slot 4 band_400" or "output"
    #[arg(long, value_name = "CONTROL")]
    turn: Option<String>,
    /// Change between the patch and this one every 85 ms
    #[arg(long, value_name = "PATCH")]
    alternate: Option<PathBuf>,
    /// Time silence, after a burst of sound
    #[arg(long)]
    silence: bool,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let library = Library::for_user();
    let first = || patch::factory(&library)[0].patch.name.as_str().into();
    let (subject, block) = (args.subject.clone().unwrap_or_else(first), args.block);
    let Timing {
        ns_per_frame,
        worst_block_ns,
        passes,
    } = measure(&subject, &args, &library)?;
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

fn measure(subject: &Path, args: &Args, library: &Library) -> anyhow::Result<Timing> {
    let signal = Signal {
        block: args.block,
        is_silent: args.silence,
    };
    let kind = Kind::of(subject);
    if let Ok(Kind::Audio | Kind::Model) = kind {
        let is_plain = args.turn.is_none() && args.alternate.is_none();
        ensure!(is_plain, "--turn and --alternate need a patch");
    }
    Ok(match kind {
        Ok(Kind::Audio) => {
            let loaded = ir::load(subject)?;
            loaded.warnings.iter().for_each(console::warn);
            let mut convolver = loaded.ir.engine(AssetOptions::default(), Width::best());
            time(signal, |mono, _| convolver.process(mono))
        }
        Ok(Kind::Model) => {
            let model = model::read(subject)?.model;
            let mut player = Player::new(model.largest(), model.rate());
            time(signal, |mono, _| player.process(mono))
        }
        _ => {
            let patch = open(subject, library)?;
            let other = args.alternate.as_deref().map(|path| open(path, library));
            let turned = args.turn.as_deref().map(|name| control(name, &patch));
            let mut host = Host {
                patches: other.transpose()?.map(|other| [other, patch]),
                turned: turned.transpose()?,
                pedal: offline_pedal(&patch, library),
                frame: 0,
            };
            time(signal, |left, right| host.play(left, right))
        }
    })
}

fn open(path: &Path, library: &Library) -> anyhow::Result<Patch> {
    let loaded = patch::open(path, library)?;
    patch::check_assets(&loaded.patch, path, library)?;
    loaded.warnings.iter().for_each(console::warn);
    Ok(loaded.patch)
}

fn control(name: &str, patch: &Patch) -> anyhow::Result<Control> {
    let knobs = || Control::all().filter(|control| control.knob(patch).is_some());
    let name_of = |control: &Control| control.name(patch).to_string();
    let found = knobs().find(|control| same_name(name, &name_of(control)));
    found.with_context(|| unknown("knob", name, knobs().map(|control| name_of(&control))))
}

/// Plays a pedal as a DAW with automation would.
struct Host {
    pedal: Pedal,
    turned: Option<Control>,
    patches: Option<[Patch; 2]>,
    frame: usize,
}

impl Host {
    /// 85 ms. A pass holds a whole number of changes there and back, and of sweeps.
    const PERIOD: usize = 4_096;

    fn play(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (pedal, first, mut done) = (&mut self.pedal, self.frame, 0);
        self.frame += left.len();
        if let Some(patches) = &self.patches
            && first % Self::PERIOD < left.len()
        {
            _ = pedal.load(&patches[first / Self::PERIOD % 2], &mut ());
        }
        if let Some(control) = self.turned {
            for frame in 0..left.len() {
                if frame - done >= pedal.leeway_of(control) {
                    pedal.process(&mut left[done..frame], &mut right[done..frame], &mut ());
                    done = frame;
                }
                let way = ((first + frame) % (2 * Self::PERIOD)).abs_diff(Self::PERIOD);
                pedal.set(control, Position::from_fine(3 * way as u16), &mut ());
            }
        }
        pedal.process(&mut left[done..], &mut right[done..], &mut ());
    }
}
