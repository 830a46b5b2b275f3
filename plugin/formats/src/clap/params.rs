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

use super::Main;
use crate::{Report, Role};

/// The parameter that `event` sets, and its value.
pub fn change_in(event: &UnknownEvent) -> Option<(u32, f64)> {
    let event = event.as_event::<ParamValueEvent>()?;
    Some((event.param_id()?.get(), event.value()))
}

pub fn push(report: Report, frame: u32, output: &mut OutputEvents) {
    let id = ClapId::new;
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
        self.product.parameter_count() as u32
    }

    fn get_info(&self, index: u32, writer: &mut ParamInfoWriter) {
        let Some(param) = self.product.parameter(index as usize) else {
            return;
        };
        let mut flags = ParamInfoFlags::empty();
        flags.set(ParamInfoFlags::IS_AUTOMATABLE, param.is_automatable);
        flags.set(ParamInfoFlags::IS_STEPPED, param.steps > 0);
        flags.set(ParamInfoFlags::IS_ENUM, param.steps > 1);
        flags.set(ParamInfoFlags::IS_BYPASS, param.role == Role::Bypass);
        let module = param
            .group
            .and_then(|group| self.descriptor.groups.get(group));
        writer.set(&ParamInfo {
            id: ClapId::new(param.id),
            flags,
            cookie: Default::default(),
            name: param.name.as_bytes(),
            module: module.unwrap_or(&"").as_bytes(),
            min_value: 0.0,
            max_value: param.highest(),
            default_value: param.default,
        });
    }

    fn get_value(&self, id: ClapId) -> Option<f64> {
        self.product.value(id.get())
    }

    fn value_to_text(&self, id: ClapId, value: f64, out: &mut ParamDisplayWriter) -> fmt::Result {
        out.write_str(&self.product.text(id.get(), value).ok_or(fmt::Error)?)
    }

    fn text_to_value(&self, id: ClapId, text: &CStr) -> Option<f64> {
        self.product.parse(id.get(), text.to_str().ok()?)
    }

    fn flush(&self, input: &InputEvents, output: &mut OutputEvents) {
        let changes: Vec<_> = input.iter().filter_map(change_in).collect();
        let has_notices = self
            .product
            .flush(&changes, &mut |report| push(report, 0, output));
        if has_notices {
            self.host.request_callback();
        }
    }
}
