//! The parameters, and their events in both directions.

use std::ffi::CStr;
use std::fmt::{self, Write};

use clack_extensions::params::{
    ParamDisplayWriter, ParamInfo, ParamInfoFlags, ParamInfoWriter, PluginMainThreadParams,
};
use clack_plugin::events::EventFlags;
use clack_plugin::events::event_types::{
    ParamGestureBeginEvent, ParamGestureEndEvent, ParamValueEvent,
};
use clack_plugin::prelude::*;
use stomprack_pedal::Patch;

use super::Main;
use crate::{Param, Report};

fn param(id: ClapId) -> Option<Param> {
    Param::from_id(id.get())
}

/// The parameter that `event` sets, and its value.
pub fn change_in(event: &UnknownEvent) -> Option<(Param, f64)> {
    let event = event.as_event::<ParamValueEvent>()?;
    Some((param(event.param_id()?)?, event.value()))
}

pub fn push(report: Report, frame: u32, output: &mut OutputEvents) {
    let id = |param: Param| ClapId::new(param.id());
    let event = |param, value| ParamValueEvent::new(frame, id(param), Pckn::match_all(), value);
    _ = match report {
        Report::Begin(param) => output.try_push(ParamGestureBeginEvent::new(frame, id(param))),
        Report::Played(param, value) => output.try_push(event(param, value)),
        Report::Moved(param, value) => {
            output.try_push(event(param, value).with_flags(EventFlags::DONT_RECORD))
        }
        Report::End(param) => output.try_push(ParamGestureEndEvent::new(frame, id(param))),
    };
}

impl PluginMainThreadParams for Main<'_> {
    fn count(&self) -> u32 {
        Param::COUNT as u32
    }

    fn get_info(&self, index: u32, writer: &mut ParamInfoWriter) {
        let Some(param) = Param::at(index as usize) else {
            return;
        };
        let (patch, mut flags) = (self.instance.patch(), ParamInfoFlags::empty());
        flags.set(ParamInfoFlags::IS_AUTOMATABLE, param.is_automatable());
        flags.set(ParamInfoFlags::IS_STEPPED, param.steps() > 0);
        flags.set(ParamInfoFlags::IS_ENUM, param.steps() > 1);
        flags.set(ParamInfoFlags::IS_BYPASS, param == Param::Bypass);
        let module = param.slot().map(|slot| format!("Slot {slot}"));
        writer.set(&ParamInfo {
            id: ClapId::new(param.id()),
            flags,
            cookie: Default::default(),
            name: param.name(&patch).as_bytes(),
            module: module.unwrap_or_default().as_bytes(),
            min_value: 0.0,
            max_value: param.highest(),
            // CLAP lets a default change only while the plugin is stopped.
            default_value: param.default_value(&Patch::default()),
        });
    }

    fn get_value(&self, id: ClapId) -> Option<f64> {
        Some(self.instance.value(param(id)?))
    }

    fn value_to_text(&self, id: ClapId, value: f64, out: &mut ParamDisplayWriter) -> fmt::Result {
        let param = param(id).ok_or(fmt::Error)?;
        out.write_str(&param.text(value, &self.instance.labels()))
    }

    fn text_to_value(&self, id: ClapId, text: &CStr) -> Option<f64> {
        param(id)?.parse(text.to_str().ok()?, &self.instance.labels())
    }

    fn flush(&self, input: &InputEvents, output: &mut OutputEvents) {
        let mut changes: Vec<_> = input.iter().filter_map(change_in).collect();
        changes.sort_by_key(|(param, _)| param.rank());
        let mut rig = self.instance.rig_at_rest();
        rig.take_requests();
        for (param, value) in changes {
            rig.set(param, value);
        }
        rig.publish();
        rig.report(|report| push(report, 0, output));
        if rig.take_need_for_main_thread() {
            self.host.request_callback();
        }
    }
}
