//! The editor's window. A host uses it on its main thread alone.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::ptr;
use std::rc::Rc;
use std::sync::Arc;

use keyboard_types::KeyState;
use vst3::Steinberg::Linux::IRunLoop;
use vst3::Steinberg::{
    FIDString, IPlugFrame, IPlugFrameTrait, IPlugView, IPlugViewContentScaleSupport,
    IPlugViewContentScaleSupportTrait, IPlugViewTrait, TBool, ViewRect, kInvalidArgument,
    kResultFalse, kResultOk, tresult,
};
use vst3::{Class, ComPtr, ComRef, ComWrapper};

use super::host::Host;
use super::timer::Timer;
use super::{Plugin, answer, give, keys};
use crate::window::{Size, Window};
use crate::{EditorHost, Report};

const TIMER_MILLISECONDS: u64 = 16;

/// On X11 these calls are from another thread and only queue, and the host's timer does the rest.
impl EditorHost for Host {
    fn wake(&self) {
        self.catch_up();
    }

    fn note_change(&self, edit: Option<Report>) {
        if let Some(edit) = edit {
            self.queue(edit);
        }
        self.catch_up();
    }
}

struct View {
    window: Rc<Window>,
    host: Arc<Host>,
    /// This object, as the host knows it.
    this: Cell<*mut IPlugView>,
    frame: Rc<RefCell<Option<ComPtr<IPlugFrame>>>>,
    timer: Cell<Option<Timer>>,
    /// For a host whose frame has none.
    run_loop: Option<ComPtr<IRunLoop>>,
}

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

pub fn create(plugin: &Plugin) -> *mut IPlugView {
    let Some(window) = Window::new(&plugin.product) else {
        return ptr::null_mut();
    };
    let view = ComWrapper::new(View {
        window: Rc::new(window),
        host: plugin.host.clone(),
        this: Cell::new(ptr::null_mut()),
        frame: Rc::default(),
        timer: Cell::new(None),
        run_loop: plugin.run_loop.clone(),
    });
    let this = view.to_com_ptr().map_or(ptr::null_mut(), ComPtr::into_raw);
    view.this.set(this);
    this
}

fn rect_of([width, height]: Size) -> ViewRect {
    ViewRect {
        left: 0,
        top: 0,
        right: width as i32,
        bottom: height as i32,
    }
}

fn size_of(rect: &ViewRect) -> Size {
    [
        rect.right.abs_diff(rect.left),
        rect.bottom.abs_diff(rect.top),
    ]
}

impl View {
    fn start_timer(&self) -> Option<Timer> {
        let of_frame = self.frame.borrow().as_ref().and_then(|frame| frame.cast());
        let run_loop = of_frame.or_else(|| self.run_loop.clone())?;
        let window = self.window.clone();
        let host = self.host.clone();
        Timer::start(run_loop, TIMER_MILLISECONDS, move || {
            window.serve();
            host.catch_up();
        })
    }

    fn offer_key(&self, state: KeyState, character: u16, code: i16, held: i16) -> tresult {
        let event = keys::event_of(state, character, code, held);
        answer(event.is_some_and(|event| self.window.offer_key(event)))
    }

    fn close(&self) {
        self.timer.set(None);
        self.window.close();
        self.host.catch_up();
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.close();
    }
}

impl IPlugViewTrait for View {
    unsafe fn isPlatformTypeSupported(&self, kind: FIDString) -> tresult {
        let ours = match std::env::consts::OS {
            "macos" => c"NSView",
            "windows" => c"HWND",
            _ => c"X11EmbedWindowID",
        };
        // SAFETY: the host's pointer.
        answer(!kind.is_null() && unsafe { CStr::from_ptr(kind) } == ours)
    }

    unsafe fn attached(&self, parent: *mut c_void, kind: FIDString) -> tresult {
        self.close();
        let frame = self.frame.clone();
        let this = self.this.get();
        let ask_host = Rc::new(move |size| {
            let Some(frame) = frame.borrow().clone() else {
                return false;
            };
            // SAFETY: the host's object. The view closes the window, which owns this, as it goes.
            unsafe { frame.resizeView(this, &mut rect_of(size)) == kResultOk }
        });
        // SAFETY: the host's pointers. It keeps its window until it calls `removed`.
        let is_open = unsafe {
            self.isPlatformTypeSupported(kind) == kResultOk
                && self.window.open(parent, self.host.clone(), ask_host)
        };
        if is_open {
            self.timer.set(self.start_timer());
        }
        answer(is_open)
    }

    unsafe fn removed(&self) -> tresult {
        self.close();
        kResultOk
    }

    unsafe fn onWheel(&self, _: f32) -> tresult {
        kResultFalse
    }

    unsafe fn onKeyDown(&self, character: u16, code: i16, held: i16) -> tresult {
        self.offer_key(KeyState::Down, character, code, held)
    }

    unsafe fn onKeyUp(&self, character: u16, code: i16, held: i16) -> tresult {
        self.offer_key(KeyState::Up, character, code, held)
    }

    unsafe fn getSize(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the host's pointer.
        unsafe { give(rect, self.window.size().map(rect_of)) }
    }

    unsafe fn onSize(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the host's pointer.
        let Some(rect) = (unsafe { rect.as_ref() }) else {
            return kInvalidArgument;
        };
        self.window.resize(size_of(rect));
        kResultOk
    }

    unsafe fn onFocus(&self, _: TBool) -> tresult {
        kResultOk
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        // SAFETY: the host's pointer.
        let frame = unsafe { ComRef::from_raw(frame) };
        self.frame.replace(frame.map(|frame| frame.to_com_ptr()));
        kResultOk
    }

    unsafe fn canResize(&self) -> tresult {
        kResultOk
    }

    unsafe fn checkSizeConstraint(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the host's pointer.
        let Some(rect) = (unsafe { rect.as_mut() }) else {
            return kInvalidArgument;
        };
        let Some([width, height]) = self.window.adjust(size_of(rect)) else {
            return kResultFalse;
        };
        rect.right = rect.left.saturating_add_unsigned(width);
        rect.bottom = rect.top.saturating_add_unsigned(height);
        kResultOk
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        answer(self.window.set_scale(scale.into()))
    }
}
