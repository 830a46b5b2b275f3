//! The built pedal in the small VST3 host.
#![expect(unsafe_code, reason = "it loads a library")]

use std::sync::LazyLock;

use libloading::Library;
use stomprack_plugin::State;
use stomprack_plugin::testing::clap_path;
use vst3::ComPtr;
use vst3::Steinberg::IPluginFactory;

use crate::vst3_host::Vst3;

/// Projects know the plugin by this, so it is spelt out and not imported.
const CLASS: [u32; 4] = [0x5374_6F6D, 0x7072_6163, 0x6B50_6564, 0x616C_0001];

impl Vst3 {
    pub fn inactive(state: &State) -> Self {
        // SAFETY: it is this project's own library, which has both formats.
        static LIBRARY: LazyLock<Library> =
            LazyLock::new(|| unsafe { Library::new(clap_path()) }.unwrap());
        type Entry = extern "system" fn() -> *mut IPluginFactory;
        // SAFETY: that is the entry point's type, and it gives a reference to keep.
        let factory = unsafe {
            let entry = LIBRARY.get::<Entry>(b"GetPluginFactory").unwrap();
            ComPtr::from_raw(entry()).unwrap()
        };
        let host = Self::new(&factory, CLASS).unwrap();
        assert!(host.load(&state.to_bytes()));
        host
    }

    /// Live at 48 kHz, with every bus on.
    pub fn playing(state: &State) -> Self {
        let host = Self::inactive(state);
        host.start();
        host
    }

    pub fn state(&self) -> State {
        State::read(&self.save()[..]).unwrap()
    }
}
