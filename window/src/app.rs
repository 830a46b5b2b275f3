//! The window's state, and the way from an edit to the playing rack.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use egui::{Key, Modifiers, Ui, vec2};
use stomprack_host::{Live, Settings, Status};
use stomprack_rack::{Document, Edit, Severity};
use stomprack_ui::widgets::{Notices, keys_are_taken, pressed, undo_keys};
use stomprack_ui::{shell, zoom_to_fit};

use crate::autosave::Autosave;
use crate::dialogs::{Dialog, Next};
use crate::pedal::OpenPedal;
use crate::plan::Plan;
use crate::preferences;
use crate::view::View;

const TOP_BAR: f32 = 50.0;
const STATUS_BAR: f32 = 28.0;
/// The room that the bars need, in points.
const LEAST: egui::Vec2 = vec2(1040.0, 480.0);
const AUTOSAVE_POLLS: u32 = 150;
/// The load changes with every block, and is shown less often.
const STATUS_POLLS: u32 = 30;
/// Turns of one knob that are fewer polls apart than this are undone as one.
const PAUSE: u32 = 24;

/// A rack that is playing and being edited. Make and use it on one thread, as plugins demand.
pub struct RackWindow {
    pub(crate) document: Document,
    /// Where Save writes.
    pub(crate) path: Option<PathBuf>,
    /// Whether there are changes that the document does not know: a pedal's, or recovered ones.
    pub(crate) has_other_changes: bool,
    /// `None` only while it is dropped.
    live: Option<Live>,
    pub(crate) status: Status,
    pub(crate) plan: Plan,
    pub(crate) view: View,
    pub(crate) dialog: Option<Dialog>,
    pub(crate) pedal: Option<OpenPedal>,
    pub(crate) notices: Notices,
    pub(crate) autosave: Autosave,
    /// The user's data folder.
    pub(crate) folder: PathBuf,
    polls: u32,
    /// Stands for all that moves by itself in the last picture.
    picture: u64,
    /// The module and the knob of the last step of undo, and the poll when it last moved.
    last_turn: Option<(String, &'static str, u32)>,
    /// The button that is down, and once the user has let go, the poll at which it comes up.
    pressed: Option<(String, &'static str, Option<u32>)>,
}

impl RackWindow {
    /// Starts playing `document`. Autosaves, presets and the choice of devices are kept in `folder`.
    pub fn new(document: Document, devices: Option<Settings>, folder: PathBuf) -> Self {
        let mut notices = Notices::default();
        let devices = devices.or_else(|| notices.check(preferences::read(&folder)));
        let context = stomprack_host::context(true);
        let live = Live::start(document.rack(), devices.unwrap_or_default(), context);
        let autosave = Autosave::new(folder.join("autosave"));
        Self {
            path: document.path().map(Into::into),
            has_other_changes: false,
            status: live.status(),
            live: Some(live),
            plan: Plan::of(document.rack()),
            view: View::default(),
            dialog: autosave.orphan().map(Dialog::Recover),
            pedal: None,
            polls: 0,
            picture: 0,
            last_turn: None,
            pressed: None,
            document,
            notices,
            autosave,
            folder,
        }
    }

    /// The rack as it is being edited.
    pub fn document(&self) -> &Document {
        &self.document
    }

    pub(crate) fn live(&mut self) -> &mut Live {
        self.live.as_mut().expect("it is taken only on drop")
    }

    pub(crate) fn is_modified(&self) -> bool {
        self.has_other_changes || self.document.is_modified()
    }

    /// Makes `edits` as one step of undo, and says whether the rack took them.
    pub(crate) fn edit(&mut self, edits: impl IntoIterator<Item = Edit>) -> bool {
        self.capture();
        // Panels that the file left to the window stay where they are from now on.
        let edits: Vec<_> = self.plan.moves(self.document.rack()).chain(edits).collect();
        let result = self.document.edit(edits);
        self.follow();
        self.notices.check(result).is_some()
    }

    pub(crate) fn turn(&mut self, module: &str, knob: &'static str, value: f32) {
        let edit = Edit::Turn {
            module: module.into(),
            knob: knob.into(),
            value,
        };
        let result = match self.is_turning(module, knob) {
            true => self.document.amend([edit]),
            false => self.document.edit([edit]),
        };
        self.notices.check(result);
        self.follow();
        self.last_turn = Some((module.into(), knob, self.polls));
    }

    fn is_turning(&self, module: &str, knob: &str) -> bool {
        let last = self.last_turn.as_ref();
        last.is_some_and(|it| (it.0.as_str(), it.1) == (module, knob) && self.polls - it.2 < PAUSE)
    }

    /// A knob that is held still goes on being the same step of undo.
    pub(crate) fn hold(&mut self, module: &str, knob: &'static str) {
        if self.is_turning(module, knob) {
            self.last_turn = Some((module.into(), knob, self.polls));
        }
    }

    /// Holds a module's button down, or lets it go. That is played, but is no edit.
    pub(crate) fn press(&mut self, module: &str, knob: &'static str, is_down: bool) {
        match &mut self.pressed {
            // Even the quickest click lasts long enough to be played.
            Some((owner, key, until)) if (owner.as_str(), *key) == (module, knob) => {
                *until = (!is_down).then(|| until.unwrap_or(self.polls + 2));
            }
            _ if is_down => {
                let mut rack = self.document.rack().clone();
                let edit = Edit::Turn {
                    module: module.into(),
                    knob: knob.into(),
                    value: 1.0,
                };
                self.notices.check(rack.apply(edit));
                self.live().handle().sync(&rack);
                (self.pressed, self.view.has_changed) = (Some((module.into(), knob, None)), true);
            }
            _ => {}
        }
    }

    pub(crate) fn capture(&mut self) {
        if let Some(live) = &mut self.live {
            self.document.capture(live.handle());
        }
    }

    /// Brings the sound and the panels up to the document.
    pub(crate) fn follow(&mut self) {
        if let Some(live) = &mut self.live {
            live.handle().sync(self.document.rack());
        }
        self.plan = Plan::of(self.document.rack());
        self.last_turn = None;
        self.view.has_changed = true;
    }

    /// Undoes one step if `direction` is negative, and redoes one if it is positive.
    pub(crate) fn travel(&mut self, direction: i8) {
        let before = self.document.rack().modules().len();
        let mut trial = match direction {
            0 => return,
            _ => self.document.clone(),
        };
        let step = if direction < 0 {
            Document::undo
        } else {
            Document::redo
        };
        step(&mut trial);
        // A module that goes must come back as it was.
        if trial.rack().modules().len() < before {
            self.capture();
        }
        step(&mut self.document);
        self.follow();
    }

    pub(crate) fn replace(&mut self, document: Document) {
        (self.path, self.has_other_changes) = (document.path().map(Into::into), false);
        self.live().handle().load(document.rack());
        (self.plan, self.document) = (Plan::of(document.rack()), document);
        (self.pedal, self.last_turn) = (None, None);
        self.view.start_afresh();
        self.autosave.clear();
    }

    /// Keeps a copy of any unsaved changes.
    pub(crate) fn keep_safe(&mut self) {
        if !self.is_modified() {
            return self.autosave.clear();
        }
        self.capture();
        let result = self
            .autosave
            .write(self.document.rack(), self.path.as_deref());
        self.notices.check(result);
    }

    fn shortcuts(&mut self, ui: &Ui) {
        if keys_are_taken(ui) {
            return;
        }
        self.travel(undo_keys(ui));
        let command = |key| pressed(ui, Modifiers::COMMAND, key);
        if pressed(ui, Modifiers::COMMAND | Modifiers::SHIFT, Key::S) {
            self.save_as(None);
        } else if command(Key::S) {
            self.save(None);
        } else if command(Key::O) {
            self.leave_for(Next::Browse);
        } else if command(Key::N) {
            self.leave_for(Next::Empty);
        } else if command(Key::F) {
            self.dialog = Some(Dialog::Modules(None, String::new()));
        }
        if let Some(file) = ui.input(|input| input.raw.dropped_files.first().cloned()) {
            self.leave_for(Next::Open(file.path().into()));
        }
    }
}

impl shell::App for RackWindow {
    fn poll(&mut self) -> bool {
        let mut has_news = false;
        for notice in self.live().poll() {
            if notice.severity >= Severity::Warning {
                self.notices.add(notice);
                has_news = true;
            }
        }
        self.polls += 1;
        if self
            .pressed
            .take_if(|it| it.2.is_some_and(|until| until <= self.polls))
            .is_some()
        {
            self.follow();
        }
        if self.polls.is_multiple_of(AUTOSAVE_POLLS) {
            self.keep_safe();
        }
        if self.pedal.is_some() {
            return self.poll_pedal() || has_news;
        }
        if self.polls.is_multiple_of(STATUS_POLLS) {
            let mut status = self.live().status();
            status.load = (status.load * 100.0).round() / 100.0;
            has_news |= status != self.status;
            self.status = status;
        }
        let mut hasher = DefaultHasher::new();
        self.hash_activity(&mut hasher);
        matches!(self.dialog, Some(Dialog::Hardware(_) | Dialog::Plugins(_)))
            .then_some(self.polls / 8)
            .hash(&mut hasher);
        std::mem::replace(&mut self.picture, hasher.finish()) != self.picture || has_news
    }

    fn show(&mut self, ui: &mut Ui) {
        let all = ui.available_rect_before_wrap();
        if self.pedal.is_some() {
            self.show_pedal(ui, all);
        } else {
            zoom_to_fit(ui, LEAST, 1.0);
            self.shortcuts(ui);
            let (top, rest) = all.split_top_bottom_at_y(all.top() + TOP_BAR);
            let (rack, status) = rest.split_top_bottom_at_y(rest.bottom() - STATUS_BAR);
            self.top_bar(ui, top);
            self.show_rack(ui, rack);
            self.status_bar(ui, status);
            self.show_dialog(ui);
        }
        self.notices
            .show(ui, all.with_max_y(all.bottom() - STATUS_BAR));
        if std::mem::take(&mut self.view.has_changed) {
            ui.ctx().request_repaint();
        }
    }
}

/// A window cannot put off its closing to ask, so unsaved changes are offered at the next start.
impl Drop for RackWindow {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.keep_safe();
        }
        for notice in self.live.take().into_iter().flat_map(Live::finish) {
            eprintln!("{notice}");
        }
    }
}
