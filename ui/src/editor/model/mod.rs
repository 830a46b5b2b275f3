//! The pedal as the editor shows it: the backend's state, the edits still on their way, and undo.

use std::path::Path;

use stomprack_dsp::graph::SlotIndex;
use stomprack_dsp::knob::Position;
use stomprack_dsp::{AssetKind, Voicing};
use stomprack_files::library::Library;
use stomprack_pedal::{AssetRef, Catalogue, Control, Message, Patch, Slot, SlotControl, knobs};
use stomprack_sysex::pedal::Q16;

use crate::widgets::Notices;
use crate::{Backend, Command, Link, News, State};

/// For how many polls an edit is shown before the pedal must show it itself.
const PATIENCE: u8 = 15;
/// Turns of one knob that are fewer polls apart than this are undone as one.
const PAUSE: u8 = 24;
const UNDO_STEPS: usize = 200;

pub struct EditorModel {
    pub backend: Box<dyn Backend>,
    pub state: State,
    pub link: Option<Link>,
    pub library: Library,
    pub catalogue: Catalogue,
    pub notices: Notices,
    /// Each with the polls that it has left.
    pending: Vec<(Command, u8)>,
    past: Vec<Patch>,
    future: Vec<Patch>,
    /// The control of the last undo step, with the polls left in which it can join that step.
    last_turned: Option<(Control, u8)>,
    /// The control in the user's hand, and whether it still is in this frame.
    held: Option<(Control, bool)>,
}

impl EditorModel {
    pub fn new(mut backend: Box<dyn Backend>, library: Library) -> Self {
        Self {
            state: backend.state(),
            link: backend.link(),
            catalogue: library.catalogue(),
            notices: Notices::default(),
            pending: Vec::new(),
            past: Vec::new(),
            future: Vec::new(),
            last_turned: None,
            held: None,
            backend,
            library,
        }
    }

    pub fn patch(&self) -> &Patch {
        &self.state.patch
    }

    pub fn slot(&self, index: SlotIndex) -> Slot {
        self.state.patch.slots[index.get()]
    }

    /// Fills `news`, and says whether anything else has changed.
    pub fn poll(&mut self, news: &mut News) -> bool {
        self.backend.poll(news);
        let real = self.backend.state();
        let mut state = real;
        self.pending.retain_mut(|(command, polls)| {
            foresee(&mut state, command);
            *polls -= 1;
            *polls > 0
        });
        if state == real {
            self.pending.clear();
        }
        if self.held.is_none() {
            let later = |(control, polls): (_, u8)| Some((control, polls.checked_sub(1)?));
            self.last_turned = self.last_turned.and_then(later);
        }
        let link = self.backend.link();
        let has_changed = state != self.state || link != self.link || !news.errors.is_empty();
        if has_changed {
            self.catalogue = self.library.catalogue();
        }
        news.errors.drain(..).for_each(|it| self.notices.add(it));
        (self.state, self.link) = (state, link);
        has_changed
    }

    fn send(&mut self, command: Command) {
        foresee(&mut self.state, &command);
        self.pending.push((command.clone(), PATIENCE));
        self.backend.send(command);
    }

    /// Sends a command that is not undone.
    pub fn tell(&mut self, message: Message<'static>) {
        self.send(Command::Message(Box::new(message)));
    }

    /// Where `control` stands, for those that have a knob or a switch.
    pub fn get(&self, control: Control) -> Position {
        let switch = |on| if on { Position::MAX } else { Position::MIN };
        let at = |value: f64| {
            let position = control.knob(self.patch()).and_then(|it| it.position(value));
            position.unwrap_or_default()
        };
        match control {
            Control::Slot(index, control) => match (self.slot(index), control) {
                (slot, SlotControl::Knob(id)) => slot.knobs()[usize::from(id)],
                (slot, SlotControl::Dry) => Position::from_wire(slot.dry),
                (slot, SlotControl::Wet) => Position::from_wire(slot.wet),
                (slot, SlotControl::SumToMono) => switch(slot.sum_to_mono.is_on()),
                (slot, SlotControl::Trails) => switch(slot.trails),
                (slot, _) => switch(slot.enabled.is_on()),
            },
            Control::InputGain => at(self.patch().gains().input.to_f64()),
            Control::OutputGain => at(self.patch().gains().output.to_f64()),
            Control::Volume => self.state.volume,
            Control::Voicing => switch(self.patch().voicing == Voicing::Studio),
            Control::Bypass => switch(self.state.bypassed),
            _ => Position::MIN,
        }
    }

    /// Begins a gesture on `control`, or keeps it going through this frame.
    pub fn hold(&mut self, control: Control) {
        if self.held.map(|held| held.0) != Some(control) {
            self.let_go();
            self.backend.send(Command::Begin(control));
        }
        self.held = Some((control, true));
    }

    pub fn let_go(&mut self) {
        if let Some((control, _)) = self.held.take() {
            self.backend.send(Command::End(control));
        }
    }

    /// Ends the gesture unless this frame kept it going.
    pub fn end_frame(&mut self) {
        match &mut self.held {
            Some((_, is_kept @ true)) => *is_kept = false,
            Some(_) => {
                self.let_go();
                self.last_turned = None;
            }
            None => {}
        }
    }

