//! The pedal.
#![no_std]
