//! The factory, which a library's entry point gives to the host.

use std::ffi::c_void;
use std::ptr;
use std::sync::Mutex;

use vst3::Steinberg::Linux::IRunLoop;
use vst3::Steinberg::PClassInfo_::ClassCardinality_::kManyInstances;
use vst3::Steinberg::PFactoryInfo_::FactoryFlags_::kUnicode;
use vst3::Steinberg::{
    FIDString, FUnknown, IPluginFactory, IPluginFactory2Trait, IPluginFactory3,
    IPluginFactory3Trait, IPluginFactoryTrait, PClassInfo, PClassInfo2, PClassInfoW, PFactoryInfo,
    TUID, kInternalError, kInvalidArgument, kNoInterface, kResultOk, tresult,
};
use vst3::{Class, ComPtr, ComRef, ComWrapper};

use super::strings::{narrow, wide};
use super::{Plugin, give};
use crate::guard::Guarded;
use crate::{Descriptor, lock};

const CATEGORY: &str = "Audio Module Class";
const SDK: &str = "VST 3.8.0";

struct Factory {
    descriptor: &'static Descriptor,
    /// On Linux a host may give one here, for use with no editor open.
    run_loop: Mutex<Option<ComPtr<IRunLoop>>>,
}

impl Factory {
    fn class_id(&self) -> TUID {
        let [a, b, c, d] = self.descriptor.vst3_class;
        vst3::uid(a, b, c, d)
    }
}

impl Class for Factory {
    type Interfaces = (IPluginFactory3,);
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, place: *mut PFactoryInfo) -> tresult {
        let info = PFactoryInfo {
            vendor: narrow(self.descriptor.vendor),
            url: narrow(""),
            email: narrow(""),
            flags: kUnicode as i32,
        };
        // SAFETY: the host's pointer.
        unsafe { give(place, Some(info)) }
    }

    unsafe fn countClasses(&self) -> i32 {
        1
    }

    unsafe fn getClassInfo(&self, index: i32, place: *mut PClassInfo) -> tresult {
        let info = PClassInfo {
            cid: self.class_id(),
            cardinality: kManyInstances as i32,
            category: narrow(CATEGORY),
            name: narrow(self.descriptor.name),
        };
        // SAFETY: the host's pointer.
        unsafe { give(place, (index == 0).then_some(info)) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        object: *mut *mut c_void,
    ) -> tresult {
        // SAFETY: the host's pointers. An id is 16 bytes.
        unsafe {
            if give(object, Some(ptr::null_mut())) != kResultOk || interface.is_null() {
                return kInvalidArgument;
            }
            if class.cast::<TUID>().as_ref() != Some(&self.class_id()) {
                return kNoInterface;
            }
            let Ok(product) = Guarded::create(self.descriptor) else {
                return kInternalError;
            };
            let plugin = Plugin::new(product, lock(&self.run_loop).clone());
            let Some(plugin) = ComWrapper::new(plugin).to_com_ptr::<FUnknown>() else {
                return kNoInterface;
            };
            let plugin = plugin.as_ptr();
            ((*(*plugin).vtbl).queryInterface)(plugin, interface.cast(), object)
        }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: i32, place: *mut PClassInfo2) -> tresult {
        let info = PClassInfo2 {
            cid: self.class_id(),
            cardinality: kManyInstances as i32,
            category: narrow(CATEGORY),
            name: narrow(self.descriptor.name),
            classFlags: 0,
            subCategories: narrow(self.descriptor.vst3_categories),
            vendor: narrow(self.descriptor.vendor),
            version: narrow(self.descriptor.version),
            sdkVersion: narrow(SDK),
        };
        // SAFETY: the host's pointer.
        unsafe { give(place, (index == 0).then_some(info)) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: i32, place: *mut PClassInfoW) -> tresult {
        let info = PClassInfoW {
            cid: self.class_id(),
            cardinality: kManyInstances as i32,
            category: narrow(CATEGORY),
            name: wide(self.descriptor.name),
            classFlags: 0,
            subCategories: narrow(self.descriptor.vst3_categories),
            vendor: wide(self.descriptor.vendor),
            version: wide(self.descriptor.version),
            sdkVersion: wide(SDK),
        };
        // SAFETY: the host's pointer.
        unsafe { give(place, (index == 0).then_some(info)) }
    }

    unsafe fn setHostContext(&self, context: *mut FUnknown) -> tresult {
        // SAFETY: the host's pointer.
        let context = unsafe { ComRef::from_raw(context) };
        *lock(&self.run_loop) = context.and_then(|context| context.cast());
        kResultOk
    }
}

/// A factory of this plugin. The caller owns one reference to it.
pub fn new_factory(descriptor: &'static Descriptor) -> *mut IPluginFactory {
    let run_loop = Mutex::default();
    let factory = ComWrapper::new(Factory {
        descriptor,
        run_loop,
    })
    .to_com_ptr();
    factory.map_or(ptr::null_mut(), ComPtr::into_raw)
}
