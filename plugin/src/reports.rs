//! Works out what the host has yet to hear about the parameters.

use crate::Param;

/// News of one parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Report {
    /// The user has taken hold of it.
    Begin(Param),
    /// The user has moved it, which a host may record.
    Played(Param, f64),
    /// It has moved with a preset, an effect, a CV or the host's own MIDI controller, which a host should not record.
    Moved(Param, f64),
    /// The user has let go.
    End(Param),
}

#[derive(Clone, Copy, Default)]
struct Known {
    value: f64,
    is_in_gesture: bool,
    is_held: bool,
    was_played: bool,
}

/// What the host believes. Reports come from the difference, so none can be lost to a full queue.
pub struct Reports {
    known: [Known; Param::COUNT],
    is_due: bool,
}

impl Default for Reports {
    fn default() -> Self {
        Self {
            known: [Known::default(); Param::COUNT],
            is_due: false,
        }
    }
}

impl Reports {
    fn of(&mut self, param: Param) -> Option<&mut Known> {
        self.known.get_mut(param.index()?)
    }

    /// The host knows this value already.
    pub fn assume(&mut self, param: Param, value: f64) {
        if let Some(known) = self.of(param) {
            known.value = value;
        }
    }

    /// The value that the host believes `param` to have.
    pub fn known(&self, param: Param) -> Option<f64> {
        Some(self.known[param.index()?].value)
    }

    /// Whether the host believes that `param` has this value.
    pub fn is_known(&self, param: Param, value: f64) -> bool {
        let known = self.known(param);
        known.is_some_and(|known| param.position(known) == param.position(value))
    }

    /// The editor takes hold of `param`, or lets it go.
    pub fn hold(&mut self, param: Param, is_held: bool) {
        if let Some(known) = self.of(param) {
            known.is_held = is_held;
        }
        self.is_due = true;
    }

    pub fn is_held(&self, param: Param) -> bool {
        param.index().is_some_and(|index| self.known[index].is_held)
    }

    /// The user has moved `param` itself.
    pub fn note_played(&mut self, param: Param) {
        if let Some(known) = self.of(param) {
            known.was_played = true;
        }
    }

    /// Some value may have changed.
    pub fn note_change(&mut self) {
        self.is_due = true;
    }

    /// Brings the host up to `values`.
    pub fn give(&mut self, values: &[f64; Param::COUNT], mut each: impl FnMut(Report)) {
        if !std::mem::take(&mut self.is_due) {
            return;
        }
        for ((param, known), &value) in Param::all().zip(&mut self.known).zip(values) {
            let has_moved = std::mem::replace(&mut known.value, value) != value;
            let was_played = std::mem::take(&mut known.was_played) && param.is_automatable();
            let in_gesture = known.is_in_gesture || known.is_held || has_moved && was_played;
            if in_gesture && !known.is_in_gesture {
                each(Report::Begin(param));
            }
            match (has_moved, in_gesture) {
                (true, true) => each(Report::Played(param, value)),
                (true, false) => each(Report::Moved(param, value)),
                (false, _) => {}
            }
            if in_gesture && !known.is_held {
                each(Report::End(param));
            }
            known.is_in_gesture = known.is_held;
        }
    }
}
