//! ir files.
