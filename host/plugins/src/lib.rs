//! Plays other makers' plugins in Stomprack's rack.
