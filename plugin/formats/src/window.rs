//! The editor inside a host's window, for either format.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::rc::Rc;
use std::sync::Arc;

use baseview::dpi::{LogicalSize, NativeSize};
use baseview::host::{HostCallbacks, HostMainThreadCaller};
use baseview::{HandlerError, WindowSettings, WindowSize};
use keyboard_types::KeyboardEvent;
use raw_window_handle::{RawWindowHandle, WindowHandle};

use crate::guard::Guarded;
use crate::{Editor, EditorHost, EditorWindow};

/// No screen is larger, in logical pixels.
const MAX_SIDE: u32 = 8_192;

/// In the system's own unit: points on macOS, and pixels elsewhere.
pub type Size = [u32; 2];

/// Asks the host for another size, and says whether it agreed.
pub type AskHost = Rc<dyn Fn(Size) -> bool>;

/// Lives on the main thread. It has a size whether it is open or not.
pub struct Window {
    sizing: Rc<Sizing>,
    open: RefCell<Option<Rc<Open>>>,
    /// Dropped last, so that the editor is never the one to drop the product, unguarded.
    product: Arc<Guarded>,
}

struct Open {
    editor: Box<dyn EditorWindow>,
    ask_host: AskHost,
}

impl Open {
    fn size(&self) -> Size {
        native(self.editor.window().size())
    }

    fn resize(&self, [width, height]: Size) {
        if self.size() != [width, height] {
            // A window that has died has no size to change.
            _ = self.editor.window().resize(NativeSize::new(width, height));
        }
    }
}

impl Window {
    /// `None` if the product has no editor.
    pub fn new(product: &Arc<Guarded>) -> Option<Self> {
        let sizing = Sizing {
            editor: product.call(|product| product.editor())??,
            host_scale: Cell::new(None),
            system_scale: Cell::new(None),
        };
        Some(Self {
            product: product.clone(),
            sizing: Rc::new(sizing),
            open: RefCell::default(),
        })
    }

    /// A host may call back while the window is in use, so it is not left borrowed.
    fn opened(&self) -> Option<Rc<Open>> {
        self.open.borrow().clone()
    }

    /// Does `work` if the window is open.
    fn with_open<T>(&self, work: impl FnOnce(&Open) -> T) -> Option<T> {
        self.product
            .call(|_| self.opened().map(|open| work(&open)))?
    }

    pub fn size(&self) -> Option<Size> {
        let size = self.with_open(Open::size);
        size.or_else(|| self.product.call(|_| self.sizing.saved()))
    }

    /// The nearest size that the editor can have.
    pub fn adjust(&self, size: Size) -> Option<Size> {
        self.product.call(|_| self.sizing.adjust(size))
    }

    /// Takes a size from the host.
    pub fn resize(&self, size: Size) {
        let Some(size) = self.adjust(size) else {
            return;
        };
        self.product.call(|_| self.sizing.remember(size));
        self.with_open(|open| open.resize(size));
    }

    /// Takes the host's scale, which comes before the system's, and says whether it is used.
    pub fn set_scale(&self, scale: f64) -> bool {
        if NativeSize::<u32>::IS_LOGICAL || !(0.25..=8.0).contains(&scale) {
            return false;
        }
        self.sizing.host_scale.set(Some(scale));
        self.with_open(|open| {
            let size = self.sizing.saved();
            // Some hosts agree to a size and never pass it back.
            if size != open.size() && (open.ask_host)(size) {
                open.resize(size);
            }
        });
        self.sizing.scale() == scale
    }

    /// Opens and shows it, and says whether it could.
    ///
    /// # Safety
    /// `parent` is an X11 window, an `NSView` or an `HWND`, which stays until [`close`](Self::close).
    #[expect(unsafe_code, reason = "a host gives its window as a bare handle")]
    pub unsafe fn open(
        &self,
        parent: *mut c_void,
        host: Arc<dyn EditorHost>,
        ask_host: AskHost,
    ) -> bool {
        self.close();
        let Some(parent) = handle_of(parent) else {
            return false;
        };
        // SAFETY: the caller vouches for it.
        let parent = unsafe { WindowHandle::borrow_raw(parent) };
        self.product.call(|_| self.open_in(parent, host, ask_host));
        self.show(true)
    }

