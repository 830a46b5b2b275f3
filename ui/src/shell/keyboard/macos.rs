//! On macOS the keys that a view ignores go on to the host, so the view may keep the focus.

use baseview::WindowContext;

pub struct Focus(WindowContext);

impl Focus {
    pub fn new(window: &WindowContext) -> Option<Self> {
        Some(Self(window.clone()))
    }

    pub fn take(&self) {
        if !self.0.has_focus() {
            _ = self.0.focus();
        }
    }

    pub fn give_back(&self) {}
}
