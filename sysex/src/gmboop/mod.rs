//! The gmboop codec.