    fn open_in(&self, parent: WindowHandle<'_>, host: Arc<dyn EditorHost>, ask_host: AskHost) {
        let sizing = &self.sizing;
        let promised = sizing.saved();
        let settings = WindowSettings::new()
            .with_title(self.product.descriptor.name)
            .with_parent(&parent)
            .with_size(sizing.for_settings(sizing.saved_logical()))
            .with_min_size::<baseview::dpi::Size>(sizing.for_settings(sizing.editor.min_size()))
            .with_resizable(true);
        let resizer = Resizer {
            product: self.product.clone(),
            sizing: sizing.clone(),
            ask_host: ask_host.clone(),
        };
        let callbacks = baseview::host::Host::new()
            .with_main_thread(Waker(host.clone()))
            .with_callbacks(resizer);
        let editor = match sizing.editor.open(settings, callbacks, host) {
            Ok(editor) => editor,
            Err(error) => {
                let name = self.product.descriptor.name;
                let text = format!("{name} could not open its window: {error}");
                return self.product.report(text);
            }
        };
        let system_scale = editor.window().size().scale_factor;
        sizing.system_scale.set(Some(system_scale));
        let open = Rc::new(Open { editor, ask_host });
        self.open.replace(Some(open.clone()));

        // The host asked for the size before the system's scale was known.
        let size = sizing.saved();
        open.resize(size);
        if size != promised {
            (open.ask_host)(size);
        }
    }

    pub fn show(&self, is_shown: bool) -> bool {
        let result = self.with_open(|open| {
            let window = open.editor.window();
            if is_shown {
                window.show()
            } else {
                window.hide()
            }
        });
        matches!(result, Some(Ok(())))
    }

    /// Says whether the editor took the key. If not, it is the host's.
    pub fn offer_key(&self, event: KeyboardEvent) -> bool {
        self.with_open(|open| open.editor.offer_key(event)) == Some(true)
    }

    pub fn close(&self) {
        // baseview passes on a panic of the window's thread when the window is dropped.
        self.product.call(|_| drop(self.open.take()));
    }

    /// Does what the window's thread has left for the main one.
    pub fn serve(&self) {
        self.with_open(|open| open.editor.window().host_main_thread_callback());
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.close();
    }
}

/// Converts between the editor's logical pixels and the system's unit. The editor fills any
/// window, so a scale decides nothing but the size.
struct Sizing {
    editor: Box<dyn Editor>,
    host_scale: Cell<Option<f64>>,
    /// Known once the window has been open.
    system_scale: Cell<Option<f64>>,
}

impl Sizing {
    fn scale(&self) -> f64 {
        match (self.host_scale.get(), self.system_scale.get()) {
            // Cubase 10 on Windows sends only whole numbers.
            (Some(host), Some(system)) if cfg!(windows) && is_rounded(host, system) => system,
            (host, system) => host.or(system).unwrap_or(1.0),
        }
    }

    fn native(&self, logical: [u32; 2]) -> Size {
        let size = NativeSize::from_size(LogicalSize::<u32>::from(logical).into(), self.scale());
        [size.width, size.height]
    }

    /// With no scale from the host, baseview applies the system's.
    fn for_settings(&self, logical: [u32; 2]) -> baseview::dpi::Size {
        if self.host_scale.get().is_none() {
            return LogicalSize::<u32>::from(logical).into();
        }
        let [width, height] = self.native(logical);
        NativeSize::new(width, height).into()
    }

    fn saved_logical(&self) -> [u32; 2] {
        clamp(self.editor.size(), self.editor.min_size(), [MAX_SIDE; 2])
    }

    fn saved(&self) -> Size {
        self.native(self.saved_logical())
    }

    fn adjust(&self, size: Size) -> Size {
        let least = self.native(self.editor.min_size());
        clamp(size, least, self.native([MAX_SIDE; 2]))
    }

    /// A size that has not changed is left out, so that opening the editor changes no state.
    fn remember(&self, [width, height]: Size) {
        if [width, height] != self.saved() {
            let logical = NativeSize::new(width, height).to_logical(self.scale());
            self.editor.remember_size([logical.width, logical.height]);
        }
    }
}

fn is_rounded(host_scale: f64, system_scale: f64) -> bool {
    host_scale == system_scale.floor() || host_scale == system_scale.ceil()
}

fn clamp(size: [u32; 2], least: [u32; 2], most: [u32; 2]) -> [u32; 2] {
    [0, 1].map(|side| size[side].clamp(least[side], most[side]))
}

fn native(size: WindowSize) -> Size {
    let size = size.to_native_size();
    [size.width, size.height]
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

/// Tells the host that the window has resized itself.
struct Resizer {
    product: Arc<Guarded>,
    sizing: Rc<Sizing>,
    ask_host: AskHost,
}

impl HostCallbacks for Resizer {
    fn request_resize(&mut self, size: WindowSize) -> Result<(), HandlerError> {
        let known_scale = self.sizing.system_scale.replace(Some(size.scale_factor));
        // The window has moved to another screen, for which the host has given no scale yet.
        if known_scale.is_some_and(|known| known != size.scale_factor) {
            self.sizing.host_scale.set(None);
        }
        let size = native(size);
        if !(self.ask_host)(size) {
            return Err(std::io::Error::other("the host keeps its size").into());
        }
        self.product.call(|_| self.sizing.remember(size));
        Ok(())
    }

    fn destroyed(&mut self) {}
}
