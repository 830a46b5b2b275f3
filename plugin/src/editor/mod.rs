//! The pedal's editor, for the adapters to put in a host's window.

mod backend;

use std::sync::Arc;

use stomprack_plugin_formats::{Editor, EditorHost, EditorWindow};
use stomprack_ui::baseview::{self, WindowSettings};
use stomprack_ui::{MIN_SIZE, SIZE, shell};

use crate::{Instance, Report};
use backend::EditorBackend;

/// What the editor needs of an adapter, on the editor's thread.
pub trait Host: Send + Sync + 'static {
    /// Asks for the main thread, to pass on the instance's notices.
    fn wake(&self);

    /// Parameters may have changed. `edit` says how, if the user is turning one.
    fn note_change(&self, edit: Option<Report>);
}

impl Host for Arc<dyn EditorHost> {
    fn wake(&self) {
        EditorHost::wake(&**self);
    }

    fn note_change(&self, edit: Option<Report>) {
        EditorHost::note_change(&**self, edit.map(crate::product::by_id));
    }
}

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
        let backend = Box::new(EditorBackend::new(self.instance.clone(), Arc::new(host)));
        let settings = settings.with_title(crate::product::DESCRIPTOR.name);
        let window = stomprack_ui::open(backend, library, settings, Some(callbacks))?;
        Ok(Box::new(PedalWindow(window)))
    }
}

struct PedalWindow(shell::Window);

impl EditorWindow for PedalWindow {
    fn window(&self) -> &baseview::Window {
        &self.0
    }
}
