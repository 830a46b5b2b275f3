//! The ms2000 codec.
