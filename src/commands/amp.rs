//! `stomprack amp`.

use std::path::PathBuf;

use stomprack_files::audio::Processor;
use stomprack_files::{Error, disk, model};
use stomprack_neural::Player;

use crate::stream;

#[derive(clap::Args)]
pub struct Args {
    /// The amp model: NAM (.nam), AIDA-X, RTNeural or GuitarML (.json, .aidax), or .sram
    #[arg(value_name = "MODEL")]
    model: PathBuf,
    #[command(flatten)]
    stream: stream::Args,
    /// Which of the model's sizes to play; 1 is the smallest [default: the largest]
    #[arg(long, value_name = "N")]
    size: Option<usize>,
    /// Sets a knob input, from 0 to 1; give it again for the second [default: 0.5]
    #[arg(long = "knob", value_name = "VALUE", value_parser = position)]
    knobs: Vec<f32>,
    /// Which channel of IN to play, from 1 [default: the first]
    #[arg(long, value_name = "N", value_parser = stream::channel())]
    channel: Option<usize>,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    disk::check_not_among(&args.stream.output, [&args.model])?;
    let model = model::read(&args.model)?.model;
    let refuse = |cause: String| Error::new(&args.model, cause);
    let sizes = model.sizes().len();
    let size = args.size.unwrap_or(sizes);
    let network = model.sizes().get(size.wrapping_sub(1));
    let network = network.ok_or_else(|| refuse(format!("has no size {size}; it has {sizes}")))?;
    if args.knobs.len() > model.controls() {
        let (asked, found) = (args.knobs.len(), model.controls());
        return Err(refuse(format!("has no knob {asked}; it has {found}")).into());
    }
    let mut player = Player::new(network, network.rate());
    if !args.knobs.is_empty() {
        player.set_controls([0, 1].map(|knob| args.knobs.get(knob).copied().unwrap_or(0.5)));
        player.settle();
    }
    let mut input = args.stream.open()?;
    if let Some(channel) = args.channel {
        input = input.only_channel(channel)?;
    }
    args.stream.play(input, &mut Amp(player))
}

fn position(text: &str) -> Result<f32, &'static str> {
    let number = text.trim().replace(',', ".").parse().ok();
    number
        .filter(|number| (0.0..=1.0).contains(number))
        .ok_or("give a number from 0 to 1")
}

struct Amp(Player);

impl Processor<1> for Amp {
    fn rate(&self) -> Option<u32> {
        Some(self.0.rate())
    }

    fn process(&mut self, [samples]: [&mut [f32]; 1]) {
        self.0.process(samples);
    }

    fn longest_silence(&self) -> u64 {
        self.0.tail().into()
    }

    /// Most models idle at some DC, so listening for silence would not end.
    fn known_tail(&self) -> Option<u64> {
        Some(self.longest_silence())
    }
}
