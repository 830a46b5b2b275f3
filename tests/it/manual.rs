//! The manual keeps up with the product: its commands run, its examples open and its links lead somewhere.

#[cfg(target_os = "linux")]
mod commands;
mod links;
mod pages;
#[cfg(target_os = "linux")]
mod samples;
