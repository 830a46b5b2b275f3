//! What a product's editor implements, and what it may ask of the host.

use std::sync::Arc;

use baseview::WindowSettings;
use keyboard_types::KeyboardEvent;

use crate::Report;

/// A product's editor. It fills a window of any size. Sizes are in logical pixels.
pub trait Editor {
    /// The least size at which it can be read.
    fn min_size(&self) -> [u32; 2];

    /// The size that it last had, or its first.
    fn size(&self) -> [u32; 2];

    /// The user has given it another size, which the project should keep.
    fn remember_size(&self, size: [u32; 2]);

    /// Makes its window, hidden. `settings` has the title, the parent and the sizes, and `callbacks` is for
    /// [`baseview::Window::create_with_host`].
    fn open(
        &self,
        settings: WindowSettings,
        callbacks: baseview::host::Host,
        host: Arc<dyn EditorHost>,
    ) -> Result<Box<dyn EditorWindow>, baseview::Error>;
}

/// An editor's open window, on the main thread. It closes when it is dropped.
pub trait EditorWindow {
    /// For the adapter to show and resize.
    fn window(&self) -> &baseview::Window;

    /// Offers a key that the host has passed on. If this says no, the host keeps it.
    fn offer_key(&self, _event: KeyboardEvent) -> bool {
        false
    }
}

/// What an editor needs of an adapter, on the editor's thread.
pub trait EditorHost: Send + Sync + 'static {
    /// Asks for the main thread, to pass on the product's notices.
    fn wake(&self);

    /// Parameters may have changed. `edit` says how, if the user is turning one.
    fn note_change(&self, edit: Option<Report>);
}
