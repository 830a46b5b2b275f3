//! Audio files, read and written as streams, and conversion between sample rates.

mod aiff;
mod chunks;
mod compressed;
mod format;
mod pcm;
pub(crate) mod polyphase;
mod reader;
mod resampler;
mod stream;
mod summary;
mod tail;
mod wav;
mod writer;

pub use format::{Format, MAX_CHANNELS};
pub use reader::Reader;
pub use resampler::{RATES, RateError, Resampler};
pub use stream::{MAX_BLOCK, Options, Processor, Report, stream};
pub use summary::Summary;
pub use tail::{MAX_RING_SECONDS, MAX_TAIL_SECONDS};
pub use writer::Writer;
