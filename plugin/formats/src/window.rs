//! The editor inside a host's window, for either format.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::rc::Rc;
use std::sync::Arc;

use baseview::dpi::{LogicalSize, NativeSize};
use baseview::host::{HostCallbacks, HostMainThreadCaller};
use baseview::{HandlerError, WindowSettings, WindowSize};
use raw_window_handle::{RawWindowHandle, WindowHandle};

use crate::{Editor, EditorHost, EditorWindow};

/// No screen is larger, in logical pixels.
const MAX_SIDE: u16 = 8_192;

/// In the system's own unit: points on macOS, and pixels elsewhere.
pub type Size = [u32; 2];

/// Lives on the main thread. It has a size whether it is open or not.
pub struct Window {
    editor: Rc<dyn Editor>,
    scale: Cell<f64>,
    open: RefCell<Option<Rc<dyn EditorWindow>>>,
}

impl Window {
    pub fn new(editor: Box<dyn Editor>) -> Self {
        Self {
            editor: editor.into(),
            scale: Cell::new(1.0),
            open: RefCell::default(),
        }
    }

    /// A host may call back while the window is in use, so it is not left borrowed.
    fn window(&self) -> Option<Rc<dyn EditorWindow>> {
        self.open.borrow().clone()
    }

    fn native(&self, logical: [u32; 2]) -> Size {
        let scale = self.window().map(|open| open.window().size().scale_factor);
        let size = LogicalSize::<u32>::from(logical).into();
        let size = NativeSize::from_size(size, scale.unwrap_or(self.scale.get()));
        [size.width, size.height]
    }

    pub fn size(&self) -> Size {
        let size = self.window().map(|open| native(open.window().size()));
        size.unwrap_or_else(|| self.native(saved_size(&*self.editor)))
    }

    /// The nearest size that the editor can have.
    pub fn adjust(&self, size: Size) -> Size {
        let [least, most] =
            [self.editor.min_size(), [MAX_SIDE.into(); 2]].map(|limit| self.native(limit));
        [0, 1].map(|side| size[side].clamp(least[side], most[side]))
    }

    pub fn resize(&self, size: Size) {
        let [width, height] = self.adjust(size);
        if [width, height] == self.size() {
            return;
        }
        let (size, window) = (NativeSize::new(width, height), self.window());
        let scale = window
            .as_ref()
            .map(|open| open.window().size().scale_factor);
        remember(
            &*self.editor,
            size.to_logical(scale.unwrap_or(self.scale.get())),
        );
        if let Some(window) = window {
            _ = window.window().resize(size);
        }
    }

    /// Takes the host's idea of the screen's scale. The system's own comes first.
    pub fn set_scale(&self, scale: f64) -> bool {
        let is_used = !cfg!(target_os = "macos") && (0.25..=8.0).contains(&scale);
        if is_used {
            self.scale.set(scale);
            if let Some(window) = self.window() {
                _ = window.window().suggest_fallback_scale_factor(scale);
            }
        }
        is_used
    }

    /// Opens it. `resize` asks the host for another size, and says whether it agreed.
    ///
    /// # Safety
    /// `parent` is an X11 window, an `NSView` or an `HWND`, which stays until [`close`](Self::close).
    #[expect(unsafe_code, reason = "a host gives its window as a bare handle")]
    pub unsafe fn open(
        &self,
        parent: *mut c_void,
        host: Arc<dyn EditorHost>,
        resize: Rc<dyn Fn(Size) -> bool>,
    ) -> Option<()> {
        self.close();
        // SAFETY: the caller vouches for it.
        let parent = unsafe { WindowHandle::borrow_raw(handle_of(parent)?) };
        let promised = self.size();
        let settings = WindowSettings::new()
            .with_parent(&parent)
            .with_size(LogicalSize::<u32>::from(saved_size(&*self.editor)))
            .with_min_size::<LogicalSize<u32>>(LogicalSize::from(self.editor.min_size()))
            .with_resizable(true)
            .with_fallback_scale_factor(self.scale.get());
        let callbacks = baseview::host::Host::new()
            .with_main_thread(Waker(host.clone()))
            .with_callbacks(Resizer(self.editor.clone(), resize.clone()));
        let window = self.editor.open(settings, callbacks, host).ok()?;
        *self.open.borrow_mut() = Some(window.into());
        if self.size() != promised {
            resize(self.size());
        }
        self.show(true).then_some(())
    }

    pub fn show(&self, is_shown: bool) -> bool {
        self.window().is_some_and(|window| match is_shown {
            true => window.window().show().is_ok(),
            false => window.window().hide().is_ok(),
        })
    }

    pub fn close(&self) {
        drop(self.open.take());
    }

    /// Does what the window's thread has left for the main one.
    pub fn serve(&self) {
        if let Some(window) = self.window() {
            window.window().host_main_thread_callback();
        }
    }
}

fn native(size: WindowSize) -> Size {
    let size = size.to_native_size();
    [size.width, size.height]
}

fn saved_size(editor: &dyn Editor) -> [u32; 2] {
    let size = editor.size();
    [0, 1].map(|side| size[side].clamp(editor.min_size()[side], MAX_SIDE.into()))
}

/// A size that has not changed is left out, so that opening the editor changes no state.
fn remember(editor: &dyn Editor, size: LogicalSize<u32>) {
    let size = [size.width, size.height];
    if size != saved_size(editor) {
        editor.remember_size(size.map(|side| side.min(MAX_SIDE.into())));
    }
}

fn handle_of(parent: *mut c_void) -> Option<RawWindowHandle> {
    use raw_window_handle::{AppKitWindowHandle, Win32WindowHandle, XcbWindowHandle};
    Some(match std::env::consts::OS {
        "macos" => AppKitWindowHandle::new(std::ptr::NonNull::new(parent)?).into(),
        "windows" => Win32WindowHandle::new((parent as isize).try_into().ok()?).into(),
        _ => XcbWindowHandle::new((parent as usize as u32).try_into().ok()?).into(),
    })
}

struct Waker(Arc<dyn EditorHost>);

impl HostMainThreadCaller for Waker {
    fn call_main_thread(&mut self) {
        self.0.wake();
    }
}

struct Resizer(Rc<dyn Editor>, Rc<dyn Fn(Size) -> bool>);

impl HostCallbacks for Resizer {
    fn request_resize(&mut self, size: WindowSize) -> Result<(), HandlerError> {
        if !self.1(native(size)) {
            return Err(std::io::Error::other("the host keeps its size").into());
        }
        remember(&*self.0, size.logical.cast());
        Ok(())
    }

    fn destroyed(&mut self) {}
}
