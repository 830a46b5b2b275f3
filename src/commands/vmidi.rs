//! `stomprack vmidi`.

use std::path::{Path, PathBuf};

use stomprack_dsp::RATE;
use stomprack_files::audio::{Reader, Writer};
use stomprack_files::midi::{self, Format, cable};
use stomprack_files::{Error, disk};
use vmidi::Mode;

use crate::console;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
    /// Words are scaled to lie within ±1, as on the plugin's ports by default
    #[arg(long, global = true)]
    scaled: bool,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Write a .syx or .mid file as a mono float WAV of vMIDI words
    Encode {
        /// A .syx file, binary or hex text, or a Standard MIDI File
        #[arg(value_name = "IN")]
        input: PathBuf,
        /// Where to write the words
        #[arg(value_name = "OUT.wav")]
        output: PathBuf,
        /// The WAV's sample rate. Match your project's, since resampling destroys words
        #[arg(long, value_name = "HZ", default_value_t = RATE)]
        #[arg(value_parser = clap::value_parser!(u32).range(8000..=768_000))]
        rate: u32,
    },
    /// Read the messages in a WAV of vMIDI words
    Decode {
        /// A recording of a vMIDI cable, as a float WAV
        #[arg(value_name = "IN.wav")]
        input: PathBuf,
        /// Where to write the messages: .syx, .hex or .mid
        #[arg(value_name = "OUT")]
        output: PathBuf,
        /// Which of the WAV's channels has the words, from 1
        #[arg(long, value_name = "N", default_value_t = 1)]
        #[arg(value_parser = clap::value_parser!(u16).range(1..))]
        channel: u16,
    },
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let mode = if args.scaled { Mode::Scaled } else { Mode::Raw };
    match args.action {
        Action::Encode {
            input,
            output,
            rate,
        } => encode(&input, &output, rate, mode),
        Action::Decode {
            input,
            output,
            channel,
        } => decode(&input, &output, channel.into(), mode),
    }
}

fn encode(input: &Path, output: &Path, rate: u32, mode: Mode) -> anyhow::Result<()> {
    if output.extension().is_some() && Format::for_output(output).is_ok() {
        return Err(Error::new(output, "would hold audio, so it must end in .wav").into());
    }
    disk::check_not_among(output, [input])?;
    let file = midi::read(input)?;
    file.warnings.iter().for_each(console::warn);
    cable::write(output, &file.events, rate, mode)?;
    Writer::name_warning(output).iter().for_each(console::warn);
    Ok(())
}

fn decode(input: &Path, output: &Path, channel: usize, mode: Mode) -> anyhow::Result<()> {
    Format::for_output(output)?;
    disk::check_not_among(output, [input])?;
    let reader = Reader::open(input)?;
    let (rate, bar) = (
        reader.rate(),
        console::progress("Reading", reader.expected_frames()),
    );
    let outcome = cable::read(reader, channel - 1, mode, &mut |frames| {
        bar.set_position(frames)
    });
    bar.finish_and_clear();
    let (events, warnings) = outcome?;
    warnings.iter().for_each(console::warn);
    if events.is_empty() {
        console::warn(Error::new(
            input,
            "holds no vMIDI messages; check `--scaled` and `--channel`",
        ));
    }
    midi::write(output, &events, rate)?
        .iter()
        .for_each(console::warn);
    Ok(())
}
