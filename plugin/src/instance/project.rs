//! Saves an instance in a host's project, and restores it.

use std::io::Read;

use stomprack_dsp::graph::SLOTS;

use super::{Instance, lock};
use crate::loader::wait_for_engines;
use crate::rig::Request;
use crate::snapshot::effects_of;
use crate::{State, StateError};

fn is_empty(state: &State) -> bool {
    effects_of(state.patch()) == [0; SLOTS] && state.presets.is_empty()
}

impl Instance {
    /// All that a project keeps.
    pub fn save(&self) -> State {
        self.settle();
        let (mut state, mut desk) = (State::default(), lock(&self.desk));
        state.sound = desk.snapshot.read().sound;
        let presets = (0..).zip(desk.bank.read().iter().zip(self.factory.iter()));
        let changed = presets.filter(|(_, (ours, factory))| ours != factory);
        state.presets = changed.map(|(number, (ours, _))| (number, *ours)).collect();
        (state.link, state.window) = (desk.link.clone(), desk.window);
        drop(desk);
        state.embed(&self.library);
        state
    }

    /// What the host stores. A project that is saved again must not lose what a newer version put
    /// in it, so that goes back as it came until the user builds something here.
    pub(crate) fn stored(&self) -> Vec<u8> {
        let (state, mut desk) = (self.save(), lock(&self.desk));
        desk.newer.take_if(|_| !is_empty(&state));
        desk.newer.clone().unwrap_or_else(|| state.to_bytes())
    }

    /// Reads a saved state and plays it. If it is refused, nothing changes and the editor says why.
    pub fn load(&self, mut stream: impl Read) -> Result<(), StateError> {
        let loaded = State::read(&mut stream).and_then(|state| {
            state.unpack(&self.library)?;
            self.restore(&state);
            Ok(())
        });
        match loaded {
            Ok(()) => lock(&self.desk).newer = None,
            Err(StateError::Newer(version)) if is_empty(&self.save()) => {
                let whole = State::rest_of_newer(version, stream);
                lock(&self.desk).newer = whole;
            }
            Err(_) => {}
        }
        lock(&self.desk).refusal = loaded.as_ref().err().map(ToString::to_string);
        loaded
    }

    pub(super) fn restore(&self, state: &State) {
        let mut bank = self.factory.clone();
        for (number, patch) in &state.presets {
            bank[usize::from(*number)] = *patch;
        }
        self.send(Request::Restore(
            state.sound,
            bank,
            self.library.catalogue(),
        ));
        self.route_link(state.link.clone());
        lock(&self.desk).window = state.window;
        self.settle();
        wait_for_engines(|| self.rig_if_idle().is_none_or(|mut it| it.pedal.prepare()));
    }

    /// Why the last state was refused, once.
    pub(crate) fn take_refusal(&self) -> Option<String> {
        lock(&self.desk).refusal.take()
    }
}
