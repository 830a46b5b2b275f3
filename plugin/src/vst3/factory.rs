//! The library's entry points, and the factory that they lead to.

use std::ffi::c_void;
use std::ptr;

use vst3::Steinberg::PClassInfo_::ClassCardinality_::kManyInstances;
use vst3::Steinberg::PFactoryInfo_::FactoryFlags_::kUnicode;
use vst3::Steinberg::{
    FIDString, FUnknown, IPluginFactory, IPluginFactory2Trait, IPluginFactory3,
    IPluginFactory3Trait, IPluginFactoryTrait, PClassInfo, PClassInfo2, PClassInfoW, PFactoryInfo,
    TUID, kInvalidArgument, kNoInterface, kResultOk, tresult,
};
use vst3::{Class, ComPtr, ComWrapper};

use super::strings::{narrow, wide};
use super::{CLASS_ID, Plugin, give};
use crate::{NAME, VERSION};

const CATEGORY: &str = "Audio Module Class";
const SUBCATEGORIES: &str = "Fx|Guitar|Distortion";
const SDK: &str = "VST 3.8.0";

struct Factory;

impl Class for Factory {
    type Interfaces = (IPluginFactory3,);
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, place: *mut PFactoryInfo) -> tresult {
        let info = PFactoryInfo {
            vendor: narrow(NAME),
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
            cid: CLASS_ID,
            cardinality: kManyInstances as i32,
            category: narrow(CATEGORY),
            name: narrow(NAME),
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
            if class.cast::<TUID>().as_ref() != Some(&CLASS_ID) {
                return kNoInterface;
            }
            let Some(plugin) = ComWrapper::new(Plugin::new()).to_com_ptr::<FUnknown>() else {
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
            cid: CLASS_ID,
            cardinality: kManyInstances as i32,
            category: narrow(CATEGORY),
            name: narrow(NAME),
            classFlags: 0,
            subCategories: narrow(SUBCATEGORIES),
            vendor: narrow(NAME),
            version: narrow(VERSION),
            sdkVersion: narrow(SDK),
        };
        // SAFETY: the host's pointer.
        unsafe { give(place, (index == 0).then_some(info)) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: i32, place: *mut PClassInfoW) -> tresult {
        let info = PClassInfoW {
            cid: CLASS_ID,
            cardinality: kManyInstances as i32,
            category: narrow(CATEGORY),
            name: wide(NAME),
            classFlags: 0,
            subCategories: narrow(SUBCATEGORIES),
            vendor: wide(NAME),
            version: wide(VERSION),
            sdkVersion: wide(SDK),
        };
        // SAFETY: the host's pointer.
        unsafe { give(place, (index == 0).then_some(info)) }
    }

    unsafe fn setHostContext(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }
}

#[unsafe(no_mangle)]
extern "system" fn GetPluginFactory() -> *mut IPluginFactory {
    let factory = ComWrapper::new(Factory).to_com_ptr();
    factory.map_or(ptr::null_mut(), ComPtr::into_raw)
}

/// Hosts call these as they load and unload the library, which has nothing to set up.
macro_rules! entry_points {
    ($enter:ident($($handle:ty)?), $exit:ident) => {
        #[unsafe(no_mangle)]
        extern "system" fn $enter($(_: $handle)?) -> bool {
            true
        }

        #[unsafe(no_mangle)]
        extern "system" fn $exit() -> bool {
            true
        }
    };
}

#[cfg(all(unix, not(target_os = "macos")))]
entry_points!(ModuleEntry(*mut c_void), ModuleExit);
#[cfg(target_os = "macos")]
entry_points!(bundleEntry(*mut c_void), bundleExit);
#[cfg(windows)]
entry_points!(InitDll(), ExitDll);
