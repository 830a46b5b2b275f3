//! The pedal codec.
