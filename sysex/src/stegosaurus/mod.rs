//! The stegosaurus codec.
