//! `stomprack render`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::bail;
use indicatif::ProgressBar;
use rayon::prelude::*;
use stomprack_dsp::RATE;
use stomprack_files::audio::{self, Reader};
use stomprack_files::library::Library;
use stomprack_files::performance::{Performance, offline_pedal};
use stomprack_files::{Error, disk, midi, patch};
use stomprack_pedal::{Patch, knobs};

use crate::{console, stream};

#[derive(clap::Args)]
pub struct Args {
    /// A .toml patch, a .syx dump or a factory preset's name
    patch: PathBuf,
    /// The audio to play: WAV, AIFF, FLAC or MP3. Several files are played on all cores
    #[arg(value_name = "IN", required = true)]
    inputs: Vec<PathBuf>,
    /// Where to write a stereo 32-bit float WAV or a 24-bit .flac, at the rate of IN; or a folder
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Send the pedal a .mid, on time, or a .syx, at the start
    #[arg(long, value_name = "FILE")]
    midi: Option<PathBuf>,
    /// Write all that the pedal sends, as .syx or .mid
    #[arg(long, value_name = "FILE")]
    midi_out: Option<PathBuf>,
    /// The tempo, in beats a minute
    #[arg(long, value_name = "N", value_parser = |text: &str| knobs::TEMPO.parse_value(text))]
    bpm: Option<f64>,
    #[command(flatten)]
    flags: stream::Flags,
}

struct Render<'a> {
    args: &'a Args,
    /// The files that are read, but for the audio, which may be rendered in place.
    sources: Vec<PathBuf>,
    library: Library,
    patch: Patch,
    events: Vec<midi::Event>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let library = Library::for_user();
    let loaded = patch::open(&args.patch, &library)?;
    patch::check_assets(&loaded.patch, &args.patch, &library)?;
    loaded.warnings.iter().for_each(console::warn);
    let file = args.midi.as_deref().map(midi::read).transpose()?;
    file.iter()
        .flat_map(|file| &file.warnings)
        .for_each(console::warn);
    let mut sources = patch::files_of(&loaded.patch, &library);
    sources.push(args.patch.clone());
    sources.extend(args.midi.clone());
    if let Some(midi_out) = &args.midi_out {
        stream::check_midi_output(midi_out, &args.output, sources.iter().chain(&args.inputs))?;
    }
    let render = Render {
        args: &args,
        sources,
        library,
        patch: loaded.patch,
        events: file.map(|file| file.events).unwrap_or_default(),
    };
    match &args.inputs[..] {
        [input] if !args.output.is_dir() => render.one(input, &args.output),
        _ => render.many(),
    }
}

impl Render<'_> {
    fn one(&self, input: &Path, output: &Path) -> anyhow::Result<()> {
        let input = Reader::open(input)?;
        let bar = console::progress("Playing", input.expected_frames());
        let warnings = self.play(input, output, &bar);
        bar.finish_and_clear();
        warnings?.iter().for_each(console::warn);
        Ok(())
    }

    fn many(&self) -> anyhow::Result<()> {
        let outputs = self.outputs()?;
        let bar = console::progress("Playing", Some(outputs.len() as u64));
        let play = |(input, output): (&PathBuf, &PathBuf)| {
            let played = Reader::open(input)
                .and_then(|input| self.play(input, output, &ProgressBar::hidden()));
            bar.inc(1);
            bar.suspend(|| match &played {
                Ok(warnings) => warnings.iter().for_each(console::warn),
                Err(error) => console::fail(error),
            });
            usize::from(played.is_err())
        };
        match self.args.inputs.par_iter().zip(&outputs).map(play).sum() {
            0_usize => Ok(()),
            failed => bail!("{failed} of {} files could not be played", outputs.len()),
        }
    }

    /// A file in the folder OUT for each input. None replaces an input or another output.
    fn outputs(&self) -> anyhow::Result<Vec<PathBuf>> {
        let Args {
            inputs,
            output: folder,
            ..
        } = self.args;
        if self.args.midi_out.is_some() && inputs.len() > 1 {
            bail!("--midi-out takes one IN, and there are {}", inputs.len());
        }
        if !folder.is_dir() && (folder.exists() || folder.extension().is_some()) {
            bail!(Error::new(
                folder,
                "must be a folder, since there are several inputs"
            ));
        }
        fs::create_dir_all(folder).map_err(|cause| disk::unwritable(folder, cause))?;
        let mut taken: std::collections::HashSet<_> =
            inputs.iter().flat_map(fs::canonicalize).collect();
        let place = fs::canonicalize(folder).map_err(|cause| disk::unwritable(folder, cause))?;
        let output = |input: &PathBuf| {
            let name = Path::new(input.file_name().unwrap_or_default()).with_extension("wav");
            if !taken.insert(place.join(&name)) {
                bail!(disk::unwritable(
                    &folder.join(name),
                    "an input or another output has that name"
                ));
            }
            Ok(folder.join(name))
        };
        inputs.iter().map(output).collect()
    }

    /// Gives the warnings.
    fn play(&self, input: Reader, output: &Path, bar: &ProgressBar) -> Result<Vec<Error>, Error> {
        let Self { args, .. } = self;
        disk::check_not_among(output, &self.sources)?;
        let mut pedal = offline_pedal(&self.patch, &self.library);
        pedal.set_host_tempo(args.bpm, &mut ());
        let mut performance = Performance::new(pedal, &self.events, args.midi_out.is_some());
        let progress = &mut |frames| bar.set_position(frames);
        let mut warnings = audio::stream(
            input,
            &mut performance,
            output,
            args.flags.options(),
            progress,
        )?
        .warnings;
        for warning in performance.warnings() {
            warnings.push(Error::new(&args.patch, warning));
        }
        if let (Some(path), late @ 1..) = (&args.midi, performance.unplayed()) {
            warnings.push(Error::new(
                path,
                format_args!("{late} of its messages come after the end, and were not sent"),
            ));
        }
        if let Some(path) = &args.midi_out {
            warnings.extend(midi::write(path, &performance.finish(), RATE)?);
        }
        Ok(warnings)
    }
}
