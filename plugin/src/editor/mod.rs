//! The pedal's editor, for the adapters to put in a host's window.

mod backend;

use std::sync::Arc;

use stomprack_plugin_formats::{Editor, EditorHost, EditorWindow};
use stomprack_ui::baseview::{self, WindowSettings};
use stomprack_ui::keyboard_types::KeyboardEvent;
use stomprack_ui::{MIN_SIZE, SIZE, shell};

use crate::Instance;
use backend::EditorBackend;

pub struct PedalEditor {
    pub instance: Arc<Instance>,
}

impl Editor for PedalEditor {
    fn min_size(&self) -> [u32; 2] {
        MIN_SIZE
    }

    fn size(&self) -> [u32; 2] {
        let saved = self.instance.window();
        saved.map_or(SIZE, |size| size.map(u32::from))
    }

    fn remember_size(&self, size: [u32; 2]) {
        let size = size.map(|side| side.try_into().unwrap_or(u16::MAX));
        self.instance.set_window(size);
    }

    fn open(
        &self,
        settings: WindowSettings,
        callbacks: baseview::host::Host,
        host: Arc<dyn EditorHost>,
    ) -> Result<Box<dyn EditorWindow>, baseview::Error> {
        let library = self.instance.library().clone();
        let backend = Box::new(EditorBackend::new(self.instance.clone(), host));
        let window = stomprack_ui::open(backend, library, settings, Some(callbacks))?;
        Ok(Box::new(PedalWindow(window)))
    }
}

struct PedalWindow(shell::Window);

impl EditorWindow for PedalWindow {
    fn window(&self) -> &baseview::Window {
        &self.0
    }

    fn offer_key(&self, event: KeyboardEvent) -> bool {
        self.0.offer_key(event)
    }
}
