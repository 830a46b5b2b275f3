//! The editor's window. A host uses it on its main thread alone.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::ptr;
use std::rc::Rc;
use std::sync::Arc;

use vst3::Steinberg::Linux::{IRunLoop, IRunLoopTrait, ITimerHandler, ITimerHandlerTrait};
use vst3::Steinberg::{
    FIDString, IPlugFrame, IPlugFrameTrait, IPlugView, IPlugViewContentScaleSupport,
    IPlugViewContentScaleSupportTrait, IPlugViewTrait, TBool, ViewRect, kInvalidArgument,
    kResultFalse, kResultOk, tresult,
};
use vst3::{Class, ComPtr, ComRef, ComWrapper};

use super::host::Host;
use super::{Plugin, answer, give};
use crate::window::{Size, Window};
use crate::{EditorHost, Report};

const TIMER_MILLISECONDS: u64 = 16;

/// On X11 these calls are from another thread and only queue, and the host's timer does the rest.
impl EditorHost for Host {
    fn wake(&self) {
        self.catch_up();
    }

    fn note_change(&self, edit: Option<Report>) {
        edit.into_iter().for_each(|edit| self.queue(edit));
        self.catch_up();
    }
}

struct View {
    window: Rc<Window>,
    host: Arc<Host>,
    /// This object, as the host knows it.
    this: Cell<*mut IPlugView>,
    frame: Rc<RefCell<Option<ComPtr<IPlugFrame>>>>,
    timer: Cell<Option<(ComPtr<IRunLoop>, ComPtr<ITimerHandler>)>>,
}

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

struct Timer(Rc<Window>, Arc<Host>);

impl Class for Timer {
    type Interfaces = (ITimerHandler,);
}

impl ITimerHandlerTrait for Timer {
    unsafe fn onTimer(&self) {
        self.0.serve();
        self.1.catch_up();
    }
}

pub fn create(plugin: &Plugin) -> *mut IPlugView {
    let Some(editor) = plugin.product.editor() else {
        return ptr::null_mut();
    };
    let view = ComWrapper::new(View {
        window: Rc::new(Window::new(editor)),
        host: plugin.host.clone(),
        this: Cell::new(ptr::null_mut()),
        frame: Rc::default(),
        timer: Cell::new(None),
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
    fn start_timer(&self) -> Option<()> {
        let run_loop = self.frame.borrow().as_ref()?.cast::<IRunLoop>()?;
        let timer = ComWrapper::new(Timer(self.window.clone(), self.host.clone())).to_com_ptr()?;
        // SAFETY: the host's object, and a timer that is kept until it is unregistered.
        unsafe { run_loop.registerTimer(timer.as_ptr(), TIMER_MILLISECONDS) };
        self.timer.set(Some((run_loop, timer)));
        Some(())
    }

    fn close(&self) {
        if let Some((run_loop, timer)) = self.timer.take() {
            // SAFETY: the host's object.
            unsafe { run_loop.unregisterTimer(timer.as_ptr()) };
        }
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
        let (frame, this) = (self.frame.clone(), self.this.get());
        let resize = Rc::new(move |size| {
            let frame = frame.borrow().clone();
            // SAFETY: the host's object. The view closes the window, which owns this, as it goes.
            frame.is_some_and(|it| unsafe { it.resizeView(this, &mut rect_of(size)) } == kResultOk)
        });
        // SAFETY: the host's pointers. It keeps its window until it calls `removed`.
        let is_open = unsafe {
            self.isPlatformTypeSupported(kind) == kResultOk
                && (self.window.open(parent, self.host.clone(), resize)).is_some()
        };
        if is_open {
            self.start_timer();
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

    unsafe fn onKeyDown(&self, _: u16, _: i16, _: i16) -> tresult {
        kResultFalse
    }

    unsafe fn onKeyUp(&self, _: u16, _: i16, _: i16) -> tresult {
        kResultFalse
    }

    unsafe fn getSize(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the host's pointer.
        unsafe { give(rect, Some(rect_of(self.window.size()))) }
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
        let [width, height] = self.window.adjust(size_of(rect));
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
