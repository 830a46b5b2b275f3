//! midi files.
