//! The objects that a host lends a plugin.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::slice;

use vst3::Steinberg::Linux::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper, Interface};

/// A pointer to `object` that lasts as long as it does.
pub fn pointer<I: Interface, C: Class>(object: &ComWrapper<C>) -> *mut I {
    object.as_com_ref().unwrap().as_ptr()
}

#[derive(Default)]
pub struct Stream(pub RefCell<Vec<u8>>);

impl Class for Stream {
    type Interfaces = (IBStream,);
}

impl IBStreamTrait for Stream {
    /// A few bytes at a time, as a host may.
    unsafe fn read(&self, room: *mut c_void, length: i32, count: *mut i32) -> tresult {
        let bytes = &mut *self.0.borrow_mut();
        let part: Vec<_> = bytes
            .drain(..bytes.len().min(length as usize).min(999))
            .collect();
        unsafe {
            room.cast::<u8>().copy_from(part.as_ptr(), part.len());
            *count = part.len() as i32;
        }
        kResultOk
    }

    unsafe fn write(&self, bytes: *mut c_void, length: i32, count: *mut i32) -> tresult {
        unsafe {
            (self.0.borrow_mut())
                .extend(slice::from_raw_parts(bytes.cast::<u8>(), length as usize));
            *count = length;
        }
        kResultOk
    }

    unsafe fn seek(&self, _: i64, _: i32, _: *mut i64) -> tresult {
        kNotImplemented
    }

    unsafe fn tell(&self, _: *mut i64) -> tresult {
        kNotImplemented
    }
}

pub struct Events(pub RefCell<Vec<Event>>);

impl Class for Events {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Events {
    unsafe fn getEventCount(&self) -> i32 {
        self.0.borrow().len() as i32
    }

    unsafe fn getEvent(&self, index: i32, event: *mut Event) -> tresult {
        unsafe { *event = self.0.borrow()[index as usize] };
        kResultOk
    }

    unsafe fn addEvent(&self, event: *mut Event) -> tresult {
        self.0.borrow_mut().push(unsafe { *event });
        kResultOk
    }
}

struct Queue {
    id: Cell<u32>,
    points: RefCell<Vec<(i32, f64)>>,
}

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> u32 {
        self.id.get()
    }

    unsafe fn getPointCount(&self) -> i32 {
        self.points.borrow().len() as i32
    }

    unsafe fn getPoint(&self, index: i32, frame: *mut i32, value: *mut f64) -> tresult {
        unsafe { (*frame, *value) = self.points.borrow()[index as usize] };
        kResultOk
    }

    unsafe fn addPoint(&self, frame: i32, value: f64, _: *mut i32) -> tresult {
        self.points.borrow_mut().push((frame, value));
        kResultOk
    }
}

/// It has spare queues, so that a plugin can add one without an allocation.
pub struct Changes {
    queues: Vec<ComWrapper<Queue>>,
    used: Cell<usize>,
}

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl Changes {
    pub fn of(points: &[(u32, i32, f64)]) -> ComWrapper<Self> {
        let queue = |_| {
            ComWrapper::new(Queue {
                id: Cell::new(0),
                points: Vec::with_capacity(8).into(),
            })
        };
        let changes = Self {
            queues: (0..300).map(queue).collect(),
            used: Cell::new(0),
        };
        for (id, frame, share) in points {
            changes
                .queue(*id)
                .points
                .borrow_mut()
                .push((*frame, *share));
        }
        ComWrapper::new(changes)
    }

    /// Each parameter's id and its first value.
    pub fn values(&self) -> Vec<(u32, f64)> {
        let first = |queue: &ComWrapper<Queue>| {
            let (_, share) = queue.points.borrow()[0];
            (queue.id.get(), share)
        };
        self.queues[..self.used.get()].iter().map(first).collect()
    }

    fn queue(&self, id: u32) -> &ComWrapper<Queue> {
        let used = self.used.get();
        if let Some(queue) = self.queues[..used]
            .iter()
            .find(|queue| queue.id.get() == id)
        {
            return queue;
        }
        self.used.set(used + 1);
        self.queues[used].id.set(id);
        &self.queues[used]
    }
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> i32 {
        self.used.get() as i32
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        pointer(&self.queues[index as usize])
    }

    unsafe fn addParameterData(&self, id: *const u32, _: *mut i32) -> *mut IParamValueQueue {
        pointer(self.queue(unsafe { *id }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Begin(u32),
    Edit(u32, f64),
    End(u32),
    Restart(i32),
    Dirty,
}

#[derive(Default)]
pub struct Handler(pub RefCell<Vec<Call>>);

impl Class for Handler {
    type Interfaces = (IComponentHandler, IComponentHandler2);
}

impl Handler {
    fn note(&self, call: Call) -> tresult {
        self.0.borrow_mut().push(call);
        kResultOk
    }
}

impl IComponentHandlerTrait for Handler {
    unsafe fn beginEdit(&self, id: u32) -> tresult {
        self.note(Call::Begin(id))
    }

    unsafe fn performEdit(&self, id: u32, value: f64) -> tresult {
        self.note(Call::Edit(id, value))
    }

    unsafe fn endEdit(&self, id: u32) -> tresult {
        self.note(Call::End(id))
    }

    unsafe fn restartComponent(&self, flags: i32) -> tresult {
        self.note(Call::Restart(flags))
    }
}

impl IComponentHandler2Trait for Handler {
    unsafe fn setDirty(&self, _: TBool) -> tresult {
        self.note(Call::Dirty)
    }

    unsafe fn requestOpenEditor(&self, _: FIDString) -> tresult {
        kNotImplemented
    }

    unsafe fn startGroupEdit(&self) -> tresult {
        kNotImplemented
    }

    unsafe fn finishGroupEdit(&self) -> tresult {
        kNotImplemented
    }
}

/// The frame round a view, with a Linux host's run loop.
#[derive(Default)]
pub struct Frame {
    pub timer: RefCell<Option<ComPtr<ITimerHandler>>>,
    /// The last that the plugin asked for.
    pub size: Cell<[u32; 2]>,
    /// Some hosts agree to a size and never call `onSize`.
    pub skips_on_size: Cell<bool>,
}

impl Class for Frame {
    type Interfaces = (IPlugFrame, IRunLoop);
}

impl Frame {
    pub fn tick(&self) {
        let timer = self.timer.borrow().clone().unwrap();
        unsafe { timer.onTimer() };
    }
}

impl IPlugFrameTrait for Frame {
    unsafe fn resizeView(&self, view: *mut IPlugView, size: *mut ViewRect) -> tresult {
        unsafe {
            self.size.set([(*size).right as u32, (*size).bottom as u32]);
            if self.skips_on_size.get() {
                return kResultOk;
            }
            ComRef::from_raw(view).unwrap().onSize(size)
        }
    }
}

impl IRunLoopTrait for Frame {
    unsafe fn registerEventHandler(&self, _: *mut IEventHandler, _: i32) -> tresult {
        kNotImplemented
    }

    unsafe fn unregisterEventHandler(&self, _: *mut IEventHandler) -> tresult {
        kNotImplemented
    }

    unsafe fn registerTimer(&self, timer: *mut ITimerHandler, _: u64) -> tresult {
        let timer = unsafe { ComRef::from_raw(timer) };
        self.timer.replace(timer.map(|timer| timer.to_com_ptr()));
        kResultOk
    }

    unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
        self.timer.take();
        kResultOk
    }
}
