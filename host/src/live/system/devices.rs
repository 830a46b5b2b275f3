//! Lists the system's devices, and finds the one that the user means.

use cpal::traits::{DeviceTrait, HostTrait};
use cpal::{Device, Host};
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

/// ALSA would print several lines for each device that it fails to open, and more from the threads
/// of a stream whose device has gone. The cause comes as an error too.
#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "ALSA's C interface")]
pub fn hush() {
    use std::ffi::{c_char, c_int};

    type Text = *const c_char;
    type Handler = extern "C" fn(Text, c_int, Text, c_int, Text);
    #[link(name = "asound")]
    unsafe extern "C" {
        fn snd_lib_error_set_handler(handler: Handler) -> c_int;
    }
    extern "C" fn ignore(_file: Text, _line: c_int, _function: Text, _error: c_int, _format: Text) {
    }

    static ONCE: std::sync::Once = std::sync::Once::new();
    // SAFETY: ALSA passes the format's values too, which stable Rust cannot declare. In Linux's
    // calling conventions the caller clears those away, so a handler that reads none is sound.
    ONCE.call_once(|| _ = unsafe { snd_lib_error_set_handler(ignore) });
}

#[cfg(not(target_os = "linux"))]
pub fn hush() {}

/// `cpal::default_host` would panic if ALSA's configuration had a mistake in it.
fn host() -> Result<Host, String> {
    // With none of cpal's features, the system's own is the only one.
    let id = cpal::ALL_HOSTS.first().ok_or("this system has no audio")?;
    cpal::host_from_id(*id).map_err(|error| format!("the system's audio cannot be used: {error}"))
}

fn devices() -> impl Iterator<Item = Device> {
    let devices = host().ok().and_then(|host| host.devices().ok());
    devices.into_iter().flatten()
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
    let host = host()?;
    let what = if is_input {
        "audio input"
    } else {
        "audio output"
    };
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
