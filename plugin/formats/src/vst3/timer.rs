//! A timer on a Linux host's run loop, which is the only way to its main thread.

use std::rc::Rc;

use vst3::Steinberg::Linux::{IRunLoop, IRunLoopTrait, ITimerHandler, ITimerHandlerTrait};
use vst3::Steinberg::kResultOk;
use vst3::{Class, ComPtr, ComWrapper};

/// It runs until it is dropped.
pub struct Timer {
    run_loop: ComPtr<IRunLoop>,
    handler: ComPtr<ITimerHandler>,
}

impl Timer {
    /// `None` if the host refuses.
    pub fn start(
        run_loop: ComPtr<IRunLoop>,
        milliseconds: u64,
        tick: impl Fn() + 'static,
    ) -> Option<Self> {
        let handler = ComWrapper::new(Handler(Rc::new(tick))).to_com_ptr()?;
        // SAFETY: the host's object, and a handler that is kept until it is unregistered.
        let result = unsafe { run_loop.registerTimer(handler.as_ptr(), milliseconds) };
        (result == kResultOk).then(|| Self { run_loop, handler })
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // SAFETY: the host's object.
        unsafe { self.run_loop.unregisterTimer(self.handler.as_ptr()) };
    }
}

struct Handler(Rc<dyn Fn()>);

impl Class for Handler {
    type Interfaces = (ITimerHandler,);
}

impl ITimerHandlerTrait for Handler {
    unsafe fn onTimer(&self) {
        // The host may answer a tick by closing the plugin, which drops this handler.
        let tick = self.0.clone();
        tick();
    }
}
