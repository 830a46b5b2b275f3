//! What a host learns of a plugin before it makes one.

use std::ffi::CStr;
use std::sync::Arc;

use crate::Product;

/// A plugin's ids, names and buses. Projects find the plugin by its ids, so they never change.
#[non_exhaustive]
pub struct Descriptor {
    /// The name that hosts list.
    pub name: &'static str,
    /// Who makes it.
    pub vendor: &'static str,
    /// Such as `1.2.0`.
    pub version: &'static str,
    /// One line.
    pub description: &'static str,
    /// A reversed domain name.
    pub clap_id: &'static CStr,
    /// Keywords from CLAP's `plugin-features.h`.
    pub clap_features: &'static [&'static CStr],
    /// The class id, in the four words of VST3's `INLINE_UID`.
    pub vst3_class: [u32; 4],
    /// Keywords from VST3's `PlugType`, with `|` between them.
    pub vst3_categories: &'static str,
    /// At most [`MAX_BUSES`](crate::MAX_BUSES). The first is the main one, which is stereo or mono,
    /// and the others are mono.
    pub inputs: &'static [Bus],
    /// Likewise.
    pub outputs: &'static [Bus],
    /// The names of the groups of parameters.
    pub groups: &'static [&'static str],
    /// Makes one plugin.
    pub create: fn() -> Arc<dyn Product>,
}

impl Descriptor {
    /// An effect with only the main buses. Set the other fields afterwards.
    pub const fn new(
        name: &'static str,
        clap_id: &'static CStr,
        vst3_class: [u32; 4],
        create: fn() -> Arc<dyn Product>,
    ) -> Self {
        Self {
            name,
            vendor: name,
            version: "",
            description: "",
            clap_id,
            clap_features: &[c"audio-effect"],
            vst3_class,
            vst3_categories: "Fx",
            inputs: const { &[Bus::on("Input")] },
            outputs: const { &[Bus::on("Output")] },
            groups: &[],
            create,
        }
    }
}

/// An audio bus.
#[derive(Clone, Copy, Debug)]
pub struct Bus {
    pub(crate) name: &'static str,
    pub(crate) is_on_by_default: bool,
}

impl Bus {
    /// One that is on from the start. Some VST3 hosts cannot turn a bus on.
    pub const fn on(name: &'static str) -> Self {
        Self {
            name,
            is_on_by_default: true,
        }
    }

    /// One that a VST3 host turns on when it needs it.
    pub const fn off(name: &'static str) -> Self {
        Self {
            name,
            is_on_by_default: false,
        }
    }
}
