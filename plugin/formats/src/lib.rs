//! CLAP and VST3 adapters for any audio plugin.
