//! Tests of the whole product, through the `stomprack` command.

mod amp;
mod audio;
mod bad_input;
mod cab;
mod capture;
mod compatibility;
mod devices;
mod export;
mod manual;
mod messages;
mod outputs;
mod patches;
mod pedal;
mod projects;
mod rack;
mod render;
#[cfg(target_arch = "x86_64")]
mod silence;
mod support;
#[cfg(unix)]
mod takes;
#[cfg(all(feature = "window", target_os = "linux"))]
mod window;
