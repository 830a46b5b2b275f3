//! model files.
