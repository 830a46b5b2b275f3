//! MIDI 1.0 and vMIDI™.
#![no_std]
