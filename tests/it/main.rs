//! Tests of the whole product, through the `stomprack` command.

mod amp;
mod audio;
mod bad_input;
mod cab;
mod capture;
mod compatibility;
mod devices;
mod manual;
mod messages;
mod outputs;
mod patches;
mod pedal;
mod rack;
mod render;
#[cfg(target_arch = "x86_64")]
mod silence;
mod support;
#[cfg(unix)]
mod takes;
#[cfg(all(feature = "window", target_os = "linux"))]
mod window;
