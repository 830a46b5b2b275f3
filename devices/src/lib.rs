//! Other devices.
