//! `stomprack cab`.

use std::path::{Path, PathBuf};

use stomprack_dsp::Engine;
use stomprack_dsp::convolver::{Convolver, FACTORY, Ir};
use stomprack_files::audio::{Processor, RateError};
use stomprack_files::ir::{Recording, Resampled};
use stomprack_files::text::same_name;
use stomprack_files::{Error, Result, disk};

use crate::{console, stream};

#[derive(clap::Args)]
#[command(after_help = factory_list())]
pub struct Args {
    /// The impulse response: a WAV, AIFF, FLAC or MP3 file, or a factory cabinet's name
    #[arg(value_name = "IR")]
    ir: PathBuf,
    #[command(flatten)]
    stream: stream::Args,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    disk::check_not_among(&args.stream.output, [&args.ir])?;
    let recording = find(&args.ir)?;
    recording.warnings().iter().for_each(console::warn);
    let input = args.stream.open()?;
    RateError::check(input.rate()).map_err(|cause| Error::new(input.path(), cause))?;
    let response = recording.at_rate(input.rate())?;
    if input.channels() == 1 {
        args.stream.play(input, &mut Cabinet::<1>::new(&response))
    } else {
        args.stream.play(input, &mut Cabinet::<2>::new(&response))
    }
}

/// A file comes before a factory cabinet of the same name.
fn find(name: &Path) -> Result<Recording> {
    let typed = name.to_string_lossy();
    match FACTORY
        .iter()
        .find(|cabinet| same_name(cabinet.name, &typed))
    {
        Some(cabinet) if !name.is_file() => {
            let ir = Ir::from_bytes(cabinet.bytes).map_err(|cause| Error::new(name, cause))?;
            Ok(Recording::of_ir(&ir, name))
        }
        None if !name.exists() && name.extension().is_none() => {
            let names: Vec<_> = FACTORY.iter().map(|cabinet| cabinet.name).collect();
            let cause = format!(
                "is neither a file nor a factory cabinet ({})",
                names.join(", ")
            );
            Err(Error::new(name, cause))
        }
        _ => Recording::read(name),
    }
}

fn factory_list() -> String {
    let lines = FACTORY
        .iter()
        .map(|cabinet| format!("\n  {:<14}{}", cabinet.name, cabinet.description));
    format!("Factory cabinets:{}", lines.collect::<String>())
}

/// The same response on each of `N` channels, at the input's rate.
struct Cabinet<const N: usize> {
    convolvers: [Convolver; N],
    lead: u32,
}

impl<const N: usize> Cabinet<N> {
    fn new(response: &Resampled) -> Self {
        Self {
            convolvers: std::array::from_fn(|_| Convolver::new(&response.taps, 1.0)),
            lead: response.lead,
        }
    }
}

impl<const N: usize> Processor<N> for Cabinet<N> {
    fn rate(&self) -> Option<u32> {
        None
    }

    fn process(&mut self, block: [&mut [f32]; N]) {
        for (convolver, channel) in self.convolvers.iter_mut().zip(block) {
            convolver.process(channel);
        }
    }

    fn longest_silence(&self) -> u64 {
        (self.convolvers[0].tail() - self.lead).into()
    }

    fn known_tail(&self) -> Option<u64> {
        Some(self.longest_silence())
    }

    fn latency(&self) -> u32 {
        self.lead
    }
}
