//! Starts pedals, and makes their engines and delay memory: at once offline, and in a pool live.

mod background;
mod inline;
mod pool;
mod waiting;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::thread;
use std::time::Duration;

use stomprack_dsp::Loader;
use stomprack_dsp::graph::Memory;
use stomprack_pedal::{Config, Pedal, Role};

use super::Library;
use background::BackgroundLoader;
use inline::InlineLoader;
use waiting::WaitingLoader;

impl Library {
    /// A pedal with this library's lists, the factory presets and the power-on patch. Give it one of
    /// this library's loaders, and [`Memory::on_demand`].
    pub fn new_pedal(&self, role: Role, memory: Memory, loader: Box<dyn Loader>) -> Pedal {
        let mut config = Config::new(role, memory, loader);
        config.catalogue = self.catalogue();
        let mut pedal = Pedal::new(config);
        let factory = crate::patch::factory_bank();
        pedal.presets_mut().copy_from_slice(&factory);
        pedal
    }

    /// A loader that does the work when asked, so that a render repeats to the bit. It allocates.
    pub fn inline_loader(&self) -> Box<dyn Loader> {
        Box::new(InlineLoader::new(self.clone()))
    }

    /// A loader for the audio thread. All of them share a few threads, which sleep until there is
    /// work, and end before the drop of the last loader returns. Where no thread can be started, it
    /// does the work when asked.
    pub fn background_loader(&self) -> Box<dyn Loader> {
        match BackgroundLoader::new(self.clone()) {
            Some(loader) => Box::new(loader),
            None => self.inline_loader(),
        }
    }

    /// A [background loader](Self::background_loader) that the audio thread waits for while
    /// `is_offline` is true, so that a host's bounce repeats to the bit.
    pub fn waiting_loader(&self, is_offline: Arc<AtomicBool>) -> Box<dyn Loader> {
        match BackgroundLoader::new(self.clone()) {
            Some(loader) => Box::new(WaitingLoader::new(loader, is_offline)),
            None => self.inline_loader(),
        }
    }
}

/// Returns once `pedal` has all that its patch needs for the first frame. Keep it off the audio thread.
///
/// It has no time limit, since a loader answers every request. What could not be made is told as an
/// [`Event`](stomprack_pedal::Event) when the pedal plays.
pub fn wait_until_ready(pedal: &mut Pedal) {
    while !pedal.prepare() {
        thread::sleep(Duration::from_millis(1));
    }
}
