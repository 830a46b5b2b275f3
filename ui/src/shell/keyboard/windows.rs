//! Borrows the focus from a host on Windows.
#![allow(
    unsafe_code,
    reason = "baseview can take the focus, but not give it back"
)]

use std::cell::Cell;

use baseview::WindowContext;
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{GetFocus, SetFocus};

pub struct Focus {
    window: WindowContext,
    /// The window that had the focus before this one, or null.
    lender: Cell<HWND>,
}

impl Focus {
    pub fn new(window: &WindowContext) -> Option<Self> {
        Some(Self {
            window: window.clone(),
            lender: Cell::new(std::ptr::null_mut()),
        })
    }

    pub fn take(&self) {
        if !self.window.has_focus() {
            // SAFETY: It has no preconditions.
            self.lender.set(unsafe { GetFocus() });
            _ = self.window.focus();
        }
    }

    pub fn give_back(&self) {
        let lender = self.lender.replace(std::ptr::null_mut());
        if self.window.has_focus() && !lender.is_null() {
            // SAFETY: Windows checks the handle, and refuses one whose window has gone.
            unsafe { SetFocus(lender) };
        }
    }
}
