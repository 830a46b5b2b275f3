//! The groups of parameters, one for each slot, and the list of presets.

use std::ffi::c_char;

use stomprack_dsp::graph::{SLOTS, SlotIndex};
use stomprack_pedal::{Control, PRESETS};
use vst3::Steinberg::Vst::{
    IUnitInfoTrait, ProgramListInfo, String128, UnitInfo, kNoParentUnitId, kNoProgramListId,
    kRootUnitId,
};
use vst3::Steinberg::{IBStream, kNotImplemented, kResultFalse, kResultOk, tresult};

use super::strings::wide;
use super::{Plugin, give};
use crate::{NAME, Param};

const PRESET: Param = Param::Pedal(Control::Preset);

/// It is also the unit's place in the list.
pub fn id_of(slot: Option<SlotIndex>) -> i32 {
    slot.map_or(kRootUnitId, |slot| slot.get() as i32 + 1)
}

fn unit(id: i32) -> Option<UnitInfo> {
    let (name, parentUnitId, programListId) = match (id as usize).checked_sub(1) {
        None => (NAME.into(), kNoParentUnitId, PRESET.id() as i32),
        Some(slot) => {
            let name = format!("Slot {}", SlotIndex::new(slot)?);
            (name, kRootUnitId, kNoProgramListId)
        }
    };
    Some(UnitInfo {
        id,
        parentUnitId,
        name: wide(&name),
        programListId,
    })
}

impl IUnitInfoTrait for Plugin {
    unsafe fn getUnitCount(&self) -> i32 {
        SLOTS as i32 + 1
    }

    unsafe fn getUnitInfo(&self, index: i32, info: *mut UnitInfo) -> tresult {
        // SAFETY: the host's pointer.
        unsafe { give(info, unit(index)) }
    }

    unsafe fn getProgramListCount(&self) -> i32 {
        1
    }

    unsafe fn getProgramListInfo(&self, index: i32, place: *mut ProgramListInfo) -> tresult {
        let info = ProgramListInfo {
            id: PRESET.id() as i32,
            name: wide("Presets"),
            programCount: PRESETS as i32,
        };
        // SAFETY: the host's pointer.
        unsafe { give(place, (index == 0).then_some(info)) }
    }

    unsafe fn getProgramName(&self, list: i32, program: i32, place: *mut String128) -> tresult {
        let is_listed = list == PRESET.id() as i32 && (program as usize) < PRESETS;
        let name = is_listed.then(|| wide(&PRESET.text(program.into(), &self.instance.labels())));
        // SAFETY: the host's pointer.
        unsafe { give(place, name) }
    }

    unsafe fn getProgramInfo(
        &self,
        _: i32,
        _: i32,
        _: *const c_char,
        _: *mut String128,
    ) -> tresult {
        kResultFalse
    }

    unsafe fn hasProgramPitchNames(&self, _: i32, _: i32) -> tresult {
        kResultFalse
    }

    unsafe fn getProgramPitchName(&self, _: i32, _: i32, _: i16, _: *mut String128) -> tresult {
        kResultFalse
    }

    unsafe fn getSelectedUnit(&self) -> i32 {
        kRootUnitId
    }

    unsafe fn selectUnit(&self, _: i32) -> tresult {
        kResultOk
    }

    unsafe fn getUnitByBus(&self, _: i32, _: i32, _: i32, _: i32, unit: *mut i32) -> tresult {
        // SAFETY: the host's pointer.
        unsafe { give(unit, Some(kRootUnitId)) }
    }

    unsafe fn setUnitProgramData(&self, _: i32, _: i32, _: *mut IBStream) -> tresult {
        kNotImplemented
    }
}
