//! Only the user starts a recording. Undo and recovery bring a Recorder back switched off.

use crate::{Cable, ModuleSpec, Rack};

const KIND: &str = "recorder";
const SWITCH: &str = "record";
const GATE: &str = "gate";

impl Rack {
    /// Switches off each Recorder that could start a take if this rack took the place of
    /// `playing`. One that is on there, with the same file and gate, records on.
    pub fn start_no_recording(&mut self, playing: &Rack) {
        for index in 0..self.modules.len() {
            let module = &self.modules[index];
            if is_armed(module) && !self.goes_on_from(playing, module) {
                self.modules[index].knobs.remove(SWITCH);
            }
        }
    }

    fn goes_on_from(&self, playing: &Rack, recorder: &ModuleSpec) -> bool {
        let Ok(old) = playing.module(recorder.id()) else {
            return false;
        };
        // A gate with no cable is open, so taking its cable away starts a take too.
        let has_same_gate = self.gate_cables(recorder).eq(playing.gate_cables(recorder));
        is_armed(old) && old.settings == recorder.settings && has_same_gate
    }

    fn gate_cables(&self, recorder: &ModuleSpec) -> impl Iterator<Item = &Cable> {
        let cables = self.cables.iter();
        cables.filter(|cable| cable.to.module == recorder.id() && cable.to.port == GATE)
    }
}

fn is_armed(module: &ModuleSpec) -> bool {
    module.kind().key == KIND && module.knobs.get(SWITCH) == Some(&1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Document, Edit, Jack};

    fn switch(value: f32) -> Edit {
        Edit::Turn {
            module: KIND.into(),
            knob: SWITCH.into(),
            value,
        }
    }

    fn recording() -> Document {
        let text = "module = [{ type = 'recorder', record = true }, { type = 'clock' }]";
        Document::new(Rack::parse("rack.toml".as_ref(), text).unwrap())
    }

    fn is_recording(document: &Document) -> bool {
        document.rack().modules().iter().any(is_armed)
    }

    #[test]
    fn undo_and_redo_never_start_a_take() {
        let edits = [
            switch(0.0),
            Edit::Remove(KIND.into()),
            Edit::Rename {
                module: KIND.into(),
                id: "tape".into(),
            },
            Edit::Set {
                module: KIND.into(),
                setting: "file".into(),
                text: "other.wav".into(),
            },
            Edit::Connect(Cable {
                from: Jack::new("clock", "pulse"),
                to: Jack::new(KIND, GATE),
            }),
        ];
        for edit in edits {
            let mut document = recording();
            document.edit([edit.clone()]).unwrap();
            document.undo();
            assert!(!is_recording(&document), "{edit:?}");
            document.redo();
            assert!(!is_recording(&document), "{edit:?}");
        }
    }

    #[test]
    fn undoing_something_else_leaves_a_take_running() {
        let mut document = recording();
        document.edit([Edit::Remove("clock".into())]).unwrap();
        document.undo();
        assert!(is_recording(&document));
    }
}
