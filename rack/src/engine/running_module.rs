//! What the handle keeps of each module.

use std::sync::Arc;

use super::node::Node;
use super::patchbay::{NodeFacts, Patchbay};
use super::{Command, Lights};
use crate::module::{Built, Companion, Setup};
use crate::{Layout, ModuleSpec, Notice, Severity};

pub struct RunningModule {
    pub slot: usize,
    pub layout: Layout,
    pub lights: Arc<Lights>,
    pub companion: Option<Box<dyn Companion>>,
    pub fault: Option<Notice>,
    /// It must be built again, whatever has or has not changed.
    pub is_stale: bool,
    spec: ModuleSpec,
    has_told_of_drops: bool,
}

impl RunningModule {
    pub fn build(setup: &Setup<'_>, patchbay: &mut Patchbay, notices: &mut Vec<Notice>) -> Self {
        let spec = setup.spec;
        let (built, error) = match (spec.kind().build)(setup) {
            Ok(built) => (built, None),
            Err(error) => (Built::silent(), Some((Severity::Error, error))),
        };
        let node = Node::new(spec, built.module);
        let facts = NodeFacts {
            latency: built.latency,
            is_output: spec.kind().key == "audio_out",
        };
        let mut module = Self {
            lights: node.lights.clone(),
            slot: patchbay.add(node, facts),
            layout: spec.layout(),
            companion: built.companion,
            fault: None,
            is_stale: false,
            spec: spec.clone(),
            has_told_of_drops: false,
        };
        let warnings = built
            .warnings
            .into_iter()
            .map(|text| (Severity::Warning, text));
        module.tell(warnings.chain(error), notices);
        module
    }

    pub fn can_play(&self, spec: &ModuleSpec) -> bool {
        !self.is_stale && self.spec.kind() == spec.kind() && self.spec.settings == spec.settings
    }

    pub fn wants_rebuild(&self) -> bool {
        self.companion
            .as_ref()
            .is_some_and(|companion| companion.wants_rebuild())
    }

    /// The commands that bring the knobs to where `spec` has them.
    pub fn turn_knobs(&mut self, spec: &ModuleSpec) -> Vec<Command> {
        let knobs = self.layout.knobs.iter().enumerate();
        let moved = knobs.filter(|(_, knob)| spec.knob(knob) != self.spec.knob(knob));
        let commands = moved
            .map(|(index, knob)| Command::SetKnob {
                node: self.slot,
                knob: index,
                value: spec.knob(knob),
            })
            .collect();
        self.spec.knobs.clone_from(&spec.knobs);
        commands
    }

    pub fn poll(&mut self, notices: &mut Vec<Notice>) {
        let mut news = Vec::new();
        if let Some(companion) = &mut self.companion {
            companion.poll(&mut |severity, text| news.push((severity, text)));
        }
        if self.lights.dropped() > 0 && !self.has_told_of_drops {
            self.has_told_of_drops = true;
            news.push((
                Severity::Warning,
                "dropped messages that were damaged, too long, or more than a cable carries".into(),
            ));
        }
        self.tell(news, notices);
    }

    pub fn finish(&mut self, notices: &mut Vec<Notice>) {
        let mut news = Vec::new();
        if let Some(mut companion) = self.companion.take() {
            companion.finish(&mut |severity, text| news.push((severity, text)));
        }
        self.tell(news, notices);
    }

    fn tell(
        &mut self,
        news: impl IntoIterator<Item = (Severity, String)>,
        notices: &mut Vec<Notice>,
    ) {
        for (severity, text) in news {
            let notice = Notice {
                module: self.spec.id().into(),
                severity,
                text,
            };
            match severity {
                Severity::Note => {}
                Severity::Recovery => self.fault = None,
                Severity::Warning | Severity::Error => self.fault = Some(notice.clone()),
            }
            notices.push(notice);
        }
    }
}
