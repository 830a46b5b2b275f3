//! Audio files, read and written as streams, and conversion between sample rates.

mod aiff;
mod chunks;
mod codec;
mod flac;
mod format;
mod mp3;
mod pcm;
pub(crate) mod polyphase;
mod reader;
mod resampler;
mod stream;
mod summary;
mod tail;
mod take;
mod wav;
mod writer;

pub use format::{Format, MAX_CHANNELS};
pub use reader::Reader;
pub use resampler::{RATES, RateError, Resampler};
pub use stream::{MAX_BLOCK, Options, Processor, Report, stream};
pub use summary::Summary;
pub use tail::{MAX_RING_SECONDS, MAX_TAIL_SECONDS};
pub use take::Take;
pub use writer::Writer;

/// The extensions that audio files have. A file is told by its content all the same.
pub const EXTENSIONS: &[&str] = &["wav", "wave", "aif", "aiff", "aifc", "flac", "mp3"];
