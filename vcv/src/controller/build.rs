//! Builds a module of the rack for Rack's engine.

use std::path::Path;

use stomprack_files::library::Library;
use stomprack_rack::module::{Companion, catch_panic};
use stomprack_rack::{Context, ModuleSpec, Solo};

use super::state;
use crate::audio::{BoundModule, FirstParams};
use crate::model::{Job, Model};
use crate::{Result, tell};

/// No file can lie in this folder, so a saved module is the same wherever it is opened.
pub const NOWHERE: &str = "\0";

/// A companion that may change threads.
pub struct SendCompanion {
    pub inner: Box<dyn Companion>,
}

#[allow(unsafe_code)]
// SAFETY: Only ports and plugins tie a companion to a thread, and `BuiltModule::new` offers
// neither. All other companions are made of queues, `Arc`s and plain data.
unsafe impl Send for SendCompanion {}

/// A module that does not play yet, and what it was built from.
pub struct BuiltModule {
    pub spec: ModuleSpec,
    pub library: Library,
    pub module: Box<BoundModule>,
    pub companion: Option<SendCompanion>,
    pub warnings: Vec<String>,
}

impl BuiltModule {
    /// Builds `spec`, with its knobs at `params`.
    pub fn new(
        model: &Model,
        mut spec: ModuleSpec,
        library: Library,
        params: &[f32],
        first: FirstParams,
    ) -> Result<Self> {
        let knobs = spec.layout().knobs;
        for (param, &value) in model.params.iter().zip(params) {
            if let Job::Knob(index) = param.job
                && let Some(knob) = knobs.get(index)
            {
                let value = param.value(knob, value);
                spec.set_knob(knob.key, value).map_err(tell)?;
            }
        }

        let mut context = Context::live();
        context.library = Some(library.clone());
        let (solo, companion, warnings) = Solo::new(&spec, Path::new(NOWHERE), &context)?;
        Ok(Self {
            module: BoundModule::new(solo, &spec, params, first),
            companion: companion.map(|inner| SendCompanion { inner }),
            spec,
            library,
            warnings,
        })
    }

    /// Builds the module that was `saved`, or else a new one.
    pub fn from_saved(model: &Model, saved: Option<&str>, params: &[f32]) -> Result<Self> {
        let mut spec = ModuleSpec::new(model.slug, model.kind.key).map_err(tell)?;
        let library = Library::for_user();
        // The files come before the patches that name them, and may be more than a library lists.
        let _hold = library.hold_everything();
        if let Some(text) = saved {
            // A panic counts as a refusal, so that the state is saved again as it came.
            catch_panic(|| state::read(text, &mut spec, &library)).flatten()?;
        }
        Self::new(model, spec, library, params, FirstParams::Keep)
    }
}
