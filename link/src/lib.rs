//! MIDI connections.
