//! `stomprack capture`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use clap::ArgGroup;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use stomprack_capture::{self as capture, Capture, Pair, RATE, Settings, UNITS};
use stomprack_dsp::graph::Load;
use stomprack_files::audio::{Reader, Writer};
use stomprack_files::text::printable;
use stomprack_files::{Error, disk, model};

use crate::{console, stream};

/// What two cores manage with room to spare, so that a run with `--time` can repeat.
const STEPS_A_SECOND: f64 = 400.0;
const SIGNAL_SECONDS: usize = 180;

#[derive(clap::Args)]
#[command(group = ArgGroup::new("source").required(true).args(["signal", "model", "dry"]))]
pub struct Args {
    /// Write three minutes of signal to play through the gear, and stop
    #[arg(long, value_name = "OUT.wav", conflicts_with = "out")]
    signal: Option<PathBuf>,
    /// Learn from a model that is too large for the pedal
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
    /// Learn from a recording: what went into the gear
    #[arg(long, value_name = "A", requires = "wet")]
    dry: Option<PathBuf>,
    /// What came out of it
    #[arg(long, value_name = "B", requires = "dry")]
    wet: Option<PathBuf>,
    /// Which channel of A and B to read, from 1. A mono file gives its only one [default: the first]
    #[arg(long, value_name = "N", requires = "dry", value_parser = stream::channel())]
    channel: Option<usize>,
    /// Which channel of A alone; A and B may be one stereo file
    #[arg(long, value_name = "N", requires = "dry", value_parser = stream::channel())]
    dry_channel: Option<usize>,
    /// Which channel of B alone
    #[arg(long, value_name = "N", requires = "dry", value_parser = stream::channel())]
    wet_channel: Option<usize>,
    /// The model to write: .nam for NAM, or .aidax or .json for AIDA-X. A plot goes beside it, as .svg
    #[arg(long, value_name = "MODEL", required_unless_present = "signal")]
    out: Option<PathBuf>,
    /// The longest to train for
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = stream::seconds)]
    time: f64,
    /// The number of updates [default: 400 for each second of --time]
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// The size of the LSTM. A smaller one leaves more of the pedal to other effects
    #[arg(long, value_name = "N", default_value_t = Settings::default().units, value_parser = units())]
    units: usize,
    /// The same seed gives the same model
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed)]
    seed: u64,
}

fn units() -> impl TypedValueParser<Value = usize> {
    let names = UNITS.map(|units| &*units.to_string().leak());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<usize>())
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let start = Instant::now();
    let Some(out) = &args.out else {
        return write_signal(&args.signal.unwrap_or_default());
    };
    capture::check_name(out)?;
    let plot = out.with_extension("svg");
    let sources = [&args.model, &args.dry, &args.wet].into_iter().flatten();
    for output in [out, &plot] {
        disk::check_not_among(output, sources.clone())?;
        // A read-only file should not be found out only after the training.
        disk::Draft::new(output)?;
    }
    let pair = pair(&args)?;
    let mut settings = Settings::default();
    (settings.units, settings.seed) = (args.units, args.seed);
    settings.steps = args.steps.unwrap_or((args.time * STEPS_A_SECOND) as u64);
    settings.time = Some(Duration::from_secs_f64(args.time).saturating_sub(start.elapsed()));
    let best = train(&pair, settings, out)?;

    disk::write(&plot, capture::plot(&best, &pair).as_bytes())?;
    if best.was_hurried() {
        console::warn("the time was short for the steps, so this run would not repeat exactly");
    }
    let percent = best.model().largest().pedal_cost() * 100 / Load::PEDAL.instructions;
    let written = format!("wrote {} and {}", out.display(), plot.display());
    Ok(writeln!(
        console::out(),
        "ESR {:.5} on audio that was not trained on\n{}\n\
        the model takes {percent}% of the pedal's processor",
        best.esr(),
        printable(&written)
    )?)
}

fn write_signal(path: &Path) -> anyhow::Result<()> {
    let mut writer = Writer::create(path, RATE, 1)?;
    writer.write(&capture::signal(SIGNAL_SECONDS, 0))?;
    writer.warnings().iter().for_each(console::warn);
    Ok(writer.finish()?)
}

fn pair(args: &Args) -> anyhow::Result<Pair> {
    let (Some(dry), Some(wet)) = (&args.dry, &args.wet) else {
        let path = args.model.clone().unwrap_or_default();
        // A short run has no time to play, or to learn from, all of the signal.
        let dry = capture::signal(
            (4.0 * args.time).clamp(20.0, SIGNAL_SECONDS as f64) as usize,
            0,
        );
        return Ok(Pair::through(&model::read(&path)?.model, dry)
            .map_err(|cause| Error::new(path, cause))?);
    };
    let dry = open_channel(dry, args.dry_channel, args.channel)?;
    let wet = open_channel(wet, args.wet_channel, args.channel)?;
    let (pair, findings) = Pair::read(dry, wet)?;
    findings.warnings.iter().for_each(console::warn);
    let polarity = if findings.inverted {
        "inverted"
    } else {
        "normal"
    };
    writeln!(
        console::out(),
        "delay {} frames at 48 kHz, polarity {polarity}",
        findings.delay
    )?;
    Ok(pair)
}

/// `own` is the channel that was chosen for this file, and `shared` the one for both.
fn open_channel(path: &Path, own: Option<usize>, shared: Option<usize>) -> Result<Reader, Error> {
    let reader = Reader::open(path)?;
    match own.or(shared.filter(|_| reader.channels() > 1)) {
        Some(channel) => reader.only_channel(channel),
        None => Ok(reader),
    }
}

/// Saves each new best, so that even a kill loses little. Ctrl-C ends the run in good order.
fn train(pair: &Pair, settings: Settings, out: &Path) -> anyhow::Result<Capture> {
    let stop = Arc::new(AtomicBool::new(false));
    let stopper = stop.clone();
    ctrlc::set_handler(move || stopper.store(true, Ordering::Relaxed))?;
    let (bar, mut saved) = (console::progress("Training", Some(1_000)), Ok(()));
    let best = capture::train(pair, settings, &mut |progress| {
        bar.set_position((progress.share * 1e3) as u64);
        if progress.improved {
            bar.set_message(format!("Training, ESR {:.4}", progress.best.esr()));
            saved = progress.best.save(out);
        }
        saved.is_ok() && !stop.load(Ordering::Relaxed)
    });
    best.save(out)?;
    Ok(best)
}
