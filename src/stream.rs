//! The arguments and progress bar of the commands that play one audio file into another.

use std::path::{Path, PathBuf};

use clap::builder::RangedU64ValueParser;
use stomprack_files::audio::{
    self, MAX_BLOCK, MAX_CHANNELS, MAX_TAIL_SECONDS, Options, Processor, Reader,
};
use stomprack_files::{disk, midi};

use crate::console;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The audio to play: WAV, AIFF, FLAC or MP3
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    /// Where to write a 32-bit float WAV, or a 24-bit .flac, at the rate of IN
    #[arg(value_name = "OUT")]
    pub output: PathBuf,
    #[command(flatten)]
    flags: Flags,
}

#[derive(clap::Args)]
pub struct Flags {
    /// How long to ring on after IN ends; 0 gives OUT the length of IN [default: until silence]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    tail: Option<f64>,
    /// Frames per block; the samples are the same for any
    #[arg(long, value_name = "N", default_value_t = Options::default().block)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_BLOCK as u64))]
    block: usize,
}

impl Flags {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.tail, options.block) = (self.tail, self.block);
        options
    }
}

impl Args {
    /// Opens IN, whose rate and channels a processor may want to know.
    pub fn open(&self) -> anyhow::Result<Reader> {
        Ok(Reader::open(&self.input)?)
    }

    /// Plays IN through `processor` into OUT.
    pub fn play<const N: usize>(
        &self,
        input: Reader,
        processor: &mut dyn Processor<N>,
    ) -> anyhow::Result<()> {
        let options = self.flags.options();
        let bar = console::progress("Playing", input.expected_frames());
        let report = audio::stream(input, processor, &self.output, options, &mut |frames| {
            bar.set_position(frames)
        });
        bar.finish_and_clear();
        report?.warnings.iter().for_each(console::warn);
        Ok(())
    }
}

/// Refuses, before the work, a file for `--midi-out` that could not be written or would cost another.
pub fn check_midi_output<'a>(
    path: &Path,
    audio_output: &Path,
    sources: impl IntoIterator<Item = &'a PathBuf>,
) -> stomprack_files::Result<()> {
    midi::Format::for_output(path)?;
    if path == audio_output {
        return Err(disk::unwritable(path, "the audio goes there too"));
    }
    disk::check_not_among(path, sources)?;
    disk::Draft::new(path).map(drop)
}

/// Reads a channel's number, from 1.
pub fn channel() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=MAX_CHANNELS as u64)
}

pub fn seconds(text: &str) -> Result<f64, String> {
    let number = text
        .trim()
        .trim_end_matches('s')
        .trim_end()
        .replace(',', ".");
    let seconds = number
        .parse()
        .ok()
        .filter(|seconds| (0.0..=MAX_TAIL_SECONDS).contains(seconds));
    seconds.ok_or_else(|| format!("give a number of seconds from 0 to {MAX_TAIL_SECONDS}"))
}
