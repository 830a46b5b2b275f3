//! Rack files.

mod read;
mod sources;
mod write;

/// The version of the format that is written, and the newest that is read.
const VERSION: u32 = 1;
/// Plugins keep their state in the file, and some states are large.
const MAX_BYTES: u64 = 64 << 20;
