//! The universal codec.
