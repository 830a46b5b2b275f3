//! The arguments of every command that talks to a device.

use std::time::Duration;

use anyhow::{Context, bail};
use stomprack_link::{Address, Port};

#[derive(clap::Args)]
#[group(id = "connection")]
pub struct Args {
    /// The device's MIDI port: any part of a name from `stomprack devices`, or a serial line's path
    #[arg(long, short, global = true, value_name = "NAME")]
    port: Option<String>,
    /// The port that replies come from, if it is not that one
    #[arg(long, global = true, value_name = "NAME")]
    reply_port: Option<String>,
    /// How long to wait for each reply
    #[arg(long, global = true, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    pub timeout: Duration,
}

impl Args {
    /// Whether `--port` was given.
    pub fn is_named(&self) -> bool {
        self.port.is_some()
    }

    /// Opens the named port, or the only device that there is.
    pub fn open(&self) -> anyhow::Result<Port> {
        let mut address = match &self.port {
            Some(name) => Address::both(name),
            None => only_device()?,
        };
        address.input = self.reply_port.clone().or(address.input);
        Ok(Port::open(&address)?)
    }
}

/// The devices that can be both asked and heard, without ALSA's loop-back port.
pub fn two_way_devices() -> Vec<Address> {
    let mut devices = stomprack_link::list();
    devices.retain(|device| device.input.is_some() && device.output.is_some());
    devices.retain(|device| !device.to_string().contains("Midi Through"));
    devices
}

fn only_device() -> anyhow::Result<Address> {
    match &two_way_devices()[..] {
        [] => bail!("no MIDI device is connected; a serial line must be named with --port"),
        [only] => Ok(only.clone()),
        several => {
            let names = several.iter().map(|it| format!("{:?}", it.to_string()));
            let names: Vec<_> = names.collect();
            bail!("choose a device with --port: {}", names.join(", "))
        }
    }
}

/// Reads a time-out.
pub fn seconds(text: &str) -> anyhow::Result<Duration> {
    let seconds = text.trim().replace(',', ".").parse().ok();
    let seconds = seconds.filter(|seconds| (0.01..=3600.0).contains(seconds));
    let seconds = seconds.context("a time-out is from 0.01 to 3600 seconds")?;
    Ok(Duration::from_secs_f64(seconds))
}
