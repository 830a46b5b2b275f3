//! The controller: the list of parameters and their text. Values run from 0 to 1 here.

use vst3::ComRef;
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::{
    kCanAutomate, kIsBypass, kIsHidden, kIsList, kIsProgramChange, kIsReadOnly,
};
use vst3::Steinberg::Vst::{
    IComponentHandler, IEditControllerTrait, ParameterInfo, String128, TChar, kRootUnitId,
};
use vst3::Steinberg::{FIDString, IBStream, IPlugView, kInvalidArgument, kResultOk, tresult};

use super::host::WAKE_ID;
use super::midi::Carrier;
use super::strings::{from_wide, wide};
use super::{Plugin, give, units};
use crate::{Role, lock};

fn hidden(id: u32, name: &str, default: f64, flags: i32) -> ParameterInfo {
    ParameterInfo {
        id,
        title: wide(name),
        shortTitle: wide(name),
        units: wide(""),
        stepCount: 0,
        defaultNormalizedValue: default,
        unitId: kRootUnitId,
        flags: kIsHidden as i32 | flags,
    }
}

fn is_hidden(id: u32) -> bool {
    id == WAKE_ID || Carrier::from_id(id).is_some()
}

impl Plugin {
    fn param_info(&self, index: usize) -> Option<ParameterInfo> {
        let param = match index.checked_sub(self.table.len()) {
            None => self.product.parameter(index)?,
            Some(Carrier::COUNT) => return Some(hidden(WAKE_ID, "Wake", 0.0, kIsReadOnly as i32)),
            Some(place) => {
                let carrier = Carrier::at(place)?;
                return Some(hidden(carrier.id(), &carrier.name(), Carrier::IDLE, 0));
            }
        };
        let flags = [
            (param.is_automatable, kCanAutomate),
            (param.steps > 1, kIsList),
            (param.role == Role::Bypass, kIsBypass),
            (param.role == Role::Program, kIsProgramChange),
        ];
        let flags = flags.into_iter().filter(|(is_set, _)| *is_set);
        Some(ParameterInfo {
            id: param.id,
            title: wide(&param.name),
            shortTitle: wide(&param.short_name),
            // The text of each value has its unit.
            units: wide(""),
            stepCount: param.steps.into(),
            defaultNormalizedValue: param.current_default / param.highest(),
            unitId: units::id_of(param.group),
            flags: flags.map(|(_, flag)| flag as i32).sum(),
        })
    }
}

impl IEditControllerTrait for Plugin {
    /// The component, which is this same object, has had the state already.
    unsafe fn setComponentState(&self, _: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn setState(&self, _: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn getState(&self, _: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn getParameterCount(&self) -> i32 {
        (self.table.len() + Carrier::COUNT + 1) as i32
    }

    unsafe fn getParameterInfo(&self, index: i32, info: *mut ParameterInfo) -> tresult {
        // SAFETY: the host's pointer.
        unsafe { give(info, self.param_info(index as usize)) }
    }

    unsafe fn getParamStringByValue(&self, id: u32, share: f64, place: *mut String128) -> tresult {
        let text = match self.table.get(id) {
            Some(param) => self.product.text(id, share * param.highest()),
            None => is_hidden(id).then(|| format!("{:.0}", share * 127.0)),
        };
        // SAFETY: the host's pointer.
        unsafe { give(place, text.map(|text| wide(&text))) }
    }

    unsafe fn getParamValueByString(&self, id: u32, text: *mut TChar, place: *mut f64) -> tresult {
        let read = |text: String| self.product.parse(id, &text);
        // SAFETY: the host's pointers.
        unsafe {
            let value = from_wide(text).and_then(read);
            give(place, value.map(|value| value / self.table.highest(id)))
        }
    }

    unsafe fn normalizedParamToPlain(&self, id: u32, share: f64) -> f64 {
        share * self.table.highest(id)
    }

    unsafe fn plainParamToNormalized(&self, id: u32, value: f64) -> f64 {
        value / self.table.highest(id)
    }

    unsafe fn getParamNormalized(&self, id: u32) -> f64 {
        let Some(value) = self.product.value(id) else {
            return Carrier::from_id(id).map_or(0.0, |_| Carrier::IDLE);
        };
        let mut previews = lock(&self.previews);
        match previews.get(&id) {
            Some(&(share, then)) if then == value => share,
            _ => {
                previews.remove(&id);
                value / self.table.highest(id)
            }
        }
    }

    unsafe fn setParamNormalized(&self, id: u32, share: f64) -> tresult {
        match self.product.value(id) {
            Some(value) => {
                lock(&self.previews).insert(id, (share.clamp(0.0, 1.0), value));
            }
            None if id == WAKE_ID => self.host.catch_up(),
            None if is_hidden(id) => {}
            None => return kInvalidArgument,
        }
        kResultOk
    }

    unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
        // SAFETY: the host's pointer.
        let handler = unsafe { ComRef::from_raw(handler) };
        self.host.set_handler(handler.map(|it| it.to_com_ptr()));
        kResultOk
    }

    unsafe fn createView(&self, _: FIDString) -> *mut IPlugView {
        #[cfg(feature = "editor")]
        return super::view::create(self);
        #[cfg(not(feature = "editor"))]
        std::ptr::null_mut()
    }
}
