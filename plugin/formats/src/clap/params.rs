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
use crate::parameter::Table;
use crate::{Report, Role};

/// The parameter that `event` sets, and its value.
pub fn change_in(event: &UnknownEvent, table: &Table) -> Option<(u32, f64)> {
    let event = event.as_event::<ParamValueEvent>()?;
    let parameter = table.get(event.param_id()?.get())?;
    let value = parameter.snap(event.value());
    (!value.is_nan()).then_some((parameter.id, value))
}

pub fn push(report: Report, frame: u32, output: &mut OutputEvents) {
    let moved = |id, value| ParamValueEvent::new(frame, ClapId::new(id), Pckn::match_all(), value);
    _ = match report {
        Report::Begin(id) => output.try_push(ParamGestureBeginEvent::new(frame, ClapId::new(id))),
        Report::Played(id, value) => output.try_push(moved(id, value)),
        Report::Moved(id, value) => {
            output.try_push(moved(id, value).with_flags(EventFlags::DONT_RECORD))
        }
        Report::End(id) => output.try_push(ParamGestureEndEvent::new(frame, ClapId::new(id))),
    };
}

impl PluginMainThreadParams for Main<'_> {
    fn count(&self) -> u32 {
        self.product.table.len() as u32
    }

    fn get_info(&self, index: u32, writer: &mut ParamInfoWriter) {
        let param = self
            .product
            .call(|product| product.parameter(index as usize));
        let Some(param) = param.flatten() else {
            return;
        };
        let mut flags = ParamInfoFlags::empty();
        flags.set(ParamInfoFlags::IS_AUTOMATABLE, param.is_automatable);
        flags.set(ParamInfoFlags::IS_STEPPED, param.steps > 0);
        flags.set(ParamInfoFlags::IS_ENUM, param.steps > 1);
        flags.set(ParamInfoFlags::IS_BYPASS, param.role == Role::Bypass);
        let module = param
            .group
            .and_then(|group| self.product.descriptor.groups.get(group));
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
        let parameter = self.product.table.get(id.get()).ok_or(fmt::Error)?;
        let value = parameter.snap(value);
        out.write_str(&self.product.text(id.get(), value).ok_or(fmt::Error)?)
    }

    fn text_to_value(&self, id: ClapId, text: &CStr) -> Option<f64> {
        self.product.parse(id.get(), text.to_str().ok()?)
    }

    fn flush(&self, input: &InputEvents, output: &mut OutputEvents) {
        let table = &self.product.table;
        let changes = input.iter().filter_map(|event| change_in(event, table));
        let changes: Vec<_> = changes.collect();
        let report = &mut |report| push(report, 0, output);
        let has_notices = self.product.call(|product| product.flush(&changes, report));
        // A panic is news too.
        if has_notices.unwrap_or(true) {
            self.host.request_callback();
        }
    }
}