    /// Moves `control`, in the gesture that holds it or in one of its own.
    pub fn set(&mut self, control: Control, value: Position) {
        let (before, is_held) = (*self.patch(), self.held.is_some_and(|it| it.0 == control));
        self.hold(control);
        self.send(Command::Set(control, value));
        if !is_held {
            self.let_go();
        }
        let is_switch = control
            .knob(&before)
            .is_none_or(|it| it.options().len() == 2);
        if is_switch || self.last_turned.is_none_or(|it| it.0 != control) {
            self.remember(before);
        }
        if before != *self.patch() {
            self.last_turned = Some((control, PAUSE));
        }
    }

    pub fn flip(&mut self, control: Control) {
        let is_on = self.get(control) != Position::MIN;
        self.set(control, if is_on { Position::MIN } else { Position::MAX });
    }

    /// Sends a command that changes the patch, as one step of undo.
    pub fn apply(&mut self, message: Message<'static>) {
        let before = *self.patch();
        self.tell(message);
        // Dragging an end of a mapping's range is one step, as turning its knob would be.
        let dragged = match message {
            Message::SetCvMap {
                index,
                map: Some(map),
            } if before.cv_maps[usize::from(index)].is_some() => Control::from_target(map.target),
            _ => None,
        };
        if dragged.is_none() || dragged != self.last_turned.map(|it| it.0) {
            self.remember(before);
        }
        self.last_turned = dragged.map(|control| (control, PAUSE));
    }

    /// Changes the patch in any way, as one step of undo.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Patch) -> T) -> T {
        let (before, mut patch) = (*self.patch(), *self.patch());
        let result = change(&mut patch);
        if patch != before {
            self.load(patch);
            self.remember(before);
        }
        result
    }

    fn load(&mut self, mut patch: Patch) {
        for slot in &mut patch.slots {
            slot.resolve(&self.catalogue);
        }
        self.send(Command::Load(Box::new(patch)));
    }

    fn remember(&mut self, before: Patch) {
        if before != *self.patch() {
            self.push_step(before);
        }
    }

    /// Lets the user undo a change that is about to come from elsewhere.
    pub fn mark(&mut self) {
        self.push_step(*self.patch());
    }

    fn push_step(&mut self, patch: Patch) {
        self.past
            .drain(..(self.past.len() + 1).saturating_sub(UNDO_STEPS));
        self.past.push(patch);
        self.future.clear();
        self.last_turned = None;
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// Undoes one step if `direction` is negative, and redoes one if it is positive.
    pub fn travel(&mut self, direction: i8) {
        let (from, to) = match direction {
            0 => return,
            ..0 => (&mut self.past, &mut self.future),
            1.. => (&mut self.future, &mut self.past),
        };
        if let Some(patch) = from.pop() {
            to.push(self.state.patch);
            self.last_turned = None;
            self.load(patch);
        }
    }

    /// Tells the pedal of any model or impulse response that reading a file has added.
    pub fn share_library(&mut self) {
        let catalogue = self.library.catalogue();
        if catalogue != self.catalogue {
            self.catalogue = catalogue;
            self.backend.send(Command::LibraryChanged);
        }
    }

    pub fn add_asset(&mut self, kind: AssetKind, path: &Path) -> Option<AssetRef> {
        let added = self.library.add_file_with_warnings(kind, path);
        let (asset, warnings) = self.notices.check(added)?;
        warnings.iter().for_each(|it| self.notices.add(it));
        self.share_library();
        Some(asset)
    }
}

/// Does to `state` what the pedal will do. Doing so twice changes nothing more.
fn foresee(state: &mut State, command: &Command) {
    match *command {
        Command::Load(ref patch) => state.patch = **patch,
        Command::Set(control, value) => foresee_set(state, control, value),
        Command::Message(ref message) => match **message {
            Message::Learn { target } => state.learning = target.and_then(Control::from_target),
            Message::SetTempo { bpm } => state.tempo = Some(bpm.to_f32()),
            ref message => _ = state.setup.apply(message) || state.patch.apply(message),
        },
        _ => {}
    }
}

fn foresee_set(state: &mut State, control: Control, value: Position) {
    let (patch, is_on) = (&mut state.patch, value.share() > 0.5);
    match control {
        Control::Slot(index, control) => match (&mut patch.slots[index.get()], control) {
            (slot, SlotControl::Knob(id)) => slot.set_knob(id, value),
            (slot, SlotControl::Enabled) => slot.enabled = is_on.into(),
            (slot, SlotControl::Dry) => slot.dry = value.wire(),
            (slot, SlotControl::Wet) => slot.wet = value.wire(),
            (slot, SlotControl::SumToMono) => slot.sum_to_mono = is_on.into(),
            (slot, SlotControl::Trails) => slot.trails = is_on,
            _ => {}
        },
        Control::InputGain => patch.set_input_gain(Q16::from_f32(knobs::INPUT.value(value))),
        Control::OutputGain => patch.set_output_gain(Q16::from_f32(knobs::OUTPUT.value(value))),
        Control::Snapshot => patch.select_snapshot(value.wire().into()),
        Control::Voicing if is_on => patch.voicing = Voicing::Studio,
        Control::Voicing => patch.voicing = Voicing::Stock,
        Control::Volume => state.volume = value,
        Control::Bypass => state.bypassed = is_on,
        _ => {}
    }
}
