//! Streams an audio file through a processor into another file.
