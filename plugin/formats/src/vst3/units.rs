//! The groups of parameters, and the list of presets.

use std::ffi::c_char;
use std::sync::atomic::Ordering::Relaxed;

use vst3::Steinberg::Vst::{
    IUnitInfoTrait, ProgramListInfo, String128, UnitInfo, kNoParentUnitId, kNoProgramListId,
    kRootUnitId,
};
use vst3::Steinberg::{
    IBStream, kInvalidArgument, kNotImplemented, kResultFalse, kResultOk, tresult,
};

use super::strings::wide;
use super::{Plugin, give};

/// It is also the unit's place in the list.
pub fn id_of(group: Option<usize>) -> i32 {
    group.map_or(kRootUnitId, |group| group as i32 + 1)
}

impl Plugin {
    fn unit(&self, id: i32) -> Option<UnitInfo> {
        let programs = self
            .product
            .table
            .program()
            .map(|program| program.id as i32);
        let (name, parentUnitId, programs) = match (id as usize).checked_sub(1) {
            None => (self.product.descriptor.name, kNoParentUnitId, programs),
            Some(group) => (
                *self.product.descriptor.groups.get(group)?,
                kRootUnitId,
                None,
            ),
        };
        Some(UnitInfo {
            id,
            parentUnitId,
            name: wide(name),
            programListId: programs.unwrap_or(kNoProgramListId),
        })
    }

    fn program_name(&self, list: i32, number: i32) -> Option<String> {
        let program = self.product.table.program()?;
        if list != program.id as i32 || !(0..=program.steps.into()).contains(&number) {
            return None;
        }
        self.product.text(program.id, number.into())
    }
}

impl IUnitInfoTrait for Plugin {
    unsafe fn getUnitCount(&self) -> i32 {
        self.product.descriptor.groups.len() as i32 + 1
    }

    unsafe fn getUnitInfo(&self, index: i32, info: *mut UnitInfo) -> tresult {
        // SAFETY: the host's pointer.
        unsafe { give(info, self.unit(index)) }
    }

    unsafe fn getProgramListCount(&self) -> i32 {
        self.product.table.program().is_some().into()
    }

    unsafe fn getProgramListInfo(&self, index: i32, place: *mut ProgramListInfo) -> tresult {
        let info = self.product.table.program().map(|program| ProgramListInfo {
            id: program.id as i32,
            name: wide("Presets"),
            programCount: i32::from(program.steps) + 1,
        });
        // SAFETY: the host's pointer.
        unsafe { give(place, info.filter(|_| index == 0)) }
    }

    unsafe fn getProgramName(&self, list: i32, program: i32, place: *mut String128) -> tresult {
        let name = self.program_name(list, program).map(|name| wide(&name));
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
        self.selected_unit.load(Relaxed)
    }

    unsafe fn selectUnit(&self, id: i32) -> tresult {
        if self.unit(id).is_none() {
            return kInvalidArgument;
        }
        self.selected_unit.store(id, Relaxed);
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
