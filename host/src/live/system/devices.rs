//! Lists the system's devices, and finds the one that the user means.

use cpal::Device;
use cpal::traits::{DeviceTrait, HostTrait};
use stomprack_files::text::unknown;

use crate::AudioDevice;

const DEFAULT: &str = "default";

/// Several ALSA devices share one description, so the id is part of the name.
pub fn name_of(device: &Device) -> String {
    match device.id() {
        Ok(id) if cfg!(target_os = "linux") => format!("{} ({device})", id.id()),
        _ => device.to_string(),
    }
}

/// ALSA would print several lines for each device that it fails to open.
pub fn hush() {
    #[cfg(target_os = "linux")]
    let _ = alsa::Output::local_error_handler();
}

fn devices() -> impl Iterator<Item = Device> {
    cpal::default_host().devices().into_iter().flatten()
}

pub fn list() -> impl Iterator<Item = AudioDevice> {
    hush();
    let describe = |device: Device| AudioDevice {
        name: name_of(&device),
        inputs: device.supports_input(),
        outputs: device.supports_output(),
    };
    devices()
        .map(describe)
        .filter(|device| device.inputs || device.outputs)
}

pub fn find(typed: Option<&str>, is_input: bool) -> Result<Device, String> {
    let (host, what) = (
        cpal::default_host(),
        if is_input {
            "audio input"
        } else {
            "audio output"
        },
    );
    let wanted = typed.unwrap_or(DEFAULT).trim().to_lowercase();
    if wanted == DEFAULT {
        let default = if is_input {
            host.default_input_device()
        } else {
            host.default_output_device()
        };
        return default.ok_or_else(|| format!("there is no {what}"));
    }
    let fits = |device: &Device| {
        if is_input {
            device.supports_input()
        } else {
            device.supports_output()
        }
    };
    let known: Vec<_> = devices()
        .filter(fits)
        .map(|device| (name_of(&device), device))
        .collect();
    let with =
        |test: &dyn Fn(&str) -> bool| known.iter().find(|(name, _)| test(&name.to_lowercase()));
    let found = with(&|name| name.split(" (").next() == Some(&wanted))
        .or_else(|| with(&|name| name.contains(&wanted)));
    let missing = || {
        unknown(
            what,
            typed.unwrap_or_default(),
            known.iter().map(|(name, _)| name),
        )
    };
    found.map(|(_, device)| device.clone()).ok_or_else(missing)
}
