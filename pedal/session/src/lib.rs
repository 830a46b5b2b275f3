//! Joins a playing Stomprack pedal to its editors and to a hardware pedal.
